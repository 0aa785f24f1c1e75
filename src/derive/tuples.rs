//! A call is a tuple of terms and then its function. Each letter replaces some of those terms.

use std::sync::atomic::Ordering::Relaxed;

use super::Deriver;
use super::buffers::{Outcome, Packed};
use crate::store::node::Shape;
use crate::store::{Coefficient, FunctionId, Kind, Layer, Row, Signature, Term, Value};
use crate::support::{Calls, Sums};
use crate::syntax::Letter;
use crate::term::{Draft, Identities};

/// The most letters that one row tries.
const MOST_LETTERS: usize = 64;
/// From this many letters on, it pays to find those that matter.
const MANY_LETTERS: usize = 8;
const KEPT_MOVES: usize = 512;

/// What the letters do to a recent argument.
#[derive(Clone, Copy)]
pub(super) struct Moved {
    argument: Term,
    /// Those that change it.
    letters: u64,
    /// Where they lead, if that is one term.
    target: Option<Term>,
}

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
            } else if !vanishes(signature, &next[..arity]) {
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
                    if sum.shape() != Shape::new(Kind::WeightedSum, 2) || sum.weight().is_stored() {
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
        let (Packed { table, moves, .. }, pending) = (&mut self.packed, &mut self.gathered.pending);
        let (waiting, mut moved, mut emptied) = (pending.len(), 0u64, 0u64);
        table.resize(letters * length, 0);
        let unmoved = Moved { argument: Term::ZERO, letters: 0, target: None };
        moves.resize(if letters < MANY_LETTERS { 0 } else { KEPT_MOVES }, unmoved);
        let (table, moves) = (&mut table[..], &mut moves[..]);
        for (place, argument) in arguments.iter().map(|&argument| Term(argument)).enumerate() {
            let mut put = |letter: u32, next: Term| {
                let own_tuple = &mut table[letter as usize * length..][..length];
                if moved >> letter & 1 == 0 {
                    own_tuple.copy_from_slice(tuple);
                }
                own_tuple[place] = next.0;
                moved |= 1 << letter;
                emptied |= u64::from(next == Term::ZERO) << letter;
            };
            let slot = moves.get_mut((argument.0.wrapping_mul(0x9e37_79b1) >> (32 - KEPT_MOVES.ilog2())) as usize);
            let candidates = match slot.as_deref().filter(|known| known.argument == argument) {
                Some(Moved { letters: 0, .. }) => continue,
                Some(&Moved { letters, target: Some(target), .. }) => {
                    bits(letters).for_each(|letter| put(letter, target));
                    continue;
                }
                known => known.map_or(u64::MAX.unbounded_shr(64 - letters as u32), |known| known.letters),
            };
            let Some(row) = store.part_row(argument) else {
                pending.push(argument);
                continue;
            };
            let mut own = Moved { argument, ..unmoved };
            for (letter, next) in bits(candidates).map(|letter| (letter, row.get(letter).node())) {
                if next != argument {
                    put(letter, next);
                    own.target = Some(next).filter(|_| own.letters == 0 || own.target == Some(next));
                    own.letters |= 1 << letter;
                }
            }
            slot.into_iter().for_each(|slot| *slot = own);
        }
        if pending.len() > waiting {
            return Outcome::Waiting;
        }
        if store.has_mere_values.load(Relaxed) {
            return Outcome::Unfit;
        }
        for (letter, next) in (0..).zip(table.chunks_exact(length)) {
            if moved >> letter & 1 == 0 {
                self.drafts.push((letter, source));
            } else if emptied >> letter & 1 == 0 || !vanishes(signature, &next[..length - 1]) {
                self.drafts.push((letter, self.algebra.draft_node(Shape::new(Kind::Call, length), next)));
            }
        }
        self.algebra.work += table.len();
        self.end_row(source, Layer::Part);
        Outcome::Drafted
    }
}

#[inline(always)]
fn vanishes(signature: &Signature, arguments: &[u32]) -> bool {
    arguments.contains(&0)
        && (signature.is_absorbing || (signature.keeps_zero && arguments.iter().all(|&term| term == 0)))
}

#[inline(always)]
fn bits(mut rest: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let bit = std::num::NonZero::new(rest)?.trailing_zeros();
        rest &= rest - 1;
        Some(bit)
    })
}
