//! The words of a language, shortest first and then by letter.
//!
//! A prefix is extended only once a search has shown that a word of the present length begins with it, so there
//! is no dead end. Each pass goes up to a horizon, and leaves out of the derivatives what needs more letters.

use super::lengths::ENDLESS;
use super::search::{Finding, Outcome, Query};
use super::terms::{Language, Languages, Run};
use crate::base::stop::Stop;

/// Beyond a multiple of the work of finding a shortest word, what may go into finding the first of them.
const TIDYING_WORK: u64 = 1 << 24;

/// A branch on the stacks and in the trie.
const BRANCH_BYTES: usize = 128;

/// A prefix with one more letter from a run. None of its words is listed yet.
#[derive(Clone, Copy)]
struct Branch {
    /// The prefix's place in the trie.
    parent: Option<usize>,
    run: Run,
    /// The letters read, with this one.
    depth: u64,
}

/// Takes a word, adds the bytes that it keeps to a count, and says whether it wants more.
type Sink<'a> = &'a mut dyn FnMut(&[u32], &mut usize) -> bool;

struct Lister<'a> {
    store: &'a mut Languages,
    query: Query,
    sink: Sink<'a>,
    /// Shorter words are listed already.
    first_length: u64,
    horizon: u64,
    /// No word that this pass has left out is shorter.
    beyond: u64,
    /// Each prefix's parent and last letter.
    trie: Vec<(Option<usize>, u32)>,
    /// The prefix that was spelled last, and the place in the trie of each of its own prefixes.
    word: Vec<u32>,
    places: Vec<usize>,
    branches: usize,
}

impl Languages {
    /// A word. If a shortest one is asked for, it is the first of those by letter, unless that is far harder to find.
    pub(crate) fn witness(&mut self, term: Language, query: Query) -> Outcome {
        let mut outcome = self.find(term, query);
        if let Outcome::Word(word) = &mut outcome
            && query.scope.wants_shortest
        {
            self.allowance = 8 * self.work + TIDYING_WORK;
            // At a cap, the word at hand is still a shortest one.
            _ = self.list(term, query, &mut |first, _| {
                first.clone_into(word);
                false
            });
            self.allowance = u64::MAX;
        }
        outcome
    }

    /// Gives the words to `sink` until it has enough, or there is none left.
    pub(crate) fn list(&mut self, term: Language, query: Query, sink: Sink<'_>) -> Result<(), Stop> {
        let (Finding::Word { length: mut next, .. } | Finding::Floor(mut next)) = self.shortest(term, query)?;
        let (mut first_length, mut slack, deepest) = (0, 0, query.scope.depth);
        while next != ENDLESS {
            if next > deepest {
                let longer = self.repeat(Language::ANY, deepest.min(u64::from(u32::MAX - 2)) as u32 + 1, None);
                let rest = self.meet(&[term, longer]);
                let is_complete = matches!(self.race(rest, query), Ok(Finding::Floor(ENDLESS)));
                return if is_complete { Ok(()) } else { Err(Stop::MaxDepth) };
            }
            let horizon = next.saturating_add(slack).min(deepest).min(ENDLESS - 2);
            let (trie, word, places, branches) = Default::default();
            let mut lister = Lister {
                store: self,
                query,
                sink,
                first_length,
                horizon,
                beyond: ENDLESS,
                trie,
                word,
                places,
                branches,
            };
            if !lister.pass(term)? {
                break;
            }
            (first_length, next, slack) = (horizon + 1, lister.beyond.max(horizon + 1), slack.saturating_mul(2) | 1);
            self.held -= BRANCH_BYTES * lister.branches;
        }
        Ok(())
    }

    fn shortest(&mut self, term: Language, query: Query) -> Result<Finding, Stop> {
        let facts = self.facts(term);
        if facts.is_floor_reached {
            return Ok(Finding::Word { length: facts.floor, letters: None, is_from_right: false });
        }
        let finding = self.race(term, query)?;
        // A search from the right has learnt nothing about the derivatives along its word.
        if let Finding::Word { length, letters: Some(letters), is_from_right: true } = &finding {
            let mut rest = term;
            for (&letter, left) in letters.iter().zip((0..*length).rev()) {
                rest = self.step(rest, letter)?;
                rest = self.narrowed(rest, left).0;
                let facts = self.facts_mut(rest);
                (facts.floor, facts.is_floor_reached) = (left, true);
            }
        }
        Ok(finding)
    }
}

impl Lister<'_> {
    /// Lists the words up to the horizon, and says whether more are wanted.
    fn pass(&mut self, term: Language) -> Result<bool, Stop> {
        if self.first_length == 0 && self.store.has_empty_word(term) && !(self.sink)(&[], &mut self.store.held) {
            return Ok(false);
        }
        // The branches that wait for a greater length, in order, and those to look at now, the first on top.
        let (mut waiting, mut pending) = (Vec::new(), Vec::new());
        self.branch_out(None, term, 0, &mut pending)?;
        let mut length = 0;
        while !pending.is_empty() {
            let mut next_length = ENDLESS;
            while let Some(branch) = pending.pop() {
                let least = self.least_length(branch, length)?;
                if least > self.horizon {
                    self.beyond = self.beyond.min(least);
                } else if least > length {
                    next_length = next_length.min(least);
                    waiting.push(branch);
                } else if !self.enter(branch, &mut pending)? {
                    return Ok(false);
                }
            }
            pending.extend(waiting.drain(..).rev());
            length = next_length;
        }
        Ok(true)
    }

    /// The length of the branch's shortest word, or a lower bound that is past `length`.
    fn least_length(&mut self, Branch { run, depth, .. }: Branch, length: u64) -> Result<u64, Stop> {
        self.store.poll()?;
        if self.store.facts(run.target).floor.saturating_add(depth) <= length {
            let mut query = self.query;
            query.scope.horizon = self.horizon - depth;
            self.store.shortest(run.target, query)?;
        }
        Ok(self.store.facts(run.target).floor.saturating_add(depth))
    }

    /// Reads the first letter of the branch's run, and says whether more words are wanted.
    fn enter(&mut self, branch: Branch, pending: &mut Vec<Branch>) -> Result<bool, Stop> {
        let Branch { parent, run, depth } = branch;
        if run.start + 1 < run.end {
            pending.push(Branch { run: Run { start: run.start + 1, ..run }, ..branch });
        }
        let place = self.trie.len();
        self.trie.push((parent, run.start));
        if depth >= self.first_length && self.store.has_empty_word(run.target) {
            self.spell(place, depth as usize);
            if !(self.sink)(&self.word, &mut self.store.held) {
                return Ok(false);
            }
        }
        self.branch_out(Some(place), run.target, depth, pending).map(|()| true)
    }

    fn branch_out(
        &mut self,
        parent: Option<usize>,
        term: Language,
        depth: u64,
        pending: &mut Vec<Branch>,
    ) -> Result<(), Stop> {
        for run in self.store.row(term)?.into_iter().rev() {
            let (target, cut) = self.store.narrowed(run.target, self.horizon.saturating_sub(depth + 1));
            self.beyond =
                cut.map_or(self.beyond, |cut| self.beyond.min(cut.saturating_add(depth + 1).min(ENDLESS - 1)));
            pending.push(Branch { parent, run: Run { target, ..run }, depth: depth + 1 });
            self.branches += 1;
            self.store.held += BRANCH_BYTES;
        }
        Ok(())
    }

    /// Rewrites the end of `word`, back to where it agrees with the prefix at `place`.
    fn spell(&mut self, place: usize, length: usize) {
        self.word.resize(length, 0);
        self.places.resize(length, usize::MAX);
        let mut next = Some(place);
        for index in (0..length).rev() {
            let Some(place) = next.filter(|&place| place != self.places[index]) else { break };
            self.places[index] = place;
            (next, self.word[index]) = self.trie[place];
        }
        self.store.work += length as u64 / 8;
    }
}
