//! Semirings: the weights that expressions give to words.
//!
//! A [`Semiring`] is a small object that knows how to add and multiply its [`Value`](Semiring::Value)s,
//! so it can carry a parameter, as [`Modular`] does. `examples/semiring.rs` adds one.

mod arctic;
mod boolean;
mod dynamic;
mod integer;
mod kind;
mod modular;
mod natural;
mod ordered;
mod rational;
mod real;
mod tropical;

use std::fmt::{Debug, Display};
use std::hash::Hash;

pub use arctic::{Arctic, Gain};
pub use boolean::Boolean;
pub use dashu_int::{IBig, UBig};
pub use dashu_ratio::RBig;
pub use dynamic::Weight;
pub(crate) use dynamic::{number_length, read_number};
pub use integer::Integer;
pub use kind::WeightKind;
pub(crate) use kind::with_semiring;
pub use modular::Modular;
pub use natural::Natural;
pub use rational::Rational;
pub use real::{Float, Real};
pub use tropical::{Cost, Tropical};

use crate::function::Function;

/// A set of weights with a sum and a product. The product need not commute.
///
/// Only the first six methods are required. The others unlock stars, functions and theorems.
pub trait Semiring: Clone + Send + Sync + 'static {
    /// One weight. Equal weights must be `==`, and a printed weight must [`parse`](Self::parse) back.
    /// The order may be any total one: it only fixes how terms are sorted.
    type Value: Clone + Ord + Hash + Debug + Display + Send + Sync + 'static;

    /// The name in reports.
    fn name(&self) -> String;

    /// The unit of the sum, which absorbs the product. It differs from [`one`](Self::one).
    fn zero(&self) -> Self::Value;

    /// The unit of the product.
    fn one(&self) -> Self::Value;

    /// The sum.
    fn add(&self, left: &Self::Value, right: &Self::Value) -> Self::Value;

    /// The product, in this order.
    fn mul(&self, left: &Self::Value, right: &Self::Value) -> Self::Value;

    /// Reads the `k` of `[k]*>E`.
    fn parse(&self, text: &str) -> Option<Self::Value>;

    /// `k*`, where it exists. By default only zero has a star.
    fn star(&self, value: &Self::Value) -> Option<Self::Value> {
        (*value == self.zero()).then(|| self.one())
    }

    /// The functions that come with these weights. Every semiring also has `Prod` and `Not`.
    fn functions(&self) -> Vec<Function<Self::Value>> {
        Vec::new()
    }

    /// Whether the product commutes. The graded supports then fold right weights into coefficients.
    fn is_commutative(&self) -> bool {
        false
    }

    /// Takes a common left factor out of `values` and returns it, for the support `det`. There is at least one
    /// value, none is zero, and their order depends on the terms alone. By default nothing is taken out.
    fn take_common_factor(&self, _values: &mut [Self::Value]) -> Self::Value {
        self.one()
    }

    /// Whether there are finitely many weights, which makes every built-in automaton finite.
    fn is_finite(&self) -> bool {
        false
    }

    /// Whether sums round. Addends are then sorted first, so that no thread schedule shows in a result.
    fn rounds(&self) -> bool {
        false
    }

    /// Why a computed value is no weight, such as an overflow.
    fn defect(&self, _value: &Self::Value) -> Option<&'static str> {
        None
    }

    /// The error behind a value that stands for a failed operation. It becomes the `source` of an
    /// [`Error`](crate::Error), once a result depends on that value.
    fn failure(&self, _value: &Self::Value) -> Option<Box<dyn std::error::Error + Send + Sync>> {
        None
    }

    /// The bits that the value takes. Growth reports and the memory cap use it.
    fn bits(&self, _value: &Self::Value) -> u64 {
        8 * size_of::<Self::Value>() as u64
    }

    /// A small code for a common value, which is then stored without a table.
    /// [`unpack`](Self::unpack) must invert it.
    #[doc(hidden)]
    fn pack(&self, _value: &Self::Value) -> Option<u32> {
        None
    }

    /// The value that [`pack`](Self::pack) gave this code.
    #[doc(hidden)]
    fn unpack(&self, _code: u32) -> Self::Value {
        self.zero()
    }

    /// The value as callers see it who chose the semiring at run time.
    fn export(&self, value: &Self::Value) -> Weight {
        Weight::Other(value.to_string())
    }

    /// The inverse of [`export`](Self::export).
    fn import(&self, weight: &Weight) -> Option<Self::Value> {
        self.parse(&weight.to_string())
    }
}

/// `parse` for a semiring whose `import` does the work.
fn parse_by_import<R: Semiring>(ring: &R, text: &str) -> Option<R::Value> {
    ring.import(&text.parse().ok()?)
}

/// The whole numbers below this are counts, on which the engine computes without the semiring.
pub(crate) const COUNTS: u32 = 1 << 30;

/// Gives a count the code that makes it its own handle, and negative numbers the codes after those.
fn pack_count(value: &IBig) -> Option<u32> {
    let small = i32::try_from(value).ok().filter(|small| small.unsigned_abs() < COUNTS)?;
    (small.unsigned_abs() + if small < 0 { COUNTS } else { 0 }).checked_sub(2)
}

fn unpack_count(code: u32) -> IBig {
    let handle = code + 2;
    if handle < COUNTS { handle.into() } else { -IBig::from(handle - COUNTS) }
}

/// Interleaves the signs, so that integers near zero get small codes.
fn pack_signed(value: &IBig) -> Option<u32> {
    let small = i32::try_from(value).ok()?;
    Some(((small << 1) ^ (small >> 31)).cast_unsigned())
}

fn unpack_signed(code: u32) -> IBig {
    IBig::from((code >> 1).cast_signed() ^ -(code & 1).cast_signed())
}
