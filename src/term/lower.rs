//! Turns a written expression into a term, and refuses what the weights or the alphabet do not admit.

use smallvec::{SmallVec, smallvec};

use super::{Algebra, Direction, Terms};
use crate::base::bounds::{self, INITIAL_WEIGHT_BYTES};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::Watch;
use crate::base::text::clip;
use crate::store::{Coefficient, Term, Value};
use crate::syntax::{Alphabet, Expr, Node, NodeId};
use crate::weight::{Weight, WeightKind};

type Parts = SmallVec<[Term; 16]>;

/// The term of `expr`, or of its mirror image when words are read from the right.
pub(crate) fn lower(store: &Terms, expr: &Expr, alphabet: &Alphabet, watch: &Watch) -> Result<Term> {
    let mut lowering = Lowering {
        algebra: Algebra::new(store),
        expr,
        alphabet,
        watch,
        terms: Vec::with_capacity(expr.root() as usize + 1),
    };
    let is_inlined = lowering.inlined_products();
    for (id, node) in expr.nodes() {
        let term = if is_inlined[id as usize] { Term::ZERO } else { lowering.term(id, node)? };
        lowering.terms.push(term);
        lowering.poll(id)?;
    }
    store.is_sound()?;
    Ok(lowering.terms[expr.root() as usize])
}

struct Lowering<'a> {
    algebra: Algebra<'a>,
    expr: &'a Expr,
    alphabet: &'a Alphabet,
    watch: &'a Watch,
    /// The terms of the nodes read so far.
    terms: Vec<Term>,
}

impl Lowering<'_> {
    /// The products that stand only inside products. Building each would be quadratic in `((a.b).c).d…`.
    fn inlined_products(&self) -> Vec<bool> {
        let is_product = |node: &Node| matches!(node, Node::Product(_)) && !self.algebra.is_trivial();
        let mut is_inlined: Vec<bool> =
            self.expr.nodes().map(|(id, node)| is_product(node) && id != self.expr.root()).collect();
        for (_, node) in self.expr.nodes().filter(|(_, node)| !is_product(node)) {
            node.children().iter().for_each(|&child| is_inlined[child as usize] = false);
        }
        is_inlined
    }

    fn poll(&mut self, id: NodeId) -> Result<()> {
        self.algebra.poll(self.watch, 0)?;
        if self.algebra.work == 0 && self.algebra.store.weights.arithmetic.bytes() > INITIAL_WEIGHT_BYTES {
            return Err(self.expr.blame(
                id,
                bounds::exceeded("the size of the weights in this part", INITIAL_WEIGHT_BYTES >> 20, "MiB"),
            ));
        }
        Ok(())
    }

    fn is_mirrored(&self) -> bool {
        self.algebra.store.direction == Direction::Right
    }

    fn term(&mut self, id: NodeId, node: &Node) -> Result<Term> {
        let first = node.children().first().map_or(Term::ZERO, |&child| self.terms[child as usize]);
        Ok(match node {
            Node::Zero => Term::ZERO,
            Node::One => Term::ONE,
            Node::Letter(name) => {
                let letter =
                    self.alphabet.find(name).ok_or_else(|| self.expr.blame(id, self.alphabet.outside(name)))?;
                self.algebra.letter(letter)
            }
            Node::Class(ranges) => {
                let letters: Vec<Term> =
                    self.alphabet.letters_in(ranges).map(|letter| self.algebra.letter(letter)).collect();
                self.algebra.work += self.alphabet.len() as usize;
                self.sum(&letters)
            }
            Node::Sum(summands) => self.sum(&self.terms_of(summands)),
            Node::Product(factors) if self.algebra.is_trivial() => self.product(id, &self.terms_of(factors))?,
            Node::Product(_) => self.product(id, &self.factors(id))?,
            Node::Star(_) => self.star(id, first)?,
            &Node::Repeat { min, max, .. } => self.repeat(id, first, min, max)?,
            Node::LeftWeight(text, _) | Node::RightWeight(_, text) => {
                let weight = self.weight(text).map_err(|error| self.expr.blame(id, error))?;
                if matches!(node, Node::LeftWeight(..)) == self.is_mirrored() {
                    self.algebra.right_weighted(first, weight)
                } else {
                    self.algebra.left_weighted(weight, first)
                }
            }
            Node::Group(..) | Node::Reference(_) => {
                return Err(self.expr.blame(id, Error::new(ErrorKind::Function, "this support has no captures")));
            }
            Node::Call(name, arguments) => {
                let function = self.algebra.store.weights.function(name, Some(arguments.len()));
                self.algebra.call(function, &self.terms_of(arguments).into_iter().map(Value::pure).collect::<Vec<_>>())
            }
        })
    }

    fn terms_of(&self, ids: &[NodeId]) -> Parts {
        ids.iter().map(|&id| self.terms[id as usize]).collect()
    }

    fn sum(&mut self, summands: &[Term]) -> Term {
        let parts: SmallVec<[_; 8]> = summands.iter().map(|&term| (Coefficient::ONE, Value::pure(term))).collect();
        self.algebra.sum_to_term(&parts)
    }

    /// The factors of a product and of the products within it.
    fn factors(&self, product: NodeId) -> Parts {
        let mut factors = Parts::new();
        let mut pending: SmallVec<[NodeId; 16]> = smallvec![product];
        while let Some(id) = pending.pop() {
            match self.expr.node(id) {
                Node::Product(inner) => inner.iter().rev().for_each(|&factor| pending.push(factor)),
                _ => factors.push(self.terms[id as usize]),
            }
        }
        factors
    }

    /// `left.right` as written.
    fn join(&mut self, left: Term, right: Term) -> Term {
        if self.is_mirrored() { self.algebra.product(right, left) } else { self.algebra.product(left, right) }
    }

    fn product(&mut self, id: NodeId, factors: &[Term]) -> Result<Term> {
        // Under the linear identities a product is a list, which is built from its stored end.
        let from_last = !self.algebra.is_trivial() && !self.is_mirrored();
        let mut product = Term::ONE;
        for index in 0..factors.len() {
            product = if from_last {
                self.join(factors[factors.len() - 1 - index], product)
            } else {
                self.join(product, factors[index])
            };
            self.poll(id)?;
        }
        Ok(product)
    }

    fn repeat(&mut self, id: NodeId, inner: Term, min: u32, max: Option<u32>) -> Result<Term> {
        let mut rest = if max.is_some() { Term::ONE } else { self.star(id, inner)? };
        for _ in min..max.unwrap_or(min) {
            let more = self.join(inner, rest);
            rest = self.sum(&[Term::ONE, more]);
            self.algebra.work += 1;
            self.poll(id)?;
        }
        let mut factors = vec![inner; min as usize];
        factors.push(rest);
        self.product(id, &factors)
    }

    fn star(&mut self, id: NodeId, inner: Term) -> Result<Term> {
        let weights = &self.algebra.store.weights;
        let null = self.algebra.store.node(inner).null();
        weights.check(null).map_err(|error| self.expr.blame(id, error))?;
        if weights.arithmetic.star(null).is_some() {
            return Ok(self.algebra.star(inner));
        }
        let part = self.expr.print(self.expr.node(id).children()[0], 60, false, &str::to_owned);
        let null = clip(&weights.text(null), 40);
        let needed = match weights.kind {
            Some(WeightKind::Rational | WeightKind::Real) => "a weight strictly between -1 and 1",
            Some(WeightKind::Tropical) => "a weight of at least 0",
            Some(_) => "the weight 0",
            None => "a weight that has a star",
        };
        let message = format!(
            "improper star: `{part}` gives the empty word the weight {null}, which has no star in {}",
            weights.name
        );
        Err(self.expr.blame(
            id,
            Error::new(ErrorKind::Improper, message)
                .with_help(format!("a starred part must give the empty word {needed}")),
        ))
    }

    fn weight(&self, text: &str) -> Result<Coefficient> {
        let weights = &self.algebra.store.weights;
        if let Some(weight) = weights.arithmetic.parse(text) {
            return Ok(weight);
        }
        let error = Error::new(ErrorKind::Weights, format!("`{}` is not a weight of {}", clip(text, 40), weights.name));
        if weights.kind.is_none() {
            return Err(error);
        }
        text.parse::<Weight>()?;
        Err(match WeightKind::with_weight(text).first() {
            Some(kind) => error.with_help(format!("use --weights {kind}")),
            None => error,
        })
    }
}
