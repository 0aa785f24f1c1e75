//! One thread's handle on the store: it interns nodes and publishes rows.

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use ahash::AHashMap;
use parking_lot::RwLockReadGuard;

use super::draft::Drafts;
use super::{Identities, Order, Terms};
use crate::base::limits::Watch;
use crate::base::stop::Stop;
use crate::store::node::{HEADER_WORDS, LONGEST_PAYLOAD, Shape};
use crate::store::table::Slots;
use crate::store::{Coefficient, Kind, Node, Row, Term, Value};
use crate::syntax::Letter;

/// Builds terms in normal form and the values of derivatives. A [`Support`](crate::support::Support)
/// is written in its operations.
pub struct Algebra<'a> {
    pub(crate) store: &'a Terms,
    /// Held between checkpoints.
    slots: Option<RwLockReadGuard<'a, Slots>>,
    pub(super) local: Local,
    /// Rough steps since the last checkpoint.
    pub(crate) work: usize,
}

/// What a thread keeps to itself, so that a step allocates nothing and shares nothing.
#[derive(Default)]
pub(super) struct Local {
    nodes: Range<u32>,
    rows: Range<u32>,
    /// Insertions that the table has room for.
    promised: usize,
    /// Summands being collected: an address above a coefficient.
    pub(super) summands: Vec<u64>,
    pub(super) payload: Vec<u32>,
    pub(super) drafts: Drafts,
    pub(super) pairs: Vec<(Coefficient, Coefficient)>,
    nulls: Vec<Coefficient>,
    pub(super) factors: Vec<Term>,
    /// Products of a long product and a term.
    pub(super) products: AHashMap<(Term, Term), Term>,
    pub(super) order: Option<Box<Order>>,
    reported_bytes: usize,
}

impl Local {
    pub(super) fn filling(nodes: Range<u32>) -> Self {
        Local { nodes, ..Local::default() }
    }
}

/// Steps between two looks at the clock and the memory: some tens of microseconds.
const CHECKPOINT_WORK: usize = 8192;

impl Drop for Algebra<'_> {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.forget_drafts();
            self.store.idle.lock().push(std::mem::take(&mut self.local));
        }
    }
}

impl<'a> Algebra<'a> {
    pub(crate) fn new(store: &'a Terms) -> Self {
        let local = store.idle.lock().pop().unwrap_or_default();
        Algebra { store, slots: None, local, work: CHECKPOINT_WORK }
    }

    /// Checks the caps if enough work has been done. `held` is the caller's own memory.
    #[inline]
    pub(crate) fn poll(&mut self, watch: &Watch, held: usize) -> Result<(), Stop> {
        if self.work < CHECKPOINT_WORK { Ok(()) } else { self.checkpoint(watch, held) }
    }

    #[cold]
    fn checkpoint(&mut self, watch: &Watch, held: usize) -> Result<(), Stop> {
        self.release();
        let cached = 16 * self.local.products.capacity() + self.local.order.as_ref().map_or(0, |order| order.bytes());
        if cached > self.local.reported_bytes {
            self.store.cache_bytes.fetch_add(cached - self.local.reported_bytes, Relaxed);
            self.local.reported_bytes = cached;
        }
        self.store.is_sound()?;
        // After a stop the next poll checks again, in case a caller has gone on.
        watch.check(self.store.bytes() + held).map(|()| self.work = 0)
    }

    /// Lets other threads grow the table. Call it before waiting, or before using a second `Algebra`.
    pub(crate) fn release(&mut self) {
        self.slots = None;
    }

    /// The canonical order of terms, with this thread's cache.
    pub(crate) fn order(&mut self) -> &mut Order {
        self.local.order.get_or_insert_default()
    }

    #[cold]
    fn exhausted(&self) -> Term {
        self.store.is_exhausted.store(true, Relaxed);
        Term::ZERO
    }

    #[inline]
    pub(super) fn slots(&mut self) -> &Slots {
        self.slots.get_or_insert_with(|| self.store.table.read())
    }

    /// The one node with this kind and payload.
    #[inline(always)]
    pub(super) fn intern(&mut self, kind: Kind, payload: &[u32]) -> Term {
        let shape = Shape::new(kind, payload.len());
        self.intern_hashed(shape, self.store.hash(shape, payload), payload)
    }

    #[inline(always)]
    pub(super) fn intern_hashed(&mut self, shape: Shape, hash: u32, payload: &[u32]) -> Term {
        let store = self.store;
        self.work += 8 + payload.len();
        if self.local.promised == 0 {
            self.release();
            let Some(promised) = store.table.promise() else { return self.exhausted() };
            self.local.promised = promised;
        }
        if payload.len() >= LONGEST_PAYLOAD {
            return self.exhausted();
        }
        let mut probe = self.slots.get_or_insert_with(|| store.table.read()).probe(hash);
        let length = (HEADER_WORDS + payload.len()).next_multiple_of(2);
        let mut is_written = false;
        loop {
            while let Some(address) = probe.next_match() {
                if store.node(Term(address)).is(shape, payload) {
                    return Term(address);
                }
            }
            if !std::mem::replace(&mut is_written, true) {
                if self.local.nodes.len() < length {
                    let Some(block) = store.arena.block(length) else { return self.exhausted() };
                    self.local.nodes = block;
                }
                let node = store.node(Term(self.local.nodes.start));
                node.write(shape, payload);
                let (null, is_term) = self.local.describe(store, node, &mut self.work);
                node.complete(null, is_term);
                if !is_term && !store.has_mere_values.load(Relaxed) {
                    store.has_mere_values.store(true, Relaxed);
                }
                self.work += store.weights.work_on(null);
            }
            let address = self.local.nodes.start;
            if probe.try_insert(address) {
                self.local.nodes.start += length as u32;
                self.local.promised -= 1;
                return Term(address);
            }
        }
    }

    /// Records a term's derivatives: sorted by letter, none zero. Two threads that race write equal rows.
    #[inline]
    pub(crate) fn publish(&mut self, term: Term, entries: &[(Letter, Value)]) -> Result<(), Stop> {
        let length = Row::words_for(entries);
        if self.local.rows.len() < length {
            self.local.rows = self.store.arena.block(length).ok_or(Stop::MaxMemory)?;
        }
        self.store.is_sound()?;
        let address = self.local.rows.start;
        self.local.rows.start += length as u32;
        let words = self.store.arena.at(address);
        Row::write(words, entries);
        self.store.node(term).set_memo(address);
        Ok(())
    }
}

impl Local {
    /// A new node's weight for the empty word, and whether it is a term. A call's arguments add to `work`.
    #[inline]
    fn describe(&mut self, store: &Terms, node: Node<'_>, work: &mut usize) -> (Coefficient, bool) {
        let weights = &store.weights;
        let null = |term: Term| store.node(term).null();
        match node.kind() {
            Kind::Zero | Kind::Letter => (Coefficient::ZERO, true),
            Kind::One => (Coefficient::ONE, true),
            Kind::Sum | Kind::WeightedSum => {
                if let Some(places) = node.places() {
                    return (store.universe.null(places), true);
                }
                let mut is_term = store.identities == Identities::Linear;
                self.pairs.clear();
                for (coefficient, summand) in node.summands() {
                    let summand = store.node(summand);
                    is_term &= summand.is_term() & !summand.is_sum();
                    if summand.null() != Coefficient::ZERO || coefficient.is_failure() {
                        self.pairs.push((coefficient, summand.null()));
                    }
                }
                (weights.dot(&self.pairs), is_term)
            }
            Kind::Plus => {
                (weights.dot(&[node.first(), node.second()].map(|term| (Coefficient::ONE, null(term)))), true)
            }
            Kind::Product => (weights.mul(null(node.first()), null(node.second())), true),
            Kind::Star => {
                (weights.arithmetic.star(null(node.first())).expect("stars are checked as they are read"), true)
            }
            Kind::LeftWeight => (weights.mul(node.weight(), null(node.first())), true),
            Kind::RightWeight | Kind::Scaled => {
                (weights.mul(null(Value::pure(node.first()).node()), node.weight()), node.kind() == Kind::RightWeight)
            }
            Kind::Call | Kind::Application => {
                self.nulls.clear();
                self.nulls.extend(node.arguments().map(|argument| null(argument.node())));
                *work += self.nulls.iter().map(|&null| weights.work_on(null)).sum::<usize>();
                (weights.call(node.function(), &self.nulls), node.kind() == Kind::Call)
            }
        }
    }
}
