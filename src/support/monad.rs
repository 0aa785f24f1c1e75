//! The trait of the supports that have a value type of their own.

use std::hash::Hash;

use super::{Algebra, Build, Coefficient, FunctionId, Term, Value};

/// A state with the weight of reaching it: a term, and the data beside it.
pub type Reached<D> = (Coefficient, Term, D);

/// A monad in which derivatives live. Hand it to [`AnySupport::monad`](crate::AnySupport::monad).
///
/// The derivative of a term by a letter is a [`Value`](Self::Value). It is computed once, whatever the data, and
/// [`states`](Self::states) then runs it on the data of each state that has this term. So a monad with state keeps
/// in its values what is to be done to the data.
///
/// Every method must depend on nothing but its arguments, and never on the hash of a handle. `examples/priority.rs`
/// is a list monad.
pub trait Monad: Send + Sync + 'static {
    /// A derivative.
    type Value: Clone + Send + Sync + 'static;

    /// What a state carries beside its term: `()` for nothing. The start has the default. The order numbers the
    /// states that share a term.
    type Data: Clone + Default + Ord + Hash + Send + Sync + 'static;

    /// What [`AnyAutomaton::run`](crate::AnyAutomaton::run) yields for a word.
    type Outcome;

    /// The name in reports.
    const NAME: &'static str;

    /// Whether it has [`group`](Self::group) and [`reference`](Self::reference). If not, both are refused.
    const READS_GROUPS: bool = false;

    /// The value of nothing.
    fn zero(&self) -> Self::Value;

    /// The value of one term, which is never `0`.
    fn pure(&self, algebra: &mut Algebra<'_>, term: Term) -> Self::Value;

    /// `left ± right`. Summands come as written under the trivial identities, and else as they print.
    fn plus(&self, algebra: &mut Algebra<'_>, left: Self::Value, right: Self::Value) -> Self::Value;

    /// `value ⋉ factor`.
    fn times(&self, algebra: &mut Algebra<'_>, value: Self::Value, factor: Term) -> Self::Value;

    /// `weight ▷ value`, for a weight other than zero and one.
    fn weigh_left(&self, algebra: &mut Algebra<'_>, weight: Coefficient, value: Self::Value) -> Self::Value;

    /// The states in a value, in the monad's order, when it is reached from a state with `data` by `letter`.
    /// The start has no letter.
    fn states(
        &self,
        algebra: &mut Algebra<'_>,
        value: &Self::Value,
        data: &Self::Data,
        letter: Option<u32>,
    ) -> Vec<Reached<Self::Data>>;

    /// What a word yields, from the states that it reaches. They come in the monad's order, each where it was first
    /// reached, with the sum of its weights.
    fn outcome(&self, algebra: &mut Algebra<'_>, reached: Vec<Reached<Self::Data>>) -> Self::Outcome;

    /// `value ◁ weight`. By default the weight goes to each term.
    fn weigh_right(&self, algebra: &mut Algebra<'_>, value: Self::Value, weight: Coefficient) -> Self::Value {
        self.fill(algebra, &[value], &|algebra, terms| algebra.right_weighted(terms[0], weight))
    }

    /// `Null(skipped) ▷ value`, where `skipped` may read the empty word. A monad with state notes here what that
    /// does to the data.
    fn after_empty(&self, algebra: &mut Algebra<'_>, skipped: Term, value: Self::Value) -> Self::Value {
        weighed(self, algebra, algebra.null(skipped), value)
    }

    /// `function ⋇ arguments`. By default it is the call on the sums of their terms.
    fn apply(&self, algebra: &mut Algebra<'_>, function: FunctionId, arguments: &[Self::Value]) -> Self::Value {
        let arguments: Vec<Value> = arguments.iter().map(|argument| combined(self, algebra, argument)).collect();
        let call = algebra.call(function, &arguments);
        lifted(self, algebra, Value::pure(call))
    }

    /// Puts values into the holes of an operator. By default there is one term for each choice from each hole.
    fn fill(&self, algebra: &mut Algebra<'_>, holes: &[Self::Value], build: Build<'_>) -> Self::Value {
        let holes: Vec<Value> = holes.iter().map(|hole| combined(self, algebra, hole)).collect();
        let filled = algebra.distribute(&holes, build);
        lifted(self, algebra, filled)
    }

    /// The derivative of `(?<x>E)` from that of `E`.
    fn group(&self, _algebra: &mut Algebra<'_>, _group: FunctionId, inner: Self::Value) -> Self::Value {
        inner
    }

    /// The derivative of `\k<x>`. It serves every letter: [`states`](Self::states) is told which was read.
    fn reference(&self, _algebra: &mut Algebra<'_>, _group: FunctionId) -> Self::Value {
        self.zero()
    }

    /// Settles `pure(E)` at the start, and each derivative of a state's term.
    fn settle(&self, _algebra: &mut Algebra<'_>, value: Self::Value) -> Self::Value {
        value
    }

    /// The weight that a state gives to the empty word.
    fn null(&self, algebra: &mut Algebra<'_>, term: Term, _data: &Self::Data) -> Coefficient {
        algebra.null(term)
    }

    /// The data as it is printed before the state's term, or nothing.
    fn show(&self, _data: &Self::Data) -> String {
        String::new()
    }

    /// The bytes that a value holds, for the memory cap.
    fn value_bytes(&self, _value: &Self::Value) -> usize {
        64
    }

    /// The bytes that the monad itself holds, for the memory cap.
    fn held_bytes(&self) -> usize {
        0
    }
}

/// `weight ▷ value` for any weight.
pub(crate) fn weighed<M: Monad + ?Sized>(
    monad: &M,
    algebra: &mut Algebra<'_>,
    weight: Coefficient,
    value: M::Value,
) -> M::Value {
    match weight {
        Coefficient::ZERO => monad.zero(),
        Coefficient::ONE => value,
        _ => monad.weigh_left(algebra, weight, value),
    }
}

/// `pure(term)` for any term.
pub(crate) fn unit<M: Monad + ?Sized>(monad: &M, algebra: &mut Algebra<'_>, term: Term) -> M::Value {
    if term == Term::ZERO { monad.zero() } else { monad.pure(algebra, term) }
}

/// The terms of a value as a linear combination, without order or data.
fn combined<M: Monad + ?Sized>(monad: &M, algebra: &mut Algebra<'_>, value: &M::Value) -> Value {
    let states = monad.states(algebra, value, &M::Data::default(), None);
    algebra.combine(&states.into_iter().map(|(weight, term, _)| (weight, Value::pure(term))).collect::<Vec<_>>())
}

fn lifted<M: Monad + ?Sized>(monad: &M, algebra: &mut Algebra<'_>, value: Value) -> M::Value {
    algebra.summands(value).into_iter().fold(monad.zero(), |sum, (weight, term)| {
        let summand = unit(monad, algebra, term);
        let summand = weighed(monad, algebra, weight, summand);
        monad.plus(algebra, sum, summand)
    })
}
