//! Inclusions that show in the terms, with no derivative. A `false` proves nothing.

use super::terms::{Language, Languages, Members, Node, UNBOUNDED};

/// The steps of one attempt, which also bound how deep it recurses.
const FUEL: u32 = 96;
/// Longer lists are not compared in pairs.
const FEW: usize = 16;

impl Languages {
    /// Whether every word of `small` is seen to be one of `large`.
    pub(super) fn implies(&mut self, small: Language, large: Language) -> bool {
        let mut attempt = Attempt { store: self, fuel: FUEL, scanned: 0 };
        let is_implied = attempt.implies(small, large);
        self.work += 1 + 2 * u64::from(FUEL - attempt.fuel) + attempt.scanned;
        is_implied
    }

    /// Drops each item that `is_redundant` beside another one that stays.
    pub(super) fn prune<T: Copy, const N: usize>(
        &mut self,
        items: &mut smallvec::SmallVec<[T; N]>,
        is_redundant: impl Fn(&mut Self, T, T) -> bool,
    ) {
        if items.len() > FEW {
            return;
        }
        for index in (0..items.len()).rev() {
            if (0..items.len()).any(|other| other != index && is_redundant(self, items[index], items[other])) {
                items.remove(index);
            }
        }
    }

    /// Whether one of the sorted members excludes all the words of another.
    pub(super) fn contradict(&mut self, members: &Members) -> bool {
        members.iter().any(|&member| match *self.node(member) {
            Node::Not(inner) if members.len() > FEW => members.binary_search(&inner).is_ok(),
            Node::Not(inner) => members.iter().any(|&other| other != member && self.implies(other, inner)),
            _ => false,
        })
    }
}

struct Attempt<'a> {
    store: &'a Languages,
    fuel: u32,
    scanned: u64,
}

impl Attempt<'_> {
    fn implies(&mut self, small: Language, large: Language) -> bool {
        let store = self.store;
        let (inner, outer) = (store.lengths(small), store.lengths(large));
        self.scanned += 1;
        if small == large || small == Language::ZERO || outer.covers(inner) {
            return true;
        }
        if inner.least < outer.least || inner.most > outer.most || self.fuel == 0 {
            return false;
        }
        self.fuel -= 1;
        match (store.node(small), store.node(large)) {
            (Node::One, _) => true,
            (Node::Union(parts), Node::Union(others)) => {
                parts.iter().all(|&part| others.binary_search(&part).is_ok() || self.implies(part, large))
            }
            (Node::Union(parts), _) => parts.iter().all(|&part| self.implies(part, large)),
            (Node::Meet(parts), Node::Meet(others)) => {
                others.iter().all(|&other| parts.binary_search(&other).is_ok() || self.implies(small, other))
            }
            (_, Node::Meet(others)) => others.iter().all(|&other| self.implies(small, other)),
            (_, Node::Union(others)) => {
                others.binary_search(&small).is_ok()
                    || others.iter().take(4 * FEW).any(|&other| self.implies(small, other))
            }
            (Node::Meet(parts), _) => parts.iter().take(4 * FEW).any(|&part| self.implies(part, large)),
            (&Node::Not(left), &Node::Not(right)) => self.implies(right, left),
            (Node::Class(ranges), Node::Class(others)) => ranges.iter().all(|range| {
                let other = others.get(others.partition_point(|other| other.end <= range.start));
                other.is_some_and(|other| other.start <= range.start && range.end <= other.end)
            }),
            (Node::Concat(..), _) | (_, Node::Concat(..)) => self.implies_by_factors(small, large),
            (_, &Node::Repeat(base, min, max)) => {
                let (inner, least, most) = store.counted(small);
                (min <= least && most <= max && self.implies(inner, base))
                    || (inner != small && min <= 1 && self.implies(small, base))
            }
            _ => false,
        }
    }

    fn implies_by_factors(&mut self, small: Language, large: Language) -> bool {
        let store = self.store;
        let ((head, tail), (other_head, other_tail)) = (store.split_first(small), store.split_first(large));
        // A star can take one factor and still take more.
        let is_star = matches!(store.counted(other_head), (_, 0, UNBOUNDED));
        (self.implies(head, other_head) && (self.implies(tail, other_tail) || (is_star && self.implies(tail, large))))
            || (store.has_empty_word(other_head) && self.implies(small, other_tail))
    }
}
