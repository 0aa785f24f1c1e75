//! Boolean sums as bit sets.
//!
//! The first terms that are summed get a place each, and a sum whose summands all have one is stored as
//! the set of their places. A term that is refused a place never gets one, so each sum has one form.
//! Places depend on which thread came first, and so must not become visible.

use std::ops::BitOrAssign;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU16, AtomicU32, AtomicU64};

use parking_lot::Mutex;

use super::{Coefficient, Kind, Node, Store, Term};

/// A set of this many places is two vector registers on every 64-bit processor.
pub(crate) const PLACES: usize = 256;
/// The places that plain words may take. They come in great numbers, and never make an automaton exponential.
const WORD_PLACES: u8 = 128;
/// A set within these first places is one number. Words and letters leave half of them to other terms.
pub(crate) const LOW_PLACES: usize = 64;
const SLOTS: usize = 2 * PLACES;
const LIMBS: usize = PLACES / 64;

/// The bits that are set, the least first.
#[inline(always)]
pub(crate) fn bits(mut rest: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let bit = std::num::NonZero::new(rest)?.trailing_zeros();
        rest &= rest - 1;
        Some(bit)
    })
}

/// A set of places. As an iterator it gives them up, the least first.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Places([u64; LIMBS]);

impl Places {
    #[inline]
    pub(crate) fn only(place: usize) -> Self {
        Places(std::array::from_fn(|limb| u64::from(limb == place / 64) << (place % 64)))
    }

    /// The set as one number, if it lies within the low places.
    #[inline]
    pub(crate) fn low(self) -> Option<u64> {
        self.0[1..].iter().all(|&limb| limb == 0).then_some(self.0[0])
    }

    /// Reads what [`words`](Self::words) gave.
    #[inline(always)]
    pub(crate) fn read<W>(words: &[W], load: impl Fn(&W) -> u32) -> Self {
        let limb = |pair: &[W]| u64::from(load(&pair[0])) | u64::from(load(&pair[1])) << 32;
        Places(std::array::from_fn(|index| words.get(2 * index..2 * index + 2).map_or(0, limb)))
    }

    /// The set as words, and how many of them count.
    #[inline]
    pub(crate) fn words(self) -> ([u32; 2 * LIMBS], usize) {
        let words = std::array::from_fn(|index| (self.0[index / 2] >> (index % 2 * 32)) as u32);
        (words, 2 * self.0.iter().rposition(|&limb| limb != 0).map_or(0, |last| last + 1))
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self.0.iter().fold(0, |all, limb| all | limb) == 0
    }

    /// Whether it has at most one place.
    #[inline(always)]
    pub(crate) fn is_small(self) -> bool {
        self.0.iter().all(|limb| limb & limb.wrapping_sub(1) == 0) && self.len() <= 1
    }

    #[inline]
    pub(crate) fn without(self, other: Places) -> Self {
        Places(std::array::from_fn(|limb| self.0[limb] & !other.0[limb]))
    }

    #[inline]
    pub(crate) fn within(self, other: Places) -> Self {
        Places(std::array::from_fn(|limb| self.0[limb] & other.0[limb]))
    }

    #[inline]
    pub(crate) fn len(self) -> usize {
        self.0.iter().map(|limb| limb.count_ones() as usize).sum()
    }
}

impl From<u64> for Places {
    #[inline]
    fn from(low: u64) -> Self {
        Places(std::array::from_fn(|limb| if limb == 0 { low } else { 0 }))
    }
}

impl BitOrAssign for Places {
    #[inline]
    fn bitor_assign(&mut self, other: Places) {
        self.0.iter_mut().zip(other.0).for_each(|(limb, other)| *limb |= other);
    }
}

impl Iterator for Places {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        let (index, limb) = self.0.iter_mut().enumerate().find(|(_, limb)| **limb != 0)?;
        let place = 64 * index + limb.trailing_zeros() as usize;
        *limb &= *limb - 1;
        Some(place)
    }

    #[inline(always)]
    fn fold<B, F: FnMut(B, usize) -> B>(self, mut folded: B, mut fold: F) -> B {
        for (index, limb) in self.0.into_iter().enumerate() {
            for bit in bits(limb) {
                folded = fold(folded, 64 * index + bit as usize);
            }
        }
        folded
    }
}

pub(crate) struct Universe {
    terms: [AtomicU32; PLACES],
    /// A hash table from terms to their places plus one.
    slots: [AtomicU16; SLOTS],
    nullable: [AtomicU64; LIMBS],
    /// A [`Taken`].
    taken: AtomicU32,
    admission: Mutex<()>,
}

/// Counts of places. They only grow, so a term that is refused stays so.
#[derive(Clone, Copy)]
struct Taken {
    low: u8,
    high: u8,
    by_words: u8,
    low_by_literals: u8,
}

impl Taken {
    #[inline]
    fn read(word: &AtomicU32) -> Self {
        let [low, high, by_words, low_by_literals] = word.load(Acquire).to_le_bytes();
        Taken { low, high, by_words, low_by_literals }
    }

    fn write(self, word: &AtomicU32) {
        word.store(u32::from_le_bytes([self.low, self.high, self.by_words, self.low_by_literals]), Release);
    }

    #[inline]
    fn is_all(self) -> bool {
        usize::from(self.low) + usize::from(self.high) == PLACES
    }

    /// The place for one more term, and the counts with it.
    #[inline]
    fn next(self, node: Node<'_>) -> Option<(usize, Taken)> {
        let (is_word, low, high) = (node.is_plain_word(), usize::from(self.low), LOW_PLACES + usize::from(self.high));
        let is_literal = is_word || node.kind() == Kind::Letter;
        let taken = Taken { by_words: self.by_words + u8::from(is_word), ..self };
        if taken.by_words > WORD_PLACES {
            None
        } else if low < LOW_PLACES && !(is_literal && usize::from(self.low_by_literals) == LOW_PLACES / 2) {
            Some((
                low,
                Taken { low: self.low + 1, low_by_literals: self.low_by_literals + u8::from(is_literal), ..taken },
            ))
        } else {
            (high < PLACES).then_some((high, Taken { high: self.high + 1, ..taken }))
        }
    }
}

impl Universe {
    pub(crate) fn new() -> Self {
        Universe {
            terms: [const { AtomicU32::new(0) }; PLACES],
            slots: [const { AtomicU16::new(0) }; SLOTS],
            nullable: Default::default(),
            taken: 0.into(),
            admission: Mutex::default(),
        }
    }

    #[inline]
    pub(crate) fn term(&self, place: usize) -> Term {
        Term(self.terms[place].load(Relaxed))
    }

    /// The weight that a sum gives to the empty word.
    #[inline]
    pub(crate) fn null(&self, sum: Places) -> Coefficient {
        let shared =
            sum.0.iter().zip(&self.nullable).fold(0, |all, (limb, nullable)| all | limb & nullable.load(Relaxed));
        Coefficient((shared != 0).into())
    }

    /// The term's place, or the free slot for it.
    #[inline]
    fn find(&self, term: Term) -> Result<usize, usize> {
        let mut slot = (term.0.wrapping_mul(0x9e37_79b1) >> (32 - SLOTS.ilog2())) as usize;
        loop {
            match usize::from(self.slots[slot].load(Acquire)).checked_sub(1) {
                None => return Err(slot),
                Some(place) if self.term(place) == term => return Ok(place),
                Some(_) => slot = (slot + 1) % SLOTS,
            }
        }
    }

    fn admit(&self, term: Term, node: Node<'_>) -> Option<usize> {
        let _alone = self.admission.lock();
        let slot = match self.find(term) {
            Ok(place) => return Some(place),
            Err(slot) => slot,
        };
        let (place, taken) = Taken::read(&self.taken).next(node)?;
        self.terms[place].store(term.0, Relaxed);
        self.nullable[place / 64].fetch_or(u64::from(node.null() == Coefficient::ONE) << (place % 64), Relaxed);
        self.slots[slot].store(place as u16 + 1, Release);
        taken.write(&self.taken);
        Some(place)
    }
}

impl Store {
    /// The place of a summand, which it gets now if it can.
    #[inline(always)]
    pub(crate) fn place(&self, term: Term) -> Option<Places> {
        // Read first, so that a term which these counts have let in is found.
        let taken = Taken::read(&self.universe.taken);
        let place = match self.universe.find(term) {
            Ok(place) => place,
            Err(_) if taken.is_all() => return None,
            Err(_) => self.first_place(term, taken)?,
        };
        Some(Places::only(place))
    }

    #[inline(never)]
    fn first_place(&self, term: Term, taken: Taken) -> Option<usize> {
        let node = Some(self.node(term)).filter(|&node| taken.next(node).is_some())?;
        let is_fit = node.is_term() && !node.is_sum() && !node.null().is_failure() && self.apart != Some(term);
        is_fit.then(|| self.universe.admit(term, node))?
    }

    /// The places of a term's summands, if they all have one.
    #[inline]
    pub(crate) fn places(&self, term: Term) -> Option<Places> {
        if term == Term::ZERO { Some(Places::default()) } else { self.node(term).places().or_else(|| self.place(term)) }
    }
}
