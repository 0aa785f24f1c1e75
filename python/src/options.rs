//! The choices and the caps, and the calls that need no automaton.

use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use derivata::random::Recipe;
use derivata::study::{Existing, Study};
use derivata::weight::Weight;
use derivata::{Alphabet, Arity, Cancel, Format, Function};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::automaton::Automaton;
use crate::calls::{interruptibly, raised};
use crate::report::Report;
use crate::weights::{from_python, to_python};

pub(crate) fn parse<T: FromStr<Err = derivata::Error>>(text: &str) -> PyResult<T> {
    text.parse().map_err(raised)
}

fn parse_all<T: FromStr<Err = derivata::Error>>(texts: &[String]) -> PyResult<Vec<T>> {
    texts.iter().map(|text| parse(text)).collect()
}

#[derive(FromPyObject)]
enum Letters {
    Text(String),
    Names(Vec<String>),
}

#[derive(FromPyObject)]
enum Size {
    Bytes(usize),
    Text(String),
}

#[pyclass(frozen, module = "derivata._native")]
pub(crate) struct Limits(derivata::Limits);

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

#[pyclass(frozen, module = "derivata._native")]
pub(crate) struct Options(derivata::Options);

/// The name, the callable, the number of its arguments, and whether it takes more.
type Callable = (String, Py<PyAny>, usize, bool);
type Comparison = (Report, Option<Py<PyAny>>, Option<Py<PyAny>>);

fn function((name, callable, arity, is_variadic): Callable) -> Function<Weight> {
    let arity = if is_variadic { Arity::AtLeast(arity) } else { Arity::Exactly(arity) };
    Function::fallible(&name, arity, move |arguments| {
        let result = Python::try_attach(|py| {
            let arguments = arguments.iter().map(|weight| to_python(py, weight)).collect::<PyResult<Vec<_>>>()?;
            from_python(&callable.bind(py).call1(PyTuple::new(py, arguments)?)?)
        });
        Ok(result.ok_or("Python has shut down")??)
    })
}

#[pymethods]
impl Options {
    #[new]
    fn new(
        choices: [String; 4],
        weights: Option<&str>,
        alphabet: Option<Letters>,
        define: Vec<String>,
        callables: Vec<Callable>,
    ) -> PyResult<Self> {
        let [support, identities, direction, syntax] = choices;
        let alphabet = alphabet.map(|letters| match letters {
            Letters::Text(text) => text.parse(),
            Letters::Names(names) => Alphabet::new(names),
        });
        let options = derivata::Options::new()
            .support(parse(&support)?)
            .identities(parse(&identities)?)
            .direction(parse(&direction)?)
            .syntax(parse(&syntax)?)
            .weights(weights.map(parse).transpose()?)
            .alphabet(alphabet.transpose().map_err(raised)?);
        let defined = define
            .iter()
            .map(|definition| Function::define(definition).map_err(raised))
            .collect::<PyResult<Vec<_>>>()?;
        Ok(Options(
            defined.into_iter().chain(callables.into_iter().map(function)).fold(options, derivata::Options::function),
        ))
    }

    fn automaton(&self, py: Python<'_>, expression: &str) -> PyResult<Automaton> {
        interruptibly(py, |cancel| self.0.automaton_within(expression, derivata::Limits::new().cancel(cancel)))
            .map(Automaton::new)
    }

    fn equivalence(&self, py: Python<'_>, left: &str, right: &str, limits: &Limits) -> PyResult<Comparison> {
        let answer = limits.run(py, |limits| self.0.equivalence(left, right, limits))?;
        let [left, right] = [&answer.left, &answer.right]
            .map(|weight| weight.as_ref().map(|weight| to_python(py, weight).map(Bound::unbind)).transpose());
        Ok((Report::of(answer), left?, right?))
    }

    fn random(
        &self,
        py: Python<'_>,
        draws: (usize, u64, u64),
        operators: Vec<String>,
        coefficients: Option<Vec<String>>,
        calls: Vec<(String, Option<usize>)>,
    ) -> PyResult<Vec<String>> {
        let (size, count, seed) = draws;
        let recipe =
            coefficients.into_iter().fold(Recipe::new(size).operators(parse_all(&operators)?), Recipe::coefficients);
        let recipe = calls.iter().fold(recipe, |recipe, (name, arity)| recipe.function(name, *arity));
        interruptibly(py, |cancel: &Cancel| {
            let sampler = recipe.sampler(&self.0)?;
            (0..count).take_while(|_| !cancel.is_cancelled()).map(|index| sampler.draw(seed, index)).collect()
        })
    }

    /// The rows, as a JSON array.
    fn study(
        &self,
        py: Python<'_>,
        expressions: Vec<String>,
        supports: Vec<String>,
        finite: bool,
        limits: &Limits,
    ) -> PyResult<String> {
        let supports = parse_all(&supports)?;
        limits.run(py, |limits| {
            let rows = Study::new(self.0.clone(), limits).supports(supports).finite(finite).rows(expressions)?;
            Ok(serde_json::to_string(&rows).map_err(std::io::Error::from)?)
        })
    }

    /// The summary, as JSON.
    fn study_file(
        &self,
        py: Python<'_>,
        paths: [PathBuf; 2],
        supports: Vec<String>,
        switches: [bool; 3],
        limits: &Limits,
    ) -> PyResult<String> {
        let ([input, output], [finite, resume, overwrite], supports) = (paths, switches, parse_all(&supports)?);
        let existing = match (resume, overwrite) {
            (true, true) => return Err(PyValueError::new_err("choose one of resume and overwrite")),
            (true, false) => Existing::Resume,
            (false, true) => Existing::Overwrite,
            (false, false) => Existing::Refuse,
        };
        let format = Format::of_path(&output).filter(|&format| format != Format::Summary).unwrap_or(Format::Csv);
        limits.run(py, |limits| {
            let summary = Study::new(self.0.clone(), limits).supports(supports).finite(finite).save(
                &input,
                format,
                &output,
                existing,
                |_, _| (),
            )?;
            Ok(serde_json::to_string(&summary).map_err(std::io::Error::from)?)
        })
    }
}
