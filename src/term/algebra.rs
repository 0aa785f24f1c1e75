//! One thread's handle on the terms: its buffers, its count of work, and interning.

use std::sync::atomic::Ordering::Relaxed;

use ahash::AHashMap;

use super::draft::Drafts;
use super::null::{Describer, Nulls};
use super::{Order, Scalars, Terms};
use crate::base::limits::Watch;
use crate::base::stop::Stop;
use crate::store::heirs::Heirs;
use crate::store::node::Shape;
use crate::store::{Coefficient, Kind, Space, Term, Value, Writer};

/// Builds terms in normal form and the values of derivatives, and takes them apart. Supports, monads and
/// operators are written in its operations.
pub struct Algebra<'a> {
    pub(crate) store: &'a Terms,
    pub(super) writer: Writer<'a>,
    pub(super) local: Local,
    /// Rough steps since the last checkpoint.
    pub(crate) work: usize,
    /// The caps that an operation with a very large result looks at, and the memory that its caller holds.
    pub(crate) caps: Option<(&'a Watch, usize)>,
    /// A cap that cut an operation short. Its result is wrong, so nothing is published until this is cleared.
    pub(crate) cut_short: Option<Stop>,
    /// The large sum that was derived last. A derivative often has all its summands, and can then link to it.
    pub(crate) likely_base: Term,
}

/// What a thread keeps to itself, so that a step allocates nothing and shares nothing.
#[derive(Default)]
pub(super) struct Local {
    /// Summands being collected: an address above a coefficient.
    pub(super) summands: Vec<u64>,
    pub(super) payload: Vec<u32>,
    pub(super) drafts: Drafts,
    pub(super) pairs: Vec<(Coefficient, Coefficient)>,
    pub(super) nulls: Nulls,
    /// The suffixes of a product that is being rebuilt, and their first factors.
    pub(super) suffixes: (Vec<Term>, Vec<Term>),
    /// Products of a long product and a term.
    pub(super) products: AHashMap<(Term, Term), Term>,
    /// What each named rule of [`Algebra::rewrite`] gave.
    pub(super) rewritten: AHashMap<(&'static str, Term), Value>,
    pub(super) order: Option<Box<Order>>,
    reported_bytes: usize,
}

/// Steps between two looks at the clock and the memory: some tens of microseconds.
const CHECKPOINT_WORK: usize = 8192;

impl Drop for Algebra<'_> {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.forget_drafts();
            let space: Space = std::mem::take(&mut self.writer.space);
            self.store.idle.lock().push((space, std::mem::take(&mut self.local)));
        }
    }
}

impl<'a> Algebra<'a> {
    pub(crate) fn new(store: &'a Terms) -> Self {
        let (space, local) = store.idle.lock().pop().unwrap_or_default();
        Algebra {
            store,
            writer: Writer::new(store, space),
            local,
            work: CHECKPOINT_WORK,
            caps: None,
            cut_short: None,
            likely_base: Term::ZERO,
        }
    }

    /// The arithmetic of the weights.
    pub fn scalars(&self) -> Scalars<'a> {
        Scalars(&self.store.weights)
    }

    /// Whether enough work has been done to check the caps.
    #[inline]
    pub(crate) fn is_due(&self) -> bool {
        self.work >= CHECKPOINT_WORK
    }

    /// Checks the caps if that is due. `held` is the caller's own memory.
    #[inline]
    pub(crate) fn poll(&mut self, watch: &Watch, held: usize) -> Result<(), Stop> {
        if self.is_due() { self.checkpoint(watch, held) } else { Ok(()) }
    }

    /// Counts `work` steps of a long operation that holds `bytes`, and says whether a cap has fallen. The
    /// operation should then return at once: the engine drops its result.
    pub fn is_capped(&mut self, work: usize, bytes: usize) -> bool {
        self.work = self.work.saturating_add(work);
        if let (None, Some((watch, held))) = (self.cut_short, self.caps) {
            self.cut_short = self.poll(watch, held.saturating_add(bytes)).err();
        }
        self.cut_short.is_some()
    }

    /// Whether every result so far is right.
    #[inline]
    pub(crate) fn is_sound(&self) -> Result<(), Stop> {
        self.cut_short.map_or_else(|| self.store.is_sound(), Err)
    }

    #[cold]
    pub(crate) fn checkpoint(&mut self, watch: &Watch, held: usize) -> Result<(), Stop> {
        self.release();
        let Local { products, rewritten, order, reported_bytes, .. } = &mut self.local;
        let cached =
            16 * products.capacity() + 32 * rewritten.capacity() + order.as_ref().map_or(0, |order| order.bytes());
        if cached > *reported_bytes {
            self.store.cache_bytes.fetch_add(cached - *reported_bytes, Relaxed);
            *reported_bytes = cached;
        }
        self.is_sound()?;
        // After a stop the next poll checks again, in case a caller has gone on.
        watch.check(self.store.bytes().saturating_add(held)).map(|()| self.work = 0)
    }

    /// Lets other threads grow the table. Call it before waiting, or before using a second `Algebra`.
    pub(crate) fn release(&mut self) {
        self.writer.release();
    }

    /// The canonical order of terms, with this thread's cache.
    pub(crate) fn order(&mut self) -> &mut Order {
        self.local.order.get_or_insert_default()
    }

    /// The one node with this kind and payload.
    #[inline(always)]
    pub(super) fn intern(&mut self, kind: Kind, payload: &[u32]) -> Term {
        self.intern_before(Shape::new(kind, payload.len()), payload, ())
    }

    /// The same, with the nodes that are wanted over it.
    #[inline(always)]
    pub(super) fn intern_before(&mut self, shape: Shape, payload: &[u32], heirs: impl Heirs) -> Term {
        let Algebra { store, writer, local, work, .. } = self;
        *work += 8 + payload.len();
        writer.intern(shape, payload, heirs, Describer { store, buffers: &mut local.nulls, work })
    }
}
