//! Interning put off, so that the table is fetched from memory for many nodes at once.
//!
//! On a large automaton each lookup misses the cache twice, for the slot and for the node. One at a time,
//! those waits are most of the run.

use super::Algebra;
use super::algebra::Local;
use super::null::Describer;
use crate::base::stop::Stop;
use crate::store::digest::hash;
use crate::store::heirs::Caller;
use crate::store::node::{Shape, unrolled};
use crate::store::{Coefficient, Key, Kind, Layer, Places, Term, Value};
use crate::syntax::Letter;

/// A value whose node may not be interned yet.
#[derive(Clone, Copy)]
pub(crate) struct Draft {
    /// Until the node is interned, this only says whether the value is spread.
    value: Value,
    /// The place among the keys, or [`READY`].
    key: u32,
}

const READY: u32 = u32::MAX;
/// How many sums before its turn a slot is fetched.
const FETCHED_AHEAD: usize = 6;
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

    /// The summands of the sum that this draft is.
    #[inline]
    pub(crate) fn spread(self) -> Self {
        Draft { value: Value::spread(self.value.node()), ..self }
    }

    /// The combination of a set's terms, from the draft of their sum. One term stays as it is.
    #[inline]
    pub(crate) fn opened(self) -> Self {
        if self.key == READY { self } else { self.spread() }
    }

    /// The value, once the keys are interned.
    #[inline(always)]
    fn value(self, keys: &[Key]) -> Value {
        // Ready values and others alternate at random in a row, so neither may take a branch.
        let node = keys.get((self.key as usize).min(keys.len().wrapping_sub(1))).map_or(0, |key| key.node.0);
        std::hint::select_unpredictable(self.key == READY, self.value, Value(node | self.value.0 & 1))
    }
}

#[derive(Default)]
pub(super) struct Drafts {
    /// Whether the next [`intern_last`](Algebra::intern_last) is put off.
    is_open: bool,
    keys: Vec<Key>,
    payloads: Vec<u32>,
    /// The keys that are then put under a weight, which makes a second round of lookups.
    weighted: Vec<(u32, Coefficient)>,
    second_round: Vec<Key>,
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
        if !self.local.drafts.is_open {
            return self.intern_before(shape, payload, ());
        }
        self.draft_node(shape, payload);
        PLACEHOLDER
    }

    /// The one node with this shape and payload, which must be in normal form.
    #[inline(always)]
    pub(crate) fn draft_node(&mut self, shape: Shape, payload: &[u32]) -> Draft {
        let draft = self.draft_at(shape, hash(shape, payload), self.local.drafts.payloads.len());
        self.local.drafts.payloads.extend_from_slice(payload);
        draft
    }

    /// The term that sums these places.
    #[inline(always)]
    pub(crate) fn draft_set(&mut self, places: Places) -> Draft {
        if let Some(low) = places.low().filter(|&low| low != 0) {
            return self.draft_low_set(low);
        }
        if places.is_small() {
            return Draft::ready(self.sum_of(places));
        }
        let (words, length) = places.words();
        let shape = Shape::of_places(length);
        let draft = self.draft_at(shape, hash(shape, &words[..length]), self.local.drafts.payloads.len());
        // Copying a fixed length takes two instructions.
        self.local.drafts.payloads.extend_from_slice(&words);
        draft
    }

    /// The same for low places, of which there is at least one.
    #[inline(always)]
    pub(crate) fn draft_low_set(&mut self, places: u64) -> Draft {
        if places & (places - 1) == 0 {
            return Draft::ready(Value::pure(self.store.universe.term(places.trailing_zeros() as usize)));
        }
        self.draft_node(Shape::of_places(2), &[places as u32, (places >> 32) as u32])
    }

    /// Where the drafts' payloads are written. A caller may append one, and change it until it is drafted.
    #[inline(always)]
    pub(crate) fn payloads(&mut self) -> &mut Vec<u32> {
        &mut self.local.drafts.payloads
    }

    /// The node whose payload lies from `start` on among the [`payloads`](Self::payloads).
    #[inline(always)]
    pub(crate) fn draft_at(&mut self, shape: Shape, hash: u32, start: usize) -> Draft {
        self.writer.hint.prefetch(hash);
        let keys = &mut self.local.drafts.keys;
        keys.push(Key::new(shape, hash, start));
        Draft { value: Value::pure(PLACEHOLDER), key: keys.len() as u32 - 1 }
    }

    /// `weight ▷ call`, for a call that was just drafted and is used nowhere else.
    pub(crate) fn draft_weighted(&mut self, weight: Coefficient, call: Draft) -> Draft {
        match weight {
            Coefficient::ONE => call,
            Coefficient::ZERO => Draft::ready(Value::ZERO),
            _ if call.key == READY => Draft::ready(self.combine(&[(weight, call.value)])),
            _ => {
                self.local.drafts.weighted.push((call.key, weight));
                call.spread()
            }
        }
    }

    /// The shape and the payload of a draft's node, unless it is ready.
    #[inline(always)]
    pub(crate) fn outline(&self, draft: Draft) -> Option<(Shape, &[u32])> {
        let Drafts { keys, payloads, .. } = &self.local.drafts;
        keys.get(draft.key as usize).map(|key| (key.shape, key.payload(payloads)))
    }

    /// Makes room for so many sets at once, which is quicker than growing.
    pub(crate) fn reserve_drafts(&mut self, count: usize) {
        self.local.drafts.keys.reserve(count);
        self.local.drafts.payloads.reserve(8 * count);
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
        self.intern_keys(false);
        let Drafts { keys, payloads, weighted, second_round, .. } = &mut self.local.drafts;
        if weighted.is_empty() {
            return;
        }
        second_round.clear();
        for &(key, weight) in &*weighted {
            let (shape, payload) = (Shape::new(Kind::WeightedSum, 2), [keys[key as usize].node.0, weight.0]);
            let hash = hash(shape, &payload);
            self.writer.hint.prefetch(hash);
            second_round.push(Key::new(shape, hash, payloads.len()));
            payloads.extend(payload);
        }
        self.intern_keys(true);
        let Drafts { keys, weighted, second_round, .. } = &mut self.local.drafts;
        weighted.iter().zip(second_round).for_each(|(&(key, _), sum)| keys[key as usize].node = sum.node);
    }

    fn intern_keys(&mut self, is_second_round: bool) {
        let Algebra { store, writer, local: Local { drafts, nulls, .. }, work, .. } = self;
        let keys = if is_second_round { &mut drafts.second_round } else { &mut drafts.keys };
        *work += 8 * keys.len() + drafts.payloads.len();
        writer.intern_all(keys, &drafts.payloads, Describer { store, buffers: nulls, work });
    }

    /// Interns all drafts and forgets them. It gives the values of these.
    pub(crate) fn resolve(&mut self, drafts: &[Draft], mut each: impl FnMut(usize, Value)) {
        self.intern_drafts();
        drafts.iter().enumerate().for_each(|(index, draft)| each(index, draft.value(&self.local.drafts.keys)));
        self.forget_drafts();
    }

    /// Interns weighted sums of one length, and for each the call in `tuples` that gets it at `place`.
    pub(crate) fn intern_calls<'t>(
        &mut self,
        sums: std::slice::ChunksExact<'_, u32>,
        tuples: impl Iterator<Item = &'t mut [u32]>,
        place: usize,
        calls: &mut Vec<Term>,
    ) {
        let mut later = sums.clone();
        let mut fetch_next = |algebra: &Self| later.next().inspect(|sum| algebra.prefetch_sum(sum)).map(drop);
        (0..FETCHED_AHEAD).for_each(|_| _ = fetch_next(self));
        for (sum, tuple) in sums.zip(tuples) {
            fetch_next(self);
            // A sum of two terms is by far the commonest.
            let sum = match *sum {
                [first, second, third, fourth] => self.intern_under(&[first, second, third, fourth], tuple, place),
                _ => self.intern_under(sum, tuple, place),
            };
            tuple[place] = sum.0;
            let heir = self.store.heir(sum, Shape::new(Kind::Call, tuple.len()), tuple);
            calls.push(heir.unwrap_or_else(|| self.intern(Kind::Call, tuple)));
        }
    }

    #[inline(always)]
    fn intern_under(&mut self, sum: &[u32], tuple: &mut [u32], place: usize) -> Term {
        self.intern_before(Shape::new(Kind::WeightedSum, sum.len()), sum, Caller { tuple, place: Some(place) })
    }

    #[inline(always)]
    fn prefetch_sum(&self, sum: &[u32]) {
        let hash = |length| hash(Shape::new(Kind::WeightedSum, length), &sum[..length]);
        self.writer.hint.prefetch(unrolled(sum.len(), hash));
    }

    /// Records the row of a draft's node, after [`intern_drafts`](Self::intern_drafts). It says whether that was
    /// unknown. The caller has checked that all [is sound](Self::is_sound).
    #[inline(always)]
    pub(crate) fn publish(&mut self, source: Draft, layer: Layer, entries: &[(Letter, Draft)]) -> Result<bool, Stop> {
        let keys = &self.local.drafts.keys[..];
        self.writer.publish(source.value(keys).node(), layer, entries, |draft| draft.value(keys))
    }

    #[inline]
    pub(crate) fn forget_drafts(&mut self) {
        self.local.drafts.keys.clear();
        self.local.drafts.payloads.clear();
        self.local.drafts.weighted.clear();
    }
}
