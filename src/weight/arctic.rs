//! The weights `arctic`.

use std::fmt;

use dashu_base::BitTest;
use dashu_int::IBig;

use super::{Semiring, Weight, ordered, pack_signed, unpack_signed};
use crate::function::Function;

/// A weight of [`Arctic`].
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Gain {
    /// `-inf`, the semiring's zero.
    NegativeInfinite,
    /// An integer.
    Finite(IBig),
}

impl Gain {
    fn finite(&self) -> Option<&IBig> {
        match self {
            Gain::Finite(gain) => Some(gain),
            Gain::NegativeInfinite => None,
        }
    }
}

impl fmt::Display for Gain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Arctic.export(self).fmt(f)
    }
}

/// Max-plus: the sum is the maximum, the product is addition. It has `Min` and `Max`, and `k*` for k ≤ 0.
#[derive(Clone, Copy, Debug, Default)]
pub struct Arctic;

impl Semiring for Arctic {
    type Value = Gain;

    fn name(&self) -> String {
        "arctic".into()
    }

    fn zero(&self) -> Gain {
        Gain::NegativeInfinite
    }

    fn one(&self) -> Gain {
        Gain::Finite(IBig::ZERO)
    }

    fn add(&self, left: &Gain, right: &Gain) -> Gain {
        left.max(right).clone()
    }

    fn mul(&self, left: &Gain, right: &Gain) -> Gain {
        left.finite().zip(right.finite()).map_or(Gain::NegativeInfinite, |(left, right)| Gain::Finite(left + right))
    }

    fn parse(&self, text: &str) -> Option<Gain> {
        super::parse_by_import(self, text)
    }

    fn is_commutative(&self) -> bool {
        true
    }

    fn star(&self, value: &Gain) -> Option<Gain> {
        (*value <= self.one()).then(|| self.one())
    }

    fn functions(&self) -> Vec<Function<Gain>> {
        ordered::min_and_max()
    }

    fn take_common_factor(&self, values: &mut [Gain]) -> Gain {
        let greatest = values.iter().filter_map(Gain::finite).max().cloned().unwrap_or_default();
        let inverse = Gain::Finite(-&greatest);
        values.iter_mut().for_each(|value| *value = self.mul(&inverse, value));
        Gain::Finite(greatest)
    }

    fn bits(&self, value: &Gain) -> u64 {
        value.finite().map_or(0, |gain| gain.bit_len() as u64)
    }

    fn pack(&self, value: &Gain) -> Option<u32> {
        pack_signed(value.finite()?)
    }

    fn unpack(&self, code: u32) -> Gain {
        Gain::Finite(unpack_signed(code))
    }

    fn export(&self, value: &Gain) -> Weight {
        value.finite().cloned().map_or(Weight::NegativeInfinity, Weight::Integer)
    }

    fn import(&self, weight: &Weight) -> Option<Gain> {
        match weight {
            Weight::NegativeInfinity | Weight::Real(f64::NEG_INFINITY) => Some(Gain::NegativeInfinite),
            _ => weight.to_integer().map(Gain::Finite),
        }
    }
}
