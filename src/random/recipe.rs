//! What expressions are made of.

use super::symbols::{Operator, Stock};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::text::grouped;
use crate::options::Options;
use crate::syntax::Syntax;
use crate::weight::WeightKind;

const GREATEST_SIZE: usize = 5_000;
const GREATEST_ARITY: usize = 5;

/// What expressions are made of, for [`sampler`](Self::sampler) and [`enumerate`](Self::enumerate).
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
    pub(super) size: usize,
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

    pub(super) fn stock(&self, options: &Options) -> Result<Stock> {
        check_size(self.size)?;
        let alphabet = options.reading.alphabet.clone().map_or_else(|| "ab".parse(), Ok)?;
        let options = options.clone().syntax(Syntax::Monadic).alphabet(alphabet);
        let (coefficients, functions) = (self.coefficients_over(options.weights), self.calls(&options)?);
        // One expression with every symbol checks them all, and infers the weights.
        let weighted = coefficients.iter().map(|weight| format!("[{weight}]*>∅"));
        let called = functions.iter().map(|(name, arity)| format!("{name}({})", vec!["∅"; *arity].join(",")));
        let model = options
            .automaton(&weighted.chain(called).chain(["∅".into()]).collect::<Vec<_>>().join("+"))
            .map_err(Error::without_place)?;
        Stock::new(model, &self.operators, &coefficients, &functions)
    }

    fn coefficients_over(&self, weights: Option<WeightKind>) -> Vec<String> {
        let usual: &[&str] = match weights {
            None | Some(WeightKind::Bool | WeightKind::Mod(2)) => &[],
            Some(WeightKind::Mod(3)) => &["2"],
            Some(WeightKind::Arctic) => &["-2", "-3"],
            Some(WeightKind::Int) => &["-1", "2"],
            Some(WeightKind::Rational | WeightKind::Real) => &["1/2", "2"],
            Some(_) => &["2", "3"],
        };
        self.coefficients.clone().unwrap_or_else(|| usual.iter().map(|&weight| weight.into()).collect())
    }

    fn calls(&self, options: &Options) -> Result<Vec<(String, usize)>> {
        let named = [
            (Operator::And, "And"),
            (Operator::Not, "Not"),
            (Operator::Shuffle, "Shuffle"),
            (Operator::Infiltrate, "Infiltrate"),
            (Operator::Rev, "Rev"),
        ];
        let named = named.into_iter().filter(|(operator, _)| self.operators.contains(operator));
        let call = |(name, arity): (&str, Option<usize>)| {
            let defined = options.functions.iter().find(|function| function.name().eq_ignore_ascii_case(name));
            let is_unary = ["Not", "Rev"].iter().any(|unary| name.eq_ignore_ascii_case(unary));
            let own = defined.map_or(if is_unary { 1 } else { 2 }, |function| function.arity().usual());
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
            .chain(named.map(|(_, name)| (name, None)))
            .map(call)
            .collect()
    }
}

pub(super) fn check_size(size: usize) -> Result<()> {
    if (1..=GREATEST_SIZE).contains(&size) {
        return Ok(());
    }
    Err(Error::new(
        ErrorKind::Option,
        format!("the size {} is not from 1 to {}", grouped(size), grouped(GREATEST_SIZE)),
    ))
}
