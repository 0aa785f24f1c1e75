//! Weights as 32-bit handles, with the cases of zero and one inline.
//!
//! Arithmetic here never fails: a division by zero or an overflow is a handle too, which spreads
//! through every weight that depends on it and becomes an error only where a result shows it.

use std::any::Any;
use std::cmp::Ordering;
use std::sync::Arc;

use super::signature::{FunctionId, Role, Signature};
use crate::base::error::{Error, Result};
use crate::weight::{Weight, WeightKind};

/// A weight of one automaton: equal weights are equal handles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Coefficient(pub(crate) u32);

impl Coefficient {
    /// The semiring's zero.
    pub const ZERO: Coefficient = Coefficient(0);
    /// The semiring's one.
    pub const ONE: Coefficient = Coefficient(1);

    /// Handles from here on are the semiring's own small codes, then stored weights, then failures.
    pub(crate) const FIRST_PACKED: u32 = 2;
    /// Where the weights are exact numbers, a handle below this is the whole number itself.
    const FIRST_UNCOUNTED: u32 = crate::weight::COUNTS;
    pub(crate) const FIRST_STORED: u32 = 1 << 31;
    pub(crate) const FIRST_FAILURE: u32 = 7 << 29;

    #[inline]
    pub(crate) fn is_failure(self) -> bool {
        self.0 >= Self::FIRST_FAILURE
    }

    #[inline]
    fn counting(count: u64) -> Option<Coefficient> {
        (count < Self::FIRST_UNCOUNTED.into()).then_some(Coefficient(count as u32))
    }

    /// Whether the weight may be large, and so slow to compute with.
    #[inline]
    pub(crate) fn is_stored(self) -> bool {
        self.0 >= Self::FIRST_STORED
    }
}

/// A semiring's arithmetic on handles.
pub(crate) trait Arithmetic: Any + Send + Sync {
    /// The sum of the products of the pairs.
    fn dot(&self, pairs: &[(Coefficient, Coefficient)]) -> Coefficient;
    fn star(&self, weight: Coefficient) -> Option<Coefficient>;
    fn call(&self, function: FunctionId, arguments: &[Coefficient]) -> Coefficient;
    fn parse(&self, text: &str) -> Option<Coefficient>;
    fn import(&self, weight: &Weight) -> Option<Coefficient>;
    fn fail(&self, error: Error) -> Coefficient;
    /// Divides the weights by their common factor, and returns it.
    fn factor(&self, weights: &mut [Coefficient]) -> Coefficient;
    fn compare(&self, left: Coefficient, right: Coefficient) -> Ordering;
    fn export(&self, weight: Coefficient) -> Result<Weight>;
    fn bits(&self, weight: Coefficient) -> u64;
    fn bytes(&self) -> usize;
}

/// The weights and functions of one automaton.
#[derive(Clone)]
pub(crate) struct Coefficients {
    pub(crate) arithmetic: Arc<dyn Arithmetic>,
    pub(crate) signatures: Vec<Signature>,
    pub(crate) name: String,
    pub(crate) kind: Option<WeightKind>,
    pub(crate) is_commutative: bool,
    pub(crate) is_finite: bool,
    /// Whether the way that sums and products are bracketed can show in a result.
    pub(crate) rounds: bool,
    pub(crate) one_plus_one: Coefficient,
    /// Whether small whole numbers are their own handles.
    pub(crate) has_counts: bool,
}

impl Coefficients {
    /// The product. When words are read from the right, it is the semiring's product reversed.
    #[inline]
    pub(crate) fn mul(&self, left: Coefficient, right: Coefficient) -> Coefficient {
        match (left, right) {
            (Coefficient::ONE, other) | (other, Coefficient::ONE) => other,
            (Coefficient::ZERO, other) | (other, Coefficient::ZERO) if !other.is_failure() => Coefficient::ZERO,
            _ => self.long_dot(&[(left, right)]),
        }
    }

    /// The sum of the products of the pairs, whatever their order.
    #[inline(always)]
    pub(crate) fn dot(&self, pairs: &[(Coefficient, Coefficient)]) -> Coefficient {
        const UNIT: (Coefficient, Coefficient) = (Coefficient::ONE, Coefficient::ONE);
        match *pairs {
            [] => Coefficient::ZERO,
            [(left, right)] => self.mul(left, right),
            [UNIT, UNIT] => self.one_plus_one,
            _ if self.one_plus_one == Coefficient::ONE && pairs.iter().all(|&pair| pair == UNIT) => Coefficient::ONE,
            _ => self.long_dot(pairs),
        }
    }

    #[inline]
    pub(crate) fn add(&self, left: Coefficient, right: Coefficient) -> Coefficient {
        self.dot(&[(Coefficient::ONE, left), (Coefficient::ONE, right)])
    }

    #[inline]
    fn long_dot(&self, pairs: &[(Coefficient, Coefficient)]) -> Coefficient {
        let (all, sum) = pairs.iter().fold((0, 0u64), |(all, sum), (left, right)| {
            (all | left.0 | right.0, sum.saturating_add(u64::from(left.0) * u64::from(right.0)))
        });
        let counted = Coefficient::counting(sum).filter(|_| self.has_counts && all < Coefficient::FIRST_UNCOUNTED);
        counted.unwrap_or_else(|| self.arithmetic.dot(pairs))
    }

    #[inline]
    pub(crate) fn call(&self, function: FunctionId, arguments: &[Coefficient]) -> Coefficient {
        let counted = self.call_on_counts(function, arguments.iter().copied());
        counted.unwrap_or_else(|| self.arithmetic.call(function, arguments))
    }

    /// The call, if the arguments are their own handles and only the least and the greatest matter.
    #[inline(always)]
    pub(crate) fn call_on_counts(
        &self,
        function: FunctionId,
        arguments: impl Iterator<Item = Coefficient>,
    ) -> Option<Coefficient> {
        let signature = self.signature(function);
        if !(self.has_counts || self.kind == Some(WeightKind::Bool)) {
            return None;
        }
        let (least, greatest) =
            arguments.fold((u32::MAX, 0), |(least, greatest), next| (least.min(next.0), greatest.max(next.0)));
        match signature.of_extremes {
            _ if greatest >= Coefficient::FIRST_UNCOUNTED => None,
            Some(of_extremes) => Coefficient::counting(of_extremes(least.into(), greatest.into())),
            None => (signature.is_built_in && signature.is_multilinear && least == 0).then_some(Coefficient::ZERO),
        }
    }

    /// The steps that computing with this weight counts for, so that caps are checked often among large ones.
    #[inline]
    pub(crate) fn work_on(&self, weight: Coefficient) -> usize {
        if weight.is_stored() { 256 + (self.arithmetic.bits(weight) / 8) as usize } else { 0 }
    }

    #[inline]
    pub(crate) fn signature(&self, function: FunctionId) -> &Signature {
        &self.signatures[function.0 as usize]
    }

    pub(crate) fn export(&self, weight: Coefficient) -> Result<Weight> {
        self.arithmetic.export(weight)
    }

    /// The error, if the weight is a failure.
    #[inline]
    pub(crate) fn check(&self, weight: Coefficient) -> Result<(), Error> {
        if weight.is_failure() { self.export(weight).map(drop) } else { Ok(()) }
    }

    pub(crate) fn text(&self, weight: Coefficient) -> String {
        self.export(weight).map_or_else(|_| "undefined".into(), |weight| weight.to_string())
    }

    /// The function of a call in one of the automaton's expressions.
    pub(crate) fn function(&self, written: &str, arity: Option<usize>) -> FunctionId {
        self.find_function(written, arity).expect("every call was resolved")
    }

    pub(crate) fn find_function(&self, written: &str, arity: Option<usize>) -> Option<FunctionId> {
        self.find(|signature| arity.is_none_or(|arity| arity == signature.arity) && signature.answers_to(written))
    }

    pub(crate) fn find_group(&self, name: &str) -> Option<FunctionId> {
        self.find(|signature| signature.role == Role::Group && signature.name == name)
    }

    pub(crate) fn find(&self, is_wanted: impl Fn(&Signature) -> bool) -> Option<FunctionId> {
        self.signatures.iter().position(is_wanted).map(|index| FunctionId(index as u32))
    }
}
