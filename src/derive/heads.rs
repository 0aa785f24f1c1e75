//! `unfold` for small Boolean expressions, which are most of a study.
//!
//! Their states are few products with the same factors over and over. So the leaves that a product's first factor
//! leads to are remembered as a bit set, and a row is the union of those along its nullable factors. These are
//! Champarnaud and Ziadi's continuations, found as they are needed.

use ahash::AHashMap;

use super::Deriver;
use crate::store::universe::PLACES;
use crate::store::{Coefficient, Kind, Places, Term};
use crate::syntax::Letter;

const MOST_HEADS: usize = 4 * PLACES;
/// The walk recurses, to this depth of factors within factors.
const DEEPEST: usize = 48;
const FIRST_CAPACITY: usize = 112;

/// A set of the numbers of leaves.
type Leaves = Places;

#[derive(Default)]
pub(super) struct Heads {
    /// The leaves of a product's first factor, with the other factors after them.
    known: AHashMap<Term, Leaves>,
    /// What follows the letter of each leaf, and the place of that term if it has one.
    followers: Vec<(Term, Places)>,
    /// The leaves of each letter, in order.
    letters: Vec<(Letter, Leaves)>,
    /// Those whose follower has no place.
    unplaced: Leaves,
    /// Set for good when the automaton has proved too large.
    is_spent: bool,
}

impl Heads {
    /// Goes on only while `fits`.
    #[inline]
    fn check(&mut self, fits: bool) -> Option<()> {
        self.is_spent |= !fits;
        fits.then_some(())
    }
}

impl Deriver<'_> {
    /// The leaves of a star or a product, unless they are too many or it needs more than sums, products and stars.
    pub(super) fn leaves_of(&mut self, term: Term) -> Option<Leaves> {
        let heads = &mut self.packed.heads;
        if heads.is_spent || !self.algebra.store.has_sets {
            return None;
        }
        if heads.followers.capacity() == 0 {
            heads.known.reserve(FIRST_CAPACITY);
            heads.followers.reserve(FIRST_CAPACITY);
            self.drafts.reserve(FIRST_CAPACITY / 2);
            self.drafted.reserve(FIRST_CAPACITY / 2);
            self.algebra.reserve_drafts(FIRST_CAPACITY / 4);
        }
        self.factors_before(term, Term::ONE, 0)
    }

    /// Drafts their row if it is all bit sets. Otherwise it gathers them for `merge`, and says so by false.
    pub(super) fn draft_leaves(&mut self, leaves: Leaves) -> bool {
        let Heads { followers, letters, unplaced, .. } = &self.packed.heads;
        let are_placed = leaves.within(*unplaced).is_empty();
        for &(letter, own) in letters {
            let own = own.within(leaves);
            if !are_placed {
                own.for_each(|leaf| self.gathered.leaves.push((letter, Coefficient::ONE, followers[leaf].0)));
            } else if !own.is_empty() {
                let targets = own.fold(Places::default(), |mut targets, leaf| {
                    targets |= followers[leaf].1;
                    targets
                });
                self.drafts.push((letter, self.algebra.draft_set(targets).opened()));
            }
        }
        self.algebra.work += 8 * letters.len();
        are_placed
    }

    /// The leaves of `d(term) ⋉ follower`.
    fn leaves_before(&mut self, term: Term, follower: Term, depth: usize) -> Option<Leaves> {
        let node = self.algebra.store.node(term);
        match node.kind() {
            Kind::Zero | Kind::One => Some(Leaves::default()),
            Kind::Letter => self.leaf(node.letter(), follower),
            Kind::Star | Kind::Product => self.factors_before(term, follower, depth),
            Kind::Sum => {
                let mut summands = node.summands();
                self.packed.heads.check(summands.len() <= PLACES)?;
                summands.try_fold(Leaves::default(), |mut leaves, (_, summand)| {
                    leaves |= self.leaves_before(summand, follower, depth)?;
                    Some(leaves)
                })
            }
            _ => None,
        }
    }

    /// The same for a star or a product: the leaves of its factors, up to the first that is not nullable.
    fn factors_before(&mut self, mut term: Term, follower: Term, depth: usize) -> Option<Leaves> {
        let (store, mut leaves) = (self.algebra.store, Leaves::default());
        let mut whole = self.algebra.product(term, follower);
        // A cap or a full arena leaves `whole` unfinished.
        self.packed.heads.check(depth < DEEPEST && self.algebra.is_sound().is_ok())?;
        loop {
            let node = store.node(term);
            let is_last = node.kind() != Kind::Product;
            let (factor, rest) = if is_last { (term, follower) } else { (node.first(), store.node(whole).second()) };
            let factor_node = store.node(factor);
            self.algebra.work += 4;
            leaves |= match self.packed.heads.known.get(&whole) {
                Some(&head) => head,
                None => {
                    self.packed.heads.check(self.packed.heads.known.len() < MOST_HEADS)?;
                    let head = match factor_node.kind() {
                        Kind::Star => self.leaves_before(factor_node.first(), whole, depth + 1),
                        _ => self.leaves_before(factor, rest, depth + 1),
                    }?;
                    self.packed.heads.known.insert(whole, head);
                    head
                }
            };
            match factor_node.null() {
                Coefficient::ONE if !is_last => (term, whole) = (node.second(), rest),
                null => return (!null.is_failure()).then_some(leaves),
            }
        }
    }

    fn leaf(&mut self, letter: Letter, follower: Term) -> Option<Leaves> {
        let heads = &mut self.packed.heads;
        heads.check(heads.followers.len() < PLACES)?;
        let (leaf, place) = (Leaves::only(heads.followers.len()), self.algebra.store.place(follower));
        heads.followers.push((follower, place.unwrap_or_default()));
        if place.is_none() {
            heads.unplaced |= leaf;
        }
        match heads.letters.binary_search_by_key(&letter, |&(own, _)| own) {
            Ok(index) => heads.letters[index].1 |= leaf,
            Err(index) => heads.letters.insert(index, (letter, leaf)),
        }
        Some(leaf)
    }
}
