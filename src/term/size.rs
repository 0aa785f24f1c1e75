//! The size of terms as trees, which can be exponential in their shared size.

use ahash::AHashMap;

use super::{Coefficient, Node, Store, Term};

/// Counts letters, constants, weights and operators, with one `+` between two summands. It saturates.
///
/// Only parts are remembered, and they are forgotten when they are many, so that measuring every state
/// does not copy the automaton.
#[derive(Default)]
pub(crate) struct Sizes {
    known: AHashMap<Term, u64>,
    /// The most parts that one term brought. Forgetting sooner would measure them over and over.
    largest: usize,
}

impl Sizes {
    pub(crate) fn of(&mut self, store: &Store, term: Term) -> u64 {
        if self.is_crowded(1 << 16) {
            self.known.clear();
        }
        let node = store.node(term);
        self.total(node).unwrap_or_else(|| {
            node.children().for_each(|child| _ = self.remembered(store, child));
            self.total(node).expect("the parts were just measured")
        })
    }

    /// The size of a term that will be asked for again.
    pub(super) fn remembered(&mut self, store: &Store, term: Term) -> u64 {
        if let Some(&size) = self.known.get(&term) {
            return size;
        }
        let known = &mut self.known;
        let parts = store.below([term], |part, _| !known.contains_key(&part) && known.insert(part, 0).is_none());
        self.largest = self.largest.max(parts.len());
        for part in parts {
            let size = self.total(store.node(part)).expect("children come first");
            self.known.insert(part, size);
        }
        self.known[&term]
    }

    fn total(&self, node: Node<'_>) -> Option<u64> {
        node.children().try_fold(own_size(node), |size, child| Some(size.saturating_add(*self.known.get(&child)?)))
    }

    pub(super) fn len(&self) -> usize {
        self.known.len()
    }

    pub(super) fn is_crowded(&self, most: usize) -> bool {
        self.known.len() > (4 * self.largest).max(most)
    }
}

/// What the node adds to the sizes of its children.
pub(crate) fn own_size(node: Node<'_>) -> u64 {
    let operators = if node.is_sum() {
        node.summands().len() - 1 + node.coefficients().filter(|&weight| weight != Coefficient::ONE).count()
    } else {
        1
    };
    operators as u64
}
