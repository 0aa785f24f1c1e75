//! Growth by depth and by parameter.

use std::io::Write;

use indexmap::IndexSet;
use serde::Serialize;

use super::writing::{shown, write_json};
use crate::analysis::{Family, Growth, Law, Recurrence};
use crate::base::error::Result;
use crate::base::stop::Stop;
use crate::base::text::{clip, counted, grouped};
use crate::export::plot::Plot;
use crate::export::plot::tables::{self, Table};
use crate::export::sheet::{failed, guarded};
use crate::export::summary::{status, write_facts};
use crate::export::{Export, Format, columns};

const FORMATS: &str = "summary, csv, json, svg or tikz";
const LONGEST_EQUATION: usize = 400;

#[derive(Serialize)]
struct Report<'a, T> {
    format: &'a str,
    series: &'a [T],
    #[serde(skip_serializing_if = "IndexSet::is_empty")]
    warnings: IndexSet<&'a String>,
}

impl Export for Growth {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        std::slice::from_ref(self).write(format, out)
    }
}

/// Several supports side by side.
impl Export for [Growth] {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        match format {
            Format::Summary => write_growth(self, out),
            Format::Json => {
                let warnings = self.iter().flat_map(|growth| &growth.warnings).collect();
                write_json(&Report { format: "derivata-growth/1", series: self, warnings }, out)
            }
            Format::Svg | Format::Tikz => Plot::growth(self).write(format, out),
            Format::Csv => {
                let names = "support,depth,new_states,total_states,transitions,mean_size,largest_size,shared_nodes,coefficient_bits,partial";
                write_csv(names, self.iter().map(|growth| (&growth.support, &growth.levels)), out)
            }
            _ => Err(format.only("a growth table", FORMATS)),
        }
    }
}

impl Export for Family {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        std::slice::from_ref(self).write(format, out)
    }
}

/// Several supports side by side.
impl Export for [Family] {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        match format {
            Format::Summary => write_families(self, out),
            Format::Json => {
                let warnings = self.iter().flat_map(|family| &family.warnings).collect();
                write_json(&Report { format: "derivata-family/1", series: self, warnings }, out)
            }
            Format::Svg | Format::Tikz => Plot::family(self).write(format, out),
            Format::Csv => {
                let series = self.iter().map(|family| (&family.support, &family.members));
                write_csv("support,n,states,transitions,status", series, out)
            }
            _ => Err(format.only("a growth table", FORMATS)),
        }
    }
}

fn write_csv<'a, Row: Serialize + 'a>(
    names: &str,
    series: impl Iterator<Item = (&'a String, &'a Vec<Row>)>,
    out: &mut dyn Write,
) -> Result<()> {
    let mut table = csv::WriterBuilder::new().has_headers(false).from_writer(out);
    table.write_record(names.split(',')).map_err(failed)?;
    for (support, rows) in series {
        rows.iter().try_for_each(|row| table.serialize((guarded(support), row))).map_err(failed)?;
    }
    Ok(table.flush()?)
}

type Facts = Vec<(&'static str, String)>;

/// What the series share is told with the first.
fn setting(index: usize, setting: &Facts) -> Facts {
    setting.iter().filter(|(name, _)| index == 0 || *name == "support").cloned().collect()
}

fn estimated(law: Law) -> String {
    if law == Law::Unknown { law.to_string() } else { format!("{law}, as an estimate") }
}

/// A law, and the recurrence that it comes from. `value` is how the formulas call the count, as `total(d)`.
fn law_facts(name: &'static str, law: Law, recurrence: Option<&Recurrence>, value: &str, variable: &str) -> Facts {
    let Some(found) = recurrence else { return vec![(name, estimated(law))] };
    let confirmed = counted(found.confirmed as u64, "further term");
    let since = |first: usize| format!("for {variable} ≥ {}", grouped(first));
    let mut facts = vec![
        (name, format!("{law}, as a conjecture that {confirmed} confirm")),
        ("  recurrence", format!("{} {}", clip(&found.equation(), LONGEST_EQUATION), since(found.from))),
    ];
    facts.extend(found.generating_function.clone().map(|fraction| ("  generating function", fraction)));
    let first = since(found.from - found.coefficients.len());
    facts.extend(
        found.closed_form.iter().map(|form| ("  closed form", format!("{value}({variable}) = {form} {first}"))),
    );
    facts
}

fn write_growth(series: &[Growth], out: &mut dyn Write) -> Result<()> {
    for (index, growth) in series.iter().enumerate() {
        let mut facts = setting(index, &growth.setting);
        facts.extend(growth.along.iter().map(|word| ("along", format!("the powers of {}", clip(&shown(word), 80)))));
        if growth.status == Stop::Complete {
            let total = counted(growth.levels.last().map_or(0, |level| level.total_states as u64), "state");
            let (ended, kind) = match growth.along {
                Some(_) => ("complete: the derivatives repeat".into(), "bounded"),
                None => (status(growth.status), "finite"),
            };
            facts.extend([("status", ended), ("states", format!("{kind}, {total}")), ("term size", "bounded".into())]);
        } else {
            facts.push(("status", status(growth.status)));
            facts.extend(law_facts("states", growth.law, growth.recurrence.as_ref(), "total", "d"));
            facts.push(("term size", estimated(growth.size_law)));
        }
        write!(out, "{}", if index == 0 { "" } else { "\n" })?;
        write_facts(out, facts)?;
        write_table(&tables::levels(growth), out)?;
        if growth.levels.last().is_some_and(|level| level.partial) {
            writeln!(out, "The last depth is partial, and is left out of the laws.")?;
        }
    }
    if series.len() > 1 { write_table(&tables::totals(series), out) } else { Ok(()) }
}

fn write_families(series: &[Family], out: &mut dyn Write) -> Result<()> {
    let cut = |family: &Family| family.members.iter().find(|member| member.status != Stop::Complete).copied();
    for (index, family) in series.iter().enumerate() {
        let (mut facts, name) = (setting(index, &family.setting), &family.parameter);
        facts.push(match cut(family) {
            Some(member) => ("status", format!("at {name} = {}, {}", grouped(member.n), status(member.status))),
            None => ("status", "every member is complete".into()),
        });
        facts.extend(law_facts("states", family.law, family.recurrence.as_ref(), "states", name));
        let recurrence = family.transition_recurrence.as_ref();
        facts.extend(law_facts("transitions", family.transition_law, recurrence, "transitions", name));
        write!(out, "{}", if index == 0 { "" } else { "\n" })?;
        write_facts(out, facts)?;
    }
    tables::members(series).iter().try_for_each(|table| write_table(table, out))?;
    if series.iter().any(|family| cut(family).is_some()) {
        writeln!(out, "≥ marks a member that met a cap. The laws use the members before the first such.")?;
    }
    Ok(())
}

fn write_table(table: &Table, out: &mut dyn Write) -> Result<()> {
    writeln!(out)?;
    table.caption.iter().try_for_each(|caption| writeln!(out, "{caption}"))?;
    columns::write(out, &table.rows, usize::MAX)?;
    if table.has_gaps {
        writeln!(out, "Some rows are skipped; --format csv has them all.")?;
    }
    Ok(())
}
