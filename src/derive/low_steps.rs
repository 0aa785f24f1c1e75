//! `steps` for sets within the low places. Such a set is one number, so one pass over it serves several letters.

use std::ops::Range;

use crate::store::Store;
use crate::store::universe::{LOW_PLACES, bits};
use crate::syntax::Letter;

const LANES: usize = 4;
/// Each group is looked at for every set.
const MOST_GROUPS: usize = 16;

/// The sets that each place leads to, by some letters in a row.
pub(super) struct Group {
    /// From a multiple of the lanes to the last that is used.
    pub(super) letters: Range<Letter>,
    /// The places that lead somewhere.
    users: u64,
    sets: Box<[[u64; LANES]; LOW_PLACES]>,
}

#[derive(Default)]
pub(super) struct LowSteps {
    known: u64,
    /// The places that lead to something else than a low set, or by too many letters.
    barred: u64,
    /// By their first letters.
    groups: Vec<Group>,
}

impl LowSteps {
    /// The groups, if they have all that these places lead to.
    #[inline(always)]
    pub(super) fn of(&mut self, store: &Store, sum: u64) -> Option<&[Group]> {
        while sum & !self.known != 0 {
            (sum & self.barred == 0).then(|| self.learn(store, (sum & !self.known).trailing_zeros() as usize))??;
        }
        Some(&self.groups)
    }

    #[cold]
    fn learn(&mut self, store: &Store, place: usize) -> Option<()> {
        let row = store.part_row(store.universe.term(place))?;
        self.barred |= 1 << place;
        for (letter, value) in row.entries() {
            let (set, lane) = (store.places(value.node())?.low()?, letter as usize % LANES);
            let first = letter - lane as Letter;
            let index = self.groups.partition_point(|group| group.letters.start < first);
            if self.groups.get(index).is_none_or(|group| group.letters.start != first) {
                let fresh = || Group { letters: first..letter, users: 0, sets: Box::new([[0; LANES]; LOW_PLACES]) };
                (self.groups.len() < MOST_GROUPS).then(|| self.groups.insert(index, fresh()))?;
            }
            let group = &mut self.groups[index];
            group.letters.end = group.letters.end.max(letter + 1);
            group.users |= 1 << place;
            group.sets[place][lane] = set;
        }
        self.barred ^= 1 << place;
        self.known |= 1 << place;
        Some(())
    }
}

impl Group {
    /// The derivatives of the sum by the group's letters, unless all are zero.
    #[inline(always)]
    pub(super) fn unions(&self, sum: u64) -> Option<[u64; LANES]> {
        let (users, mut unions) = (Some(sum & self.users).filter(|&users| users != 0)?, [0; LANES]);
        for place in bits(users) {
            let sets = &self.sets[place as usize % LOW_PLACES];
            unions.iter_mut().zip(sets).for_each(|(union, set)| *union |= set);
        }
        Some(unions)
    }
}
