//! Runs the equations in a user's [`Monad`], one letter at a time, and turns its values into states.

use std::cmp::Ordering;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use dashmap::DashMap;
use indexmap::IndexMap;

use super::equations::{Derivatives, derivative};
use super::{AnyMonad, Scheme};
use crate::base::limits::Limits;
use crate::base::stop::Stop;
use crate::operator::{Derivation, Hole, Moves};
use crate::store::{Coefficient, FunctionId, Kind, Operands, Term, Value};
use crate::support::{Monad, Reached, unit, weighed};
use crate::syntax::Letter;
use crate::term::{Algebra, Data, Identities, Summands};

/// A monad with the values and the data that one automaton has met.
pub(crate) struct Runner<M: Monad> {
    monad: M,
    derivatives: DashMap<(Term, Letter), M::Value, ahash::RandomState>,
    /// Each datum with the weight that its state gives to the empty word.
    data: boxcar::Vec<(M::Data, Coefficient)>,
    numbers: DashMap<(M::Data, Coefficient), u32, ahash::RandomState>,
    /// What the monad held when that was last counted.
    held: AtomicUsize,
}

/// What a table adds to each entry.
const ENTRY_BYTES: usize = 32;
/// A run may pass this many states at each letter, however long the word is.
const FREE_STATES: usize = 32;
/// Beyond those, it may pass this many for each that the cap on states lets it hold.
const PASSED_PER_HELD: usize = 64;

impl<M: Monad> Runner<M> {
    pub(crate) fn new(monad: M) -> Self {
        Runner {
            monad,
            derivatives: DashMap::default(),
            data: boxcar::Vec::new(),
            numbers: DashMap::default(),
            held: 0.into(),
        }
    }

    /// What the word yields from the start of `state`'s automaton. It makes no states on the way.
    pub(crate) fn run(
        &self,
        algebra: &mut Algebra<'_>,
        scheme: &Scheme,
        state: Term,
        word: &[Letter],
        limits: &Limits,
    ) -> Result<M::Outcome, Stop> {
        let reached = self.reach(algebra, scheme, state, word, limits)?;
        let outcome = self.monad.outcome(algebra, reached);
        algebra.is_sound().map(|()| outcome)
    }

    fn reach(
        &self,
        algebra: &mut Algebra<'_>,
        scheme: &Scheme,
        state: Term,
        word: &[Letter],
        limits: &Limits,
    ) -> Result<Vec<Reached<M::Data>>, Stop> {
        let (mut reached, mut passed) = (self.initial(algebra, self.parts(algebra, state).0), 0);
        let mut next: IndexMap<(Term, M::Data), Coefficient, ahash::RandomState> = IndexMap::default();
        for &letter in word {
            for (weight, term, data) in &reached {
                for (own, target, data) in self.targets(algebra, scheme, *term, data, letter)? {
                    let (scalars, own) = (algebra.scalars(), algebra.scalars().mul(*weight, own));
                    next.entry((target, data)).and_modify(|sum| *sum = scalars.add(*sum, own)).or_insert(own);
                }
                limits.check_size(0, next.len())?;
                self.poll(algebra, (reached.len() + 2 * next.len()) * (ENTRY_BYTES + size_of::<M::Data>()))?;
            }
            passed += next.len().saturating_sub(FREE_STATES);
            limits.check_size(0, passed / PASSED_PER_HELD)?;
            let live = next.drain(..).filter(|&(_, weight)| weight != Coefficient::ZERO);
            reached.clear();
            reached.extend(live.map(|((term, data), weight)| (weight, term, data)));
            next.shrink_to(4 * reached.len() + FREE_STATES);
        }
        Ok(reached)
    }

    fn poll(&self, algebra: &mut Algebra<'_>, bytes: usize) -> Result<(), Stop> {
        // Counting every byte would make threads fight over the counter.
        let held = self.monad.held_bytes();
        if held > self.held.load(Relaxed) + 4096 {
            algebra.store.cache_bytes.fetch_add(held.saturating_sub(self.held.fetch_max(held, Relaxed)), Relaxed);
        }
        algebra.is_capped(64, bytes);
        algebra.is_sound()
    }

    fn initial(&self, algebra: &mut Algebra<'_>, term: Term) -> Vec<Reached<M::Data>> {
        let value = unit(&self.monad, algebra, term);
        let value = self.monad.settle(algebra, value);
        self.monad.states(algebra, &value, &M::Data::default(), None)
    }

    fn targets(
        &self,
        algebra: &mut Algebra<'_>,
        scheme: &Scheme,
        term: Term,
        data: &M::Data,
        letter: Letter,
    ) -> Result<Vec<Reached<M::Data>>, Stop> {
        let value = self.derivative(algebra, scheme, term, letter)?;
        let value = self.monad.settle(algebra, value);
        let mut targets = self.monad.states(algebra, &value, data, Some(letter));
        targets.retain(|&(_, target, _)| target != Term::ZERO);
        algebra.work += 8 * targets.len();
        Ok(targets)
    }

    fn known(&self, term: Term, letter: Letter) -> Option<M::Value> {
        self.derivatives.get(&(term, letter)).map(|value| value.clone())
    }

    /// Derives the parts first, with a stack of its own.
    fn derivative(
        &self,
        algebra: &mut Algebra<'_>,
        scheme: &Scheme,
        term: Term,
        letter: Letter,
    ) -> Result<M::Value, Stop> {
        let mut pending = Vec::new();
        loop {
            if pending.is_empty() {
                match self.known(term, letter) {
                    Some(value) => return Ok(value),
                    None => pending.push((term, letter)),
                }
            }
            let key @ (next, letter) = pending[pending.len() - 1];
            if self.derivatives.contains_key(&key) {
                pending.pop();
                continue;
            }
            let value =
                derivative(&mut ByLetter { runner: self, algebra, scheme, letter, pending: &mut pending }, next);
            self.poll(algebra, 8 * pending.len())?;
            if let Some(value) = value {
                let bytes = ENTRY_BYTES + self.monad.value_bytes(&value);
                algebra.work += bytes / 8;
                algebra.store.cache_bytes.fetch_add(bytes, Relaxed);
                self.derivatives.insert(key, value);
            }
        }
    }

    /// A term with the default data is its own state, unless the monad gives it another final weight.
    fn state(&self, algebra: &mut Algebra<'_>, term: Term, data: M::Data) -> Term {
        let null = self.monad.null(algebra, term, &data);
        if term == Term::ZERO || (null == algebra.null(term) && data == M::Data::default()) {
            return term;
        }
        let number = *self.numbers.entry((data.clone(), null)).or_insert_with(|| {
            algebra.store.cache_bytes.fetch_add(2 * (ENTRY_BYTES + size_of::<M::Data>()), Relaxed);
            // Each has a node, and the arena runs out of addresses first.
            self.data.push((data, null)) as u32
        });
        algebra.state(term, number)
    }

    fn parts(&self, algebra: &Algebra<'_>, state: Term) -> (Term, M::Data) {
        match algebra.store.node(state) {
            node if node.kind() == Kind::State => (node.first(), self.data[node.datum() as usize].0.clone()),
            _ => (state, M::Data::default()),
        }
    }

    fn combined(&self, algebra: &mut Algebra<'_>, reached: Vec<Reached<M::Data>>) -> Value {
        let states =
            reached.into_iter().map(|(weight, term, data)| (weight, Value::pure(self.state(algebra, term, data))));
        let states: Vec<_> = states.collect();
        algebra.combine(&states)
    }
}

impl<M: Monad> Data for Runner<M> {
    fn null(&self, datum: u32) -> Coefficient {
        self.data[datum as usize].1
    }

    fn compare(&self, left: u32, right: u32) -> Ordering {
        self.data[left as usize].0.cmp(&self.data[right as usize].0)
    }

    fn text(&self, datum: u32) -> String {
        self.monad.show(&self.data[datum as usize].0)
    }

    fn reads_groups(&self) -> bool {
        M::READS_GROUPS
    }
}

impl<M: Monad> AnyMonad for Runner<M> {
    fn start(&self, algebra: &mut Algebra<'_>, term: Term) -> (Term, Value) {
        let reached = self.initial(algebra, term);
        (self.state(algebra, term, M::Data::default()), self.combined(algebra, reached))
    }

    fn step(&self, algebra: &mut Algebra<'_>, scheme: &Scheme, state: Term, letter: Letter) -> Result<Value, Stop> {
        let (term, data) = self.parts(algebra, state);
        let targets = self.targets(algebra, scheme, term, &data, letter)?;
        let value = self.combined(algebra, targets);
        self.poll(algebra, 0).map(|()| value)
    }

    fn weigh(
        &self,
        algebra: &mut Algebra<'_>,
        scheme: &Scheme,
        state: Term,
        word: &[Letter],
        limits: &Limits,
    ) -> Result<Coefficient, Stop> {
        let reached = self.reach(algebra, scheme, state, word, limits)?;
        let ends: Vec<_> =
            reached.iter().map(|(weight, term, data)| (*weight, self.monad.null(algebra, *term, data))).collect();
        algebra.is_sound().map(|()| algebra.store.weights.dot(&ends))
    }
}

/// The monad's operations by one letter. A value is `None` while a part that it needs is pending.
struct ByLetter<'r, 'a, M: Monad> {
    runner: &'r Runner<M>,
    algebra: &'r mut Algebra<'a>,
    scheme: &'r Scheme,
    letter: Letter,
    pending: &'r mut Vec<(Term, Letter)>,
}

impl<M: Monad> ByLetter<'_, '_, M> {
    fn by(&mut self, part: Term, letter: Letter) -> Option<M::Value> {
        let value = self.runner.known(part, letter);
        self.pending.extend(value.is_none().then_some((part, letter)));
        value
    }

    /// Adds neighbours first, so that a `plus` that copies both sides is not quadratic.
    fn total(&mut self, values: Vec<Option<M::Value>>) -> Option<M::Value> {
        let (monad, mut values) = (&self.runner.monad, all(values)?);
        while values.len() > 1 {
            let mut rest = std::mem::take(&mut values).into_iter();
            while let Some(left) = rest.next() {
                values.push(match rest.next() {
                    Some(right) => monad.plus(self.algebra, left, right),
                    None => left,
                });
            }
        }
        Some(values.pop().unwrap_or_else(|| monad.zero()))
    }
}

/// Takes a list that is already complete, so that every missing part has been asked for.
fn all<V>(values: Vec<Option<V>>) -> Option<Vec<V>> {
    values.into_iter().collect()
}

impl<'a, M: Monad> Derivatives<'a> for ByLetter<'_, 'a, M> {
    type Value = Option<M::Value>;

    fn algebra(&self) -> &Algebra<'a> {
        self.algebra
    }

    fn d(&mut self, part: Term) -> Self::Value {
        self.by(part, self.letter)
    }

    fn zero(&mut self) -> Self::Value {
        Some(self.runner.monad.zero())
    }

    fn read(&mut self, letter: Letter) -> Self::Value {
        Some(unit(&self.runner.monad, self.algebra, if letter == self.letter { Term::ONE } else { Term::ZERO }))
    }

    fn plus(&mut self, left: Self::Value, right: Self::Value) -> Self::Value {
        Some(self.runner.monad.plus(self.algebra, left?, right?))
    }

    fn sum(
        &mut self,
        summands: Summands<'a>,
        each: impl Fn(&mut Self, Coefficient, Term) -> Self::Value,
    ) -> Self::Value {
        let (store, mut summands) = (self.algebra.store, summands.collect::<Vec<_>>());
        if store.identities != Identities::Trivial {
            self.algebra.order().sort(store, &mut summands, |&(_, summand)| summand);
        }
        self.algebra.work += 16 * summands.len();
        let values = summands.into_iter().map(|(weight, summand)| each(self, weight, summand)).collect();
        self.total(values)
    }

    fn times(&mut self, value: Self::Value, factor: Term) -> Self::Value {
        Some(self.runner.monad.times(self.algebra, value?, factor))
    }

    fn weigh_left(&mut self, weight: Coefficient, value: Self::Value) -> Self::Value {
        Some(weighed(&self.runner.monad, self.algebra, weight, value?))
    }

    fn weigh_right(&mut self, value: Self::Value, weight: Coefficient) -> Self::Value {
        Some(self.runner.monad.weigh_right(self.algebra, value?, weight))
    }

    fn apply(
        &mut self,
        function: FunctionId,
        arguments: Operands<'a>,
        each: impl Fn(&mut Self, Term) -> Self::Value,
    ) -> Self::Value {
        let values = all(arguments.map(|argument| each(self, argument)).collect())?;
        Some(self.runner.monad.apply(self.algebra, function, &values))
    }

    fn operate(&mut self, operator: FunctionId, operands: Operands<'a>) -> Self::Value {
        let (monad, operands, mut moves) = (&self.runner.monad, operands.collect::<Vec<_>>(), Moves::default());
        self.scheme.operator(operator).derive(&mut Derivation::new(
            self.algebra,
            operator,
            &operands,
            self.letter,
            &mut moves,
        ));
        let holes = moves.holes.iter().map(|&hole| match hole {
            Hole::Kept(operand) => Some(unit(monad, self.algebra, operands[operand])),
            Hole::Derived(operand) => self.d(operands[operand]),
            Hole::DerivedBy(operand, letter) => self.by(operands[operand], letter),
        });
        let holes = all(holes.collect())?;
        let values = moves.all.iter().map(|step| {
            let value = monad
                .fill(self.algebra, &holes[step.holes.clone()], &|algebra, terms| step.term(algebra, operator, terms));
            self.weigh_left(step.weight, Some(value))
        });
        let values = values.collect();
        self.total(values)
    }

    fn after_empty(&mut self, skipped: Term, value: Self::Value) -> Self::Value {
        Some(self.runner.monad.after_empty(self.algebra, skipped, value?))
    }

    fn group(&mut self, group: FunctionId, inner: Self::Value) -> Self::Value {
        Some(self.runner.monad.group(self.algebra, group, inner?))
    }

    fn reference(&mut self, group: FunctionId) -> Self::Value {
        Some(self.runner.monad.reference(self.algebra, group))
    }
}
