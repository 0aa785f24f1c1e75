//! Rows straight from a node's payload, for the kinds of which large automata are made: words, sums and calls.
//! A payload is all they need, so `ahead` can derive nodes that are not interned yet.

use super::Deriver;
use super::buffers::{Outcome, Packed};
use super::chains::FEW_CHAINS;
use super::plans::{is_light, is_weighted};
use crate::store::node::{Shape, unrolled};
use crate::store::{Coefficient, Kind, Layer, Node, Places, Term, Value};
use crate::support::{Products, Properties, Settling, Sums};
use crate::syntax::Letter;
use crate::term::{Algebra, Draft};

/// The most words in a payload.
pub(super) const LONGEST: usize = crate::store::digest::WEIGHED;
/// The most that are copied to the stack.
const SHORT: usize = 8;

impl Deriver<'_> {
    #[inline(always)]
    pub(super) fn draft_packed(&mut self, source: Draft, node: Node<'_>, is_state: bool) -> Outcome {
        let shape = node.shape();
        if shape.kind() == Kind::Product {
            return self.draft_led(source, node);
        }
        if !matches!(shape.kind(), Kind::Call | Kind::Sum | Kind::WeightedSum) {
            return Outcome::Unfit;
        }
        self.draft_fetched(
            source,
            shape,
            is_state,
            #[inline(always)]
            |_, payload| node.copy_to(payload),
        )
    }

    /// Derives the payload that `fetch` writes.
    #[inline(always)]
    pub(super) fn draft_fetched(
        &mut self,
        source: Draft,
        shape: Shape,
        is_state: bool,
        fetch: impl Fn(&Self, &mut [u32]),
    ) -> Outcome {
        unrolled(
            shape.length(),
            #[inline(always)]
            |length| {
                if let Some(payload) = [0; SHORT].get_mut(..length) {
                    fetch(self, payload);
                    return self.draft_payload(source, shape, payload, is_state);
                }
                if length > LONGEST {
                    return Outcome::Unfit;
                }
                let mut payload = std::mem::take(&mut self.packed.payload);
                payload.resize(length, 0);
                fetch(self, &mut payload);
                let outcome = self.draft_payload(source, shape, &payload, is_state);
                self.packed.payload = payload;
                outcome
            },
        )
    }

    #[inline(always)]
    fn draft_payload(&mut self, source: Draft, shape: Shape, payload: &[u32], is_state: bool) -> Outcome {
        match (shape.kind(), payload) {
            (_, &[low, high]) if shape.is_set() => {
                self.draft_low_set(source, u64::from(high) << 32 | u64::from(low), is_state)
            }
            _ if shape.is_set() => self.draft_set(source, Places::read(payload, |&word| word), is_state),
            (Kind::Sum, _) if !shape.is_linked() => self.draft_slice(source, payload, is_state),
            (Kind::Call, _) => self.draft_tuple(source, payload),
            (Kind::WeightedSum, _) => self.draft_vector(source, payload.as_chunks().0),
            _ => Outcome::Unfit,
        }
    }

    /// The letter that a product starts with and its rest, if the support has declared that the one leads to the other.
    #[inline(always)]
    pub(super) fn led_by_letter(&self, node: Node<'_>) -> Option<(Letter, Term)> {
        let Properties { sums, products, .. } = self.properties;
        if node.kind() != Kind::Product || sums == Sums::Unknown || products == Products::Unknown {
            return None;
        }
        let first = self.algebra.store.node(node.first());
        (first.kind() == Kind::Letter).then(|| (first.letter(), node.second()))
    }

    #[inline(always)]
    fn draft_led(&mut self, source: Draft, product: Node<'_>) -> Outcome {
        let Some((letter, rest)) = self.led_by_letter(product) else { return Outcome::Unfit };
        self.drafts.push((letter, Draft::ready(Value::pure(rest))));
        self.end_row(source, Layer::Part);
        Outcome::Drafted
    }

    /// The row in which a Boolean sum leads to the one term that its summands' derivatives spell.
    #[inline(always)]
    fn layer_of_unions(&self, is_state: bool) -> Option<Layer> {
        match self.properties {
            Properties { sums: Sums::Spelled, .. } => Some(Layer::Part),
            Properties { sums: Sums::Combined, settling: Settling::Factored, .. } if is_state => Some(Layer::State),
            _ => None,
        }
    }

    #[inline(never)]
    fn draft_low_set(&mut self, source: Draft, places: u64, is_state: bool) -> Outcome {
        let Some(layer) = self.layer_of_unions(is_state) else { return Outcome::Unfit };
        let Some(groups) = self.packed.low_steps.of(self.algebra.store, places) else {
            return self.draft_set(source, Places::from(places), is_state);
        };
        let mut last = (places, source);
        for group in groups {
            let Some(unions) = group.unions(places) else { continue };
            for (letter, &union) in group.letters.clone().zip(&unions) {
                if union != 0 {
                    if union != last.0 {
                        last = (union, self.algebra.draft_low_set(union));
                    }
                    self.drafts.push((letter, last.1));
                }
            }
        }
        self.end_row(source, layer);
        Outcome::Drafted
    }

    #[inline(never)]
    fn draft_set(&mut self, source: Draft, places: Places, is_state: bool) -> Outcome {
        let Some(layer) = self.layer_of_unions(is_state) else { return Outcome::Unfit };
        let Some(unions) = self.packed.steps.of(self.algebra.store, places) else { return Outcome::Unfit };
        let mut draft = source;
        for (index, &(letter, union)) in unions.iter().enumerate() {
            if index == 0 || unions[index - 1].1 != union {
                draft = self.algebra.draft_set(union);
            }
            self.drafts.push((letter, draft));
        }
        self.end_row(source, layer);
        Outcome::Drafted
    }

    /// A short Boolean sum in which a summand has no place.
    #[inline(never)]
    fn draft_slice(&mut self, source: Draft, summands: &[u32], is_state: bool) -> Outcome {
        let (store, waiting, start) = (self.algebra.store, self.gathered.pending.len(), self.drafts.len());
        let is_fit = store.has_sets && summands.len() <= FEW_CHAINS;
        let Some(layer) = self.layer_of_unions(is_state).filter(|_| is_fit) else { return Outcome::Unfit };
        self.forget_parts();
        for summand in summands.iter().map(|&summand| Term(summand)) {
            if let Some(row) = store.part_row(summand) {
                for (letter, value) in row.entries() {
                    self.gather(letter, Coefficient::ONE, value);
                }
                self.algebra.work += row.width();
            } else if let Some((letter, rest)) = self.led_by_letter(store.node(summand)) {
                self.gather(letter, Coefficient::ONE, Value::pure(rest));
            } else {
                self.gathered.pending.push(summand);
            }
        }
        if self.gathered.pending.len() > waiting {
            return Outcome::Waiting;
        }
        if self.add_parts(Sums::Spelled).is_err() {
            // The equations meet that cap again, and report it.
            self.drafts.truncate(start);
            return Outcome::Unfit;
        }
        self.end_row(source, layer);
        Outcome::Drafted
    }

    /// A weighted sum is a vector of coefficients, which each letter multiplies by a sparse matrix.
    #[inline(never)]
    fn draft_vector(&mut self, source: Draft, summands: &[[u32; 2]]) -> Outcome {
        let (store, Packed { plans, table, pairs, .. }) = (self.algebra.store, &mut self.packed);
        if self.properties.sums != Sums::Combined || !is_light(summands) {
            return Outcome::Unfit;
        }
        let Some(plan) = plans.of(store, summands) else { return Outcome::Unfit };
        let mut last = Draft::ready(Value::ZERO);
        for step in &plan.steps {
            if !step.is_as_before {
                table.clear();
                step.multiply(&store.weights, summands, pairs, table);
                last = draft_collected(&mut self.algebra, table);
            }
            if !last.is_zero() {
                self.drafts.push((step.letter, last));
            }
        }
        self.algebra.work += plan.size;
        self.end_row(source, Layer::Part);
        Outcome::Drafted
    }
}

/// The combination `[summand, coefficient…]`, whose summands are sorted and whose coefficients are not zero.
#[inline(always)]
pub(super) fn draft_collected(algebra: &mut Algebra<'_>, payload: &[u32]) -> Draft {
    match payload.as_chunks().0 {
        &[[only, weight]] if weight == Coefficient::ONE.0 => Draft::ready(Value(only)),
        collected if is_weighted(collected) => unrolled(
            payload.len(),
            #[inline(always)]
            |length| algebra.draft_node(Shape::new(Kind::WeightedSum, length), &payload[..length]).spread(),
        ),
        collected => {
            let parts = collected.iter().map(|&[term, _]| (Coefficient::ONE, Value(term)));
            algebra.draft(|algebra| algebra.combine(&parts.collect::<smallvec::SmallVec<[_; 8]>>()))
        }
    }
}
