//! The steps that one search may take, and the derivatives that it pays for.

use ahash::AHashSet;

use super::model::Model;
use crate::base::error::Result;
use crate::base::stop::Stop;
use crate::derive::Deriver;
use crate::store::{Row, Term, Value};
use crate::syntax::Letter;

/// Running out is [`Stop::MaxStates`].
pub(super) struct Budget<'a, 'b> {
    left: usize,
    pub(super) model: Model<'b>,
    pub(super) deriver: &'a mut Deriver<'b>,
}

/// `None` if the budget ran out. Other caps stay errors.
pub(super) fn within_budget<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.stop() == Some(Stop::MaxStates) => Ok(None),
        result => result.map(Some),
    }
}

impl<'a, 'b> Budget<'a, 'b> {
    pub(super) fn new(steps: usize, model: Model<'b>, deriver: &'a mut Deriver<'b>) -> Self {
        Budget { left: steps, model, deriver }
    }

    pub(super) fn left(&self) -> usize {
        self.left
    }

    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.left = self.left.checked_sub(steps).ok_or(Stop::MaxStates)?;
        self.deriver.poll(8 * steps)
    }

    /// Counts a search's places against the memory cap while `run` goes on.
    pub(super) fn holding<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> T {
        let held = self.deriver.held;
        let result = run(self);
        self.deriver.held = held;
        result
    }

    pub(super) fn spend_on_place(&mut self) -> Result<(), Stop> {
        self.deriver.held += 64;
        self.spend(1)
    }

    /// The term's derivatives as a part of another, which are not settled.
    pub(super) fn row(&mut self, term: Term) -> Result<Row<'b>, Stop> {
        let store = self.model.store;
        if store.part_row(term).is_none() {
            self.deriver.row(term)?;
        }
        Ok(store.part_row(term).expect("transitions are made from derivatives"))
    }

    /// `toExp` of the derivative by one letter, free of charge. It is linear in the term.
    pub(super) fn derive(&mut self, term: Term, letter: Letter) -> Result<Term, Stop> {
        let value = self.row(term)?.get(letter);
        self.deriver.spell(value)
    }

    pub(super) fn step(&mut self, term: Term, word: &[Letter]) -> Result<Term, Stop> {
        self.spend(word.len())?;
        word.iter().try_fold(term, |term, &letter| self.derive(term, letter))
    }

    /// In the canonical order, so that a certificate does not depend on what other threads interned first.
    pub(super) fn sorted<W: Copy>(&mut self, mut atoms: Vec<(W, Term)>) -> Vec<(W, Term)> {
        self.deriver.algebra.order().sort(self.model.store, &mut atoms, |&(_, atom)| atom);
        atoms
    }

    /// The distinct terms at the leaves of the values, in the canonical order.
    pub(super) fn leaves(&mut self, values: impl IntoIterator<Item = Value>) -> Vec<Term> {
        let mut leaves = AHashSet::new();
        values.into_iter().for_each(|value| _ = self.model.store.for_each_leaf(value, |leaf| _ = leaves.insert(leaf)));
        let mut leaves: Vec<Term> = leaves.into_iter().collect();
        self.deriver.algebra.order().sort(self.model.store, &mut leaves, |&leaf| leaf);
        leaves
    }

    pub(super) fn initial_states(&mut self) -> Vec<Term> {
        self.leaves([self.model.engine.start()])
    }

    /// The states that one letter leads to.
    pub(super) fn successors(&mut self, states: &[Term], letter: Letter) -> Result<Vec<Term>, Stop> {
        let values = states.iter().map(|&state| Ok(self.deriver.row(state)?.get(letter)));
        let values = values.collect::<Result<Vec<_>, Stop>>()?;
        let successors = self.leaves(values);
        self.spend(1 + successors.len()).map(|()| successors)
    }
}
