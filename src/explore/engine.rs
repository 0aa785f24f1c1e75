//! A store with its support, alphabet and initial terms: all that deriving needs.

use std::sync::Arc;

use crate::base::error::Result;
use crate::base::limits::{Limits, Watch};
use crate::base::text::listed;
use crate::derive::Deriver;
use crate::function::Function;
use crate::store::{Coefficients, Term, WeightTable};
use crate::support::Operations;
use crate::syntax::print::letter_label;
use crate::syntax::{Alphabet, Expr, Letter, Syntax};
use crate::term::{Direction, Identities, Printer, Terms, lower};
use crate::weight::{Semiring, Weight};

/// The choices that do not depend on the type of the weights.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reading {
    pub(crate) alphabet: Option<Alphabet>,
    pub(crate) identities: Identities,
    pub(crate) direction: Direction,
    /// What was noticed before the expression was read.
    pub(crate) warnings: Vec<String>,
}

type Weigh = fn(&Engine, Term, &[Letter], &Watch) -> Result<Weight>;

pub(crate) struct Engine {
    pub(crate) store: Terms,
    pub(crate) support: Operations,
    pub(crate) alphabet: Arc<Alphabet>,
    /// The letters that rows cover: the alphabet's, and maybe one that stands for all others.
    pub(crate) letters: Letter,
    pub(crate) exprs: Vec<Expr>,
    /// The term of each expression.
    pub(crate) roots: Vec<Term>,
    pub(crate) warnings: Vec<String>,
    weigh: Weigh,
}

impl Engine {
    pub(crate) fn new<R: Semiring>(
        ring: R,
        functions: &[Function<R::Value>],
        exprs: Vec<Expr>,
        support: Operations,
        reading: &Reading,
        limits: &Limits,
    ) -> Result<Self> {
        let weights: Coefficients = WeightTable::build(ring, functions, &exprs, reading.direction == Direction::Right)?;
        let alphabet = Arc::new(Alphabet::of(&exprs, reading.alphabet.as_ref())?);
        let weigh: Weigh = |engine, term, word, watch| {
            let value = super::weigh::weigh::<R>(engine, term, word, watch)?;
            Ok(WeightTable::<R>::of(&engine.store.weights).ring.export(&value))
        };
        let store = Terms::new(weights, reading.identities, reading.direction)?;
        let warnings = reading.warnings.iter().chain(exprs.iter().flat_map(Expr::warnings));
        let warnings = warnings.cloned().collect::<indexmap::IndexSet<_>>().into_iter().collect();
        Engine { store, support, letters: alphabet.len(), alphabet, exprs, roots: Vec::new(), warnings, weigh }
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
        let store = Terms::new(self.store.weights.clone(), identities, self.store.direction)?;
        Engine {
            store,
            support,
            letters,
            alphabet: Arc::clone(&self.alphabet),
            exprs: self.exprs.clone(),
            roots: Vec::new(),
            warnings: self.warnings.clone(),
            weigh: self.weigh,
        }
        .lowered(limits)
    }

    fn lowered(mut self, limits: &Limits) -> Result<Self> {
        let watch = limits.watch_for_reading();
        self.roots =
            self.exprs.iter().map(|expr| lower(&self.store, expr, &self.alphabet, &watch)).collect::<Result<_>>()?;
        Ok(self)
    }

    pub(crate) fn root(&self) -> Term {
        self.roots[0]
    }

    pub(crate) fn deriver<'a>(&'a self, watch: &'a Watch) -> Deriver<'a> {
        Deriver::new(&self.store, self.support, self.letters, watch)
    }

    pub(crate) fn printer(&self) -> Printer<'_> {
        Printer::new(&self.store, &self.alphabet)
    }

    /// The weight that `term` gives to letters in reading order.
    pub(crate) fn weigh(&self, term: Term, word: &[Letter], watch: &Watch) -> Result<Weight> {
        (self.weigh)(self, term, word, watch)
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
        vec![("expression", self.understood(400)), ("support", choices), ("alphabet", alphabet)]
    }

    /// A text that gives the first expression again, in its own syntax.
    pub(crate) fn expression(&self) -> String {
        if self.exprs[0].syntax() != Syntax::Monadic {
            self.exprs[0].text().to_owned()
        } else {
            self.understood(usize::MAX)
        }
    }
}
