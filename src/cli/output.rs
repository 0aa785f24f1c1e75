//! Where results and messages go.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use derivata::{Export, Format};

use crate::{Failure, Result, deadline, interrupt};

/// Writes a line to standard error, which may be closed.
pub(crate) fn tell(message: std::fmt::Arguments<'_>) {
    let _ = writeln!(io::stderr(), "{message}");
}

static WARNINGS: Mutex<Vec<String>> = Mutex::new(Vec::new());

/// Shows each warning once, however many answers carry it.
pub(crate) fn warn(warnings: &[String]) {
    let mut shown = WARNINGS.lock().unwrap_or_else(PoisonError::into_inner);
    for warning in warnings {
        if !shown.contains(warning) {
            tell(format_args!("warning: {warning}"));
            shown.push(warning.clone());
        }
    }
}

/// Writes one line of JSON Lines, with the warnings that were shown.
pub(crate) fn write_line(mut object: serde_json::Value, out: &mut dyn Write) -> io::Result<()> {
    let shown = WARNINGS.lock().unwrap_or_else(PoisonError::into_inner).clone();
    if !shown.is_empty() {
        object["warnings"] = shown.into();
    }
    writeln!(out, "{object}")
}

pub(crate) fn is_closed_pipe(error: &derivata::Error) -> bool {
    let cause = std::error::Error::source(error).and_then(|cause| cause.downcast_ref::<io::Error>());
    cause.is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}

pub(crate) struct Output {
    pub(crate) path: Option<PathBuf>,
    pub(crate) format: Format,
}

impl Output {
    /// Checks the destination before a long computation is spent on it.
    pub(crate) fn new(path: Option<&Path>, format: Option<Format>, usual: Format) -> Result<Self> {
        let Some(path) = path.filter(|&path| path != Path::new("-")) else {
            return Ok(Output { path: None, format: format.unwrap_or(usual) });
        };
        let refusal =
            |why: &str, help: &str| Err(Failure::new(format_args!("cannot write {}: {why}", path.display()), help));
        let extension =
            path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).unwrap_or_default();
        if path.is_dir() {
            return refusal("it is a directory", "name a file");
        }
        if path.parent().is_some_and(|parent| !parent.as_os_str().is_empty() && !parent.is_dir()) {
            return refusal("its directory does not exist", "create it first");
        }
        if format.is_none() && ["png", "jpg", "jpeg", "pdf", "eps", "html", "xlsx"].contains(&extension.as_str()) {
            return refusal(&format!("there is no format {extension}"), "write svg, tikz, dot or csv and convert that");
        }
        Ok(Output { path: Some(path.to_owned()), format: format.or(Format::of_path(path)).unwrap_or(usual) })
    }

    pub(crate) fn export(&self, result: &(impl Export + ?Sized)) -> Result<()> {
        deadline::lift();
        interrupt::release();
        match &self.path {
            Some(path) if matches!(self.format, Format::Att | Format::AttLog) => Ok(result.save(self.format, path)?),
            _ => self.write(|out| result.write(self.format, out)),
        }
    }

    /// A reader that closes the pipe has had what it wanted, so that is no failure.
    pub(crate) fn write(&self, write: impl FnOnce(&mut dyn Write) -> derivata::Result<()>) -> Result<()> {
        let write = |out: &mut dyn Write| {
            write(&mut Stoppable { out, is_exempt: interrupt::has_come(), is_at_line_start: true })
        };
        let written = match &self.path {
            Some(path) => derivata::file::replace(path, write),
            None => {
                let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
                write(&mut out).and_then(|()| Ok(out.flush()?))
            }
        };
        written.or_else(|error| if is_closed_pipe(&error) { Ok(()) } else { Err(error.into()) })
    }
}

/// Fails at the first line that starts after Ctrl-C.
struct Stoppable<'a> {
    out: &'a mut dyn Write,
    /// Whether Ctrl-C came before, and this is what there was.
    is_exempt: bool,
    is_at_line_start: bool,
}

impl Write for Stoppable<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.is_at_line_start && !self.is_exempt && interrupt::has_come() {
            return Err(io::Error::other("interrupted"));
        }
        let written = self.out.write(bytes)?;
        self.is_at_line_start = bytes[..written].ends_with(b"\n");
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
