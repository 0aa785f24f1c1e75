//! What the expression shows before anything is derived.

use ahash::AHashSet;

use crate::explore::Engine;
use crate::store::{Kind, Term};
use crate::support::{Calls, Products};
use crate::term::Identities;
use crate::weight::{RBig, WeightKind};

/// What coefficients can do to each other.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Signs {
    /// They are natural numbers, so they count paths.
    Counting,
    /// They are fractions that cannot cancel.
    Positive,
    /// They are fractions.
    Mixed,
    /// They are not exact numbers.
    NotExact,
}

pub(super) struct Facts {
    /// The calls in the expression.
    pub(super) calls: Vec<Term>,
    /// Whether a function stands under a star or before a factor.
    has_frozen_call: bool,
    pub(super) signs: Signs,
    /// False for floats that may cancel, where rounding can leave an atom that no single derivative has.
    pub(super) is_linear: bool,
}

impl Facts {
    pub(super) fn of(engine: &Engine) -> Self {
        let (store, weights) = (&engine.store, &engine.store.weights);
        let (mut seen, mut with_call) = (AHashSet::new(), AHashSet::new());
        let (mut calls, mut has_frozen_call, mut is_positive, mut is_whole) = (Vec::new(), false, true, true);
        for term in store.below([engine.root()], |term, _| seen.insert(term)) {
            let node = store.node(term);
            if node.kind() == Kind::Call {
                let signature = weights.signature(node.function());
                is_positive &= signature.is_built_in;
                is_whole &= signature.name != "Mean";
                calls.push(term);
            }
            if node.kind() == Kind::Call || node.children().any(|child| with_call.contains(&child)) {
                with_call.insert(term);
            }
            has_frozen_call |= matches!(node.kind(), Kind::Star | Kind::Product) && with_call.contains(&node.first());
            for weight in node.coefficients().filter_map(|weight| weights.export(weight).ok()?.to_rational()) {
                is_positive &= weight >= RBig::ZERO;
                is_whole &= weight.is_int();
            }
        }
        let signs = match weights.kind {
            Some(WeightKind::Nat) => Signs::Counting,
            Some(WeightKind::Int | WeightKind::Rational) if !is_positive => Signs::Mixed,
            Some(WeightKind::Int | WeightKind::Rational) if is_whole => Signs::Counting,
            Some(WeightKind::Rational) => Signs::Positive,
            _ => Signs::NotExact,
        };
        Facts { calls, has_frozen_call, signs, is_linear: is_positive || weights.kind != Some(WeightKind::Real) }
    }

    /// A theorem by which the automaton is finite.
    pub(super) fn theorem(&self, engine: &Engine) -> Option<&'static str> {
        let properties = Some(engine.support.properties).filter(|properties| properties.is_known())?;
        match (properties.products, properties.calls) {
            _ if engine.store.weights.is_finite && engine.store.identities == Identities::Linear => Some(
                "finite semiring: finitely many terms have only finitely many linear combinations (Brzozowski's argument)",
            ),
            (Products::Distributed, Calls::Spelled) if self.calls.is_empty() => Some(
                "no function: the derived terms are at most one more than the letters written (Antimirov; Lombardy and Sakarovitch)",
            ),
            (Products::Distributed, Calls::Applied) if !self.has_frozen_call => Some(
                "gradlin with no function under a star or before a factor: every function moves into the transitions",
            ),
            _ => None,
        }
    }

    /// Whether the states are finite once the arguments of every call are.
    pub(super) fn are_arguments_enough(&self, engine: &Engine) -> bool {
        engine.support.properties.products == Products::Distributed
    }
}
