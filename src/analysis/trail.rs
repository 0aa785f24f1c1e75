//! A breadth-first search that remembers the word that led to each place.

use std::hash::Hash;

use indexmap::IndexMap;

use crate::syntax::Letter;

/// Places in the order in which they were found. A step may read no letter.
pub(crate) struct Trail<P>(IndexMap<P, (Option<u32>, Option<Letter>), ahash::RandomState>);

impl<P: Hash + Eq> Trail<P> {
    pub(crate) fn new() -> Self {
        Trail(IndexMap::default())
    }

    /// The place's index. If it is new, it was reached from the index `from` by `letter`.
    pub(crate) fn reach(&mut self, place: P, from: Option<usize>, letter: Option<Letter>) -> usize {
        let entry = self.0.entry(place);
        let index = entry.index();
        entry.or_insert((from.map(|from| from as u32), letter));
        index
    }

    pub(crate) fn get(&self, index: usize) -> Option<&P> {
        self.0.get_index(index).map(|(place, _)| place)
    }

    pub(crate) fn place(&self, index: usize) -> &P {
        self.get(index).expect("the place was reached")
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// From `index` back to a start: each place, and the letter that led to it.
    pub(crate) fn back(&self, index: usize) -> impl Iterator<Item = (usize, Option<Letter>)> {
        std::iter::successors(Some(index), |&index| self.0[index].0.map(|from| from as usize))
            .map(|index| (index, self.0[index].1))
    }

    pub(crate) fn word(&self, index: usize) -> Vec<Letter> {
        let mut word: Vec<Letter> = self.back(index).filter_map(|(_, letter)| letter).collect();
        word.reverse();
        word
    }
}
