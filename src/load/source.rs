//! The text that is loaded, and errors that name a place in it.

use std::io::{BufRead, Read};

use super::scanner::{Fault, Scanner};
use crate::base::error::{Error, ErrorKind, Result};
use crate::file::TextFile;

pub(super) enum Source<'a> {
    File(TextFile),
    Bytes(&'a [u8]),
}

impl Source<'_> {
    fn reader(&self) -> Result<Box<dyn BufRead + '_>> {
        Ok(match self {
            Source::File(file) => Box::new(file.reader()?),
            Source::Bytes(bytes) => Box::new(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes)),
        })
    }

    /// A scanner from the start. Only one may be read at a time.
    pub(super) fn scanner(&self) -> Result<Scanner<impl Read>> {
        self.reader().map(Scanner::new)
    }

    pub(super) fn name(&self) -> &str {
        match self {
            Source::File(file) => &file.name,
            Source::Bytes(_) => "the automaton",
        }
    }

    pub(super) fn error(&self, fault: Fault) -> Error {
        match fault {
            Fault::Io(error) => Error::io(format_args!("read {}", self.name()), error),
            Fault::Cut(offset) => self
                .at(offset, ErrorKind::Syntax, "the text ends too early")
                .with_help("it has been cut; copy or write it again"),
            Fault::Wrong(offset, message) => {
                self.at(offset, ErrorKind::Syntax, &message).with_help("load what `explore --format json` wrote")
            }
        }
    }

    /// Lines are counted only now, so that a sound file does not pay for it.
    pub(super) fn at(&self, offset: u64, kind: ErrorKind, message: &str) -> Error {
        let (mut line, mut column) = (1u64, 1u64);
        for byte in self.reader().into_iter().flat_map(|reader| reader.take(offset).bytes()).map_while(Result::ok) {
            (line, column) =
                if byte == b'\n' { (line + 1, 1) } else { (line, column + u64::from(byte & 0xc0 != 0x80)) };
        }
        Error::new(kind, format!("cannot load {}: line {line}, column {column}: {message}", self.name()))
    }
}
