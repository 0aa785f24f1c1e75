//! One thread's handle on the terms: its buffers, its count of work, and interning.

use std::sync::atomic::Ordering::Relaxed;

use ahash::AHashMap;

use super::draft::Drafts;
use super::{Identities, Order, Scalars, Terms};
use crate::base::limits::Watch;
use crate::base::stop::Stop;
use crate::store::node::Shape;
use crate::store::{Coefficient, Kind, Layer, Node, Role, Space, Term, Value, Writer};
use crate::syntax::Letter;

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
}

/// What a thread keeps to itself, so that a step allocates nothing and shares nothing.
#[derive(Default)]
pub(super) struct Local {
    /// Summands being collected: an address above a coefficient.
    pub(super) summands: Vec<u64>,
    pub(super) payload: Vec<u32>,
    pub(super) drafts: Drafts,
    pub(super) pairs: Vec<(Coefficient, Coefficient)>,
    nulls: Vec<Coefficient>,
    pub(super) factors: Vec<Term>,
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
        Algebra { store, writer: Writer::new(store, space), local, work: CHECKPOINT_WORK, caps: None, cut_short: None }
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
        let shape = Shape::new(kind, payload.len());
        self.intern_hashed(shape, self.store.hash(shape, payload), payload)
    }

    #[inline(always)]
    pub(super) fn intern_hashed(&mut self, shape: Shape, hash: u32, payload: &[u32]) -> Term {
        let Algebra { store, writer, local, work, .. } = self;
        *work += 8 + payload.len();
        writer.intern(shape, hash, payload, |node| {
            let (null, is_term) = local.describe(store, node, work);
            *work += store.weights.work_on(null);
            (null, is_term)
        })
    }

    /// Records a term's derivatives: sorted by letter, none zero.
    #[inline]
    pub(crate) fn publish(&mut self, term: Term, layer: Layer, entries: &[(Letter, Value)]) -> Result<(), Stop> {
        self.cut_short.map_or_else(|| self.writer.publish(term, layer, entries), Err)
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
                let mut is_term = store.identities != Identities::Trivial;
                self.pairs.clear();
                let link = node.link();
                if let Some(base) = link.filter(|link| link.base != Term::ZERO).map(|link| store.node(link.base)) {
                    is_term &= base.is_term();
                    self.pairs.extend((base.null() != Coefficient::ZERO).then_some((Coefficient::ONE, base.null())));
                }
                for (coefficient, summand) in link.map_or_else(|| node.summands(), |link| link.own()) {
                    is_term &= store.apart != Some(summand);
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
            Kind::Operation => {
                self.nulls.clear();
                self.nulls.extend(node.operands().map(null));
                match weights.signature(node.function()).role {
                    Role::Group => (self.nulls[0], true),
                    // Whether a reference reads the empty word depends on the bindings, so it may.
                    Role::Reference | Role::GroupEnd => (Coefficient::ONE, true),
                    _ => {
                        let failure = self.nulls.iter().find(|null| null.is_failure()).copied();
                        let constructor = store.constructor(node.function());
                        (failure.unwrap_or_else(|| constructor.null(Scalars(weights), &self.nulls)), true)
                    }
                }
            }
            Kind::State => (store.data().null(node.datum()), true),
        }
    }
}
