//! Shares a stretch of one level among threads, with the numbering that one thread would give.
//!
//! A new state belongs to the least state that leads to it. Each worker takes the next chunk of sources
//! and lowers its targets' marks to their source. Joining the chunks in order, without the targets that
//! a lesser source took over, gives the states in breadth-first order.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::Engine;
use super::run::{CLAIMED, NARROWEST_SHARED, Run, claim, prepare, release};
use super::scouts::SCOUTED;
use crate::base::error::Result;
use crate::base::limits::Limits;
use crate::base::stop::Stop;
use crate::derive::Deriver;
use crate::store::{Places, Term, UNSEEN, cells};

/// The states that run on this thread between two looks at the pace.
const SAMPLE: usize = 256;
/// A job that ends sooner than this starts no thread.
const SMALL_JOB: Duration = Duration::from_millis(2);
/// Nanoseconds of work that are worth waking the workers for, that make a chunk, and that make a thread's
/// share of a stretch.
const LEAST_SHARED: f64 = 150e3;
const CHUNK: f64 = 100e3;
const LONGEST_SHARE: f64 = 30e6;
/// The nanoseconds of work and the states that make a batch. A cap can waste one batch.
const BATCH: f64 = 40e3;
const LARGEST_BATCH: usize = 32;

pub(super) struct Workers<'a> {
    limits: &'a Limits,
    started: Instant,
    /// Nanoseconds that a recent state took.
    pace: f64,
    /// The state from which a narrow level may be scouted.
    next_scouting: usize,
    /// The threads beside the caller's, or `None` if there are to be none.
    pool: OnceLock<Option<ThreadPool>>,
}

/// What a worker found from consecutive sources.
#[derive(Default)]
struct Chunk {
    targets: Vec<Term>,
    transitions: u64,
    /// Whether every source was expanded, with no cap or failure in the way.
    is_whole: bool,
}

struct Stretch<'a> {
    sources: &'a [Term],
    /// The number of the first source.
    first: usize,
    chunk_length: usize,
    batch: usize,
    chunks: Vec<Mutex<Chunk>>,
    /// For each chunk, whether an earlier one took over some of its targets.
    is_outrun: Vec<AtomicBool>,
    next_chunk: AtomicUsize,
    found: AtomicUsize,
    /// The states that the cap leaves room for.
    room: usize,
}

impl<'a> Workers<'a> {
    pub(super) fn new(limits: &'a Limits) -> Self {
        Workers { limits, started: Instant::now(), pace: 0.0, next_scouting: 4 * SCOUTED, pool: OnceLock::new() }
    }

    /// Expands some of the states before `end`, at least one unless a cap stops it.
    #[inline]
    pub(super) fn advance(&mut self, run: &mut Run<'_>, end: usize) -> Result<Option<Stop>> {
        if end - *run.expanded >= NARROWEST_SHARED {
            return self.advance_wide(run, end);
        }
        if end - *run.expanded > 1 && *run.expanded >= self.next_scouting && run.deriver.is_far_ahead() {
            self.next_scouting = *run.expanded + SCOUTED;
            if let Some(Err(stop)) = self.pool().map(|pool| run.scout(pool, end)) {
                return Ok(Some(stop));
            }
        }
        run.batch = NARROWEST_SHARED;
        run.expand_narrow(end)
    }

    fn advance_wide(&mut self, run: &mut Run<'_>, end: usize) -> Result<Option<Stop>> {
        let (start, began) = (*run.expanded, Instant::now());
        let is_worth_sharing = (end - start) as f64 * self.pace >= LEAST_SHARED && began - self.started >= SMALL_JOB;
        let (threads, stop) = match is_worth_sharing.then(|| self.pool()).flatten() {
            Some(pool) => (pool.current_num_threads() + 1, self.share(pool, run, end)?),
            None => {
                let sample = if self.pace == 0.0 {
                    NARROWEST_SHARED
                } else {
                    ((LONGEST_SHARE / 30.0 / self.pace) as usize).clamp(1, SAMPLE)
                };
                (1, run.expand_inline(end.min(start + sample))?)
            }
        };
        self.pace =
            (began.elapsed().as_nanos() as f64 * threads as f64 / (*run.expanded - start).max(1) as f64).max(1.0);
        run.batch = ((BATCH / self.pace) as usize).clamp(1, LARGEST_BATCH);
        Ok(stop)
    }

    /// Where the system grants no threads, the caller works alone.
    fn pool(&self) -> Option<&ThreadPool> {
        let start = || {
            Some(self.limits.thread_count() - 1)
                .filter(|&others| others > 0)
                .and_then(|others| ThreadPoolBuilder::new().num_threads(others).build().ok())
        };
        self.pool.get_or_init(start).as_ref()
    }

    fn share(&self, pool: &ThreadPool, run: &mut Run<'_>, end: usize) -> Result<Option<Stop>> {
        if let Err(stop) = run.make_room(pool) {
            return Ok(Some(stop));
        }
        let (first, threads) = (*run.expanded, pool.current_num_threads() + 1);
        let length = (end - first).min(threads * (LONGEST_SHARE / self.pace).max(1.0) as usize);
        let chunk_length = ((CHUNK / self.pace) as usize).min(length / (4 * threads)).max(1);
        let count = length.div_ceil(chunk_length);
        let stretch = Stretch {
            sources: &run.states[first..first + length],
            first,
            chunk_length,
            batch: run.batch,
            chunks: (0..count).map(|_| Mutex::default()).collect(),
            is_outrun: (0..count).map(|_| false.into()).collect(),
            next_chunk: 0.into(),
            found: 0.into(),
            room: run.max_states.saturating_sub(run.states.len()),
        };
        let store = &run.engine.store;
        together(pool, count, run.engine, &mut run.deriver, |deriver| stretch.work(deriver));

        let Stretch { chunks, is_outrun, .. } = stretch;
        let mut is_joined = true;
        for (index, (chunk, is_outrun)) in chunks.into_iter().zip(is_outrun).enumerate() {
            let mut chunk = chunk.into_inner();
            let sources = first + index * chunk_length..first + length.min((index + 1) * chunk_length);
            if is_outrun.into_inner() {
                // A target that this chunk kept has one of its sources as its mark.
                chunk.targets.retain(|&target| {
                    sources.contains(&((store.node(target).mark().load(Relaxed) ^ CLAIMED) as usize))
                });
            }
            is_joined &= chunk.is_whole && run.states.len() + chunk.targets.len() <= run.max_states;
            if is_joined {
                run.states.extend(chunk.targets);
                *run.transitions += chunk.transitions;
                *run.expanded = sources.end;
            } else {
                release(store, &chunk.targets);
            }
        }
        if is_joined {
            return Ok(None);
        }
        // One thread finds the exact place and cause of a stop. The rows are already there, so it may do too
        // little to meet the cap on time or memory that a worker met.
        let stop = run.expand_inline((*run.expanded + chunk_length).min(end))?;
        Ok(stop.or_else(|| run.deriver.check_holding(0).err().filter(|_| *run.expanded < run.states.len())))
    }
}

/// Runs `work` on this thread with its deriver, and on the pool's with like ones: on at most `most` threads in all.
pub(super) fn together(
    pool: &ThreadPool,
    most: usize,
    engine: &Engine,
    deriver: &mut Deriver<'_>,
    work: impl Fn(&mut Deriver<'_>) + Sync,
) {
    let (watch, held, max_states) = (deriver.watch, deriver.held, deriver.max_states);
    pool.in_place_scope(|scope| {
        for _ in 1..most.min(pool.current_num_threads() + 1) {
            scope.spawn(|_| {
                let mut deriver = engine.deriver(watch);
                (deriver.held, deriver.max_states) = (held, max_states);
                work(&mut deriver);
            });
        }
        work(deriver);
        deriver.algebra.release();
    });
}

impl Stretch<'_> {
    fn work(&self, deriver: &mut Deriver<'_>) {
        let held = deriver.held;
        loop {
            let (index, found) = (self.next_chunk.fetch_add(1, Relaxed), self.found.load(Relaxed));
            if index >= self.chunks.len() || found > self.room {
                break;
            }
            deriver.held = held + 8 * found;
            let chunk = self.expand(deriver, index);
            self.found.fetch_add(chunk.targets.len(), Relaxed);
            // A crowded table ends the stretch too, so that all threads can help it grow.
            if !chunk.is_whole || deriver.algebra.store.table.is_crowded() {
                self.next_chunk.store(self.chunks.len(), Relaxed);
            }
            *self.chunks[index].lock() = chunk;
        }
    }

    fn expand(&self, deriver: &mut Deriver<'_>, index: usize) -> Chunk {
        let start = index * self.chunk_length;
        let sources = &self.sources[start..self.sources.len().min(start + self.chunk_length)];
        let mut chunk = Chunk { targets: Vec::with_capacity(2 * sources.len()), ..Chunk::default() };
        let (mut prepared, mut seen) = (0, Places::default());
        for (offset, (&source, number)) in sources.iter().zip(self.first + start..).enumerate() {
            if offset == prepared {
                prepared += self.batch;
                if prepare(deriver, &sources[offset..], self.batch).is_err() {
                    return chunk;
                }
            }
            let Ok(row) = deriver.row(source) else { return chunk };
            let mark = CLAIMED | number as u32;
            let claimed = claim(deriver, row, &mut chunk.targets, &mut seen, self.room, true, |word| {
                let outrun = cells::lower(word, mark);
                if let Some(before) = outrun.filter(|&before| before != UNSEEN) {
                    self.is_outrun[((before ^ CLAIMED) as usize - self.first) / self.chunk_length].store(true, Relaxed);
                }
                outrun.is_some()
            });
            if claimed.failure.is_some() || claimed.stop.is_some() {
                return chunk;
            }
            chunk.transitions += claimed.transitions;
        }
        Chunk { is_whole: true, ..chunk }
    }
}
