//! The operator `Infiltrate`.

use super::Hole::Derived;
use super::{Derivation, Operator, Shuffle};
use crate::function::Arity;
use crate::support::{Algebra, Coefficient, Scalars, Term};

/// `E&:F`: a [`Shuffle`] in which a letter may also go to both sides.
#[derive(Clone, Copy, Debug, Default)]
pub struct Infiltrate;

impl Operator for Infiltrate {
    fn name(&self) -> &str {
        "Infiltrate"
    }

    fn arity(&self) -> Arity {
        Arity::Exactly(2)
    }

    fn null(&self, scalars: Scalars<'_>, operands: &[Coefficient]) -> Coefficient {
        scalars.mul(operands[0], operands[1])
    }

    fn derive(&self, d: &mut Derivation<'_, '_>) {
        Shuffle.derive(d);
        d.again(Coefficient::ONE, &[Derived(0), Derived(1)]);
    }

    fn simplify(&self, algebra: &mut Algebra<'_>, operands: &[Term]) -> Option<Term> {
        Shuffle.simplify(algebra, operands)
    }

    fn is_reversible(&self) -> bool {
        true
    }

    fn follows_operands(&self) -> bool {
        true
    }
}
