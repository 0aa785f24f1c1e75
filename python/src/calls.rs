//! Runs the library without the GIL, stops it on Ctrl-C, and turns its errors into exceptions.
//!
//! The engine's threads wait for one another, and any of them may be waiting for the GIL. So no thread makes a term
//! while it holds the GIL.

use std::error::Error as _;
use std::io::{self, Write};
use std::str::FromStr;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use derivata::{Cancel, Error, ErrorKind};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

const SIGNAL_PERIOD: Duration = Duration::from_millis(30);
/// Python callables run on this stack too.
const STACK_BYTES: usize = 8 << 20;

/// Only Python's main thread sees signals, so the work goes to another one while the caller looks out.
pub(crate) fn interruptibly<T: Send>(
    py: Python<'_>,
    work: impl FnOnce(&Cancel) -> derivata::Result<T> + Send,
) -> PyResult<T> {
    let cancel = Cancel::new();
    cancelling(py, &cancel, || work(&cancel))
}

/// [`interruptibly`] for work that has its switch already.
pub(crate) fn cancelling<T: Send>(
    py: Python<'_>,
    cancel: &Cancel,
    work: impl FnOnce() -> derivata::Result<T> + Send,
) -> PyResult<T> {
    let ended = py.detach(|| {
        let (alive, ended) = mpsc::channel::<()>();
        std::thread::scope(|scope| {
            let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || {
                let _alive = alive;
                work()
            })?;
            while ended.recv_timeout(SIGNAL_PERIOD) == Err(RecvTimeoutError::Timeout) {
                Python::try_attach(|py| py.check_signals()).unwrap_or(Ok(())).inspect_err(|_| cancel.cancel())?;
            }
            PyResult::Ok(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
    });
    ended?.map_err(raised)
}

/// Runs Python from a thread of the engine.
pub(crate) fn in_python<T>(work: impl FnOnce(Python<'_>) -> PyResult<T>) -> PyResult<T> {
    Python::try_attach(work).unwrap_or_else(|| Err(PyRuntimeError::new_err("Python has shut down")))
}

pub(crate) fn parse<T: FromStr<Err = Error>>(text: impl AsRef<str>) -> PyResult<T> {
    text.as_ref().parse().map_err(raised)
}

pub(crate) fn parse_given<T: FromStr<Err = Error>>(text: Option<impl AsRef<str>>) -> PyResult<Option<T>> {
    text.map(parse).transpose()
}

/// A `derivata.Error`.
pub(crate) fn refusal(message: String) -> PyErr {
    let made = in_python(|py| Ok(PyErr::from_value(py.import("derivata._errors")?.call_method1("Error", (message,))?)));
    made.unwrap_or_else(|failure| failure)
}

/// A callable's own exception comes back as itself.
pub(crate) fn raised(error: Error) -> PyErr {
    Python::attach(|py| {
        for cause in std::iter::successors(error.source(), |&cause| cause.source()) {
            if let Some(own) = cause.downcast_ref().or_else(|| cause.downcast_ref().map(Arc::<PyErr>::as_ref)) {
                return own.clone_ref(py);
            }
        }
        if let Some(cause) = error.source().and_then(|cause| cause.downcast_ref::<io::Error>()) {
            return io::Error::new(cause.kind(), error.to_string()).into();
        }
        let exception = py.import("derivata._errors").and_then(|errors| match error.kind() {
            ErrorKind::Stopped(stop) => errors.call_method1("Stopped", (error.message(), stop.name())),
            _ => errors.call_method1("Error", (error.report(), error.span().map(|span| (span.start, span.end)))),
        });
        exception.map_or_else(|failure| failure, PyErr::from_value)
    })
}

/// A writer that fails once it is cancelled.
pub(crate) struct Cancellable<'a>(pub(crate) &'a mut dyn Write, pub(crate) &'a Cancel);

impl Write for Cancellable<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.1.is_cancelled() { Err(io::Error::other("interrupted")) } else { self.0.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
