//! Growth tables.

use std::io::Write;

use serde::Serialize;

use super::writing::{shown, write_json};
use crate::analysis::{Growth, Law, Level};
use crate::base::error::Result;
use crate::base::stop::Stop;
use crate::base::text::{clip, grouped};
use crate::export::plot::{self, depth_name};
use crate::export::sheet::{failed, guarded};
use crate::export::summary::{status, write_facts};
use crate::export::{Export, Format, columns};

/// A longer table shows this many depths, then the powers of two, then the last two.
const DEPTHS_SHOWN: usize = 33;

impl Export for Growth {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        std::slice::from_ref(self).write(format, out)
    }
}

/// Several supports side by side.
impl Export for [Growth] {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        #[derive(Serialize)]
        struct Report<'a> {
            format: &'a str,
            series: &'a [Growth],
        }
        match format {
            Format::Summary => write_tables(self, out),
            Format::Json => write_json(&Report { format: "derivata-growth/1", series: self }, out),
            Format::Svg => plot::write(self, out),
            Format::Csv => {
                let mut table = csv::WriterBuilder::new().has_headers(false).from_writer(out);
                let names = "support,depth,new_states,total_states,transitions,mean_size,largest_size,shared_nodes,coefficient_bits,partial";
                table.write_record(names.split(',')).map_err(failed)?;
                self.iter()
                    .try_for_each(|growth| {
                        growth.levels.iter().try_for_each(|level| table.serialize((guarded(&growth.support), level)))
                    })
                    .map_err(failed)?;
                Ok(table.flush()?)
            }
            _ => Err(format.only("a growth table", "summary, csv, json or svg")),
        }
    }
}

fn write_tables(series: &[Growth], out: &mut dyn Write) -> Result<()> {
    for (index, growth) in series.iter().enumerate() {
        let estimated = |law: Law| {
            if growth.status == Stop::Complete || law == Law::Unknown {
                law.to_string()
            } else {
                format!("{law}, as an estimate")
            }
        };
        let mut facts: Vec<_> =
            growth.setting.iter().filter(|(name, _)| index == 0 || *name == "support").cloned().collect();
        facts.extend(growth.along.iter().map(|word| ("along", format!("the powers of {}", clip(&shown(word), 80)))));
        let ended = if growth.along.is_some() && growth.status == Stop::Complete {
            "complete: the derivatives repeat".into()
        } else {
            status(growth.status)
        };
        facts.extend([("status", ended), ("states", estimated(growth.law)), ("term size", estimated(growth.size_law))]);
        write!(out, "{}", if index == 0 { "" } else { "\n" })?;
        write_facts(out, facts)?;
        let header =
            [depth_name(growth), "new", "total", "transitions", "mean size", "largest", "shared nodes", "bits"];
        write_rows(out, header.map(String::from).to_vec(), growth.levels.len(), |depth| cells(&growth.levels[depth]))?;
        if growth.levels.last().is_some_and(|level| level.partial) {
            writeln!(out, "The last depth is partial, and is left out of the estimates.")?;
        }
    }
    if let [first, _, ..] = series {
        write!(out, "\nTotal states, side by side")?;
        let header = [depth_name(first).to_owned()]
            .into_iter()
            .chain(series.iter().map(|growth| growth.support.clone()))
            .collect();
        let total = |growth: &Growth, depth: usize| {
            let level = growth.levels.get(depth).or(growth.levels.last().filter(|_| growth.status == Stop::Complete));
            level.map(|level| grouped(level.total_states)).unwrap_or_default()
        };
        let depths = series.iter().map(|growth| growth.levels.len()).max().unwrap_or(0);
        write_rows(out, header, depths, |depth| series.iter().map(|growth| total(growth, depth)).collect())?;
    }
    Ok(())
}

fn write_rows(
    out: &mut dyn Write,
    header: Vec<String>,
    depths: usize,
    cells: impl Fn(usize) -> Vec<String>,
) -> Result<()> {
    let is_whole = depths <= 2 * DEPTHS_SHOWN;
    let is_shown = |&depth: &usize| is_whole || depth < DEPTHS_SHOWN || depth.is_power_of_two() || depth + 2 >= depths;
    let rows = (0..depths).filter(is_shown).map(|depth| [vec![grouped(depth)], cells(depth)].concat());
    writeln!(out)?;
    columns::write(out, &[header].into_iter().chain(rows).collect::<Vec<_>>(), usize::MAX)?;
    if !is_whole {
        writeln!(out, "Some depths are skipped; --format csv has them all.")?;
    }
    Ok(())
}

fn cells(level: &Level) -> Vec<String> {
    let size = |size: f64, exact: String| match size {
        _ if size >= u64::MAX as f64 => "≥2^64".into(),
        1e12.. => format!("{size:.2e}"),
        _ => exact,
    };
    let (mean, largest) = (
        size(level.mean_size, format!("{:.1}", level.mean_size)),
        size(level.largest_size as f64, grouped(level.largest_size)),
    );
    vec![
        grouped(level.new_states),
        grouped(level.total_states),
        grouped(level.transitions),
        mean,
        largest,
        grouped(level.shared_nodes),
        grouped(level.coefficient_bits),
    ]
}
