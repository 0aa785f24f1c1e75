//! Which terms have ever been a link's own summand, in a Bloom filter of one hash.
//!
//! Adding a summand to a large sum must first look for it in every link of the chain. Most summands have been in no
//! link, or only in small ones, and this spares them the search.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

/// The sums that are recorded have at least so many summands, so small jobs allocate nothing.
const RECORDED: usize = 1024;
/// Each has four bits for two terms. They are in the order of the addresses, so few pages are touched.
const BYTES: usize = 1 << 23;

/// A set of the kinds of links: with 1 summand of their own, up to 3, up to 15 or more, and not recorded.
#[derive(Clone, Copy)]
pub(super) struct Kinds(pub(super) u8);

const UNRECORDED: u8 = 16;

impl Kinds {
    pub(super) const NONE: Kinds = Kinds(0);

    /// The kind of a link with these numbers of its own summands and of all.
    #[inline]
    pub(super) fn of(own: usize, count: usize) -> Self {
        Kinds(if count < RECORDED { UNRECORDED } else { 1 << [2, 4, 16].iter().filter(|&&least| own >= least).count() })
    }

    #[inline]
    pub(super) fn meets(self, other: Kinds) -> bool {
        self.0 & other.0 != 0
    }
}

#[derive(Default)]
pub(super) struct Owners(OnceLock<Option<Box<[AtomicU8]>>>);

/// The byte of a term, and the shift of its bits. Hardly a term is shorter than six words.
#[inline]
fn place(term: u32) -> (usize, u32) {
    (term as usize / 12 % BYTES, term / 6 % 2 * 4)
}

impl Owners {
    /// It comes before the link is published, so whoever can read the link sees it.
    pub(super) fn record(&self, own: &[u32], kind: Kinds) {
        let bytes = (kind.0 != UNRECORDED).then(|| self.0.get_or_init(|| bytemuck::try_zeroed_slice_box(BYTES).ok()));
        let Some(Some(bytes)) = bytes else { return };
        for (index, shift) in own.iter().map(|&term| place(term)) {
            if bytes[index].load(Relaxed) >> shift & kind.0 == 0 {
                bytes[index].fetch_or(kind.0 << shift, Relaxed);
            }
        }
    }

    #[inline]
    pub(super) fn prefetch(&self, term: u32) {
        if let Some(Some(bytes)) = self.0.get() {
            super::pages::prefetch(bytes.as_ptr().addr() + place(term).0);
        }
    }

    /// The kinds of links that may own the term.
    #[inline]
    pub(super) fn of(&self, term: u32) -> Kinds {
        let ((index, shift), bytes) = (place(term), self.0.get().and_then(Option::as_ref));
        Kinds(UNRECORDED | bytes.map_or(15, |bytes| bytes[index].load(Relaxed) >> shift & 15))
    }
}
