//! Rows straight from a node's payload, for the three kinds of which large automata are made: bit sets, calls and
//! weighted sums. A payload is all they need, so `ahead` can derive nodes that are not interned yet.

use std::sync::atomic::Ordering::Relaxed;

use super::Deriver;
use super::buffers::{Outcome, Packed};
use crate::store::node::Shape;
use crate::store::{Coefficient, FunctionId, Kind, Layer, Node, Places, Term, Value};
use crate::support::{Calls, Properties, Settling, Sums};
use crate::syntax::Letter;
use crate::term::{Draft, Identities};

/// The most words in a payload, and the most letters for a call.
pub(super) const LONGEST: usize = 128;
const MOST_LETTERS: usize = 64;
/// From this many letters on, it pays to remember which of them move an argument.
const MANY_LETTERS: usize = 8;
const KEPT_MOVES: usize = 509;

impl Deriver<'_> {
    #[inline(always)]
    pub(super) fn draft_packed(&mut self, source: Draft, node: Node<'_>, is_state: bool) -> Outcome {
        let shape = node.shape();
        if let Some(places) = node.places() {
            return self.draft_set(source, places, is_state);
        }
        if !matches!(shape.kind(), Kind::Call | Kind::WeightedSum) || shape.length() > LONGEST {
            return Outcome::Unfit;
        }
        let mut payload = std::mem::take(&mut self.packed.payload);
        payload.clear();
        payload.extend(node.words());
        let outcome = self.draft_payload(source, shape, &payload, is_state);
        self.packed.payload = payload;
        outcome
    }

    #[inline]
    pub(super) fn draft_payload(&mut self, source: Draft, shape: Shape, payload: &[u32], is_state: bool) -> Outcome {
        match shape.kind() {
            _ if shape.is_set() => self.draft_set(source, Places::read(payload, |&word| word), is_state),
            Kind::Call => self.draft_tuple(source, shape, payload),
            Kind::WeightedSum => self.draft_vector(source, payload.as_chunks().0),
            _ => Outcome::Unfit,
        }
    }

    #[inline]
    fn draft_set(&mut self, source: Draft, places: Places, is_state: bool) -> Outcome {
        // Either way, the derivative of a Boolean sum is the one term that its summands' derivatives spell.
        let layer = match self.properties {
            Properties { sums: Sums::Spelled, .. } => Layer::Part,
            Properties { sums: Sums::Combined, settling: Settling::Factored, .. } if is_state => Layer::State,
            _ => return Outcome::Unfit,
        };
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

    /// A call is a tuple of terms. Each letter starts from a copy of it, and replaces those that it moves.
    fn draft_tuple(&mut self, source: Draft, shape: Shape, payload: &[u32]) -> Outcome {
        let (store, letters, length) = (self.algebra.store, self.letters as usize, payload.len());
        let (arguments, signature) = (&payload[..length - 1], store.weights.signature(FunctionId(payload[length - 1])));
        let is_spelled = self.properties.calls_of(signature.is_multilinear) == Calls::Spelled;
        if !is_spelled || letters > MOST_LETTERS || store.identities == Identities::Strong {
            return Outcome::Unfit;
        }
        let (Packed { table, moves, .. }, pending) = (&mut self.packed, &mut self.gathered.pending);
        let (waiting, mut moved, mut emptied) = (pending.len(), 0u64, 0u64);
        table.clear();
        match *payload {
            // Short copies of a known length need no call.
            [first, second] => table.extend((0..letters).flat_map(|_| [first, second])),
            [first, second, third] => table.extend((0..letters).flat_map(|_| [first, second, third])),
            [first, second, third, fourth] => table.extend((0..letters).flat_map(|_| [first, second, third, fourth])),
            _ => (0..letters).for_each(|_| table.extend_from_slice(payload)),
        }
        moves.resize(if letters < MANY_LETTERS { 0 } else { KEPT_MOVES }, (Term::ZERO, 0));
        for (place, &argument) in arguments.iter().enumerate() {
            let known = moves.get_mut(argument as usize / 2 % KEPT_MOVES);
            if known.as_deref() == Some(&(Term(argument), 0)) {
                continue;
            }
            let Some(row) = store.part_row(Term(argument)) else {
                pending.push(Term(argument));
                continue;
            };
            let (column, mut own) = (table.get_mut(place..).unwrap_or_default(), 0);
            let mut put = |letter: usize, value: Value| {
                if value.node() != Term(argument) {
                    column[letter * length] = value.node().0;
                    own |= 1 << letter;
                    emptied |= u64::from(value == Value::ZERO) << letter;
                }
            };
            match known {
                Some(&mut (term, letters)) if term == Term(argument) => {
                    let rests =
                        std::iter::successors(Some(letters), |&rest| Some(rest & (rest - 1)).filter(|&rest| rest != 0));
                    rests.map(u64::trailing_zeros).for_each(|letter| put(letter as usize, row.get(letter)));
                }
                _ => {
                    row.for_each_letter(letters, put);
                    known.into_iter().for_each(|known| *known = (Term(argument), own));
                }
            }
            moved |= own;
        }
        if pending.len() > waiting {
            return Outcome::Waiting;
        }
        if store.has_mere_values.load(Relaxed) {
            return Outcome::Unfit;
        }
        for (letter, tuple) in table.chunks_exact(length).enumerate() {
            let is_zero = || {
                signature.is_absorbing || (signature.keeps_zero && tuple[..length - 1].iter().all(|&term| term == 0))
            };
            if moved >> letter & 1 == 0 {
                self.drafts.push((letter as Letter, source));
            } else if emptied >> letter & 1 == 0 || !is_zero() {
                self.drafts.push((letter as Letter, self.algebra.draft_node(shape, tuple)));
            }
        }
        self.algebra.work += table.len();
        self.end_row(source, Layer::Part);
        Outcome::Drafted
    }

    /// A weighted sum is a vector of coefficients, which each letter multiplies by a sparse matrix.
    fn draft_vector(&mut self, source: Draft, summands: &[[u32; 2]]) -> Outcome {
        let (store, Packed { plans, table, pairs, .. }) = (self.algebra.store, &mut self.packed);
        // Large weights take long enough to need a look at the caps between them.
        if self.properties.sums != Sums::Combined || summands.iter().any(|&[_, weight]| Coefficient(weight).is_stored())
        {
            return Outcome::Unfit;
        }
        let Some(plan) = plans.of(store, summands) else { return Outcome::Unfit };
        let mut last = Draft::ready(Value::ZERO);
        for step in &plan.steps {
            if let Some(targets) = &step.targets {
                table.clear();
                for (target, sources) in targets {
                    let pair =
                        |&(place, weight): &(u32, Coefficient)| (Coefficient(summands[place as usize][1]), weight);
                    let weight = match &sources[..] {
                        [only] => store.weights.dot(&[pair(only)]),
                        [first, second] => store.weights.dot(&[pair(first), pair(second)]),
                        _ => {
                            pairs.clear();
                            pairs.extend(sources.iter().map(pair));
                            store.weights.dot(pairs)
                        }
                    };
                    if weight != Coefficient::ZERO {
                        table.extend([target.0, weight.0]);
                    }
                }
                let collected = table.as_chunks().0;
                last = if let &[[only, weight]] = collected
                    && weight == Coefficient::ONE.0
                {
                    Draft::ready(Value(only))
                } else if collected.iter().any(|&[_, weight]| weight != Coefficient::ONE.0) {
                    self.algebra.draft_node(Shape::new(Kind::WeightedSum, table.len()), table).spread()
                } else {
                    let parts = collected.iter().map(|&[term, _]| (Coefficient::ONE, Value(term)));
                    self.algebra.draft(|algebra| algebra.combine(&parts.collect::<smallvec::SmallVec<[_; 8]>>()))
                };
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
