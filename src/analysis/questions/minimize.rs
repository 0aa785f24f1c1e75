//! The minimal automaton of a complete, deterministic one.

use std::borrow::Borrow;

use ahash::AHashMap;

use super::refine::{self, Transition};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::Limits;
use crate::base::stop::Stop;
use crate::explore::Snapshot;

impl Snapshot {
    /// The minimal automaton of the same language, with no sink. Each state shows the first term of its class.
    ///
    /// It needs a complete automaton of the support `maybe`, and fails at a cap on time or memory.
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
            return Err(Error::new(ErrorKind::Option, message).with_help("use --support maybe"));
        }
        if self.status() != Stop::Complete {
            let error = Error::new(
                ErrorKind::Option,
                format!("only a complete automaton can be minimised, and this one stopped ({})", self.status()),
            );
            return Err(error.with_help(format!("raise {}", self.status().flag().unwrap_or("the caps"))));
        }
        let (watch, counts) = (limits.borrow().watch(), self.counts());
        watch.check(self.engine.store.bytes() + refine::bytes(counts.states, counts.transitions as usize))?;
        let ends: Vec<u32> = self.states().map(|state| state.null().0).collect();
        let transitions = self.states().flat_map(|state| {
            let source = state.id() as u32;
            state.plain_transitions().map(move |(label, _, target)| Transition { source, label, target: target as u32 })
        });
        let classes = refine::classes(&ends, transitions.collect(), &watch)?;
        let (mut firsts, mut numbers) = (AHashMap::new(), AHashMap::new());
        classes.iter().enumerate().for_each(|(id, class)| _ = firsts.entry(class).or_insert(id));
        let (mut states, mut depths, mut transitions) = (vec![0], vec![0], 0);
        numbers.extend(classes[0].map(|class| (class, 0)));
        let mut next = 0;
        while let Some(state) = states.get(next).and_then(|&id| self.state(id)) {
            for (_, _, target) in state.plain_transitions() {
                let Some(class) = classes[target] else { continue };
                transitions += 1;
                numbers.entry(class).or_insert_with(|| {
                    states.push(firsts[&classes[target]]);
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
