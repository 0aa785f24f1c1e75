//! Runs requests on a few threads, under caps that the client cannot raise.

use std::io::{self, Write};
use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::http::StatusCode;
use derivata::{Cancel, Export, Format, Limits};
use tokio::sync::Semaphore;

use super::refusal::Refusal;

pub(super) const MOST_STATES: usize = 10_000;
const MEMORY_BYTES: usize = 64 << 20;
const OUTPUT_BYTES: usize = 8 << 20;
const TIME: Duration = Duration::from_secs(2);
/// The requests that may be running or waiting.
const PLACES: usize = 64;

pub(super) struct Queue {
    pub(super) workers: usize,
    places: Semaphore,
    turns: Arc<Semaphore>,
}

/// What one request may still use.
pub(super) struct Budget {
    deadline: Instant,
    cancel: Cancel,
}

/// The server drops a request's future when its client leaves.
struct CancelOnDrop(Cancel);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

impl Queue {
    pub(super) fn new() -> Self {
        let workers = std::thread::available_parallelism().map_or(2, |cores| cores.get().clamp(2, 4));
        Queue { workers, places: Semaphore::new(PLACES), turns: Arc::new(Semaphore::new(workers)) }
    }

    pub(super) async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Budget) -> T + Send + 'static,
    ) -> Result<T, Refusal> {
        let busy = || Refusal::new(StatusCode::SERVICE_UNAVAILABLE, "the server is busy; try again");
        let _place = self.places.try_acquire().map_err(|_| busy())?;
        let turn = Arc::clone(&self.turns).acquire_owned().await.map_err(|_| busy())?;
        // The longer the queue, the shorter a turn, so that nobody waits long.
        let rounds = (PLACES - self.places.available_permits()).div_ceil(self.workers);
        let cancel = CancelOnDrop(Cancel::new());
        let budget = Budget { deadline: Instant::now() + TIME / rounds as u32, cancel: cancel.0.clone() };
        let done = tokio::task::spawn_blocking(move || {
            let _turn = turn;
            work(&budget)
        });
        done.await.map_err(|_| Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, "the computation failed"))
    }
}

impl Budget {
    /// The caps for one of `calls` that share the time left. A tenth of it is kept for writing the answer.
    pub(super) fn share(&self, calls: usize) -> Limits {
        let time = self.deadline.saturating_duration_since(Instant::now()).mul_f64(0.9 / calls as f64);
        Limits::new().max_states(MOST_STATES).max_memory(MEMORY_BYTES).timeout(time).threads(1).cancel(&self.cancel)
    }

    /// Whether to stop writing an answer, which may run a second past the deadline.
    pub(super) fn is_overdrawn(&self) -> bool {
        self.cancel.is_cancelled() || self.deadline.elapsed() > Duration::from_secs(1)
    }

    pub(super) fn render(&self, result: &(impl Export + ?Sized), format: Format) -> derivata::Result<String> {
        let mut out = Bounded { bytes: Vec::new(), budget: self };
        result.write(format, &mut out)?;
        Ok(String::from_utf8_lossy(&out.bytes).into_owned())
    }
}

struct Bounded<'a> {
    bytes: Vec<u8>,
    budget: &'a Budget,
}

impl Write for Bounded<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.bytes.len() + bytes.len() > OUTPUT_BYTES || self.budget.is_overdrawn() {
            return Err(io::Error::other("it is too large for the server; use the command line"));
        }
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
