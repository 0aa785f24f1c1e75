//! One search for a word: best first by the floors on lengths (A*), and pruned by an antichain.
//!
//! A term is dropped when an expanded one includes it and was reached as early. Whatever word it had, that one has.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use ahash::AHashMap;
use smallvec::SmallVec;

use super::lengths::ENDLESS;
use super::terms::{Language, Languages};
use crate::base::stop::Stop;

/// What a visit takes in all the tables.
const VISIT_BYTES: usize = 96;
/// A term is compared with this many expanded ones, and with up to the larger number while that pays.
const COMPARED: (usize, usize) = (8, 1024);

struct Visit {
    term: Language,
    /// The letters read before it.
    depth: u64,
    /// The visit that led here, and by which letter. A case is reached by none.
    from: Option<(usize, Option<u32>)>,
}

/// How a lane ended.
pub(super) enum End {
    /// At this visit, whose floor is reached.
    Found(usize),
    /// No word is shorter than this. [`ENDLESS`] if there is none.
    Floor(u64),
}

/// What a lane may look at.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    pub(super) wants_shortest: bool,
    /// The search ends once every word is known to be longer.
    pub(super) horizon: u64,
    /// No more letters are read.
    pub(super) depth: u64,
    pub(super) states: usize,
}

impl Scope {
    /// Whether reaching a term again by fewer letters is news.
    fn minds_depth(self) -> bool {
        self.wants_shortest || self.depth != ENDLESS
    }
}

pub(super) struct Lane {
    scope: Scope,
    /// Whether terms are split into their cases. If not, the lane walks a deterministic automaton.
    splits: bool,
    visits: Vec<Visit>,
    /// Each term's least depth so far.
    depths: AHashMap<Language, u64>,
    /// The least estimate first, then the latest visit.
    queue: BinaryHeap<(Reverse<u64>, usize)>,
    /// The expanded terms with their depths, by outline. The last to be added or to be of use is last.
    expanded: AHashMap<u32, SmallVec<[(Language, u64); 1]>>,
    states: usize,
    subsumed: usize,
    is_cut: bool,
    /// Unless any word will do: no word is shorter.
    pub(super) floor: u64,
}

impl Lane {
    pub(super) fn new(store: &mut Languages, start: Language, splits: bool, scope: Scope) -> Self {
        let mut lane = Lane {
            scope,
            splits,
            visits: Vec::new(),
            depths: AHashMap::new(),
            queue: BinaryHeap::new(),
            expanded: AHashMap::new(),
            states: 0,
            subsumed: 0,
            is_cut: false,
            floor: 0,
        };
        lane.reach(store, Visit { term: start, depth: 0, from: None });
        lane
    }

    pub(super) fn is_at_state_cap(&self) -> bool {
        self.states > self.scope.states
    }

    fn reach(&mut self, store: &mut Languages, visit: Visit) {
        let floor = store.facts(visit.term).floor;
        store.work += 8;
        if floor == ENDLESS {
            return;
        }
        match self.depths.entry(visit.term) {
            Entry::Occupied(seen) if *seen.get() <= visit.depth || !self.scope.minds_depth() => return,
            entry => entry.insert_entry(visit.depth),
        };
        if visit.depth > self.scope.depth {
            self.is_cut = true;
            return;
        }
        let estimate =
            if self.scope.wants_shortest { floor.saturating_add(visit.depth).max(self.floor) } else { floor };
        self.queue.push((Reverse(estimate), self.visits.len()));
        self.visits.push(visit);
        store.held += VISIT_BYTES;
    }

    /// Searches until the store has done this much work.
    pub(super) fn advance(&mut self, store: &mut Languages, until: u64) -> Result<Option<End>, Stop> {
        while store.work < until && !self.is_at_state_cap() {
            store.poll()?;
            let beyond = if self.is_cut { self.scope.depth + 1 } else { ENDLESS };
            let Some((Reverse(estimate), index)) = self.queue.pop() else { return Ok(Some(End::Floor(beyond))) };
            let Visit { term, depth, .. } = self.visits[index];
            if self.scope.wants_shortest {
                self.floor = estimate.min(beyond).min(ENDLESS - 1);
                if self.floor > self.scope.horizon {
                    return Ok(Some(End::Floor(self.floor)));
                }
            }
            if store.facts(term).is_floor_reached {
                return Ok(Some(if estimate > beyond { End::Floor(beyond) } else { End::Found(index) }));
            }
            if self.depths[&term] == depth {
                self.expand(store, index)?;
            }
        }
        Ok(None)
    }

    fn expand(&mut self, store: &mut Languages, index: usize) -> Result<(), Stop> {
        let Visit { term, depth, .. } = self.visits[index];
        if self.splits
            && let Some(cases) = store.cases(term)?
        {
            for &term in cases.iter().rev() {
                self.reach(store, Visit { term, depth, from: Some((index, None)) });
            }
            return Ok(());
        }
        if self.is_subsumed(store, term, depth) {
            return Ok(());
        }
        self.states += 1;
        let mut steps: SmallVec<[_; 8]> = store.row(term)?.iter().map(|run| (run.target, run.start)).collect();
        steps.sort_unstable();
        steps.dedup_by_key(|&mut (target, _)| target);
        steps.sort_unstable_by_key(|&(_, letter)| letter);
        store.prune(&mut steps, |store, (target, _), (other, _)| store.implies(target, other));
        for (term, letter) in steps.into_iter().rev() {
            self.reach(store, Visit { term, depth: depth + 1, from: Some((index, Some(letter))) });
        }
        Ok(())
    }

    fn is_subsumed(&mut self, store: &mut Languages, term: Language, depth: u64) -> bool {
        let (minds_depth, compared) =
            (self.scope.minds_depth(), COMPARED.1 * (4 * self.subsumed + 8) / (self.states + 8));
        let peers = self.expanded.entry(store.facts(term).outline).or_default();
        let first = peers.len().saturating_sub(compared.clamp(COMPARED.0, COMPARED.1));
        let includes = |&(peer, at): &(Language, u64)| (at <= depth || !minds_depth) && store.implies(term, peer);
        let Some(place) = peers[first..].iter().rposition(includes) else {
            peers.push((term, depth));
            return false;
        };
        peers[first + place..].rotate_left(1);
        self.subsumed += 1;
        true
    }

    /// The letters that lead to a visit, and the length of the word that goes on from there.
    pub(super) fn word(&self, store: &Languages, index: usize) -> (Vec<u32>, u64) {
        let mut word: Vec<u32> = self.path(index).filter_map(|visit| visit.from?.1).collect();
        word.reverse();
        (word, self.visits[index].depth + store.facts(self.visits[index].term).floor)
    }

    fn path(&self, index: usize) -> impl Iterator<Item = &Visit> {
        std::iter::successors(Some(&self.visits[index]), |visit| visit.from.map(|(from, _)| &self.visits[from]))
    }

    /// Records what follows from the start's having no word shorter than `floor`, and a word of that length
    /// through the visit `found`.
    pub(super) fn teach(&self, store: &mut Languages, floor: u64, found: Option<usize>) {
        for visit in &self.visits {
            let facts = store.facts_mut(visit.term);
            facts.floor = facts.floor.max(if floor == ENDLESS { floor } else { floor.saturating_sub(visit.depth) });
        }
        for visit in found.into_iter().flat_map(|index| self.path(index)) {
            store.facts_mut(visit.term).is_floor_reached = true;
        }
    }
}
