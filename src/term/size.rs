//! The size of terms as trees, which can be exponential in their shared size.

use ahash::AHashMap;

use crate::store::{Coefficient, Kind, Node, Store, Term};

const FIRST_CAPACITY: usize = 200;

/// Counts letters, constants, weights and operators, with one `+` between two summands. It saturates.
///
/// Only parts are remembered, and they are forgotten when they are many, so that measuring every state
/// does not copy the automaton.
#[derive(Default)]
pub(crate) struct Sizes {
    known: AHashMap<Term, u64>,
    /// The most parts that one term brought. Forgetting sooner would measure them over and over.
    largest: usize,
    pending: Vec<Term>,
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
    #[inline]
    pub(super) fn remembered(&mut self, store: &Store, term: Term) -> u64 {
        self.known.get(&term).copied().unwrap_or_else(|| self.measure(store, term))
    }

    fn measure(&mut self, store: &Store, term: Term) -> u64 {
        let before = self.known.len();
        self.known.reserve(FIRST_CAPACITY.saturating_sub(before));
        self.pending.push(term);
        let mut size = 0;
        while let Some(&part) = self.pending.last() {
            let (node, waiting, known) = (store.node(part), self.pending.len(), &self.known);
            let mut add = |size: u64, child: Term| {
                let own = known.get(&child).copied();
                self.pending.extend(own.is_none().then_some(child));
                size.saturating_add(own.unwrap_or(0))
            };
            size = match node.kind() {
                Kind::Product => [node.first(), node.second()].into_iter().fold(1, add),
                Kind::Star => add(1, node.first()),
                // A part may be stacked by many parents, and a wide one is slow to measure again.
                _ => known.get(&part).copied().unwrap_or_else(|| node.children().fold(own_size(node), add)),
            };
            if self.pending.len() == waiting {
                self.known.insert(part, size);
                self.pending.pop();
            }
        }
        self.largest = self.largest.max(self.known.len() - before);
        size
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
        usize::from(node.kind() != Kind::State)
    };
    operators as u64
}
