//! Everything that decides the derivatives of one automaton's terms.

use std::any::Any;
use std::sync::Arc;

use crate::base::limits::Limits;
use crate::base::stop::Stop;
use crate::operator::Operator;
use crate::store::{Coefficient, FunctionId, Term, Value};
use crate::support::Operations;
use crate::syntax::Letter;
use crate::term::{Algebra, Data};

/// A settling rule that runs after the support's own.
pub(crate) type Rule = Arc<dyn Fn(&mut Algebra<'_>, Value) -> Value + Send + Sync>;

/// A user's monad without its type.
pub(crate) trait AnyMonad: Data + Any {
    /// The state of a term with the default data, and the value that an automaton of that term starts from.
    fn start(&self, algebra: &mut Algebra<'_>, term: Term) -> (Term, Value);
    /// A state's derivative, as a combination of states.
    fn step(&self, algebra: &mut Algebra<'_>, scheme: &Scheme, state: Term, letter: Letter) -> Result<Value, Stop>;
    /// The weight that the automaton of a state gives to a word. It makes no states on the way.
    fn weigh(
        &self,
        algebra: &mut Algebra<'_>,
        scheme: &Scheme,
        state: Term,
        word: &[Letter],
        limits: &Limits,
    ) -> Result<Coefficient, Stop>;
}

pub(crate) struct Scheme {
    pub(crate) support: Operations,
    /// By [`FunctionId`].
    pub(crate) operators: Vec<Option<Arc<dyn Operator>>>,
    pub(crate) rule: Option<Rule>,
    pub(crate) monad: Option<Arc<dyn AnyMonad>>,
}

impl Scheme {
    pub(super) fn operator(&self, operator: FunctionId) -> &dyn Operator {
        self.operators[operator.0 as usize].as_deref().expect("the signature is an operator's")
    }

    pub(super) fn settle(&self, algebra: &mut Algebra<'_>, value: Value) -> Value {
        let value = if value == Value::ZERO { value } else { (self.support.settle)(algebra, value) };
        self.rule.as_ref().filter(|_| value != Value::ZERO).map_or(value, |rule| rule(algebra, value))
    }

    /// The state that stands for a term, and the value that its automaton starts from.
    pub(crate) fn start(&self, algebra: &mut Algebra<'_>, term: Term) -> Result<(Term, Value), Stop> {
        let (state, value) = self.monad.as_ref().map_or((term, Value::pure(term)), |monad| monad.start(algebra, term));
        let value = self.settle(algebra, value);
        algebra.is_sound().map(|()| (state, value))
    }
}
