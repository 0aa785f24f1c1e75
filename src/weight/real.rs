//! The weights `real`.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use super::{Semiring, Weight, ordered};
use crate::function::{Arity, Function};

/// An `f64` with a total order and one zero.
#[derive(Clone, Copy, Debug)]
pub struct Float(f64);

impl Float {
    /// Wraps `value`, turning `-0.0` into `0.0`.
    pub fn new(value: f64) -> Self {
        Float(value + 0.0)
    }

    /// The number.
    pub fn get(self) -> f64 {
        self.0
    }
}

impl PartialEq for Float {
    fn eq(&self, other: &Self) -> bool {
        self.0.to_bits() == other.0.to_bits()
    }
}

impl Eq for Float {}

impl Ord for Float {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0)
    }
}

impl PartialOrd for Float {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Float {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.to_bits().hash(state);
    }
}

impl fmt::Display for Float {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0 == 0.0 || (1e-5..1e16).contains(&self.0.abs()) { self.0.fmt(f) } else { write!(f, "{:e}", self.0) }
    }
}

fn mean(arguments: &[Float]) -> Float {
    let count = arguments.len() as f64;
    let sum: f64 = arguments.iter().map(|value| value.0).sum();
    Float::new(if sum.is_finite() { sum / count } else { arguments.iter().map(|value| value.0 / count).sum() })
}

fn geometric_mean(arguments: &[Float]) -> Float {
    if arguments.contains(&Float(0.0)) {
        return Float(0.0);
    }
    let product: f64 = arguments.iter().map(|value| value.0).product();
    Float::new(match arguments.len() {
        1 => product,
        _ if product.is_sign_negative() => f64::NAN,
        // The mean fits a float even where the product does not.
        count if !product.is_normal() => arguments.iter().map(|value| value.0.abs().powf(1.0 / count as f64)).product(),
        2 => product.sqrt(),
        3 => product.cbrt(),
        count => product.powf(1.0 / count as f64),
    })
}

/// 64-bit floats, with the functions of the rationals and `GeomMean`. A NaN or an overflow is an error.
#[derive(Clone, Copy, Debug, Default)]
pub struct Real;

impl Semiring for Real {
    type Value = Float;

    fn name(&self) -> String {
        "real".into()
    }

    fn zero(&self) -> Float {
        Float(0.0)
    }

    fn one(&self) -> Float {
        Float(1.0)
    }

    fn add(&self, left: &Float, right: &Float) -> Float {
        Float::new(left.0 + right.0)
    }

    fn mul(&self, left: &Float, right: &Float) -> Float {
        Float::new(left.0 * right.0)
    }

    fn parse(&self, text: &str) -> Option<Float> {
        super::parse_by_import(self, text)
    }

    fn is_commutative(&self) -> bool {
        true
    }

    fn star(&self, value: &Float) -> Option<Float> {
        (value.0.abs() < 1.0).then(|| Float::new(1.0 / (1.0 - value.0)))
    }

    fn functions(&self) -> Vec<Function<Float>> {
        let mut functions = ordered::extremal(Real, |greatest, least| Float::new(greatest.0 - least.0));
        functions.push(Function::new("Mean", Arity::AtLeast(1), mean).commutative());
        functions.push(Function::new("GeomMean", Arity::AtLeast(1), geometric_mean).commutative());
        functions
    }

    fn rounds(&self) -> bool {
        true
    }

    fn defect(&self, value: &Float) -> Option<&'static str> {
        if value.0.is_nan() {
            Some("is not a number")
        } else {
            value.0.is_infinite().then_some("overflows a 64-bit float")
        }
    }

    fn export(&self, value: &Float) -> Weight {
        Weight::Real(value.0)
    }

    fn import(&self, weight: &Weight) -> Option<Float> {
        let value = match weight {
            Weight::Real(value) => *value,
            _ => weight.to_rational()?.to_f64().value(),
        };
        value.is_finite().then(|| Float::new(value))
    }
}
