//! The trait of the supports whose values are linear combinations.

use super::{Algebra, Coefficient, FunctionId, Properties, Term, Value};
use crate::weight::Semiring;

/// Makes a term from one term for each hole.
pub type Build<'b> = &'b dyn Fn(&mut Algebra<'_>, &[Term]) -> Term;

/// A monadic support: how derivatives are added, multiplied and put under functions.
///
/// The defaults are those of [`LinComb`](super::LinComb). Each operation must keep the series of its value, and depend
/// on nothing but its arguments. The engine leaves zero values out of `sum`, `times`, `weigh_right` and `settle`.
///
/// ```
/// use derivata::support::{Algebra, Coefficient, Support, Value};
/// use derivata::{Automaton, Limits, weight::Natural};
///
/// /// Brzozowski's derivative with weights: always one term.
/// struct Deterministic;
///
/// impl Support for Deterministic {
///     type Weights = Natural;
///     const NAME: &'static str = "deterministic";
///
///     fn sum(algebra: &mut Algebra<'_>, parts: &[(Coefficient, Value)]) -> Value {
///         Value::pure(algebra.sum_to_term(parts))
///     }
/// }
///
/// let automaton = Automaton::<Deterministic>::new(&"a*.a*".parse()?)?;
/// automaton.explore(Limits::new().max_depth(3))?;
/// assert_eq!(automaton.snapshot().state(3).unwrap().term()?, "a*.a*+[3]*>a*");
/// # Ok::<(), derivata::Error>(())
/// ```
pub trait Support: 'static {
    /// The weights of words.
    type Weights: Semiring;

    /// The name in reports.
    const NAME: &'static str;

    /// What the operations are known to do. Shortcuts and finiteness theorems follow from it.
    const PROPERTIES: Properties = Properties::NONE;

    /// `k ▷ m ± …` for the parts `(k, m)`. The result must not depend on their order, except that under
    /// the trivial identities they come as written.
    fn sum(algebra: &mut Algebra<'_>, parts: &[(Coefficient, Value)]) -> Value {
        algebra.combine(parts)
    }

    /// `value ⋉ factor`.
    fn times(algebra: &mut Algebra<'_>, value: Value, factor: Term) -> Value {
        algebra.map(value, |algebra, term| algebra.product(term, factor))
    }

    /// `value ◁ weight`.
    fn weigh_right(algebra: &mut Algebra<'_>, value: Value, weight: Coefficient) -> Value {
        algebra.map(value, |algebra, term| algebra.right_weighted(term, weight))
    }

    /// `function ⋇ arguments`.
    fn apply(algebra: &mut Algebra<'_>, function: FunctionId, arguments: &[Value]) -> Value {
        Value::pure(algebra.call(function, arguments))
    }

    /// Puts values into the holes of an operator: `build` makes a term from one term for each hole.
    fn fill(algebra: &mut Algebra<'_>, holes: &[Value], build: Build<'_>) -> Value {
        algebra.distribute(holes, build)
    }

    /// Settles `pure(E)` at the start, and each derivative of a state. Derivatives of subterms are not settled.
    fn settle(_algebra: &mut Algebra<'_>, value: Value) -> Value {
        value
    }
}
