//! The weights `bool`.

use super::{Semiring, Weight};
use crate::function::{Arity, Function};

/// Truth values under *or* and *and*, with `Not`, `And`, `Or`, `Impl` and `Xor`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Boolean;

impl Semiring for Boolean {
    type Value = bool;

    fn name(&self) -> String {
        "bool".into()
    }

    fn zero(&self) -> bool {
        false
    }

    fn one(&self) -> bool {
        true
    }

    fn add(&self, left: &bool, right: &bool) -> bool {
        *left || *right
    }

    fn mul(&self, left: &bool, right: &bool) -> bool {
        *left && *right
    }

    fn parse(&self, text: &str) -> Option<bool> {
        super::parse_by_import(self, text)
    }

    fn is_commutative(&self) -> bool {
        true
    }

    fn star(&self, _: &bool) -> Option<bool> {
        Some(true)
    }

    fn functions(&self) -> Vec<Function<bool>> {
        vec![
            Function::new("Not", Arity::Exactly(1), |x: &[bool]| !x[0]).on_counts(|only, _| u64::from(only == 0)),
            Function::new("And", Arity::AtLeast(1), |x: &[bool]| !x.contains(&false))
                .absorbing()
                .multilinear()
                .lattice()
                .on_counts(|least, _| least),
            Function::new("Or", Arity::AtLeast(1), |x: &[bool]| x.contains(&true)).on_counts(|_, greatest| greatest),
            Function::new("Impl", Arity::Exactly(2), |x: &[bool]| !x[0] || x[1]),
            Function::new("Xor", Arity::AtLeast(1), |x: &[bool]| x.iter().fold(false, |odd, bit| odd ^ bit))
                .commutative(),
        ]
    }

    fn is_finite(&self) -> bool {
        true
    }

    fn bits(&self, value: &bool) -> u64 {
        u64::from(*value)
    }

    fn export(&self, value: &bool) -> Weight {
        Weight::Bool(*value)
    }

    fn import(&self, weight: &Weight) -> Option<bool> {
        match weight {
            Weight::Bool(value) => Some(*value),
            _ => None,
        }
    }
}
