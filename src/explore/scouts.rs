//! Shares a long and narrow automaton among threads. Each follows one state of the level far ahead, and the search
//! then finds the rows there. Scouts claim no state, so nothing shows.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::ThreadPool;

use super::run::Run;
use super::workers::together;
use crate::base::stop::Stop;

/// The levels that are scouted at a time: a few milliseconds of work, whose rows stay in the cache.
pub(super) const SCOUTED: usize = 8192;

impl Run<'_> {
    /// Scouts from the open states before `end`, no further than the caps let the search go.
    pub(super) fn scout(&mut self, pool: &ThreadPool, end: usize) -> Result<(), Stop> {
        self.make_room(pool)?;
        let (sources, next) = (&self.states[*self.expanded..end], AtomicUsize::new(0));
        let room = self.max_states.min(self.goal).saturating_sub(self.states.len()) / sources.len();
        let distance = SCOUTED.min(room).min(self.max_depth.saturating_sub(self.levels.count()));
        together(pool, sources.len(), self.engine, &mut self.deriver, |deriver| {
            // The search meets a cap for itself, at the state where it falls.
            while let Some(&source) = sources.get(next.fetch_add(1, Relaxed))
                && deriver.run_far(source, distance).is_ok()
            {}
        });
        Ok(())
    }
}
