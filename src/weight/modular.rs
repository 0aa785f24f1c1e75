//! The weights `mod:N`.

use dashu_base::RemEuclid;
use dashu_int::IBig;

use super::{Semiring, Weight};
use crate::base::error::{Error, ErrorKind, Result};

/// The integers modulo N. A written integer is reduced.
#[derive(Clone, Copy, Debug)]
pub struct Modular {
    modulus: u64,
}

impl Modular {
    /// The integers modulo `modulus`, which is at least 2.
    pub fn new(modulus: u64) -> Result<Self> {
        if modulus < 2 {
            return Err(Error::new(ErrorKind::Option, format!("the modulus {modulus} is too small"))
                .with_help("use mod:2 or more"));
        }
        Ok(Modular { modulus })
    }

    pub(super) fn modulus(self) -> u64 {
        self.modulus
    }

    fn reduce(self, value: u128) -> u64 {
        (value % u128::from(self.modulus)) as u64
    }
}

impl Semiring for Modular {
    type Value = u64;

    fn name(&self) -> String {
        format!("mod:{}", self.modulus)
    }

    fn zero(&self) -> u64 {
        0
    }

    fn one(&self) -> u64 {
        1
    }

    fn add(&self, left: &u64, right: &u64) -> u64 {
        self.reduce(u128::from(*left) + u128::from(*right))
    }

    fn mul(&self, left: &u64, right: &u64) -> u64 {
        self.reduce(u128::from(*left) * u128::from(*right))
    }

    fn parse(&self, text: &str) -> Option<u64> {
        super::parse_by_import(self, text)
    }

    fn is_commutative(&self) -> bool {
        true
    }

    fn is_finite(&self) -> bool {
        true
    }

    fn bits(&self, value: &u64) -> u64 {
        (u64::BITS - value.leading_zeros()).into()
    }

    fn pack(&self, value: &u64) -> Option<u32> {
        (*value).try_into().ok()
    }

    fn unpack(&self, code: u32) -> u64 {
        code.into()
    }

    fn export(&self, value: &u64) -> Weight {
        Weight::Integer((*value).into())
    }

    fn import(&self, weight: &Weight) -> Option<u64> {
        weight.to_integer()?.rem_euclid(IBig::from(self.modulus)).try_into().ok()
    }
}
