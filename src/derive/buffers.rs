//! What one thread keeps between rows, so that a step allocates nothing.

use super::heads::Heads;
use super::low_steps::LowSteps;
use super::movers::Movers;
use super::plans::Plans;
use super::steps::Steps;
use crate::store::digest::Digest;
use crate::store::{Coefficient, Row, Term};
use crate::syntax::Letter;

/// What happens to an operand's derivative before it is added.
#[derive(Clone, Copy)]
pub(super) enum Then {
    Keep,
    Times(Term),
    WeighRight(Coefficient),
}

#[derive(Clone, Copy)]
pub(super) struct Operand<'a> {
    pub(super) weight: Coefficient,
    pub(super) row: Row<'a>,
    pub(super) then: Then,
}

/// `weight ▷ (d(term) ⋉ follower)`.
#[derive(Clone, Copy)]
pub(super) struct Part {
    pub(super) weight: Coefficient,
    pub(super) term: Term,
    pub(super) follower: Term,
}

/// What makes one row of the operands' rows.
#[derive(Clone, Copy, Default)]
pub(super) enum Finish {
    #[default]
    Add,
    Apply,
    Operate,
}

/// What the row that is being drafted consists of.
#[derive(Default)]
pub(super) struct Gathered<'a> {
    /// Terms whose rows are needed, the next on top. Terms get too deep to recurse on.
    pub(super) pending: Vec<Term>,
    pub(super) operands: Vec<Operand<'a>>,
    /// Letters that were reached directly, with their weights and what follows them.
    pub(super) leaves: Vec<(Letter, Coefficient, Term)>,
    /// What `unfold` has yet to look at.
    pub(super) unfolding: Vec<Part>,
    /// The parts that have been sorted by letter.
    pub(super) merged: usize,
    pub(super) finish: Finish,
}

impl Gathered<'_> {
    #[inline]
    pub(super) fn clear(&mut self) {
        self.operands.clear();
        self.leaves.clear();
        (self.merged, self.finish) = (0, Finish::Add);
    }

    /// The estimate of scratch memory: what each part takes in all the buffers that it has yet to pass.
    pub(super) fn bytes(&self) -> usize {
        48 * (self.unfolding.len() + self.leaves.len() + 2 * self.operands.len()) + 12 * self.merged
    }
}

/// What came of deriving a node from its payload.
#[derive(PartialEq)]
pub(super) enum Outcome {
    Drafted,
    /// The operands that have no row yet are stacked.
    Waiting,
    /// The equations must do it.
    Unfit,
}

/// The tables of `packed` and `ahead`.
#[derive(Default)]
pub(super) struct Packed {
    pub(super) steps: Steps,
    pub(super) low_steps: LowSteps,
    pub(super) plans: Plans,
    pub(super) movers: Movers,
    pub(super) heads: Heads,
    pub(super) payload: Vec<u32>,
    /// The payload of a derivative.
    pub(super) table: Vec<u32>,
    pub(super) tuples: Vec<(usize, Digest)>,
    pub(super) pairs: Vec<(Coefficient, Coefficient)>,
    /// The rows that the next run ahead may draft, the last runs that were in vain, and the turns to sit out.
    pub(super) reach: usize,
    pub(super) misses: usize,
    pub(super) pause: usize,
}
