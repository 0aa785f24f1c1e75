//! Holds a support or an operator to the definition of a series.

use std::sync::{Arc, OnceLock};

use derivata::Checker;
use derivata::support::{Coefficient, Scalars};
use pyo3::prelude::*;

use crate::calls::{in_python, interruptibly};
use crate::hooks::{OwnOperator, coefficient};
use crate::options::Options;

/// The expression, the word, and what was expected and found.
type Counterexample = (String, Option<String>, String, String);

/// Python cannot hold `operand`, which is borrowed. So the definition names the first weight that it lacks, and is
/// run again with it. The error is the definition's own, not an operand's.
fn defined(
    operator: &OwnOperator,
    definition: &Py<PyAny>,
    (scalars, word): (Scalars<'_>, &str),
    operand: &dyn Fn(usize, &str) -> Coefficient,
) -> derivata::Result<Coefficient> {
    let (codec, mut asked, mut weights) = (&operator.1, Vec::<(usize, String)>::new(), Vec::new());
    loop {
        let answer = in_python(|py| {
            let (lacking, weight): (Option<(usize, String)>, Bound<'_, PyAny>) =
                definition.bind(py).call1((word, asked.clone(), codec.tuple(py, &weights)?))?.extract()?;
            lacking.map_or_else(|| codec.weight(&weight).map(Ok), |lacking| Ok(Err(lacking)))
        });
        let (place, word) = match answer {
            Ok(Err(lacking)) => lacking,
            Ok(Ok(weight)) => return checked(scalars, Ok(weight)),
            Err(error) => return checked(scalars, Err(error)),
        };
        let weight = operand(place, &word);
        let Ok(exported) = scalars.export(weight) else { return Ok(weight) };
        weights.push(exported);
        asked.push((place, word));
    }
}

fn checked(scalars: Scalars<'_>, weight: PyResult<derivata::weight::Weight>) -> derivata::Result<Coefficient> {
    let weight = coefficient(scalars, weight);
    scalars.export(weight).map(|_| weight)
}

#[pyfunction]
pub(crate) fn check(
    py: Python<'_>,
    options: &Options,
    coefficients: Vec<String>,
    calls: Vec<(String, usize)>,
    draws: (usize, usize, u64),
) -> PyResult<Option<Counterexample>> {
    let (count, size, seed) = draws;
    let mut checker = Checker::new(&options.inner).coefficients(coefficients).drawing(count, size).seed(seed);
    checker = calls.iter().fold(checker, |checker, (name, arity)| checker.function(name, *arity));
    // The checker skips a word whose definition fails, so a broken definition would pass.
    let fault = Arc::new(OnceLock::new());
    for operator in options.operators.iter().cloned() {
        let Some(definition) = operator.0.definition.as_ref().map(|definition| definition.clone_ref(py)) else {
            continue;
        };
        let fault = Arc::clone(&fault);
        checker = checker.operator(operator.clone(), move |scalars, word, operand| {
            defined(&operator, &definition, (scalars, word), operand)
                .unwrap_or_else(|error| scalars.failure(fault.get_or_init(|| error).clone()))
        });
    }
    let found = interruptibly(py, |cancel| {
        let found = checker.cancel(cancel).run();
        fault.get().cloned().map_or(found, Err)
    })?;
    Ok(found.map(|found| (found.expression, found.word, found.expected, found.found)))
}
