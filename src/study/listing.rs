//! A study's file: one expression a line, or CSV or JSON Lines with an `expression` column.

use std::io::BufRead;
use std::path::Path;

use indexmap::IndexSet;
use sha2::{Digest, Sha256};

use super::entry::Entry;
use super::layout::{Layout, bad_entry, json_entry, layout, table_entry};
use super::lines::{Line, Lines, Splitter};
use crate::base::bounds::{self, TEXT_BYTES};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::text::{clip, is_blank};
use crate::file::{Encoding, TextFile, is_skipped, skipped_pattern, starts_with_bare_hash};

/// The lines of a title that may stand above the header.
const LONGEST_TITLE: usize = 30;
const MOST_COLUMNS: usize = 4096;

pub(super) struct Listing {
    file: TextFile,
    layout: Layout,
    /// Whether an expression may start with `#`.
    has_hash: bool,
    pub(super) lines: usize,
    /// About lines that have no row, and cells that are only carried.
    pub(super) warnings: Vec<String>,
}

impl Listing {
    /// Adds the decoded text to `digest`, so that saving the file in another encoding does not change it.
    pub(super) fn open(path: &Path, encoding: Option<Encoding>, has_hash: bool, digest: &mut Sha256) -> Result<Self> {
        let file = TextFile::open(path, encoding, u64::MAX)?;
        let extension =
            path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).unwrap_or_default();
        let (mut reader, mut lines, mut head) = (Lines::new(file.reader()?), 0, Vec::new());
        let (mut guessed, mut hashed) = (None, None);
        while let Some(line) = reader.next().map_err(|error| file.failed(error))? {
            digest.update(&line.text);
            digest.update("\n");
            lines = line.number;
            if guessed.is_none() && !is_skipped(&line.text) {
                guessed = file.doubt_about(&line.text).map(|doubt| file.at_line(lines, &doubt));
            }
            if has_hash && hashed.is_none() && starts_with_bare_hash(&line.text) {
                hashed = Some(file.at_line(lines, &skipped_pattern(&line.text)));
            }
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
        let warnings = guessed.into_iter().chain(hashed.filter(|_| matches!(layout, Layout::Plain))).collect();
        Ok(Listing { file, layout, has_hash, lines, warnings })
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
            let looks_skipped = is_skipped(&line.text);
            let mut entry = match &self.layout {
                Layout::Table { header_line, .. } if line.number <= *header_line => continue,
                Layout::Table { names, .. } if self.is_comment_in_table(&line.text, names, splitter) => continue,
                Layout::Plain | Layout::Json if looks_skipped => continue,
                _ if line.text.len() > TEXT_BYTES => {
                    bad_entry(&line, bounds::exceeded("the line", TEXT_BYTES >> 20, "MiB"))
                }
                Layout::Plain => Entry::new(line.number, line.text),
                Layout::Json => json_entry(&line).unwrap_or_else(|error| bad_entry(&line, error)),
                Layout::Table { delimiter, names, .. } => match lines.record(&line.text, splitter, names.len())? {
                    Some(cells) if cells.iter().all(|cell| cell.chars().all(is_blank)) => continue,
                    Some(cells) => table_entry(&line, cells, *delimiter, names),
                    None => bad_entry(&line, "a quote in this line is not closed"),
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
            entry.warnings.extend(self.file.doubt_about(&entry.expression));
            entry.was_misread |= looks_skipped;
            return Ok(Some(entry));
        }
        Ok(None)
    }

    /// A line that starts with `#` is a row if it has the shape of one, and its first cell can start so.
    fn is_comment_in_table(&self, line: &str, names: &[Option<String>], splitter: &mut Splitter) -> bool {
        if !is_skipped(line) {
            return false;
        }
        let has_all_cells = splitter.start(line).is_some_and(|cells| cells.len() == names.len());
        if names[0].is_some() {
            return !has_all_cells;
        }
        !(self.has_hash && (starts_with_bare_hash(line) || (has_all_cells && names.len() > 1)))
    }
}
