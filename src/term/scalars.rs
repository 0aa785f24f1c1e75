//! The arithmetic of one automaton's weights, as supports and operators see it.

use std::fmt;

use crate::base::error::{Error, ErrorKind, Result};
use crate::store::{Coefficient, Coefficients};
use crate::weight::Weight;

/// Computes with [`Coefficient`]s, whatever their semiring.
#[derive(Clone, Copy)]
pub struct Scalars<'a>(pub(crate) &'a Coefficients);

impl Scalars<'_> {
    /// The sum.
    pub fn add(self, left: Coefficient, right: Coefficient) -> Coefficient {
        self.0.add(left, right)
    }

    /// The product, in the order of reading.
    pub fn mul(self, left: Coefficient, right: Coefficient) -> Coefficient {
        self.0.mul(left, right)
    }

    /// `k*`, where it exists.
    pub fn star(self, weight: Coefficient) -> Option<Coefficient> {
        self.0.arithmetic.star(weight)
    }

    /// The weight behind a handle, or the error that computing it gave.
    pub fn export(self, weight: Coefficient) -> Result<Weight> {
        self.0.export(weight)
    }

    /// The handle of a weight, if the semiring has it.
    pub fn import(self, weight: &Weight) -> Option<Coefficient> {
        self.0.arithmetic.import(weight)
    }

    /// A weight that could not be computed. It spreads through every weight that depends on it, and becomes an
    /// [`Error`] with this `source` where a result would show it.
    pub fn failure(self, cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Coefficient {
        let cause = cause.into();
        self.0.arithmetic.fail(Error::new(ErrorKind::Arithmetic, cause.to_string()).caused_by(cause))
    }
}

impl fmt::Debug for Scalars<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Scalars({})", self.0.name)
    }
}
