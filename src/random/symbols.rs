//! The symbols of trees, what each does to the weight of the empty word, and how a tree is printed.

use crate::base::choice::choice;
use crate::base::error::{Error, ErrorKind, Result};
use crate::explore::AnyAutomaton;
use crate::store::{Coefficient, Coefficients, FunctionId, Role};
use crate::syntax::Letter;
use crate::syntax::print::{self, Shape, Shapes};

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
        /// `Shuffle(E,F)`.
        Shuffle = "shuffle",
        /// `Infiltrate(E,F)`.
        Infiltrate = "infiltrate",
        /// `Rev(E)`.
        Rev = "rev",
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Symbol {
    Letter,
    One,
    Zero,
    Sum,
    Product,
    Star,
    Option,
    LeftWeight(Coefficient),
    RightWeight(Coefficient),
    Call(FunctionId, usize),
}

impl Symbol {
    pub(super) fn arity(self) -> usize {
        match self {
            Symbol::Letter | Symbol::One | Symbol::Zero => 0,
            Symbol::Star | Symbol::Option | Symbol::LeftWeight(_) | Symbol::RightWeight(_) => 1,
            Symbol::Sum | Symbol::Product => 2,
            Symbol::Call(_, arity) => arity,
        }
    }

    /// The weight of the empty word from those of the operands, if it exists.
    pub(super) fn null(self, weights: &Coefficients, operands: &[Coefficient]) -> Option<Coefficient> {
        let sum = |left, right| weights.arithmetic.dot(&[(Coefficient::ONE, left), (Coefficient::ONE, right)]);
        let null = match self {
            Symbol::Letter | Symbol::Zero => Coefficient::ZERO,
            Symbol::One => Coefficient::ONE,
            Symbol::Sum => sum(operands[0], operands[1]),
            Symbol::Option => sum(Coefficient::ONE, operands[0]),
            Symbol::Product => weights.mul(operands[0], operands[1]),
            Symbol::Star => weights.arithmetic.star(operands[0])?,
            Symbol::LeftWeight(weight) | Symbol::RightWeight(weight) => weights.mul(weight, operands[0]),
            Symbol::Call(function, _) if weights.signature(function).role == Role::Function => {
                weights.arithmetic.call(function, operands)
            }
            // That is so for `Shuffle`, `Infiltrate` and `Rev`.
            Symbol::Call(..) => operands.iter().fold(Coefficient::ONE, |product, &null| weights.mul(product, null)),
        };
        (!null.is_failure()).then_some(null)
    }
}

/// The symbols of a recipe.
pub(super) struct Stock {
    /// An automaton that has their weights, functions and letters.
    pub(super) model: AnyAutomaton,
    pub(super) symbols: Vec<Symbol>,
    pub(super) coefficients: Vec<Coefficient>,
}

impl Stock {
    pub(super) fn new(
        model: AnyAutomaton,
        operators: &[Operator],
        coefficients: &[String],
        functions: &[(String, usize)],
    ) -> Result<Self> {
        let weights = &model.engine.store.weights;
        let parse = |text: &String| {
            weights
                .arithmetic
                .parse(text)
                .ok_or_else(|| Error::new(ErrorKind::Weights, format!("`{text}` is not a weight of {}", weights.name)))
        };
        let coefficients = coefficients.iter().map(parse).collect::<Result<Vec<_>>>()?;
        let plain = [
            (Operator::One, Symbol::One),
            (Operator::Zero, Symbol::Zero),
            (Operator::Sum, Symbol::Sum),
            (Operator::Product, Symbol::Product),
            (Operator::Star, Symbol::Star),
            (Operator::Option, Symbol::Option),
        ];
        let mut symbols = vec![Symbol::Letter];
        symbols
            .extend(plain.into_iter().filter(|(operator, _)| operators.contains(operator)).map(|(_, symbol)| symbol));
        symbols.extend(coefficients.iter().copied().map(Symbol::LeftWeight));
        symbols.extend(
            coefficients
                .iter()
                .copied()
                .map(Symbol::RightWeight)
                .filter(|_| operators.contains(&Operator::RightWeight)),
        );
        for (name, arity) in functions {
            // A chain of shuffles has the signature of two.
            let function = weights.find_function(name, Some(*arity)).unwrap_or_else(|| weights.function(name, None));
            let signature = weights.signature(function);
            if signature.role == Role::Operator && !signature.is_built_in {
                let message =
                    format!("{name} is an operator of your own, and only built-in ones can be drawn or listed");
                return Err(Error::new(ErrorKind::Option, message));
            }
            symbols.push(Symbol::Call(function, *arity));
        }
        Ok(Stock { symbols: distinct(symbols), coefficients, model })
    }

    pub(super) fn weights(&self) -> &Coefficients {
        &self.model.engine.store.weights
    }

    /// The text of the tree with these nodes, each after its operands. Only a letter's node uses its letter.
    pub(super) fn print(&self, nodes: impl Iterator<Item = (Symbol, Letter)>, is_mirrored: bool) -> String {
        let (weights, alphabet) = (self.weights(), self.model.alphabet());
        let (mut shapes, mut parts) = (Vec::new(), Vec::new());
        for (symbol, letter) in nodes {
            let mut operands = parts.split_off(parts.len() - symbol.arity());
            if is_mirrored {
                operands.reverse();
            }
            parts.push(shapes.len());
            shapes.push(match symbol {
                Symbol::Letter => Shape::letter(alphabet.name(letter)),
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
        print::elided(&mut Tree(shapes), parts[0], usize::MAX)
    }
}

pub(super) fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    items.into_iter().fold(Vec::new(), |mut kept, item| {
        if !kept.contains(&item) {
            kept.push(item);
        }
        kept
    })
}

/// Children come first.
struct Tree(Vec<Shape<usize>>);

impl Shapes for Tree {
    type Id = usize;

    fn shape(&mut self, id: usize) -> Shape<usize> {
        self.0[id].clone()
    }
}
