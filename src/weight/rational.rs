//! The weights `rational`.

use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::{Semiring, Weight, ordered};
use crate::function::{Arity, Function};

/// Exact fractions, with the functions of the integers and `Mean`. `k*` exists when |k| < 1.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rational;

impl Semiring for Rational {
    type Value = RBig;

    fn name(&self) -> String {
        "rational".into()
    }

    fn zero(&self) -> RBig {
        RBig::ZERO
    }

    fn one(&self) -> RBig {
        RBig::ONE
    }

    fn add(&self, left: &RBig, right: &RBig) -> RBig {
        left + right
    }

    fn mul(&self, left: &RBig, right: &RBig) -> RBig {
        left * right
    }

    fn parse(&self, text: &str) -> Option<RBig> {
        super::parse_by_import(self, text)
    }

    fn is_commutative(&self) -> bool {
        true
    }

    fn star(&self, value: &RBig) -> Option<RBig> {
        (RBig::NEG_ONE < *value && *value < RBig::ONE).then(|| RBig::ONE / (RBig::ONE - value))
    }

    fn functions(&self) -> Vec<Function<RBig>> {
        let mut functions = ordered::extremal(Rational, |greatest, least| greatest - least);
        functions.push(
            Function::new("Mean", Arity::AtLeast(1), |arguments: &[RBig]| {
                arguments.iter().fold(RBig::ZERO, |sum, value| sum + value) / RBig::from(arguments.len())
            })
            .commutative(),
        );
        functions
    }

    /// What is left is whole and coprime, and starts with a positive number.
    fn take_common_factor(&self, values: &mut [RBig]) -> RBig {
        let numerator = values.iter().fold(UBig::ZERO, |divisor, value| divisor.gcd(value.numerator().unsigned_abs()));
        let denominator = values
            .iter()
            .fold(UBig::ONE, |multiple, value| value.denominator() / (&multiple).gcd(value.denominator()) * multiple);
        let factor = RBig::from_parts(values[0].sign() * IBig::from(numerator), denominator);
        values.iter_mut().for_each(|value| *value /= &factor);
        factor
    }

    fn bits(&self, value: &RBig) -> u64 {
        value.numerator().bit_len().max(value.denominator().bit_len()) as u64
    }

    fn pack(&self, value: &RBig) -> Option<u32> {
        super::pack_count(value.numerator()).filter(|_| value.is_int())
    }

    fn unpack(&self, code: u32) -> RBig {
        super::unpack_count(code).into()
    }

    fn export(&self, value: &RBig) -> Weight {
        Weight::Rational(value.clone())
    }

    fn import(&self, weight: &Weight) -> Option<RBig> {
        weight.to_rational()
    }
}
