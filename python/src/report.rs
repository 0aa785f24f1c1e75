//! Results that can be written out.

use std::collections::{BTreeMap, HashMap};
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;

use derivata::plot::{Plot, Scale};
use derivata::{Export, Format};
use pyo3::prelude::*;

use crate::calls::{Cancellable, interruptibly, parse};

#[pyclass(frozen, module = "derivata._native")]
pub(crate) struct Report(Box<dyn Export + Send + Sync>);

impl Report {
    pub(crate) fn of(result: impl Export + Send + Sync + 'static) -> Self {
        Report(Box::new(result))
    }

    pub(crate) fn by(write: impl Fn(Format, &mut dyn Write) -> derivata::Result<()> + Send + Sync + 'static) -> Self {
        Report::of(Writer(write))
    }

    /// A result that has a plot, as it is and with each scale.
    pub(crate) fn scales<T: Send + Sync + 'static>(
        result: T,
        write: fn(&T, Format, &mut dyn Write) -> derivata::Result<()>,
        plot: fn(&T) -> Plot,
    ) -> Scales {
        let result = Arc::new(result);
        let report = |scale: Option<Scale>| {
            let result = Arc::clone(&result);
            let report = Report::by(move |format, out| match scale {
                Some(_) => plot(&result).scale(scale).write(format, out),
                None => write(&result, format, out),
            });
            (scale.map(Scale::name), report)
        };
        Scale::ALL.iter().copied().map(Some).chain([None]).map(report).collect()
    }
}

pub(crate) type Scales = BTreeMap<Option<&'static str>, Report>;

struct Writer<F>(F);

impl<F: Fn(Format, &mut dyn Write) -> derivata::Result<()>> Export for Writer<F> {
    fn write(&self, format: Format, out: &mut dyn Write) -> derivata::Result<()> {
        self.0(format, out)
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

    /// A pickled result carries its text in each format.
    fn __getnewargs__(&self, py: Python<'_>) -> PyResult<(BTreeMap<&'static str, String>,)> {
        let text = |&format: &Format| Some((format.name(), self.0.render(format).ok()?));
        interruptibly(py, |_| Ok((Format::ALL.iter().filter_map(text).collect(),)))
    }

    fn render(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        let (format, mut bytes) = (parse(format)?, Vec::new());
        interruptibly(py, |cancel| self.0.write(format, &mut Cancellable(&mut bytes, cancel)))?;
        Ok(String::from_utf8(bytes)?)
    }

    /// The format that a file's extension names.
    #[staticmethod]
    fn format_of(path: PathBuf) -> PyResult<&'static str> {
        let named = || parse(path.extension().unwrap_or_default().to_string_lossy());
        Format::of_path(&path).map_or_else(named, Ok).map(Format::name)
    }

    fn save(&self, py: Python<'_>, path: PathBuf, format: &str) -> PyResult<()> {
        let format = parse(format)?;
        interruptibly(py, |cancel| match format {
            Format::Att | Format::AttLog => self.0.save(format, &path),
            _ => derivata::file::replace(&path, |out| self.0.write(format, &mut Cancellable(out, cancel))),
        })
    }
}
