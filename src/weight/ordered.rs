//! The functions of weights that are ordered numbers.

use super::Semiring;
use crate::function::{Arity, Function};

/// The least and the greatest argument. Every function has at least one.
fn extremes<V: Ord>(arguments: &[V]) -> (&V, &V) {
    arguments[1..]
        .iter()
        .fold((&arguments[0], &arguments[0]), |(least, greatest), value| (least.min(value), greatest.max(value)))
}

pub(super) fn min_and_max<V: Ord + Clone + 'static>() -> Vec<Function<V>> {
    vec![
        Function::new("Min", Arity::AtLeast(1), |arguments: &[V]| extremes(arguments).0.clone())
            .lattice()
            .on_counts(|least, _| least),
        Function::new("Max", Arity::AtLeast(1), |arguments: &[V]| extremes(arguments).1.clone())
            .lattice()
            .on_counts(|_, greatest| greatest),
    ]
}

/// `Min`, `Max`, `ExtDist` and `ExtMult`.
pub(super) fn extremal<R: Semiring>(
    ring: R,
    subtract: fn(&R::Value, &R::Value) -> R::Value,
) -> Vec<Function<R::Value>> {
    let mut functions = min_and_max();
    functions.push(
        Function::new("ExtDist", Arity::AtLeast(1), move |arguments| {
            let (least, greatest) = extremes(arguments);
            subtract(greatest, least)
        })
        .commutative()
        .on_counts(|least, greatest| greatest - least),
    );
    functions.push(
        Function::new("ExtMult", Arity::AtLeast(1), move |arguments| {
            let (least, greatest) = extremes(arguments);
            ring.mul(greatest, least)
        })
        .commutative()
        .on_counts(|least, greatest| greatest * least),
    );
    functions
}
