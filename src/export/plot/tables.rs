//! The tables of growth, for a terminal and for LaTeX alike.

use crate::analysis::{Family, Growth, Level, Member};
use crate::base::stop::Stop;
use crate::base::text::grouped;

/// A longer table shows this many rows, then those at powers of two, then the last two.
const ROWS_SHOWN: usize = 33;

#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub(crate) caption: Option<&'static str>,
    /// The header comes first.
    pub(crate) rows: Vec<Vec<String>>,
    pub(crate) has_gaps: bool,
}

impl Table {
    pub(super) fn new<'a>(
        caption: Option<&'static str>,
        header: impl IntoIterator<Item = &'a str>,
        rows: impl Iterator<Item = Vec<String>>,
    ) -> Self {
        let header = header.into_iter().map(String::from).collect();
        Table { caption, rows: std::iter::once(header).chain(rows).collect(), has_gaps: false }
    }

    /// A row for each of `count` steps from `first`, or for some if they are many.
    fn by_step<'a>(
        caption: Option<&'static str>,
        header: impl IntoIterator<Item = &'a str>,
        (first, count): (usize, usize),
        cells: impl Fn(usize) -> Vec<String>,
    ) -> Self {
        let has_gaps = count > 2 * ROWS_SHOWN;
        let is_shown =
            |&row: &usize| !has_gaps || row < ROWS_SHOWN || (first + row).is_power_of_two() || row + 2 >= count;
        let rows = (0..count).filter(is_shown).map(|row| [vec![grouped(first + row)], cells(row)].concat());
        Table { has_gaps, ..Table::new(caption, header, rows) }
    }
}

pub(super) fn depth_name(growth: &Growth) -> &'static str {
    if growth.along.is_some() { "power" } else { "depth" }
}

pub(crate) fn levels(growth: &Growth) -> Table {
    let header = [depth_name(growth), "new", "total", "transitions", "mean size", "largest", "shared nodes", "bits"];
    Table::by_step(None, header, (0, growth.levels.len()), |depth| cells(&growth.levels[depth]))
}

pub(crate) fn totals(series: &[Growth]) -> Table {
    let header = series.first().map(depth_name).into_iter().chain(series.iter().map(|growth| &growth.support[..]));
    let total = |growth: &Growth, depth: usize| {
        let level = growth.levels.get(depth).or(growth.levels.last().filter(|_| growth.status == Stop::Complete));
        level.map(|level| at_least(level.partial, level.total_states as u64)).unwrap_or_default()
    };
    let depths = series.iter().map(|growth| growth.levels.len()).max().unwrap_or(0);
    Table::by_step(Some("Total states, side by side"), header, (0, depths), |depth| {
        series.iter().map(|growth| total(growth, depth)).collect()
    })
}

pub(crate) fn members(series: &[Family]) -> Vec<Table> {
    let Some(first) = series.first() else { return Vec::new() };
    let steps = (first.members.first().map_or(0, |member| member.n), first.members.len());
    let cell = |member: &Member, count| at_least(member.status != Stop::Complete, count);
    if let [family] = series {
        return vec![Table::by_step(None, [&family.parameter, "states", "transitions", "status"], steps, |row| {
            let member = &family.members[row];
            vec![cell(member, member.states as u64), cell(member, member.transitions), member.status.to_string()]
        })];
    }
    let side_by_side = |caption, count: fn(&Member) -> u64| {
        let header = [&first.parameter[..]].into_iter().chain(series.iter().map(|family| &family.support[..]));
        Table::by_step(Some(caption), header, steps, |row| {
            let members = series.iter().map(|family| family.members.iter().find(|member| member.n == steps.0 + row));
            members.map(|member| member.map(|member| cell(member, count(member))).unwrap_or_default()).collect()
        })
    };
    vec![
        side_by_side("States", |member| member.states as u64),
        side_by_side("Transitions", |member| member.transitions),
    ]
}

fn at_least(is_cut: bool, count: u64) -> String {
    format!("{}{}", if is_cut { "≥" } else { "" }, grouped(count))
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
        at_least(level.partial, level.new_states as u64),
        at_least(level.partial, level.total_states as u64),
        grouped(level.transitions),
        mean,
        largest,
        grouped(level.shared_nodes),
        grouped(level.coefficient_bits),
    ]
}
