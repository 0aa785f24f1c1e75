//! Derives ahead of the search, where an automaton is too narrow to fill a batch.
//!
//! A narrow automaton mostly goes on by the letter that it came by. So the powers of that letter are drafted from each
//! other's payloads and interned together, and their cache misses overlap. No state is claimed here, so nothing shows.

use super::Deriver;
use super::buffers::Outcome;
use super::packed::LONGEST;
use crate::base::stop::Stop;
use crate::store::node::Shape;
use crate::store::{Kind, Row, Term, Value};
use crate::syntax::Letter;
use crate::term::{Draft, Identities};

const SHORTEST_REACH: usize = 4;
const LONGEST_REACH: usize = 48;
/// The turns to sit out after a run that was mostly in vain.
const PAUSE: usize = 64;
/// How deep in calls the arguments run ahead too.
const NESTING: usize = 3;

impl Deriver<'_> {
    /// Runs ahead from a target in this row that has no row of its own.
    pub(crate) fn run_ahead(&mut self, row: Row<'_>) -> Result<(), Stop> {
        let store = self.algebra.store;
        let is_fresh = |&(_, value): &(Letter, Value)| !value.is_spread() && !store.node(value.node()).has_row();
        let Some((letter, target)) = row.entries().find(is_fresh) else { return Ok(()) };
        if self.packed.pause > 0 || self.scheme.monad.is_some() {
            self.packed.pause = self.packed.pause.saturating_sub(1);
            return Ok(());
        }
        let reach = self.packed.reach.max(SHORTEST_REACH);
        self.begin(None, &[]);
        let fresh = self.follow(target.node(), letter, reach, NESTING)?;
        (self.packed.reach, self.packed.pause) =
            if 2 * fresh > reach { (LONGEST_REACH.min(2 * reach), 0) } else { (0, PAUSE) };
        Ok(())
    }

    /// Publishes the rows of a term's derivatives by up to `reach` powers of a letter, and counts the new ones.
    fn follow(&mut self, term: Term, letter: Letter, reach: usize, nesting: usize) -> Result<usize, Stop> {
        let (store, node) = (self.algebra.store, self.algebra.store.node(term));
        if node.kind() == Kind::Call && nesting > 0 && node.shape().length() <= LONGEST {
            for argument in node.operands().filter(|&argument| store.part_row(argument).is_none()) {
                self.follow(argument, letter, reach, nesting - 1)?;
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
        let is_atom = |&[term, _]: &[u32; 2]| store.node(Term(term)).is_term() && !store.node(Term(term)).is_sum();
        shape.kind() != Kind::WeightedSum
            || (store.identities != Identities::Trivial && payload.as_chunks().0.iter().all(is_atom))
    }
}
