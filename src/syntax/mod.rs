//! Expressions as they are written: untyped, and shared by hash-consing.
//!
//! An expression is a list of nodes in which children come before their parents. Every pass over
//! it is a loop, and dropping it never recurses, however deep it is.

mod alphabet;
mod builder;
mod class;
mod letters;
mod lexer;
mod notation;
mod parser;
pub(crate) mod print;
mod regex;
mod smtlib;

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use hashconsing::HConsed;

pub use alphabet::Alphabet;
pub(crate) use alphabet::Letter;
pub(crate) use builder::ExprBuilder;
pub use notation::Syntax;

use crate::base::error::Error;
use print::{Shape, Shapes};

pub(crate) type NodeId = u32;
/// Hash-consing copies each node, so short lists are kept inline.
type Parts = smallvec::SmallVec<[NodeId; 4]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Zero,
    One,
    Letter(Box<str>),
    /// Any one of these characters: sorted, disjoint ranges.
    Class(Box<[(char, char)]>),
    Sum(Parts),
    Product(Parts),
    Star(NodeId),
    Repeat {
        inner: NodeId,
        min: u32,
        max: Option<u32>,
    },
    LeftWeight(Box<str>, NodeId),
    RightWeight(NodeId, Box<str>),
    Call(Box<str>, Box<[NodeId]>),
    /// `(?<name>E)`
    Group(Box<str>, NodeId),
    /// `\k<name>`
    Reference(Box<str>),
}

impl Node {
    pub(crate) fn children(&self) -> &[NodeId] {
        match self {
            Node::Zero | Node::One | Node::Letter(_) | Node::Class(_) | Node::Reference(_) => &[],
            Node::Sum(children) | Node::Product(children) => children,
            Node::Call(_, arguments) => arguments,
            Node::Star(inner)
            | Node::Repeat { inner, .. }
            | Node::Group(_, inner)
            | Node::LeftWeight(_, inner)
            | Node::RightWeight(inner, _) => std::slice::from_ref(inner),
        }
    }
}

/// A written expression. It has no weights or support yet, and it is cheap to clone.
///
/// It prints as it was understood, with every product's dot and the fewest parentheses.
///
/// ```
/// let expr: derivata::Expr = "(ab | ¬c)*".parse()?;
/// assert_eq!(expr.to_string(), "(a.b+Not(c))*");
/// # Ok::<(), derivata::Error>(())
/// ```
#[derive(Clone)]
pub struct Expr(Arc<Written>);

struct Written {
    text: Arc<str>,
    syntax: Syntax,
    /// A node's id is its index here, and the last node is the root.
    nodes: Vec<HConsed<Node>>,
    /// Where each node was first written.
    spans: Vec<Range<usize>>,
    warnings: Vec<String>,
}

impl Expr {
    /// Where the text was read one way, and its writer may have meant another. Each names the cause and the fix.
    pub fn warnings(&self) -> &[String] {
        &self.0.warnings
    }

    pub(crate) fn text(&self) -> &str {
        &self.0.text
    }

    pub(crate) fn syntax(&self) -> Syntax {
        self.0.syntax
    }

    /// A class by its ranges if they are few, and else as it was written.
    fn class_label(&self, id: NodeId, ranges: &class::Ranges) -> String {
        let written = || self.0.text[self.0.spans[id as usize].clone()].to_owned();
        Some(class::name(ranges)).filter(|name| name.len() <= 40).unwrap_or_else(written)
    }

    pub(crate) fn root(&self) -> NodeId {
        self.0.nodes.len() as NodeId - 1
    }

    pub(crate) fn node(&self, id: NodeId) -> &Node {
        &self.0.nodes[id as usize]
    }

    /// Every node, children first.
    pub(crate) fn nodes(&self) -> impl DoubleEndedIterator<Item = (NodeId, &Node)> {
        (0..=self.root()).map(|id| (id, self.node(id)))
    }

    /// Points `error` at where the node was written.
    pub(crate) fn blame(&self, id: NodeId, error: Error) -> Error {
        error.at(&self.0.text, self.0.spans[id as usize].clone())
    }

    /// Prints a part in about `most` bytes, spelling its functions by `rename`.
    pub(crate) fn print(
        &self,
        id: NodeId,
        most: usize,
        digit_letters: bool,
        rename: &dyn Fn(&str) -> String,
    ) -> String {
        print::elided(&mut View { expr: self, digit_letters, rename }, id, most)
    }
}

struct View<'a> {
    expr: &'a Expr,
    digit_letters: bool,
    rename: &'a dyn Fn(&str) -> String,
}

impl Shapes for View<'_> {
    type Id = NodeId;

    fn shape(&mut self, id: NodeId) -> Shape<NodeId> {
        match self.expr.node(id) {
            Node::Zero => Shape::zero(self.digit_letters),
            Node::One => Shape::one(self.digit_letters),
            Node::Letter(name) => Shape::letter(name),
            Node::Class(ranges) => Shape::atom(&self.expr.class_label(id, ranges)),
            Node::Sum(summands) => Shape::Sum(summands.to_vec()),
            Node::Product(factors) => Shape::Product(factors.to_vec()),
            &Node::Star(inner) => Shape::Star(inner),
            &Node::Repeat { inner, min, max } => Shape::Repeat { inner, min, max },
            Node::LeftWeight(weight, inner) => Shape::LeftWeight(weight.to_string(), *inner),
            Node::RightWeight(inner, weight) => Shape::RightWeight(*inner, weight.to_string()),
            Node::Group(name, inner) => Shape::Group(name.to_string(), *inner),
            Node::Reference(name) => Shape::atom(&format!("\\k<{name}>")),
            Node::Call(name, arguments) => Shape::Call((self.rename)(name), arguments.to_vec()),
        }
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.print(self.root(), usize::MAX, false, &str::to_owned))
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Expr({self})")
    }
}

impl From<Written> for Expr {
    fn from(written: Written) -> Self {
        Expr(Arc::new(written))
    }
}
