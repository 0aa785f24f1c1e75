//! The one place where the support and the weights are chosen at run time.

use std::borrow::Borrow;

use crate::analysis::{Equivalence, compare};
use crate::error::{Error, ErrorKind, Result, clip};
use crate::explore::{AnyAutomaton, Engine, Reading};
use crate::function::Function;
use crate::limits::Limits;
use crate::support::{Operations, SupportKind};
use crate::syntax::{Alphabet, Expr, Node, NodeId, Syntax};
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

    /// Whether two expressions give every word the same weight, over the letters of both.
    ///
    /// The answer is exact over `bool`, and over `nat`, `int` and `rational` without functions, unless a cap
    /// falls first. The support, the identities and the direction play no part.
    ///
    /// ```
    /// use derivata::{Limits, Options, analysis::Comparison};
    ///
    /// let answer = Options::new().equivalence("(a+b)*", "a*.b*", Limits::new())?;
    /// assert_eq!((answer.verdict, answer.word.as_deref()), (Comparison::Different, Some("ba")));
    /// # Ok::<(), derivata::Error>(())
    /// ```
    pub fn equivalence(&self, left: &str, right: &str, limits: impl Borrow<Limits>) -> Result<Equivalence> {
        let reading = Reading { alphabet: self.reading.alphabet.clone(), ..Reading::default() };
        let exprs = self.parse(&[left, right])?;
        let weights = self.weights_for(self.support, &exprs)?;
        compare(&self.engine(exprs, weights, SupportKind::LinComb, &reading, limits.borrow())?, limits.borrow())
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

    fn weights_for(&self, support: SupportKind, exprs: &[Expr]) -> Result<WeightKind> {
        let is_boolean_only = matches!(support, SupportKind::Maybe | SupportKind::Set);
        let refusal = |what: String| {
            Error::new(ErrorKind::Weights, format!("the support {support} takes only the weights bool, {what}"))
                .with_help("use --support lincomb, gradcomb or gradlin")
        };
        match self.weights {
            Some(kind) if is_boolean_only && kind != WeightKind::Bool => return Err(refusal(format!("not {kind}"))),
            Some(kind) => return Ok(kind),
            None => {}
        }
        let demands = demands(exprs)?;
        let fits = |kind: WeightKind| demands.iter().all(|demand| demand.kinds.contains(&kind));
        let numeric = demands.iter().find(|demand| !demand.kinds.contains(&WeightKind::Bool));
        if is_boolean_only {
            return numeric.map_or(Ok(WeightKind::Bool), |demand| {
                Err(demand.blame(refusal(format!("and {} is numeric", demand.what))))
            });
        }
        let is_defined =
            |name: &str| self.functions.iter().any(|function| function.name().to_lowercase() == name.to_lowercase());
        let calls_defined =
            exprs.iter().flat_map(Expr::nodes).any(|(_, node)| matches!(node, Node::Call(name, _) if is_defined(name)));
        if numeric.is_none() && !(calls_defined && fits(WeightKind::Nat)) {
            return Ok(WeightKind::Bool);
        }
        let numbers = [WeightKind::Nat, WeightKind::Int, WeightKind::Rational, WeightKind::Real];
        if let Some(kind) = numbers.into_iter().find(|&kind| fits(kind)) {
            return Ok(kind);
        }
        let odd = demands.iter().find(|demand| !demand.kinds.contains(&WeightKind::Real));
        match (odd, numeric) {
            (Some(odd), Some(numeric)) if odd.kinds.contains(&WeightKind::Bool) => {
                let message =
                    format!("{} is Boolean and {} is numeric, and no weights have both", odd.what, numeric.what);
                Err(odd.blame(
                    Error::new(ErrorKind::Weights, message)
                        .with_help("over numbers, use Min, Max or Prod, or a function of your own with --define"),
                ))
            }
            // Reading the expression names the weight that does not fit, and the weights that have it.
            _ => Ok(WeightKind::Rational),
        }
    }
}

/// A written weight or function that only some weights have.
struct Demand<'a> {
    what: String,
    kinds: Vec<WeightKind>,
    expr: &'a Expr,
    id: NodeId,
}

impl Demand<'_> {
    fn blame(&self, error: Error) -> Error {
        self.expr.blame(self.id, error)
    }
}

/// The first demand for each set of kinds. A function that no kind has is the user's, or is reported later.
fn demands(exprs: &[Expr]) -> Result<Vec<Demand<'_>>> {
    let mut demands: Vec<Demand<'_>> = Vec::new();
    let mut seen = ahash::AHashSet::new();
    for expr in exprs {
        for (id, node) in expr.nodes() {
            let (what, kinds) = match node {
                Node::LeftWeight(text, _) | Node::RightWeight(_, text) if seen.insert((true, text)) => {
                    text.parse::<Weight>().map_err(|error| expr.blame(id, error))?;
                    (format!("the weight {}", clip(text, 40)), WeightKind::with_weight(text))
                }
                Node::Call(name, _) if seen.insert((false, name)) => {
                    (format!("the function {}", clip(name, 40)), WeightKind::with_function(name))
                }
                _ => continue,
            };
            if !kinds.is_empty() && demands.iter().all(|demand| demand.kinds != kinds) {
                demands.push(Demand { what, kinds, expr, id });
            }
        }
    }
    Ok(demands)
}
