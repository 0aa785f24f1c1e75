//! Brzozowski's derivative of a sum that is a bit set: the union of its summands' sets, letter by letter.

use crate::store::universe::PLACES;
use crate::store::{Places, Store};
use crate::syntax::Letter;

/// One thread's table of the sets that each place leads to. It has a column for each letter that it has met, so a
/// large alphabet costs nothing where it is not used.
#[derive(Default)]
pub(super) struct Steps {
    known: Places,
    /// By place: the columns in which it leads somewhere.
    used: Vec<Places>,
    /// Each column's letter, and its sets by place.
    columns: Vec<(Letter, Vec<Places>)>,
    unions: Vec<(Letter, Places)>,
}

/// With no more columns than these, looking at all is quicker than finding the used ones.
const FEW_COLUMNS: usize = 4;

impl Steps {
    /// The derivatives that are not zero, by letter, unless a summand has no row yet or one that is not all sets.
    #[inline(always)]
    pub(super) fn of(&mut self, store: &Store, sum: Places) -> Option<&[(Letter, Places)]> {
        if !sum.without(self.known).is_empty() {
            sum.without(self.known).try_for_each(|place| self.learn(store, place))?;
        }
        let Steps { used, columns, unions, .. } = self;
        unions.clear();
        let live =
            if columns.len() <= FEW_COLUMNS { Places::from((1 << columns.len()) - 1) } else { united(sum, used) };
        for column in live {
            let (letter, sets) = &columns[column];
            let union = united(sum, sets);
            if !union.is_empty() {
                unions.push((*letter, union));
            }
        }
        if !unions.is_sorted_by_key(|&(letter, _)| letter) {
            unions.sort_unstable_by_key(|&(letter, _)| letter);
        }
        Some(unions)
    }

    #[cold]
    fn learn(&mut self, store: &Store, place: usize) -> Option<()> {
        let row = store.part_row(store.universe.term(place))?;
        let length = self.used.len().max((place + 1).next_multiple_of(16));
        if length > self.used.len() {
            let tables = self.columns.iter_mut().map(|(_, sets)| sets).chain([&mut self.used]);
            tables.for_each(|sets| sets.resize(length, Places::default()));
        }
        for (letter, value) in row.entries() {
            let set = store.places(value.node())?;
            let column = self.columns.iter().position(|&(own, _)| own == letter).unwrap_or(self.columns.len());
            if column == self.columns.len() {
                // A set of columns is as wide as a set of places.
                (column < PLACES).then(|| self.columns.push((letter, vec![Places::default(); length])))?;
            }
            self.columns[column].1[place] = set;
            self.used[place] |= Places::only(column);
        }
        self.known |= Places::only(place);
        Some(())
    }
}

#[inline(always)]
fn united(places: Places, sets: &[Places]) -> Places {
    places.fold(Places::default(), |mut union, place| {
        union |= sets[place];
        union
    })
}
