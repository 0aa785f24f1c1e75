//! The choices that give an expression its meaning.

use std::path::PathBuf;

use derivata::Function;
use derivata::file::{read_expression, syntax_of};
use derivata::support::SupportKind;
use pyo3::prelude::*;

use crate::calls::{interruptibly, parse, parse_given, raised};
use crate::expr::{Expr, Letters};
use crate::hooks::{Callable, OwnOperator, OwnSemiring, Rules, Support};
use crate::limits::Limits;
use crate::weights::Codec;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Meaning<'py> {
    weights: Option<String>,
    semiring: Option<Bound<'py, PyAny>>,
    alphabet: Option<Letters>,
    identities: String,
    direction: String,
    syntax: String,
    define: Vec<String>,
    functions: Vec<Callable>,
    operators: Vec<Rules>,
    warnings: Vec<String>,
}

/// An expression as text or as a value.
#[derive(FromPyObject)]
pub(crate) enum Source {
    Text(String),
    Value(Expr),
}

#[pyclass(frozen, module = "derivata._native")]
pub(crate) struct Options {
    pub(crate) inner: derivata::Options,
    pub(crate) codec: Codec,
    pub(crate) operators: Vec<OwnOperator>,
}

impl Options {
    pub(crate) fn expr(&self, source: Source, limits: &derivata::Limits) -> derivata::Result<derivata::Expr> {
        match source {
            Source::Text(text) => self.inner.read(&text, limits),
            Source::Value(expr) => Ok(expr.0),
        }
    }
}

#[pymethods]
impl Options {
    #[new]
    fn new(support: Support, meaning: Meaning<'_>) -> PyResult<Self> {
        let semiring = meaning.semiring.map(OwnSemiring::new).transpose()?;
        let codec = semiring.as_ref().map(OwnSemiring::codec).unwrap_or_default();
        let mut inner = derivata::Options::new()
            .with_support(support.over(&codec)?)
            .identities(parse(meaning.identities)?)
            .direction(parse(meaning.direction)?)
            .syntax(parse(meaning.syntax)?)
            .weights(parse_given(meaning.weights)?)
            .alphabet(meaning.alphabet.map(Letters::alphabet).transpose()?);
        inner = semiring.into_iter().fold(inner, derivata::Options::semiring);
        for definition in &meaning.define {
            inner = inner.function(Function::define(definition).map_err(raised)?);
        }
        inner = meaning.functions.into_iter().fold(inner, |inner, own| inner.function(own.function(&codec)));
        inner = meaning.warnings.into_iter().fold(inner, derivata::Options::warning);
        let operators: Vec<_> =
            meaning.operators.into_iter().map(|rules| OwnOperator(rules.into(), codec.clone())).collect();
        inner = operators.iter().cloned().fold(inner, derivata::Options::operator);
        Ok(Options { inner, codec, operators })
    }

    /// The names of the built-in supports that take the expression.
    fn fitting(&self, py: Python<'_>, source: Source, limits: &Limits) -> PyResult<Vec<&'static str>> {
        let kinds = limits.run(py, |limits| Ok(self.inner.fitting_supports(&self.expr(source, &limits)?)))?;
        Ok(kinds.into_iter().map(|kind| kind.name()).collect())
    }
}

/// The expression in a file, its syntax, and the warnings.
#[pyfunction]
pub(crate) fn read_file(
    py: Python<'_>,
    path: PathBuf,
    syntax: Option<&str>,
    encoding: Option<&str>,
) -> PyResult<(String, &'static str, Vec<String>)> {
    let syntax = parse_given(syntax)?.or_else(|| syntax_of(&path)).unwrap_or_default();
    let encoding = parse_given(encoding)?;
    let contents = interruptibly(py, |_| read_expression(&path, syntax, encoding))?;
    Ok((contents.value, syntax.name(), contents.warnings))
}

/// The names of the built-in supports.
#[pyfunction]
pub(crate) fn supports() -> Vec<&'static str> {
    SupportKind::ALL.iter().map(|kind| kind.name()).collect()
}
