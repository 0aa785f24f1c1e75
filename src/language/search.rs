//! Looks for a word from both ends, by partial derivatives and by whole ones, in turns of equal work.
//!
//! Each of the four ways is exponential on languages where another is linear, and the first to end decides.

use super::lane::{End, Lane, Scope};
use super::lengths::ENDLESS;
use super::terms::{Language, Languages};
use crate::base::limits::Limits;
use crate::base::stop::Stop;

/// The work of a lane's first turn. Most searches end within it, and no other lane starts.
const FIRST_TURN: u64 = 1 << 14;
const LONGEST_TURN: u64 = 1 << 20;

/// What a search is asked for.
#[derive(Clone, Copy)]
pub(crate) struct Query {
    pub(super) scope: Scope,
    starts_from_right: bool,
}

impl Query {
    /// Any word, under no cap on states or depth.
    pub(crate) const ANY: Self = Query {
        scope: Scope { wants_shortest: false, horizon: ENDLESS, depth: ENDLESS, states: usize::MAX },
        starts_from_right: false,
    };

    pub(crate) fn new(wants_shortest: bool, starts_from_right: bool, limits: &Limits) -> Self {
        let depth = limits.max_depth.map_or(ENDLESS, |depth| depth as u64);
        let states = limits.max_states.unwrap_or(usize::MAX);
        Query { scope: Scope { wants_shortest, horizon: ENDLESS, depth, states }, starts_from_right }
    }
}

/// What a search for a word found.
pub(crate) enum Outcome {
    Empty,
    Word(Vec<u32>),
    /// A cap fell. No word is shorter than the length.
    Stopped(Stop, u64),
}

pub(super) enum Finding {
    /// A word's length, and its letters unless the search ended on what an earlier one had learnt.
    Word { length: u64, letters: Option<Vec<u32>>, is_from_right: bool },
    /// No word is shorter. [`ENDLESS`] if there is none.
    Floor(u64),
}

impl Languages {
    /// Whether the language has no word.
    pub(crate) fn is_empty(&mut self, term: Language) -> Result<bool, Stop> {
        Ok(matches!(self.race(term, Query::ANY)?, Finding::Floor(_)))
    }

    /// The first search of a store, which can spell its word.
    pub(super) fn find(&mut self, term: Language, query: Query) -> Outcome {
        match self.race(term, query) {
            Ok(Finding::Word { letters, .. }) => Outcome::Word(letters.expect("nothing was learnt before")),
            Ok(Finding::Floor(ENDLESS)) => Outcome::Empty,
            Ok(Finding::Floor(floor)) => Outcome::Stopped(Stop::MaxDepth, floor),
            Err(stop) => Outcome::Stopped(stop, self.facts(term).floor),
        }
    }

    pub(super) fn race(&mut self, term: Language, query: Query) -> Result<Finding, Stop> {
        let (held, mut lanes) = (self.held, Vec::new());
        let end = self.take_turns(term, query, &mut lanes);
        self.held = held;
        let (winner, end) = end.inspect_err(|_| {
            let facts = self.facts_mut(term);
            facts.floor = lanes.iter().map(|(lane, _)| lane.floor).fold(facts.floor, u64::max);
        })?;
        let (finding, floor, found) = match end {
            End::Floor(floor) => (Finding::Floor(floor), floor, None),
            End::Found(visit) => {
                let (ref lane, is_from_right) = lanes[winner];
                let (mut letters, length) = lane.word(self, visit);
                if is_from_right {
                    letters.reverse();
                }
                let letters = (letters.len() as u64 == length).then_some(letters);
                (Finding::Word { length, letters, is_from_right }, length, Some(visit))
            }
        };
        if query.scope.wants_shortest || found.is_none() {
            for (index, (lane, _)) in lanes.iter().enumerate() {
                lane.teach(self, floor, found.filter(|_| index == winner));
            }
            let facts = self.facts_mut(term);
            facts.floor = facts.floor.max(floor);
            facts.is_floor_reached |= found.is_some();
        }
        Ok(finding)
    }

    /// The first lane to end. Each is made when its first turn comes, and says whether it reads from the right.
    fn take_turns(
        &mut self,
        term: Language,
        query: Query,
        lanes: &mut Vec<(Lane, bool)>,
    ) -> Result<(usize, End), Stop> {
        let mut turn = FIRST_TURN;
        loop {
            for (index, (splits, is_turned)) in
                [(true, false), (true, true), (false, false), (false, true)].into_iter().enumerate()
            {
                if index == lanes.len() {
                    let is_from_right = is_turned != query.starts_from_right;
                    let start = if is_from_right { self.mirror(term)? } else { term };
                    lanes.push((Lane::new(self, start, splits, query.scope), is_from_right));
                }
                let until = self.work + turn;
                if let Some(end) = lanes[index].0.advance(self, until)? {
                    return Ok((index, end));
                }
            }
            if lanes.iter().all(|(lane, _)| lane.is_at_state_cap()) {
                return Err(Stop::MaxStates);
            }
            turn = LONGEST_TURN.min(2 * turn);
        }
    }
}
