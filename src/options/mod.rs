//! The one place where the support and the weights are chosen at run time.

mod family;
mod inference;
mod matching;
mod questions;
mod support;
mod weights;

use std::borrow::Borrow;
use std::sync::Arc;

pub use support::AnySupport;
use weights::AnyWeights;

use crate::base::error::Result;
use crate::base::limits::Limits;
use crate::explore::{AnyAutomaton, Blueprint, Engine, Reading};
use crate::function::Function;
use crate::operator::Operator;
use crate::support::SupportKind;
use crate::syntax::{Alphabet, Expr, Node, Setting, Syntax};
use crate::term::{Direction, Identities};
use crate::weight::{Semiring, Weight, WeightKind};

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
    /// It counts instead of `support`.
    own_support: Option<AnySupport>,
    pub(crate) weights: Option<WeightKind>,
    /// They count instead of `weights`.
    pub(crate) own_weights: Option<AnyWeights>,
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
        (self.support, self.own_support) = (support, None);
        self
    }

    /// Chooses any support, such as one of your own.
    pub fn with_support(self, support: impl Into<AnySupport>) -> Self {
        let support = support.into();
        match support.kind() {
            Some(kind) => self.support(kind),
            None => Options { support: SupportKind::default(), own_support: Some(support), ..self },
        }
    }

    /// The support that was chosen.
    pub fn chosen_support(&self) -> AnySupport {
        self.own_support.clone().unwrap_or_else(|| self.support.into())
    }

    /// Chooses the weights. With `None` they are `bool` where nothing numeric is written, else the first of
    /// `nat`, `int`, `rational` and `real` that has all the written weights and functions.
    pub fn weights(mut self, weights: impl Into<Option<WeightKind>>) -> Self {
        (self.weights, self.own_weights) = (weights.into(), None);
        self
    }

    /// Chooses any weights, such as a semiring of your own.
    pub fn semiring(self, ring: impl Semiring) -> Self {
        match AnyWeights::of(ring) {
            AnyWeights::BuiltIn(kind) => self.weights(kind),
            own => Options { weights: None, own_weights: Some(own), ..self },
        }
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

    /// Lets expressions use `operator`.
    pub fn operator(mut self, operator: impl Operator) -> Self {
        self.reading.operators.push(Arc::new(operator));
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
        self.automaton_under(self.chosen_support(), expression, limits.borrow())
    }

    /// Reads an expression in the chosen syntax, knowing the alphabet and the names of your functions.
    pub fn read(&self, expression: &str, limits: impl Borrow<Limits>) -> Result<Expr> {
        Ok(self.parse_within(&[expression], limits.borrow())?.remove(0))
    }

    /// The automaton of an expression that has been read or built. A state's term brings its alphabet, but not its
    /// weights.
    pub fn build(&self, expr: &Expr, limits: impl Borrow<Limits>) -> Result<AnyAutomaton> {
        self.engine_of(vec![expr.clone()], self.chosen_support(), limits.borrow()).map(AnyAutomaton::new)
    }

    /// The built-in supports that take the expression with these options, in their usual order.
    pub fn fitting_supports(&self, expr: &Expr) -> Vec<SupportKind> {
        let exprs = std::slice::from_ref(expr);
        let fits = |&kind: &SupportKind| {
            has_groups(exprs) == (kind == SupportKind::Capture) && self.weights_under(&kind.into(), exprs).is_ok()
        };
        SupportKind::ALL.iter().copied().filter(fits).collect()
    }

    pub(crate) fn automaton_under(
        &self,
        support: impl Into<AnySupport>,
        expression: &str,
        limits: &Limits,
    ) -> Result<AnyAutomaton> {
        // Parsing, finding the letters and making the term share one clock.
        let limits = &if limits.started.is_some() { limits.clone() } else { limits.clone().started() };
        self.engine_of(self.parse_within(&[expression], limits)?, support.into(), limits).map(AnyAutomaton::new)
    }

    pub(crate) fn engine_of(&self, exprs: Vec<Expr>, support: AnySupport, limits: &Limits) -> Result<Engine> {
        let chosen = support.kind();
        let keeps_groups = chosen == Some(SupportKind::Capture) && !has_groups(&exprs);
        let exprs = if keeps_groups { exprs.iter().map(Expr::with_groups).collect::<Result<_>>()? } else { exprs };
        let support = for_groups(support, &exprs);
        let mut engine = self
            .weights_under(&support, &exprs)?
            .engine(&self.functions, blueprint(exprs, &support, &self.reading, limits))?;
        if let Some(chosen) = chosen.filter(|&kind| Some(kind) != support.kind() && kind != SupportKind::default()) {
            engine.warnings.push(format!(
                "the support {chosen} has no groups or references, so {support} is used; drop them to use {chosen}"
            ));
        }
        Ok(engine)
    }

    fn parse(&self, expressions: &[&str]) -> Result<Vec<Expr>> {
        self.parse_within(expressions, &Limits::new())
    }

    fn parse_within(&self, expressions: &[&str], limits: &Limits) -> Result<Vec<Expr>> {
        let operators = self.reading.operators.iter().map(|operator| operator.name());
        let functions: Vec<&str> = self.functions.iter().map(Function::name).chain(operators).collect();
        let (alphabet, watch) = (self.reading.alphabet.as_ref(), &limits.watch_for_reading());
        let setting = Setting { syntax: self.syntax, alphabet, functions: &functions, watch };
        expressions.iter().map(|text| Expr::read(text, &setting)).collect()
    }
}

fn has_groups(exprs: &[Expr]) -> bool {
    exprs.iter().flat_map(Expr::labelled_nodes).any(|(_, node)| matches!(node, Node::Group(..) | Node::Reference(_)))
}

/// Groups and references choose the built-in support that has them.
fn for_groups(support: AnySupport, exprs: &[Expr]) -> AnySupport {
    if support.kind().is_some() && has_groups(exprs) { SupportKind::Capture.into() } else { support }
}

fn blueprint<'a>(exprs: Vec<Expr>, support: &AnySupport, reading: &'a Reading, limits: &'a Limits) -> Blueprint<'a> {
    Blueprint { exprs, support: support.operations, extension: support.extension.clone(), reading, limits }
}
