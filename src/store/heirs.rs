//! Nodes that are found without the table.
//!
//! While a new node is not published, nothing else can stand over it. So its thread may lay one parent right after it,
//! its heir, which is then found through the child. A long word misses the cache once and not for each letter, and a
//! call over a new weighted sum needs no slot of its own.

use std::sync::atomic::Ordering::Relaxed;

use super::node::Shape;
use super::{Kind, Store, Term};

/// The nodes that are wanted over a node, in case it is new.
pub(crate) trait Heirs {
    /// The shape and the payload of the next one, which stands over `last`.
    fn over(&mut self, store: &Store, last: Term) -> Option<(Shape, &[u32])>;
}

impl Heirs for () {
    #[inline(always)]
    fn over(&mut self, _: &Store, _: Term) -> Option<(Shape, &[u32])> {
        None
    }
}

/// The longer products that these factors make of a product, from their last on.
pub(crate) struct Factors<'a> {
    earlier: &'a [Term],
    pair: [u32; 2],
}

impl<'a> Factors<'a> {
    pub(crate) fn new(earlier: &'a [Term]) -> Self {
        Factors { earlier, pair: [0; 2] }
    }
}

impl Heirs for Factors<'_> {
    #[inline(always)]
    fn over(&mut self, _: &Store, last: Term) -> Option<(Shape, &[u32])> {
        self.pair = [self.earlier.split_off_last()?.0, last.0];
        Some((Shape::PRODUCT, &self.pair))
    }
}

/// The call that has a weighted sum at this place of its payload.
pub(crate) struct Caller<'a> {
    pub(crate) tuple: &'a mut [u32],
    pub(crate) place: Option<usize>,
}

impl Heirs for Caller<'_> {
    #[inline(always)]
    fn over(&mut self, store: &Store, sum: Term) -> Option<(Shape, &[u32])> {
        self.tuple[self.place.take()?] = sum.0;
        if !store.has_heir_calls.load(Relaxed) {
            store.has_heir_calls.store(true, Relaxed);
        }
        Some((Shape::new(Kind::Call, self.tuple.len()), self.tuple))
    }
}

impl Store {
    /// The node with this shape and payload, if it is the heir of `child`.
    #[inline(always)]
    pub(crate) fn heir(&self, child: Term, shape: Shape, payload: &[u32]) -> Option<Term> {
        let node = self.node(child);
        let heir = node.has_heir().then(|| Term(child.0 + self.words_for(node.shape().length())))?;
        self.node(heir).is(shape, payload).then_some(heir)
    }

    /// A call that the table lacks may be the heir of any of its arguments.
    #[inline(always)]
    pub(super) fn heir_call(&self, shape: Shape, payload: &[u32]) -> Option<Term> {
        let may_be = self.has_heir_calls.load(Relaxed) && shape.kind() == Kind::Call;
        may_be.then(|| self.find_heir_call(shape, payload))?
    }

    #[inline(never)]
    fn find_heir_call(&self, shape: Shape, payload: &[u32]) -> Option<Term> {
        payload[..payload.len() - 1].iter().find_map(|&argument| self.heir(Term(argument), shape, payload))
    }
}
