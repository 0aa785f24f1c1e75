//! One thread's way to add to the store: it interns nodes and publishes rows.

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use super::digest::hash;
use super::heirs::Heirs;
use super::node::{LONGEST_PAYLOAD, Shape, unrolled};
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

    /// The table must have room for one more node. If that is new, it gets its heirs as far as the block reaches.
    #[inline(always)]
    fn find_or_add(
        &mut self,
        store: &Store,
        mut probe: Probe<'_>,
        (shape, payload): (Shape, &[u32]),
        mut heirs: impl Heirs,
        describe: &mut impl Describe,
    ) -> Term {
        if let Some(term) = store.find(&mut probe, shape, payload).or_else(|| store.heir_call(shape, payload)) {
            return term;
        }
        let length = store.words_for(payload.len());
        if self.nodes.len() < length as usize || payload.len() >= LONGEST_PAYLOAD {
            let block = (payload.len() < LONGEST_PAYLOAD).then(|| store.arena.block(length as usize)).flatten();
            let Some(block) = block else { return store.exhausted() };
            self.nodes = block;
        }
        let (address, mut last, mut end) = (self.nodes.start, Term(self.nodes.start), self.nodes.start + length);
        store.write(last, shape, payload, describe);
        while let Some((shape, payload)) = heirs.over(store, last)
            && store.words_for(payload.len()) <= self.nodes.end - end
        {
            store.write(Term(end), shape, payload, describe);
            store.node(last).note_heir();
            (last, end) = (Term(end), end + store.words_for(payload.len()));
        }
        while !probe.try_insert(address) {
            if let Some(term) = store.find(&mut probe, shape, payload) {
                return term;
            }
        }
        self.nodes.start = end;
        self.promised -= 1;
        Term(address)
    }
}

impl Store {
    #[inline(always)]
    fn write(&self, term: Term, shape: Shape, payload: &[u32], describe: &mut impl Describe) {
        let node = self.node(term);
        node.write(shape, payload);
        if self.has_two_layers {
            node.second_memo().set(0);
        }
        let (null, is_term) = describe.describe(node, shape, payload);
        node.complete(shape, null, is_term);
        if !is_term && !self.has_mere_values.load(Relaxed) {
            self.has_mere_values.store(true, Relaxed);
        }
    }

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

    /// The one node with this shape and payload. For a product, the caller has looked for an heir.
    #[inline(always)]
    pub(crate) fn intern(
        &mut self,
        shape: Shape,
        payload: &[u32],
        heirs: impl Heirs,
        mut describe: impl Describe,
    ) -> Term {
        let store = self.store;
        if !self.reserve(1) {
            return store.exhausted();
        }
        let slots = self.slots.get_or_insert_with(|| store.table.read()).view();
        self.hint = slots.hint();
        let probe = slots.probe(hash(shape, payload));
        self.space.find_or_add(store, probe, (shape, payload), heirs, &mut describe)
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
                        self.space.find_or_add(store, slots.resume(hash, place), (shape, payload), (), &mut describe)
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
        memo.set(Row::write(address, self.store.arena.at(address), entries, value));
        Ok(true)
    }
}
