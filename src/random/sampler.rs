//! Draws trees until one is proper.

use std::borrow::Borrow;
use std::sync::OnceLock;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::counts::Counts;
use super::grammar::Grammar;
use super::recipe::Recipe;
use super::symbols::{Stock, Symbol};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::Limits;
use crate::base::text::grouped;
use crate::options::Options;
use crate::store::Coefficient;

/// The nodes that are drawn for one expression before giving up.
const PATIENCE: usize = 20_000_000;
/// After this many nodes without a proper tree, a survey of so many tells whether there is any hope.
const TRIAL: usize = 2_000_000;
const SURVEY: usize = 200_000;
/// There is none if all the patience has a lower chance than this.
const LEAST_CHANCE: f64 = 0.05;

impl Recipe {
    /// Counts the trees, over the weights, functions and alphabet of `options`. The default alphabet is `ab`.
    pub fn sampler(&self, options: &Options) -> Result<Sampler> {
        let stock = self.stock(options)?;
        let grammar = Grammar::new(&stock);
        let counts = Counts::new(&grammar, self.size);
        if counts.is_empty() {
            return Err(Error::new(
                ErrorKind::Option,
                format!("no proper expression has the size {} with these operators", self.size),
            )
            .with_help("try the next size, or other operators"));
        }
        Ok(Sampler { stock, grammar, counts, mean_faults: OnceLock::new() })
    }
}

/// Draws the expressions of a [`Recipe`].
pub struct Sampler {
    stock: Stock,
    grammar: Grammar,
    counts: Counts,
    mean_faults: OnceLock<f64>,
}

impl Sampler {
    /// The expression with this index in the sequence that `seed` names. It is the same on every machine.
    pub fn draw(&self, seed: u64, index: u64) -> Result<String> {
        self.draw_within(seed, index, Limits::new())
    }

    /// [`draw`](Self::draw) under caps on time and memory.
    pub fn draw_within(&self, seed: u64, index: u64, limits: impl Borrow<Limits>) -> Result<String> {
        let (size, watch, mut uniform) = (self.counts.size(), limits.borrow().watch(), uniform(seed, index));
        let tries = PATIENCE / size;
        for attempt in 0..tries {
            watch.check(self.stock.weights().arithmetic.bytes())?;
            if let Some(text) = self.proper(&self.counts.draw(&self.grammar, &mut uniform), &mut uniform) {
                return Ok(text);
            }
            // Faults are rare and nearly independent, so a tree has none with a chance of about e^-mean.
            if attempt == TRIAL / size && self.mean_faults() > (tries as f64 / LEAST_CHANCE).ln() {
                break;
            }
        }
        // Faults grow with the size, and three of them cost twenty tries.
        let workable = (3.0 * size as f64 / self.mean_faults().max(6.0)) as usize;
        Err(Error::new(
            ErrorKind::Option,
            format!(
                "proper expressions of size {} are too rare with these weights and functions: \
                 finding one is past the limit of {} drawn nodes",
                grouped(size),
                grouped(PATIENCE)
            ),
        )
        .with_help(format!("use a size up to about {}, or leave the star out of --operators", grouped(workable))))
    }

    /// The name of the weights under which the expressions are proper.
    pub fn weights(&self) -> &str {
        self.stock.model.weights()
    }

    /// The text of a tree in prefix order, with its letters drawn, unless it is improper.
    fn proper(&self, symbols: &[Symbol], uniform: &mut dyn FnMut() -> f64) -> Option<String> {
        let letters = f64::from(self.stock.model.alphabet().len());
        let (mut nodes, mut nulls) = (Vec::with_capacity(symbols.len()), Vec::new());
        for &symbol in symbols.iter().rev() {
            let null = self.reduce(symbol, &mut nulls)?;
            nulls.push(null);
            nodes.push((symbol, if symbol == Symbol::Letter { (uniform() * letters) as u32 } else { 0 }));
        }
        Some(self.stock.print(nodes.into_iter(), true))
    }

    /// Takes the operands' weights for the empty word off the stack, the first from the top, and gives the symbol's.
    fn reduce(&self, symbol: Symbol, nulls: &mut Vec<Coefficient>) -> Option<Coefficient> {
        let first = nulls.len() - symbol.arity();
        nulls[first..].reverse();
        let null = symbol.null(self.stock.weights(), &nulls[first..]);
        nulls.truncate(first);
        null
    }

    /// How many improper parts with proper operands a drawn tree has, on average.
    fn mean_faults(&self) -> f64 {
        *self.mean_faults.get_or_init(|| {
            let (trees, mut uniform, mut faults) = (SURVEY / self.counts.size(), uniform(0, u64::MAX), 0);
            for _ in 0..trees {
                let (mut nulls, mut are_proper) = (Vec::new(), Vec::new());
                for symbol in self.counts.draw(&self.grammar, &mut uniform).into_iter().rev() {
                    let has_proper_operands = are_proper.drain(are_proper.len() - symbol.arity()..).all(|is| is);
                    let null = self.reduce(symbol, &mut nulls);
                    faults += usize::from(has_proper_operands && null.is_none());
                    are_proper.push(has_proper_operands && null.is_some());
                    nulls.push(null.unwrap_or(Coefficient::ZERO));
                }
            }
            faults as f64 / trees as f64
        })
    }
}

/// Numbers from 0 to just under 1.
fn uniform(seed: u64, stream: u64) -> impl FnMut() -> f64 {
    let mut source = ChaCha8Rng::seed_from_u64(seed);
    source.set_stream(stream);
    move || (source.next_u64() >> 11) as f64 / (1u64 << 53) as f64
}

impl std::fmt::Debug for Sampler {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Sampler(size {}, {})", self.counts.size(), self.weights())
    }
}
