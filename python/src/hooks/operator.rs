//! An operator.

use std::cell::Cell;
use std::sync::Arc;

use derivata::operator::{Derivation, Hole, Operator};
use derivata::support::{Algebra, Coefficient, Scalars, Term};
use derivata::weight::Weight;
use derivata::{Arity, Direction};
use pyo3::prelude::*;

use super::failure::{CALL_WORK, coefficient, exported, lowered};
use super::function::Callable;
use super::template;
use crate::calls::{in_python, parse, refusal};
use crate::expr::Expr;
use crate::weights::Codec;

/// Laws that call for further laws nest on the stack.
const MOST_NESTED_LAWS: usize = 64;

thread_local!(static NESTED_LAWS: Cell<usize> = const { Cell::new(0) });

/// What `derivata._operator.hooks` gives.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Rules {
    null: Callable,
    derive: Py<PyAny>,
    simplify: Option<Py<PyAny>>,
    pub(crate) definition: Option<Py<PyAny>>,
    reversible: bool,
    needs_commutative_weights: bool,
    /// The names of all the user's operators.
    operators: Vec<String>,
}

#[derive(Clone)]
pub(crate) struct OwnOperator(pub(crate) Arc<Rules>, pub(crate) Codec);

/// From the right, terms are derived as their mirror images, so that is what the rule must see and write.
fn as_derived(algebra: &Algebra<'_>, expr: derivata::Expr) -> PyResult<derivata::Expr> {
    if algebra.direction() == Direction::Right { template::mirrored(&expr) } else { Ok(expr) }
}

impl OwnOperator {
    fn written(&self, text: &str) -> PyResult<Weight> {
        if self.1.0.is_some() { Ok(Weight::Other(text.into())) } else { parse(text) }
    }

    fn try_derive(&self, d: &mut Derivation<'_, '_>) -> PyResult<()> {
        let (algebra, scalars) = (d.algebra(), d.algebra().scalars());
        let operands = d.operands().iter().map(|&term| as_derived(algebra, algebra.expr(term)).map(Expr));
        let operands = operands.collect::<PyResult<Vec<_>>>()?;
        let nulls = exported(scalars, d.operands().iter().map(|&term| algebra.null(term)))?;
        let (letter, alphabet): (_, Vec<&str>) =
            (algebra.letter_name(d.letter()), algebra.alphabet().letters().collect());
        let (written, asked): (Expr, Vec<(usize, Option<u32>)>) = in_python(|py| {
            self.0.derive.bind(py).call1((operands, self.1.tuple(py, &nulls)?, letter, alphabet))?.extract()
        })?;
        for (weights, summand) in template::summands(&written.0) {
            let weights = weights.into_iter().map(|text| coefficient(scalars, self.written(text)));
            let weight = weights.fold(Coefficient::ONE, |product, weight| scalars.mul(product, weight));
            let numbers = template::holes(summand, self.name(), &self.0.operators)?;
            let hole = |&number: &usize| match asked.get(number) {
                Some(&(operand, None)) => Ok(Hole::Derived(operand)),
                Some(&(operand, Some(letter))) => Ok(Hole::DerivedBy(operand, letter)),
                None => Err(refusal(format!("the derivative of {} keeps a d() from an earlier call", self.name()))),
            };
            let (holes, summand) =
                (numbers.iter().map(hole).collect::<PyResult<Vec<_>>>()?, as_derived(algebra, summand.clone())?);
            d.add(weight, &holes, move |algebra, terms| {
                algebra.is_capped(CALL_WORK, 0);
                let filling = |number| Some(algebra.expr(terms[numbers.binary_search(&number).ok()?]));
                let filled = template::filled(&summand, filling);
                lowered(algebra, filled)
            });
        }
        Ok(())
    }
}

impl Operator for OwnOperator {
    fn name(&self) -> &str {
        &self.0.null.0
    }

    fn arity(&self) -> Arity {
        self.0.null.arity()
    }

    fn null(&self, scalars: Scalars<'_>, operands: &[Coefficient]) -> Coefficient {
        let weights = exported(scalars, operands.iter().copied());
        coefficient(scalars, weights.and_then(|weights| self.0.null.call(&self.1, &weights)))
    }

    fn derive(&self, d: &mut Derivation<'_, '_>) {
        if let Err(error) = self.try_derive(d) {
            d.add(d.algebra().scalars().failure(error), &[], |_, _| Term::ONE);
        }
    }

    fn simplify(&self, algebra: &mut Algebra<'_>, operands: &[Term]) -> Option<Term> {
        let law = self.0.simplify.as_ref()?;
        operands.iter().try_for_each(|&term| algebra.scalars().export(algebra.null(term)).map(drop)).ok()?;
        let operands: Vec<Expr> = operands.iter().map(|&term| Expr(algebra.expr(term))).collect();
        let depth = NESTED_LAWS.get();
        let simpler = if depth < MOST_NESTED_LAWS {
            in_python(|py| law.bind(py).call1((operands,))?.extract::<Option<Expr>>().map_err(PyErr::from))
        } else {
            Err(refusal(format!("the laws of {} go on {depth} times; each must give a simpler term", self.name())))
        };
        let simpler = simpler.transpose()?.map(|expr| expr.0);
        NESTED_LAWS.set(depth + 1);
        let term = lowered(algebra, simpler);
        NESTED_LAWS.set(depth);
        Some(term)
    }

    fn needs_commutative_weights(&self) -> bool {
        self.0.needs_commutative_weights
    }

    fn is_reversible(&self) -> bool {
        self.0.reversible
    }
}
