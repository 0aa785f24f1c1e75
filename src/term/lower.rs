//! Turns a written expression into a term, and refuses what the weights or the alphabet do not admit.

use smallvec::SmallVec;

use super::{Algebra, Direction, Terms};
use crate::base::bounds::{self, INITIAL_WEIGHT_BYTES};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::Watch;
use crate::base::text::clip;
use crate::store::{Coefficient, FunctionId, Role, Signature, Term, Value};
use crate::syntax::{Expr, Node, NodeId};
use crate::weight::{Weight, WeightKind};

type Parts = SmallVec<[Term; 16]>;

/// The term of `expr`, or of its mirror image when words are read from the right.
pub(crate) fn lower(store: &Terms, expr: &Expr, watch: &Watch) -> Result<Term> {
    let mut algebra = Algebra::new(store);
    algebra.caps = Some((watch, 0));
    algebra.term(expr)
}

impl Algebra<'_> {
    /// The term of an expression. It may use only the letters, functions and operators that the automaton has.
    pub fn term(&mut self, expr: &Expr) -> Result<Term> {
        expr.check_length()?;
        if self.store.reads_groups() {
            check_groups(expr)?;
        }
        let count = expr.root() as usize + 1;
        let (terms, is_inlined) = (vec![[Term::ZERO; 2]; count], &inlined_products(expr, self.is_trivial())[..]);
        let mut lowering = Lowering { algebra: self, expr, terms, is_inlined, is_reversed: false };
        let sides = lowering.sides();
        for (id, node) in expr.nodes().filter(|&(id, _)| !is_inlined[id as usize]) {
            let [as_written, reversed] = sides.get(id as usize).copied().unwrap_or([true, false]);
            for side in usize::from(!as_written)..1 + usize::from(reversed) {
                lowering.is_reversed = side == 1;
                lowering.terms[id as usize][side] = lowering.term(id, node)?;
                lowering.poll(id)?;
            }
        }
        let root = lowering.terms[count - 1][0];
        self.is_sound()?;
        Ok(root)
    }
}

impl Terms {
    /// Whether the support has groups and references.
    pub(crate) fn reads_groups(&self) -> bool {
        self.data.as_ref().is_some_and(|data| data.reads_groups())
    }
}

/// Refuses a call over a group or a reference: it acts on weights, and would lose the bindings.
fn check_groups(expr: &Expr) -> Result<()> {
    let mut captures: Vec<bool> = Vec::new();
    for (id, node) in expr.nodes() {
        let is_over = node.children().iter().any(|&child| captures[child as usize]);
        if let (Node::Call(name, _), true) = (node, is_over) {
            let message = format!("{} cannot stand over a group or a reference", clip(name, 40));
            let help = "move the group outside it; in a regex, (?:…) brackets without capturing";
            return Err(expr.blame(id, Error::new(ErrorKind::Function, message).with_help(help)));
        }
        captures.push(is_over || matches!(node, Node::Group(..) | Node::Reference(_)));
    }
    Ok(())
}

/// The products that stand only inside products. Building each would be quadratic in `((a.b).c).d…`.
fn inlined_products(expr: &Expr, is_trivial: bool) -> Vec<bool> {
    let mut is_inlined = Vec::with_capacity(expr.root() as usize + 1);
    for (_, node) in expr.nodes() {
        let is_product = matches!(node, Node::Product(_)) && !is_trivial;
        if !is_product {
            node.children().iter().for_each(|&child| is_inlined[child as usize] = false);
        }
        is_inlined.push(is_product);
    }
    is_inlined[expr.root() as usize] = false;
    is_inlined
}

struct Lowering<'l, 'a> {
    algebra: &'l mut Algebra<'a>,
    expr: &'l Expr,
    /// The terms of the nodes read so far: as written, and under `Rev`.
    terms: Vec<[Term; 2]>,
    is_inlined: &'l [bool],
    /// Whether the node being read stands under an odd number of `Rev`s.
    is_reversed: bool,
}

impl Lowering<'_, '_> {
    /// Whether each node is needed as written and reversed, or nothing if there is no `Rev`.
    fn sides(&self) -> Vec<[bool; 2]> {
        let weights = &self.algebra.store.weights;
        let Some(mirror) = weights.find(|signature| signature.role == Role::Mirror) else { return Vec::new() };
        let mut sides = vec![[false; 2]; self.terms.len()];
        sides[self.expr.root() as usize][0] = true;
        for (id, node) in self.expr.nodes().rev() {
            let flips = matches!(node, Node::Call(name, _) if weights.signature(mirror).answers_to(name));
            for (side, is_needed) in sides[id as usize].into_iter().enumerate() {
                node.children().iter().for_each(|&child| sides[child as usize][side ^ usize::from(flips)] |= is_needed);
            }
        }
        sides
    }

    #[inline]
    fn poll(&mut self, id: NodeId) -> Result<()> {
        if self.algebra.is_due() || self.algebra.work == 0 { self.check_caps(id) } else { Ok(()) }
    }

    #[cold]
    fn check_caps(&mut self, id: NodeId) -> Result<()> {
        if self.algebra.is_capped(0, 0) {
            self.algebra.is_sound()?;
        }
        if self.algebra.work == 0 && self.algebra.store.weights.arithmetic.bytes() > INITIAL_WEIGHT_BYTES {
            return Err(self.expr.blame(
                id,
                bounds::exceeded("the size of the weights in this part", INITIAL_WEIGHT_BYTES >> 20, "MiB"),
            ));
        }
        Ok(())
    }

    fn is_mirrored(&self) -> bool {
        (self.algebra.store.direction == Direction::Right) != self.is_reversed
    }

    fn term_of(&self, id: NodeId) -> Term {
        self.terms[id as usize][usize::from(self.is_reversed)]
    }

    fn term(&mut self, id: NodeId, node: &Node) -> Result<Term> {
        let alphabet = &self.algebra.store.alphabet;
        Ok(match node {
            Node::Zero => Term::ZERO,
            Node::One => Term::ONE,
            Node::Letter(name) => {
                let letter = alphabet.find(name).ok_or_else(|| self.expr.blame(id, alphabet.outside(name)))?;
                self.algebra.letter(letter)
            }
            Node::Class(ranges) => {
                let letters: Vec<Term> =
                    alphabet.letters_in(ranges).map(|letter| self.algebra.letter(letter)).collect();
                self.algebra.work += alphabet.len() as usize;
                self.sum(&letters)
            }
            Node::Sum(summands) => match summands[..] {
                [left, right] => self.sum_of_two(self.term_of(left), self.term_of(right)),
                _ => self.sum(&self.terms_of(summands)),
            },
            Node::Product(factors) if self.algebra.is_trivial() => self.product(id, &mut self.terms_of(factors))?,
            Node::Product(_) => self.product(id, &mut self.factors(id))?,
            &Node::Star(inner) => self.star(id, self.term_of(inner))?,
            &Node::Repeat { inner, min, max } => self.repeat(id, self.term_of(inner), min, max)?,
            Node::LeftWeight(text, inner) | Node::RightWeight(inner, text) => {
                let weight = self.weight(text).map_err(|error| self.expr.blame(id, error))?;
                if matches!(node, Node::LeftWeight(..)) == (self.algebra.store.direction == Direction::Right) {
                    self.algebra.right_weighted(self.term_of(*inner), weight)
                } else {
                    self.algebra.left_weighted(weight, self.term_of(*inner))
                }
            }
            Node::Group(name, inner) => {
                let group = self.group(name).map_err(|error| self.expr.blame(id, error))?;
                self.algebra.operation(group, &[self.term_of(*inner)])
            }
            Node::Reference(name) => {
                let group = self.group(name).map_err(|error| self.expr.blame(id, error))?;
                self.algebra.reference(group)
            }
            Node::Call(name, arguments) => self.call(name, arguments).map_err(|error| self.expr.blame(id, error))?,
        })
    }

    fn group(&self, name: &str) -> Result<FunctionId> {
        let store = self.algebra.store;
        if !store.reads_groups() {
            return Err(Error::new(ErrorKind::Function, "this support has no groups or references")
                .with_help("use --support capture"));
        }
        if self.is_mirrored() {
            return Err(Error::new(ErrorKind::Option, "groups and references cannot be read from the right")
                .with_help("use --direction left"));
        }
        store.weights.find_group(name).ok_or_else(|| absent(&format!("the group {}", clip(name, 40))))
    }

    fn call(&mut self, name: &str, arguments: &[NodeId]) -> Result<Term> {
        let (store, terms) = (self.algebra.store, self.terms_of(arguments));
        // A chain of one operator has a signature of two operands, and groups to the left.
        let function = store.weights.find_function(name, Some(arguments.len())).or_else(|| {
            let is_chain = |signature: &Signature| signature.role == Role::Operator && signature.is_built_in;
            store.weights.find(|signature| arguments.len() > 2 && is_chain(signature) && signature.answers_to(name))
        });
        let function = function.ok_or_else(|| absent(&format!("{} of {} arguments", clip(name, 40), terms.len())))?;
        let signature = store.weights.signature(function);
        Ok(match signature.role {
            Role::Mirror => self.terms[arguments[0] as usize][usize::from(!self.is_reversed)],
            Role::Operator if self.is_mirrored() && !store.constructor(function).is_reversible() => {
                let message = format!("{} cannot be reversed or read from the right", signature.name);
                return Err(Error::new(ErrorKind::Function, message));
            }
            Role::Operator if signature.arity < terms.len() => {
                terms[1..].iter().fold(terms[0], |left, &right| self.algebra.operation(function, &[left, right]))
            }
            Role::Operator => self.algebra.operation(function, &terms),
            _ => self.algebra.call(function, &terms.into_iter().map(Value::pure).collect::<Vec<_>>()),
        })
    }

    fn terms_of(&self, ids: &[NodeId]) -> Parts {
        ids.iter().map(|&id| self.term_of(id)).collect()
    }

    fn sum(&mut self, summands: &[Term]) -> Term {
        let parts: SmallVec<[_; 8]> = summands.iter().map(|&term| (Coefficient::ONE, Value::pure(term))).collect();
        self.algebra.sum_to_term(&parts)
    }

    fn sum_of_two(&mut self, left: Term, right: Term) -> Term {
        self.algebra.sum_to_term(&[left, right].map(|term| (Coefficient::ONE, Value::pure(term))))
    }

    /// The factors of a product and of the products within it.
    fn factors(&self, product: NodeId) -> Parts {
        let mut rest = self.expr.node(product).children().iter();
        let (mut factors, mut outer) = (Parts::with_capacity(rest.len()), SmallVec::<[_; 8]>::new());
        loop {
            match rest.next() {
                Some(&id) if self.is_inlined[id as usize] => {
                    outer.push(std::mem::replace(&mut rest, self.expr.node(id).children().iter()));
                }
                Some(&id) => factors.push(self.term_of(id)),
                None if let Some(later) = outer.pop() => rest = later,
                None => return factors,
            }
        }
    }

    /// `left.right` as written.
    fn join(&mut self, left: Term, right: Term) -> Term {
        if self.is_mirrored() { self.algebra.product(right, left) } else { self.algebra.product(left, right) }
    }

    fn product(&mut self, id: NodeId, factors: &mut [Term]) -> Result<Term> {
        let mut product = Term::ONE;
        if self.algebra.is_trivial() {
            for &mut factor in factors {
                product = self.join(product, factor);
                self.poll(id)?;
            }
            return Ok(product);
        }
        if self.is_mirrored() {
            factors.reverse();
        }
        let mut left = &*factors;
        while !left.is_empty() {
            product = self.algebra.prepend_some(&mut left, product);
            self.poll(id)?;
        }
        Ok(product)
    }

    fn repeat(&mut self, id: NodeId, inner: Term, min: u32, max: Option<u32>) -> Result<Term> {
        let mut rest = if max.is_some() { Term::ONE } else { self.star(id, inner)? };
        for _ in min..max.unwrap_or(min) {
            let more = self.join(inner, rest);
            rest = self.sum_of_two(Term::ONE, more);
            self.algebra.work += 1;
            self.poll(id)?;
        }
        let mut factors = vec![inner; min as usize];
        factors.push(rest);
        self.product(id, &mut factors)
    }

    fn star(&mut self, id: NodeId, inner: Term) -> Result<Term> {
        let weights = &self.algebra.store.weights;
        let null = self.algebra.store.node(inner).null();
        weights.check(null).map_err(|error| self.expr.blame(id, error))?;
        if let Some(star) = self.algebra.star(inner) {
            return Ok(star);
        }
        let part = self.expr.print(self.expr.node(id).children()[0], 60, false, &str::to_owned);
        let null = clip(&weights.text(null), 40);
        let needed = match weights.kind {
            Some(WeightKind::Rational | WeightKind::Real) => "a weight strictly between -1 and 1",
            Some(WeightKind::Tropical) => "a weight of at least 0",
            Some(WeightKind::Arctic) => "a weight of at most 0",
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

fn absent(what: &str) -> Error {
    Error::new(ErrorKind::Function, format!("the automaton's expression does not have {what}"))
}
