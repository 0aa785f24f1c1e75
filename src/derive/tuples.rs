//! A call is a tuple of terms and then its function. Each letter replaces some of those terms.

use std::sync::atomic::Ordering::Relaxed;

use super::Deriver;
use super::buffers::Outcome;
use super::movers::{MANY_LETTERS, Moved, SEVERAL};
use crate::store::digest::Digest;
use crate::store::node::Shape;
use crate::store::universe::bits;
use crate::store::{Coefficient, FunctionId, Kind, Layer, Row, Term, Value};
use crate::support::{Calls, Sums};
use crate::syntax::Letter;
use crate::term::{Draft, Identities};

/// The most letters that one row tries.
pub(super) const MOST_LETTERS: usize = 64;

impl<'a> Deriver<'a> {
    #[inline(always)]
    pub(super) fn draft_tuple(&mut self, source: Draft, tuple: &[u32]) -> Outcome {
        if self.algebra.store.identities == Identities::Strong {
            return Outcome::Unfit;
        }
        match *tuple {
            [first, function] => self.draft_short_tuple(source, [first, function]),
            [first, second, function] => self.draft_short_tuple(source, [first, second, function]),
            [first, second, third, function] => self.draft_short_tuple(source, [first, second, third, function]),
            _ => self.draft_long_tuple(source, tuple),
        }
    }

    #[inline(never)]
    fn draft_short_tuple<const LENGTH: usize>(&mut self, source: Draft, tuple: [u32; LENGTH]) -> Outcome {
        let (store, arity, shape) = (self.algebra.store, LENGTH - 1, Shape::new(Kind::Call, LENGTH));
        let signature = store.weights.signature(FunctionId(tuple[arity]));
        let is_distributed = match self.properties.calls_of(signature.is_multilinear) {
            Calls::Spelled => false,
            Calls::Distributed if self.properties.sums == Sums::Combined => true,
            _ => return Outcome::Unfit,
        };
        let (mut rows, mut is_waiting) = ([Row::default(); LENGTH], false);
        for place in 0..arity {
            if let Some(row) = store.part_row(Term(tuple[place])) {
                rows[place] = row;
            } else {
                self.gathered.pending.push(Term(tuple[place]));
                is_waiting = true;
            }
        }
        if is_waiting {
            return Outcome::Waiting;
        }
        // Where a zero absorbs, the letters of the narrowest row are enough.
        let lead = (self.letters as usize >= MANY_LETTERS && (signature.is_absorbing || is_distributed))
            .then(|| rows[..arity].iter().copied().min_by_key(|row| row.width()))
            .flatten();
        let width = lead.map_or(self.letters as usize, Row::width);
        if width > MOST_LETTERS || store.has_mere_values.load(Relaxed) {
            return Outcome::Unfit;
        }
        let letters = (0..width).map(|index| lead.unwrap_or_default().letter_at(index));
        self.algebra.work += LENGTH * width;
        if is_distributed {
            return self.draft_only_choices(source, tuple, rows, letters);
        }
        let differ = |left: &[u32; LENGTH], right: &[u32; LENGTH]| {
            (0..arity).fold(0, |all, place| all | left[place] ^ right[place]) != 0
        };
        let mut last = (tuple, source);
        for letter in letters {
            let mut next = tuple;
            (0..arity).for_each(|place| next[place] = rows[place].get(letter).node().0);
            if !differ(&next, &tuple) {
                self.drafts.push((letter, source));
            } else if !signature.vanishes(&next[..arity]) {
                if differ(&next, &last.0) {
                    last = (next, self.algebra.draft_node(shape, &next));
                }
                self.drafts.push((letter, last.1));
            }
        }
        self.end_row(source, Layer::Part);
        Outcome::Drafted
    }

    /// A multilinear function makes one weighted call, if each argument leads to one summand.
    #[inline(always)]
    fn draft_only_choices<const LENGTH: usize>(
        &mut self,
        source: Draft,
        tuple: [u32; LENGTH],
        rows: [Row<'a>; LENGTH],
        letters: impl Iterator<Item = Letter>,
    ) -> Outcome {
        let (store, start, shape) = (self.algebra.store, self.drafts.len(), Shape::new(Kind::Call, LENGTH));
        let mut last = ([0; LENGTH], Draft::ready(Value::ZERO));
        for letter in letters {
            let mut values = tuple;
            (0..LENGTH - 1).for_each(|place| values[place] = rows[place].get(letter).0);
            if values[..LENGTH - 1].contains(&0) {
                continue;
            }
            if (0..LENGTH - 1).any(|place| values[place] != last.0[place]) {
                let (mut next, mut weight) = (values, Coefficient::ONE);
                for argument in next[..LENGTH - 1].iter_mut().filter(|argument| Value(**argument).is_spread()) {
                    let sum = store.node(Value(*argument).node());
                    if sum.kind() != Kind::WeightedSum || sum.shape().length() != 2 || sum.weight().is_stored() {
                        self.drafts.truncate(start);
                        return Outcome::Unfit;
                    }
                    (*argument, weight) = (sum.first().0, store.weights.mul(weight, sum.weight()));
                }
                let call = self.algebra.draft_node(shape, &next);
                last = (values, self.algebra.draft_weighted(weight, call));
            }
            self.push(letter, last.1);
        }
        self.end_row(source, Layer::Part);
        Outcome::Drafted
    }

    /// Goes argument by argument, since in a long tuple most letters leave most of them alone.
    #[inline(never)]
    fn draft_long_tuple(&mut self, source: Draft, tuple: &[u32]) -> Outcome {
        let (store, letters, length) = (self.algebra.store, self.letters as usize, tuple.len());
        let (arguments, signature) = (&tuple[..length - 1], store.weights.signature(FunctionId(tuple[length - 1])));
        if letters > MOST_LETTERS || self.properties.calls_of(signature.is_multilinear) != Calls::Spelled {
            return Outcome::Unfit;
        }
        let Some(movers) = self.packed.movers.of(store, arguments, letters, &mut self.gathered.pending) else {
            return Outcome::Waiting;
        };
        if store.has_mere_values.load(Relaxed) {
            return Outcome::Unfit;
        }
        let (shape, payloads) = (Shape::new(Kind::Call, length), self.algebra.payloads());
        let (own_digest, mut moved, mut emptied) = (Digest::of(shape, tuple), 0u64, 0u64);
        // For each letter that has moved something: where its tuple starts, and the tuple's digest.
        self.packed.tuples.resize(MOST_LETTERS, (0, own_digest));
        let tuples = &mut self.packed.tuples[..MOST_LETTERS];
        for &(place, Moved { argument, letters, target }) in movers {
            let row = if target == SEVERAL { store.part_row(argument) } else { None };
            for letter in bits(letters) {
                let (next, (start, digest)) =
                    (row.map_or(target, |row| row.get(letter).node()), &mut tuples[letter as usize % MOST_LETTERS]);
                if next == argument {
                    continue;
                }
                if moved >> letter & 1 == 0 {
                    (*start, *digest) = (payloads.len(), own_digest);
                    payloads.extend_from_slice(tuple);
                }
                (payloads[*start + place], *digest) = (next.0, digest.replaced(place, argument.0, next.0));
                moved |= 1 << letter;
                emptied |= u64::from(next == Term::ZERO) << letter;
            }
        }
        let first = self.drafts.len();
        self.drafts.extend((0..self.letters).map(|letter| (letter, source)));
        let row = &mut self.drafts[first..];
        for letter in bits(moved) {
            let (start, digest) = tuples[letter as usize % MOST_LETTERS];
            let vanishes =
                emptied >> letter & 1 == 1 && signature.vanishes(&self.algebra.payloads()[start..][..length - 1]);
            row[letter as usize].1 =
                if vanishes { Draft::ready(Value::ZERO) } else { self.algebra.draft_at(shape, digest.hash(), start) };
        }
        if emptied != 0 {
            self.drafts.extract_if(first.., |(_, draft)| draft.is_zero()).for_each(drop);
        }
        self.algebra.work += letters * length;
        self.end_row(source, Layer::Part);
        Outcome::Drafted
    }
}
