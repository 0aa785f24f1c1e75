//! Results that can be written out.

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::PathBuf;

use derivata::{Export, Format};
use pyo3::prelude::*;

use crate::calls::{Cancellable, interruptibly};
use crate::options::parse;

#[pyclass(frozen, module = "derivata._native")]
pub(crate) struct Report(Box<dyn Export + Send + Sync>);

impl Report {
    pub(crate) fn of(result: impl Export + Send + Sync + 'static) -> Self {
        Report(Box::new(result))
    }
}

/// A result that was unpickled: its text, by the name of each format.
struct Texts(HashMap<String, String>);

impl Export for Texts {
    fn write(&self, format: Format, out: &mut dyn Write) -> derivata::Result<()> {
        let text =
            self.0.get(format.name()).ok_or_else(|| io::Error::other(format!("this result has no format {format}")))?;
        Ok(out.write_all(text.as_bytes())?)
    }
}

#[pymethods]
impl Report {
    #[new]
    fn new(texts: HashMap<String, String>) -> Self {
        Report::of(Texts(texts))
    }

    fn render(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        let (format, mut bytes) = (parse(format)?, Vec::new());
        interruptibly(py, |cancel| self.0.write(format, &mut Cancellable(&mut bytes, cancel)))?;
        Ok(String::from_utf8(bytes)?)
    }

    fn save(&self, py: Python<'_>, path: PathBuf, format: Option<&str>) -> PyResult<()> {
        let format = match (format, Format::of_path(&path)) {
            (Some(name), _) => parse(name)?,
            (None, Some(format)) => format,
            (None, None) => parse(&path.extension().unwrap_or_default().to_string_lossy())?,
        };
        interruptibly(py, |cancel| match format {
            Format::Att | Format::AttLog => self.0.save(format, &path),
            _ => derivata::file::replace(&path, |out| self.0.write(format, &mut Cancellable(out, cancel))),
        })
    }
}
