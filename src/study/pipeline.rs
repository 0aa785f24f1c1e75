//! Runs batches of expressions on several threads and hands their rows on in order, in bounded memory.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crossbeam_channel::{Sender, bounded, unbounded};

use super::entry::Entry;
use crate::base::error::{Error, Result};
use crate::base::limits::{Cancel, Limits};
use crate::base::machine;
use crate::base::stop::Stop;

/// A batch takes about this long, so that cheap expressions do not pay for a message each.
const BATCH_TIME: Duration = Duration::from_millis(4);
const LONGEST_BATCH: usize = 128;
const BATCH_BYTES: usize = 1 << 16;
/// The batches for each thread that may be ahead of the one being written.
const BATCHES_AHEAD: usize = 32;

type Job<T> = (Vec<Entry>, Sender<Result<Vec<T>>>);

/// The threads to use, and the cap on the memory of each.
fn shares(limits: &Limits) -> (usize, Option<usize>) {
    let threads = limits.thread_count().min(machine::most_threads());
    match limits.max_memory {
        Some(bytes) if limits.has_default_memory() => (threads, Some(bytes / threads)),
        // Past `ulimit -v` an allocation fails, which ends the process.
        Some(bytes) => {
            (machine::address_space().map_or(threads, |all| (all / 2 / bytes.max(1)).clamp(1, threads)), Some(bytes))
        }
        None => (threads, None),
    }
}

/// `work` appends the results of one entry, under the caps for one thread.
pub(super) fn run<T: Send>(
    limits: &Limits,
    mut entries: impl Iterator<Item = Result<Entry>> + Send,
    work: impl Fn(&Entry, &Limits, &mut Vec<T>) + Sync,
    mut sink: impl FnMut(Vec<T>) -> Result<()>,
) -> Result<()> {
    let (threads, memory) = shares(limits);
    // The study's own switch also stops the workers when the sink fails.
    let halt = &limits.cancel.as_ref().map_or_else(Cancel::new, Cancel::child);
    let mut limits = limits.clone().threads(1).max_memory(memory).cancel(halt);
    limits.progress = None;
    let batch_length = AtomicUsize::new(1);
    let (limits, batch_length, work) = (&limits, &batch_length, &work);

    std::thread::scope(|scope| {
        let ((jobs, to_do), (turns, to_write)) = (unbounded::<Job<T>>(), bounded(threads * BATCHES_AHEAD));
        let started = |result: std::io::Result<_>| result.map(drop).map_err(|error| Error::io("start a thread", error));
        for _ in 0..threads {
            let to_do = to_do.clone();
            started(std::thread::Builder::new().spawn_scoped(scope, move || {
                // The entries since a batch last ran late. A batch is no longer than twice that evidence.
                let mut streak = 0usize;
                for (batch, done) in to_do {
                    let began = Instant::now();
                    let mut rows = Vec::new();
                    batch.iter().take_while(|_| !halt.is_cancelled()).for_each(|entry| work(entry, limits, &mut rows));
                    let fitting = (BATCH_TIME.div_duration_f64(began.elapsed()) * batch.len() as f64) as usize;
                    streak = LONGEST_BATCH.min(batch.len() + if fitting < batch.len() { 0 } else { streak });
                    batch_length.store(fitting.clamp(1, LONGEST_BATCH.min(2 * streak)), Relaxed);
                    let _ = done.send(if halt.is_cancelled() { Err(Stop::Interrupted.into()) } else { Ok(rows) });
                }
            }))?;
        }
        drop(to_do);
        started(std::thread::Builder::new().spawn_scoped(scope, move || {
            loop {
                let (done, turn) = bounded(1);
                let batch = next_batch(&mut entries, batch_length.load(Relaxed));
                if batch.as_ref().is_ok_and(Vec::is_empty) || turns.send(turn).is_err() {
                    return;
                }
                match batch {
                    Ok(batch) => _ = jobs.send((batch, done)),
                    Err(error) => return drop(done.send(Err(error))),
                }
            }
        }))?;
        // A turn with no rows means that a worker panicked, which the scope passes on.
        let ended = to_write.into_iter().map_while(|turn| turn.recv().ok()).try_for_each(|rows| sink(rows?));
        halt.cancel();
        ended
    })
}

fn next_batch(entries: &mut impl Iterator<Item = Result<Entry>>, length: usize) -> Result<Vec<Entry>> {
    let (mut batch, mut bytes) = (Vec::with_capacity(length), 0);
    while batch.len() < length
        && bytes < BATCH_BYTES
        && let Some(entry) = entries.next().transpose()?
    {
        bytes += entry.text().len();
        batch.push(entry);
    }
    Ok(batch)
}
