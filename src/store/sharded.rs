//! The interface of `table` on `dashmap`, which the feature `bench-dashmap` puts in its place to compare them.

use dashmap::{DashMap, Entry};
use rayon::ThreadPool;

use super::sync::{AtomicUsize, Ordering::Relaxed, RwLock, RwLockReadGuard};

const PROMISE: usize = 1024;

/// A node's address, by its hash and the number of earlier nodes with that hash.
pub(crate) struct Slots(DashMap<(u32, u32), u32, ahash::RandomState>);

/// Nothing takes its lock for writing.
pub(crate) struct Table {
    slots: RwLock<Slots>,
    promised: AtomicUsize,
}

pub(crate) struct Probe<'a> {
    slots: &'a Slots,
    key: (u32, u32),
}

impl Slots {
    pub(crate) fn probe(&self, hash: u32) -> Probe<'_> {
        Probe { slots: self, key: (hash, 0) }
    }

    pub(crate) fn resume(&self, hash: u32, place: u32) -> Probe<'_> {
        Probe { slots: self, key: (hash, place) }
    }

    pub(crate) fn view(&self) -> &Self {
        self
    }

    pub(crate) fn hint(&self) -> Hint {
        Hint {}
    }
}

/// A `DashMap` does not say where a key lies.
#[derive(Clone, Copy, Default)]
pub(crate) struct Hint {}

impl Hint {
    pub(crate) fn prefetch(self, _hash: u32) {}
}

impl Probe<'_> {
    pub(crate) fn place(&self) -> u32 {
        self.key.1
    }

    pub(crate) fn next_match(&mut self) -> Option<u32> {
        self.slots.0.get(&self.key).map(|address| *address).inspect(|_| self.key.1 += 1)
    }

    pub(crate) fn try_insert(&self, address: u32) -> bool {
        let Entry::Vacant(free) = self.slots.0.entry(self.key) else { return false };
        free.insert(address);
        true
    }
}

impl Table {
    pub(crate) fn new(slots: usize) -> Option<Self> {
        let map = DashMap::with_capacity_and_hasher(slots, ahash::RandomState::new());
        Some(Table { slots: RwLock::new(Slots(map)), promised: 0.into() })
    }

    pub(crate) fn read(&self) -> RwLockReadGuard<'_, Slots> {
        self.slots.read()
    }

    pub(crate) fn promise(&self) -> Option<usize> {
        self.promised.fetch_add(PROMISE, Relaxed);
        Some(PROMISE)
    }

    pub(crate) fn is_crowded(&self) -> bool {
        false
    }

    pub(crate) fn grow(&self, _: &ThreadPool) {}

    pub(crate) fn bytes(&self) -> usize {
        20 * self.promised.load(Relaxed)
    }
}
