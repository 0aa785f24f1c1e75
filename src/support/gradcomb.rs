//! The support `gradcomb`.

use std::marker::PhantomData;

use super::{Algebra, Build, Calls, Coefficient, FunctionId, GradLin, Products, Properties, Support, Term, Value};
use crate::weight::Semiring;

/// The paper's graded module: functions move into the transitions, and a product freezes the whole
/// derivative before it into one term.
#[derive(Clone, Copy, Debug)]
pub struct GradComb<R>(PhantomData<R>);

impl<R: Semiring> Support for GradComb<R> {
    type Weights = R;
    const NAME: &'static str = "gradcomb";
    const PROPERTIES: Properties = Properties::LINEAR.products(Products::Spelled).calls(Calls::Applied);

    fn times(algebra: &mut Algebra<'_>, value: Value, factor: Term) -> Value {
        let term = algebra.to_term(value);
        Value::pure(algebra.product(term, factor))
    }

    fn weigh_right(algebra: &mut Algebra<'_>, value: Value, weight: Coefficient) -> Value {
        GradLin::<R>::weigh_right(algebra, value, weight)
    }

    fn apply(algebra: &mut Algebra<'_>, function: FunctionId, arguments: &[Value]) -> Value {
        GradLin::<R>::apply(algebra, function, arguments)
    }

    fn fill(algebra: &mut Algebra<'_>, holes: &[Value], build: Build<'_>) -> Value {
        algebra.spell_into(holes, build)
    }
}
