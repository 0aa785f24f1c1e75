//! The monads in which derivatives live.
//!
//! The derivative is written once, in `derive.rs`. A [`Support`] supplies the operations that differ.
//!
//! | Support | A derivative is |
//! | --- | --- |
//! | [`Maybe`] | at most one term (Brzozowski) |
//! | [`Set`] | a set of terms (Antimirov) |
//! | [`LinComb`] | a linear combination of terms (Lombardy and Sakarovitch) |
//! | [`GradComb`] | a linear combination of terms and of functions applied to such derivatives |
//! | [`GradLin`] | the same, with products that distribute over it |

mod gradcomb;
mod gradlin;
mod lincomb;
mod maybe;
mod properties;
mod set;

pub use gradcomb::GradComb;
pub use gradlin::GradLin;
pub use lincomb::LinComb;
pub use maybe::Maybe;
pub use properties::{Calls, Products, Properties, Settling, Sums};
pub use set::Set;

use crate::base::choice::choice;
pub use crate::store::{Coefficient, FunctionId, Term, Value};
pub use crate::term::Algebra;
use crate::term::Draft;
use crate::weight::Semiring;

/// A monadic support: how derivatives are added, multiplied and put under functions.
///
/// The defaults are those of [`LinComb`]. Each operation must keep the series of its value, and depend
/// on nothing but its arguments. The engine leaves zero values out of `sum`, `times` and `weigh_right`.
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

    /// What the operations are known to do.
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
}

choice! {
    /// A built-in support, as `--support` names it.
    #[derive(Default)]
    SupportKind, "support" {
        /// [`Maybe`].
        Maybe = "maybe",
        /// [`Set`].
        Set = "set",
        /// [`LinComb`].
        #[default]
        LinComb = "lincomb",
        /// [`GradComb`].
        GradComb = "gradcomb",
        /// [`GradLin`].
        GradLin = "gradlin",
    }
}

/// A support without its type, so that the engine is compiled once.
#[derive(Clone, Copy)]
pub(crate) struct Operations {
    pub(crate) name: &'static str,
    pub(crate) properties: Properties,
    pub(crate) sum: fn(&mut Algebra<'_>, &[(Coefficient, Value)]) -> Value,
    pub(crate) times: fn(&mut Algebra<'_>, Value, Term) -> Value,
    pub(crate) weigh_right: fn(&mut Algebra<'_>, Value, Coefficient) -> Value,
    pub(crate) apply: fn(&mut Algebra<'_>, FunctionId, &[Value]) -> Value,
}

impl Operations {
    pub(crate) fn of<S: Support>() -> Self {
        Operations {
            name: S::NAME,
            properties: S::PROPERTIES,
            sum: S::sum,
            times: S::times,
            weigh_right: S::weigh_right,
            apply: S::apply,
        }
    }

    /// Whether `apply` is known to give the call on what its arguments spell.
    #[inline]
    pub(crate) fn calls_are_terms(&self) -> bool {
        self.properties.calls == Calls::Spelled
    }

    /// Whether `sum` is known to combine its parts, and `times` to multiply each summand on its own.
    pub(crate) fn distributes(&self) -> bool {
        self.properties.sums == Sums::Combined && self.properties.products == Products::Distributed
    }

    /// Runs `sum` or `apply`. A user's may go on computing with what it interns, so it is not put off.
    #[inline]
    pub(crate) fn draft<'a>(
        &self,
        algebra: &mut Algebra<'a>,
        operation: impl FnOnce(&mut Algebra<'a>) -> Value,
    ) -> Draft {
        if self.properties.is_known() { algebra.draft(operation) } else { Draft::ready(operation(algebra)) }
    }

    /// No built-in support looks at its semiring, so one instance serves them all.
    pub(crate) fn built_in(kind: SupportKind) -> Self {
        use crate::weight::Boolean;
        match kind {
            SupportKind::Maybe => Self::of::<Maybe>(),
            SupportKind::Set => Self::of::<Set>(),
            SupportKind::LinComb => Self::of::<LinComb<Boolean>>(),
            SupportKind::GradComb => Self::of::<GradComb<Boolean>>(),
            SupportKind::GradLin => Self::of::<GradLin<Boolean>>(),
        }
    }
}
