//! What a study's plots need of its rows.

use std::collections::BTreeMap;

use indexmap::IndexMap;

use super::figure::{Axis, Chart, Colour, Curve, Figure, Quantity, Scale, Shares};
use super::tables::Table;
use crate::analysis::Verdict;
use crate::base::stop::Stop;
use crate::base::text::{counted, grouped};

/// From dark to light, so that they stay apart in grey.
const SHADES: [Colour; 4] = [[0, 79, 128], [230, 159, 0], [214, 218, 224], [255, 255, 255]];
/// A curve has at most about this many steps.
const MOST_STEPS: u64 = 400;

/// The states and verdicts of many automata, counted by support, for [`Plot::study`](super::Plot::study).
#[derive(Clone, Debug, Default)]
pub struct Census {
    supports: IndexMap<String, Tally>,
    has_verdicts: bool,
}

#[derive(Clone, Debug, Default)]
struct Tally {
    rows: u64,
    errors: u64,
    finite: u64,
    infinite: u64,
    /// How many complete automata have each number of states.
    sizes: BTreeMap<usize, u64>,
}

impl Census {
    /// Counts one row. Its status is `None` after an error.
    pub fn add(&mut self, support: &str, status: Option<Stop>, states: usize, verdict: Option<Verdict>) {
        let tally = self.supports.entry(support.into()).or_default();
        tally.rows += 1;
        tally.errors += u64::from(status.is_none());
        tally.finite += u64::from(status.is_some() && verdict == Some(Verdict::Finite));
        tally.infinite += u64::from(status.is_some() && verdict == Some(Verdict::Infinite));
        if status == Some(Stop::Complete) {
            *tally.sizes.entry(states).or_default() += 1;
        }
        self.has_verdicts |= verdict.is_some();
    }

    pub(super) fn figure(&self) -> Figure {
        let largest = self.supports.values().filter_map(|tally| tally.sizes.keys().last()).fold(1, |a, &b| a.max(b));
        let scale = if largest > 100 { Scale::Log } else { Scale::Linear };
        let curves = self.supports.iter().map(|(name, tally)| Curve {
            name: name.clone(),
            note: format!("median {}, {} complete", tally.median(), percent(tally.share(tally.complete()))),
            points: tally.distribution(largest),
            bounds: Vec::new(),
        });
        let chart = Chart {
            x: Axis::new("states", Quantity::Count(scale), [largest as f64].into_iter()),
            y: Axis::percent("% with at most so many states"),
            curves: curves.collect(),
        };

        let names: &[&str] =
            if self.has_verdicts { &["finite", "infinite", "unknown"] } else { &["complete", "met a cap"] };
        let error = self.supports.values().any(|tally| tally.errors > 0).then_some(("error", SHADES[3]));
        let parts: Vec<_> = names.iter().copied().zip(SHADES).chain(error).collect();
        let bar = |(name, tally): (&String, &Tally)| {
            let known = if self.has_verdicts { vec![tally.finite, tally.infinite] } else { vec![tally.complete()] };
            let others = [tally.rows - tally.errors - known.iter().sum::<u64>(), tally.errors];
            (name.clone(), known.into_iter().chain(others).take(parts.len()).map(|rows| tally.share(rows)).collect())
        };
        let bars: Vec<(String, Vec<f64>)> = self.supports.iter().map(bar).collect();

        let header = ["support", "median states"].into_iter().chain(parts.iter().map(|&(name, _)| name));
        let rows = bars.iter().zip(self.supports.values()).map(|((name, shares), tally)| {
            [name.clone(), tally.median()].into_iter().chain(shares.iter().copied().map(percent)).collect()
        });
        let table = Table::new(None, header, rows);
        Figure {
            subject: String::new(),
            title: counted(self.supports.values().map(|tally| tally.rows).max().unwrap_or(0), "expression"),
            charts: vec![chart],
            shares: Some(Shares { title: "% of the expressions", parts, bars }),
            tables: vec![table],
        }
    }
}

fn percent(share: f64) -> String {
    format!("{share:.1}%")
}

impl Tally {
    fn complete(&self) -> u64 {
        self.sizes.values().sum()
    }

    fn share(&self, rows: u64) -> f64 {
        100.0 * rows as f64 / self.rows as f64
    }

    /// Each number of states, with the complete automata that have at most so many.
    fn running(&self) -> impl Iterator<Item = (usize, u64)> {
        self.sizes.iter().scan(0, |sum, (&states, rows)| {
            *sum += rows;
            Some((states, *sum))
        })
    }

    /// The lower median, where an automaton that met a cap is larger than every complete one.
    fn median(&self) -> String {
        let middle = self.running().find(|&(_, rows)| 2 * rows >= self.rows - self.errors);
        middle.map_or_else(|| "unknown".into(), |(states, _)| grouped(states))
    }

    fn distribution(&self, largest: usize) -> Vec<(f64, f64)> {
        let (mut points, mut drawn, complete) = (Vec::new(), 0, self.complete());
        for (states, rows) in self.running() {
            if (rows - drawn) * MOST_STEPS >= self.rows || rows == complete {
                points.extend([drawn, rows].map(|rows| (states as f64, self.share(rows))));
                drawn = rows;
            }
        }
        points.push((largest as f64, self.share(drawn)));
        points
    }
}
