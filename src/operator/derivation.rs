//! The derivative of an operator, written down in a way that serves every monad.

use std::ops::Range;

use crate::store::{Coefficient, FunctionId, Term};
use crate::term::Algebra;

/// What stands in one place of a summand. Operands count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hole {
    /// The operand as it is.
    Kept(usize),
    /// Its derivative by the letter that is being read.
    Derived(usize),
    /// Its derivative by the letter at this place in the alphabet.
    DerivedBy(usize, u32),
}

type Builder = Box<dyn Fn(&mut Algebra<'_>, &[Term]) -> Term>;

/// One summand of an operator's derivative.
pub(crate) struct Move {
    pub(crate) weight: Coefficient,
    pub(crate) holes: Range<usize>,
    /// `None` stands for the operator itself.
    pub(crate) build: Option<Builder>,
}

impl Move {
    #[inline]
    pub(crate) fn term(&self, algebra: &mut Algebra<'_>, operator: FunctionId, terms: &[Term]) -> Term {
        match &self.build {
            Some(build) => build(algebra, terms),
            None => algebra.operation(operator, terms),
        }
    }
}

#[derive(Default)]
pub(crate) struct Moves {
    pub(crate) all: Vec<Move>,
    pub(crate) holes: Vec<Hole>,
}

/// Collects the summands of an operator's derivative by one letter.
///
/// Derivatives enter holes as they enter `⋉`: most supports make one term for each choice of a summand from each,
/// so what is built must be linear in its derived holes. A summand with a hole that is zero is dropped.
pub struct Derivation<'d, 'a> {
    algebra: &'d Algebra<'a>,
    operator: FunctionId,
    operands: &'d [Term],
    letter: u32,
    moves: &'d mut Moves,
}

impl<'d, 'a> Derivation<'d, 'a> {
    pub(crate) fn new(
        algebra: &'d Algebra<'a>,
        operator: FunctionId,
        operands: &'d [Term],
        letter: u32,
        moves: &'d mut Moves,
    ) -> Self {
        moves.all.clear();
        moves.holes.clear();
        Derivation { algebra, operator, operands, letter, moves }
    }

    /// For looking at terms and computing with weights.
    pub fn algebra(&self) -> &'d Algebra<'a> {
        self.algebra
    }

    /// The operator that is being derived, for [`Algebra::operation`].
    pub fn operator(&self) -> FunctionId {
        self.operator
    }

    /// Its operands.
    pub fn operands(&self) -> &'d [Term] {
        self.operands
    }

    /// The letter that is being read, by its place in the alphabet.
    pub fn letter(&self) -> u32 {
        self.letter
    }

    /// The places of all letters of the alphabet.
    pub fn letters(&self) -> Range<u32> {
        0..self.algebra.store.alphabet.len()
    }

    /// Adds `weight` times the same operator on what the holes hold.
    #[inline]
    pub fn again(&mut self, weight: Coefficient, holes: &[Hole]) {
        if holes.len() == self.operands.len() {
            self.push(weight, holes, None);
        } else {
            self.fail(format!("gives itself {} operands, not {}", holes.len(), self.operands.len()));
        }
    }

    /// Adds `weight` times the term that `build` makes from what the holes hold.
    pub fn add(
        &mut self,
        weight: Coefficient,
        holes: &[Hole],
        build: impl Fn(&mut Algebra<'_>, &[Term]) -> Term + 'static,
    ) {
        self.push(weight, holes, Some(Box::new(build)));
    }

    #[inline]
    fn push(&mut self, weight: Coefficient, holes: &[Hole], build: Option<Builder>) {
        let operand = |&(Hole::Kept(operand) | Hole::Derived(operand) | Hole::DerivedBy(operand, _)): &Hole| operand;
        if let Some(missing) = holes.iter().map(operand).find(|&operand| operand >= self.operands.len()) {
            return self.fail(format!("asks for operand {missing}, and its {} count from 0", self.operands.len()));
        }
        if weight != Coefficient::ZERO {
            let start = self.moves.holes.len();
            self.moves.holes.extend_from_slice(holes);
            self.moves.all.push(Move { weight, holes: start..self.moves.holes.len(), build });
        }
    }

    #[cold]
    fn fail(&mut self, fault: String) {
        let failure =
            self.algebra.scalars().failure(format!("the derivative of {} {fault}", self.algebra.name(self.operator)));
        self.add(failure, &[], |_, _| Term::ONE);
    }
}
