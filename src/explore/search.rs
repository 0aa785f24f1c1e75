//! The breadth-first search, which decides what is a state and what its number is.
//!
//! A state's transitions are its row in the store, so the search keeps only the list of states.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use super::Engine;
use super::levels::Levels;
use super::run::{CLAIMED, Run, release};
use super::workers::Workers;
use crate::base::error::Result;
use crate::base::limits::{Limits, Progress};
use crate::base::stop::Stop;
use crate::store::{Places, Term, UNSEEN};
use crate::term::Order;

/// Terms take at least six words of a 32-bit arena, so no automaton comes near this.
const MOST_STATES: usize = CLAIMED as usize - 1;
const FIRST_STATES: usize = 128;
const MOST_UNSORTED: usize = 1024;
const PROGRESS_PERIOD: Duration = Duration::from_millis(100);

/// A prefix of the automaton.
#[derive(Clone)]
pub(super) struct Search {
    pub(super) states: Arc<Vec<Term>>,
    /// Up to the one being expanded.
    pub(super) levels: Arc<Levels>,
    /// The states before this one have their transitions.
    pub(super) expanded: usize,
    pub(super) transitions: u64,
    pub(super) status: Stop,
}

impl Search {
    pub(super) fn new(engine: &Engine) -> Self {
        let (store, mut states) = (&engine.store, Vec::with_capacity(FIRST_STATES));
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
            levels: Arc::new(Levels::new(states.len())),
            states: Arc::new(states),
            expanded: 0,
            transitions: 0,
            status: Stop::MaxDepth,
        }
    }

    /// Goes on until a cap, or until `goal` states are expanded. After an error, the prefix before the failing
    /// state remains.
    pub(super) fn run(&mut self, engine: &Engine, limits: &Limits, goal: usize) -> Result<Stop> {
        self.advance(engine, limits, goal, true)
    }

    /// A first run, of which only the counts will be seen. Those of whole levels do not depend on the order of the
    /// states, so a small automaton is not sorted. Any other is searched again, along the rows that are then known.
    pub(super) fn count(&mut self, engine: &Engine, limits: &Limits) -> Result<Stop> {
        let limits = limits.clone().started();
        if !engine.support.properties.is_deterministic() {
            let few = limits.clone().max_states(limits.max_states.unwrap_or(usize::MAX).min(MOST_UNSORTED));
            match self.advance(engine, &few, usize::MAX, false) {
                Ok(Stop::MaxStates) | Err(_) => release(&engine.store, &self.states),
                ended => return ended,
            }
            *self = Search::new(engine);
        }
        self.run(engine, &limits, usize::MAX)
    }

    fn advance(&mut self, engine: &Engine, limits: &Limits, goal: usize, sorts: bool) -> Result<Stop> {
        engine.store.weights.check(engine.store.node(engine.start().node()).null())?;
        let watch = limits.watch();
        let mut run = Run {
            engine,
            deriver: engine.deriver(&watch),
            states: Arc::make_mut(&mut self.states),
            levels: Arc::make_mut(&mut self.levels),
            expanded: &mut self.expanded,
            transitions: &mut self.transitions,
            max_states: limits.max_states.unwrap_or(usize::MAX).min(MOST_STATES),
            max_depth: limits.max_depth.unwrap_or(usize::MAX),
            goal,
            batch: 1,
            sorts,
            seen: Places::default(),
        };
        // The states of the start exist whatever the cap.
        run.max_states = run.max_states.max(usize::from(run.max_states > 0) * run.levels.ends().next().unwrap_or(0));
        run.deriver.max_states = run.max_states;
        let mut workers = Workers::new(limits);
        let mut reported = Instant::now();
        self.status = Stop::Interrupted;
        self.status = loop {
            if *run.expanded == run.states.len() {
                break Stop::Complete;
            }
            if *run.expanded == run.levels.last_end() {
                run.levels.push(run.states.len());
            }
            let (depth, end) = (run.levels.count() - 1, run.levels.last_end());
            if depth >= run.max_depth || *run.expanded >= goal {
                break Stop::MaxDepth;
            }
            run.deriver.held = 4 * run.states.len() + run.levels.bytes();
            if let Some(stop) = workers.advance(&mut run, end.min(goal))? {
                break stop;
            }
            if let Some(events) = &limits.progress
                && reported.elapsed() >= PROGRESS_PERIOD
            {
                reported = Instant::now();
                let depth = run.levels.depth(run.states.len() - 1);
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
