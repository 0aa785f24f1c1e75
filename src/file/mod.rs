//! Files as people save them, and writes that never leave half a file.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, Write};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::base::bounds::{self, TEXT_BYTES};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::text::is_blank;
use crate::syntax::Syntax;

/// The bytes that tell text from other data.
const HEAD: u64 = 4096;

/// A text file in UTF-8, UTF-16 or Windows-1252, which can be read again and again.
pub(crate) struct TextFile {
    file: File,
    encoding: &'static Encoding,
    pub(crate) name: String,
}

impl TextFile {
    /// Opens `path`, or standard input for `-`. What cannot be read twice is copied to a temporary file.
    pub(crate) fn open(path: &Path, most_bytes: u64) -> Result<Self> {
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
        let not_text = || {
            Error::new(ErrorKind::Io, format!("{name} is not a text file")).with_help("save it as plain text, in UTF-8")
        };
        let declared = declared_encoding(&head).ok_or_else(not_text)?;
        let regular = file.as_ref().filter(|file| file.metadata().is_ok_and(|metadata| metadata.is_file()));
        let mut file = regular.map_or_else(tempfile::tempfile, File::try_clone).map_err(failed)?;
        if regular.is_none() {
            io::copy(&mut head.chain(source).take(most_bytes.saturating_add(1)), &mut file).map_err(failed)?;
        }
        if file.metadata().map_err(failed)?.len() > most_bytes {
            return Err(bounds::exceeded(&name, most_bytes >> 20, "MiB"));
        }
        let encoding = if declared == WINDOWS_1252 { narrow_encoding(&mut file).map_err(failed)? } else { declared };
        Ok(TextFile { file, encoding, name })
    }

    /// The lines from the start, in UTF-8, each ended by `\n`. Damaged bytes become U+FFFD.
    pub(crate) fn reader(&self) -> Result<impl BufRead + Send + use<>> {
        let mut file = self.file.try_clone().map_err(|error| self.failed(error))?;
        file.rewind().map_err(|error| self.failed(error))?;
        let decoded = DecodeReaderBytesBuilder::new().encoding(Some(self.encoding)).bom_override(true).build(file);
        Ok(BufReader::new(UnixLines { inner: decoded, follows_return: false }))
    }

    pub(crate) fn failed(&self, error: io::Error) -> Error {
        Error::io(format_args!("read {}", self.name), error)
    }

    fn whole(&self) -> Result<String> {
        let mut bytes = Vec::new();
        self.reader()?.read_to_end(&mut bytes).map_err(|error| self.failed(error))?;
        let text =
            String::from_utf8(bytes).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned());
        match text.lines().position(|line| !is_skipped(line) && line.contains(['\u{fffd}', '\0'])) {
            Some(index) => {
                Err(Error::new(ErrorKind::Io, format!("line {} of {} has damaged characters", index + 1, self.name))
                    .with_help("save it again as UTF-8"))
            }
            None => Ok(text),
        }
    }
}

/// The encoding that a mark or the zero bytes show, Windows-1252 for any narrow one, or `None` for other data.
fn declared_encoding(head: &[u8]) -> Option<&'static Encoding> {
    let zeros_at = |parity: usize| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let has_null_unit = head.chunks_exact(2).any(|unit| unit == [0, 0]);
    match (Encoding::for_bom(head), zeros_at(0), zeros_at(1)) {
        _ if has_null_unit
            || [&b"PK\x03\x04"[..], b"%PDF-", b"{\\rtf", b"\x1f\x8b"].iter().any(|magic| head.starts_with(magic)) =>
        {
            None
        }
        (Some((encoding, _)), ..) => Some(encoding),
        (None, even, odd) if odd > 4 * even && 6 * odd >= head.len() => Some(UTF_16LE),
        (None, even, odd) if even > 4 * odd && 6 * even >= head.len() => Some(UTF_16BE),
        (None, even, odd) => (even + odd <= 1 + head.len() / 500).then_some(WINDOWS_1252),
    }
}

/// UTF-8, unless most bytes outside ASCII are not.
fn narrow_encoding(file: &mut File) -> io::Result<&'static Encoding> {
    file.rewind()?;
    let (mut sound, mut damaged) = (0usize, 0usize);
    let mut block = Vec::new();
    loop {
        let is_last = Read::by_ref(file).take(1 << 16).read_to_end(&mut block)? == 0;
        // A character may go on in the next block.
        let tail =
            block.iter().rev().take(3).position(|&byte| byte >= 0xc0).filter(|_| !is_last).map_or(0, |back| back + 1);
        let whole = block.len() - tail;
        for chunk in block[..whole].utf8_chunks() {
            sound += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
            damaged += usize::from(!chunk.invalid().is_empty());
        }
        block.drain(..whole);
        if is_last {
            return Ok(if damaged > sound { WINDOWS_1252 } else { UTF_8 });
        }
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

/// The one expression in a file, or on standard input for `-`.
///
/// The file may be UTF-8, UTF-16 or Windows-1252, with any line ends, blank lines and `#` comments. The
/// lines of a regex are trimmed and joined.
pub fn read_expression(path: impl AsRef<Path>, syntax: Syntax) -> Result<String> {
    let text = TextFile::open(path.as_ref(), 2 * TEXT_BYTES as u64 + 2)?.whole()?;
    if syntax != Syntax::Regex {
        return Ok(text);
    }
    let lines: Vec<&str> =
        text.lines().filter(|line| !is_skipped(line)).map(|line| line.trim_matches(is_blank)).collect();
    if lines.is_empty() {
        return Err(
            Error::new(ErrorKind::Syntax, "the file holds no pattern").with_help("the empty word is written ()")
        );
    }
    // Under the flag `x` a comment runs to the end of its line.
    let has_comments =
        text.split("(?").skip(1).any(|rest| rest.chars().take_while(char::is_ascii_alphabetic).any(|flag| flag == 'x'));
    Ok(lines.join(if has_comments { "\n" } else { "" }))
}

/// The words in a file, one a line, each with its line number. A line `''` is the empty word.
///
/// It takes the encodings of [`read_expression`], and skips blank lines and comments.
pub fn read_words(path: impl AsRef<Path>) -> Result<Vec<(usize, String)>> {
    let text = TextFile::open(path.as_ref(), 1 << 28)?.whole()?;
    let lines = (1..)
        .zip(text.lines())
        .filter(|(_, line)| !is_skipped(line))
        .map(|(number, line)| (number, line.trim_matches(is_blank)));
    Ok(lines.map(|(number, line)| (number, if matches!(line, "''" | "\"\"") { "" } else { line }.to_owned())).collect())
}

/// Replaces the file at `path` by what `write` writes, all at once. After any error the old file is whole.
///
/// A link is followed and permissions are kept. A device or a pipe is written to directly.
pub fn replace(path: impl AsRef<Path>, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let given = path.as_ref();
    let failed = |error| Error::io(format_args!("write {}", given.display()), error);
    let fill = |file: &File| {
        let mut out = BufWriter::with_capacity(1 << 16, file);
        write(&mut out).map_err(|error| {
            error.io_cause().map_or(error.clone(), |cause| failed(io::Error::new(cause.kind(), cause.to_string())))
        })?;
        out.flush().map_err(failed)
    };
    let old = std::fs::metadata(given).ok();
    if old.is_some() {
        // Opening without truncating also refuses a file that is read-only.
        let file = File::options().write(true).open(given).map_err(failed)?;
        if !old.as_ref().is_some_and(|old| old.is_file()) {
            return fill(&file);
        }
    }
    let path = std::fs::canonicalize(given).unwrap_or_else(|_| given.to_owned());
    let directory = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let draft = tempfile::Builder::new().prefix(".derivata-").make_in(directory, |path| File::create_new(path));
    let draft = draft.map_err(failed)?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions()).map_err(failed)?;
    }
    fill(draft.as_file())?;
    draft.as_file().sync_all().map_err(failed)?;
    draft.persist(&path).map(drop).map_err(|error| failed(error.error))
}
