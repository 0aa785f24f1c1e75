//! The series of a small expression by its definition: no derivative, no identity and no term.

use std::cell::RefCell;
use std::sync::Arc;

use ahash::AHashMap;

use crate::base::error::{Error, ErrorKind, Result};
use crate::store::{Coefficient, Coefficients, Role, same_name};
use crate::syntax::{Expr, Node, NodeId};
use crate::term::Scalars;
use crate::weight::Weight;

/// An operator's weight for a word, from the weights that its operands give to words.
pub(super) type Definition =
    Arc<dyn Fn(Scalars<'_>, &str, &dyn Fn(usize, &str) -> Coefficient) -> Coefficient + Send + Sync>;

pub(super) struct Series<'a> {
    expr: &'a Expr,
    weights: &'a Coefficients,
    definitions: &'a [(String, Definition)],
    known: RefCell<AHashMap<(NodeId, String), Coefficient>>,
    /// What was asked of it and has no definition.
    undefined: RefCell<Option<String>>,
}

impl<'a> Series<'a> {
    pub(super) fn new(expr: &'a Expr, weights: &'a Coefficients, definitions: &'a [(String, Definition)]) -> Self {
        Series { expr, weights, definitions, known: RefCell::default(), undefined: RefCell::default() }
    }

    /// The inner error is a weight that cannot be computed.
    pub(super) fn weight(&self, word: &str) -> Result<Result<Weight>> {
        let weight = self.of(self.expr.root(), word);
        match self.undefined.take() {
            Some(what) => Err(Error::new(ErrorKind::Function, format!("the checker has no definition of {what}"))
                .with_help("give an operator and its definition to the checker, not only to the options")),
            None => Ok(self.weights.export(weight)),
        }
    }

    fn of(&self, id: NodeId, word: &str) -> Coefficient {
        let key = (id, word.to_owned());
        let known = self.known.borrow().get(&key).copied();
        known.unwrap_or_else(|| {
            let weight = self.compute(id, word);
            self.known.borrow_mut().insert(key, weight);
            weight
        })
    }

    fn lacks(&self, what: String) -> Coefficient {
        self.undefined.replace(Some(what));
        Coefficient::ZERO
    }

    fn total(&self, weights: impl Iterator<Item = Coefficient>) -> Coefficient {
        weights.fold(Coefficient::ZERO, |sum, weight| self.weights.add(sum, weight))
    }

    fn compute(&self, id: NodeId, word: &str) -> Coefficient {
        let (weights, unless) = (self.weights, |holds: bool| if holds { Coefficient::ONE } else { Coefficient::ZERO });
        let written = |text: &str| weights.arithmetic.parse(text).expect("the automaton has read it");
        match self.expr.node(id) {
            Node::Zero => Coefficient::ZERO,
            Node::One => unless(word.is_empty()),
            Node::Letter(letter) => unless(word == &**letter),
            Node::Sum(summands) => self.total(summands.iter().map(|&summand| self.of(summand, word))),
            Node::Product(factors) => self.product(factors, word),
            &Node::Star(inner) => {
                let star = weights.arithmetic.star(self.of(inner, "")).expect("the expression is proper");
                let rounds =
                    cuts(word).skip(1).map(|(head, rest)| weights.mul(self.of(inner, head), self.of(id, rest)));
                if word.is_empty() { star } else { weights.mul(star, self.total(rounds)) }
            }
            Node::LeftWeight(text, inner) => weights.mul(written(text), self.of(*inner, word)),
            Node::RightWeight(inner, text) => weights.mul(self.of(*inner, word), written(text)),
            Node::Call(name, parts) => self.call(name, parts, word),
            _ => self.lacks(format!("`{}`", self.expr)),
        }
    }

    fn product(&self, factors: &[NodeId], word: &str) -> Coefficient {
        match factors {
            &[only] => self.of(only, word),
            _ => self
                .total(cuts(word).map(|(head, rest)| {
                    self.weights.mul(self.of(factors[0], head), self.product(&factors[1..], rest))
                })),
        }
    }

    fn call(&self, name: &str, parts: &[NodeId], word: &str) -> Coefficient {
        if let Some((_, definition)) = self.definitions.iter().find(|(own, _)| same_name(own, name)) {
            return definition(Scalars(self.weights), word, &|place, word| match parts.get(place) {
                Some(&part) => self.of(part, word),
                None => self.lacks(format!("operand {place} of {name}")),
            });
        }
        let signature = self.weights.signature(self.weights.function(name, None));
        match signature.role {
            Role::Function => {
                let arguments: Vec<_> = parts.iter().map(|&part| self.of(part, word)).collect();
                self.weights.arithmetic.call(self.weights.function(name, Some(parts.len())), &arguments)
            }
            Role::Mirror => self.of(parts[0], &word.chars().rev().collect::<String>()),
            _ if signature.is_built_in => self.dealt(parts, word, signature.name == "Infiltrate"),
            _ => self.lacks(name.to_owned()),
        }
    }

    /// The sum over all ways to give each letter to the first part, to the others, or if it `shares` to both.
    fn dealt(&self, parts: &[NodeId], word: &str, shares: bool) -> Coefficient {
        let [first, others @ ..] = parts else { return Coefficient::ZERO };
        if others.is_empty() {
            return self.of(*first, word);
        }
        let mut deals = vec![(String::new(), String::new())];
        for letter in word.chars() {
            let ways = |(left, right): (String, String)| {
                let (more_left, more_right) = (format!("{left}{letter}"), format!("{right}{letter}"));
                let both = shares.then(|| (more_left.clone(), more_right.clone()));
                [(more_left, right), (left, more_right)].into_iter().chain(both)
            };
            deals = deals.into_iter().flat_map(ways).collect();
        }
        self.total(
            deals
                .iter()
                .map(|(left, right)| self.weights.mul(self.of(*first, left), self.dealt(others, right, shares))),
        )
    }
}

/// Every way to cut the word in two, the shortest head first.
fn cuts(word: &str) -> impl Iterator<Item = (&str, &str)> {
    (0..=word.len()).filter_map(|at| word.split_at_checked(at))
}
