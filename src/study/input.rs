//! A study's file: one expression a line, or CSV or JSON Lines with an `expression` column.

use std::io::BufRead;
use std::path::Path;

use indexmap::{IndexMap, IndexSet};
use serde_json::value::RawValue;
use sha2::{Digest, Sha256};

use super::lines::{Line, Lines, Splitter};
use super::row::OWN_COLUMNS;
use crate::base::bounds::{self, TEXT_BYTES};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::text::{clip, is_blank};
use crate::export::sheet::unguarded;
use crate::file::{TextFile, is_skipped};

/// The lines of a title that may stand above the header.
const LONGEST_TITLE: usize = 30;
const MOST_COLUMNS: usize = 4096;

/// Other columns, by their names in the output, as JSON.
pub(super) type Carried = Vec<(String, Box<RawValue>)>;

pub(super) struct Entry {
    pub(super) line: usize,
    pub(super) expression: String,
    pub(super) carried: Carried,
    /// Why the line gives no expression.
    pub(super) error: Option<String>,
}

impl Entry {
    pub(super) fn new(line: usize, expression: String) -> Self {
        Entry { line, expression, carried: Vec::new(), error: None }
    }

    fn bad(line: &Line, error: impl ToString) -> Self {
        Entry { error: Some(error.to_string()), ..Entry::new(line.number, clip(&line.text, 10_000)) }
    }
}

enum Layout {
    Plain,
    Json,
    /// `names` are the output's, with `None` for the expression.
    Table {
        header_line: usize,
        delimiter: u8,
        names: Vec<Option<String>>,
    },
}

pub(super) struct Input {
    file: TextFile,
    layout: Layout,
    pub(super) lines: usize,
    /// Of the decoded text, so that saving the file in another encoding does not change it.
    pub(super) digest: String,
}

fn is_expression(name: &str) -> bool {
    name.trim_matches(is_blank).eq_ignore_ascii_case("expression")
}

/// A name that no other column has.
fn output_name(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut name = name.to_owned();
    while OWN_COLUMNS.contains(&name.as_str()) || is_taken(&name) {
        name.insert_str(0, "input_");
    }
    name
}

impl Input {
    pub(super) fn open(path: &Path) -> Result<Self> {
        let file = TextFile::open(path, u64::MAX)?;
        let extension =
            path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).unwrap_or_default();
        let (mut reader, mut digest, mut lines, mut head) = (Lines::new(file.reader()?), Sha256::new(), 0, Vec::new());
        while let Some(line) = reader.next().map_err(|error| file.failed(error))? {
            digest.update(&line.text);
            digest.update("\n");
            lines = line.number;
            if head.len() <= LONGEST_TITLE
                && !line.text.chars().all(|c| is_blank(c) || matches!(c, ',' | ';'))
                && (line.text.contains([',', ';', '\t']) || !is_skipped(&line.text))
            {
                head.push(Line { text: clip(&line.text, 1 << 18), ..line });
            }
        }
        let layout = layout(&head, &extension).map_err(|(problem, help)| {
            Error::new(ErrorKind::Syntax, format!("{} {problem}", file.name)).with_help(help)
        })?;
        Ok(Input { file, layout, lines, digest: digest.finalize().iter().map(|byte| format!("{byte:02x}")).collect() })
    }

    /// The names of the other columns. JSON Lines is read once more to find them.
    pub(super) fn carried_names(&self) -> Result<Vec<String>> {
        let mut names = IndexSet::new();
        match &self.layout {
            Layout::Plain => {}
            Layout::Table { names: own, .. } => names.extend(own.iter().flatten().cloned()),
            Layout::Json => {
                for entry in self.entries()? {
                    names.extend(entry?.carried.into_iter().map(|(name, _)| name));
                    if names.len() > MOST_COLUMNS {
                        return Err(bounds::exceeded(&self.file.name, MOST_COLUMNS, "columns")
                            .with_help("write the results as JSON Lines"));
                    }
                }
            }
        }
        Ok(names.into_iter().collect())
    }

    pub(super) fn entries(&self) -> Result<impl Iterator<Item = Result<Entry>> + Send> {
        let mut lines = Lines::new(self.file.reader()?);
        let mut splitter =
            Splitter::new(if let Layout::Table { delimiter, .. } = self.layout { delimiter } else { b',' });
        Ok(std::iter::from_fn(move || {
            self.next(&mut lines, &mut splitter).map_err(|error| self.file.failed(error)).transpose()
        }))
    }

    fn next(&self, lines: &mut Lines<impl BufRead>, splitter: &mut Splitter) -> std::io::Result<Option<Entry>> {
        while let Some(line) = lines.next()? {
            let mut entry = match &self.layout {
                Layout::Table { header_line, .. } if line.number <= *header_line => continue,
                // In a table, a line that starts with `#` may be a row.
                Layout::Table { names, .. }
                    if is_skipped(&line.text)
                        && (names[0].is_none()
                            || splitter.start(&line.text).is_none_or(|cells| cells.len() != names.len())) =>
                {
                    continue;
                }
                Layout::Plain | Layout::Json if is_skipped(&line.text) => continue,
                _ if line.text.len() > TEXT_BYTES => {
                    Entry::bad(&line, bounds::exceeded("the line", TEXT_BYTES >> 20, "MiB"))
                }
                Layout::Plain => Entry::new(line.number, line.text),
                Layout::Json => json_entry(&line).unwrap_or_else(|error| Entry::bad(&line, error)),
                Layout::Table { delimiter, names, .. } => match lines.record(&line.text, splitter, names.len())? {
                    Some(cells) if cells.iter().all(|cell| cell.chars().all(is_blank)) => continue,
                    Some(cells) => table_entry(&line, cells, *delimiter, names),
                    None => Entry::bad(&line, "a quote in this line is not closed"),
                },
            };
            if !matches!(self.layout, Layout::Json)
                && entry.expression.trim_matches(is_blank).len() < entry.expression.len()
            {
                entry.expression = entry.expression.trim_matches(is_blank).to_owned();
            }
            if entry.expression.contains(['\u{fffd}', '\0']) {
                entry
                    .error
                    .get_or_insert_with(|| "the line has damaged characters; save the file again as UTF-8".into());
            }
            return Ok(Some(entry));
        }
        Ok(None)
    }
}

/// The layout that the first lines and the extension show, or the problem and its fix.
fn layout(head: &[Line], extension: &str) -> Result<Layout, (String, &'static str)> {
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
    for line in head {
        for delimiter in [b',', b';', b'\t', b'|'] {
            let cells = Splitter::new(delimiter).start(&line.text).unwrap_or_default();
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

fn table_entry(line: &Line, mut cells: Vec<String>, delimiter: u8, names: &[Option<String>]) -> Entry {
    while cells.len() > names.len() && cells.pop_if(|cell| cell.is_empty()).is_some() {}
    if names.len() == 1 {
        // With one column, a comma can only be part of the expression.
        cells = vec![cells.join(&char::from(delimiter).to_string())];
    } else if cells.len() > names.len() {
        return Entry::bad(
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

fn json_entry(line: &Line) -> Result<Entry, String> {
    let parsed = serde_json::from_str::<IndexMap<String, Box<RawValue>>>(line.text.trim_matches(is_blank));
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
        || Entry::bad(line, "the object has no string `expression`"),
        |expression| Entry::new(line.number, expression),
    );
    Ok(Entry { carried, ..entry })
}
