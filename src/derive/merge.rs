//! Adds the operands' rows, letter by letter.

use super::Deriver;
use super::buffers::{Operand, Then};
use crate::base::stop::Stop;
use crate::store::{Coefficient, Value};
use crate::support::Sums;
use crate::syntax::Letter;
use crate::term::Draft;

impl Deriver<'_> {
    #[inline(always)]
    pub(super) fn forget_parts(&mut self) {
        self.touched.drain(..).for_each(|letter| self.parts[letter as usize].clear());
    }

    #[inline(always)]
    pub(super) fn gather(&mut self, letter: Letter, weight: Coefficient, value: Value) {
        if letter as usize >= self.parts.len() {
            self.parts.resize_with(letter as usize + 1, Vec::new);
        }
        let parts = &mut self.parts[letter as usize];
        if parts.is_empty() {
            self.touched.push(letter);
        }
        parts.push((weight, value));
    }

    /// Sums the leaves and the operands' derivatives, for the letters that start one of them.
    #[inline]
    pub(super) fn merge(&mut self) -> Result<(), Stop> {
        let support = &self.scheme.support;
        self.forget_parts();
        self.gathered.merged = self.gathered.leaves.len();
        while let Some((letter, weight, follower)) = self.gathered.leaves.pop() {
            self.gather(letter, weight, Value::pure(follower));
        }
        for index in 0..self.gathered.operands.len() {
            let Operand { weight, row, then } = self.gathered.operands[index];
            for (letter, value) in row.entries() {
                let value = match then {
                    Then::Keep => value,
                    Then::Times(factor) => (support.times)(&mut self.algebra, value, factor),
                    Then::WeighRight(weight) => (support.weigh_right)(&mut self.algebra, value, weight),
                };
                self.gather(letter, weight, value);
            }
            self.gathered.merged += row.width();
            self.poll(row.width())?;
        }
        self.add_parts(self.properties.sums)
    }

    /// Drafts each letter's sum of what has been gathered.
    #[inline(always)]
    pub(super) fn add_parts(&mut self, sums: Sums) -> Result<(), Stop> {
        self.touched.sort_unstable();
        let mut last: Option<(usize, Draft)> = None;
        for index in 0..self.touched.len() {
            let letter = self.touched[index] as usize;
            // Letters that behave alike are summed once.
            let draft = match last.filter(|&(earlier, _)| self.parts[earlier] == self.parts[letter]) {
                Some((_, draft)) => draft,
                None => {
                    let parts = std::mem::take(&mut self.parts[letter]);
                    let draft = self.draft_sum(sums, &parts);
                    self.parts[letter] = parts;
                    self.poll(0)?;
                    draft
                }
            };
            last = Some((letter, draft));
            self.push(letter as Letter, draft);
        }
        Ok(())
    }

    /// An unknown `sum` may go on computing with what it interns, so only a declared one is put off.
    #[inline]
    pub(super) fn draft_sum(&mut self, sums: Sums, parts: &[(Coefficient, Value)]) -> Draft {
        match sums {
            Sums::Combined => self.algebra.draft(|algebra| algebra.combine(parts)),
            Sums::Spelled => self.algebra.draft(|algebra| Value::pure(algebra.sum_to_term(parts))),
            Sums::Unknown => Draft::ready((self.scheme.support.sum)(&mut self.algebra, parts)),
        }
    }
}
