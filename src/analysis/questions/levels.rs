//! The first words of non-zero weight, found on the derivatives, where weights are seen to cancel.
//!
//! For each length, the atoms that words of that length reach are found forwards, and those that can
//! still end in a weight backwards. The words are then spelled without a dead end, unless weights cancel.

use ahash::{AHashMap, AHashSet};

use crate::base::error::Result;
use crate::base::limits::{Limits, Watch};
use crate::derive::Deriver;
use crate::explore::Engine;
use crate::store::{Coefficient, Term, Value};
use crate::syntax::Letter;
use crate::weight::Weight;

/// Adds the first `count` words to `words`, or as many as come before a cap. The support must be linear, or a monad.
pub(super) fn list(
    engine: &Engine,
    count: usize,
    limits: &Limits,
    watch: &Watch,
    words: &mut Vec<(String, Weight)>,
) -> Result<()> {
    let deriver = engine.deriver(watch);
    Lister { engine, limits, watch, deriver, count, words, successors: AHashMap::new(), dead_ends: 0 }.list()
}

struct Lister<'a> {
    engine: &'a Engine,
    limits: &'a Limits,
    watch: &'a Watch,
    deriver: Deriver<'a>,
    count: usize,
    words: &'a mut Vec<(String, Weight)>,
    /// The atoms that each atom leads to by any letter.
    successors: AHashMap<Term, Vec<Term>>,
    dead_ends: usize,
}

fn distinct(mut atoms: Vec<Term>) -> Vec<Term> {
    atoms.sort_unstable_by_key(|atom| atom.address());
    atoms.dedup();
    atoms
}

impl<'a> Lister<'a> {
    /// The value as one term, whose like atoms cancel. A monad's states spell no term.
    fn spelled(&mut self, value: Value) -> Result<Value> {
        Ok(if self.engine.scheme.monad.is_some() { value } else { Value::pure(self.deriver.spell(value)?) })
    }

    /// Those of a value that is [`spelled`](Self::spelled).
    fn atoms(&self, value: Value) -> impl Iterator<Item = Term> + use<'a> {
        let store = &self.engine.store;
        store.summands(value).flat_map(|(_, term)| store.atoms(term)).map(|(_, atom)| atom)
    }

    fn derivatives(&mut self, value: Value) -> Result<Vec<(Letter, Value)>> {
        if self.engine.scheme.monad.is_none() {
            return self
                .deriver
                .row(value.node())?
                .entries()
                .map(|(letter, value)| Ok((letter, self.spelled(value)?)))
                .collect();
        }
        let mut letters = std::collections::BTreeSet::new();
        for (_, state) in self.engine.store.summands(value) {
            letters.extend(self.deriver.row(state)?.entries().map(|(letter, _)| letter));
        }
        letters.into_iter().map(|letter| Ok((letter, self.deriver.bind(value, letter)?))).collect()
    }

    fn list(&mut self) -> Result<()> {
        let store = &self.engine.store;
        let mut levels = vec![distinct(self.atoms(self.engine.start()).collect())];
        // The atoms met since the last length that had a final one. Once a level adds none, no length will.
        let mut barren = AHashSet::new();
        while self.words.len() < self.count {
            let level = &levels[levels.len() - 1];
            let finals: Vec<Term> =
                level.iter().copied().filter(|&atom| store.node(atom).null() != Coefficient::ZERO).collect();
            if finals.is_empty() {
                let before = barren.len();
                barren.extend(level.iter().copied());
                if barren.len() == before {
                    break;
                }
            } else {
                barren.clear();
                self.spell(&levels, finals)?;
            }
            if self.words.len() < self.count {
                let next = self.next_level(level)?;
                if !next.is_empty() {
                    self.limits.check_size(levels.len(), 0)?;
                }
                levels.push(next);
            }
        }
        Ok(())
    }

    fn next_level(&mut self, level: &[Term]) -> Result<Vec<Term>> {
        let mut next = Vec::new();
        for &atom in level {
            if !self.successors.contains_key(&atom) {
                self.limits.check_size(0, self.successors.len() + 1)?;
                let mut targets = Vec::new();
                for (_, value) in self.derivatives(Value::pure(atom))? {
                    targets.extend(self.atoms(value));
                }
                self.deriver.held += 80 + 4 * targets.len();
                self.successors.insert(atom, distinct(targets));
            }
            next.extend(&self.successors[&atom]);
            self.deriver.poll(self.successors[&atom].len())?;
        }
        let next = distinct(next);
        self.deriver.held += 80 + 8 * next.len();
        Ok(next.as_slice().into())
    }

    /// Lists the words whose length is that of the last level.
    fn spell(&mut self, levels: &[Vec<Term>], finals: Vec<Term>) -> Result<()> {
        let has = |live: &[Term], atom: Term| live.binary_search_by_key(&atom.address(), |atom| atom.address()).is_ok();
        // `live[n]` can end in a weight after `n` more letters.
        let mut live = vec![finals];
        for level in levels.iter().rev().skip(1) {
            let after = &live[live.len() - 1];
            live.push(
                level
                    .iter()
                    .copied()
                    .filter(|atom| self.successors[atom].iter().any(|&target| has(after, target)))
                    .collect(),
            );
            self.deriver.poll(8 * level.len())?;
        }
        let (engine, store) = (self.engine, &self.engine.store);
        let mut word: Vec<Letter> = Vec::new();
        let mut pending = vec![(0, None, engine.start())];
        while self.words.len() < self.count
            && let Some((length, letter, value)) = pending.pop()
        {
            word.truncate(length);
            word.extend(letter);
            let (left, before) = (live.len() - 1 - word.len(), (pending.len(), self.words.len()));
            if left > 0 {
                for (letter, next) in self.derivatives(value)? {
                    if self.atoms(next).any(|atom| has(&live[left - 1], atom)) {
                        pending.push((word.len(), Some(letter), next));
                    }
                }
                pending[before.0..].reverse();
            } else if store.node(value.node()).null() != Coefficient::ZERO {
                self.deriver.algebra.release();
                self.words.push((engine.write_word(&word), engine.weigh(engine.root(), &word, self.watch)?));
                self.deriver.held += 160 + word.len();
            }
            if before == (pending.len(), self.words.len()) {
                self.dead_ends += levels.len();
                self.limits.check_size(0, self.dead_ends)?;
            }
        }
        Ok(())
    }
}
