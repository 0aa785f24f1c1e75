//! A fixed view of the states that have been found.

use std::borrow::Borrow;
use std::fmt;
use std::sync::Arc;

use ahash::{AHashMap, AHashSet};
use serde::Serialize;
use smallvec::SmallVec;

use super::numbering::{Minimal, Numbering, Prefix, States, Transitions, Wiring};
use super::search::Search;
use super::{Derivative, Engine};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::Limits;
use crate::base::stop::Stop;
use crate::store::{Coefficient, Term, Value};
use crate::syntax::{Alphabet, Letter};
use crate::term::Order;
use crate::weight::Weight;

/// The explored part of an automaton. It shares the automaton's memory, and later exploration leaves
/// it as it is.
///
/// ```
/// use derivata::{Limits, Options};
///
/// let automaton = Options::new().automaton("(a+b)*.a")?;
/// automaton.explore(Limits::new())?;
/// let snapshot = automaton.snapshot();
/// assert_eq!(snapshot.levels(), [1, 1]);
/// assert_eq!(snapshot.state(0).unwrap().successors(), [("a", 0), ("a", 1), ("b", 0)]);
/// # Ok::<(), derivata::Error>(())
/// ```
#[derive(Clone)]
pub struct Snapshot {
    pub(crate) engine: Arc<Engine>,
    pub(crate) terms: States,
    /// The value that the automaton starts from.
    pub(crate) start: Value,
    transitions: u64,
    status: Stop,
    numbering: Numbering,
}

/// The size of a [`Snapshot`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Counts {
    /// All states, open ones too.
    pub states: usize,
    /// The outermost summands of all derivatives.
    pub transitions: u64,
    /// The states whose derivatives are not known yet.
    pub open: usize,
    /// The greatest distance of a state from the initial one.
    pub depth: usize,
}

/// Where a summand of a derivative leads.
#[derive(Clone, Copy)]
pub(crate) enum Target {
    State(usize),
    /// A function applied to derivatives, or a derivative times a weight from the right.
    Application(Term),
}

impl Snapshot {
    pub(super) fn new(engine: &Arc<Engine>, search: &Search) -> Self {
        let numbering = Numbering::Prefix(Prefix::new(&search.levels, search.states.len(), search.expanded));
        Snapshot {
            engine: Arc::clone(engine),
            terms: States::new(Arc::clone(&search.states)),
            start: engine.start(),
            transitions: search.transitions,
            status: search.status,
            numbering,
        }
    }

    /// The complete automaton whose states are `terms`, each standing for all the terms with its number.
    pub(crate) fn quotient(
        &self,
        terms: Vec<Term>,
        numbers: AHashMap<Term, u32>,
        depths: Vec<u32>,
        transitions: u64,
    ) -> Self {
        self.merged(terms, self.start, transitions, Minimal { numbers, depths, wiring: None })
    }

    fn merged(&self, terms: Vec<Term>, start: Value, transitions: u64, minimal: Minimal) -> Self {
        let (terms, numbering) = (States::new(terms.into()), Numbering::Minimal(minimal.into()));
        Snapshot { engine: Arc::clone(&self.engine), terms, start, transitions, status: Stop::Complete, numbering }
    }

    /// The complete automaton with these states, each with its final weight and its transitions. The terms are
    /// distinct, and all values are combinations of them.
    pub(crate) fn rewired(
        &self,
        start: Value,
        states: Vec<(Term, Coefficient, Transitions)>,
        depths: Vec<u32>,
    ) -> Self {
        let (terms, wiring): (Vec<Term>, Vec<Wiring>) =
            states.into_iter().map(|(term, null, row)| (term, (null, row))).unzip();
        let values = wiring.iter().flat_map(|(_, row)| row);
        let transitions = values.map(|&(_, value)| self.engine.store.summands(value).len() as u64).sum();
        let numbers = terms.iter().copied().zip(0..).collect();
        self.merged(terms, start, transitions, Minimal { numbers, depths, wiring: Some(wiring) })
    }

    /// The value that the automaton starts from. Its states come first, at distance 0.
    pub fn initial(&self) -> Result<Derivative> {
        Derivative::new(&self.engine, "", self.start)
    }

    /// Whether the automaton starts from state 0 with the weight one. Only a support that settles may not.
    pub fn starts_plainly(&self) -> bool {
        // Looking a state up would number them all.
        if self.start == Value::pure(self.terms[0]) {
            return true;
        }
        match self.summands(self.start, &mut Order::default())[..] {
            [] => self.terms[0] == Term::ZERO || self.is_minimal(),
            [(Coefficient::ONE, Target::State(0))] => true,
            _ => false,
        }
    }

    /// The states of the start with their weights, in order.
    pub fn initial_states(&self) -> Result<Vec<(Weight, usize)>> {
        let weights = &self.engine.store.weights;
        if self.starts_plainly() {
            return Ok(vec![(weights.export(Coefficient::ONE)?, 0)]);
        }
        let states =
            self.summands(self.start, &mut Order::default()).into_iter().map(|(weight, target)| match target {
                Target::State(id) => Ok((weights.export(weight)?, id)),
                Target::Application(_) => {
                    Err(Error::new(ErrorKind::Format, "the automaton starts from a function of states"))
                }
            });
        states.collect()
    }

    fn wiring(&self, id: usize) -> Option<&Wiring> {
        let Numbering::Minimal(minimal) = &self.numbering else { return None };
        minimal.wiring.as_ref().map(|wiring| &wiring[id])
    }

    /// Why the last exploration ended. Before the first, it is [`Stop::MaxDepth`].
    pub fn status(&self) -> Stop {
        self.status
    }

    /// The letters.
    pub fn alphabet(&self) -> &Alphabet {
        &self.engine.alphabet
    }

    /// The numbers of states, transitions and open states, and the depth.
    pub fn counts(&self) -> Counts {
        let (open, depth) = (self.numbering.open_count(), self.numbering.greatest_depth());
        Counts { states: self.terms.len(), transitions: self.transitions, open, depth }
    }

    /// The number of states at each distance from the initial one.
    pub fn levels(&self) -> Vec<usize> {
        self.level_sizes().collect()
    }

    pub(crate) fn level_sizes(&self) -> Box<dyn Iterator<Item = usize> + '_> {
        self.numbering.level_sizes()
    }

    /// The state with this number. The states of the start come first.
    pub fn state(&self, id: usize) -> Option<State<'_>> {
        (id < self.terms.len()).then_some(State { snapshot: self, id })
    }

    /// Every state, in order.
    pub fn states(&self) -> impl ExactSizeIterator<Item = State<'_>> {
        (0..self.terms.len()).map(|id| State { snapshot: self, id })
    }

    /// Derives one open state out of turn. Its new targets get the next numbers, and a depth one greater
    /// than its own. The automaton's own exploration is not affected, and the cost is that of what is added.
    pub fn expand(&mut self, id: usize, limits: impl Borrow<Limits>) -> Result<()> {
        let Some(state) = self.state(id) else {
            return Err(Error::new(ErrorKind::Option, format!("there is no state {id} to expand"))
                .with_help(format!("the states so far are 0 to {}", self.terms.len() - 1)));
        };
        if !state.is_open() {
            return Ok(());
        }
        let (engine, watch) = (Arc::clone(&self.engine), limits.borrow().watch());
        let (store, mut deriver) = (&engine.store, engine.deriver(&watch));
        let row = deriver.row(self.terms[id])?;
        row.entries().try_for_each(|(_, value)| store.weights.check(store.node(value.node()).null()))?;
        self.numbering.prefix().close(id);
        let (mut new, mut seen) = (Vec::new(), AHashSet::new());
        for (_, value) in row.entries() {
            let before = new.len();
            store.for_each_leaf(value, |leaf| {
                new.extend((self.number(leaf).is_none() && seen.insert(leaf)).then_some(leaf))
            });
            deriver.algebra.order().sort(store, &mut new[before..], |&term| term);
            self.transitions += store.summands(value).len() as u64;
        }
        self.numbering.prefix().add(id, &new);
        self.terms.extend(&new);
        if self.numbering.open_count() == 0 {
            self.status = Stop::Complete;
        }
        Ok(())
    }

    pub(crate) fn is_minimal(&self) -> bool {
        matches!(self.numbering, Numbering::Minimal(_))
    }

    /// The number of a target of an expanded state.
    pub(crate) fn number(&self, term: Term) -> Option<usize> {
        self.numbering.number(&self.engine.store, &self.terms, term)
    }

    /// The summands of a derivative as they are shown: applications in the canonical order, then states.
    pub(crate) fn summands(&self, value: Value, order: &mut Order) -> SmallVec<[(Coefficient, Target); 4]> {
        let store = &self.engine.store;
        let (mut applications, mut states) = (Vec::new(), SmallVec::<[_; 4]>::new());
        for (weight, term) in store.summands(value) {
            if store.node(term).is_term() {
                states.extend(self.number(term).map(|id| (weight, id)))
            } else {
                applications.push((weight, term))
            }
        }
        order.sort(store, &mut applications, |&(_, term)| term);
        states.sort_unstable_by_key(|&(_, id)| id);
        let applications = applications.into_iter().map(|(weight, term)| (weight, Target::Application(term)));
        applications.chain(states.into_iter().map(|(weight, id)| (weight, Target::State(id)))).collect()
    }
}

impl fmt::Debug for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Snapshot").field("status", &self.status).field("counts", &self.counts()).finish_non_exhaustive()
    }
}

/// One state of a [`Snapshot`]. It displays as its term, elided if that is very long.
#[derive(Clone, Copy)]
pub struct State<'a> {
    pub(super) snapshot: &'a Snapshot,
    id: usize,
}

impl<'a> State<'a> {
    /// The state's number.
    pub fn id(self) -> usize {
        self.id
    }

    /// The distance from the initial state.
    pub fn depth(self) -> usize {
        self.snapshot.numbering.depth(self.id)
    }

    /// Whether its derivatives are not known yet.
    pub fn is_open(self) -> bool {
        self.snapshot.numbering.is_open(self.id)
    }

    /// The term, as an expression that parses back. It fails if that would take more than 16 MiB.
    pub fn term(self) -> Result<String> {
        self.snapshot.engine.printer().exact(self.value())
    }

    /// At most `most` characters of the term, and an ellipsis.
    pub fn elided(self, most: usize) -> String {
        self.snapshot.engine.printer().elided(self.value(), most)
    }

    /// The weight that the state gives to the empty word.
    pub fn final_weight(self) -> Result<Weight> {
        self.snapshot.engine.store.weights.export(self.null())
    }

    /// The states that each letter leads to, through any functions. [`transitions`](Self::transitions) has the weights.
    pub fn successors(self) -> Vec<(&'a str, usize)> {
        let mut found = Vec::new();
        for (letter, value) in self.derivatives() {
            self.snapshot
                .engine
                .store
                .for_each_leaf(value, |leaf| found.extend(self.snapshot.number(leaf).map(|id| (letter, id))));
        }
        found.sort_unstable();
        found.dedup();
        found.into_iter().map(|(letter, id)| (self.snapshot.alphabet().name(letter), id)).collect()
    }

    pub(crate) fn value(self) -> Value {
        Value::pure(self.snapshot.terms[self.id])
    }

    pub(crate) fn null(self) -> Coefficient {
        let own = || self.snapshot.engine.store.node(self.snapshot.terms[self.id]).null();
        self.snapshot.wiring(self.id).map_or_else(own, |&(null, _)| null)
    }

    /// Each letter, weight and target, in an automaton without function nodes.
    pub(crate) fn plain_transitions(self) -> impl Iterator<Item = (Letter, Coefficient, usize)> + use<'a> {
        self.derivatives().flat_map(move |(letter, value)| {
            let summands = self.snapshot.engine.store.summands(value);
            let mut found: SmallVec<[_; 4]> =
                summands.filter_map(|(weight, term)| Some((letter, weight, self.snapshot.number(term)?))).collect();
            found.sort_unstable_by_key(|&(.., target)| target);
            found
        })
    }

    /// The derivatives that are not zero. An open state has none.
    pub(crate) fn derivatives(self) -> impl Iterator<Item = (Letter, Value)> + use<'a> {
        let snapshot = self.snapshot;
        let wiring = snapshot.wiring(self.id);
        let row = snapshot.engine.store.row(snapshot.terms[self.id]).filter(|_| !self.is_open() && wiring.is_none());
        let entries = row.into_iter().flat_map(|row| row.entries());
        let is_kept = move |&(_, value): &(Letter, Value)| {
            !snapshot.is_minimal()
                || snapshot.engine.store.summands(value).any(|(_, term)| snapshot.number(term).is_some())
        };
        entries.filter(is_kept).chain(wiring.into_iter().flat_map(|(_, row)| row.iter().copied()))
    }
}

impl fmt::Display for State<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.elided(10_000))
    }
}

impl fmt::Debug for State<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "State({}, {})", self.id, self.elided(80))
    }
}
