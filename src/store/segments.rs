//! Blocks of doubling size behind one range of addresses. Every read of a term starts here, so it is `unsafe`:
//! `docs/performance.md` gives the gain.
#![allow(unsafe_code)]

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicPtr, AtomicU32};

use super::block::Block;

/// The first segment is all that a small job allocates.
const FIRST: u32 = 1 << 12;
const SEGMENTS: usize = 20;
/// Segments start at multiples of this, so the top byte of an address finds its own. That leaves gaps after the small
/// ones, but a logarithm takes four cycles on some processors.
const ZONE: u32 = 1 << 24;
const ZONES: usize = 256;

/// Invariant: `ends[z]` is 0 until the block of the segment in zone `z` is set for good. From then on it is the end of
/// that segment's addresses, and `origins[z]` plus any of them points into that block.
pub(super) struct Segments {
    ends: [AtomicU32; ZONES],
    origins: [AtomicPtr<AtomicU32>; ZONES],
    blocks: [OnceLock<Block<AtomicU32>>; SEGMENTS],
}

impl Default for Segments {
    fn default() -> Self {
        let origins = [const { AtomicPtr::new(std::ptr::null_mut()) }; ZONES];
        Segments { ends: [const { AtomicU32::new(0) }; ZONES], origins, blocks: Default::default() }
    }
}

#[inline(always)]
fn zone(address: u32) -> usize {
    (address / ZONE) as usize
}

/// The addresses of each segment. The last ends early, so that its end is an address too.
fn segments() -> impl Iterator<Item = Range<u32>> {
    std::iter::successors(Some(0..FIRST), |last| {
        let start = last.end.checked_next_multiple_of(ZONE)?;
        Some(start..start.saturating_add(2 * last.len() as u32).min(u32::MAX - 1))
    })
}

impl Segments {
    /// The first addresses from `start` on that are `least` or more in one segment, up to its end. `None` if there are
    /// none, or no memory for them.
    pub(super) fn room(&self, start: u32, least: usize) -> Option<Range<u32>> {
        let rest = |addresses: &Range<u32>| addresses.start.max(start)..addresses.end;
        let (addresses, block) = segments().zip(&self.blocks).find(|(addresses, _)| rest(addresses).len() >= least)?;
        if block.get().is_none() {
            let fresh = Block::new(addresses.len())?;
            let origin = block.get_or_init(|| fresh).all().as_ptr().cast_mut().wrapping_sub(addresses.start as usize);
            for zone in zone(addresses.start)..=zone(addresses.end - 1) {
                self.origins[zone].store(origin, Relaxed);
                self.ends[zone].store(addresses.end, Release);
            }
        }
        Some(rest(&addresses))
    }

    /// Where the word lies in memory, as a hint.
    #[inline(always)]
    pub(super) fn whereabouts(&self, address: u32) -> *const AtomicU32 {
        self.origins[zone(address)].load(Relaxed).wrapping_add(address as usize)
    }

    /// The words from `address` to the end of its segment.
    #[inline(always)]
    pub(super) fn at(&self, address: u32) -> &[AtomicU32] {
        let end = self.ends[zone(address)].load(Acquire);
        assert!(address < end, "the handle belongs to this automaton");
        // SAFETY: by the invariant these words lie in a block that `self` owns and never moves or changes.
        unsafe { std::slice::from_raw_parts(self.whereabouts(address), (end - address) as usize) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_zone_has_two_segments_and_each_segment_has_a_block() {
        let all: Vec<_> = segments().collect();
        assert_eq!(all.len(), SEGMENTS);
        assert!(all.windows(2).all(|pair| zone(pair[0].end - 1) < zone(pair[1].start)));
        assert_eq!(all.iter().map(|addresses| 4 * addresses.len() as u64).sum::<u64>() >> 30, 15);
    }

    #[test]
    fn a_segment_of_several_zones_is_one_run_of_words() {
        let segments = Segments::default();
        let addresses = segments.room(0, ZONE as usize + 1).unwrap();
        segments.at(addresses.start)[ZONE as usize].store(7, Relaxed);
        assert_eq!(segments.at(addresses.start + ZONE)[0].load(Relaxed), 7);
        assert_eq!(segments.at(addresses.end - 1).len(), 1);
    }
}
