//! A row's bytes in CSV and in JSON Lines, and what can be read back from them.

use std::borrow::Cow;

use serde::Deserialize;
use serde_json::value::RawValue;

use super::entry::Entry;
use super::lines::Splitter;
use super::row::{Asked, Cell, Row};
use super::summary::Outcome;
use crate::file::cells::guarded;
use crate::support::SupportKind;

pub(super) enum Encoder {
    /// The column `warnings` comes last, and only in a table that has any.
    Csv {
        carried: Vec<String>,
        asked: Asked,
        has_warnings: bool,
    },
    Json,
}

impl Encoder {
    pub(super) fn header(&self) -> Vec<u8> {
        let mut header = Vec::new();
        if let &Encoder::Csv { ref carried, asked, has_warnings } = self {
            let blank = Row::new(&Entry::default(), &SupportKind::default().into(), asked);
            let own = blank.cells().map(|(name, _)| name).chain(["error"]).map(Cow::from);
            let others = carried.iter().map(|name| blank.free_name(name, has_warnings, carried.iter()).into());
            push_record(own.chain(others).chain(has_warnings.then_some("warnings".into())), &mut header);
        }
        header
    }

    /// Goes on with a stored table in its own columns, since other releases warn of other things.
    pub(super) fn follow(&mut self, stored: &[u8]) {
        let toggle = |encoder: &mut Self| {
            if let Encoder::Csv { has_warnings, .. } = encoder {
                *has_warnings = !*has_warnings;
            }
        };
        toggle(self);
        if !stored.starts_with(&self.header()) {
            toggle(self);
        }
    }

    pub(super) fn encode(&self, row: &Row, out: &mut Vec<u8>) {
        let Encoder::Csv { carried, has_warnings, .. } = self else {
            serde_json::to_writer(&mut *out, row).expect("a row has only string keys");
            return out.push(b'\n');
        };
        let own = row.cells().map(|(name, cell)| match cell {
            // An empty cell means that there is no certificate.
            Cell::Text(Some("")) if name == "prefix" => "''".into(),
            Cell::Text(text) => text.unwrap_or_default().into(),
            Cell::Count(count) => count.map_or("".into(), |count| count.to_string().into()),
        });
        let text = |value: &RawValue| {
            serde_json::from_str::<Option<String>>(value.get())
                .map_or_else(|_| value.get().to_owned(), Option::unwrap_or_default)
        };
        let others = carried.iter().map(|name| {
            row.carried.iter().find(|(other, _)| other == name).map_or("".into(), |(_, value)| text(value).into())
        });
        let (error, warnings) =
            (row.error.as_deref().unwrap_or_default(), has_warnings.then(|| row.warnings.join(" | ").into()));
        push_record(own.chain([error.into()]).chain(others).chain(warnings), out);
    }

    /// The outcome in a stored record, if it is one for this row's line, expression and support.
    pub(super) fn outcome(&self, record: &[u8], mut blank: Row, splitter: &mut Splitter) -> Option<Outcome> {
        #[derive(Deserialize)]
        struct Stored {
            line: usize,
            expression: String,
            support: String,
            status: String,
            states: Option<usize>,
            verdict: Option<String>,
        }
        let (stored, expression) = match self {
            Encoder::Json => (serde_json::from_slice(record).ok()?, Cow::from(&blank.expression)),
            Encoder::Csv { asked, .. } => {
                let cells = splitter.start(std::str::from_utf8(record).ok()?)?;
                let [line, expression, support, _, status, states, _, _, verdict] =
                    cells.into_iter().take(9).collect::<Vec<_>>().try_into().ok()?;
                let verdict = Some(verdict).filter(|_| asked.verdict);
                let stored = Stored {
                    line: line.parse().ok()?,
                    expression,
                    support,
                    status,
                    states: states.parse().ok(),
                    verdict,
                };
                (stored, guarded(&blank.expression))
            }
        };
        let status = if stored.status == "error" { None } else { Some(stored.status.parse().ok()?) };
        let verdict = stored.verdict.and_then(|verdict| verdict.parse().ok());
        let is_own = stored.line == blank.line && stored.expression == expression;
        (is_own && blank.take_support(&stored.support)).then_some(Outcome {
            support: blank.support_name,
            status,
            states: stored.states,
            verdict,
        })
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
