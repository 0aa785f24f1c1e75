//! Hints to the operating system and the processor.
#![allow(unsafe_code)]

pub(crate) const HUGE_PAGE: usize = 2 << 20;

/// Asks for huge pages under a large block, which saves most page faults and TLB misses.
pub(crate) fn prefer_huge_pages<T>(block: &[T]) {
    #[cfg(target_os = "linux")]
    {
        let start = block.as_ptr().cast::<u8>();
        let skipped = start.align_offset(HUGE_PAGE);
        let length = size_of_val(block).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
        if length > 0 {
            // SAFETY: the range lies inside `block`, and this advice never changes its contents.
            unsafe { libc::madvise(start.wrapping_add(skipped).cast_mut().cast(), length, libc::MADV_HUGEPAGE) };
        }
    }
    #[cfg(not(target_os = "linux"))]
    let _ = block;
}

/// Asks the processor to fetch the cache line at this place in memory. `docs/performance.md` gives the gain.
#[inline]
pub(crate) fn prefetch(place: usize) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has this instruction, which neither faults nor changes memory.
    unsafe {
        std::arch::x86_64::_mm_prefetch(std::ptr::without_provenance(place), std::arch::x86_64::_MM_HINT_T0);
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = place;
}
