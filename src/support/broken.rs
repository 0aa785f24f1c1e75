//! The support `broken`.

use std::marker::PhantomData;

use super::{Algebra, Coefficient, FunctionId, MultiLin, Properties, Settling, Support, Term, TermView, Value};
use crate::weight::Semiring;

/// Lombardy and Sakarovitch's broken derived terms: it derives as [`MultiLin`], and each term is broken at its
/// leading sums, so `(a+b).c` is the two states `a.c` and `b.c`.
#[derive(Clone, Copy, Debug)]
pub struct Broken<R>(PhantomData<R>);

impl<R: Semiring> Support for Broken<R> {
    type Weights = R;
    const NAME: &'static str = "broken";
    const PROPERTIES: Properties = MultiLin::<R>::PROPERTIES.settling(Settling::Broken);

    fn apply(algebra: &mut Algebra<'_>, function: FunctionId, arguments: &[Value]) -> Value {
        MultiLin::<R>::apply(algebra, function, arguments)
    }

    fn settle(algebra: &mut Algebra<'_>, value: Value) -> Value {
        algebra.bind(value, |algebra, term| algebra.rewrite("broken", term, broken::<R>))
    }
}

fn broken<R: Semiring>(
    algebra: &mut Algebra<'_>,
    term: Term,
    broken: &mut dyn FnMut(Term) -> Option<Value>,
) -> Option<Value> {
    Some(match algebra.view(term) {
        TermView::Sum(summands) => {
            // Every summand is asked for, so that all the missing ones are found in one round.
            let parts: Vec<_> = summands.map(|(weight, summand)| Some((weight, broken(summand)?))).collect();
            algebra.combine(&parts.into_iter().collect::<Option<Vec<_>>>()?)
        }
        TermView::RightWeight(inner, weight) => Broken::<R>::weigh_right(algebra, broken(inner)?, weight),
        TermView::Product(first, rest) => {
            let heads = algebra.summands(broken(first)?);
            let mut parts: Vec<(Coefficient, Value)> = Vec::new();
            for (weight, head) in heads {
                parts.push((
                    weight,
                    if head == Term::ONE { broken(rest)? } else { Value::pure(algebra.product(head, rest)) },
                ));
            }
            algebra.combine(&parts)
        }
        _ => Value::pure(term),
    })
}
