//! Lets the cap on states act inside a row: a product of ten wide arguments has more targets than memory holds.
//!
//! The cap must fall at the same state on every run, so it falls early only where the row is sure to exceed it.

use ahash::{AHashMap, AHashSet};

use super::Deriver;
use crate::base::stop::Stop;
use crate::store::{Coefficient, Kind, Role, Term, Value};
use crate::support::{Calls, Settling};
use crate::syntax::Letter;
use crate::term::{Identities, TermView};
use crate::weight::WeightKind;

/// Fewer choices than these are quicker to make than to reason about.
const FEW_CHOICES: usize = 4096;

impl Deriver<'_> {
    /// Before one term is made for each choice from the holes.
    #[inline]
    pub(super) fn check_width(&self, holes: &[Value], letter: Letter) -> Result<(), Stop> {
        let store = self.algebra.store;
        let choices = holes.iter().fold(1usize, |choices, &hole| choices.saturating_mul(store.summands(hole).len()));
        let is_over = choices > FEW_CHOICES.max(self.max_states)
            && self.source.is_none_or(|source| self.least_targets(source, letter) > self.max_states);
        if is_over { Err(Stop::MaxStates) } else { Ok(()) }
    }

    /// A lower bound on the states that `letter` leads to from `source`.
    #[cold]
    fn least_targets(&self, source: Term, letter: Letter) -> usize {
        let (store, properties) = (self.algebra.store, self.properties);
        let is_faithful = properties.distributes()
            && matches!(properties.settling, Settling::Nothing | Settling::Broken)
            && properties.calls != Calls::Applied;
        let mut seen = AHashSet::new();
        let parts = store.below([source], |part, _| seen.insert(part));
        let is_negative = |weight| store.weights.text(weight).starts_with('-');
        let may_cancel = match store.weights.kind {
            Some(WeightKind::Bool | WeightKind::Nat | WeightKind::Tropical | WeightKind::Arctic) => false,
            Some(WeightKind::Int | WeightKind::Rational) => parts
                .iter()
                .map(|&part| store.node(part))
                .any(|node| node.coefficients().chain([node.null()]).any(is_negative)),
            _ => return 0,
        };
        let mut least: AHashMap<Term, usize> = AHashMap::new();
        for part in parts.into_iter().filter(|_| is_faithful) {
            let (node, of) = (store.node(part), |part: Term| least[&part]);
            let product = || node.children().map(of).fold(1, usize::saturating_mul);
            let bound = match self.algebra.view(part) {
                _ if let Some(row) = store.part_row(part) => store.summands(row.get(letter)).len(),
                TermView::Letter(own) => usize::from(own == letter),
                TermView::Call(function, arguments) if properties.calls == Calls::Distributed => {
                    let is_faithful = self.algebra.is_multilinear(function);
                    // The strong identities merge the choices that are the same set of terms.
                    let merged = (1..=arguments.len()).fold(1usize, |merged, _| merged.saturating_mul(arguments.len()));
                    usize::from(is_faithful)
                        * if store.identities == Identities::Strong { product() / merged } else { product() }
                }
                _ if may_cancel => 0,
                TermView::Sum(summands) => summands.map(|(_, summand)| of(summand)).max().unwrap_or(0),
                TermView::Product(first, rest) if self.algebra.null(first) != Coefficient::ZERO => {
                    of(first).max(of(rest))
                }
                TermView::Product(inner, _) | TermView::Star(inner) | TermView::RightWeight(inner, _) => of(inner),
                _ if node.kind() == Kind::Operation
                    && is_built_in_operator(store.weights.signature(node.function())) =>
                {
                    node.children().map(of).max().unwrap_or(0)
                }
                _ => 0,
            };
            least.insert(part, bound);
        }
        // Breaking may merge terms, unless they are calls.
        let is_kept = properties.settling == Settling::Nothing || store.node(source).kind() == Kind::Call;
        least.get(&source).copied().filter(|_| is_kept).unwrap_or(0)
    }
}

fn is_built_in_operator(signature: &crate::store::Signature) -> bool {
    signature.role == Role::Operator && signature.is_built_in
}
