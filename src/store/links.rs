//! Large Boolean sums that share their summands.
//!
//! Such a sum is a few summands of its own and a link to a base, another large sum. Its derivative is then theirs
//! with the base's, which is remembered, so a step costs what changed. Searching for many words this way is Aho and
//! Corasick's construction: the base is the failure state.
//!
//! One sum can be split in many ways, and which is met first depends on the threads. So its hash adds up those of
//! its summands, and sums with one hash are compared summand by summand. There is still one node for each sum.

use std::sync::atomic::Ordering::Relaxed;

use super::node::{Link, Shape};
use super::owners::Kinds;
use super::{Kind, Node, Store, Term};

/// A sum with this many summands is a link, unless it is a bit set.
const LARGE: usize = 64;
/// The words after the own summands.
const TAIL: usize = 4;
const DEEPEST: usize = 64;
/// A link costs about as much as this many summands.
const LINK_COST: usize = 16;

pub(super) fn hash_of(payload: &[u32]) -> u32 {
    payload[payload.len() - 2]
}

fn summand_hash(summand: u32) -> u32 {
    let mixed = u64::from(summand).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93) >> 32) as u32
}

impl Link<'_> {
    pub(crate) fn count(self) -> usize {
        self.count as usize
    }

    fn kinds(self) -> Kinds {
        Kinds(self.later_kinds.0 | Kinds::of(self.own.len(), self.count()).0)
    }

    /// Whether a sum of this one and that many more summands is cheaper as a link to it than on its own.
    pub(crate) fn can_bear(self, more: usize) -> bool {
        let depth = usize::from(self.depth);
        depth < DEEPEST.min(self.count() / LINK_COST) && more * depth <= 2 * self.count()
    }
}

impl Store {
    /// Makes sorted summands the payload of their sum.
    #[inline]
    pub(crate) fn plain_sum(&self, summands: &mut Vec<u32>) -> Shape {
        if self.has_sets && summands.len() >= LARGE {
            self.linked(summands, Term::ZERO)
        } else {
            Shape::new(Kind::Sum, summands.len())
        }
    }

    /// Makes sorted summands the payload of their sum with `base`, unless it has them all.
    pub(crate) fn extended_sum(&self, summands: &mut Vec<u32>, base: Term) -> Option<Shape> {
        summands.retain(|&summand| !self.has_summand(base, summand));
        (!summands.is_empty()).then(|| self.linked(summands, base))
    }

    #[inline]
    fn has_summand(&self, mut sum: Term, summand: u32) -> bool {
        let kinds = self.owners.of(summand);
        while let Some(link) = self.node(sum).link() {
            let is_own = || link.own.binary_search_by_key(&summand, |word| word.load(Relaxed)).is_ok();
            if kinds.meets(Kinds::of(link.own.len(), link.count())) && is_own() {
                return true;
            }
            sum = if kinds.meets(link.later_kinds) { link.base } else { Term::ZERO };
        }
        false
    }

    /// Takes the summands of `base` out of sorted summands, if they are all there, and are most of them.
    pub(crate) fn take_out(&self, summands: &mut Vec<u32>, base: Term) -> bool {
        let is_near =
            |link: &Link<'_>| link.depth == 1 && (link.count()..link.count() * 9 / 8).contains(&summands.len());
        let Some(link) = self.node(base).link().filter(is_near) else { return false };
        let (mut own, mut rest) = (link.own.iter().map(|word| word.load(Relaxed)).peekable(), Vec::new());
        rest.extend(summands.iter().filter(|&summand| own.next_if_eq(summand).is_none()));
        own.peek().is_none().then(|| *summands = rest).is_some()
    }

    fn linked(&self, own: &mut Vec<u32>, base: Term) -> Shape {
        let (count, hash, depth, kinds) = self
            .node(base)
            .link()
            .map_or((0, 0, 0, Kinds::NONE), |link| (link.count, link.hash, link.depth, link.kinds()));
        let hash = own.iter().fold(hash, |hash, &summand| hash.wrapping_add(summand_hash(summand)));
        let (count, kind) = (count + own.len() as u32, Kinds::of(own.len(), count as usize + own.len()));
        self.owners.record(own, kind);
        own.extend([base.0, count, hash, u32::from_le_bytes([1, depth + 1, kinds.0, 0])]);
        Shape::of_link(own.len())
    }

    /// Starts fetching what deriving the links among these terms reads. Each round reads what the one before fetched.
    pub(crate) fn prefetch_links(&self, terms: &[Term]) {
        let mut bases = smallvec::SmallVec::<[Term; 32]>::new();
        for link in terms.iter().filter_map(|&term| self.node(term).link()) {
            for summand in link.own.iter().take(4).map(|word| word.load(Relaxed)) {
                // A word's rest lies right before it.
                self.prefetch(Term(summand.saturating_sub(self.words_for(2))));
                self.prefetch(Term(summand));
                self.owners.prefetch(summand);
            }
            self.prefetch(link.base);
            bases.push(link.base);
        }
        bases.iter().for_each(|&base| self.arena.prefetch(self.part_memo(self.node(base)), 4));
        for row in bases.iter().filter_map(|&base| self.part_row(base)) {
            row.entries().take(4).for_each(|(_, target)| self.prefetch(target.node()));
        }
    }

    fn links(&self, sum: Term) -> impl Iterator<Item = Link<'_>> {
        std::iter::successors(self.node(sum).link(), |link| self.node(link.base).link())
    }

    /// Whether the node is the sum in this link's payload, however it is split.
    #[cold]
    pub(super) fn is_same_sum(&self, node: Node<'_>, payload: &[u32]) -> bool {
        let (own, &[base, count, ..]) = payload.split_last_chunk::<TAIL>().expect("a link has its tail");
        node.link().is_some_and(|link| link.count == count) && {
            let inherited = self.links(Term(base)).flat_map(Link::own).map(|(_, summand)| summand.0);
            let mut sides: [Vec<u32>; 2] = [
                own.iter().copied().chain(inherited).collect(),
                node.summands().map(|(_, summand)| summand.0).collect(),
            ];
            // Each is a few sorted runs, which this sort merges.
            sides.iter_mut().for_each(|side| side.sort());
            sides[0] == sides[1]
        }
    }
}
