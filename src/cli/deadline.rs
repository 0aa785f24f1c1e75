//! The one clock of `--timeout`.
//!
//! The library polls it. What cannot poll, such as a read that blocks or one product of huge numbers, is ended from here.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use derivata::Stop;

use crate::Failure;

/// How long a command may go on after its time, to wind up and write. Giving back much memory takes the rest of a second.
pub(crate) const GRACE: Duration = Duration::from_millis(700);

static DEADLINE: OnceLock<Option<Instant>> = OnceLock::new();
static HAS_ANSWER: AtomicBool = AtomicBool::new(false);

/// The time that is left of `timeout`. The first call starts the clock.
pub(crate) fn remaining(timeout: Duration) -> Duration {
    let deadline = DEADLINE.get_or_init(|| {
        let _ = std::thread::Builder::new().spawn(move || {
            std::thread::sleep(timeout.saturating_add(GRACE));
            if !HAS_ANSWER.load(Relaxed) {
                derivata::file::abandon_drafts();
                std::process::exit(Failure::from(derivata::Error::from(Stop::Timeout)).tell() as i32);
            }
        });
        Instant::now().checked_add(timeout)
    });
    deadline.map_or(timeout, |deadline| deadline.saturating_duration_since(Instant::now()))
}

/// An answer that is known is written whole, however slow its reader is.
pub(crate) fn lift() {
    HAS_ANSWER.store(true, Relaxed);
}
