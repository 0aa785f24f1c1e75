//! The one place where the support and the weights are chosen at run time.

mod family;
mod inference;
mod questions;

use std::borrow::Borrow;

use crate::base::error::Result;
use crate::base::limits::Limits;
use crate::explore::{AnyAutomaton, Engine, Reading};
use crate::function::Function;
use crate::support::{Operations, SupportKind};
use crate::syntax::{Alphabet, Expr, Syntax};
use crate::term::{Direction, Identities};
use crate::weight::{Weight, WeightKind, with_semiring};

/// The choices of the command line, which make automata from text.
///
/// ```
/// use derivata::{Limits, Options, Stop, support::SupportKind};
///
/// let options = Options::new().support(SupportKind::GradComb);
/// let automaton = options.automaton("ExtDist(a*.b*+b*.a*,b*.a*.b*,a*.b*.a*)")?;
/// assert_eq!(automaton.weights(), "nat");
/// assert_eq!(automaton.explore(Limits::new())?, Stop::Complete);
/// assert_eq!(automaton.snapshot().counts().states, 7);
/// # Ok::<(), derivata::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) support: SupportKind,
    pub(crate) weights: Option<WeightKind>,
    pub(crate) syntax: Syntax,
    pub(crate) functions: Vec<Function<Weight>>,
    pub(crate) reading: Reading,
}

impl Options {
    /// `lincomb`, the linear identities and the paper's syntax, with the weights and the alphabet inferred.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the support.
    pub fn support(mut self, support: SupportKind) -> Self {
        self.support = support;
        self
    }

    /// Chooses the weights. With `None` they are `bool` where nothing numeric is written, else the first of
    /// `nat`, `int`, `rational` and `real` that has all the written weights and functions.
    pub fn weights(mut self, weights: impl Into<Option<WeightKind>>) -> Self {
        self.weights = weights.into();
        self
    }

    /// Fixes the letters. With `None` they are the expression's, and words may have others.
    pub fn alphabet(mut self, alphabet: impl Into<Option<Alphabet>>) -> Self {
        self.reading.alphabet = alphabet.into();
        self
    }

    /// Chooses when two terms are the same state.
    pub fn identities(mut self, identities: Identities) -> Self {
        self.reading.identities = identities;
        self
    }

    /// Chooses the end from which words are read.
    pub fn direction(mut self, direction: Direction) -> Self {
        self.reading.direction = direction;
        self
    }

    /// Chooses the notation of expressions.
    pub fn syntax(mut self, syntax: Syntax) -> Self {
        self.syntax = syntax;
        self
    }

    /// Lets expressions call `function`. Its results must belong to the weights in use.
    pub fn function(mut self, function: Function<Weight>) -> Self {
        self.functions.push(function);
        self
    }

    /// Adds a warning to those of every answer, for what was noticed before the text got here.
    pub fn warning(mut self, message: impl Into<String>) -> Self {
        self.reading.warnings.push(message.into());
        self
    }

    /// Reads an expression and checks it against the weights and the alphabet. Nothing is derived yet.
    pub fn automaton(&self, expression: &str) -> Result<AnyAutomaton> {
        self.automaton_within(expression, Limits::new())
    }

    /// [`automaton`](Self::automaton) under caps, for expressions with large repeats. Reading is always
    /// granted a second and 64 MiB, so that a tight cap stops the exploration and not the reading.
    pub fn automaton_within(&self, expression: &str, limits: impl Borrow<Limits>) -> Result<AnyAutomaton> {
        self.automaton_under(self.support, expression, limits.borrow())
    }

    pub(crate) fn automaton_under(
        &self,
        support: SupportKind,
        expression: &str,
        limits: &Limits,
    ) -> Result<AnyAutomaton> {
        let exprs = self.parse(&[expression])?;
        let weights = self.weights_for(support, &exprs)?;
        self.engine(exprs, weights, support, &self.reading, limits).map(AnyAutomaton::new)
    }

    fn parse(&self, expressions: &[&str]) -> Result<Vec<Expr>> {
        expressions.iter().map(|text| Expr::parse_with(text, self.syntax, self.reading.alphabet.as_ref())).collect()
    }

    fn engine(
        &self,
        exprs: Vec<Expr>,
        weights: WeightKind,
        support: SupportKind,
        reading: &Reading,
        limits: &Limits,
    ) -> Result<Engine> {
        with_semiring!(weights, ring => {
            let functions: Vec<_> = self.functions.iter().map(|function| function.over(&ring)).collect();
            Engine::new(ring, &functions, exprs, Operations::built_in(support), reading, limits)
        })
    }
}
