//! Keeps time for writing. An automaton takes longer to write than to build, and `--timeout` covers both.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use derivata::{AnyAutomaton, Export, Format, Limits, Snapshot, Stop};

use crate::deadline::GRACE;

const FIRST_STEP: usize = 16;
/// Trial writes end once they are this long. Later costs follow from the last two.
const ENOUGH_BYTES: f64 = 2e6;
/// A real file is slower than a trial.
const MARGIN: f64 = 1.5;

/// Explores in steps while the states could still be written in time, and gives the caps for the rest.
pub(crate) fn explore_writable(
    automaton: &AnyAutomaton,
    format: Format,
    (limits, max_states): (Limits, Option<usize>),
    time_left: impl Fn() -> Option<Duration>,
) -> derivata::Result<Limits> {
    let lists_all =
        matches!(format, Format::Json | Format::Csv | Format::Dot | Format::Att | Format::AttLog | Format::Fado);
    let (most, mut step, mut cost) = (max_states.unwrap_or(usize::MAX), FIRST_STEP / 2, Cost::default());
    while lists_all && let Some(left) = time_left() {
        // The most states that can be written, and the time that this leaves for finding them.
        let mut steps = [2.0, 1.4, 1.1].into_iter().map(|factor| most.min((step as f64 * factor).ceil() as usize));
        let spare = |states| Duration::try_from_secs_f64((left + GRACE / 2).as_secs_f64() - cost.seconds(states)).ok();
        let Some((states, spare)) = steps.find_map(|states| Some((states, spare(states)?))) else {
            return Ok(limits.timeout(Duration::ZERO));
        };
        let within = limits.clone().timeout(spare.min(left)).started();
        if states == most {
            return Ok(within);
        }
        match automaton.explore(within.max_states(states))? {
            Stop::MaxStates if cost.measure(automaton, format) => step = states,
            Stop::Timeout => return Ok(limits.timeout(Duration::ZERO)),
            _ => break,
        }
    }
    Ok(limits)
}

/// The last trial, and the power of the states by which the bytes have grown.
#[derive(Default)]
struct Cost {
    states: f64,
    bytes: f64,
    seconds: f64,
    power: f64,
}

impl Cost {
    fn seconds(&self, states: usize) -> f64 {
        MARGIN * self.seconds * (states as f64 / self.states.max(1.0)).powf(self.power)
    }

    /// Whether the format holds the automaton.
    fn measure(&mut self, automaton: &AnyAutomaton, format: Format) -> bool {
        let snapshot: Snapshot = automaton.snapshot();
        let states = snapshot.counts().states as f64;
        if self.bytes >= ENOUGH_BYTES || states <= self.states {
            return true;
        }
        let (began, mut counter) = (Instant::now(), Counter(0));
        let holds = snapshot.write(format, &mut counter).is_ok();
        let bytes = counter.0 as f64;
        let power = if self.bytes > 0.0 { (bytes / self.bytes).ln() / (states / self.states).ln() } else { 1.0 };
        *self = Cost { states, bytes, seconds: began.elapsed().as_secs_f64(), power: power.clamp(1.0, 4.0) };
        holds
    }
}

struct Counter(usize);

impl Write for Counter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 += bytes.len();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
