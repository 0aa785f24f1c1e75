//! Ctrl-C. The first stops the computation, so that what was built is printed. The next stops the printing.

use std::io::{self, Write};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use derivata::Cancel;

use crate::Exit;

static PRESSES: AtomicUsize = AtomicUsize::new(0);

/// The switch that Ctrl-C throws from now on.
pub(crate) fn catch() -> Cancel {
    static SWITCH: LazyLock<Cancel> = LazyLock::new(|| {
        // If no handler can be set, Ctrl-C still ends the process.
        let _ = ctrlc::set_handler(|| {
            SWITCH.cancel();
            if PRESSES.fetch_add(1, Relaxed) > 0 {
                // A write that is under way gets a moment to remove its draft.
                std::thread::sleep(Duration::from_millis(200));
                std::process::exit(Exit::Interrupted as i32);
            }
        });
        Cancel::new()
    });
    SWITCH.clone()
}

pub(crate) fn has_come() -> bool {
    PRESSES.load(Relaxed) > 0
}

/// A writer that fails once Ctrl-C is pressed after its creation.
pub(crate) struct Stoppable<W> {
    inner: W,
    presses: usize,
}

impl<W> Stoppable<W> {
    pub(crate) fn new(inner: W) -> Self {
        Stoppable { inner, presses: PRESSES.load(Relaxed) }
    }
}

impl<W: Write> Write for Stoppable<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if PRESSES.load(Relaxed) > self.presses {
            Err(io::Error::other("interrupted"))
        } else {
            self.inner.write(bytes)
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}
