//! Signals. The first Ctrl-C stops a computation, so that what was built is printed, and the next stops the printing.
//!
//! However a signal ends the program, no draft stays behind, and the parent sees that signal.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use derivata::Cancel;

static SWITCH: LazyLock<Cancel> = LazyLock::new(Cancel::new);
static IS_CAUGHT: AtomicBool = AtomicBool::new(false);

/// The switch that Ctrl-C throws while it is [caught](catch).
pub(crate) fn switch() -> Cancel {
    SWITCH.clone()
}

/// From now on Ctrl-C throws the switch, and does not end the program.
pub(crate) fn catch() -> Cancel {
    IS_CAUGHT.store(true, Relaxed);
    switch()
}

/// From now on Ctrl-C ends the program at once.
pub(crate) fn release() {
    IS_CAUGHT.store(false, Relaxed);
}

pub(crate) fn has_come() -> bool {
    SWITCH.is_cancelled()
}

fn press() {
    if IS_CAUGHT.swap(false, Relaxed) && !has_come() { SWITCH.cancel() } else { die() }
}

pub(crate) use system::{die, listen};

#[cfg(unix)]
mod system {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGXFSZ};
    use signal_hook::iterator::Signals;

    /// Without a thread to spare, signals keep their usual effect.
    pub(crate) fn listen() {
        let (ready, wait) = std::sync::mpsc::channel::<()>();
        let _ = std::thread::Builder::new().spawn(move || {
            let heeded =
                [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXCPU, SIGXFSZ].into_iter().filter(|&signal| !is_ignored(signal));
            let Ok(mut signals) = Signals::new(heeded) else { return };
            drop(ready);
            for signal in &mut signals {
                match signal {
                    SIGINT => super::press(),
                    // The write that passed `ulimit -f` fails with an error.
                    SIGXFSZ => {}
                    _ => die_of(signal),
                }
            }
        });
        let _ = wait.recv();
    }

    /// Ends as Ctrl-C ends other programs, which is what stops a shell's loop.
    pub(crate) fn die() -> ! {
        die_of(SIGINT)
    }

    fn die_of(signal: i32) -> ! {
        derivata::file::abandon_drafts();
        let _ = signal_hook::low_level::emulate_default_handler(signal);
        std::process::exit(128 + signal)
    }

    /// As under `nohup`, or in a script's background job.
    #[allow(unsafe_code)]
    fn is_ignored(signal: i32) -> bool {
        // SAFETY: zeros are a valid `sigaction`, and without a new action the call only fills in the old one.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            libc::sigaction(signal, std::ptr::null(), &raw mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
        }
    }
}

#[cfg(not(unix))]
mod system {
    pub(crate) fn listen() {
        let _ = ctrlc::set_handler(super::press);
    }

    pub(crate) fn die() -> ! {
        derivata::file::abandon_drafts();
        std::process::exit(crate::Exit::Interrupted as i32)
    }
}
