//! The monad laws, on the values that arise in derivations.

use std::cell::Cell;

use derivata::support::{Algebra, Coefficient, FunctionId, GradComb, GradLin, LinComb, Support, Term, Value};
use derivata::{Builder, Limits};

use crate::matrix::Matrices;
use crate::oracle::{Ring, trees};

thread_local!(static CHECKED: Cell<usize> = const { Cell::new(0) });

/// `S`, which checks the laws on every sum that it makes.
struct Lawful<S>(S);

impl<S: Support> Support for Lawful<S> {
    type Weights = S::Weights;
    const NAME: &'static str = "lawful";

    fn sum(algebra: &mut Algebra<'_>, parts: &[(Coefficient, Value)]) -> Value {
        let (value, weight) = (S::sum(algebra, parts), parts[0].0);
        let term = algebra.to_term(parts[0].1);
        let first = |algebra: &mut Algebra<'_>, leaf: Term| {
            let longer = algebra.product(leaf, term);
            algebra.combine(&[(weight, Value::pure(longer)), (Coefficient::ONE, Value::pure(leaf))])
        };
        let second = |algebra: &mut Algebra<'_>, leaf: Term| {
            let longer = algebra.product(term, leaf);
            algebra.combine(&[(Coefficient::ONE, Value::pure(longer)), (weight, value)])
        };
        assert_eq!(algebra.bind(value, |_, leaf| Value::pure(leaf)), value);
        if term != Term::ZERO {
            assert_eq!(algebra.bind(Value::pure(term), first), first(algebra, term));
        }
        let halfway = algebra.bind(value, first);
        let composed = algebra.bind(value, |algebra, leaf| {
            let inner = first(algebra, leaf);
            algebra.bind(inner, second)
        });
        assert_eq!(algebra.bind(halfway, second), composed);
        CHECKED.set(CHECKED.get() + 1);
        value
    }

    fn times(algebra: &mut Algebra<'_>, value: Value, factor: Term) -> Value {
        S::times(algebra, value, factor)
    }

    fn weigh_right(algebra: &mut Algebra<'_>, value: Value, weight: Coefficient) -> Value {
        S::weigh_right(algebra, value, weight)
    }

    fn apply(algebra: &mut Algebra<'_>, function: FunctionId, arguments: &[Value]) -> Value {
        S::apply(algebra, function, arguments)
    }
}

fn check<S: Support>(semiring: S::Weights, ring: Ring) {
    CHECKED.set(0);
    for tree in trees(ring, ring.functions(), 12).take(100) {
        let expr = tree.text().parse().unwrap();
        let lawful = Builder::<Lawful<S>>::new(semiring.clone()).build(&expr).unwrap();
        let plain = Builder::<S>::new(semiring.clone()).build(&expr).unwrap();
        let limits = Limits::new().max_depth(3).threads(1);
        assert_eq!(lawful.explore(&limits).unwrap(), plain.explore(&limits).unwrap());
        assert_eq!(lawful.snapshot().counts(), plain.snapshot().counts());
    }
    assert!(CHECKED.get() > 300, "{}", CHECKED.get());
}

#[test]
fn bind_has_a_unit_and_associates() {
    use derivata::support::{Maybe, Set};
    use derivata::weight::{Boolean, Integer};
    check::<Maybe>(Boolean, Ring::Bool);
    check::<Set>(Boolean, Ring::Bool);
    check::<LinComb<Integer>>(Integer, Ring::Int);
    check::<GradComb<Integer>>(Integer, Ring::Int);
    check::<GradLin<Matrices>>(Matrices, Ring::Matrix);
    check::<GradComb<Matrices>>(Matrices, Ring::Matrix);
    check::<LinComb<Matrices>>(Matrices, Ring::Matrix);
}
