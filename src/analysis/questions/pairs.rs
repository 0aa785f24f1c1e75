//! Whether two terms weigh every word alike.
//!
//! Both are derived together, breadth first. A pair of derivatives is skipped when earlier pairs imply it:
//! by transitivity (Hopcroft and Karp), or over exact numbers as a linear combination. A word that told
//! it apart would tell one of those apart, so the first witness is a shortest one.

use ahash::AHashMap;

use crate::analysis::basis::{Basis, Vector, add_term};
use crate::analysis::trail::Trail;
use crate::base::error::Result;
use crate::base::limits::{Limits, Watch};
use crate::derive::Deriver;
use crate::explore::Engine;
use crate::store::Term;
use crate::syntax::Letter;
use crate::weight::{Weight, WeightKind};

enum Implied {
    /// Each term's parent in a union-find forest.
    Transitively(AHashMap<Term, Term>),
    Linearly(Basis),
}

impl Implied {
    /// Assumes that the terms are equal, and says whether that is news.
    fn assume(&mut self, (left, right): (Term, Term), deriver: &mut Deriver<'_>) -> Result<bool> {
        match self {
            Implied::Transitively(parents) => {
                let [left, right] = [left, right].map(|mut term| {
                    while let Some(&parent) = parents.get(&term) {
                        let above = parents.get(&parent).copied().unwrap_or(parent);
                        parents.insert(term, above);
                        term = above;
                    }
                    term
                });
                Ok(left != right && parents.insert(left, right).is_none())
            }
            Implied::Linearly(basis) => {
                let mut difference = Vector::new();
                add_term(deriver.algebra.store, &mut difference, 1, left)?;
                add_term(deriver.algebra.store, &mut difference, -1, right)?;
                Ok(basis.insert(difference, deriver)?.is_none())
            }
        }
    }
}

pub(super) struct Comparer<'a> {
    pub(super) engine: &'a Engine,
    pub(super) limits: &'a Limits,
    pub(super) watch: &'a Watch,
    /// All words shorter than this have been compared.
    pub(super) length: usize,
}

impl Comparer<'_> {
    /// The first word in reading order that tells the terms apart, with its two weights.
    pub(super) fn search(&mut self, terms: [Term; 2]) -> Result<Option<(Vec<Letter>, [Weight; 2])>> {
        let (engine, watch) = (self.engine, self.watch);
        let (store, mut deriver) = (&engine.store, engine.deriver(watch));
        let is_exact = store.weights.kind.is_some_and(WeightKind::is_exact_number);
        let mut implied =
            if is_exact { Implied::Linearly(Basis::default()) } else { Implied::Transitively(AHashMap::new()) };
        let mut pairs = Trail::new();
        let mut next = vec![(None, (terms[0], terms[1]))];
        let (mut source, mut level_end) = (None, 0);
        loop {
            for (letter, pair) in next.drain(..) {
                let nulls = [pair.0, pair.1].map(|term| store.node(term).null());
                nulls.into_iter().try_for_each(|null| store.weights.check(null))?;
                if nulls[0] != nulls[1] {
                    let word: Vec<Letter> =
                        source.map(|source| pairs.word(source)).into_iter().flatten().chain(letter).collect();
                    deriver.algebra.release();
                    let weights = [engine.weigh(terms[0], &word, watch)?, engine.weigh(terms[1], &word, watch)?];
                    // Floats that were added in another order may differ where the word's own weights do not.
                    if weights[0] != weights[1] {
                        return Ok(Some((word, weights)));
                    }
                }
                if implied.assume(pair, &mut deriver)? {
                    pairs.reach(pair, source, letter);
                }
            }
            let index = source.map_or(0, |source| source + 1);
            let Some(&(left, right)) = pairs.get(index) else { return Ok(None) };
            if index == level_end {
                (self.length, level_end) = (self.length + 1, pairs.len());
            }
            self.limits.check_size(self.length, pairs.len())?;
            deriver.held = 96 * pairs.len() + if let Implied::Linearly(basis) = &implied { basis.bytes } else { 0 };
            let mut letters: Vec<Letter> =
                deriver.row(left)?.entries().chain(deriver.row(right)?.entries()).map(|(letter, _)| letter).collect();
            letters.sort_unstable();
            letters.dedup();
            for letter in letters {
                next.push((Some(letter), (deriver.step(left, letter)?, deriver.step(right, letter)?)));
            }
            source = Some(index);
        }
    }
}
