//! A store with its support, alphabet and initial terms: all that deriving needs.

use std::any::Any;
use std::sync::Arc;

use super::vocabulary::Vocabulary;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::{Limits, Watch};
use crate::base::text::listed;
use crate::derive::{AnyMonad, Deriver, Rule, Runner, Scheme};
use crate::function::Function;
use crate::operator::Operator;
use crate::store::{Coefficients, Term, Value, WeightTable};
use crate::support::{Monad, Operations, Settling};
use crate::syntax::print::letter_label;
use crate::syntax::{Alphabet, Expr, Letter, Node, Syntax};
use crate::term::{Algebra, Constructor, Data, Direction, Identities, Printer, Rules, Terms, lower};
use crate::weight::{Semiring, Weight};

/// The choices that do not depend on the type of the weights.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reading {
    pub(crate) alphabet: Option<Alphabet>,
    /// It is used as it is, whatever the expression.
    pub(crate) exact_alphabet: Option<Arc<Alphabet>>,
    pub(crate) identities: Identities,
    pub(crate) direction: Direction,
    pub(crate) operators: Vec<Arc<dyn Operator>>,
    /// What was noticed before the expression was read.
    pub(crate) warnings: Vec<String>,
}

/// What goes with a support that [is extended](Operations::is_extended).
#[derive(Clone, Default)]
pub(crate) struct Extension {
    pub(crate) rule: Option<Rule>,
    /// Makes a fresh monad for each store.
    pub(crate) monad: Option<Arc<dyn Fn() -> Arc<dyn AnyMonad> + Send + Sync>>,
}

/// An engine but for its semiring and functions.
pub(crate) struct Blueprint<'a> {
    pub(crate) exprs: Vec<Expr>,
    pub(crate) support: Operations,
    pub(crate) extension: Extension,
    pub(crate) reading: &'a Reading,
    pub(crate) limits: &'a Limits,
}

type Weigh = fn(&Engine, Term, &[Letter], &Watch) -> Result<Weight>;
type Remake = Arc<dyn Fn(Blueprint<'_>) -> Result<Engine> + Send + Sync>;

pub(crate) struct Engine {
    pub(crate) store: Box<Terms>,
    pub(crate) support: Operations,
    pub(crate) alphabet: Arc<Alphabet>,
    /// The letters that rows cover: the alphabet's, and maybe one that stands for all others.
    pub(crate) letters: Letter,
    pub(crate) exprs: Vec<Expr>,
    /// The term of each expression, as a state.
    pub(crate) roots: Vec<Term>,
    /// The value that each expression's automaton starts from.
    pub(crate) starts: Vec<Value>,
    pub(crate) warnings: Vec<String>,
    /// The text of each function that was defined by one.
    pub(crate) definitions: Vec<String>,
    pub(crate) scheme: Scheme,
    extension: Extension,
    weigh: Weigh,
    /// Makes an engine with the same semiring, functions and operators.
    remake: Remake,
}

impl Engine {
    pub(crate) fn new<R: Semiring>(
        ring: R,
        functions: &[Function<R::Value>],
        blueprint: Blueprint<'_>,
    ) -> Result<Self> {
        let Blueprint { exprs, support, extension, reading, limits } = blueprint;
        let definitions = functions.iter().filter_map(|function| function.definition.clone()).collect();
        let own = (ring.clone(), functions.to_vec(), reading.operators.clone());
        let remake: Remake = Arc::new(move |blueprint| {
            let reading = Reading { operators: own.2.clone(), ..blueprint.reading.clone() };
            Engine::new(own.0.clone(), &own.1, Blueprint { reading: &reading, ..blueprint })
        });
        let is_open = !reading.operators.is_empty() || extension.rule.is_some();
        let Vocabulary { signatures, functions, operators } =
            Vocabulary::of(&ring, functions, &reading.operators, &exprs, is_open)?;
        let weights = WeightTable::build(ring, signatures, functions, reading.direction == Direction::Right)?;
        let alphabet = match &reading.exact_alphabet {
            Some(alphabet) => Arc::clone(alphabet),
            None => Arc::new(Alphabet::within(&exprs, reading.alphabet.as_ref(), &limits.watch_for_reading())?),
        };
        let weigh: Weigh = |engine, term, word, watch| {
            let value = super::weigh::weigh::<R>(engine.deriver(watch), term, word)?;
            Ok(WeightTable::<R>::of(&engine.store.weights).ring.export(&value))
        };
        let scheme = extension.scheme(support, operators);
        let store = terms(weights, &scheme, &alphabet, reading.identities, reading.direction)?;
        let warnings = reading.warnings.iter().chain(exprs.iter().flat_map(Expr::warnings));
        let warnings = warnings.cloned().collect::<indexmap::IndexSet<_>>().into_iter().collect();
        let (letters, roots, starts) = (alphabet.len(), Vec::new(), Vec::new());
        Engine {
            store,
            support,
            letters,
            alphabet,
            exprs,
            roots,
            starts,
            warnings,
            definitions,
            scheme,
            extension,
            weigh,
            remake,
        }
        .lowered(limits)
    }

    /// The same expressions in a store of their own, since rows depend on all three arguments.
    pub(crate) fn sibling(
        &self,
        support: Operations,
        identities: Identities,
        letters: Letter,
        limits: &Limits,
    ) -> Result<Self> {
        let scheme = self.extension.scheme(support, self.scheme.operators.clone());
        Engine {
            store: terms(self.store.weights.clone(), &scheme, &self.alphabet, identities, self.store.direction)?,
            support,
            letters,
            alphabet: Arc::clone(&self.alphabet),
            exprs: self.exprs.clone(),
            roots: Vec::new(),
            starts: Vec::new(),
            warnings: self.warnings.clone(),
            definitions: self.definitions.clone(),
            scheme,
            extension: self.extension.clone(),
            weigh: self.weigh,
            remake: Arc::clone(&self.remake),
        }
        .lowered(limits)
    }

    /// Another expression under the same choices. Without an alphabet its own is inferred.
    pub(crate) fn remade(
        &self,
        expr: &Expr,
        alphabet: Option<Arc<Alphabet>>,
        support: Option<(Operations, Extension)>,
        limits: &Limits,
    ) -> Result<Self> {
        let (support, extension) = support.unwrap_or_else(|| (self.support, self.extension.clone()));
        let (identities, direction) = (self.store.identities, self.store.direction);
        let reading = Reading { exact_alphabet: alphabet, identities, direction, ..Reading::default() };
        (self.remake)(Blueprint { exprs: vec![expr.clone()], support, extension, reading: &reading, limits })
    }

    fn lowered(mut self, limits: &Limits) -> Result<Self> {
        let watch = limits.watch_for_reading();
        for expr in &self.exprs {
            let term = lower(&self.store, expr, &watch)?;
            let mut algebra = Algebra::new(&self.store);
            algebra.caps = Some((&watch, 0));
            let (root, start) = self.scheme.start(&mut algebra, term)?;
            self.roots.push(root);
            self.starts.push(start);
        }
        Ok(self)
    }

    /// The value that the first expression's automaton starts from.
    pub(crate) fn start(&self) -> Value {
        self.starts[0]
    }

    pub(crate) fn root(&self) -> Term {
        self.roots[0]
    }

    pub(crate) fn deriver<'a>(&'a self, watch: &'a Watch) -> Deriver<'a> {
        Deriver::new(&self.store, &self.scheme, self.letters, watch)
    }

    pub(crate) fn printer(&self) -> Printer<'_> {
        Printer::new(&self.store, &self.alphabet)
    }

    /// The weight that `term` gives to letters in reading order.
    pub(crate) fn weigh(&self, term: Term, word: &[Letter], watch: &Watch) -> Result<Weight> {
        (self.weigh)(self, term, word, watch)
    }

    /// What letters in reading order yield in the monad `M`, which must be the support.
    pub(crate) fn run<M: Monad>(&self, word: &[Letter], limits: &Limits) -> Result<M::Outcome> {
        let runner = self.scheme.monad.as_deref().and_then(|monad| (monad as &dyn Any).downcast_ref::<Runner<M>>());
        let runner = runner.ok_or_else(|| {
            Error::new(ErrorKind::Option, format!("the automaton's support is {}, not {}", self.support.name, M::NAME))
        })?;
        Ok(runner.run(&mut self.deriver(&limits.watch()).algebra, &self.scheme, self.root(), word, limits)?)
    }

    /// A written word's letters in reading order.
    pub(crate) fn read_word(&self, word: &str) -> Result<Vec<Letter>> {
        self.alphabet.read_word(word).map(|letters| self.oriented(letters))
    }

    /// The written word of letters in reading order.
    pub(crate) fn write_word(&self, word: &[Letter]) -> String {
        self.alphabet.write_word(&self.oriented(word.to_vec()))
    }

    fn oriented(&self, mut word: Vec<Letter>) -> Vec<Letter> {
        if self.store.direction == Direction::Right {
            word.reverse();
        }
        word
    }

    /// The first expression as it was understood, in about `most` characters.
    pub(crate) fn understood(&self, most: usize) -> String {
        let (expr, weights) = (&self.exprs[0], &self.store.weights);
        let spelling = |name: &str| weights.signature(weights.function(name, None)).name.clone();
        expr.print(expr.root(), most, self.alphabet.has_digit_letters(), &spelling)
    }

    /// The expression as it was understood and every choice that was made for it, for a report's head.
    pub(crate) fn setting(&self) -> Vec<(&'static str, String)> {
        let mut choices = format!("{} over {}", self.support.name, self.store.weights.name);
        if self.store.identities != Identities::default() {
            choices += &format!(", {} identities", self.store.identities);
        }
        if self.store.direction == Direction::Right {
            choices += ", reading from the right";
        }
        let alphabet = if self.alphabet.len() == 0 {
            "empty".to_owned()
        } else {
            listed(self.alphabet.letters().map(letter_label), 26)
        };
        let mut lines = vec![("expression", self.understood(400)), ("support", choices), ("alphabet", alphabet)];
        if self.has_blurred_references() {
            let note =
                "a large class is one letter, and a reference repeats its character; --alphabet tells them apart";
            lines.push(("note", note.into()));
        }
        lines
    }

    /// Whether a reference may quote a letter that stands for several characters. The automaton then does not show
    /// that the same character must come again.
    pub(crate) fn has_blurred_references(&self) -> bool {
        self.store.reads_groups()
            && self.exprs.iter().flat_map(Expr::labelled_nodes).any(|(_, node)| matches!(node, Node::Reference(_)))
            && self.alphabet.has_classes()
    }

    /// A text that gives the first expression again, in its own syntax.
    pub(crate) fn expression(&self) -> String {
        if self.exprs[0].syntax() != Syntax::Monadic {
            self.exprs[0].text().to_owned()
        } else if self.exprs[0].has_pattern_parts() {
            // The paper's notation has no classes, but it can name the letters that they were cut into.
            self.printer().exact(Value::pure(self.root())).unwrap_or_else(|_| self.understood(usize::MAX))
        } else {
            self.understood(usize::MAX)
        }
    }
}

impl Extension {
    fn scheme(&self, support: Operations, operators: Vec<Option<Arc<dyn Operator>>>) -> Scheme {
        let Extension { rule, monad } = if support.is_extended { self.clone() } else { Extension::default() };
        Scheme { support, operators, rule, monad: monad.map(|make| make()) }
    }
}

fn terms(
    weights: Coefficients,
    scheme: &Scheme,
    alphabet: &Arc<Alphabet>,
    identities: Identities,
    direction: Direction,
) -> Result<Box<Terms>> {
    let constructor = |operator: &Arc<dyn Operator>| Arc::new(Arc::clone(operator)) as Arc<dyn Constructor>;
    let rules = Rules {
        identities,
        direction,
        alphabet: Arc::clone(alphabet),
        constructors: scheme.operators.iter().map(|operator| operator.as_ref().map(constructor)).collect(),
        data: scheme.monad.clone().map(|monad| monad as Arc<dyn Data>),
        settles: scheme.monad.is_none() && scheme.support.properties.settling != Settling::Nothing,
    };
    Ok(Terms::new(weights, rules)?)
}
