//! The trait of operators.

use std::fmt;
use std::sync::Arc;

use super::Derivation;
use crate::function::Arity;
use crate::store::{Coefficient, Term};
use crate::term::{Algebra, Constructor, Scalars};

/// A constructor of expressions, written as a call. Each method must depend on nothing but its arguments.
///
/// ```
/// use derivata::operator::{Derivation, Hole, Operator};
/// use derivata::support::{Coefficient, Scalars};
/// use derivata::{Arity, Options};
///
/// /// `E` on the words that are not empty.
/// struct Proper;
///
/// impl Operator for Proper {
///     fn name(&self) -> &str {
///         "Proper"
///     }
///
///     fn arity(&self) -> Arity {
///         Arity::Exactly(1)
///     }
///
///     fn null(&self, _: Scalars<'_>, _: &[Coefficient]) -> Coefficient {
///         Coefficient::ZERO
///     }
///
///     fn derive(&self, d: &mut Derivation<'_, '_>) {
///         d.add(Coefficient::ONE, &[Hole::Derived(0)], |_, terms| terms[0]);
///     }
/// }
///
/// let automaton = Options::new().operator(Proper).automaton("Proper(a*)")?;
/// assert_eq!([automaton.weight("")?.to_string(), automaton.weight("aa")?.to_string()], ["false", "true"]);
/// # Ok::<(), derivata::Error>(())
/// ```
pub trait Operator: Send + Sync + 'static {
    /// The name that expressions call it by. It starts with a capital.
    fn name(&self) -> &str;

    /// The number of its operands.
    fn arity(&self) -> Arity;

    /// The weight of the empty word, from those that the operands give it.
    fn null(&self, scalars: Scalars<'_>, operands: &[Coefficient]) -> Coefficient;

    /// Writes down the derivative by one letter, summand by summand.
    fn derive(&self, derivation: &mut Derivation<'_, '_>);

    /// Its laws: a simpler term with the same series, if there is one.
    fn simplify(&self, _algebra: &mut Algebra<'_>, _operands: &[Term]) -> Option<Term> {
        None
    }

    /// Whether it is refused over weights that do not commute. Coefficients move out of its holes to the left, so
    /// most operators need that.
    fn needs_commutative_weights(&self) -> bool {
        true
    }

    /// Whether mirroring its operands mirrors it. If not, it is refused under `Rev` and from the right.
    fn is_reversible(&self) -> bool {
        false
    }

    /// Whether its derivative is zero by every letter by which those of all its operands are. Such letters are
    /// then skipped.
    fn follows_operands(&self) -> bool {
        false
    }
}

impl fmt::Debug for dyn Operator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} of {}", self.name(), self.arity())
    }
}

impl Constructor for Arc<dyn Operator> {
    fn null(&self, scalars: Scalars<'_>, operands: &[Coefficient]) -> Coefficient {
        Operator::null(&**self, scalars, operands)
    }

    fn simplify(&self, algebra: &mut Algebra<'_>, operands: &[Term]) -> Option<Term> {
        Operator::simplify(&**self, algebra, operands)
    }

    fn is_reversible(&self) -> bool {
        Operator::is_reversible(&**self)
    }
}
