//! The support `maybe`.

use super::{Algebra, Build, Coefficient, Products, Properties, Sums, Support, Term, Value};
use crate::weight::Boolean;

/// Brzozowski's derivative: at most one term, so the automaton is deterministic.
#[derive(Clone, Copy, Debug)]
pub struct Maybe;

impl Support for Maybe {
    type Weights = Boolean;
    const NAME: &'static str = "maybe";
    const PROPERTIES: Properties = Properties::LINEAR.sums(Sums::Spelled).products(Products::Spelled);

    fn sum(algebra: &mut Algebra<'_>, parts: &[(Coefficient, Value)]) -> Value {
        Value::pure(algebra.sum_to_term(parts))
    }

    fn times(algebra: &mut Algebra<'_>, value: Value, factor: Term) -> Value {
        let term = algebra.to_term(value);
        Value::pure(algebra.product(term, factor))
    }

    fn fill(algebra: &mut Algebra<'_>, holes: &[Value], build: Build<'_>) -> Value {
        algebra.spell_into(holes, build)
    }
}
