//! Blocks of doubling size behind one range of addresses. Every read of a term starts here, so it is `unsafe`:
//! `docs/performance.md` gives the gain.
#![allow(unsafe_code)]

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicPtr, AtomicU32};

use super::block::Block;

/// The first segment is all that a small job allocates. Each later one is as long as all before it.
const FIRST: u32 = 1 << 12;
const COUNT: usize = u32::BITS as usize;

/// Segments go by the highest bit of their addresses.
///
/// Invariant: `ends[k]` is 0 until `blocks[k]` is set for good. From then on it is the end of that segment's
/// addresses, and `origins[k]` plus any of them points into that block.
#[derive(Default)]
pub(super) struct Segments {
    ends: [AtomicU32; COUNT],
    origins: [AtomicPtr<AtomicU32>; COUNT],
    blocks: [OnceLock<Block<AtomicU32>>; COUNT],
}

#[inline(always)]
fn segment(address: u32) -> usize {
    (address | (FIRST - 1)).ilog2() as usize
}

/// The addresses of the segment that has this one. The last ends early, so that its end is an address too.
pub(super) fn around(address: u32) -> Range<u32> {
    let bit = 1 << segment(address);
    (if address < FIRST { 0 } else { bit })..bit.checked_mul(2).unwrap_or(u32::MAX - 1)
}

impl Segments {
    /// Makes sure that the segment with this address exists. `None` if there is no memory for it.
    pub(super) fn allocate(&self, address: u32) -> Option<()> {
        let (index, addresses) = (segment(address), around(address));
        if self.blocks[index].get().is_none() {
            let fresh = Block::new(addresses.len())?;
            let words = self.blocks[index].get_or_init(|| fresh).all();
            self.origins[index].store(words.as_ptr().cast_mut().wrapping_sub(addresses.start as usize), Relaxed);
            self.ends[index].store(addresses.end, Release);
        }
        Some(())
    }

    /// The words from `address` to the end of its segment.
    #[inline(always)]
    pub(super) fn at(&self, address: u32) -> &[AtomicU32] {
        let index = segment(address);
        let end = self.ends[index].load(Acquire);
        assert!(address < end, "the handle belongs to this automaton");
        let start = self.origins[index].load(Relaxed).wrapping_add(address as usize);
        // SAFETY: by the invariant these words lie in a block that `self` owns and never moves or changes.
        unsafe { std::slice::from_raw_parts(start, (end - address) as usize) }
    }
}
