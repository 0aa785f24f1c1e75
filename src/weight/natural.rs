//! The weights `nat`.

use dashu_base::{BitTest, Gcd};
use dashu_int::UBig;

use super::{Semiring, Weight, ordered};
use crate::function::Function;

/// Unbounded natural numbers, with `ExtDist`, `ExtMult`, `Min` and `Max`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Natural;

impl Semiring for Natural {
    type Value = UBig;

    fn name(&self) -> String {
        "nat".into()
    }

    fn zero(&self) -> UBig {
        UBig::ZERO
    }

    fn one(&self) -> UBig {
        UBig::ONE
    }

    fn add(&self, left: &UBig, right: &UBig) -> UBig {
        left + right
    }

    fn mul(&self, left: &UBig, right: &UBig) -> UBig {
        left * right
    }

    fn parse(&self, text: &str) -> Option<UBig> {
        super::parse_by_import(self, text)
    }

    fn is_commutative(&self) -> bool {
        true
    }

    fn functions(&self) -> Vec<Function<UBig>> {
        ordered::extremal(Natural, |greatest, least| greatest - least)
    }

    fn take_common_factor(&self, values: &mut [UBig]) -> UBig {
        let divisor = values.iter().fold(UBig::ZERO, |divisor, value| divisor.gcd(value));
        values.iter_mut().for_each(|value| *value /= &divisor);
        divisor
    }

    fn bits(&self, value: &UBig) -> u64 {
        value.bit_len() as u64
    }

    fn pack(&self, value: &UBig) -> Option<u32> {
        u32::try_from(value).ok()?.checked_sub(2)
    }

    fn unpack(&self, code: u32) -> UBig {
        (code + 2).into()
    }

    fn export(&self, value: &UBig) -> Weight {
        Weight::Integer(value.clone().into())
    }

    fn import(&self, weight: &Weight) -> Option<UBig> {
        weight.to_integer()?.try_into().ok()
    }
}
