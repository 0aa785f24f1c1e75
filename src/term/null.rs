//! `Null`: the weight that a new node gives to the empty word.

use super::{Identities, Scalars, Terms};
use crate::store::node::Shape;
use crate::store::{Coefficient, Describe, FunctionId, Kind, Node, Places, Role, Term, Value};

/// The buffers for that.
#[derive(Default)]
pub(super) struct Nulls {
    pairs: Vec<(Coefficient, Coefficient)>,
    nulls: Vec<Coefficient>,
}

pub(super) struct Describer<'d> {
    pub(super) store: &'d Terms,
    pub(super) buffers: &'d mut Nulls,
    /// Large weights add to it.
    pub(super) work: &'d mut usize,
}

impl Describe for Describer<'_> {
    #[inline(always)]
    fn describe(&mut self, node: Node<'_>, shape: Shape, payload: &[u32]) -> (Coefficient, bool) {
        let Describer { store, buffers, work } = self;
        if shape.is_set() {
            return (store.universe.null(Places::read(payload, |&word| word)), true);
        }
        let null = |&term: &u32| store.node(Term(term)).null();
        let (null, is_term) = match (shape.kind(), payload) {
            (Kind::Product, [left, right]) => (store.weights.mul(null(left), null(right)), true),
            (Kind::WeightedSum, _) => {
                buffers.pairs.clear();
                let summands = payload.as_chunks().0.iter();
                buffers.sum(store, summands.map(|&[term, weight]| (Coefficient(weight), Term(term))))
            }
            (Kind::Sum, _) if !shape.is_linked() => {
                buffers.pairs.clear();
                buffers.sum(store, payload.iter().map(|&term| (Coefficient::ONE, Term(term))))
            }
            (Kind::Call, [arguments @ .., function])
                if let Some(null) = store.weights.call_on_counts(FunctionId(*function), arguments.iter().map(null)) =>
            {
                (null, true)
            }
            _ => buffers.describe_parts(store, node, work),
        };
        **work += store.weights.work_on(null);
        (null, is_term)
    }
}

impl Nulls {
    /// Adds to the pairs that are there.
    #[inline(always)]
    fn sum(&mut self, store: &Terms, summands: impl Iterator<Item = (Coefficient, Term)>) -> (Coefficient, bool) {
        let mut is_term = store.identities != Identities::Trivial;
        for (coefficient, summand) in summands {
            is_term &= store.apart != Some(summand);
            let summand = store.node(summand);
            is_term &= summand.is_atom();
            if summand.null() != Coefficient::ZERO || coefficient.is_failure() {
                self.pairs.push((coefficient, summand.null()));
            }
        }
        (store.weights.dot(&self.pairs), is_term)
    }

    fn describe_parts(&mut self, store: &Terms, node: Node<'_>, work: &mut usize) -> (Coefficient, bool) {
        let weights = &store.weights;
        let null = |term: Term| store.node(term).null();
        match node.kind() {
            Kind::Zero | Kind::Letter => (Coefficient::ZERO, true),
            Kind::One => (Coefficient::ONE, true),
            Kind::Sum => {
                let link = node.link().expect("any other sum is described from its payload");
                let base = store.node(link.base);
                self.pairs.clear();
                self.pairs.extend((base.null() != Coefficient::ZERO).then(|| (Coefficient::ONE, base.null())));
                let (null, is_term) = self.sum(store, link.own());
                (null, is_term && base.is_term())
            }
            Kind::Plus => {
                (weights.dot(&[node.first(), node.second()].map(|term| (Coefficient::ONE, null(term)))), true)
            }
            Kind::Product | Kind::WeightedSum => unreachable!("it is described from its payload"),
            Kind::Star => {
                (weights.arithmetic.star(null(node.first())).expect("stars are checked as they are read"), true)
            }
            Kind::LeftWeight => (weights.mul(node.weight(), null(node.first())), true),
            Kind::RightWeight | Kind::Scaled => {
                (weights.mul(null(Value::pure(node.first()).node()), node.weight()), node.kind() == Kind::RightWeight)
            }
            Kind::Call | Kind::Application => {
                self.nulls.clear();
                self.nulls.extend(node.arguments().map(|argument| null(argument.node())));
                *work += self.nulls.iter().map(|&null| weights.work_on(null)).sum::<usize>();
                (weights.call(node.function(), &self.nulls), node.kind() == Kind::Call)
            }
            Kind::Operation => {
                self.nulls.clear();
                self.nulls.extend(node.operands().map(null));
                match weights.signature(node.function()).role {
                    Role::Group => (self.nulls[0], true),
                    // Whether a reference reads the empty word depends on the bindings, so it may.
                    Role::Reference | Role::GroupEnd => (Coefficient::ONE, true),
                    _ => {
                        let failure = self.nulls.iter().find(|null| null.is_failure()).copied();
                        let constructor = store.constructor(node.function());
                        (failure.unwrap_or_else(|| constructor.null(Scalars(weights), &self.nulls)), true)
                    }
                }
            }
            Kind::State => (store.data().null(node.datum()), true),
        }
    }
}
