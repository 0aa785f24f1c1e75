//! Caps on a computation, the reasons it stops, and how to watch or cancel it.

use std::num::NonZeroUsize;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use crossbeam_channel::Sender;
use crossbeam_utils::atomic::AtomicCell;

use crate::base::stop::Stop;

/// A switch that stops computations from another thread. Clones share the switch.
///
/// ```
/// use derivata::{Cancel, Limits, Options, Stop};
///
/// let cancel = Cancel::new();
/// let automaton = Options::new().automaton("Max(a*.a*,b)")?;
/// let stop = std::thread::scope(|scope| {
///     scope.spawn(|| cancel.cancel());
///     automaton.explore(Limits::new().cancel(&cancel))
/// })?;
/// assert_eq!(stop, Stop::Interrupted);
/// # Ok::<(), derivata::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancel {
    is_on: Arc<AtomicCell<bool>>,
    parent: Option<Arc<Cancel>>,
}

impl Cancel {
    /// A switch that is off.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops every computation that was given this switch, now and later.
    pub fn cancel(&self) {
        self.is_on.store(true);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.is_on.load() || self.parent.as_ref().is_some_and(|parent| parent.is_cancelled())
    }

    /// A switch that this one also throws.
    pub(crate) fn child(&self) -> Self {
        Cancel { is_on: Arc::default(), parent: Some(Arc::new(self.clone())) }
    }
}

/// How far an exploration has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// States found.
    pub states: usize,
    /// The greatest distance of a state from the initial one.
    pub depth: usize,
    /// Bytes that the automaton holds.
    pub memory: usize,
}

/// The caps on one call, and the threads it may use.
///
/// At first the only cap is on memory: half of what the process may use. A cap of `None` lifts it.
///
/// ```
/// use std::time::Duration;
///
/// let limits = derivata::Limits::new().max_states(1_000_000).timeout(Duration::from_secs(30)).threads(4);
/// ```
#[derive(Clone, Debug)]
pub struct Limits {
    pub(crate) max_depth: Option<usize>,
    pub(crate) max_states: Option<usize>,
    pub(crate) max_memory: Option<usize>,
    pub(crate) timeout: Option<Duration>,
    /// When the clock of `timeout` started, if not at each call.
    pub(crate) started: Option<Instant>,
    pub(crate) threads: Option<NonZeroUsize>,
    pub(crate) cancel: Option<Cancel>,
    pub(crate) progress: Option<Sender<Progress>>,
}

impl Default for Limits {
    fn default() -> Self {
        static USABLE: OnceLock<Option<usize>> = OnceLock::new();
        let max_memory = USABLE.get_or_init(super::machine::usable_memory).map(|bytes| bytes / 2);
        Limits {
            max_depth: None,
            max_states: None,
            max_memory,
            timeout: None,
            started: None,
            threads: None,
            cancel: None,
            progress: None,
        }
    }
}

/// More threads than this only cost memory.
const MOST_THREADS: usize = 1024;

impl Limits {
    /// No cap but the one on memory, and all cores.
    pub fn new() -> Self {
        Self::default()
    }

    /// Expands the states at a distance below `depth`; those at `depth` stay open.
    pub fn max_depth(mut self, depth: impl Into<Option<usize>>) -> Self {
        self.max_depth = depth.into();
        self
    }

    /// Stops before the first state whose targets would make more than `states`.
    pub fn max_states(mut self, states: impl Into<Option<usize>>) -> Self {
        self.max_states = states.into();
        self
    }

    /// Stops when the automaton holds about `bytes`.
    pub fn max_memory(mut self, bytes: impl Into<Option<usize>>) -> Self {
        self.max_memory = bytes.into();
        self
    }

    /// Stops this long after the call began.
    pub fn timeout(mut self, timeout: impl Into<Option<Duration>>) -> Self {
        (self.timeout, self.started) = (timeout.into(), None);
        self
    }

    /// Starts the clock now, so that one [`timeout`](Self::timeout) covers all the calls that get these limits.
    pub fn started(self) -> Self {
        Limits { started: Some(Instant::now()), ..self }
    }

    /// Uses at most this many threads; 0 means all cores. Results do not depend on it.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = NonZeroUsize::new(threads.min(MOST_THREADS));
        self
    }

    /// Stops once `cancel` is switched.
    pub fn cancel(mut self, cancel: &Cancel) -> Self {
        self.cancel = Some(cancel.clone());
        self
    }

    /// Sends an exploration's [`Progress`] about ten times a second. A full channel drops events.
    pub fn progress(mut self, events: Sender<Progress>) -> Self {
        self.progress = Some(events);
        self
    }

    /// Checks the caps on depth and states, for a search other than the automaton's own.
    pub(crate) fn check_size(&self, depth: usize, states: usize) -> Result<(), Stop> {
        if self.max_depth.is_some_and(|most| depth > most) {
            Err(Stop::MaxDepth)
        } else if self.max_states.is_some_and(|most| states > most) {
            Err(Stop::MaxStates)
        } else {
            Ok(())
        }
    }

    pub(crate) fn has_default_memory(&self) -> bool {
        self.max_memory == Limits::new().max_memory
    }

    pub(crate) fn thread_count(&self) -> usize {
        self.threads
            .or_else(|| std::thread::available_parallelism().ok())
            .map_or(1, NonZeroUsize::get)
            .min(super::machine::most_threads())
    }

    /// Starts the clock for reading an expression, which a tight cap is not meant to stop.
    pub(crate) fn watch_for_reading(&self) -> Watch {
        let lenient = Limits {
            max_memory: self.max_memory.map(|bytes| bytes.max(64 << 20)),
            timeout: self.timeout.map(|timeout| timeout.max(Duration::from_secs(1))),
            ..self.clone()
        };
        lenient.watch()
    }

    /// Starts the clock.
    pub(crate) fn watch(&self) -> Watch {
        Watch {
            deadline: self.timeout.and_then(|timeout| self.started.unwrap_or_else(Instant::now).checked_add(timeout)),
            max_memory: self.max_memory.unwrap_or(usize::MAX),
            cancel: self.cancel.clone(),
        }
    }
}

/// The caps that are checked as work goes on: time, memory and cancellation.
#[derive(Clone, Debug)]
pub(crate) struct Watch {
    deadline: Option<Instant>,
    max_memory: usize,
    cancel: Option<Cancel>,
}

impl Watch {
    pub(crate) fn remaining(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    pub(crate) fn check(&self, memory: usize) -> Result<(), Stop> {
        if self.cancel.as_ref().is_some_and(Cancel::is_cancelled) {
            Err(Stop::Interrupted)
        } else if memory > self.max_memory {
            Err(Stop::MaxMemory)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stop::Timeout)
        } else {
            Ok(())
        }
    }
}
