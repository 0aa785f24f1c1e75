//! A result row.

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::entry::{Carried, Entry, output_name};
use crate::analysis::Verdict;
use crate::base::stop::Stop;
use crate::options::AnySupport;
use crate::support::SupportKind;

/// The columns that a study has only on request.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Asked {
    pub(super) verdict: bool,
    pub(super) reason: bool,
    pub(super) dimension: bool,
    pub(super) minimal: bool,
}

/// The result for one expression under one support. It serialises as a line of JSON Lines.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row {
    /// The line of the input, from 1.
    pub line: usize,
    /// The expression as it was given, or the name of a script's file.
    pub expression: String,
    /// The support, if it is built in. For one of your own, see [`support_name`](Self::support_name).
    pub support: SupportKind,
    /// The name of the support.
    pub support_name: &'static str,
    /// The name of the weights, if the expression could be read.
    pub weights: Option<String>,
    /// Why the exploration ended. It and the counts are `None` after an error.
    pub status: Option<Stop>,
    /// The states that were found.
    pub states: Option<usize>,
    /// Their transitions.
    pub transitions: Option<u64>,
    /// Their greatest depth.
    pub depth: Option<usize>,
    /// Whether the automaton is finite, if that was asked.
    pub verdict: Option<Verdict>,
    /// The argument for the verdict, if that was asked.
    pub reason: Option<String>,
    /// With the pump, the [certificate](crate::analysis::Finiteness::prefix) of an infinite automaton.
    pub prefix: Option<String>,
    /// See [`prefix`](Self::prefix).
    pub pump: Option<String>,
    /// The least dimension of a linear automaton for the series, if that was asked and is known.
    pub dimension: Option<usize>,
    /// The states of the minimal deterministic automaton, if that was asked and is known.
    pub minimal: Option<usize>,
    /// What is wrong with the line.
    pub error: Option<String>,
    /// The [warnings](crate::AnyAutomaton::warnings) about the line.
    pub warnings: Vec<String>,
    asked: Asked,
    pub(super) carried: Carried,
}

#[derive(serde::Serialize)]
#[serde(untagged)]
pub(super) enum Cell<'a> {
    Text(Option<&'a str>),
    Count(Option<u64>),
}

impl Row {
    pub(super) fn new(entry: &Entry, support: &AnySupport, asked: Asked) -> Self {
        Row {
            line: entry.line,
            expression: entry.expression.clone(),
            support: support.kind().unwrap_or_default(),
            support_name: support.name(),
            weights: None,
            status: None,
            states: None,
            transitions: None,
            depth: None,
            verdict: None,
            reason: None,
            prefix: None,
            pump: None,
            dimension: None,
            minimal: None,
            error: entry.error.clone(),
            warnings: entry.warnings.clone(),
            asked,
            carried: entry.carried.clone(),
        }
    }

    /// Names the support that was really used, and says whether it can be: groups choose their own.
    pub(super) fn take_support(&mut self, name: &str) -> bool {
        if name == SupportKind::Capture.name() {
            (self.support, self.support_name) = (SupportKind::Capture, SupportKind::Capture.name());
        }
        self.support_name == name
    }

    /// The columns before `error`, by name.
    pub(super) fn cells(&self) -> impl Iterator<Item = (&'static str, Cell<'_>)> {
        let (count, asked) = (|count: Option<usize>| Cell::Count(count.map(|count| count as u64)), self.asked);
        let cells = [
            (true, "line", count(Some(self.line))),
            (true, "expression", Cell::Text(Some(&self.expression))),
            (true, "support", Cell::Text(Some(self.support_name))),
            (true, "weights", Cell::Text(self.weights.as_deref())),
            (true, "status", Cell::Text(Some(self.status.map_or("error", Stop::name)))),
            (true, "states", count(self.states)),
            (true, "transitions", Cell::Count(self.transitions)),
            (true, "depth", count(self.depth)),
            (asked.verdict, "verdict", Cell::Text(self.verdict.map(Verdict::name))),
            (asked.reason, "reason", Cell::Text(self.reason.as_deref())),
            (asked.reason, "prefix", Cell::Text(self.prefix.as_deref())),
            (asked.reason, "pump", Cell::Text(self.pump.as_deref())),
            (asked.dimension, "dimension", count(self.dimension)),
            (asked.minimal, "minimal", count(self.minimal)),
        ];
        cells.into_iter().filter_map(|(is_there, name, cell)| is_there.then_some((name, cell)))
    }

    /// The name of a carried column among the `others`, which gives way to a column that only some studies have.
    pub(super) fn free_name<'a>(
        &self,
        name: &str,
        has_warnings: bool,
        others: impl Iterator<Item = &'a String> + Clone,
    ) -> String {
        output_name(name, |tried| {
            self.cells().any(|(own, _)| own == tried)
                || (has_warnings && tried == "warnings")
                || (tried != name && others.clone().any(|other| other == tried))
        })
    }
}

impl Serialize for Row {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        self.cells().try_for_each(|(name, cell)| map.serialize_entry(name, &cell))?;
        if let Some(error) = &self.error {
            map.serialize_entry("error", error)?;
        }
        let has_warnings = !self.warnings.is_empty();
        if has_warnings {
            map.serialize_entry("warnings", &self.warnings)?;
        }
        let names = self.carried.iter().map(|(name, _)| name);
        for (name, value) in &self.carried {
            map.serialize_entry(&self.free_name(name, has_warnings, names.clone()), value)?;
        }
        map.end()
    }
}
