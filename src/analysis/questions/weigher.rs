//! Weighs words by the derivatives, which share nothing with the search that found them.
//!
//! A state that needs more letters than are left is dropped, and a word goes on from where it parts from the last.

use ahash::AHashMap;

use crate::base::error::Result;
use crate::base::limits::Watch;
use crate::derive::Deriver;
use crate::explore::Engine;
use crate::store::{Coefficient, Kind, Term};
use crate::syntax::Letter;
use crate::weight::Weight;

/// The states after some letters.
struct Stage {
    /// Where they start in `reached`.
    start: usize,
    /// A word of this length needs a state that was dropped here or earlier.
    too_long: usize,
}

/// The engine's support must be linear, or a monad.
pub(super) struct Weigher<'a> {
    engine: &'a Engine,
    watch: &'a Watch,
    pub(super) deriver: Deriver<'a>,
    term: Term,
    word: Vec<Letter>,
    stages: Vec<Stage>,
    reached: Vec<(Term, Coefficient)>,
    /// A lower bound on the length of each term's words.
    least: AHashMap<Term, usize>,
}

/// Earlier stages are forgotten once they hold this many states.
const MOST_KEPT: usize = 1 << 20;

impl<'a> Weigher<'a> {
    pub(super) fn new(engine: &'a Engine, term: Term, watch: &'a Watch) -> Self {
        let (word, stages, reached, least) = Default::default();
        Weigher { engine, watch, deriver: engine.deriver(watch), term, word, stages, reached, least }
    }

    /// The weight of letters in reading order, unless it is zero.
    pub(super) fn weigh(&mut self, word: &[Letter]) -> Result<Option<Weight>> {
        let (engine, store) = (self.engine, &self.engine.store);
        if store.weights.rounds || engine.scheme.monad.is_some() {
            // Floats are added in the order in which `weight` adds them, and a monad has its own way.
            self.deriver.algebra.release();
            let weight = engine.weigh(self.term, word, self.watch)?;
            return Ok((weight != store.weights.export(Coefficient::ZERO)?).then_some(weight));
        }
        self.go_back(word);
        let mut is_forgotten = false;
        for &letter in &word[self.word.len()..] {
            self.read(letter, word.len())?;
            if self.reached.len() > MOST_KEPT {
                let last = self.stages.len() - 1;
                self.reached.drain(..std::mem::take(&mut self.stages[last].start));
                is_forgotten = true;
            }
        }
        let last = &self.reached[self.stages[word.len()].start..];
        let ends: Vec<_> = last.iter().map(|&(state, weight)| (weight, store.node(state).null())).collect();
        if is_forgotten {
            self.stages.clear();
        }
        let weight = store.weights.dot(&ends);
        (weight != Coefficient::ZERO).then(|| store.weights.export(weight)).transpose()
    }

    /// Keeps the stages that also serve `word`.
    fn go_back(&mut self, word: &[Letter]) {
        let shared = self.word.iter().zip(word).take_while(|(left, right)| left == right).count();
        let kept = self.stages.partition_point(|stage| stage.too_long > word.len()).min(shared + 1);
        if kept == 0 {
            (self.stages, self.reached) =
                (vec![Stage { start: 0, too_long: usize::MAX }], vec![(self.term, Coefficient::ONE)]);
        } else if let Some(stage) = self.stages.drain(kept..).next() {
            self.reached.truncate(stage.start);
        }
        self.word.truncate(self.stages.len() - 1);
    }

    fn read(&mut self, letter: Letter, length: usize) -> Result<()> {
        let store = &self.engine.store;
        let Stage { start, mut too_long } = self.stages[self.word.len()];
        self.word.push(letter);
        let mut next = Vec::new();
        for index in start..self.reached.len() {
            let (state, weight) = self.reached[index];
            for (coefficient, target) in store.summands(self.deriver.row(state)?.get(letter)) {
                match self.word.len().saturating_add(self.least(target)) {
                    needed if needed > length => too_long = too_long.min(needed),
                    _ => next.push((target, (weight, coefficient))),
                }
                self.deriver.poll(4 + store.weights.work_on(weight))?;
            }
        }
        next.sort_unstable_by_key(|(target, _)| target.address());
        self.stages.push(Stage { start: self.reached.len(), too_long });
        let mut products = Vec::new();
        for like in next.chunk_by(|left, right| left.0 == right.0) {
            products.clear();
            products.extend(like.iter().map(|&(_, factors)| factors));
            let weight = store.weights.dot(&products);
            self.reached.extend((weight != Coefficient::ZERO).then_some((like[0].0, weight)));
        }
        Ok(())
    }

    fn least(&mut self, term: Term) -> usize {
        if let Some(&least) = self.least.get(&term) {
            return least;
        }
        let store = &self.engine.store;
        let mut pending = vec![term];
        while let Some(&next) = pending.last() {
            let (node, before) = (store.node(next), pending.len());
            let is_plain = node.is_sum() || matches!(node.kind(), Kind::Product | Kind::RightWeight);
            let children = || node.children().filter(|_| is_plain);
            pending.extend(children().filter(|child| !self.least.contains_key(child)));
            if pending.len() == before {
                let lengths = children().map(|child| self.least[&child]);
                let least = match node.kind() {
                    Kind::Letter => 1,
                    Kind::Product => lengths.fold(0, usize::saturating_add),
                    _ => lengths.min().unwrap_or(0),
                };
                self.least.insert(next, least);
                self.deriver.held += 32;
                pending.pop();
            }
        }
        self.least[&term]
    }
}
