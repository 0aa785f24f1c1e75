//! The breadth-first search, which decides what is a state and what its number is.
//!
//! A state's transitions are its row in the store, so the search keeps only the list of states. Each
//! term's mark says whether it is in that list: see [`claim`].

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use super::Engine;
use super::workers::Workers;
use crate::base::error::Result;
use crate::base::limits::{Limits, Progress, Watch};
use crate::base::stop::Stop;
use crate::derive::Deriver;
use crate::store::{Coefficient, Row, Store, Term, UNSEEN};
use crate::term::Order;

/// A mark is [`UNSEEN`], or this bit and the least state known to lead to the term, or the term's own
/// number once a snapshot needs it. Each of these is less than the one before.
pub(super) const CLAIMED: u32 = 1 << 31;
/// Terms take at least six words of a 32-bit arena, so no automaton comes near this.
const MOST_STATES: usize = CLAIMED as usize - 1;
/// More new targets than these are sorted only if the caps allow, since each takes these bytes meanwhile.
const FEW_TARGETS: usize = 4096;
const SORTING_BYTES: usize = 80;
/// With fewer states than these, deriving ahead would cost more than it saves.
const LONG: usize = 256;
const PROGRESS_PERIOD: Duration = Duration::from_millis(100);

/// A prefix of the automaton.
#[derive(Clone)]
pub(super) struct Search {
    pub(super) states: Arc<Vec<Term>>,
    /// Where each level ends, up to the one being expanded. Later states are one level deeper.
    pub(super) level_ends: Arc<Vec<u32>>,
    /// The states before this one have their transitions.
    pub(super) expanded: usize,
    pub(super) transitions: u64,
    pub(super) status: Stop,
}

/// What one state's row holds.
pub(super) struct Claimed {
    pub(super) transitions: u64,
    /// A weight in the row that could not be computed.
    pub(super) failure: Option<Coefficient>,
    /// A cap that very many targets ran into. They are then not in order.
    pub(super) stop: Option<Stop>,
}

/// Appends to `found` the targets in `row` that no state up to `source` is known to lead to, by letter
/// and then in the canonical order. `take` lowers a mark and says whether it did. The state cap has
/// `room` for at most that many more.
#[inline(always)]
pub(super) fn claim(
    deriver: &mut Deriver<'_>,
    row: Row<'_>,
    found: &mut Vec<Term>,
    room: usize,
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
        let (before, summands) = (found.len(), store.summands(value).len());
        store.for_each_leaf(value, |leaf| {
            if take(store.node(leaf).mark()) {
                found.push(leaf);
            }
        });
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
        if new > 1 {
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
    pub(super) watch: &'a Watch,
    pub(super) deriver: Deriver<'a>,
    pub(super) states: &'a mut Vec<Term>,
    pub(super) expanded: &'a mut usize,
    pub(super) transitions: &'a mut u64,
    pub(super) max_states: usize,
    /// The states that are derived together.
    pub(super) batch: usize,
}

impl Search {
    pub(super) fn new(engine: &Engine) -> Self {
        let (store, mut states) = (&engine.store, Vec::new());
        store.for_each_leaf(engine.start(), |leaf| {
            if store.node(leaf).mark().swap(CLAIMED, Relaxed) == UNSEEN {
                states.push(leaf);
            }
        });
        if states.is_empty() {
            states.push(Term::ZERO);
        }
        Order::default().sort(store, &mut states, |&state| state);
        Search {
            level_ends: Arc::new(vec![states.len() as u32]),
            states: Arc::new(states),
            expanded: 0,
            transitions: 0,
            status: Stop::MaxDepth,
        }
    }

    /// Goes on until a cap, or until `goal` states are expanded. After an error, the prefix before the failing state remains.
    pub(super) fn run(&mut self, engine: &Engine, limits: &Limits, goal: usize) -> Result<Stop> {
        engine.store.weights.check(engine.store.node(engine.start().node()).null())?;
        let watch = limits.watch();
        let level_ends = Arc::make_mut(&mut self.level_ends);
        let mut run = Run {
            engine,
            watch: &watch,
            deriver: engine.deriver(&watch),
            states: Arc::make_mut(&mut self.states),
            expanded: &mut self.expanded,
            transitions: &mut self.transitions,
            max_states: limits.max_states.unwrap_or(usize::MAX).min(MOST_STATES),
            batch: 1,
        };
        // The states of the start exist whatever the cap.
        run.max_states = run.max_states.max(usize::from(run.max_states > 0) * level_ends[0] as usize);
        run.deriver.max_states = run.max_states;
        let mut workers = Workers::new(limits);
        let mut reported = Instant::now();
        self.status = Stop::Interrupted;
        self.status = loop {
            if *run.expanded == run.states.len() {
                break Stop::Complete;
            }
            if *run.expanded == level_ends[level_ends.len() - 1] as usize {
                level_ends.push(run.states.len() as u32);
            }
            let (depth, end) = (level_ends.len() - 1, level_ends[level_ends.len() - 1] as usize);
            if limits.max_depth.is_some_and(|most| depth >= most) || *run.expanded >= goal {
                break Stop::MaxDepth;
            }
            run.deriver.held = 4 * (run.states.len() + level_ends.len());
            if let Some(stop) = workers.advance(&mut run, end.min(goal))? {
                break stop;
            }
            if let Some(events) = &limits.progress
                && reported.elapsed() >= PROGRESS_PERIOD
            {
                reported = Instant::now();
                let depth = depth + usize::from(run.states.len() > end);
                let _ = events.try_send(Progress {
                    states: run.states.len(),
                    depth,
                    memory: engine.store.bytes() + run.deriver.held,
                });
            }
        };
        Ok(self.status)
    }
}

impl Run<'_> {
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

    /// The same for a few states, whose successors are derived ahead once the automaton has proved long.
    #[inline]
    pub(super) fn expand_narrow(&mut self, end: usize) -> Result<Option<Stop>> {
        if *self.expanded < LONG {
            return self.expand_inline(end);
        }
        while *self.expanded < end {
            let (store, state) = (&self.engine.store, self.states[*self.expanded]);
            if !store.node(state).has_row() {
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
        Ok(None)
    }

    #[inline(always)]
    fn expand_next(&mut self) -> Result<Result<(), Stop>> {
        let row = match self.deriver.row(self.states[*self.expanded]) {
            Ok(row) => row,
            Err(stop) => return Ok(Err(stop)),
        };
        let (before, mark) = (self.states.len(), CLAIMED | *self.expanded as u32);
        let claimed = claim(&mut self.deriver, row, self.states, self.max_states.saturating_sub(before), |word| {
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
