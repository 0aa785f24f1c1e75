//! A study's output file: only ever appended to, so that a killed run leaves whole rows and a torn end.
//!
//! The manifest beside it names the input and the options. It is written while the output is empty, so
//! rows never stand under the wrong one. If it is lost, the rows are computed again and compared.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::iter::Peekable;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::encoder::Encoder;
use super::entry::Entry;
use super::input::Input;
use super::lines::Splitter;
use super::{Row, Study, Summary, Watcher};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::Limits;
use crate::export::Format;
use crate::file::{Destination, is_same_file};
use crate::options::AnySupport;

const MANIFEST_FORMAT: &str = "derivata-study/1";

/// What to do with an output file that already has results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Existing {
    /// Fail, and leave it as it is.
    #[default]
    Refuse,
    /// Keep its rows and add the others. It must come from the same input and options.
    Resume,
    /// Start again.
    Overwrite,
}

struct Results<'a> {
    path: &'a Path,
    file: File,
}

pub(super) fn save(
    study: &Study,
    input_path: &Path,
    format: Format,
    path: &Path,
    existing: Existing,
    watcher: Watcher<'_>,
) -> Result<Summary> {
    if let Some(path) = [path, &manifest_path(path)].into_iter().find(|path| is_same_file(input_path, path)) {
        return Err(Error::new(ErrorKind::Option, format!("{} is both the input and the output", path.display()))
            .with_help("choose another --output"));
    }
    let destination =
        Destination::open(path).map_err(|error| Error::io(format_args!("write {}", path.display()), error))?;
    if let Destination::Stream(mut stream) = destination {
        return study.write(input_path, format, &mut stream, watcher);
    }
    let (input, mut encoder) = study.open(input_path, format)?;
    let (results, manifest) = (Results::lock(path)?, manifest(study, &input, format));
    let length = results.file.metadata().map_err(|error| results.failed(error))?.len();
    let (mut entries, mut summary) = (input.entries()?.peekable(), Summary::default());
    if existing == Existing::Resume {
        encoder.follow(&results.first_bytes()?);
    }

    // The stored bytes that no manifest vouches for. They are compared instead of written.
    let mut unconfirmed = match existing {
        _ if length == 0 => 0,
        Existing::Refuse => {
            return Err(Error::new(ErrorKind::Io, format!("{} already exists", path.display()))
                .with_help("add --resume to finish it, or --overwrite to replace it"));
        }
        Existing::Overwrite => results.cut(0).map(|()| 0)?,
        Existing::Resume if results.has_manifest(&manifest)? => {
            results.skip_stored(study, &encoder, &mut entries, &mut summary).map(|()| 0)?
        }
        Existing::Resume => length,
    };
    let save_manifest = || crate::file::replace(manifest_path(path), |out| Ok(writeln!(out, "{manifest:#}")?));
    if unconfirmed == 0 && summary.rows == 0 {
        save_manifest()?;
    }
    let mut sink = |bytes: &[u8]| {
        let (old, new) = bytes.split_at(bytes.len().min(unconfirmed.try_into().unwrap_or(usize::MAX)));
        if !old.is_empty() {
            results.confirm(old)?;
            unconfirmed -= old.len() as u64;
            if unconfirmed == 0 {
                save_manifest()?;
            }
        }
        (&results.file).write_all(new).map_err(|error| results.failed(error))
    };
    if summary.rows == 0 {
        sink(&encoder.header())?;
    }
    let summary = study.stream(&input, entries, &encoder, summary, watcher, sink)?;
    if unconfirmed > 0 && !summary.is_interrupted {
        return Err(results.foreign("it has more rows than the input"));
    }
    results.file.sync_all().map_err(|error| results.failed(error))?;
    Ok(summary)
}

fn manifest_path(results: &Path) -> PathBuf {
    results.with_added_extension("study")
}

/// Everything that the rows depend on. An option that an earlier release lacks is null unless it is used.
fn manifest(study: &Study, input: &Input, format: Format) -> Value {
    let (options, limits) = (&study.options, &study.limits);
    json!({
        "format": MANIFEST_FORMAT,
        "input": input.digest,
        "options": {
            "format": format,
            "support": study.supports.as_ref().map_or(json!("all"), |supports| supports.iter().map(AnySupport::name).collect()),
            "finite": study.asked.verdict,
            "explain": study.asked.reason.then_some(true),
            "dimension": study.asked.dimension.then_some(true),
            "minimal": study.asked.minimal.then_some(true),
            "weights": options.own_weights.as_ref().map(ToString::to_string).or(options.weights.map(|weights| weights.to_string())),
            "alphabet": options.reading.alphabet.as_ref().map(|alphabet| alphabet.letters().collect::<Vec<_>>()),
            "identities": options.reading.identities,
            "direction": options.reading.direction,
            "syntax": options.syntax,
            "define": options.functions.iter().map(|function| function.source()).collect::<Vec<_>>(),
            "max-depth": limits.max_depth,
            "max-states": limits.max_states,
            "max-memory": if limits.has_default_memory() { json!("default") } else { json!(limits.max_memory) },
            "timeout": limits.timeout.map(|timeout| format!("{timeout:?}")),
        },
    })
}

impl<'a> Results<'a> {
    fn lock(path: &'a Path) -> Result<Self> {
        let opened = File::options().read(true).write(true).create(true).truncate(false).open(path);
        let file = opened.map_err(|error| Error::io(format_args!("write {}", path.display()), error))?;
        // Some network file systems have no locks, and a study must still run there.
        if matches!(file.try_lock(), Err(std::fs::TryLockError::WouldBlock)) {
            return Err(Error::new(ErrorKind::Io, format!("another study is writing {}", path.display()))
                .with_help("wait for it, or choose another --output"));
        }
        Ok(Results { path, file })
    }

    fn failed(&self, error: io::Error) -> Error {
        Error::io(format_args!("write {}", self.path.display()), error)
    }

    fn foreign(&self, why: &str) -> Error {
        Error::new(ErrorKind::Option, format!("cannot resume {}: {why}", self.path.display()))
            .with_help("repeat the first command, choose another --output, or use --overwrite")
    }

    /// Enough of the file to hold a header.
    fn first_bytes(&self) -> Result<Vec<u8>> {
        let (mut file, mut bytes) = (&self.file, Vec::new());
        file.take(1 << 20).read_to_end(&mut bytes).and_then(|_| file.rewind()).map_err(|error| self.failed(error))?;
        Ok(bytes)
    }

    /// Whether there is a manifest. One that differs from `wanted` is an error.
    fn has_manifest(&self, wanted: &Value) -> Result<bool> {
        let Some(stored) =
            std::fs::read(manifest_path(self.path)).ok().and_then(|bytes| serde_json::from_slice::<Value>(&bytes).ok())
        else {
            return Ok(false);
        };
        if stored["format"] != wanted["format"] {
            return Err(self.foreign(&format!("its format is {}, which this version does not know", stored["format"])));
        }
        if stored["input"] != wanted["input"] {
            return Err(self.foreign("it was made from other input"));
        }
        match wanted["options"]
            .as_object()
            .into_iter()
            .flatten()
            .find(|&(name, value)| stored["options"][name] != *value)
        {
            Some((name, value)) => Err(self.foreign(
                &format!(
                    "it was made with other options: --{name} was {}, and is now {value}",
                    stored["options"][name]
                )
                .replace("null", "none"),
            )),
            None => Ok(true),
        }
    }

    fn cut(&self, length: u64) -> Result<()> {
        self.file
            .set_len(length)
            .and_then(|()| (&self.file).seek(SeekFrom::End(0)))
            .map(drop)
            .map_err(|error| self.failed(error))
    }

    fn confirm(&self, expected: &[u8]) -> Result<()> {
        let mut stored = vec![0; expected.len()];
        (&self.file).read_exact(&mut stored).map_err(|error| self.failed(error))?;
        if stored == expected {
            Ok(())
        } else {
            Err(self.foreign("its rows are not those of this input and these options"))
        }
    }

    /// Passes over the entries whose rows are all stored, and cuts off what follows those rows.
    fn skip_stored(
        &self,
        study: &Study,
        encoder: &Encoder,
        entries: &mut Peekable<impl Iterator<Item = Result<Entry>>>,
        summary: &mut Summary,
    ) -> Result<()> {
        let mut reader = BufReader::new(&self.file);
        let mut next_record =
            || whole_record(&mut reader, matches!(encoder, Encoder::Csv { .. })).map_err(|error| self.failed(error));
        let header = encoder.header();
        if !header.is_empty() && next_record()?.is_some_and(|stored| stored != header) {
            return Err(self.foreign("its header has been changed"));
        }
        let (mut kept, mut splitter) = (header.len(), Splitter::new(b','));
        loop {
            let Some(entry) = entries.peek() else {
                next_record()?.map_or(Ok(()), |_| Err(self.foreign("it has more rows than the input")))?;
                break;
            };
            let entry = entry.as_ref().map_err(Error::clone)?;
            let supports = study.supports_of(entry, &Limits { cancel: None, ..study.limits.clone() });
            let records = supports.iter().map_while(|_| next_record().transpose()).collect::<Result<Vec<_>>>()?;
            if records.len() < supports.len() {
                break;
            }
            let outcome = |(record, support): (&Vec<u8>, _)| {
                encoder.outcome(record, Row::new(entry, support, study.asked), &mut splitter)
            };
            match records.iter().zip(&*supports).map(outcome).collect::<Option<Vec<_>>>() {
                Some(outcomes) => outcomes.iter().for_each(|outcome| summary.count(outcome)),
                None if entry.was_misread => break,
                None => return Err(self.foreign(&format!("its row for line {} has been changed", entry.line))),
            }
            kept += records.iter().map(Vec::len).sum::<usize>();
            entries.next();
        }
        summary.kept = summary.rows;
        self.cut(if summary.rows == 0 { 0 } else { kept as u64 })
    }
}

/// The next record with its line end, unless the file ends inside it.
fn whole_record(reader: &mut impl BufRead, has_quoted_lines: bool) -> io::Result<Option<Vec<u8>>> {
    let mut record = Vec::new();
    while reader.read_until(b'\n', &mut record)? > 0 && record.ends_with(b"\n") {
        if !has_quoted_lines || record.iter().filter(|&&byte| byte == b'"').count() % 2 == 0 {
            return Ok(Some(record));
        }
    }
    Ok(None)
}
