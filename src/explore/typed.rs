//! The automaton whose support and weights are types.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;
use std::sync::Arc;

use super::graph::Graph;
use super::{AnyAutomaton, Blueprint, Engine, Extension, Reading};
use crate::base::error::Result;
use crate::base::limits::Limits;
use crate::function::Function;
use crate::operator::Operator;
use crate::store::WeightTable;
use crate::support::{Operations, Support};
use crate::syntax::{Alphabet, Expr};
use crate::term::{Direction, Identities};
use crate::weight::Semiring;

type WeightOf<S> = <<S as Support>::Weights as Semiring>::Value;

/// The lazy automaton of an expression under the support `S`.
///
/// It has every method of [`AnyAutomaton`], and gives weights in the semiring's own type.
///
/// ```
/// use derivata::{Automaton, Expr, Limits, Stop, support::LinComb, weight::Natural};
///
/// let expr: Expr = "ExtDist(a*.b*+b*.a*, b*.a*.b*, a*.b*.a*)".parse()?;
/// let automaton = Automaton::<LinComb<Natural>>::new(&expr)?;
/// assert_eq!(automaton.weight("aaa")?, 3u32.into());
/// assert_eq!(automaton.explore(Limits::new().max_depth(10))?, Stop::MaxDepth);
/// assert_eq!(automaton.to_petgraph()?.node_count(), 25);
/// # Ok::<(), derivata::Error>(())
/// ```
pub struct Automaton<S> {
    any: AnyAutomaton,
    support: PhantomData<fn() -> S>,
}

impl<S: Support> Automaton<S> {
    /// The automaton with the default choices. Nothing is derived yet. [`Builder`] offers the others.
    pub fn new(expr: &Expr) -> Result<Self>
    where
        S::Weights: Default,
    {
        Builder::new(S::Weights::default()).build(expr)
    }

    /// The weight of a word, as [`AnyAutomaton::weight`] finds it.
    pub fn weight(&self, word: &str) -> Result<WeightOf<S>> {
        let limits = Limits::new();
        let (engine, word) = self.any.reading(word, &limits)?;
        super::weigh::weigh::<S::Weights>(engine.deriver(&limits.watch()), engine.root(), &word)
    }

    /// What has been explored so far, as a `petgraph` graph.
    pub fn to_petgraph(&self) -> Result<Graph<WeightOf<S>>> {
        let table = WeightTable::<S::Weights>::of(&self.any.engine.store.weights);
        self.any.snapshot().graph(|weight| Ok(table.value(weight)?.into_owned()))
    }
}

impl<S> Deref for Automaton<S> {
    type Target = AnyAutomaton;

    fn deref(&self) -> &AnyAutomaton {
        &self.any
    }
}

impl<S> From<Automaton<S>> for AnyAutomaton {
    fn from(automaton: Automaton<S>) -> Self {
        automaton.any
    }
}

impl<S> fmt::Debug for Automaton<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.any.fmt(f)
    }
}

/// Makes [`Automaton`]s over a semiring that has parameters, with your functions, or with other choices.
///
/// ```
/// use derivata::{Builder, support::LinComb, weight::Modular};
///
/// let builder = Builder::<LinComb<Modular>>::new(Modular::new(6)?).alphabet("ab".parse()?);
/// assert_eq!(builder.build(&"a*.a*".parse()?)?.weight("aaaaaaa")?, 2);
/// # Ok::<(), derivata::Error>(())
/// ```
pub struct Builder<S: Support> {
    ring: S::Weights,
    functions: Vec<Function<WeightOf<S>>>,
    reading: Reading,
}

impl<S: Support> Builder<S> {
    /// A builder over `ring`, with an inferred alphabet and the linear identities, reading from the left.
    pub fn new(ring: S::Weights) -> Self {
        Builder { ring, functions: Vec::new(), reading: Reading::default() }
    }

    /// Lets expressions call `function`.
    pub fn function(mut self, function: Function<WeightOf<S>>) -> Self {
        self.functions.push(function);
        self
    }

    /// Lets expressions use `operator`.
    pub fn operator(mut self, operator: impl Operator) -> Self {
        self.reading.operators.push(Arc::new(operator));
        self
    }

    /// Fixes the letters. Any other is then an error.
    pub fn alphabet(mut self, alphabet: Alphabet) -> Self {
        self.reading.alphabet = Some(alphabet);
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

    /// Checks the expression against the weights and the alphabet. Nothing is derived yet.
    pub fn build(&self, expr: &Expr) -> Result<Automaton<S>> {
        let blueprint = Blueprint {
            exprs: vec![expr.clone()],
            support: Operations::of::<S>(),
            extension: Extension::default(),
            reading: &self.reading,
            limits: &Limits::new(),
        };
        let engine = Engine::new(self.ring.clone(), &self.functions, blueprint)?;
        Ok(Automaton { any: AnyAutomaton::new(engine), support: PhantomData })
    }
}
