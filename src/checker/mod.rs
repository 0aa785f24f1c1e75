//! Holds a support or an operator to the definition of a series.

mod series;
mod tree;

use std::fmt;
use std::sync::Arc;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;
use series::{Definition, Series};
use tree::{Symbol, Tree};

use crate::base::error::{ErrorKind, Result};
use crate::base::limits::{Cancel, Limits};
use crate::explore::AnyAutomaton;
use crate::operator::Operator;
use crate::options::{AnySupport, Options};
use crate::store::Coefficient;
use crate::syntax::{Expr, Syntax};
use crate::term::{Direction, Scalars};
use crate::weight::Weight;

const LETTERS: [char; 2] = ['a', 'b'];
const LONGEST_WORD: usize = 4;
/// The states on which declared properties are compared with the plain equations.
const COMPARED_STATES: usize = 24;

/// Tests a support or an operator on seeded random expressions over `a` and `b`.
///
/// It compares the weight of every word of up to four letters with the definition of the series, which uses no
/// derivative. It also checks that the support's declared properties do not change its automata.
///
/// ```
/// use derivata::Checker;
/// use derivata::support::{SupportKind, Value};
/// use derivata::{AnySupport, Options};
///
/// Checker::new(&Options::new().support(SupportKind::Det)).coefficients(["2", "-1"]).function("Prod", 2).assert();
///
/// let careless = AnySupport::from(SupportKind::Set).settled("first", |algebra, value| Value::pure(algebra.summands(value)[0].1));
/// let found = Checker::new(&Options::new().with_support(careless)).run()?.unwrap();
/// println!("{found}"); // as in: `a*.a` gives "a" the weight false, and should give it true
/// # Ok::<(), derivata::Error>(())
/// ```
#[derive(Clone)]
pub struct Checker {
    options: Options,
    symbols: Vec<Symbol>,
    definitions: Vec<(String, Definition)>,
    size: usize,
    count: usize,
    seed: u64,
    limits: Limits,
}

/// An expression on which a [`Checker`] found a fault. No part of it can be cut without losing the fault.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Counterexample {
    /// The expression.
    pub expression: String,
    /// A shortest word with a wrong weight, or `None` if the fault is in the declared properties.
    pub word: Option<String>,
    /// What the definition gives, or the plain equations.
    pub expected: String,
    /// What the automaton gives.
    pub found: String,
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Counterexample { expression, word, expected, found } = self;
        match word {
            Some(word) => write!(f, "`{expression}` gives {word:?} the weight {found}, and should give it {expected}"),
            None => write!(f, "in `{expression}` the declared properties give {found}, and the operations {expected}"),
        }
    }
}

impl Checker {
    /// A checker of the support, weights, identities and direction in `options`. It draws 400 expressions of up to
    /// 12 symbols, from sums, products and stars.
    pub fn new(options: &Options) -> Self {
        let alphabet = String::from_iter(LETTERS).parse().ok();
        let options = options.clone().syntax(Syntax::Monadic).alphabet(alphabet);
        Checker {
            options,
            symbols: Symbol::rational(),
            definitions: Vec::new(),
            size: 12,
            count: 400,
            seed: 0,
            limits: Limits::new().threads(1),
        }
    }

    /// Also draws these weights, on the left and on the right.
    pub fn coefficients(mut self, weights: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.symbols.extend(weights.into_iter().flat_map(|weight| Symbol::weights(weight.as_ref())));
        self
    }

    /// Also draws calls of a function that the options have, or of a built-in operator.
    pub fn function(mut self, name: &str, arity: usize) -> Self {
        self.symbols.push(Symbol::call(name, arity));
        self
    }

    /// Also draws `operator`. Its `definition` gives its weight for a word, and may ask for the weight that the
    /// operand at any place gives to any word.
    pub fn operator(
        mut self,
        operator: impl Operator,
        definition: impl Fn(Scalars<'_>, &str, &dyn Fn(usize, &str) -> Coefficient) -> Coefficient + Send + Sync + 'static,
    ) -> Self {
        let (name, arity) = (operator.name().to_owned(), operator.arity().usual());
        self.options.reading.operators.retain(|known| known.name() != name);
        self.options = self.options.operator(operator);
        self.definitions.push((name.clone(), Arc::new(definition)));
        self.function(&name, arity)
    }

    /// Draws `count` expressions of up to `size` symbols, at most 64.
    pub fn drawing(self, count: usize, size: usize) -> Self {
        Checker { count, size: size.clamp(1, 64), ..self }
    }

    /// Draws other expressions.
    pub fn seed(self, seed: u64) -> Self {
        Checker { seed, ..self }
    }

    /// Ends the run with an error once `cancel` is switched.
    pub fn cancel(self, cancel: &Cancel) -> Self {
        Checker { limits: self.limits.cancel(cancel), ..self }
    }

    /// A counterexample, if there is one. Smaller expressions are drawn first. It fails if the options refuse a weight
    /// or a function.
    pub fn run(&self) -> Result<Option<Counterexample>> {
        let mut random = ChaCha8Rng::seed_from_u64(self.seed);
        for index in 0..self.count {
            let mut tree =
                Tree::random(&self.symbols, 1 + (index + 1).saturating_mul(self.size - 1) / self.count, &mut random);
            let Some(mut found) = self.fault(&tree)? else { continue };
            while let Some(smaller) = tree.smaller().into_iter().find_map(|tree| Some((self.fault(&tree).ok()??, tree)))
            {
                (found, tree) = smaller;
            }
            return Ok(Some(found));
        }
        Ok(None)
    }

    /// [`run`](Self::run) for a test.
    ///
    /// # Panics
    ///
    /// With the counterexample or the error, if there is one.
    #[track_caller]
    pub fn assert(&self) {
        match self.run() {
            Ok(None) => {}
            Ok(Some(found)) => panic!("{found}"),
            Err(error) => panic!("{}", error.report()),
        }
    }

    fn fault(&self, tree: &Tree) -> Result<Option<Counterexample>> {
        let (expr, limits): (Expr, _) = (tree.to_string().parse()?, self.limits.clone());
        let build = |options: &Options, support: AnySupport| {
            options.engine_of(vec![expr.clone()], support, &limits).map(AnyAutomaton::new)
        };
        let support = self.options.chosen_support();
        let automaton = match build(&self.options, support.clone()) {
            Err(error) if error.kind() == ErrorKind::Improper => return Ok(None),
            built => built?,
        };
        let fault =
            |word, expected, found| Some(Counterexample { expression: expr.to_string(), word, expected, found });
        let forwards = build(&self.options.clone().direction(Direction::Left), support.clone())?;
        let series = Series::new(&expr, &forwards.engine.store.weights, &self.definitions);
        for word in words() {
            // A word whose weight does not exist tests nothing.
            let Ok(expected) = series.weight(&word)? else { continue };
            let derived = automaton.derive(&word, &limits).map(|derivative| derivative.weight().clone());
            for found in [automaton.weight(&word), derived] {
                limits.watch().check(0)?;
                if !found.as_ref().is_ok_and(|found| agree(found, &expected)) {
                    let found = found.map_or_else(|error| format!("({error})"), |weight| weight.to_string());
                    return Ok(fault(Some(word), expected.to_string(), found));
                }
            }
        }
        let [declared, plain] =
            [automaton, build(&self.options, support.unpromised())?].map(|automaton| transitions(&automaton));
        let difference = (0..declared.len().max(plain.len())).find(|&index| declared.get(index) != plain.get(index));
        let line = |lines: &[String], index: usize| lines.get(index).map_or("nothing".into(), String::clone);
        Ok(difference.and_then(|index| fault(None, line(&plain, index), line(&declared, index))))
    }
}

impl fmt::Debug for Checker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Checker").field("options", &self.options).field("seed", &self.seed).finish_non_exhaustive()
    }
}

/// Shortest first.
fn words() -> impl Iterator<Item = String> {
    let of_length =
        |length| (0..1usize << length).map(move |bits| (0..length).rev().map(|at| LETTERS[bits >> at & 1]).collect());
    (0..=LONGEST_WORD).flat_map(of_length)
}

/// Floats may be added in another order.
fn agree(found: &Weight, expected: &Weight) -> bool {
    match (found, expected) {
        (Weight::Real(found), Weight::Real(expected)) => (found - expected).abs() <= 1e-9 * (1.0 + expected.abs()),
        _ => found == expected,
    }
}

/// The first transitions in print. A weight that fails ends them.
fn transitions(automaton: &AnyAutomaton) -> Vec<String> {
    let _ = automaton.explore(Limits::new().threads(1).max_states(COMPARED_STATES));
    let (snapshot, mut printer, mut lines) = (automaton.snapshot(), automaton.engine.printer(), Vec::new());
    for state in snapshot.states() {
        for (letter, value) in state.derivatives() {
            lines.push(format!(
                "`{state}` by {} to `{}`",
                snapshot.alphabet().name(letter),
                printer.elided(value, 1000)
            ));
        }
    }
    lines
}
