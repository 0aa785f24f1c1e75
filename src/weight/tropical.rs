//! The weights `tropical`.

use std::fmt;

use dashu_base::BitTest;
use dashu_int::IBig;

use super::{Semiring, Weight, ordered, pack_signed, unpack_signed};
use crate::function::Function;

/// A weight of [`Tropical`].
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Cost {
    /// An integer.
    Finite(IBig),
    /// `inf`, the semiring's zero.
    Infinite,
}

impl Cost {
    fn finite(&self) -> Option<&IBig> {
        match self {
            Cost::Finite(cost) => Some(cost),
            Cost::Infinite => None,
        }
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Tropical.export(self).fmt(f)
    }
}

/// Min-plus: the sum is the minimum, the product is addition. It has `Min` and `Max`, and `k*` for k ≥ 0.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tropical;

impl Semiring for Tropical {
    type Value = Cost;

    fn name(&self) -> String {
        "tropical".into()
    }

    fn zero(&self) -> Cost {
        Cost::Infinite
    }

    fn one(&self) -> Cost {
        Cost::Finite(IBig::ZERO)
    }

    fn add(&self, left: &Cost, right: &Cost) -> Cost {
        left.min(right).clone()
    }

    fn mul(&self, left: &Cost, right: &Cost) -> Cost {
        match (left, right) {
            (Cost::Finite(left), Cost::Finite(right)) => Cost::Finite(left + right),
            _ => Cost::Infinite,
        }
    }

    fn parse(&self, text: &str) -> Option<Cost> {
        super::parse_by_import(self, text)
    }

    fn is_commutative(&self) -> bool {
        true
    }

    fn star(&self, value: &Cost) -> Option<Cost> {
        (*value >= self.one()).then(|| self.one())
    }

    fn functions(&self) -> Vec<Function<Cost>> {
        ordered::min_and_max()
    }

    fn take_common_factor(&self, values: &mut [Cost]) -> Cost {
        let least = values.iter().filter_map(Cost::finite).min().cloned().unwrap_or_default();
        let inverse = Cost::Finite(-&least);
        values.iter_mut().for_each(|value| *value = self.mul(&inverse, value));
        Cost::Finite(least)
    }

    fn bits(&self, value: &Cost) -> u64 {
        value.finite().map_or(0, |cost| cost.bit_len() as u64)
    }

    fn pack(&self, value: &Cost) -> Option<u32> {
        pack_signed(value.finite()?)
    }

    fn unpack(&self, code: u32) -> Cost {
        Cost::Finite(unpack_signed(code))
    }

    fn export(&self, value: &Cost) -> Weight {
        value.finite().cloned().map_or(Weight::Infinity, Weight::Integer)
    }

    fn import(&self, weight: &Weight) -> Option<Cost> {
        match weight {
            Weight::Infinity | Weight::Real(f64::INFINITY) => Some(Cost::Infinite),
            _ => weight.to_integer().map(Cost::Finite),
        }
    }
}
