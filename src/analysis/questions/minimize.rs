//! The minimal automaton of a complete, deterministic one.

use std::borrow::Borrow;

use ahash::AHashMap;

use super::linear::firsts;
use super::refine::{self, Transition};
use super::sequential;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::Limits;
use crate::explore::Snapshot;
use crate::weight::WeightKind;

impl Snapshot {
    /// The minimal automaton of the same series, with no sink. Each state shows the first term of its class.
    ///
    /// With weights, states whose series differ by a factor are merged; over `real`, `mod:N` and a user's
    /// semiring, only bisimilar ones are. It needs a complete automaton of the support `maybe` or `det`, and
    /// fails at a cap on time or memory.
    ///
    /// ```
    /// use derivata::{Limits, Options, support::SupportKind};
    ///
    /// let automaton = Options::new().support(SupportKind::Maybe).automaton("(a.a)*+a.(a.a)*")?;
    /// automaton.explore(Limits::new())?;
    /// assert_eq!(automaton.snapshot().minimize(Limits::new())?.counts().states, 1);
    /// # Ok::<(), derivata::Error>(())
    /// ```
    pub fn minimize(&self, limits: impl Borrow<Limits>) -> Result<Snapshot> {
        if !self.engine.support.properties.is_deterministic() {
            let message =
                format!("only deterministic automata are minimised, and the support is {}", self.engine.support.name);
            return Err(Error::new(ErrorKind::Option, message).with_help("use --support maybe or det, or --reduce"));
        }
        self.expect_complete("minimised")?;
        let (watch, counts) = (limits.borrow().watch(), self.counts());
        // The transitions of states that were merged before do not lead to the states' own terms.
        if self.engine.store.weights.kind != Some(WeightKind::Bool) || self.is_minimal() {
            return sequential::minimize(self, &watch);
        }
        watch.check(self.engine.store.bytes() + refine::bytes(counts.states, counts.transitions as usize))?;
        let ends: Vec<u32> = self.states().map(|state| state.null().0).collect();
        let transitions = self.states().flat_map(|state| {
            let source = state.id() as u32;
            state.plain_transitions().map(move |(label, _, target)| Transition { source, label, target: target as u32 })
        });
        let classes = refine::classes(&ends, transitions.collect(), &watch)?;
        let (firsts, mut numbers) = (firsts(&classes), AHashMap::new());
        let (mut states, mut depths, mut transitions) = (vec![0], vec![0], 0);
        numbers.extend(classes[0].map(|class| (class, 0)));
        let mut next = 0;
        while let Some(state) = states.get(next).and_then(|&id| self.state(id)) {
            for (_, _, target) in state.plain_transitions() {
                let Some(class) = classes[target] else { continue };
                transitions += 1;
                numbers.entry(class).or_insert_with(|| {
                    states.push(firsts[target]);
                    depths.push(depths[next] + 1);
                    states.len() as u32 - 1
                });
            }
            next += 1;
        }
        let numbers =
            self.terms.iter().zip(&classes).filter_map(|(&term, class)| Some((term, numbers[class.as_ref()?])));
        Ok(self.quotient(states.iter().map(|&id| self.terms[id]).collect(), numbers.collect(), depths, transitions))
    }
}
