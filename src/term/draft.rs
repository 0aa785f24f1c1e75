//! Interning put off, so that the table is fetched from memory for many nodes at once.
//!
//! On a large automaton each lookup misses the cache twice, for the slot and for the node. One at a time,
//! those waits are most of the run.

use super::Algebra;
use crate::store::node::Shape;
use crate::store::{Term, Value};

/// A value whose node may not be interned yet.
#[derive(Clone, Copy)]
pub(crate) struct Draft {
    /// Until the node is interned, this only says whether the value is spread.
    value: Value,
    /// The place among the keys, or [`READY`].
    key: u32,
}

const READY: u32 = u32::MAX;
/// Stands for a node until it is interned. It is never looked at.
const PLACEHOLDER: Term = Term(2);

impl Draft {
    #[inline]
    pub(crate) fn ready(value: Value) -> Self {
        Draft { value, key: READY }
    }

    #[inline]
    pub(crate) fn is_zero(self) -> bool {
        self.value == Value::ZERO
    }
}

struct Key {
    shape: Shape,
    hash: u32,
    /// Where the payload starts.
    start: usize,
    node: Term,
}

#[derive(Default)]
pub(super) struct Drafts {
    /// Whether the next [`intern_last`](Algebra::intern_last) is put off.
    is_open: bool,
    keys: Vec<Key>,
    payloads: Vec<u32>,
}

impl Algebra<'_> {
    /// Runs an operation that does nothing with the result of its `intern_last` but return it.
    #[inline]
    pub(crate) fn draft(&mut self, operation: impl FnOnce(&mut Self) -> Value) -> Draft {
        let key = self.local.drafts.keys.len();
        self.local.drafts.is_open = true;
        let value = operation(self);
        self.local.drafts.is_open = false;
        Draft { value, key: if self.local.drafts.keys.len() > key { key as u32 } else { READY } }
    }

    /// Runs an operation that goes on computing with what it interns.
    #[inline]
    pub(super) fn undrafted<T>(&mut self, operation: impl FnOnce(&mut Self) -> T) -> T {
        let is_drafting = std::mem::take(&mut self.local.drafts.is_open);
        let result = operation(self);
        self.local.drafts.is_open = is_drafting;
        result
    }

    /// [`intern`](Self::intern) as the last step of an operation, which a draft puts off.
    #[inline]
    pub(super) fn intern_last(&mut self, shape: Shape, payload: &[u32]) -> Term {
        let hash = self.store.hash(shape, payload);
        if !self.local.drafts.is_open {
            return self.intern_hashed(shape, hash, payload);
        }
        self.writer.slots().prefetch(hash);
        let Drafts { keys, payloads, .. } = &mut self.local.drafts;
        keys.push(Key { shape, hash, start: payloads.len(), node: PLACEHOLDER });
        payloads.extend_from_slice(payload);
        PLACEHOLDER
    }

    /// Whether the drafts would no longer fit the first cache with more.
    #[inline]
    pub(crate) fn has_many_drafts(&self) -> bool {
        self.local.drafts.keys.len() >= 96 || self.local.drafts.payloads.len() >= 2048
    }

    /// Interns the nodes of all drafts.
    #[inline]
    pub(crate) fn intern_drafts(&mut self) {
        if self.local.drafts.keys.is_empty() {
            return;
        }
        let (store, mut drafts) = (self.store, std::mem::take(&mut self.local.drafts));
        if drafts.keys.len() > 4 {
            let slots = self.writer.slots();
            for address in drafts.keys.iter().filter_map(|key| slots.probe(key.hash).next_match()) {
                store.prefetch(Term(address));
            }
        }
        for key in &mut drafts.keys {
            key.node = self.intern_hashed(key.shape, key.hash, &drafts.payloads[key.start..][..key.shape.length()]);
        }
        self.local.drafts = drafts;
    }

    /// The value of a draft, after [`intern_drafts`](Self::intern_drafts).
    #[inline]
    pub(crate) fn drafted(&self, draft: Draft) -> Value {
        self.local.drafts.keys.get(draft.key as usize).map_or(draft.value, |key| Value(key.node.0 | draft.value.0 & 1))
    }

    #[inline]
    pub(crate) fn forget_drafts(&mut self) {
        self.local.drafts.keys.clear();
        self.local.drafts.payloads.clear();
    }
}
