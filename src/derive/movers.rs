//! Which arguments of a long call are changed by some letter, and by which.

use crate::store::universe::bits;
use crate::store::{Row, Store, Term};

/// From this many letters on, it pays to find those that matter.
pub(super) const MANY_LETTERS: usize = 8;
const KEPT: usize = 512;

/// What the letters do to an argument.
#[derive(Clone, Copy)]
pub(super) struct Moved {
    pub(super) argument: Term,
    /// No other letter changes it.
    pub(super) letters: u64,
    /// Where all of them lead, or [`SEVERAL`].
    pub(super) target: Term,
}

/// No term has an odd address.
pub(super) const SEVERAL: Term = Term(1);
const UNMOVED: Moved = Moved { argument: Term::ZERO, letters: 0, target: SEVERAL };

impl Moved {
    fn new(argument: Term, row: Row<'_>, letters: u64) -> Self {
        let mut own = Moved { argument, ..UNMOVED };
        for (letter, next) in bits(letters).map(|letter| (letter, row.get(letter).node())) {
            if next != argument {
                own.target = if own.letters == 0 || own.target == next { next } else { SEVERAL };
                own.letters |= 1 << letter;
            }
        }
        own
    }
}

#[derive(Default)]
pub(super) struct Movers {
    /// Recent arguments, by their hashes.
    kept: Vec<Moved>,
    found: Vec<(usize, Moved)>,
}

impl Movers {
    /// The arguments that may move, with their places. `None` after stacking those that have no row yet.
    #[inline(always)]
    pub(super) fn of(
        &mut self,
        store: &Store,
        arguments: &[u32],
        letters: usize,
        pending: &mut Vec<Term>,
    ) -> Option<&[(usize, Moved)]> {
        let (waiting, all, mut count) = (pending.len(), u64::MAX.unbounded_shr(64 - letters as u32), 0);
        self.kept.resize(if letters < MANY_LETTERS { 0 } else { KEPT }, UNMOVED);
        self.found.resize(arguments.len(), (0, UNMOVED));
        let (kept, found) = (&mut self.kept[..], &mut self.found[..]);
        for (place, argument) in arguments.iter().map(|&argument| Term(argument)).enumerate() {
            let moved = match kept.get_mut((argument.0.wrapping_mul(0x9e37_79b1) >> (32 - KEPT.ilog2())) as usize) {
                Some(known) if known.argument == argument => *known,
                slot => match (store.part_row(argument), slot) {
                    (None, _) => {
                        pending.push(argument);
                        continue;
                    }
                    (Some(_), None) => Moved { argument, letters: all, target: SEVERAL },
                    (Some(row), Some(slot)) => {
                        *slot = Moved::new(argument, row, all);
                        *slot
                    }
                },
            };
            // Whether one moves is too hard to predict for a branch.
            found[count] = (place, moved);
            count += usize::from(moved.letters != 0);
        }
        (pending.len() == waiting).then_some(&found[..count])
    }
}
