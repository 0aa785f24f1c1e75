//! The expressions of a size: drawn at random, or all in turn.

use std::sync::Mutex;

use derivata::Cancel;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::calls::{cancelling, parse};
use crate::limits::Limits;
use crate::options::Options;

/// The size, the operators, the coefficients, and the functions with their arities.
#[derive(FromPyObject)]
pub(crate) struct Recipe(usize, Vec<String>, Option<Vec<String>>, Vec<(String, Option<usize>)>);

impl Recipe {
    fn read(self) -> PyResult<derivata::random::Recipe> {
        let Recipe(size, operators, coefficients, calls) = self;
        let recipe =
            derivata::random::Recipe::new(size).operators(operators.iter().map(parse).collect::<PyResult<Vec<_>>>()?);
        let recipe = coefficients.into_iter().fold(recipe, derivata::random::Recipe::coefficients);
        Ok(calls.iter().fold(recipe, |recipe, (name, arity)| recipe.function(name, *arity)))
    }
}

#[pyfunction]
pub(crate) fn random(
    py: Python<'_>,
    options: &Options,
    recipe: Recipe,
    count: u64,
    seed: u64,
    limits: &Limits,
) -> PyResult<Vec<String>> {
    let recipe = recipe.read()?;
    limits.run(py, |limits| {
        let (limits, sampler) = (limits.started(), recipe.sampler(&options.inner)?);
        (0..count).map(|index| sampler.draw_within(seed, index, &limits)).collect()
    })
}

#[pyclass(frozen, module = "derivata._native")]
pub(crate) struct Enumeration {
    inner: Mutex<std::iter::Peekable<derivata::random::Enumeration>>,
    cancel: Cancel,
}

#[pymethods]
impl Enumeration {
    #[new]
    fn new(
        py: Python<'_>,
        options: &Options,
        recipe: Recipe,
        largest: usize,
        distinct: bool,
        limits: &Limits,
    ) -> PyResult<Self> {
        let (recipe, cancel) = (recipe.read()?, Cancel::new());
        let limits = limits.0.clone().cancel(&cancel);
        let all = cancelling(py, &cancel, || recipe.enumerate(&options.inner, limits)?.up_to(largest))?;
        Ok(Enumeration { inner: all.distinct(distinct).peekable().into(), cancel })
    }

    /// The next expressions, or none at the end. An error waits until those before it are taken.
    fn take(&self, py: Python<'_>, count: usize) -> PyResult<Vec<String>> {
        let mut all = self.inner.try_lock().map_err(|_| PyRuntimeError::new_err("another call is enumerating"))?;
        let all = &mut *all;
        cancelling(py, &self.cancel, || {
            let first = all.next();
            first.into_iter().chain(std::iter::from_fn(|| all.next_if(Result::is_ok))).take(count).collect()
        })
    }
}
