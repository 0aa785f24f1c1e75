//! One thread's way to add to the store: it interns nodes and publishes rows.

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use super::node::{HEADER_WORDS, LONGEST_PAYLOAD, Shape, unrolled};
use super::sync::RwLockReadGuard;
use super::table::{Hint, Probe, Slots};
use super::{Coefficient, Layer, Letter, Node, Row, Store, Term, Value};
use crate::base::stop::Stop;

/// The most nodes that are fetched together.
const BATCH: usize = 128;

/// Gives a new node's weight for the empty word, and says whether it is a term.
pub(crate) trait Describe {
    fn describe(&mut self, node: Node<'_>, shape: Shape, payload: &[u32]) -> (Coefficient, bool);
}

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

    /// The table must have room for one more node.
    #[inline(always)]
    fn find_or_add(
        &mut self,
        store: &Store,
        mut probe: Probe<'_>,
        shape: Shape,
        payload: &[u32],
        describe: &mut impl Describe,
    ) -> Term {
        if let Some(term) = store.find(&mut probe, shape, payload) {
            return term;
        }
        let length = (HEADER_WORDS + payload.len() + usize::from(store.has_two_layers)).next_multiple_of(2);
        if self.nodes.len() < length || payload.len() >= LONGEST_PAYLOAD {
            let block = (payload.len() < LONGEST_PAYLOAD).then(|| store.arena.block(length)).flatten();
            let Some(block) = block else { return store.exhausted() };
            self.nodes = block;
        }
        let (address, node) = (self.nodes.start, store.node(Term(self.nodes.start)));
        node.write(shape, payload);
        if store.has_two_layers {
            node.second_memo().set(0);
        }
        let (null, is_term) = describe.describe(node, shape, payload);
        node.complete(shape, null, is_term);
        if !is_term && !store.has_mere_values.load(Relaxed) {
            store.has_mere_values.store(true, Relaxed);
        }
        while !probe.try_insert(address) {
            if let Some(term) = store.find(&mut probe, shape, payload) {
                return term;
            }
        }
        self.nodes.start += length as u32;
        self.promised -= 1;
        Term(address)
    }
}

impl Store {
    #[inline(always)]
    fn is_node(&self, term: Term, shape: Shape, payload: &[u32]) -> bool {
        self.node(term).is(shape, payload) || (shape.is_linked() && self.is_same_sum(self.node(term), payload))
    }

    #[inline(always)]
    fn find(&self, probe: &mut Probe<'_>, shape: Shape, payload: &[u32]) -> Option<Term> {
        loop {
            let term = Term(probe.next_match()?);
            if self.is_node(term, shape, payload) {
                return Some(term);
            }
        }
    }

    #[cold]
    fn exhausted(&self) -> Term {
        self.is_exhausted.store(true, Relaxed);
        Term::ZERO
    }
}

/// A node that is to be interned with others.
pub(crate) struct Key {
    pub(crate) shape: Shape,
    hash: u32,
    /// Where its payload starts among theirs.
    start: u32,
    /// `0` until it is interned.
    pub(crate) node: Term,
    /// How far its probe has got.
    place: u32,
}

impl Key {
    #[inline(always)]
    pub(crate) fn new(shape: Shape, hash: u32, start: usize) -> Self {
        Key { shape, hash, start: start as u32, node: Term::ZERO, place: 0 }
    }

    #[inline(always)]
    pub(crate) fn payload<'p>(&self, payloads: &'p [u32]) -> &'p [u32] {
        &payloads[self.start as usize..][..self.shape.length()]
    }
}

pub(crate) struct Writer<'a> {
    store: &'a Store,
    /// Held between checkpoints.
    slots: Option<RwLockReadGuard<'a, Slots>>,
    pub(crate) hint: Hint,
    pub(crate) space: Space,
}

impl<'a> Writer<'a> {
    pub(crate) fn new(store: &'a Store, space: Space) -> Self {
        Writer { store, slots: None, hint: Hint::default(), space }
    }

    /// Lets other threads grow the table.
    pub(crate) fn release(&mut self) {
        self.slots = None;
    }

    /// Makes room in the table for some insertions, and says whether there is.
    #[inline(always)]
    fn reserve(&mut self, count: usize) -> bool {
        while self.space.promised < count {
            self.release();
            let Some(promised) = self.store.table.promise() else { return false };
            self.space.promised += promised;
        }
        true
    }

    /// The one node with this shape and payload.
    #[inline(always)]
    pub(crate) fn intern(&mut self, shape: Shape, hash: u32, payload: &[u32], mut describe: impl Describe) -> Term {
        let store = self.store;
        if !self.reserve(1) {
            return store.exhausted();
        }
        let probe = self.slots.get_or_insert_with(|| store.table.read()).view().probe(hash);
        self.space.find_or_add(store, probe, shape, payload, &mut describe)
    }

    /// [`intern`](Self::intern) for many nodes, which are first all fetched from memory.
    #[inline]
    pub(crate) fn intern_all(&mut self, keys: &mut [Key], payloads: &[u32], mut describe: impl Describe) {
        let store = self.store;
        for keys in keys.chunks_mut(BATCH) {
            if !self.reserve(keys.len()) {
                store.exhausted();
                return;
            }
            let slots = self.slots.get_or_insert_with(|| store.table.read()).view();
            self.hint = slots.hint();
            for key in keys.iter_mut() {
                let mut probe = slots.probe(key.hash);
                if let Some(address) = probe.next_match() {
                    key.node = Term(address);
                    store.prefetch(key.node);
                }
                key.place = probe.place();
            }
            for key in keys {
                let Key { shape, hash, start, node, place } = *key;
                key.node = unrolled(
                    shape.length(),
                    #[inline(always)]
                    |length| {
                        let payload = &payloads[start as usize..][..length];
                        if node != Term::ZERO && store.is_node(node, shape, payload) {
                            return node;
                        }
                        self.space.find_or_add(store, slots.resume(hash, place), shape, payload, &mut describe)
                    },
                );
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
