//! Zeroed memory that, when it is large, lies wholly on huge pages.

use bytemuck::Zeroable;

use super::pages::{HUGE_PAGE, prefer_huge_pages};

/// The allocator does not align to huge pages, so a large block starts a little into a larger allocation.
/// The rest of that is never touched, and takes no memory.
pub(crate) struct Block<T> {
    allocation: Box<[T]>,
    start: usize,
    end: usize,
}

impl<T: Zeroable> Block<T> {
    /// `None` if there is no memory for it.
    pub(crate) fn new(length: usize) -> Option<Self> {
        let page = HUGE_PAGE / size_of::<T>();
        let spare = if length >= page { page } else { 0 };
        let allocation: Box<[T]> = bytemuck::try_zeroed_slice_box(length.checked_add(spare)?).ok()?;
        let start = allocation.as_ptr().align_offset(HUGE_PAGE).min(spare);
        let block = Block { allocation, start, end: start + length };
        prefer_huge_pages(block.all());
        Some(block)
    }

    #[inline]
    pub(crate) fn all(&self) -> &[T] {
        &self.allocation[self.start..self.end]
    }
}
