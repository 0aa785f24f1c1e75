//! A built-in support with settling rules.

use derivata::AnySupport;
use derivata::support::{Algebra, Coefficient, SupportKind, Term, TermView, Value};
use derivata::weight::Weight;
use pyo3::prelude::*;

use super::failure::{CALL_WORK, coefficient, exported, failed, lowered};
use crate::calls::{in_python, parse};
use crate::expr::Expr;
use crate::weights::Codec;

#[derive(FromPyObject)]
pub(crate) enum Support {
    BuiltIn(String),
    /// The name, the base, and the rules for one term and for a whole derivative.
    Own(String, String, Option<Py<PyAny>>, Option<Py<PyAny>>),
}

impl Support {
    pub(crate) fn over(self, codec: &Codec) -> PyResult<AnySupport> {
        let (name, base, simplify, settle) = match self {
            Support::BuiltIn(name) => return parse::<SupportKind>(name).map(AnySupport::from),
            Support::Own(name, base, simplify, settle) => (name, parse::<SupportKind>(base)?, simplify, settle),
        };
        let (codec, splits) = (codec.clone(), !matches!(base, SupportKind::Maybe | SupportKind::Det));
        Ok(AnySupport::from(base).settled(&name, move |algebra, mut value| {
            if let Some(rule) = &simplify {
                value = algebra.bind(value, |algebra, term| {
                    algebra.rewrite("python", term, |algebra, term, _| Some(simplified(algebra, rule, term, splits)))
                });
            }
            settle.as_ref().map_or(value, |rule| settled(algebra, rule, &codec, value))
        }))
    }
}

/// With `splits`, the summands of a term that has changed are states of their own.
fn simplified(algebra: &mut Algebra<'_>, rule: &Py<PyAny>, term: Term, splits: bool) -> Value {
    if algebra.is_capped(CALL_WORK, 0) || algebra.scalars().export(algebra.null(term)).is_err() {
        return Value::pure(term);
    }
    let expr = Expr(algebra.expr(term));
    let simpler = in_python(|py| rule.bind(py).call1((expr,))?.extract::<Option<Expr>>().map_err(PyErr::from));
    let simpler = simpler.transpose().map_or(term, |expr| lowered(algebra, expr.map(|expr| expr.0)));
    match algebra.view(simpler) {
        TermView::Sum(summands) if splits && simpler != term => {
            algebra.combine(&summands.map(|(weight, term)| (weight, Value::pure(term))).collect::<Vec<_>>())
        }
        _ => Value::pure(simpler),
    }
}

fn settled(algebra: &mut Algebra<'_>, rule: &Py<PyAny>, codec: &Codec, value: Value) -> Value {
    let (scalars, summands) = (algebra.scalars(), algebra.summands(value));
    // A rule must not hide an earlier failure.
    let is_sound = summands.iter().all(|&(_, term)| scalars.export(algebra.null(term)).is_ok());
    let weights = exported(scalars, summands.iter().map(|&(weight, _)| weight));
    let Some(weights) = weights.ok().filter(|_| is_sound && !algebra.is_capped(CALL_WORK, 0)) else { return value };
    let terms: Vec<Expr> = summands.iter().map(|&(_, term)| Expr(algebra.expr(term))).collect();
    let pairs = in_python(|py| {
        let pairs: Option<Vec<(Bound<'_, PyAny>, Expr)>> =
            rule.bind(py).call1((codec.tuple(py, &weights)?, terms))?.extract()?;
        let read = |pairs: Vec<_>| pairs.into_iter().map(|(weight, term)| (codec.weight(&weight), term)).collect();
        Ok::<Option<Vec<(PyResult<Weight>, Expr)>>, _>(pairs.map(read))
    });
    match pairs {
        Ok(None) => value,
        Ok(Some(pairs)) => {
            let parts: Vec<(Coefficient, Value)> = pairs
                .into_iter()
                .map(|(weight, term)| (coefficient(scalars, weight), Value::pure(lowered(algebra, Ok(term.0)))))
                .collect();
            algebra.combine(&parts)
        }
        Err(error) => failed(algebra, error),
    }
}
