//! Append-only storage for 32-bit words that never move, so threads read them without a lock.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, AtomicUsize, Ordering::Relaxed};

use parking_lot::Mutex;

use super::block::Block;

/// Segment `k` holds `FIRST << k` words: a small job allocates the first alone, a large one a few more.
const FIRST: u64 = 1 << 12;
const SEGMENTS: usize = 20;

pub(crate) struct Arena {
    /// Segment 0. It holds the written terms, which are read most, so it is reached in the fewest steps.
    first: Box<[AtomicU32; FIRST as usize]>,
    /// The cell of segment 0 stays empty.
    segments: [OnceLock<Block<AtomicU32>>; SEGMENTS],
    next: Mutex<u64>,
    handed_out: AtomicUsize,
}

/// The segment of an address, and the offset in it.
#[inline]
fn locate(address: u64) -> (usize, usize) {
    let shifted = address + FIRST;
    let magnitude = shifted.ilog2();
    ((magnitude - FIRST.ilog2()) as usize, (shifted ^ (1 << magnitude)) as usize)
}

impl Arena {
    pub(crate) fn new() -> Self {
        let first = bytemuck::zeroed_slice_box(FIRST as usize).try_into().expect("it has that length");
        Arena { first, segments: Default::default(), next: Mutex::new(0), handed_out: 0.into() }
    }

    /// The words from `address` to the end of its segment.
    #[inline(always)]
    pub(crate) fn at(&self, address: u32) -> &[AtomicU32] {
        if u64::from(address) < FIRST {
            return &self.first[address as usize..];
        }
        let (segment, offset) = locate(address.into());
        self.segments[segment].get().expect("the handle belongs to this automaton").at(offset)
    }

    /// Fresh zeroed words for one thread to fill: at least `least`, from an even address.
    /// `None` when the addresses or the machine's memory have run out.
    pub(crate) fn block(&self, least: usize) -> Option<Range<u32>> {
        let least = least.next_multiple_of(2);
        let mut next = self.next.lock();
        loop {
            let (segment, offset) = locate(*next);
            let cell = self.segments.get(segment)?;
            let capacity = (FIRST as usize) << segment;
            if capacity - offset < least {
                *next += (capacity - offset) as u64;
                continue;
            }
            if segment > 0 && cell.get().is_none() {
                let _ = cell.set(Block::new(capacity)?);
            }
            let usual = (self.handed_out.load(Relaxed) / 64).clamp(256, 1 << 19) & !1;
            let length = usual.max(least).min(capacity - offset);
            let start = *next as u32;
            *next += length as u64;
            self.handed_out.fetch_add(length, Relaxed);
            return Some(start..start + length as u32);
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        4 * self.handed_out.load(Relaxed)
    }
}
