//! The two words of a node that change after it is published. `tests/loom` checks them under every schedule.

use super::sync::AtomicU32;
use super::sync::Ordering::{Acquire, Relaxed, Release};

/// The address of what has been computed for a node, or 0. Whoever reads it also sees what was written there.
#[derive(Clone, Copy)]
pub(crate) struct Memo<'a>(pub(crate) &'a AtomicU32);

impl Memo<'_> {
    #[inline(always)]
    pub(crate) fn get(self) -> u32 {
        self.0.load(Acquire)
    }

    #[inline(always)]
    pub(crate) fn set(self, address: u32) {
        self.0.store(address, Release);
    }
}

/// Lowers a mark to `claim`. If that changed it, it gives the claim that was outrun.
#[inline(always)]
pub(crate) fn lower(mark: &AtomicU32, claim: u32) -> Option<u32> {
    // Most targets are old, and reading alone keeps their cache lines shared.
    (mark.load(Relaxed) > claim).then(|| mark.fetch_min(claim, Relaxed)).filter(|&before| before > claim)
}
