//! Any text file as lines of UTF-8.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek};
use std::path::Path;

use encoding_rs_io::DecodeReaderBytesBuilder;

use super::encoding::{Encoding, Signs, is_mostly_utf8, signs};
use crate::base::bounds;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::text::{clip, is_blank};
use crate::syntax::Syntax;

/// The bytes that tell text from other data.
const HEAD: u64 = 4096;

/// What a file holds, and where its writer may have meant something else.
pub struct Contents<T> {
    /// What was read.
    pub value: T,
    /// Each names the cause and the fix.
    pub warnings: Vec<String>,
}

/// The syntax that a file's extension names.
pub fn syntax_of(path: &Path) -> Option<Syntax> {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("smt2")).then_some(Syntax::Smtlib)
}

/// A text file that can be read again and again.
pub(crate) struct TextFile {
    file: File,
    /// What is appended later, such as this program's own output, is not read.
    length: u64,
    encoding: Encoding,
    is_guessed: bool,
    pub(crate) name: String,
}

impl TextFile {
    /// Opens `path`, or standard input for `-`. What cannot be read twice is copied to a temporary file.
    ///
    /// A byte-order mark counts for more than `given`, so that one option serves files of both kinds.
    pub(crate) fn open(path: &Path, given: Option<Encoding>, most_bytes: u64) -> Result<Self> {
        let is_stdin = path == Path::new("-");
        let name = if is_stdin { "standard input".to_owned() } else { path.display().to_string() };
        let failed = |error| Error::io(format_args!("read {name}"), error);
        let file = (!is_stdin).then(|| File::open(path)).transpose().map_err(failed)?;
        let mut source: Box<dyn Read> = match &file {
            Some(file) => Box::new(file),
            None => Box::new(io::stdin()),
        };
        let mut head = Vec::new();
        source.by_ref().take(HEAD).read_to_end(&mut head).map_err(failed)?;
        let known = match (signs(&head), given) {
            (Signs::Marked(encoding), _) => Some(encoding),
            (Signs::Wide(_), Some(given)) if given.is_wide() => Some(given),
            (Signs::Wide(encoding), _) => Some(encoding),
            (Signs::Narrow, _) => given,
            (Signs::NotText, Some(given)) if given.is_wide() => Some(given),
            (Signs::NotText, _) => {
                return Err(Error::new(ErrorKind::Io, format!("{name} is not a text file"))
                    .with_help("save it as plain text, in UTF-8"));
            }
        };
        let regular = file.as_ref().filter(|file| file.metadata().is_ok_and(|metadata| metadata.is_file()));
        let mut file = regular.map_or_else(tempfile::tempfile, File::try_clone).map_err(failed)?;
        if regular.is_none() {
            io::copy(&mut head.chain(source).take(most_bytes.saturating_add(1)), &mut file).map_err(failed)?;
        }
        let length = file.metadata().map_err(failed)?.len();
        if length > most_bytes {
            return Err(bounds::exceeded(&name, most_bytes >> 20, "MiB"));
        }
        let is_guessed =
            known.is_none() && !file.rewind().and_then(|()| is_mostly_utf8((&file).take(length))).map_err(failed)?;
        let encoding = known.unwrap_or(if is_guessed { Encoding::GUESS } else { Encoding::UTF_8 });
        Ok(TextFile { file, length, encoding, is_guessed, name })
    }

    /// The lines from the start, in UTF-8, each ended by `\n`. Damaged bytes become U+FFFD.
    pub(crate) fn reader(&self) -> Result<impl BufRead + Send + use<>> {
        let mut file = self.file.try_clone().map_err(|error| self.failed(error))?;
        file.rewind().map_err(|error| self.failed(error))?;
        let decoded = DecodeReaderBytesBuilder::new()
            .encoding(Some(self.encoding.0))
            .bom_override(true)
            .build(file.take(self.length));
        Ok(BufReader::new(UnixLines { inner: decoded, follows_return: false }))
    }

    pub(crate) fn failed(&self, error: io::Error) -> Error {
        Error::io(format_args!("read {}", self.name), error)
    }

    /// A warning if this part of the file depends on a guessed encoding.
    pub(crate) fn doubt_about(&self, text: &str) -> Option<String> {
        let start = self.is_guessed.then(|| text.find(|c: char| !c.is_ascii())).flatten()?;
        Some(format!(
            "the file is not UTF-8, and was read as {}, which gives `{}`; name its encoding with --encoding",
            self.encoding,
            clip(&text[start..], 12)
        ))
    }

    /// The whole text. `is_comment` picks the lines whose characters do not matter.
    pub(super) fn whole(&self, is_comment: impl Fn(&str) -> bool) -> Result<Contents<String>> {
        let mut bytes = Vec::new();
        self.reader()?.read_to_end(&mut bytes).map_err(|error| self.failed(error))?;
        let text =
            String::from_utf8(bytes).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned());
        let lines = || (1..).zip(text.lines()).filter(|(_, line)| !is_comment(line));
        if let Some((number, _)) = lines().find(|(_, line)| line.contains(['\u{fffd}', '\0'])) {
            return Err(Error::new(ErrorKind::Io, format!("line {number} of {} has damaged characters", self.name))
                .with_help("save it again as UTF-8, or name its encoding with --encoding"));
        }
        let doubt = lines().find_map(|(number, line)| Some(self.at_line(number, &self.doubt_about(line)?)));
        Ok(Contents { warnings: doubt.into_iter().collect(), value: text })
    }

    pub(crate) fn at_line(&self, number: usize, message: &str) -> String {
        format!("{}, line {number}: {message}", self.name)
    }
}

/// Turns CRLF and CR into LF.
struct UnixLines<R> {
    inner: R,
    follows_return: bool,
}

impl<R: Read> Read for UnixLines<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let (read, mut kept) = (self.inner.read(buffer)?, 0);
            if !self.follows_return && !buffer[..read].contains(&b'\r') {
                return Ok(read);
            }
            for index in 0..read {
                let byte = buffer[index];
                if !(std::mem::replace(&mut self.follows_return, byte == b'\r') && byte == b'\n') {
                    buffer[kept] = if byte == b'\r' { b'\n' } else { byte };
                    kept += 1;
                }
            }
            if kept > 0 || read == 0 {
                return Ok(kept);
            }
        }
    }
}

/// Whether the line is blank or a comment.
pub(crate) fn is_skipped(line: &str) -> bool {
    line.trim_start_matches(is_blank).chars().next().is_none_or(|c| c == '#')
}

/// Whether the line starts with a `#` that no blank follows, as `#[0-9a-f]{6}` does and most comments do not.
pub(crate) fn starts_with_bare_hash(line: &str) -> bool {
    let line = line.trim_matches(is_blank);
    line.starts_with('#') && line.trim_start_matches('#').starts_with(|c| !is_blank(c))
}
