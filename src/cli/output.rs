//! Where results and messages go.

use std::collections::BTreeSet;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use derivata::{Export, Format};

use crate::interrupt::Stoppable;
use crate::{Failure, Result};

/// Writes a line to standard error, which may be closed.
pub(crate) fn tell(message: std::fmt::Arguments<'_>) {
    let _ = writeln!(io::stderr(), "{message}");
}

/// Shows each warning once, however many answers carry it.
pub(crate) fn warn(warnings: &[String]) {
    static SHOWN: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    let mut shown = SHOWN.lock().unwrap_or_else(PoisonError::into_inner);
    for warning in warnings.iter().filter(|&warning| shown.insert(warning.clone())) {
        tell(format_args!("warning: {warning}"));
    }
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
        match &self.path {
            Some(path) if matches!(self.format, Format::Att | Format::AttLog) => Ok(result.save(self.format, path)?),
            _ => self.write(|out| result.write(self.format, out)),
        }
    }

    /// A reader that closes the pipe has had what it wanted, so that is no failure.
    pub(crate) fn write(&self, write: impl FnOnce(&mut dyn Write) -> derivata::Result<()>) -> Result<()> {
        let written = match &self.path {
            Some(path) => derivata::file::replace(path, |out| write(&mut Stoppable::new(out))),
            None => {
                let mut out = BufWriter::with_capacity(1 << 16, Stoppable::new(io::stdout().lock()));
                write(&mut out).and_then(|()| Ok(out.flush()?))
            }
        };
        written.or_else(|error| if is_closed_pipe(&error) { Ok(()) } else { Err(error.into()) })
    }
}
