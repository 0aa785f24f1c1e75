//! Append-only storage for 32-bit words that never move, so threads read them without a lock.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, AtomicUsize, Ordering::Relaxed};

use parking_lot::Mutex;

use super::segments::Segments;

#[derive(Default)]
pub(crate) struct Arena {
    segments: Segments,
    next: Mutex<u32>,
    handed_out: AtomicUsize,
}

impl Arena {
    /// The words from `address` to the end of its segment.
    #[inline(always)]
    pub(crate) fn at(&self, address: u32) -> &[AtomicU32] {
        self.segments.at(address)
    }

    #[inline(always)]
    pub(crate) fn prefetch(&self, address: u32, words: usize) {
        let start = self.segments.whereabouts(address);
        super::pages::prefetch(start.addr());
        super::pages::prefetch(start.wrapping_add(words - 1).addr());
    }

    /// Fresh zeroed words for one thread to fill: at least `least`, from an even address.
    /// `None` when the addresses or the machine's memory have run out.
    pub(crate) fn block(&self, least: usize) -> Option<Range<u32>> {
        let least = least.next_multiple_of(2);
        let mut next = self.next.lock();
        let room = self.segments.room(*next, least)?;
        let usual = (self.handed_out.load(Relaxed) / 256).clamp(256, 1 << 19) & !1;
        let length = usual.max(least).min(room.len());
        *next = room.start + length as u32;
        self.handed_out.fetch_add(length, Relaxed);
        Some(room.start..*next)
    }

    pub(crate) fn bytes(&self) -> usize {
        4 * self.handed_out.load(Relaxed)
    }
}
