//! What callables return, as weights and terms that may have failed.

use derivata::Expr;
use derivata::support::{Algebra, Coefficient, Scalars, Term, Value};
use derivata::weight::Weight;
use pyo3::prelude::*;

use crate::calls::{raised, refusal};

/// A call into Python counts as this many steps of the engine, so that a slow one still meets the caps.
pub(super) const CALL_WORK: usize = 1 << 16;

pub(super) fn exported(scalars: Scalars<'_>, weights: impl IntoIterator<Item = Coefficient>) -> PyResult<Vec<Weight>> {
    weights.into_iter().map(|weight| scalars.export(weight).map_err(raised)).collect()
}

/// `False` and `True` are the zero and the one of any semiring. Python's arithmetic turns them into 0 and 1.
pub(crate) fn coefficient(scalars: Scalars<'_>, weight: PyResult<Weight>) -> Coefficient {
    let imported = weight.and_then(|weight| {
        let known = match &weight {
            &Weight::Bool(truth) => Some(if truth { Coefficient::ONE } else { Coefficient::ZERO }),
            Weight::Integer(bit) if bit.is_zero() || bit.is_one() => {
                scalars.import(&weight).or_else(|| scalars.import(&Weight::Bool(bit.is_one())))
            }
            _ => scalars.import(&weight),
        };
        known.ok_or_else(|| {
            refusal(format!("a callable gave {weight}, which the weights in use lack; name others with --weights"))
        })
    });
    imported.unwrap_or_else(|error| scalars.failure(error))
}

pub(super) fn failed(algebra: &mut Algebra<'_>, error: PyErr) -> Value {
    let failure = algebra.scalars().failure(error);
    algebra.combine(&[(failure, Value::pure(Term::ONE))])
}

pub(super) fn lowered(algebra: &mut Algebra<'_>, expr: PyResult<Expr>) -> Term {
    let term = expr.and_then(|expr| {
        // After a cap the engine drops the result.
        algebra.term(&expr).or_else(|error| if error.stop().is_some() { Ok(Term::ZERO) } else { Err(raised(error)) })
    });
    term.unwrap_or_else(|error| {
        // Every word must meet the failure, so it stands before all of them.
        let letters: Vec<_> = (0..)
            .take(algebra.alphabet().letters().count())
            .map(|letter| (Coefficient::ONE, Value::pure(algebra.letter(letter))))
            .collect();
        let (failure, any) = (algebra.scalars().failure(error), algebra.sum_to_term(&letters));
        let all = algebra.star(any).unwrap_or(Term::ONE);
        algebra.left_weighted(failure, all)
    })
}
