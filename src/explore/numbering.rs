//! Which terms are the states of a snapshot, and their numbers.

use std::ops::{Deref, Index, Range};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Once, OnceLock};

use ahash::{AHashMap, AHashSet};

use super::levels::Levels;
use crate::store::{Coefficient, Store, Term, Value};
use crate::syntax::Letter;

/// The terms of the states, in order. Adding one copies none of those that other snapshots share.
#[derive(Clone)]
pub(crate) struct States {
    shared: Arc<Vec<Term>>,
    added: Vec<Term>,
    /// Both as one slice, once that is asked for.
    joined: OnceLock<Arc<Vec<Term>>>,
}

impl States {
    pub(super) fn new(shared: Arc<Vec<Term>>) -> Self {
        States { shared, added: Vec::new(), joined: OnceLock::new() }
    }

    pub(crate) fn len(&self) -> usize {
        self.shared.len() + self.added.len()
    }

    pub(super) fn extend(&mut self, terms: &[Term]) {
        if let Some(joined) = self.joined.take() {
            *self = States::new(joined);
        }
        Arc::get_mut(&mut self.shared).filter(|_| self.added.is_empty()).unwrap_or(&mut self.added).extend(terms);
    }
}

impl Deref for States {
    type Target = [Term];

    fn deref(&self) -> &[Term] {
        let joined = || Arc::new([&self.shared[..], &self.added].concat());
        if self.added.is_empty() { &self.shared } else { self.joined.get_or_init(joined) }
    }
}

impl Index<usize> for States {
    type Output = Term;

    fn index(&self, id: usize) -> &Term {
        self.shared.get(id).unwrap_or_else(|| &self.added[id - self.shared.len()])
    }
}

impl Index<Range<usize>> for States {
    type Output = [Term];

    fn index(&self, ids: Range<usize>) -> &[Term] {
        &self.deref()[ids]
    }
}

#[derive(Clone)]
pub(super) enum Numbering {
    Prefix(Prefix),
    Minimal(Arc<Minimal>),
}

/// A prefix of the search, and what has been expanded out of turn since.
#[derive(Clone)]
pub(super) struct Prefix {
    levels: Arc<Levels>,
    /// The states of the search, and how many of them it has expanded.
    searched: usize,
    expanded: usize,
    /// Their numbers are written into their marks when they are first needed.
    is_written: Arc<Once>,
    added: AHashMap<Term, u32>,
    added_depths: Vec<u32>,
    out_of_turn: AHashSet<usize>,
}

/// States that were merged. All are expanded.
pub(super) struct Minimal {
    /// Transitions to a term that has no number are left out.
    pub(super) numbers: AHashMap<Term, u32>,
    pub(super) depths: Vec<u32>,
    /// The final weight and the transitions of each state, where they are not its term's.
    pub(super) wiring: Option<Vec<Wiring>>,
}

pub(super) type Transitions = Vec<(Letter, Value)>;
pub(super) type Wiring = (Coefficient, Transitions);

impl Prefix {
    pub(super) fn new(levels: &Arc<Levels>, searched: usize, expanded: usize) -> Self {
        let (added, added_depths, out_of_turn) = Default::default();
        let (levels, is_written) = (Arc::clone(levels), Arc::new(Once::new()));
        Prefix { levels, searched, expanded, is_written, added, added_depths, out_of_turn }
    }

    fn depth(&self, id: usize) -> usize {
        match id.checked_sub(self.searched) {
            Some(place) => self.added_depths[place] as usize,
            None => self.levels.depth(id),
        }
    }

    pub(super) fn close(&mut self, id: usize) {
        self.out_of_turn.insert(id);
    }

    /// Makes the new targets of a state the next states.
    pub(super) fn add(&mut self, id: usize, new: &[Term]) {
        let depth = self.depth(id) as u32 + 1;
        self.added.extend(new.iter().copied().zip((self.searched + self.added_depths.len()) as u32..));
        self.added_depths.extend(new.iter().map(|_| depth));
    }
}

impl Numbering {
    /// For a numbering that has had an open state.
    pub(super) fn prefix(&mut self) -> &mut Prefix {
        let Numbering::Prefix(prefix) = self else { unreachable!("merged states are never open") };
        prefix
    }

    pub(super) fn number(&self, store: &Store, states: &States, term: Term) -> Option<usize> {
        let prefix = match self {
            Numbering::Prefix(prefix) => prefix,
            Numbering::Minimal(minimal) => return minimal.numbers.get(&term).map(|&id| id as usize),
        };
        let searched = &states.shared[..prefix.searched];
        prefix.is_written.call_once(|| {
            searched.iter().zip(0..).for_each(|(&term, id)| store.node(term).mark().store(id, Relaxed));
        });
        let marked = store.node(term).mark().load(Relaxed) as usize;
        // The targets of the search are all marked. Any other term may have been marked by a later search.
        if prefix.out_of_turn.is_empty() || searched.get(marked) == Some(&term) {
            return Some(marked);
        }
        prefix.added.get(&term).map(|&id| id as usize)
    }

    pub(super) fn depth(&self, id: usize) -> usize {
        match self {
            Numbering::Prefix(prefix) => prefix.depth(id),
            Numbering::Minimal(minimal) => minimal.depths[id] as usize,
        }
    }

    pub(super) fn is_open(&self, id: usize) -> bool {
        matches!(self, Numbering::Prefix(prefix) if id >= prefix.expanded && !prefix.out_of_turn.contains(&id))
    }

    pub(super) fn open_count(&self) -> usize {
        let Numbering::Prefix(prefix) = self else { return 0 };
        prefix.searched + prefix.added_depths.len() - prefix.expanded - prefix.out_of_turn.len()
    }

    /// The depths that the levels of a search do not give.
    fn listed_depths(&self) -> &[u32] {
        match self {
            Numbering::Prefix(prefix) => &prefix.added_depths,
            Numbering::Minimal(minimal) => &minimal.depths,
        }
    }

    pub(super) fn greatest_depth(&self) -> usize {
        let searched = if let Numbering::Prefix(prefix) = self { prefix.depth(prefix.searched - 1) } else { 0 };
        self.listed_depths().iter().fold(searched, |greatest, &depth| greatest.max(depth as usize))
    }

    pub(super) fn level_sizes(&self) -> Box<dyn Iterator<Item = usize> + '_> {
        let prefix = if let Numbering::Prefix(prefix) = self { Some(prefix) } else { None };
        let searched = prefix.map_or(0, |prefix| prefix.searched);
        let ends = prefix.into_iter().flat_map(|prefix| prefix.levels.ends()).chain([searched]);
        let sizes = ends.scan(0, |start, end| Some(end - std::mem::replace(start, end))).filter(|&size| size > 0);
        if self.listed_depths().is_empty() && searched > 0 {
            return Box::new(sizes);
        }
        let mut sizes: Vec<usize> = sizes.collect();
        sizes.resize(self.greatest_depth() + 1, 0);
        self.listed_depths().iter().for_each(|&depth| sizes[depth as usize] += 1);
        Box::new(sizes.into_iter())
    }
}
