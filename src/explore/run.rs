//! Expands states on one thread, and claims their targets. Each term's mark says whether it is a state yet.

use std::sync::atomic::Ordering::Relaxed;

use rayon::ThreadPool;

use super::Engine;
use super::levels::Levels;
use crate::base::error::Result;
use crate::base::stop::Stop;
use crate::derive::Deriver;
use crate::store::{Coefficient, Places, Row, Store, Term, UNSEEN};

/// A mark is [`UNSEEN`], or this bit and the least state known to lead to the term, or the term's own
/// number once a snapshot needs it. Each of these is less than the one before.
pub(super) const CLAIMED: u32 = 1 << 31;
/// More new targets than these are sorted only if the caps allow, since each takes these bytes meanwhile.
const FEW_TARGETS: usize = 4096;
const SORTING_BYTES: usize = 80;
/// Narrower levels are not even timed.
pub(super) const NARROWEST_SHARED: usize = 8;
/// With fewer states than these, deriving ahead would cost more than it saves.
const LONG: usize = 256;

/// What one state's row holds.
pub(super) struct Claimed {
    pub(super) transitions: u64,
    /// A weight in the row that could not be computed.
    pub(super) failure: Option<Coefficient>,
    /// A cap that very many targets ran into. They are then not in order.
    pub(super) stop: Option<Stop>,
}

/// Appends to `found` the targets in `row` that no state up to `source` is known to lead to, by letter
/// and then in the canonical order. `take` lowers a mark and says whether it did, and earlier sources have led to the
/// places that are `seen`. The state cap has `room` for at most that many more. Unless it `sorts`, the order is any.
#[inline(always)]
pub(super) fn claim(
    deriver: &mut Deriver<'_>,
    row: Row<'_>,
    found: &mut Vec<Term>,
    seen: &mut Places,
    room: usize,
    sorts: bool,
    mut take: impl FnMut(&std::sync::atomic::AtomicU32) -> bool,
) -> Claimed {
    let store = deriver.algebra.store;
    let mut claimed = Claimed { transitions: 0, failure: None, stop: None };
    for (_, value) in row.entries() {
        let node = store.node(value.node());
        if node.null().is_failure() {
            claimed.failure.get_or_insert(node.null());
        }
        if !value.is_spread() && node.is_term() {
            claimed.transitions += 1;
            if take(node.mark()) {
                found.push(value.node());
            }
            continue;
        }
        let before = found.len();
        let mut visit = |leaf| {
            if take(store.node(leaf).mark()) {
                found.push(leaf);
            }
        };
        let summands = match node.places() {
            Some(set) => {
                let new = set.without(*seen);
                if !new.is_empty() {
                    new.for_each(|place| visit(store.universe.term(place)));
                    *seen |= new;
                }
                set.len()
            }
            None => store.for_each_leaf(value, visit),
        };
        claimed.transitions += summands as u64;
        deriver.algebra.work += summands;
        let new = found.len() - before;
        if new > FEW_TARGETS {
            claimed.stop =
                if new > room { Some(Stop::MaxStates) } else { deriver.check_holding(SORTING_BYTES * new).err() };
            if claimed.stop.is_some() {
                break;
            }
        }
        if new > 1 && sorts {
            deriver.algebra.order().sort(store, &mut found[before..], |&term| term);
        }
    }
    claimed
}

/// Derives the first `batch` of `sources` together, and starts fetching the next.
#[inline]
pub(super) fn prepare(deriver: &mut Deriver<'_>, sources: &[Term], batch: usize) -> Result<(), Stop> {
    let (now, later) = sources.split_at(batch.min(sources.len()));
    later.iter().take(batch).for_each(|&term| deriver.algebra.store.prefetch(term));
    deriver.prepare(now)
}

/// Makes terms that were claimed but not kept unseen again.
pub(super) fn release(store: &Store, terms: &[Term]) {
    terms.iter().for_each(|&term| store.node(term).mark().store(UNSEEN, Relaxed));
}

/// A search while it runs.
pub(super) struct Run<'a> {
    pub(super) engine: &'a Engine,
    pub(super) deriver: Deriver<'a>,
    pub(super) states: &'a mut Vec<Term>,
    pub(super) levels: &'a mut Levels,
    pub(super) expanded: &'a mut usize,
    pub(super) transitions: &'a mut u64,
    pub(super) max_states: usize,
    pub(super) max_depth: usize,
    /// The states to expand at most.
    pub(super) goal: usize,
    /// The states that are derived together.
    pub(super) batch: usize,
    /// Whether states are numbered in the canonical order.
    pub(super) sorts: bool,
    /// Places whose terms are known to be states.
    pub(super) seen: Places,
}

impl Run<'_> {
    /// Grows a crowded table now, while all threads can help.
    pub(super) fn make_room(&mut self, pool: &ThreadPool) -> Result<(), Stop> {
        let store = &self.engine.store;
        if store.table.is_crowded() {
            self.deriver.algebra.release();
            self.deriver.watch.check(store.bytes() + self.deriver.held)?;
            store.table.grow(pool);
        }
        Ok(())
    }

    /// Expands the states before `end` on this thread, unless a cap stops it.
    pub(super) fn expand_inline(&mut self, end: usize) -> Result<Option<Stop>> {
        while *self.expanded < end {
            let prepared = end.min(*self.expanded + self.batch);
            if let Err(stop) = prepare(&mut self.deriver, &self.states[*self.expanded..end], self.batch) {
                return Ok(Some(stop));
            }
            while *self.expanded < prepared {
                if let Err(stop) = self.expand_next()? {
                    return Ok(Some(stop));
                }
            }
        }
        Ok(None)
    }

    /// The same for a few states, whose successors are derived ahead once the automaton has proved long. It goes on
    /// through the narrow levels that this has derived.
    #[inline(never)]
    pub(super) fn expand_narrow(&mut self, mut end: usize) -> Result<Option<Stop>> {
        if *self.expanded < LONG {
            return self.expand_inline(end);
        }
        let (store, first_end) = (&self.engine.store, end);
        loop {
            while *self.expanded < end {
                let state = self.states[*self.expanded];
                if !store.node(state).has_row() {
                    if end != first_end {
                        return Ok(None);
                    }
                    let ahead = self.deriver.prepare(&self.states[*self.expanded..end]).and_then(|()| {
                        let row = self.deriver.row(state)?;
                        self.deriver.run_ahead(row)
                    });
                    if let Err(stop) = ahead {
                        return Ok(Some(stop));
                    }
                }
                if let Err(stop) = self.expand_next()? {
                    return Ok(Some(stop));
                }
            }
            let next_end = self.states.len();
            let is_narrow = (1..NARROWEST_SHARED).contains(&(next_end - end));
            if !is_narrow || next_end > self.goal || self.levels.count() >= self.max_depth {
                return Ok(None);
            }
            end = next_end;
            self.levels.push(end);
        }
    }

    #[inline(always)]
    fn expand_next(&mut self) -> Result<Result<(), Stop>> {
        let row = match self.deriver.row(self.states[*self.expanded]) {
            Ok(row) => row,
            Err(stop) => return Ok(Err(stop)),
        };
        let (before, mark) = (self.states.len(), CLAIMED | *self.expanded as u32);
        let room = self.max_states.saturating_sub(before);
        let claimed = claim(&mut self.deriver, row, self.states, &mut self.seen, room, self.sorts, |word| {
            let is_new = word.load(Relaxed) == UNSEEN;
            if is_new {
                word.store(mark, Relaxed);
            }
            is_new
        });
        let is_over = self.states.len() > self.max_states;
        if is_over || claimed.failure.is_some() || claimed.stop.is_some() {
            let store = &self.engine.store;
            release(store, &self.states[before..]);
            self.states.truncate(before);
            claimed.failure.filter(|_| !is_over).map_or(Ok(()), |failure| store.weights.check(failure))?;
            return Ok(Err(claimed.stop.unwrap_or(Stop::MaxStates)));
        }
        *self.expanded += 1;
        *self.transitions += claimed.transitions;
        Ok(Ok(()))
    }
}
