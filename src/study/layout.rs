//! Tells plain lines, JSON Lines and tables apart, and reads one record of each.

use std::borrow::Cow;

use indexmap::IndexMap;
use serde_json::value::RawValue;

use super::entry::{Entry, output_name};
use super::lines::{Line, Splitter};
use crate::base::text::{clip, is_blank};
use crate::file::cells::unguarded;
use crate::file::is_skipped;

pub(super) enum Layout {
    Plain,
    Json,
    /// `names` are the output's, with `None` for the expression.
    Table {
        header_line: usize,
        delimiter: u8,
        names: Vec<Option<String>>,
    },
}

fn is_expression(name: &str) -> bool {
    name.trim_matches(is_blank).eq_ignore_ascii_case("expression")
}

pub(super) fn bad_entry(line: &Line, error: impl ToString) -> Entry {
    Entry { error: Some(error.to_string()), ..Entry::new(line.number, clip(&line.text, 10_000)) }
}

/// The layout that the first lines and the extension show, or the problem and its fix.
pub(super) fn layout(head: &[Line], extension: &str) -> Result<Layout, (String, &'static str)> {
    let Some(first) = head.iter().find(|line| !is_skipped(&line.text)) else {
        return Err(("holds no expression".into(), "write one a line"));
    };
    let (start, is_table) = (first.text.trim_start_matches(is_blank), matches!(extension, "csv" | "tsv"));
    if start.strip_prefix('[').is_some_and(|rest| rest.trim().is_empty() || rest.trim_start().starts_with("{\""))
        || (extension == "json" && start == "{")
    {
        return Err(("is one JSON value, not JSON Lines".into(), "write one object a line"));
    }
    if matches!(extension, "jsonl" | "ndjson") || (start.starts_with('{') && !is_table) {
        return Ok(Layout::Json);
    }
    let mut splitters = [b',', b';', b'\t', b'|'].map(|delimiter| (delimiter, Splitter::new(delimiter)));
    for line in head {
        for &mut (delimiter, ref mut splitter) in &mut splitters {
            let cells = splitter.start(&line.text).unwrap_or_default();
            let is_header = if is_skipped(&line.text) {
                cells.first().is_some_and(|cell| cell.trim() == "#")
            } else {
                is_table || line.number == first.number || (cells.len() > 1 && delimiter != b'|')
            };
            if let Some(column) = cells.iter().position(|cell| is_expression(cell)).filter(|_| is_header) {
                let mut names: Vec<Option<String>> = Vec::new();
                for (index, cell) in cells.iter().map(|cell| cell.trim_matches(is_blank)).enumerate() {
                    let name = if cell.is_empty() { format!("column_{}", index + 1) } else { cell.to_owned() };
                    names.push(
                        (index != column)
                            .then(|| output_name(&name, |name| names.iter().flatten().any(|other| other == name))),
                    );
                }
                return Ok(Layout::Table { header_line: line.number, delimiter, names });
            }
        }
    }
    if is_table {
        return Err((
            format!("has no column `expression`; it starts with `{}`", clip(start, 60)),
            "add a header that names that column",
        ));
    }
    Ok(Layout::Plain)
}

pub(super) fn table_entry(line: &Line, mut cells: Vec<String>, delimiter: u8, names: &[Option<String>]) -> Entry {
    while cells.len() > names.len() && cells.pop_if(|cell| cell.is_empty()).is_some() {}
    if names.len() == 1 {
        // With one column, a comma can only be part of the expression.
        cells = vec![cells.join(&char::from(delimiter).to_string())];
    } else if cells.len() > names.len() {
        return bad_entry(
            line,
            format!(
                "the line has {} cells and the header {}; put the expression in double quotes",
                cells.len(),
                names.len()
            ),
        );
    }
    let mut entry = Entry::new(line.number, String::new());
    for (name, cell) in names.iter().zip(cells.iter().map(String::as_str).chain(std::iter::repeat(""))) {
        match name {
            Some(name) => entry.carried.extend(serde_json::value::to_raw_value(cell).map(|cell| (name.clone(), cell))),
            None => entry.expression = unguarded(cell).to_owned(),
        }
    }
    entry
}

pub(super) fn json_entry(line: &Line) -> Result<Entry, String> {
    let text = with_json_numbers(line.text.trim_matches(is_blank));
    let parsed = serde_json::from_str::<IndexMap<String, Box<RawValue>>>(&text);
    let mut fields = parsed
        .map_err(|error| format!("the line is not a JSON object: {}", error.to_string().replace(" line 1 ", " ")))?;
    let index = fields.get_index_of("expression").or_else(|| fields.keys().position(|name| is_expression(name)));
    let expression = index
        .and_then(|index| fields.shift_remove_index(index))
        .and_then(|(_, value)| serde_json::from_str::<String>(value.get()).ok());
    let carried = fields
        .iter()
        .map(|(name, value)| (output_name(name, |other| other != name && fields.contains_key(other)), value.clone()))
        .collect();
    let entry = expression.map_or_else(
        || bad_entry(line, "the object has no string `expression`"),
        |expression| Entry::new(line.number, expression),
    );
    Ok(Entry { carried, was_misread: matches!(text, Cow::Owned(_)), ..entry })
}

/// Python and R write numbers that JSON lacks. `NaN` becomes `null`, and the infinities become strings.
fn with_json_numbers(text: &str) -> Cow<'_, str> {
    const SPELLINGS: [(&str, &str); 3] =
        [("NaN", "null"), ("Infinity", "\"Infinity\""), ("-Infinity", "\"-Infinity\"")];
    let (mut mended, mut copied, mut is_in_string) = (String::new(), 0, false);
    let mut bytes = text.bytes().enumerate();
    while let Some((index, byte)) = bytes.next() {
        match byte {
            b'"' => is_in_string = !is_in_string,
            b'\\' => _ = bytes.next(),
            b'N' | b'I' | b'-' if !is_in_string && index >= copied => {
                if let Some((odd, plain)) = SPELLINGS.iter().find(|(odd, _)| text[index..].starts_with(odd)) {
                    mended.extend([&text[copied..index], plain]);
                    copied = index + odd.len();
                }
            }
            _ => {}
        }
    }
    if copied == 0 { text.into() } else { (mended + &text[copied..]).into() }
}
