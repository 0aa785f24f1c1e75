//! Sorts trees into classes by what is known of their weight for the empty word.

use super::symbols::{Stock, Symbol, distinct};
use crate::store::{Coefficient, Coefficients};
use crate::weight::{RBig, WeightKind};

/// What is known of a tree's weight for the empty word.
#[derive(Clone, Copy, PartialEq)]
enum Class {
    Exactly(Coefficient),
    /// A number from 1 up, which has no star.
    Large,
    Any,
}

/// A way to make a tree of one class.
pub(super) struct Rule {
    pub(super) symbol: Symbol,
    /// The operands' classes, as the digits of a number with the first operand lowest.
    pub(super) operands: usize,
    /// The letters for a letter, else 1.
    pub(super) choices: f64,
}

pub(super) struct Grammar {
    /// The rules of each class.
    pub(super) rules: Vec<Vec<Rule>>,
    pub(super) arity: usize,
}

/// The classes are few enough that there are at most this many tuples of them.
const MOST_TUPLES: usize = 512;
const MOST_EXACT: usize = 8;

impl Grammar {
    pub(super) fn new(stock: &Stock) -> Self {
        let (symbols, letters) = (&stock.symbols, stock.model.engine.letters);
        let arity = symbols.iter().map(|symbol| symbol.arity()).max().unwrap_or(0).max(1);
        let classifier = Classifier::new(stock.weights(), symbols, &stock.coefficients, arity);
        let count = classifier.classes.len();
        let mut rules: Vec<Vec<Rule>> = (0..count).map(|_| Vec::new()).collect();
        for &symbol in symbols {
            for operands in 0..count.pow(symbol.arity() as u32) {
                let classes: Vec<Class> = (0..symbol.arity())
                    .map(|place| classifier.classes[operands / count.pow(place as u32) % count])
                    .collect();
                if let Some(class) = classifier.result(symbol, &classes) {
                    rules[classifier.index(class)].push(Rule {
                        symbol,
                        operands,
                        choices: if symbol == Symbol::Letter { letters.into() } else { 1.0 },
                    });
                }
            }
        }
        Grammar { rules, arity }
    }
}

struct Classifier<'a> {
    weights: &'a Coefficients,
    /// The last is `Any`.
    classes: Vec<Class>,
    is_numeric: bool,
    /// Whether no weight can be below the zero.
    is_positive: bool,
    /// The number 1, the least that is large.
    least_large: Coefficient,
}

impl<'a> Classifier<'a> {
    fn new(weights: &'a Coefficients, symbols: &[Symbol], coefficients: &[Coefficient], arity: usize) -> Self {
        let is_built_in = symbols
            .iter()
            .all(|symbol| !matches!(symbol, Symbol::Call(function, _) if !weights.signature(*function).is_built_in));
        let is_positive = matches!(weights.kind, Some(WeightKind::Nat | WeightKind::Arctic))
            || (is_built_in && coefficients.iter().all(|&weight| is_at_least(weights, weight, RBig::ZERO)));
        let is_numeric = weights
            .kind
            .is_some_and(|kind| kind.is_exact_number() || matches!(kind, WeightKind::Real | WeightKind::Arctic));
        let least_large = weights.arithmetic.parse("1").filter(|_| is_numeric).unwrap_or(Coefficient::ONE);
        let is_always_proper = !symbols.contains(&Symbol::Star)
            || weights.kind == Some(WeightKind::Bool)
            || (weights.kind == Some(WeightKind::Tropical) && is_positive);
        let mut classes = Vec::new();
        if !is_always_proper {
            let room = (1..=MOST_EXACT).rev().find(|exact| (exact + 2).pow(arity as u32) <= MOST_TUPLES).unwrap_or(1);
            let mut values =
                distinct([Coefficient::ZERO, Coefficient::ONE].iter().chain(coefficients).copied().take(room));
            for _ in 0..2 {
                let combined = |symbol: Symbol| {
                    values
                        .iter()
                        .flat_map(|&left| values.iter().map(move |&right| [left, right]))
                        .filter_map(move |pair| symbol.null(weights, &pair))
                };
                values = distinct(values.iter().copied().chain(combined(Symbol::Sum)).chain(combined(Symbol::Product)));
                values.truncate(room);
            }
            classes.extend(values.into_iter().map(Class::Exactly).chain([Class::Large]));
        }
        classes.push(Class::Any);
        Classifier { weights, classes, is_numeric, is_positive, least_large }
    }

    fn index(&self, class: Class) -> usize {
        let position = |class| self.classes.iter().position(|&other| other == class);
        let large =
            || position(Class::Large).filter(|_| matches!(class, Class::Exactly(value) if self.is_large(value)));
        position(class).or_else(large).unwrap_or(self.classes.len() - 1)
    }

    fn is_large(&self, value: Coefficient) -> bool {
        self.is_numeric && is_at_least(self.weights, value, RBig::ONE)
    }

    /// The class of the symbol over these operands, or `None` if that is surely improper.
    fn result(&self, symbol: Symbol, operands: &[Class]) -> Option<Class> {
        let least = operands.iter().map(|class| match class {
            Class::Exactly(value) => *value,
            Class::Large => self.least_large,
            Class::Any => Coefficient::ZERO,
        });
        let least = symbol.null(self.weights, &least.collect::<Vec<_>>());
        if operands.iter().all(|class| matches!(class, Class::Exactly(_))) {
            return least.map(Class::Exactly);
        }
        let name = match symbol {
            Symbol::Star if operands[0] == Class::Large => return None,
            Symbol::Call(function, _) if !self.weights.signature(function).is_built_in => return Some(Class::Any),
            Symbol::Call(function, _) => self.weights.signature(function).name.as_str(),
            _ => "",
        };
        match (name, operands[0]) {
            ("Rev", class) => return Some(class),
            ("Not", Class::Large) => return Some(Class::Exactly(Coefficient::ZERO)),
            ("Not", _) => return Some(Class::Any),
            _ => {}
        }
        let (has_zero, is_ordered) =
            (operands.contains(&Class::Exactly(Coefficient::ZERO)), self.is_numeric && self.is_positive);
        let is_absorbing = symbol == Symbol::Product
            || matches!(name, "Prod" | "And" | "Shuffle" | "Infiltrate")
            || (is_ordered && matches!(name, "Min" | "ExtMult" | "GeomMean"));
        // Over positive numbers every other symbol grows with its operands.
        let is_large = if name == "ExtDist" {
            has_zero && operands.contains(&Class::Large)
        } else {
            is_ordered && least.is_some_and(|least| self.is_large(least))
        };
        Some(match (has_zero && is_absorbing, is_large) {
            (true, _) => Class::Exactly(Coefficient::ZERO),
            (_, true) => Class::Large,
            _ => Class::Any,
        })
    }
}

fn is_at_least(weights: &Coefficients, weight: Coefficient, bound: RBig) -> bool {
    weights.export(weight).ok().and_then(|weight| weight.to_rational()).is_some_and(|weight| weight >= bound)
}
