//! The caps of one call.

use std::time::Duration;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::calls::interruptibly;

#[derive(FromPyObject)]
enum Size {
    Bytes(usize),
    Text(String),
}

#[pyclass(frozen, module = "derivata._native")]
pub(crate) struct Limits(pub(crate) derivata::Limits);

#[pymethods]
impl Limits {
    #[new]
    fn new(
        max_depth: Option<usize>,
        max_states: Option<usize>,
        timeout: Option<f64>,
        max_memory: Option<Size>,
        threads: usize,
    ) -> PyResult<Self> {
        let timeout = timeout.map(Duration::try_from_secs_f64).transpose();
        let timeout = timeout.map_err(|_| PyValueError::new_err("timeout must be a number of seconds, or None"))?;
        let limits =
            derivata::Limits::new().max_depth(max_depth).max_states(max_states).timeout(timeout).threads(threads);
        Ok(Limits(match max_memory {
            None => limits,
            Some(Size::Bytes(bytes)) => limits.max_memory(bytes),
            Some(Size::Text(text)) => {
                let size = text
                    .parse::<bytesize::ByteSize>()
                    .map_err(|_| PyValueError::new_err("max_memory must be bytes, or a size such as '2GiB'"))?;
                limits.max_memory(usize::try_from(size.as_u64()).ok())
            }
        }))
    }

    /// The same caps, with one clock for all the calls that get them.
    fn started(&self) -> Self {
        Limits(self.0.clone().started())
    }
}

impl Limits {
    pub(crate) fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(derivata::Limits) -> derivata::Result<T> + Send,
    ) -> PyResult<T> {
        interruptibly(py, |cancel| work(self.0.clone().cancel(cancel)))
    }
}
