//! The hash table of interned nodes: open addressing, filled by compare-and-swap.
//!
//! A lookup writes nothing and an insertion writes one slot, so threads share no hot cache line.
//! They hold a read lock for a stretch of work, which only growing the table has to wait for.

use rayon::ThreadPool;

use super::block::Block;
use super::sync::{AtomicU64, AtomicUsize, Ordering, RwLock, RwLockReadGuard};

/// The slots that a thread moves at a time: half of a huge page. A smaller table grows fourfold.
const PART: usize = 1 << 17;

/// A slot is 0, or a node's hash above its address. The hash's top bits choose the slot, so growing
/// reads and writes both tables in order and touches no node.
pub(crate) struct Slots(Block<AtomicU64>);

pub(crate) struct Table {
    slots: RwLock<Slots>,
    capacity: AtomicUsize,
    /// Insertions made, or promised to a thread.
    promised: AtomicUsize,
}

/// The slots, for as long as the read lock is held.
#[derive(Clone, Copy)]
pub(crate) struct View<'a>(&'a [AtomicU64]);

/// Where the slots lay when they were last seen. It needs no lock, since a stale hint does no harm.
#[derive(Clone, Copy, Default)]
pub(crate) struct Hint {
    start: usize,
    length: usize,
}

/// A search along the slots for one hash.
pub(crate) struct Probe<'a> {
    slots: &'a [AtomicU64],
    hash: u32,
    index: usize,
}

impl Slots {
    #[inline]
    fn len(&self) -> usize {
        self.0.all().len()
    }

    #[inline(always)]
    pub(crate) fn view(&self) -> View<'_> {
        View(self.0.all())
    }

    /// The entries in more slots, moved by this thread and the pool's.
    fn grown(&self, pool: Option<&ThreadPool>) -> Option<Slots> {
        let grown = Slots(Block::new(self.len().checked_mul(if self.len() < PART { 4 } else { 2 })?)?);
        let next = AtomicUsize::new(0);
        let work = || {
            let starts = std::iter::repeat_with(|| next.fetch_add(PART, Ordering::Relaxed));
            starts.take_while(|&start| start < self.len()).for_each(|start| self.move_part(start, &grown));
        };
        match pool {
            Some(pool) => pool.in_place_scope(|scope| {
                (0..pool.current_num_threads().min(self.len() / PART)).for_each(|_| scope.spawn(|_| work()));
                work();
            }),
            None => work(),
        }
        Some(grown)
    }

    /// Moves the entries between two free slots. They land between the multiples of those slots, so parts
    /// do not meet.
    fn move_part(&self, start: usize, grown: &Slots) {
        let (old, new) = (self.0.all(), grown.0.all());
        let entry = |index: usize| old[index & (old.len() - 1)].load(Ordering::Relaxed);
        let slot = |index: usize| &new[index & (new.len() - 1)];
        let [start, end] = [start, old.len().min(start + PART)]
            .map(|from| (from..from + old.len()).find(|&index| entry(index) == 0).expect("a slot is free"));
        // Writing first makes each fresh page fault once; reading first would make it fault twice.
        (new.len() / old.len() * start..new.len() / old.len() * end)
            .step_by(512)
            .for_each(|index| slot(index).store(0, Ordering::Relaxed));
        for entry in (start..end).map(entry).filter(|&entry| entry != 0) {
            let mut index = home((entry >> 32) as u32, new.len());
            while slot(index).load(Ordering::Relaxed) != 0 {
                index += 1;
            }
            slot(index).store(entry, Ordering::Relaxed);
        }
    }
}

#[inline]
fn home(hash: u32, capacity: usize) -> usize {
    ((u64::from(hash) * capacity as u64) >> 32) as usize
}

impl<'a> View<'a> {
    #[inline(always)]
    pub(crate) fn probe(self, hash: u32) -> Probe<'a> {
        Probe { slots: self.0, hash, index: home(hash, self.0.len()) }
    }

    /// Goes on with a probe of this view from its [place](Probe::place).
    #[inline(always)]
    pub(crate) fn resume(self, hash: u32, place: u32) -> Probe<'a> {
        Probe { slots: self.0, hash, index: place as usize }
    }

    pub(crate) fn hint(self) -> Hint {
        Hint { start: self.0.as_ptr().addr(), length: self.0.len() }
    }
}

impl Hint {
    #[inline(always)]
    pub(crate) fn prefetch(self, hash: u32) {
        let home = self.start + size_of::<AtomicU64>() * home(hash, self.length);
        // A probe often runs into the next cache line.
        super::pages::prefetch(home);
        super::pages::prefetch(home + 4 * size_of::<AtomicU64>());
    }
}

impl Probe<'_> {
    #[inline(always)]
    pub(crate) fn place(&self) -> u32 {
        self.index as u32
    }

    /// The next node with this hash, or `None` at a free slot.
    #[inline(always)]
    pub(crate) fn next_match(&mut self) -> Option<u32> {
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
    #[inline(always)]
    pub(crate) fn try_insert(&self, address: u32) -> bool {
        let entry = u64::from(self.hash) << 32 | u64::from(address);
        self.slots[self.index].compare_exchange(0, entry, Ordering::Release, Ordering::Relaxed).is_ok()
    }
}

impl Table {
    /// `slots` is a power of two.
    pub(crate) fn new(slots: usize) -> Option<Self> {
        Some(Table { slots: RwLock::new(Slots(Block::new(slots)?)), capacity: slots.into(), promised: 0.into() })
    }

    pub(crate) fn read(&self) -> RwLockReadGuard<'_, Slots> {
        self.slots.read()
    }

    /// Makes room for some insertions and says how many. The caller must hold no read lock.
    pub(crate) fn promise(&self) -> Option<usize> {
        let granted = (self.capacity.load(Ordering::Relaxed) / 64).clamp(16, 1024);
        let needed = self.promised.fetch_add(granted, Ordering::Relaxed) + granted;
        let is_full = |capacity: usize| needed > capacity / 4 * 3;
        if is_full(self.capacity.load(Ordering::Relaxed)) {
            let mut slots = self.slots.write();
            while is_full(slots.len()) {
                *slots = slots.grown(None)?;
            }
            self.capacity.store(slots.len(), Ordering::Relaxed);
        }
        Some(granted)
    }

    /// Whether the table is close to growing.
    #[inline(always)]
    pub(crate) fn is_crowded(&self) -> bool {
        self.promised.load(Ordering::Relaxed) * 100 > self.capacity.load(Ordering::Relaxed) * 72
    }

    /// Grows a crowded table with the pool's help. The caller must hold no read lock. If there is no
    /// memory for it, the insertion that needs the room reports that.
    pub(crate) fn grow(&self, pool: &ThreadPool) {
        let mut slots = self.slots.write();
        if let Some(grown) = self.is_crowded().then(|| slots.grown(Some(pool))).flatten() {
            *slots = grown;
            self.capacity.store(slots.len(), Ordering::Relaxed);
        }
    }

    /// Counts part of the next table when growth is near, so that a memory cap stops before it.
    pub(crate) fn bytes(&self) -> usize {
        self.capacity.load(Ordering::Relaxed) * if self.is_crowded() { 19 } else { 8 }
    }
}
