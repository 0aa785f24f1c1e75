//! The support `gradlin`.

use std::marker::PhantomData;

use super::{Algebra, Calls, Coefficient, FunctionId, Properties, Support, Value};
use crate::weight::Semiring;

/// A graded module whose products distribute: each summand is multiplied on its own.
///
/// Its automaton is finite whenever no function stands under a star or before another factor.
#[derive(Clone, Copy, Debug)]
pub struct GradLin<R>(PhantomData<R>);

impl<R: Semiring> Support for GradLin<R> {
    type Weights = R;
    const NAME: &'static str = "gradlin";
    const PROPERTIES: Properties = Properties::LINEAR.calls(Calls::Applied);

    fn weigh_right(algebra: &mut Algebra<'_>, value: Value, weight: Coefficient) -> Value {
        algebra.scale_right(value, weight)
    }

    fn apply(algebra: &mut Algebra<'_>, function: FunctionId, arguments: &[Value]) -> Value {
        algebra.application(function, arguments)
    }
}
