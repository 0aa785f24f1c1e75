//! The support `det`.

use std::marker::PhantomData;

use super::{Algebra, FunctionId, MultiLin, Properties, Settling, Support, Value};
use crate::weight::Semiring;

/// Mohri's weighted subset construction: it derives as [`MultiLin`], and each derivative of a state becomes one
/// term with one weight. See [`Semiring::take_common_factor`].
#[derive(Clone, Copy, Debug)]
pub struct Det<R>(PhantomData<R>);

impl<R: Semiring> Support for Det<R> {
    type Weights = R;
    const NAME: &'static str = "det";
    const PROPERTIES: Properties = MultiLin::<R>::PROPERTIES.settling(Settling::Factored);

    fn apply(algebra: &mut Algebra<'_>, function: FunctionId, arguments: &[Value]) -> Value {
        MultiLin::<R>::apply(algebra, function, arguments)
    }

    fn settle(algebra: &mut Algebra<'_>, value: Value) -> Value {
        algebra.factored(value)
    }
}
