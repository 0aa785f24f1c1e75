//! What a letter does to a term, as far as the support's properties, the identities and the weights tell.
//!
//! A term is a combination of *atoms*, on which a letter acts linearly. An operand is *frozen* if its whole
//! derivative takes its place, coefficients included, so that those belong to the state.

use ahash::{AHashMap, AHashSet};

use super::theorems::Facts;
use crate::explore::Engine;
use crate::function::Symmetry;
use crate::store::{Coefficient, Kind, Node, Term};
use crate::support::{Calls, Products, Properties, Settling, Sums};
use crate::term::{Identities, Terms};
use crate::weight::{RBig, WeightKind};

/// What coefficients can do to each other.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Signs {
    /// They are natural numbers, or nothing is collected, so they count paths.
    Counting,
    /// They are fractions that cannot cancel.
    Positive,
    /// They are fractions.
    Mixed,
    /// They are `tropical` or `arctic`, and cannot cancel.
    Costs,
    /// Nothing is known.
    Other,
}

/// What becomes of an atom's operands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    /// No operand stays in the derivative's terms.
    Plain,
    /// A right weight that does not freeze its operand.
    Weighted,
    /// A product that distributes over the derivative of its first factor.
    Product,
    /// A product whose first factor is frozen.
    Head,
    /// A call that distributes over the derivatives of its arguments.
    Multilinear,
    /// A call whose arguments are frozen.
    Call,
    /// A shuffle or an infiltration that distributes.
    Operator,
    /// An operator or a weight whose operands are frozen. Each may read a word while the others wait.
    Frame,
}

#[derive(Clone, Copy)]
pub(super) struct Model<'a> {
    pub(super) engine: &'a Engine,
    pub(super) store: &'a Terms,
    pub(super) properties: Properties,
    pub(super) signs: Signs,
    /// False for floats that may cancel, where rounding can leave an atom that no single derivative has.
    pub(super) is_linear: bool,
    /// Whether the identities may turn a call into its argument.
    pub(super) calls_collapse: bool,
    minus_one: Option<Coefficient>,
}

impl<'a> Model<'a> {
    /// `None` where the support or an operator promises too little.
    pub(super) fn of(engine: &'a Engine, facts: &Facts<'_>) -> Option<Self> {
        let (store, properties) = (&engine.store, engine.support.properties);
        let is_understood = match (properties.sums, properties.settling) {
            (Sums::Spelled, settling) => settling == Settling::Nothing && properties.calls == Calls::Spelled,
            (_, Settling::Nothing) => true,
            _ => properties.distributes() && properties.calls != Calls::Applied,
        };
        if !is_understood || !properties.is_known() || facts.is_foreign {
            return None;
        }
        let (weights, mut is_positive, mut is_whole) = (&store.weights, true, true);
        let minus_one = weights.kind.filter(|kind| kind.is_exact_number()).and_then(|_| weights.arithmetic.parse("-1"));
        let mut model =
            Model { engine, store, properties, signs: Signs::Other, is_linear: true, calls_collapse: false, minus_one };
        for node in facts.parts.iter().map(|&part| store.node(part)) {
            if node.kind() == Kind::Call {
                let signature = weights.signature(node.function());
                is_positive &= signature.is_built_in;
                is_whole &= signature.name != "Mean";
                model.calls_collapse |= model.collapses(node);
            }
            for weight in node.coefficients().filter_map(|weight| weights.export(weight).ok()?.to_rational()) {
                is_positive &= weight >= RBig::ZERO;
                is_whole &= weight.is_int();
            }
        }
        model.is_linear = is_positive || !model.collects() || weights.kind != Some(WeightKind::Real);
        model.signs = match weights.kind {
            _ if !model.collects() => Signs::Counting,
            Some(WeightKind::Nat) => Signs::Counting,
            Some(WeightKind::Int | WeightKind::Rational) if !is_positive => Signs::Mixed,
            Some(WeightKind::Int | WeightKind::Rational) if is_whole => Signs::Counting,
            Some(WeightKind::Rational) => Signs::Positive,
            Some(WeightKind::Tropical | WeightKind::Arctic) => Signs::Costs,
            _ => Signs::Other,
        };
        Some(model)
    }

    pub(super) fn is_trivial(&self) -> bool {
        self.store.identities == Identities::Trivial
    }

    /// Whether like summands ever become one.
    pub(super) fn collects(&self) -> bool {
        !self.is_trivial() || self.properties.sums == Sums::Combined
    }

    /// Whether each state is a whole derivative, up to a factor.
    pub(super) fn is_factored(&self) -> bool {
        self.properties.settling == Settling::Factored
    }

    /// Whether a weight is all that tells paths apart, so that their number does not matter.
    pub(super) fn is_idempotent(&self) -> bool {
        self.collects() && self.store.weights.one_plus_one == Coefficient::ONE
    }

    /// Whether a call at the top of a state stays in the next state.
    pub(super) fn keeps_calls(&self) -> bool {
        self.properties.calls != Calls::Applied
    }

    pub(super) fn freezes_heads(&self) -> bool {
        self.properties.products == Products::Spelled || self.properties.sums == Sums::Spelled
    }

    /// Whether this call ignores repeats, and takes in the arguments of its like.
    pub(super) fn collapses(&self, call: Node<'_>) -> bool {
        self.store.identities == Identities::Strong
            && self.store.weights.signature(call.function()).symmetry == Symmetry::Lattice
    }

    pub(super) fn is_absorbing(&self, call: Node<'_>) -> bool {
        self.store.weights.signature(call.function()).is_absorbing
    }

    pub(super) fn shape(&self, node: Node<'_>) -> Shape {
        let is_multilinear = || self.store.weights.signature(node.function()).is_multilinear;
        match node.kind() {
            Kind::RightWeight if self.properties.sums == Sums::Spelled => Shape::Frame,
            Kind::LeftWeight if !self.collects() => Shape::Frame,
            Kind::RightWeight => Shape::Weighted,
            Kind::Product if self.freezes_heads() => Shape::Head,
            Kind::Product => Shape::Product,
            Kind::Operation if self.freezes_heads() => Shape::Frame,
            Kind::Operation => Shape::Operator,
            Kind::Call if self.properties.calls == Calls::Distributed && is_multilinear() => Shape::Multilinear,
            Kind::Call => Shape::Call,
            _ => Shape::Plain,
        }
    }

    /// The term as a combination of atoms, in an order that must not become visible. Summands must be collected.
    pub(super) fn atoms(&self, term: Term) -> Vec<(Coefficient, Term)> {
        if !self.is_trivial() {
            return self.store.atoms(term).collect();
        }
        let weights = &self.store.weights;
        let add = |sum, outer, inner| weights.add(sum, weights.mul(outer, inner));
        let mut atoms = self.flatten(term, (Coefficient::ZERO, Coefficient::ONE), add);
        atoms.retain(|&(weight, _)| weight != Coefficient::ZERO);
        atoms
    }

    /// The atoms, and for each whether the powers of its coefficient may be infinitely many.
    pub(super) fn heavy_atoms(&self, term: Term) -> Vec<(bool, Term)> {
        if self.collects() {
            let is_heavy = |weight| weight != Coefficient::ONE && Some(weight) != self.minus_one;
            return self.atoms(term).into_iter().map(|(weight, atom)| (is_heavy(weight), atom)).collect();
        }
        let counts = self.flatten(term, (0u8, 1), |sum, outer, _| sum.saturating_add(outer));
        counts.into_iter().map(|(count, atom)| (count > 1, atom)).collect()
    }

    /// Adds up the paths from a sum of the trivial identities down to each atom. Its parts may be shared.
    fn flatten<W: Copy>(
        &self,
        term: Term,
        (zero, one): (W, W),
        add: impl Fn(W, W, Coefficient) -> W,
    ) -> Vec<(W, Term)> {
        let is_sum = |node: Node<'_>| node.kind() == Kind::Plus || (node.kind() == Kind::LeftWeight && self.collects());
        let (mut seen, mut totals) = (AHashSet::new(), AHashMap::from([(term, one)]));
        for sum in self.store.below([term], |part, node| is_sum(node) && seen.insert(part)).into_iter().rev() {
            let outer = totals.remove(&sum).expect("a sum comes after those above it");
            for (weight, summand) in self.store.node(sum).written_summands() {
                let total = totals.entry(summand).or_insert(zero);
                *total = add(*total, outer, weight);
            }
        }
        totals.into_iter().filter(|&(atom, _)| atom != Term::ZERO).map(|(atom, total)| (total, atom)).collect()
    }
}
