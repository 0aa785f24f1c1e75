//! A result row, and its bytes in CSV and in JSON Lines.

use std::borrow::Cow;

use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::value::RawValue;

use super::input::{Carried, Entry, Input};
use crate::analysis::Verdict;
use crate::base::error::Result;
use crate::base::stop::Stop;
use crate::export::Format;
use crate::export::sheet::guarded;
use crate::support::SupportKind;

pub(super) const OWN_COLUMNS: [&str; 10] =
    ["line", "expression", "support", "weights", "status", "states", "transitions", "depth", "verdict", "error"];

/// The result for one expression under one support. It serialises as a line of JSON Lines.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row {
    /// The line of the input, from 1.
    pub line: usize,
    /// The expression as it was given.
    pub expression: String,
    /// The support.
    pub support: SupportKind,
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
    /// What is wrong with the line.
    pub error: Option<String>,
    has_verdict: bool,
    carried: Carried,
}

impl Row {
    pub(super) fn new(entry: &Entry, support: SupportKind, has_verdict: bool) -> Self {
        let (expression, error, carried) = (entry.expression.clone(), entry.error.clone(), entry.carried.clone());
        Row {
            line: entry.line,
            expression,
            support,
            weights: None,
            status: None,
            states: None,
            transitions: None,
            depth: None,
            verdict: None,
            error,
            has_verdict,
            carried,
        }
    }

    fn status_name(&self) -> &'static str {
        self.status.map_or("error", Stop::name)
    }
}

impl Serialize for Row {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("line", &self.line)?;
        map.serialize_entry("expression", &self.expression)?;
        map.serialize_entry("support", &self.support)?;
        map.serialize_entry("weights", &self.weights)?;
        map.serialize_entry("status", self.status_name())?;
        map.serialize_entry("states", &self.states)?;
        map.serialize_entry("transitions", &self.transitions)?;
        map.serialize_entry("depth", &self.depth)?;
        if self.has_verdict {
            map.serialize_entry("verdict", &self.verdict)?;
        }
        if let Some(error) = &self.error {
            map.serialize_entry("error", error)?;
        }
        self.carried.iter().try_for_each(|(name, value)| map.serialize_entry(name, value))?;
        map.end()
    }
}

pub(super) enum Encoder {
    Csv { carried: Vec<String>, has_verdict: bool },
    Json,
}

impl Encoder {
    pub(super) fn new(format: Format, input: &Input, has_verdict: bool) -> Result<Self> {
        match format {
            Format::Csv => Ok(Encoder::Csv { carried: input.carried_names()?, has_verdict }),
            Format::Json => Ok(Encoder::Json),
            _ => Err(format.only("a study", "csv or jsonl")),
        }
    }

    pub(super) fn header(&self) -> Vec<u8> {
        let mut header = Vec::new();
        if let Encoder::Csv { carried, has_verdict } = self {
            let own = OWN_COLUMNS.into_iter().filter(|&name| *has_verdict || name != "verdict");
            push_record(own.chain(carried.iter().map(String::as_str)).map(Cow::from), &mut header);
        }
        header
    }

    pub(super) fn encode(&self, row: &Row, out: &mut Vec<u8>) {
        fn cell(value: Option<impl ToString>) -> Cow<'static, str> {
            value.map_or("".into(), |value| value.to_string().into())
        }
        let Encoder::Csv { carried, has_verdict } = self else {
            serde_json::to_writer(&mut *out, row).expect("a row has only string keys");
            return out.push(b'\n');
        };
        let own = [
            cell(Some(row.line)),
            (&row.expression).into(),
            row.support.name().into(),
            cell(row.weights.as_ref()),
            row.status_name().into(),
            cell(row.states),
            cell(row.transitions),
            cell(row.depth),
        ];
        let text = |value: &RawValue| {
            serde_json::from_str::<Option<String>>(value.get())
                .map_or_else(|_| value.get().to_owned(), Option::unwrap_or_default)
        };
        let others = carried
            .iter()
            .map(|name| cell(row.carried.iter().find(|(other, _)| other == name).map(|(_, value)| text(value))));
        push_record(
            own.into_iter()
                .chain(has_verdict.then(|| cell(row.verdict)))
                .chain([cell(row.error.as_ref())])
                .chain(others),
            out,
        );
    }

    /// The status and the verdict of a stored record, if it is one for this row's line, expression and support.
    pub(super) fn outcome<'r>(&self, record: &'r [u8], blank: &Row) -> Option<(&'r str, Option<&'r str>)> {
        let mut own = Vec::new();
        self.encode(&Row { error: None, carried: Vec::new(), ..blank.clone() }, &mut own);
        // No cell after the support has a comma in a row without results.
        let later_cells = match self {
            Encoder::Csv { carried, .. } => 6 + carried.len(),
            Encoder::Json => 5,
        };
        let known = own.rsplitn(later_cells + usize::from(blank.has_verdict) + 1, |&byte| byte == b',').last()?;
        let rest = std::str::from_utf8(record.strip_prefix(known)?.strip_prefix(b",")?).ok()?;
        let cell = |index: usize| {
            rest.split(',').nth(index)?.rsplit(':').next().map(|cell| cell.trim_matches(['"', '}', '\n']))
        };
        Some((cell(1)?, cell(5).filter(|&verdict| blank.has_verdict && !matches!(verdict, "" | "null"))))
    }
}

/// Quotes as RFC 4180 does, and also cells with a semicolon or a tab, on which some spreadsheets split.
fn push_record<'a>(cells: impl Iterator<Item = Cow<'a, str>>, out: &mut Vec<u8>) {
    for (index, cell) in cells.enumerate() {
        let cell = guarded(&cell);
        out.extend((index > 0).then_some(b','));
        if cell.contains([',', '"', '\n', '\r', ';', '\t']) {
            out.extend(format!("\"{}\"", cell.replace('"', "\"\"")).bytes())
        } else {
            out.extend(cell.bytes())
        }
    }
    out.push(b'\n');
}
