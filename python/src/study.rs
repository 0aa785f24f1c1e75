//! Studies: one row for each expression and support.

use std::path::PathBuf;

use derivata::plot::{Census, Plot};
use derivata::study::Existing;
use derivata::{Export, Format};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::calls::{parse, parse_given};
use crate::hooks::Support;
use crate::limits::Limits;
use crate::options::Options;
use crate::report::{Report, Scales};

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Columns {
    finite: bool,
    explain: bool,
    dimension: bool,
    minimal: bool,
}

#[pyclass(frozen, module = "derivata._native")]
pub(crate) struct Study {
    options: derivata::Options,
    /// `None` stands for all that fit.
    supports: Option<Vec<derivata::AnySupport>>,
    columns: Columns,
}

impl Study {
    fn under(&self, limits: derivata::Limits) -> derivata::study::Study {
        let (study, Columns { finite, explain, dimension, minimal }) =
            (derivata::study::Study::new(self.options.clone(), limits), &self.columns);
        let study = match &self.supports {
            Some(supports) => study.with_supports(supports.iter().cloned()),
            None => study.all_supports(),
        };
        study.finite(*finite).explain(*explain).dimension(*dimension).minimal(*minimal)
    }
}

fn plots(census: Census) -> Scales {
    Report::scales(census, |census, format, out| Plot::study(census).write(format, out), Plot::study)
}

#[pymethods]
impl Study {
    #[new]
    fn new(options: &Options, supports: Option<Vec<Support>>, columns: Columns) -> PyResult<Self> {
        let over =
            |supports: Vec<Support>| supports.into_iter().map(|one| one.over(&options.codec)).collect::<PyResult<_>>();
        Ok(Study { options: options.inner.clone(), supports: supports.map(over).transpose()?, columns })
    }

    /// The rows, as a JSON array.
    fn rows(&self, py: Python<'_>, expressions: Vec<String>, limits: &Limits) -> PyResult<String> {
        limits.run(py, |limits| {
            Ok(serde_json::to_string(&self.under(limits).rows(expressions)?).map_err(std::io::Error::from)?)
        })
    }

    /// The summary as JSON, and its plots.
    fn save(
        &self,
        py: Python<'_>,
        paths: [PathBuf; 2],
        switches: [bool; 2],
        encoding: Option<&str>,
        limits: &Limits,
    ) -> PyResult<(String, Scales)> {
        let ([input, output], [resume, overwrite], encoding) = (paths, switches, parse_given(encoding)?);
        let existing = match (resume, overwrite) {
            (true, true) => return Err(PyValueError::new_err("choose one of resume and overwrite")),
            (true, false) => Existing::Resume,
            (false, true) => Existing::Overwrite,
            (false, false) => Existing::Refuse,
        };
        let format = Format::of_path(&output).filter(|&format| format != Format::Summary).unwrap_or(Format::Csv);
        limits.run(py, |limits| {
            let summary = self.under(limits).encoding(encoding).save(&input, format, &output, existing, |_, _| ())?;
            Ok((serde_json::to_string(&summary).map_err(std::io::Error::from)?, plots(summary.census)))
        })
    }
}

/// The plots of rows, each with its support, status, states and verdict.
#[pyfunction]
pub(crate) fn plot_study(rows: Vec<(String, String, usize, Option<String>)>) -> PyResult<Scales> {
    let mut census = Census::default();
    for (support, status, states, verdict) in rows {
        census.add(&support, (status != "error").then(|| parse(status)).transpose()?, states, parse_given(verdict)?);
    }
    Ok(plots(census))
}
