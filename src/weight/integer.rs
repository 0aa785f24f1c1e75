//! The weights `int`.

use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::{Semiring, Weight, ordered};
use crate::function::Function;

/// Unbounded integers, with `ExtDist`, `ExtMult`, `Min` and `Max`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Integer;

impl Semiring for Integer {
    type Value = IBig;

    fn name(&self) -> String {
        "int".into()
    }

    fn zero(&self) -> IBig {
        IBig::ZERO
    }

    fn one(&self) -> IBig {
        IBig::ONE
    }

    fn add(&self, left: &IBig, right: &IBig) -> IBig {
        left + right
    }

    fn mul(&self, left: &IBig, right: &IBig) -> IBig {
        left * right
    }

    fn parse(&self, text: &str) -> Option<IBig> {
        super::parse_by_import(self, text)
    }

    fn is_commutative(&self) -> bool {
        true
    }

    fn functions(&self) -> Vec<Function<IBig>> {
        ordered::extremal(Integer, |greatest, least| greatest - least)
    }

    /// The greatest common divisor, with the sign of the first value.
    fn take_common_factor(&self, values: &mut [IBig]) -> IBig {
        let divisor = values.iter().fold(UBig::ZERO, |divisor, value| divisor.gcd(value.unsigned_abs()));
        let factor = values[0].sign() * IBig::from(divisor);
        values.iter_mut().for_each(|value| *value /= &factor);
        factor
    }

    fn bits(&self, value: &IBig) -> u64 {
        value.bit_len() as u64
    }

    fn pack(&self, value: &IBig) -> Option<u32> {
        super::pack_count(value)
    }

    fn unpack(&self, code: u32) -> IBig {
        super::unpack_count(code)
    }

    fn export(&self, value: &IBig) -> Weight {
        Weight::Integer(value.clone())
    }

    fn import(&self, weight: &Weight) -> Option<IBig> {
        weight.to_integer()
    }
}
