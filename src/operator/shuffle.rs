//! The operator `Shuffle`.

use super::Hole::{Derived, Kept};
use super::{Derivation, Operator};
use crate::function::Arity;
use crate::support::{Algebra, Coefficient, Scalars, Term};

/// `E:F`: the sum, over all ways to deal a word's letters into u and v, of E(u)·F(v).
#[derive(Clone, Copy, Debug, Default)]
pub struct Shuffle;

impl Operator for Shuffle {
    fn name(&self) -> &str {
        "Shuffle"
    }

    fn arity(&self) -> Arity {
        Arity::Exactly(2)
    }

    fn null(&self, scalars: Scalars<'_>, operands: &[Coefficient]) -> Coefficient {
        scalars.mul(operands[0], operands[1])
    }

    fn derive(&self, d: &mut Derivation<'_, '_>) {
        d.again(Coefficient::ONE, &[Derived(0), Kept(1)]);
        d.again(Coefficient::ONE, &[Kept(0), Derived(1)]);
    }

    fn simplify(&self, _: &mut Algebra<'_>, operands: &[Term]) -> Option<Term> {
        match *operands {
            [Term::ZERO, _] | [_, Term::ZERO] => Some(Term::ZERO),
            [Term::ONE, other] | [other, Term::ONE] => Some(other),
            _ => None,
        }
    }

    fn is_reversible(&self) -> bool {
        true
    }

    fn follows_operands(&self) -> bool {
        true
    }
}
