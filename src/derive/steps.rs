//! Brzozowski's derivative of a sum that is a bit set: the union of its summands' sets, letter by letter.

use crate::store::{Places, Store};
use crate::syntax::Letter;

/// With more letters, most of the sets would be empty.
const MOST_LETTERS: usize = 64;

/// One thread's table of the sets that each place leads to.
#[derive(Default)]
pub(super) struct Steps {
    known: Places,
    /// By place, then by letter.
    sets: Vec<Places>,
    unions: Vec<Places>,
}

impl Steps {
    /// The derivative by each letter, unless a summand has no row yet or one that is not all sets.
    #[inline]
    pub(super) fn of(&mut self, store: &Store, sum: Places, letters: Letter) -> Option<&[Places]> {
        let letters = letters as usize;
        if !sum.without(self.known).is_empty() {
            sum.without(self.known).try_for_each(|place| self.learn(store, place, letters))?;
        }
        self.unions.clear();
        self.unions.extend((0..letters).map(|letter| {
            sum.fold(Places::default(), |mut union, place| {
                union |= self.sets[place * letters + letter];
                union
            })
        }));
        Some(&self.unions)
    }

    #[cold]
    fn learn(&mut self, store: &Store, place: usize, letters: usize) -> Option<()> {
        let row = store.part_row(store.universe.term(place)).filter(|_| letters <= MOST_LETTERS)?;
        self.sets.resize(self.sets.len().max((place + 1) * letters), Places::default());
        for (letter, value) in row.entries() {
            self.sets[place * letters + letter as usize] = store.places(value.node())?;
        }
        self.known |= Places::only(place);
        Some(())
    }
}
