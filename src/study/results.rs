//! A study's output file: only ever appended to, so that a killed run leaves whole rows and a torn end.
//!
//! The manifest beside it names the input and the options. It is written while the output is empty, so
//! rows never stand under the wrong one. If it is lost, the rows are computed again and compared.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::input::{Entry, Input};
use super::row::Encoder;
use super::{Row, Study, Summary, Watcher};
use crate::base::error::{Error, ErrorKind, Result};
use crate::export::Format;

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
    if std::fs::canonicalize(path).is_ok_and(|path| std::fs::canonicalize(input_path).is_ok_and(|input| input == path))
    {
        return Err(Error::new(ErrorKind::Option, format!("{} is both the input and the output", path.display()))
            .with_help("choose another --output"));
    }
    if std::fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
        let mut device = File::options()
            .write(true)
            .open(path)
            .map_err(|error| Error::io(format_args!("write {}", path.display()), error))?;
        return study.write(input_path, format, &mut device, watcher);
    }
    let input = Input::open(input_path)?;
    let encoder = Encoder::new(format, &input, study.finite)?;
    let (results, manifest) = (Results::lock(path)?, manifest(study, &input, format));
    let length = results.file.metadata().map_err(|error| results.failed(error))?.len();
    let (mut entries, mut summary) = (input.entries()?, Summary::default());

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
    let save_manifest = || crate::file::replace(results.manifest_path(), |out| Ok(writeln!(out, "{manifest:#}")?));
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

/// Everything that the rows depend on.
fn manifest(study: &Study, input: &Input, format: Format) -> Value {
    let (options, limits) = (&study.options, &study.limits);
    json!({
        "format": MANIFEST_FORMAT,
        "input": input.digest,
        "options": {
            "format": format,
            "support": study.supports,
            "finite": study.finite,
            "weights": options.weights.map(|weights| weights.to_string()),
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

    fn manifest_path(&self) -> PathBuf {
        self.path.with_added_extension("study")
    }

    /// Whether there is a manifest. One that differs from `wanted` is an error.
    fn has_manifest(&self, wanted: &Value) -> Result<bool> {
        let Some(stored) =
            std::fs::read(self.manifest_path()).ok().and_then(|bytes| serde_json::from_slice::<Value>(&bytes).ok())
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
        entries: &mut impl Iterator<Item = Result<Entry>>,
        summary: &mut Summary,
    ) -> Result<()> {
        let mut reader = BufReader::new(&self.file);
        let mut next_record =
            || whole_record(&mut reader, matches!(encoder, Encoder::Csv { .. })).map_err(|error| self.failed(error));
        let header = encoder.header();
        if !header.is_empty() && next_record()?.is_some_and(|stored| stored != header) {
            return Err(self.foreign("its header has been changed"));
        }
        let mut kept = header.len();
        loop {
            let records = study.supports.iter().map_while(|_| next_record().transpose()).collect::<Result<Vec<_>>>()?;
            if records.len() < study.supports.len() {
                break;
            }
            let entry = entries.next().ok_or_else(|| self.foreign("it has more rows than the input"))??;
            for (record, &support) in records.iter().zip(&study.supports) {
                let outcome = encoder.outcome(record, &Row::new(&entry, support, study.finite));
                let (status, verdict) = outcome
                    .ok_or_else(|| self.foreign(&format!("its row for line {} has been changed", entry.line)))?;
                summary.count(Some(status), verdict);
                kept += record.len();
            }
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
