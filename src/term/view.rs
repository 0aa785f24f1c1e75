//! Takes terms and values apart.

use std::fmt;

use super::{Algebra, Direction};
use crate::store::{self, Coefficient, FunctionId, Kind, Operands, Role, Term, Value};

/// The outermost construct of a [`Term`]. When words are read from the right, it is that of the mirror image.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum TermView<'a> {
    /// `0`.
    Zero,
    /// `1`.
    One,
    /// A letter, by its place in the alphabet.
    Letter(u32),
    /// A linear combination. `[k]*>E` is one with a single summand.
    Sum(Summands<'a>),
    /// A first factor, and the rest.
    Product(Term, Term),
    /// `E*`.
    Star(Term),
    /// `E<*[k]`.
    RightWeight(Term, Coefficient),
    /// A function, which applies word by word.
    Call(FunctionId, Operands<'a>),
    /// An [`Operator`](crate::operator::Operator).
    Operation(FunctionId, Operands<'a>),
    /// `(?<x>E)`.
    Group(FunctionId, Term),
    /// `\k<x>`, with its group.
    Reference(FunctionId),
    /// The mark that [`Algebra::group_end`] makes.
    GroupEnd(FunctionId),
    /// A state that carries a monad's data beside this term.
    State(Term),
}

/// The summands of a sum, with their coefficients. Under the trivial identities they come as written. Otherwise
/// their order depends on the threads, and must decide nothing: [`Algebra::summands`] gives a fixed one.
#[derive(Clone)]
pub struct Summands<'a>(store::parts::Summands<'a>);

impl Iterator for Summands<'_> {
    type Item = (Coefficient, Term);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl ExactSizeIterator for Summands<'_> {}

impl fmt::Debug for Summands<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

impl<'a> Algebra<'a> {
    /// The term's outermost construct.
    #[inline(always)]
    pub fn view(&self, term: Term) -> TermView<'a> {
        let node = self.store.node(term);
        match node.kind() {
            Kind::Zero => TermView::Zero,
            Kind::One => TermView::One,
            Kind::Letter => TermView::Letter(node.letter()),
            Kind::Sum | Kind::WeightedSum => TermView::Sum(Summands(node.summands())),
            Kind::Plus | Kind::LeftWeight => TermView::Sum(Summands(node.written_summands())),
            Kind::Product => TermView::Product(node.first(), node.second()),
            Kind::Star => TermView::Star(node.first()),
            Kind::RightWeight => TermView::RightWeight(node.first(), node.weight()),
            Kind::Call => TermView::Call(node.function(), node.operands()),
            Kind::Operation => match (self.store.weights.signature(node.function()).role, node.function()) {
                (Role::Group, group) => TermView::Group(group, node.first()),
                (Role::Reference, FunctionId(next)) => TermView::Reference(FunctionId(next - 1)),
                (Role::GroupEnd, FunctionId(last)) => TermView::GroupEnd(FunctionId(last - 2)),
                (_, operator) => TermView::Operation(operator, node.operands()),
            },
            Kind::State => TermView::State(node.first()),
            Kind::Application | Kind::Scaled => unreachable!("a value's nodes are never handed out as terms"),
        }
    }

    /// The weight that the term gives to the empty word.
    #[inline]
    pub fn null(&self, term: Term) -> Coefficient {
        self.store.node(term).null()
    }

    /// The summands of a value, each as the term that it spells, in the order in which they print.
    pub fn summands(&mut self, value: Value) -> Vec<(Coefficient, Term)> {
        let store = self.store;
        let mut summands: Vec<_> = store.summands(value).collect();
        self.order().sort(store, &mut summands, |&(_, summand)| summand);
        summands.iter_mut().for_each(|(_, summand)| *summand = self.to_term(Value::pure(*summand)));
        summands
    }

    /// The end from which words are read. From the right, every term is its expression's mirror image.
    pub fn direction(&self) -> Direction {
        self.store.direction
    }

    /// The name of a function, an operator or a group.
    pub fn name(&self, function: FunctionId) -> &'a str {
        &self.store.weights.signature(function).name
    }

    /// Whether the function is linear in each argument, as `And` is, and `Prod` over weights that commute.
    #[inline]
    pub fn is_multilinear(&self, function: FunctionId) -> bool {
        self.store.weights.signature(function).is_multilinear
    }

    /// The name of a letter, or `None` for the one that stands for all letters outside the alphabet.
    pub fn letter_name(&self, letter: u32) -> Option<&'a str> {
        (letter < self.store.alphabet.len()).then(|| self.store.alphabet.name(letter))
    }
}
