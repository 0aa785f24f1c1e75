//! Derives the states of a file again.

use std::sync::Arc;

use super::outline::Outline;
use super::source::Source;
use super::{Loaded, choices, compare, order};
use crate::base::error::{ErrorKind, Result};
use crate::base::limits::Limits;
use crate::base::stop::Stop;
use crate::explore::{AnyAutomaton, Snapshot};
use crate::options::Options;
use crate::store::Term;

pub(super) fn read(source: &Source<'_>, lent: &Options, limits: &Limits) -> Result<Loaded> {
    let limits = limits.clone().max_depth(None).max_states(None);
    let limits = if limits.started.is_some() { limits } else { limits.started() };
    let outline = Outline::of(source, &limits.watch())?;
    let (options, letters) = (choices::options(&outline, lent)?, outline.required::<Vec<String>>("alphabet")?);
    let (mut mismatch, mut unread) = (None, None);
    for alphabet in choices::alphabets(&outline, &options, &letters)? {
        let replay = Replay { outline: &outline, options: options.clone().alphabet(alphabet), limits: &limits };
        let (slot, error) = match replay.automaton() {
            Ok(automaton) if !automaton.alphabet().letters().eq(&letters) => continue,
            Ok(automaton) => match replay.run(automaton) {
                Ok(loaded) => return Ok(loaded),
                Err(error) => (&mut mismatch, error),
            },
            Err(error) => (&mut unread, error),
        };
        if error.stop().is_some() {
            return Err(error);
        }
        slot.get_or_insert(error);
    }
    let odd_letters = || outline.blame("alphabet", ErrorKind::Alphabet, "these are not the letters of the expression");
    Err(mismatch.or(unread).unwrap_or_else(odd_letters))
}

/// One attempt to derive what a file holds.
struct Replay<'a> {
    outline: &'a Outline<'a>,
    options: Options,
    limits: &'a Limits,
}

impl Replay<'_> {
    fn automaton(&self) -> Result<AnyAutomaton> {
        let read = self.options.automaton_within(&self.outline.required::<String>("expression")?, self.limits);
        let mut automaton = read.map_err(|error| match self.outline.within("expression", &error) {
            error if error.kind() == ErrorKind::Function => {
                error.with_help("the file lacks its definition; give it with --define")
            }
            error => error,
        })?;
        // They were about the text as it was first written.
        Arc::get_mut(&mut automaton.engine).expect("it is new").warnings.clone_from(&self.options.reading.warnings);
        Ok(automaton)
    }

    fn run(&self, automaton: AnyAutomaton) -> Result<Loaded> {
        let stored = &self.outline.states;
        if self.outline.field("minimal")?.unwrap_or(false) {
            return self.merged(automaton);
        }
        let closed = stored.iter().take_while(|state| !state.open).count();
        let prefix = self.search(&automaton, closed)?;
        // States that were expanded out of turn may adjoin those of the search, and have numbered their targets otherwise.
        self.finish(automaton, prefix.clone()).or_else(|error| {
            let in_turn = error.stop().is_none().then(|| order::in_turn(&prefix, stored)).flatten();
            drop(prefix);
            let (in_turn, automaton) = (in_turn.ok_or_else(|| error.clone())?, self.automaton()?);
            let prefix = self.search(&automaton, in_turn)?;
            self.finish(automaton, prefix).map_err(|second| if second.stop().is_some() { second } else { error })
        })
    }

    /// A deterministic automaton was most likely minimised, and any other was reduced.
    fn merged(&self, automaton: AnyAutomaton) -> Result<Loaded> {
        let check =
            |snapshot: Snapshot| compare::compare(self.outline, &snapshot, &self.limits.watch()).map(|()| snapshot);
        let reduced = || match automaton.explore(self.limits)? {
            Stop::Complete => check(automaton.snapshot().reduce(self.limits)?),
            stop => Err(stop.into()),
        };
        let snapshot = if automaton.engine.support.properties.is_deterministic() {
            check(automaton.minimal(self.limits)?).or_else(|error| reduced().map_err(|_| error))?
        } else {
            reduced()?
        };
        Ok(self.loaded(automaton, snapshot, Vec::new()))
    }

    fn search(&self, automaton: &AnyAutomaton, expanded: usize) -> Result<Snapshot> {
        // Expanding the last open state by hand completes an automaton whose search has stopped.
        let status = Some(self.outline.choice("status")?).filter(|&status| status != Stop::Complete);
        automaton.replay(expanded, status.unwrap_or(Stop::MaxDepth), self.limits)?;
        Ok(automaton.snapshot())
    }

    fn finish(&self, automaton: AnyAutomaton, mut snapshot: Snapshot) -> Result<Loaded> {
        let by_hand = order::expand_by_hand(&mut snapshot, &self.outline.states, self.limits)?;
        compare::compare(self.outline, &snapshot, &self.limits.watch())?;
        Ok(self.loaded(automaton, snapshot, by_hand))
    }

    fn loaded(&self, automaton: AnyAutomaton, snapshot: Snapshot, by_hand: Vec<Term>) -> Loaded {
        Loaded { searched: automaton.snapshot().counts(), automaton, snapshot, options: self.options.clone(), by_hand }
    }
}
