//! What the expression shows before anything is derived.

use ahash::{AHashMap, AHashSet};

use crate::explore::Engine;
use crate::store::{Coefficient, Kind, Node, Role, Term};
use crate::support::{Calls, Properties, Settling, Sums};
use crate::term::{Identities, Terms};

pub(super) struct Facts<'a> {
    store: &'a Terms,
    /// The distinct parts of the expression, children first.
    pub(super) parts: Vec<Term>,
    /// The links between them.
    pub(super) size: usize,
    /// Whether it has a group or a user's operator, of which nothing is known.
    pub(super) is_foreign: bool,
}

impl<'a> Facts<'a> {
    pub(super) fn of(engine: &'a Engine) -> Self {
        let (store, mut seen) = (&engine.store, AHashSet::new());
        let parts = store.below([engine.root()], |term, _| seen.insert(term));
        let is_foreign = |node: Node<'_>| match node.kind() {
            Kind::Operation => {
                let signature = store.weights.signature(node.function());
                signature.role != Role::Operator || !signature.is_built_in
            }
            _ => false,
        };
        let nodes = || parts.iter().map(|&part| store.node(part));
        let (size, is_foreign) = (nodes().map(|node| node.children().count()).sum(), nodes().any(is_foreign));
        Facts { store, parts, size, is_foreign }
    }

    /// A theorem by which every support with these properties is finite.
    pub(super) fn theorem(&self, properties: Properties) -> Option<&'static str> {
        let collects = self.store.identities != Identities::Trivial || properties.sums == Sums::Combined;
        match properties.calls {
            _ if self.is_foreign || !properties.is_known() => None,
            _ if self.store.weights.is_finite && collects => Some(
                "finite semiring: finitely many terms have only finitely many linear combinations (Brzozowski's argument)",
            ),
            _ if !self.holders(properties)?.is_empty() => None,
            Calls::Applied => Some(
                "no function under a star, before a factor or in an operator: every function moves into the transitions",
            ),
            _ if self.has(Kind::Call) || self.has(Kind::Operation) => Some(
                "only multilinear functions and operators: a derived term has one derived term of each operand (Lombardy and Sakarovitch)",
            ),
            _ => Some(
                "no function: the derived terms are at most one more than the letters written (Antimirov; Lombardy and Sakarovitch)",
            ),
        }
    }

    /// The theorem for frozen parts that have no loop. It asks for less than [`theorem`](Self::theorem) does.
    pub(super) fn loopless(&self, properties: Properties) -> Option<&'static str> {
        let (store, mut seen) = (self.store, AHashSet::new());
        let frozen = match self.holders(properties) {
            Some(holders) => store.below(holders, |part, _| seen.insert(part)),
            None => self.parts.clone(),
        };
        let loops = |node: Node<'_>| match node.kind() {
            Kind::Call => !store.weights.signature(node.function()).keeps_zero,
            kind => kind == Kind::Star,
        };
        (!self.is_foreign && properties.is_known() && !frozen.into_iter().any(|part| loops(store.node(part))))
            .then_some("no loop: long words take every part whose coefficients stay inside a term to zero")
    }

    /// The parts that keep their operands' derivatives whole, unless the support keeps others whole too. The states
    /// are finitely many once those derivatives are.
    pub(super) fn holders(&self, properties: Properties) -> Option<Vec<Term>> {
        let store = self.store;
        let holds = |&part: &Term| {
            let node = store.node(part);
            match (node.kind(), properties.calls) {
                (Kind::Call, Calls::Distributed) => !store.weights.signature(node.function()).is_multilinear,
                (Kind::RightWeight, Calls::Applied) => !store.weights.is_commutative,
                (kind, _) => kind == Kind::Call,
            }
        };
        if !properties.distributes() || properties.settling == Settling::Factored {
            return None;
        }
        if properties.calls != Calls::Applied {
            return Some(self.parts.iter().copied().filter(holds).collect());
        }
        let spelled = self.parts.iter().map(|&part| store.node(part)).flat_map(|node| {
            node.children().take(match node.kind() {
                Kind::Star | Kind::Product => 1,
                Kind::Operation => usize::MAX,
                _ => 0,
            })
        });
        let mut seen = AHashSet::new();
        Some(store.below(spelled, |part, _| seen.insert(part)).into_iter().filter(holds).collect())
    }

    /// The most letters that can be read first in any one part, or arguments of a call. Rows may take its square.
    pub(super) fn width(&self) -> usize {
        let mut widths: AHashMap<Term, usize> = AHashMap::new();
        for &part in &self.parts {
            let node = self.store.node(part);
            let is_cut = node.kind() == Kind::Product && self.store.node(node.first()).null() == Coefficient::ZERO;
            let children = node.children().take(if is_cut { 1 } else { usize::MAX });
            let width = children.map(|child| widths[&child]).fold(0, usize::saturating_add);
            widths.insert(part, width.max(1));
        }
        widths.into_values().max().unwrap_or(0)
    }

    pub(super) fn has_nested_call(&self) -> bool {
        let (store, mut seen) = (self.store, AHashSet::new());
        let is_call = |&part: &Term| store.node(part).kind() == Kind::Call;
        let arguments = self.parts.iter().copied().filter(is_call).flat_map(|call| store.node(call).children());
        store.below(arguments, |part, _| seen.insert(part)).iter().any(is_call)
    }

    fn has(&self, kind: Kind) -> bool {
        self.parts.iter().any(|&part| self.store.node(part).kind() == kind)
    }
}
