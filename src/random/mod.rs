//! Random expressions, uniform among the proper trees of one size.
//!
//! `grammar` sorts trees into a few classes by what is known of their weight for the empty word, so that
//! a star is never put on a tree that surely has none. `counts` counts those trees and draws one. The few
//! that turn out improper are drawn again, which keeps the choice uniform.

mod counts;
mod grammar;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::base::choice::choice;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::text::grouped;
use crate::explore::AnyAutomaton;
use crate::options::Options;
use crate::store::Coefficient;
use crate::syntax::Syntax;
use crate::syntax::print::{self, Shape, Shapes};
use crate::weight::WeightKind;
use counts::Counts;
use grammar::{Grammar, Symbol};

choice! {
    /// A construct that random expressions may use, beside letters, weights and functions.
    Operator, "operator" {
        /// `E+F`.
        Sum = "sum",
        /// `E.F`.
        Product = "product",
        /// `E*`.
        Star = "star",
        /// `E?`.
        Option = "option",
        /// `E&F`.
        And = "and",
        /// `Not(E)`.
        Not = "not",
        /// `E<*[k]`. Left weights come with the coefficients.
        RightWeight = "right-weight",
        /// The leaf `1`.
        One = "one",
        /// The leaf `0`.
        Zero = "zero",
    }
}

const GREATEST_SIZE: usize = 5_000;
const GREATEST_ARITY: usize = 5;
/// The nodes that are drawn for one expression before giving up.
const PATIENCE: usize = 20_000_000;

/// What random expressions are made of.
///
/// ```
/// use derivata::{Options, random::Recipe};
///
/// let sampler = Recipe::new(12).function("Max", 2).coefficients(["2"]).sampler(&Options::new())?;
/// let expression = sampler.draw(7, 0)?;
/// assert_eq!(expression, sampler.draw(7, 0)?);
/// assert!(Options::new().automaton(&expression).is_ok());
/// # Ok::<(), derivata::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Recipe {
    size: usize,
    operators: Vec<Operator>,
    coefficients: Option<Vec<String>>,
    functions: Vec<(String, Option<usize>)>,
}

impl Recipe {
    /// Trees of `size` nodes, at most 5,000, made of letters, sums, products and stars.
    pub fn new(size: usize) -> Self {
        Recipe {
            size,
            operators: vec![Operator::Sum, Operator::Product, Operator::Star],
            coefficients: None,
            functions: Vec::new(),
        }
    }

    /// Replaces the operators.
    pub fn operators(mut self, operators: impl IntoIterator<Item = Operator>) -> Self {
        self.operators = operators.into_iter().collect();
        self
    }

    /// The weights `k` of `[k]*>E`. By default there are two small ones if the options name numeric weights.
    pub fn coefficients<S: Into<String>>(mut self, coefficients: impl IntoIterator<Item = S>) -> Self {
        self.coefficients = Some(coefficients.into_iter().map(Into::into).collect());
        self
    }

    /// Adds a function with up to 5 arguments. With `None` it has its own number of them, or else 2.
    pub fn function(mut self, name: &str, arity: impl Into<Option<usize>>) -> Self {
        self.functions.push((name.to_owned(), arity.into()));
        self
    }

    /// Counts the trees, over the weights, functions and alphabet of `options`. The default alphabet is `ab`.
    pub fn sampler(&self, options: &Options) -> Result<Sampler> {
        if !(1..=GREATEST_SIZE).contains(&self.size) {
            return Err(Error::new(
                ErrorKind::Option,
                format!("the size {} is not from 1 to {}", grouped(self.size), grouped(GREATEST_SIZE)),
            ));
        }
        let alphabet = options.reading.alphabet.clone().map_or_else(|| "ab".parse(), Ok)?;
        let options = options.clone().syntax(Syntax::Monadic).alphabet(alphabet);
        let (coefficients, functions) = (self.coefficients_over(options.weights), self.calls(&options)?);
        // One expression with every symbol checks them all, and infers the weights.
        let weighted = coefficients.iter().map(|weight| format!("[{weight}]*>∅"));
        let called = functions.iter().map(|(name, arity)| format!("{name}({})", vec!["∅"; *arity].join(",")));
        let model = options
            .automaton(&weighted.chain(called).chain(["∅".into()]).collect::<Vec<_>>().join("+"))
            .map_err(Error::without_place)?;
        let grammar = Grammar::new(&model.engine, &self.operators, &coefficients, &functions)?;
        let counts = Counts::new(&grammar, self.size);
        if counts.is_empty() {
            return Err(Error::new(
                ErrorKind::Option,
                format!("no proper expression has the size {} with these operators", self.size),
            )
            .with_help("try the next size, or other operators"));
        }
        Ok(Sampler { model, grammar, counts })
    }

    fn coefficients_over(&self, weights: Option<WeightKind>) -> Vec<String> {
        let usual: &[&str] = match weights {
            None | Some(WeightKind::Bool | WeightKind::Mod(2)) => &[],
            Some(WeightKind::Mod(3)) => &["2"],
            Some(WeightKind::Int) => &["-1", "2"],
            Some(WeightKind::Rational | WeightKind::Real) => &["1/2", "2"],
            Some(_) => &["2", "3"],
        };
        self.coefficients.clone().unwrap_or_else(|| usual.iter().map(|&weight| weight.into()).collect())
    }

    fn calls(&self, options: &Options) -> Result<Vec<(String, usize)>> {
        let boolean = [(Operator::And, "And"), (Operator::Not, "Not")]
            .into_iter()
            .filter(|(operator, _)| self.operators.contains(operator));
        let call = |(name, arity): (&str, Option<usize>)| {
            let defined = options.functions.iter().find(|function| function.name().eq_ignore_ascii_case(name));
            let own = defined
                .map_or(if name.eq_ignore_ascii_case("Not") { 1 } else { 2 }, |function| function.arity().usual());
            let (arity, mut letters) = (arity.unwrap_or(own), name.chars());
            if !name.starts_with(char::is_alphabetic)
                || !name.chars().all(|c| c.is_alphanumeric() || c == '_')
                || !(1..=GREATEST_ARITY).contains(&arity)
            {
                return Err(Error::new(
                    ErrorKind::Option,
                    format!("`{name}:{arity}` is not a function with 1 to {GREATEST_ARITY} arguments"),
                )
                .with_help("write it like Max or ExtDist:3"));
            }
            Ok((letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect(), arity))
        };
        self.functions
            .iter()
            .map(|(name, arity)| (name.as_str(), *arity))
            .chain(boolean.map(|(_, name)| (name, None)))
            .map(call)
            .collect()
    }
}

/// Draws the expressions of a [`Recipe`].
pub struct Sampler {
    model: AnyAutomaton,
    grammar: Grammar,
    counts: Counts,
}

impl Sampler {
    /// The expression with this index in the sequence that `seed` names. It is the same on every machine.
    pub fn draw(&self, seed: u64, index: u64) -> Result<String> {
        let mut source = ChaCha8Rng::seed_from_u64(seed);
        source.set_stream(index);
        let mut uniform = || (source.next_u64() >> 11) as f64 / (1u64 << 53) as f64;
        for _ in 0..PATIENCE / self.counts.size() {
            if let Some(mut tree) = self.proper(self.counts.draw(&self.grammar, &mut uniform), &mut uniform) {
                let root = tree.0.len() - 1;
                return Ok(print::elided(&mut tree, root, usize::MAX));
            }
        }
        Err(Error::new(
            ErrorKind::Option,
            "proper expressions of this size are too rare with these weights and functions",
        )
        .with_help("use a smaller size, or leave the star out of --operators"))
    }

    /// The name of the weights under which the expressions are proper.
    pub fn weights(&self) -> &str {
        self.model.weights()
    }

    /// The tree of symbols in prefix order, with its letters drawn, unless it is improper.
    fn proper(&self, symbols: Vec<Symbol>, uniform: &mut dyn FnMut() -> f64) -> Option<Tree> {
        let (weights, alphabet) = (&self.model.engine.store.weights, self.model.alphabet());
        let (mut shapes, mut parts, mut nulls) = (Vec::new(), Vec::new(), Vec::<Coefficient>::new());
        for symbol in symbols.into_iter().rev() {
            let first = parts.len() - symbol.arity();
            nulls[first..].reverse();
            let null = symbol.null(weights, &nulls[first..])?;
            let operands: Vec<usize> = parts.drain(first..).rev().collect();
            nulls.truncate(first);
            nulls.push(null);
            parts.push(shapes.len());
            shapes.push(match symbol {
                Symbol::Letter => Shape::letter(alphabet.name((uniform() * f64::from(alphabet.len())) as u32)),
                Symbol::One => Shape::one(alphabet.has_digit_letters()),
                Symbol::Zero => Shape::zero(alphabet.has_digit_letters()),
                Symbol::Sum => Shape::Sum(operands),
                Symbol::Product => Shape::Product(operands),
                Symbol::Star => Shape::Star(operands[0]),
                Symbol::Option => Shape::Repeat { inner: operands[0], min: 0, max: Some(1) },
                Symbol::LeftWeight(weight) => Shape::LeftWeight(weights.text(weight), operands[0]),
                Symbol::RightWeight(weight) => Shape::RightWeight(operands[0], weights.text(weight)),
                Symbol::Call(function, _) => Shape::Call(weights.signature(function).name.clone(), operands),
            });
        }
        Some(Tree(shapes))
    }
}

impl std::fmt::Debug for Sampler {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Sampler(size {}, {})", self.counts.size(), self.weights())
    }
}

/// Children come first.
struct Tree(Vec<Shape<usize>>);

impl Shapes for Tree {
    type Id = usize;

    fn shape(&mut self, id: usize) -> Shape<usize> {
        self.0[id].clone()
    }
}
