//! The equations by all letters at once. Running them only notes what is to be done to the operands' rows.

use std::ops::Range;

use super::Deriver;
use super::buffers::{Finish, Operand, Then};
use super::equations::Derivatives;
use crate::store::{Coefficient, FunctionId, Operands, Term};
use crate::syntax::Letter;
use crate::term::{Algebra, Summands};

impl Deriver<'_> {
    /// Notes `weight ▷ then(d(operand))`, or that the operand's row is needed first.
    #[inline(always)]
    pub(super) fn need(&mut self, weight: Coefficient, operand: Term, then: Then) {
        match self.algebra.store.part_row(operand) {
            Some(row) => self.gathered.operands.push(Operand { weight, row, then }),
            None => self.gathered.pending.push(operand),
        }
    }

    /// The operands that `gather` notes.
    #[inline(always)]
    fn noted(&mut self, gather: impl FnOnce(&mut Self)) -> Range<usize> {
        let start = self.gathered.operands.len();
        gather(self);
        start..self.gathered.operands.len()
    }

    #[inline(always)]
    fn then(&mut self, value: Range<usize>, then: Then) -> Range<usize> {
        self.gathered.operands[value.clone()].iter_mut().for_each(|operand| operand.then = then);
        value
    }
}

/// A value is a run of operands. No equation does two things from the right to one derivative.
impl<'a> Derivatives<'a> for Deriver<'a> {
    type Value = Range<usize>;

    #[inline(always)]
    fn algebra(&self) -> &Algebra<'a> {
        &self.algebra
    }

    #[inline(always)]
    fn d(&mut self, part: Term) -> Range<usize> {
        self.noted(|deriver| deriver.need(Coefficient::ONE, part, Then::Keep))
    }

    fn zero(&mut self) -> Range<usize> {
        self.noted(|_| ())
    }

    fn read(&mut self, letter: Letter) -> Range<usize> {
        self.noted(|deriver| deriver.gathered.leaves.push((letter, Coefficient::ONE, Term::ONE)))
    }

    fn plus(&mut self, left: Range<usize>, right: Range<usize>) -> Range<usize> {
        left.start..right.end
    }

    #[inline(always)]
    fn sum(
        &mut self,
        summands: Summands<'a>,
        each: impl Fn(&mut Self, Coefficient, Term) -> Range<usize>,
    ) -> Range<usize> {
        self.noted(|deriver| summands.for_each(|(weight, summand)| _ = each(deriver, weight, summand)))
    }

    fn times(&mut self, value: Range<usize>, factor: Term) -> Range<usize> {
        self.then(value, Then::Times(factor))
    }

    #[inline(always)]
    fn weigh_left(&mut self, weight: Coefficient, value: Range<usize>) -> Range<usize> {
        if weight != Coefficient::ONE {
            let weights = &self.algebra.store.weights;
            self.gathered.operands[value.clone()]
                .iter_mut()
                .for_each(|operand| operand.weight = weights.mul(weight, operand.weight));
        }
        value
    }

    fn weigh_right(&mut self, value: Range<usize>, weight: Coefficient) -> Range<usize> {
        self.then(value, Then::WeighRight(weight))
    }

    #[inline(always)]
    fn apply(
        &mut self,
        _: FunctionId,
        arguments: Operands<'a>,
        each: impl Fn(&mut Self, Term) -> Range<usize>,
    ) -> Range<usize> {
        self.gathered.finish = Finish::Apply;
        self.noted(|deriver| arguments.for_each(|argument| _ = each(deriver, argument)))
    }

    fn operate(&mut self, _: FunctionId, operands: Operands<'a>) -> Range<usize> {
        self.gathered.finish = Finish::Operate;
        self.noted(|deriver| operands.for_each(|operand| _ = deriver.d(operand)))
    }
}
