//! The hash of a node. It weighs each word by its place and adds them up, so that changing one word is one step.

use super::node::Shape;

/// The first places of a payload, which have weights of their own.
pub(crate) const WEIGHED: usize = 128;

const WEIGHTS: [u64; WEIGHED] = {
    let (mut weights, mut place) = ([0; WEIGHED], 0);
    while place < WEIGHED {
        weights[place] = scrambled(scrambled(scrambled(place as u64 + 1))) | 1;
        place += 1;
    }
    weights
};

#[inline(always)]
const fn scrambled(number: u64) -> u64 {
    (number ^ number >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93)
}

/// A hash that can still be changed.
#[derive(Clone, Copy, Default)]
pub(crate) struct Digest(u64);

impl Digest {
    #[inline(always)]
    pub(crate) fn of(shape: Shape, payload: &[u32]) -> Self {
        let weighed = |start: u64, words: &[u32]| {
            let products = words.iter().zip(&WEIGHTS).map(|(&word, weight)| weight.wrapping_mul(word.into()));
            products.fold(start, u64::wrapping_add)
        };
        let (first, rest) = payload.split_at(payload.len().min(WEIGHED));
        let digest = weighed(scrambled(shape.0.into()), first);
        Digest(rest.chunks(WEIGHED).fold(digest, |digest, words| weighed(scrambled(digest), words)))
    }

    /// The digest with another word at `place`, for a payload of at most [`WEIGHED`] words.
    #[inline(always)]
    pub(crate) fn replaced(self, place: usize, old: u32, new: u32) -> Self {
        Digest(self.0.wrapping_add(u64::from(new).wrapping_sub(old.into()).wrapping_mul(WEIGHTS[place])))
    }

    #[inline(always)]
    pub(crate) fn hash(self) -> u32 {
        (scrambled(self.0) >> 32) as u32
    }
}

#[inline(always)]
pub(crate) fn hash(shape: Shape, payload: &[u32]) -> u32 {
    if shape.is_linked() { super::links::hash_of(payload) } else { Digest::of(shape, payload).hash() }
}
