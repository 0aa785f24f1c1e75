//! The support `maybe`.

use super::{Algebra, Coefficient, Products, Properties, Sums, Support, SupportKind, Value};
use crate::weight::Boolean;

/// Brzozowski's derivative: at most one term, so the automaton is deterministic.
#[derive(Clone, Copy, Debug)]
pub struct Maybe;

impl Support for Maybe {
    type Weights = Boolean;
    const NAME: &'static str = SupportKind::Maybe.name();
    const PROPERTIES: Properties = Properties::LINEAR.sums(Sums::Spelled).products(Products::Spelled);

    fn sum(algebra: &mut Algebra<'_>, parts: &[(Coefficient, Value)]) -> Value {
        Value::pure(algebra.sum_to_term(parts))
    }
}
