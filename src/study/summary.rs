//! The counts that end a study.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use super::row::Row;
use crate::analysis::Verdict;
use crate::base::stop::Stop;
use crate::base::text::{counted, grouped};
use crate::export::plot::Census;

const WARNINGS_KEPT: usize = 10;

/// What is counted of a row.
pub(super) struct Outcome {
    pub(super) support: &'static str,
    pub(super) status: Option<Stop>,
    pub(super) states: Option<usize>,
    pub(super) verdict: Option<Verdict>,
}

/// What a study's output holds. It displays as one line.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// All rows.
    pub rows: u64,
    /// Those of them that an earlier run had written.
    pub kept: u64,
    /// The rows with each status, `error` among them.
    pub statuses: BTreeMap<String, u64>,
    /// The rows with each verdict.
    pub verdicts: BTreeMap<String, u64>,
    /// Whether the run was cancelled before the end of the input.
    pub is_interrupted: bool,
    /// The warnings about the file, and the first ten of this run's rows, each with its line.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
    /// The rows of this run that have warnings.
    #[serde(skip)]
    pub warned: u64,
    /// All rows, as [`Plot::study`](crate::plot::Plot::study) takes them.
    #[serde(skip)]
    pub census: Census,
}

impl Summary {
    pub(super) fn count(&mut self, outcome: &Outcome) {
        self.rows += 1;
        self.census.add(outcome.support, outcome.status, outcome.states.unwrap_or(0), outcome.verdict);
        let (status, verdict) = (outcome.status.map_or("error", Stop::name), outcome.verdict.map(Verdict::name));
        for (counts, name) in [(&mut self.statuses, Some(status)), (&mut self.verdicts, verdict)] {
            name.into_iter().for_each(|name| *counts.entry(name.to_owned()).or_default() += 1);
        }
    }

    pub(super) fn add(&mut self, row: &Row) {
        self.count(&Outcome {
            support: row.support_name,
            status: row.status,
            states: row.states,
            verdict: row.verdict,
        });
        self.warned += u64::from(!row.warnings.is_empty());
        for warning in &row.warnings {
            if self.warnings.len() < WARNINGS_KEPT && !self.warnings.iter().any(|known| known.ends_with(warning)) {
                self.warnings.push(format!("line {}: {warning}", row.line));
            }
        }
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", counted(self.rows, "row"))?;
        if self.kept > 0 {
            write!(f, " ({} kept from before)", grouped(self.kept))?;
        }
        for (sign, counts) in
            [(':', &self.statuses), (';', &self.verdicts)].into_iter().filter(|(_, counts)| !counts.is_empty())
        {
            write!(
                f,
                "{sign} {}",
                counts.iter().map(|(name, count)| format!("{} {name}", grouped(count))).collect::<Vec<_>>().join(", ")
            )?;
        }
        if self.warned > 0 {
            write!(f, "; {} with warnings", grouped(self.warned))?;
        }
        Ok(())
    }
}
