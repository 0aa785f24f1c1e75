//! The minimal automaton without the whole one.
//!
//! The sketch's derivatives obey more laws, so they may be far fewer. They are minimised, and each class then gets
//! the term of the first word that reaches it, which is its first term in the whole automaton too.

use std::borrow::Borrow;

use ahash::AHashMap;
use indexmap::IndexSet;

use super::refine::{self, Transition};
use super::sketch::Sketch;
use crate::base::error::{ErrorKind, Result};
use crate::base::limits::{Limits, Watch};
use crate::base::stop::Stop;
use crate::explore::{AnyAutomaton, Snapshot};
use crate::language::{Language, Languages};
use crate::support::{Operations, SupportKind};
use crate::term::{Direction, Identities};
use crate::weight::WeightKind;

/// The states of the whole automaton that are tried before the sketch is.
const FIRST_STATES: usize = 1 << 12;
/// Both grow in turn, and the whole automaton this many times as fast, since its states are cheaper.
const PACE: usize = 32;

/// The deterministic automaton of a sketch, as far as it is known.
struct Outline {
    store: Languages,
    /// Breadth first.
    states: IndexSet<Language, ahash::RandomState>,
    expanded: usize,
    /// The depth of the state to expand, and where its level ends.
    level: (usize, usize),
    /// By source and then by letter.
    transitions: Vec<Transition>,
}

impl Outline {
    /// Whether it is complete with at most `most` states.
    fn grow(&mut self, most: usize, limits: &Limits) -> Result<bool, Stop> {
        while let Some(&state) = self.states.get_index(self.expanded) {
            if self.expanded == self.level.1 {
                self.level = (self.level.0 + 1, self.states.len());
            }
            if self.states.len() > most || limits.check_size(self.level.0 + 1, self.states.len()).is_err() {
                return Ok(false);
            }
            for run in self.store.row(state)? {
                let (source, target) = (self.expanded as u32, self.states.insert_full(run.target).0 as u32);
                self.transitions.extend((run.start..run.end).map(|label| Transition { source, label, target }));
                self.store.held += refine::bytes(1, (run.end - run.start) as usize);
                self.store.spend((run.end - run.start) as usize)?;
            }
            self.expanded += 1;
        }
        Ok(true)
    }

    /// The minimal automaton, with the terms of `whole`'s engine.
    fn minimum(self, whole: &Snapshot, watch: &Watch) -> Result<Snapshot> {
        let ends: Vec<u32> = self.states.iter().map(|&state| self.store.has_empty_word(state).into()).collect();
        let classes = refine::classes(&ends, self.transitions.clone(), watch)?;
        let mut deriver = whole.engine.deriver(watch);
        let (mut states, mut terms, mut depths) = (vec![0], vec![whole.terms[0]], vec![0]);
        let mut by_class: AHashMap<u32, u32> = classes[0].map(|class| (class, 0)).into_iter().collect();
        let mut by_term: AHashMap<_, _> = classes[0].map(|_| (terms[0], 0)).into_iter().collect();
        let (mut next, mut count) = (0, 0);
        while let Some(&state) = states.get(next) {
            let row = deriver.row(terms[next])?;
            let first = self.transitions.partition_point(|transition| transition.source < state);
            for transition in self.transitions[first..].iter().take_while(|transition| transition.source == state) {
                let Some(class) = classes[transition.target as usize] else { continue };
                let term = row.get(transition.label).node();
                let number = *by_class.entry(class).or_insert_with(|| {
                    states.push(transition.target);
                    terms.push(term);
                    depths.push(depths[next] + 1);
                    states.len() as u32 - 1
                });
                by_term.insert(term, number);
                count += 1;
            }
            next += 1;
        }
        Ok(whole.quotient(terms, by_term, depths, count))
    }
}

impl AnyAutomaton {
    /// What [`Snapshot::minimize`] gives for the complete automaton. Over `bool` it often needs only a small part
    /// of that one, and the caps apply to what it builds instead.
    ///
    /// ```
    /// use derivata::{Limits, Options, Syntax, support::SupportKind};
    ///
    /// let automaton = Options::new().syntax(Syntax::Regex).support(SupportKind::Maybe).automaton(".{0,40}a.{0,40}")?;
    /// assert_eq!(automaton.minimal(Limits::new())?.counts().states, 902);
    /// # Ok::<(), derivata::Error>(())
    /// ```
    pub fn minimal(&self, limits: impl Borrow<Limits>) -> Result<Snapshot> {
        let (limits, watch) = (limits.borrow(), limits.borrow().watch());
        let remaining = || limits.clone().timeout(watch.remaining());
        let cap = limits.max_states.unwrap_or(usize::MAX);
        let explore = |states: usize| self.explore(remaining().max_states(states.min(cap)));
        if !self.engine.support.properties.is_deterministic() {
            return self.snapshot().minimize(limits);
        }
        if explore(FIRST_STATES)? != Stop::Complete
            && let Some(mut outline) = self.outline(&watch)
        {
            let mut states = FIRST_STATES;
            loop {
                let stop = explore(states)?;
                let goes_on = stop == Stop::MaxStates && states < cap;
                if stop == Stop::Complete {
                    break;
                }
                match outline.grow(if goes_on { FIRST_STATES.max(states / PACE) } else { cap }, limits) {
                    Ok(true) => return outline.minimum(&self.snapshot(), &watch),
                    Ok(false) if goes_on => states = states.saturating_mul(2),
                    _ => break,
                }
            }
        }
        if explore(cap)? == Stop::Interrupted {
            return Err(Stop::Interrupted.into());
        }
        self.snapshot().minimize(remaining())
    }

    /// The states of the series' minimal deterministic automaton, without a sink and whatever the support.
    ///
    /// It fails at a cap, which applies to the automaton of `maybe`, or with weights to that of `det`.
    pub fn minimal_size(&self, limits: impl Borrow<Limits>) -> Result<usize> {
        let (engine, limits) = (&self.engine, limits.borrow());
        if engine.scheme.monad.is_some() {
            return self.snapshot().minimize(limits).map(|minimal| minimal.counts().states);
        }
        let is_boolean = engine.store.weights.kind == Some(WeightKind::Bool);
        let support = Operations::built_in(if is_boolean { SupportKind::Maybe } else { SupportKind::Det });
        let whole = AnyAutomaton::new(engine.sibling(support, Identities::Linear, engine.letters, limits)?);
        whole.minimal(limits).map(|minimal| minimal.counts().states).map_err(|error| match whole.snapshot().status() {
            stop if stop != Stop::Complete && error.kind() == ErrorKind::Option => stop.into(),
            _ => error,
        })
    }

    fn outline(&self, watch: &Watch) -> Option<Outline> {
        if self.engine.store.weights.kind != Some(WeightKind::Bool) {
            return None;
        }
        let Ok(Sketch { mut store, roots, is_exact: true, .. }) = Sketch::of(&self.engine, watch) else { return None };
        let root =
            if self.engine.store.direction == Direction::Right { store.mirror(roots[0]).ok()? } else { roots[0] };
        let states = IndexSet::from_iter([root]);
        Some(Outline { store, states, expanded: 0, level: (0, 1), transitions: Vec::new() })
    }
}
