//! The hash table of interned nodes: open addressing, filled by compare-and-swap.
//!
//! A lookup writes nothing and an insertion writes one slot, so threads share no hot cache line.
//! They hold a read lock for a stretch of work, which only growing the table has to wait for.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};

use parking_lot::{RwLock, RwLockReadGuard};

const FIRST_SLOTS: usize = 256;

/// A slot is 0, or a node's hash above its address. The hash's top bits choose the slot, so growing
/// reads and writes both tables in order and touches no node.
pub(super) struct Slots(Box<[AtomicU64]>);

pub(super) struct Table {
    slots: RwLock<Slots>,
    capacity: AtomicUsize,
    /// Insertions made, or promised to a thread.
    promised: AtomicUsize,
}

/// A search along the slots for one hash.
pub(super) struct Probe<'a> {
    slots: &'a [AtomicU64],
    hash: u32,
    index: usize,
}

impl Slots {
    #[inline]
    pub(super) fn probe(&self, hash: u32) -> Probe<'_> {
        Probe { slots: &self.0, hash, index: home(hash, self.0.len()) }
    }

    fn doubled(&mut self) -> Option<Slots> {
        let capacity = self.0.len().checked_mul(2)?;
        let mut slots: Box<[AtomicU64]> = bytemuck::try_zeroed_slice_box(capacity).ok()?;
        crate::system::prefer_huge_pages(&slots);
        // Writing first makes each fresh page fault once; reading first would make it fault twice.
        slots.iter_mut().step_by(512).for_each(|slot| slot.store(0, Ordering::Relaxed));
        for entry in self.0.iter_mut().map(|slot| *slot.get_mut()).filter(|&entry| entry != 0) {
            let mut index = home((entry >> 32) as u32, capacity);
            while *slots[index].get_mut() != 0 {
                index = (index + 1) & (capacity - 1);
            }
            *slots[index].get_mut() = entry;
        }
        Some(Slots(slots))
    }
}

#[inline]
fn home(hash: u32, capacity: usize) -> usize {
    ((u64::from(hash) * capacity as u64) >> 32) as usize
}

impl Probe<'_> {
    /// The next node with this hash, or `None` at a free slot.
    #[inline]
    pub(super) fn next_match(&mut self) -> Option<u32> {
        loop {
            let entry = self.slots[self.index].load(Ordering::Acquire);
            if entry == 0 {
                return None;
            }
            self.index = (self.index + 1) & (self.slots.len() - 1);
            if (entry >> 32) as u32 == self.hash {
                return Some(entry as u32);
            }
        }
    }

    /// Publishes a node in the free slot, unless another thread just took it.
    #[inline]
    pub(super) fn try_insert(&self, address: u32) -> bool {
        let entry = u64::from(self.hash) << 32 | u64::from(address);
        self.slots[self.index].compare_exchange(0, entry, Ordering::Release, Ordering::Relaxed).is_ok()
    }
}

impl Table {
    pub(super) fn new() -> Self {
        Table {
            slots: RwLock::new(Slots(bytemuck::zeroed_slice_box(FIRST_SLOTS))),
            capacity: FIRST_SLOTS.into(),
            promised: 0.into(),
        }
    }

    pub(super) fn read(&self) -> RwLockReadGuard<'_, Slots> {
        self.slots.read()
    }

    /// Makes room for some insertions and says how many. The caller must hold no read lock.
    pub(super) fn promise(&self) -> Option<usize> {
        let granted = (self.capacity.load(Ordering::Relaxed) / 64).clamp(16, 1024);
        let needed = self.promised.fetch_add(granted, Ordering::Relaxed) + granted;
        let is_full = |capacity: usize| needed > capacity / 4 * 3;
        if is_full(self.capacity.load(Ordering::Relaxed)) {
            let mut slots = self.slots.write();
            while is_full(slots.0.len()) {
                *slots = slots.doubled()?;
            }
            self.capacity.store(slots.0.len(), Ordering::Relaxed);
        }
        Some(granted)
    }

    /// Counts part of the next table when growth is near, so that a memory cap stops before it.
    pub(super) fn bytes(&self) -> usize {
        let capacity = self.capacity.load(Ordering::Relaxed);
        let is_about_to_grow = self.promised.load(Ordering::Relaxed) > capacity / 100 * 72;
        capacity * if is_about_to_grow { 19 } else { 8 }
    }
}
