//! The derivative: one equation a constructor, for any monad.

use crate::support::{Algebra, Coefficient, FunctionId, Operands, Summands, Term, TermView};

/// The derivative of `term`, from those of its parts.
#[inline(always)]
pub(super) fn derivative<'a, M: Derivatives<'a>>(m: &mut M, term: Term) -> M::Value {
    use TermView::*;
    match m.algebra().view(term) {
        Zero | One | GroupEnd(_) => m.zero(),
        // pure(1) if it is the letter that is read, else zero
        Letter(letter) => m.read(letter),
        // k ▷ d(E) ± …
        Sum(summands) => m.sum(summands, |m, k, e| {
            let de = m.d(e);
            m.weigh_left(k, de)
        }),
        // d(E) ⋉ F ± Null(E) ▷ d(F)
        Product(e, f) => {
            let de = m.d(e);
            let in_e = m.times(de, f);
            if m.algebra().null(e) == Coefficient::ZERO {
                return in_e;
            }
            let df = m.d(f);
            let in_f = m.after_empty(e, df);
            m.plus(in_e, in_f)
        }
        // Null(E)* ▷ (d(E) ⋉ E*)
        Star(e) => {
            let de = m.d(e);
            let round = m.times(de, term);
            m.weigh_left(m.algebra().null(term), round)
        }
        // d(E) ◁ k
        RightWeight(e, k) => {
            let de = m.d(e);
            m.weigh_right(de, k)
        }
        // f ⋇ (d(E), …)
        Call(f, arguments) => m.apply(f, arguments, M::d),
        // An operator brings its own equation.
        Operation(operator, operands) => m.operate(operator, operands),
        Group(x, e) => {
            let de = m.d(e);
            m.group(x, de)
        }
        Reference(x) => m.reference(x),
        State(e) => m.d(e),
    }
}

/// A monad's operations on the derivatives by the letter that is read. `rows` reads all letters at once, and
/// `monads` one at a time.
pub(super) trait Derivatives<'a>: Sized {
    type Value;

    fn algebra(&self) -> &Algebra<'a>;
    /// The derivative of a part.
    fn d(&mut self, part: Term) -> Self::Value;
    fn zero(&mut self) -> Self::Value;
    fn read(&mut self, letter: u32) -> Self::Value;
    /// `±`
    fn plus(&mut self, left: Self::Value, right: Self::Value) -> Self::Value;
    fn sum(
        &mut self,
        summands: Summands<'a>,
        each: impl Fn(&mut Self, Coefficient, Term) -> Self::Value,
    ) -> Self::Value;
    /// `⋉`
    fn times(&mut self, value: Self::Value, factor: Term) -> Self::Value;
    /// `▷`
    fn weigh_left(&mut self, weight: Coefficient, value: Self::Value) -> Self::Value;
    /// `◁`
    fn weigh_right(&mut self, value: Self::Value, weight: Coefficient) -> Self::Value;
    /// `⋇`
    fn apply(
        &mut self,
        function: FunctionId,
        arguments: Operands<'a>,
        each: impl Fn(&mut Self, Term) -> Self::Value,
    ) -> Self::Value;
    fn operate(&mut self, operator: FunctionId, operands: Operands<'a>) -> Self::Value;

    /// `Null(skipped) ▷ value`
    #[inline]
    fn after_empty(&mut self, skipped: Term, value: Self::Value) -> Self::Value {
        self.weigh_left(self.algebra().null(skipped), value)
    }

    fn group(&mut self, _group: FunctionId, inner: Self::Value) -> Self::Value {
        inner
    }

    fn reference(&mut self, _group: FunctionId) -> Self::Value {
        self.zero()
    }
}
