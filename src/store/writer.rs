//! One thread's way to add to the store: it interns nodes and publishes rows.

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use super::node::{HEADER_WORDS, LONGEST_PAYLOAD, Shape};
use super::sync::RwLockReadGuard;
use super::table::Slots;
use super::{Coefficient, Layer, Letter, Node, Row, Store, Term, Value};
use crate::base::stop::Stop;

/// The blocks that one thread is filling. They outlive the thread, for the next one.
#[derive(Default)]
pub(crate) struct Space {
    nodes: Range<u32>,
    rows: Range<u32>,
    /// Insertions that the table has room for.
    promised: usize,
}

impl Space {
    pub(super) fn filling(nodes: Range<u32>) -> Self {
        Space { nodes, ..Space::default() }
    }
}

/// A node that is to be interned with others.
pub(crate) struct Key {
    pub(crate) shape: Shape,
    pub(crate) hash: u32,
    /// Where its payload starts among theirs.
    pub(crate) start: u32,
    /// `0` until it is interned.
    pub(crate) node: Term,
}

impl Key {
    #[inline(always)]
    pub(crate) fn payload<'p>(&self, payloads: &'p [u32]) -> &'p [u32] {
        &payloads[self.start as usize..][..self.shape.length()]
    }
}

pub(crate) struct Writer<'a> {
    store: &'a Store,
    /// Held between checkpoints.
    slots: Option<RwLockReadGuard<'a, Slots>>,
    pub(crate) space: Space,
}

impl<'a> Writer<'a> {
    pub(crate) fn new(store: &'a Store, space: Space) -> Self {
        Writer { store, slots: None, space }
    }

    /// Lets other threads grow the table.
    pub(crate) fn release(&mut self) {
        self.slots = None;
    }

    #[inline(always)]
    pub(crate) fn slots(&mut self) -> &Slots {
        self.slots.get_or_insert_with(|| self.store.table.read())
    }

    #[cold]
    fn exhausted(&self) -> Term {
        self.store.is_exhausted.store(true, Relaxed);
        Term::ZERO
    }

    /// The one node with this shape and payload. For a new one, `describe` gives its weight for the empty
    /// word, and whether it is a term.
    #[inline(always)]
    pub(crate) fn intern(
        &mut self,
        shape: Shape,
        hash: u32,
        payload: &[u32],
        describe: impl FnOnce(Node<'a>) -> (Coefficient, bool),
    ) -> Term {
        let store = self.store;
        if self.space.promised == 0 {
            self.release();
            let Some(promised) = store.table.promise() else { return self.exhausted() };
            self.space.promised = promised;
        }
        if payload.len() >= LONGEST_PAYLOAD {
            return self.exhausted();
        }
        let mut probe = self.slots.get_or_insert_with(|| store.table.read()).probe(hash);
        let length = (HEADER_WORDS + payload.len() + usize::from(store.has_two_layers)).next_multiple_of(2);
        let mut describe = Some(describe);
        loop {
            while let Some(address) = probe.next_match() {
                let node = store.node(Term(address));
                if node.is(shape, payload) || (shape.is_linked() && store.is_same_sum(node, payload)) {
                    return Term(address);
                }
            }
            if let Some(describe) = describe.take() {
                if self.space.nodes.len() < length {
                    let Some(block) = store.arena.block(length) else { return self.exhausted() };
                    self.space.nodes = block;
                }
                let node = store.node(Term(self.space.nodes.start));
                node.write(shape, payload);
                if store.has_two_layers {
                    node.second_memo().set(0);
                }
                let (null, is_term) = describe(node);
                node.complete(shape, null, is_term);
                if !is_term && !store.has_mere_values.load(Relaxed) {
                    store.has_mere_values.store(true, Relaxed);
                }
            }
            let address = self.space.nodes.start;
            if probe.try_insert(address) {
                self.space.nodes.start += length as u32;
                self.space.promised -= 1;
                return Term(address);
            }
        }
    }

    /// [`intern`](Self::intern) for many nodes, which are first all fetched from memory.
    #[inline]
    pub(crate) fn intern_all(
        &mut self,
        keys: &mut [Key],
        payloads: &[u32],
        mut describe: impl FnMut(Node<'a>, Shape, &[u32]) -> (Coefficient, bool),
    ) {
        let (store, slots) = (self.store, self.slots());
        for key in keys.iter_mut() {
            if let Some(address) = slots.probe(key.hash).next_match() {
                key.node = Term(address);
                store.prefetch(key.node);
            }
        }
        for key in keys {
            let (shape, payload) = (key.shape, key.payload(payloads));
            if key.node == Term::ZERO || !store.node(key.node).is(shape, payload) {
                key.node = self.intern(shape, key.hash, payload, |node| describe(node, shape, payload));
            }
        }
    }

    /// Records a term's derivatives: sorted by letter, none zero. It says whether they were unknown. Two threads
    /// that race write equal rows.
    #[inline(always)]
    pub(crate) fn publish<T: Copy>(
        &mut self,
        term: Term,
        layer: Layer,
        entries: &[(Letter, T)],
        value: impl Fn(T) -> Value,
    ) -> Result<bool, Stop> {
        let (node, length) = (self.store.node(term), Row::words_for(entries));
        let memo =
            if layer == Layer::Part && self.store.has_two_layers { node.second_memo() } else { node.first_memo() };
        if memo.get() != 0 {
            return Ok(false);
        }
        if self.space.rows.len() < length {
            self.space.rows = self.store.arena.block(length).ok_or(Stop::MaxMemory)?;
        }
        let address = self.space.rows.start;
        self.space.rows.start += length as u32;
        Row::write(self.store.arena.at(address), entries, value);
        memo.set(address);
        Ok(true)
    }
}
