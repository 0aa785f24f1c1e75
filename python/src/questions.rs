//! The questions that need no automaton of the caller's.

use derivata::Export;
use derivata::analysis::{Family, Parameter, Witness};
use derivata::plot::Plot;
use derivata::weight::Weight;
use pyo3::prelude::*;

use crate::calls::{parse, raised};
use crate::limits::Limits;
use crate::options::{Options, Source};
use crate::report::{Report, Scales};

type Shown<'py> = Option<Bound<'py, PyAny>>;

fn witness(any: bool) -> Witness {
    if any { Witness::Any } else { Witness::Shortest }
}

fn shown<'py>(py: Python<'py>, options: &Options, weight: Option<&Weight>) -> PyResult<Shown<'py>> {
    weight.map(|weight| options.codec.object(py, weight)).transpose()
}

#[pyfunction]
pub(crate) fn equivalence<'py>(
    py: Python<'py>,
    options: &Options,
    sides: [Source; 2],
    any: bool,
    limits: &Limits,
) -> PyResult<(Report, Shown<'py>, Shown<'py>)> {
    let answer = limits.run(py, |limits| {
        let [left, right] = sides.map(|side| options.expr(side, &limits));
        options.inner.equivalence_of(&left?, &right?, witness(any), limits)
    })?;
    let (left, right) = (shown(py, options, answer.left.as_ref())?, shown(py, options, answer.right.as_ref())?);
    Ok((Report::of(answer), left, right))
}

#[pyfunction]
pub(crate) fn inclusion(
    py: Python<'_>,
    options: &Options,
    sides: [Source; 2],
    any: bool,
    limits: &Limits,
) -> PyResult<Report> {
    let answer = limits.run(py, |limits| {
        let [left, right] = sides.map(|side| options.expr(side, &limits));
        options.inner.inclusion_of(&left?, &right?, witness(any), limits)
    });
    answer.map(Report::of)
}

#[pyfunction]
pub(crate) fn emptiness<'py>(
    py: Python<'py>,
    options: &Options,
    source: Source,
    any: bool,
    limits: &Limits,
) -> PyResult<(Report, Shown<'py>)> {
    let answer =
        limits.run(py, |limits| options.inner.emptiness_of(&options.expr(source, &limits)?, witness(any), limits))?;
    let weight = shown(py, options, answer.weight.as_ref())?;
    Ok((Report::of(answer), weight))
}

#[pyfunction]
pub(crate) fn first_member(text: &str, syntax: &str, parameter: &str) -> PyResult<String> {
    let parameter: Parameter = parse(parameter)?;
    parameter.member(text, parse(syntax)?, *parameter.values().start()).map_err(raised)
}

#[pyfunction]
pub(crate) fn family(
    py: Python<'_>,
    choices: Vec<Py<Options>>,
    text: &str,
    parameter: &str,
    limits: &Limits,
) -> PyResult<Scales> {
    let choices: Vec<_> = choices.iter().map(|options| options.get().inner.clone()).collect();
    let parameter = parse(parameter)?;
    let series = limits.run(py, |limits| Family::compare(&choices, text, &parameter, limits))?;
    Ok(Report::scales(series, |series, format, out| series[..].write(format, out), |series| Plot::family(series)))
}
