//! The store's lock-free files under every schedule of two threads.
//!
//! They are compiled here as they are, with `loom`'s atomics and locks in the place of the real ones.
#![allow(dead_code, reason = "the models use a part of each file")]

#[path = "../../src/store/cells.rs"]
mod cells;
#[path = "../../src/store/row.rs"]
mod row;
mod stand_ins;
#[path = "../../src/store/table.rs"]
mod table;

use std::sync::Arc;

use cells::Memo;
use loom::thread;
use row::Row;
use stand_ins::sync::{AtomicU32, Ordering::Relaxed};
use stand_ins::{Letter, Value, block, pages, sync};
use table::Table;

/// A table of 32 slots has room for one promise, and grows at the second.
const SLOTS: usize = 32;
const HASH: u32 = 0x8000_0000;

/// Nodes of one word each. Address 0 is no node's.
struct Nodes {
    table: Table,
    words: [AtomicU32; 4],
}

impl Nodes {
    fn new() -> Arc<Self> {
        let table = Table::new(SLOTS).unwrap();
        table.promise().unwrap();
        Arc::new(Nodes { table, words: Default::default() })
    }

    /// The steps of `Writer::intern`. All nodes have one hash, so each lookup reads those before it.
    fn intern(&self, content: u32, free: u32) -> u32 {
        let slots = self.table.read();
        let mut probe = slots.view().probe(HASH);
        loop {
            while let Some(address) = probe.next_match() {
                let found = self.words[address as usize].load(Relaxed);
                assert_ne!(found, 0, "a node is written before it is found");
                if found == content {
                    return address;
                }
            }
            self.words[free as usize].store(content, Relaxed);
            if probe.try_insert(free) {
                return free;
            }
        }
    }
}

fn together<S: Send + Sync + 'static, T: Send + 'static>(shared: &Arc<S>, run: fn(&S, u32) -> T) -> [T; 2] {
    let theirs = Arc::clone(shared);
    let other = thread::spawn(move || run(&theirs, 2));
    [run(shared, 1), other.join().unwrap()]
}

#[test]
fn two_threads_intern_one_term_once() {
    loom::model(|| {
        let nodes = Nodes::new();
        let [first, second] = together(&nodes, |nodes, thread| nodes.intern(7, thread));
        assert_eq!([second, nodes.intern(7, 3)], [first; 2]);
    });
}

#[test]
fn two_terms_that_race_for_a_slot_are_both_kept() {
    loom::model(|| {
        let nodes = Nodes::new();
        assert_eq!(together(&nodes, |nodes, thread| nodes.intern(thread, thread)), [1, 2]);
        assert_eq!([1, 2].map(|content| nodes.intern(content, 3)), [1, 2]);
    });
}

#[test]
fn a_resize_during_a_probe_loses_nothing() {
    loom::model(|| {
        let nodes = Nodes::new();
        let [first, second] = together(&nodes, |nodes, thread| {
            if thread == 2 {
                nodes.table.promise().unwrap();
            }
            nodes.intern(7, thread)
        });
        assert_eq!([second, nodes.intern(7, 3)], [first; 2]);
        assert!(nodes.table.bytes() >= 2 * SLOTS * 8);
    });
}

#[test]
fn a_row_is_whole_when_its_address_is_seen() {
    const ENTRIES: [(Letter, Value); 2] = [(0, Value(10)), (9, Value(12))];
    loom::model(|| {
        let shared: Arc<(AtomicU32, [AtomicU32; 18])> = Arc::default();
        together(&shared, |(memo, arena), thread| {
            let (memo, own) = (Memo(memo), thread as usize * Row::words_for(&ENTRIES));
            if memo.get() == 0 {
                memo.set(Row::write(own as u32, &arena[own..], &ENTRIES, |value| value));
            }
            assert!(Row::read(memo.get(), |address| &arena[address as usize..]).entries().eq(ENTRIES));
        });
    });
}

#[test]
fn a_state_belongs_to_the_least_source_and_the_loser_is_told() {
    const UNSEEN: u32 = u32::MAX;
    loom::model(|| {
        let mark = Arc::new(AtomicU32::new(UNSEEN));
        let outrun = together(&mark, cells::lower);
        assert!(outrun == [Some(UNSEEN), None] || outrun == [Some(2), Some(UNSEEN)], "{outrun:?}");
        assert_eq!(mark.load(Relaxed), 1);
    });
}
