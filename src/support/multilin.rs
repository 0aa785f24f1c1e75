//! The support `multilin`.

use std::marker::PhantomData;

use super::{Algebra, Calls, FunctionId, Properties, Support, Value};
use crate::weight::Semiring;

/// A linear combination over which `And` and `Prod` distribute, as in Vcsn's expansions and FAdo's partial
/// derivatives with intersection. Its automaton is finite when they are the only functions.
#[derive(Clone, Copy, Debug)]
pub struct MultiLin<R>(PhantomData<R>);

impl<R: Semiring> Support for MultiLin<R> {
    type Weights = R;
    const NAME: &'static str = "multilin";
    const PROPERTIES: Properties = Properties::LINEAR.calls(Calls::Distributed);

    fn apply(algebra: &mut Algebra<'_>, function: FunctionId, arguments: &[Value]) -> Value {
        if !algebra.is_multilinear(function) {
            return Value::pure(algebra.call(function, arguments));
        }
        let mut chosen = Vec::new();
        algebra.distribute(arguments, |algebra, terms| {
            chosen.clear();
            chosen.extend(terms.iter().copied().map(Value::pure));
            algebra.call(function, &chosen)
        })
    }
}
