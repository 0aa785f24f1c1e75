//! The counts that end a study.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use crate::base::text::{counted, grouped};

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
}

impl Summary {
    pub(super) fn count(&mut self, status: Option<&str>, verdict: Option<&str>) {
        self.rows += 1;
        for (counts, name) in [(&mut self.statuses, status.or(Some("error"))), (&mut self.verdicts, verdict)] {
            name.into_iter().for_each(|name| *counts.entry(name.to_owned()).or_default() += 1);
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
        Ok(())
    }
}
