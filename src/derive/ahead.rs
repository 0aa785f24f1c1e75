//! Derives ahead of the search, where an automaton is too narrow to fill a batch.
//!
//! A narrow automaton mostly goes on by the letter that it came by. So the powers of that letter are drafted from each
//! other's payloads and interned together, and their cache misses overlap. No state is claimed here, so nothing shows.

use std::sync::atomic::Ordering::Relaxed;

use super::Deriver;
use super::buffers::Outcome;
use super::packed::LONGEST;
use crate::base::stop::Stop;
use crate::store::node::Shape;
use crate::store::{Kind, Row, Term, UNSEEN, Value};
use crate::syntax::Letter;
use crate::term::{Draft, Identities};

const SHORTEST_REACH: usize = 4;
const LONGEST_REACH: usize = 64;
/// The turns to sit out after runs that were mostly in vain.
const PAUSE: usize = 64;
/// The letters that are tried from one state.
const MOST_TRIED: usize = 3;
/// So many runs in a row may be in vain. A thread's first ones are, until it has plans.
const MOST_MISSES: usize = 16;
/// How deep in calls the arguments run ahead too.
const NESTING: usize = 3;

impl Deriver<'_> {
    /// Runs ahead from a target in this row that has no row of its own, trying a few.
    pub(crate) fn run_ahead(&mut self, row: Row<'_>) -> Result<(), Stop> {
        let (store, reach) = (self.algebra.store, self.packed.reach.max(SHORTEST_REACH));
        let is_fresh = |&(_, value): &(Letter, Value)| !value.is_spread() && !store.node(value.node()).has_row();
        if self.packed.pause > 0 || self.scheme.monad.is_some() {
            self.packed.pause = self.packed.pause.saturating_sub(1);
            return Ok(());
        }
        let mut has_tried = false;
        for (letter, target) in row.entries().filter(is_fresh).take(MOST_TRIED) {
            self.begin(None, &[]);
            if 2 * self.follow(target.node(), letter, reach, NESTING)? > reach {
                (self.packed.reach, self.packed.misses) = (LONGEST_REACH.min(2 * reach), 0);
                return Ok(());
            }
            has_tried = true;
        }
        // A level may have dead ends beside the states that go on.
        self.packed.misses += usize::from(has_tried);
        if has_tried && (self.packed.reach == 0 || self.packed.misses >= MOST_MISSES) {
            (self.packed.reach, self.packed.pause) = (0, PAUSE);
        }
        Ok(())
    }

    /// Derives up to `distance` states that one letter leads on to from this one, while they are new.
    pub(crate) fn run_far(&mut self, state: Term, distance: usize) -> Result<(), Stop> {
        let store = self.algebra.store;
        let is_unseen = |value: Value| {
            let node = store.node(value.node());
            value != Value::ZERO && !value.is_spread() && node.is_term() && node.mark().load(Relaxed) == UNSEEN
        };
        for (letter, mut target) in self.row(state)?.entries().filter(|&(_, value)| is_unseen(value)).take(MOST_TRIED) {
            let mut misses = 0;
            for _ in 0..distance {
                if !is_unseen(target) || misses == MOST_MISSES || store.table.is_crowded() {
                    break;
                }
                if !store.node(target.node()).has_row() {
                    self.begin(None, &[]);
                    let fresh = self.follow(target.node(), letter, LONGEST_REACH, NESTING)?;
                    misses = if 2 * fresh > LONGEST_REACH { 0 } else { misses + 1 };
                }
                let next = self.row(target.node())?.get(letter);
                target = if next == target { Value::ZERO } else { next };
            }
        }
        Ok(())
    }

    /// Whether the last runs ahead went as far as they may.
    pub(crate) fn is_far_ahead(&self) -> bool {
        self.packed.reach == LONGEST_REACH
    }

    /// Publishes the rows of a term's derivatives by up to `reach` powers of a letter, and counts the new ones.
    fn follow(&mut self, term: Term, letter: Letter, reach: usize, nesting: usize) -> Result<usize, Stop> {
        let (store, node) = (self.algebra.store, self.algebra.store.node(term));
        if node.kind() == Kind::Call && nesting > 0 && node.shape().length() <= LONGEST {
            // An orbit needs no rows of its weighted sums.
            for are_sums in [false, true] {
                if are_sums && let Some(fresh) = self.follow_orbit(term, letter, reach)? {
                    return Ok(fresh);
                }
                for argument in node.operands().filter(|&argument| store.part_row(argument).is_none()) {
                    if (store.node(argument).kind() == Kind::WeightedSum) == are_sums {
                        self.follow(argument, letter, reach, nesting - 1)?;
                    }
                }
            }
        }
        let (is_state, mut start) = (nesting == NESTING, 0);
        let mut outcome = if node.is_term() {
            self.draft_packed(Draft::ready(Value::pure(term)), node, is_state)
        } else {
            Outcome::Unfit
        };
        while outcome == Outcome::Drafted && self.drafted.len() < reach {
            let Some(&(_, next)) = self.drafts[start..].iter().find(|&&(own, _)| own == letter) else { break };
            let outline = self.algebra.outline(next).filter(|&(shape, payload)| self.is_term(shape, payload));
            let Some((shape, _)) = outline else { break };
            start = self.drafts.len();
            outcome = self.draft_fetched(
                next,
                shape,
                is_state,
                #[inline(always)]
                |deriver, payload| {
                    let (_, words) = deriver.algebra.outline(next).expect("it is still a draft");
                    payload.copy_from_slice(words);
                },
            );
        }
        let fresh = self.publish()?;
        self.poll(8 * reach).map(|()| fresh)
    }

    /// Only terms have rows. A combination that holds a sum or an application is none.
    fn is_term(&self, shape: Shape, payload: &[u32]) -> bool {
        let store = self.algebra.store;
        let is_atom = |&[term, _]: &[u32; 2]| store.node(Term(term)).is_atom();
        shape.kind() != Kind::WeightedSum
            || (store.identities != Identities::Trivial && payload.as_chunks().0.iter().all(is_atom))
    }
}
