//! Expressions as they are written: untyped, and shared.
//!
//! An expression has two forms, and makes either from the other when it is first needed. Readers and the engine
//! use a list of nodes in which children come before their parents, so every pass over it is a loop. Users build
//! and take apart the linked form, in `expr/`.

mod alphabet;
mod builder;
mod class;
mod expr;
pub(crate) mod latex;
mod letters;
mod lexer;
mod notation;
mod parser;
pub(crate) mod print;
mod read;
mod regex;
mod sharing;
mod smtlib;
pub(crate) mod warnings;

use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

pub use alphabet::Alphabet;
pub(crate) use alphabet::Letter;
pub(crate) use builder::ExprBuilder;
pub use expr::View;
pub use notation::Syntax;
pub(crate) use read::Setting;

use crate::base::bounds::TEXT_BYTES;
use crate::base::error::Error;
use print::{Shape, Shapes};

pub(crate) type NodeId = u32;
/// Hash-consing copies each node, so short lists are kept inline.
type Parts = smallvec::SmallVec<[NodeId; 4]>;

/// It is serialised without its children.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) enum Node {
    Zero,
    One,
    Letter(Box<str>),
    /// Any one of these characters: sorted, disjoint ranges.
    Class(Box<[(char, char)]>),
    Sum(#[serde(skip)] Parts),
    Product(#[serde(skip)] Parts),
    Star(#[serde(skip)] NodeId),
    Repeat {
        #[serde(skip)]
        inner: NodeId,
        min: u32,
        max: Option<u32>,
    },
    LeftWeight(Box<str>, #[serde(skip)] NodeId),
    RightWeight(#[serde(skip)] NodeId, Box<str>),
    Call(Box<str>, #[serde(skip)] Box<[NodeId]>),
    /// `(?<name>E)`
    Group(Box<str>, #[serde(skip)] NodeId),
    /// `\k<name>`
    Reference(Box<str>),
}

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::mem::discriminant(self).hash(state);
        self.children().iter().for_each(|&child| state.write_u32(child));
        match self {
            Node::Zero | Node::One | Node::Sum(_) | Node::Product(_) | Node::Star(_) => {}
            Node::Letter(text)
            | Node::LeftWeight(text, _)
            | Node::RightWeight(_, text)
            | Node::Call(text, _)
            | Node::Group(text, _)
            | Node::Reference(text) => text.hash(state),
            Node::Repeat { min, max, .. } => (min, max).hash(state),
            // A Unicode class has hundreds of ranges, too many to hash one by one.
            Node::Class(ranges) => state.write_u64(
                ranges
                    .iter()
                    .map(|&(low, high)| u64::from(!u32::from(low)) * u64::from(high))
                    .fold(0, u64::wrapping_add),
            ),
        }
    }
}

impl Node {
    #[inline]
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

    /// The same construct over other children. With none, it stands for the construct alone.
    pub(crate) fn over(&self, children: &[NodeId]) -> Node {
        let inner = children.first().copied().unwrap_or_default();
        match self {
            Node::Zero | Node::One | Node::Letter(_) | Node::Class(_) | Node::Reference(_) => self.clone(),
            Node::Sum(_) => Node::Sum(children.into()),
            Node::Product(_) => Node::Product(children.into()),
            Node::Call(name, _) => Node::Call(name.clone(), children.into()),
            Node::Star(_) => Node::Star(inner),
            &Node::Repeat { min, max, .. } => Node::Repeat { inner, min, max },
            Node::Group(name, _) => Node::Group(name.clone(), inner),
            Node::LeftWeight(weight, _) => Node::LeftWeight(weight.clone(), inner),
            Node::RightWeight(_, weight) => Node::RightWeight(inner, weight.clone()),
        }
    }

    fn shape<Id: Copy>(&self, children: Vec<Id>, digit_letters: bool) -> Shape<Id> {
        match self {
            Node::Zero => Shape::zero(digit_letters),
            Node::One => Shape::one(digit_letters),
            Node::Letter(name) => Shape::letter(name),
            Node::Class(ranges) => Shape::atom(&class::name(ranges)),
            Node::Sum(_) => Shape::Sum(children),
            Node::Product(_) => Shape::Product(children),
            Node::Star(_) => Shape::Star(children[0]),
            &Node::Repeat { min, max, .. } => Shape::Repeat { inner: children[0], min, max },
            Node::LeftWeight(weight, _) => Shape::LeftWeight(weight.to_string(), children[0]),
            Node::RightWeight(_, weight) => Shape::RightWeight(children[0], weight.to_string()),
            Node::Group(name, _) => Shape::Group(name.to_string(), children[0]),
            Node::Reference(name) => Shape::Reference(name.to_string()),
            Node::Call(name, _) => Shape::Call(name.to_string(), children),
        }
    }
}

/// An expression, or the term of a state, as a value. It has no weights or support yet, and it is cheap to clone.
///
/// Read one from text, or build it with constructors and `+`, `*`, `&` and `!`. Take it apart with
/// [`view`](Self::view), and walk it with [`fold`](Self::fold). It prints as it was understood, with every
/// product's dot and the fewest parentheses.
///
/// ```
/// use derivata::{Expr, View};
///
/// let expr: Expr = "(ab | ¬c)*".parse()?;
/// assert_eq!(expr.to_string(), "(a.b+Not(c))*");
///
/// let [a, b, c] = ['a', 'b', 'c'].map(Expr::from);
/// assert_eq!(expr, (a * b + !c).star());
/// assert!(matches!(expr.view(), View::Star(inner) if inner.children().len() == 2));
/// # Ok::<(), derivata::Error>(())
/// ```
///
/// Two expressions are equal when they have the same structure. No identity is applied, so `a+b` is not `b+a`, but
/// sums and products group to the left: `(a+b)+c` is the sum `a+b+c` of three.
#[derive(Clone)]
pub struct Expr(Arc<Forms>);

/// One of the two is there from the start.
struct Forms {
    listed: OnceLock<Box<Written>>,
    linked: OnceLock<expr::Link>,
    is_read: bool,
}

struct Written {
    /// Of an expression that was built: only its letters and classes.
    text: Arc<str>,
    syntax: Syntax,
    /// A node's id is its index here, and the last node is the root.
    nodes: Vec<sharing::Shared>,
    /// Where each node was first written.
    spans: Vec<Range<usize>>,
    warnings: Vec<String>,
    /// The nodes that are no sum, product or star. They are few, and are looked through often.
    labelled: OnceLock<Vec<NodeId>>,
}

impl From<Written> for Expr {
    fn from(written: Written) -> Self {
        Expr(Arc::new(Forms { listed: Box::new(written).into(), linked: OnceLock::new(), is_read: true }))
    }
}

impl Expr {
    #[inline]
    fn written(&self) -> &Written {
        self.0.listed.get_or_init(|| Box::new(self.listed()))
    }

    /// Where the text was read one way, and its writer may have meant another. Each names the cause and the fix.
    pub fn warnings(&self) -> &[String] {
        if self.0.is_read { &self.written().warnings } else { &[] }
    }

    pub(crate) fn text(&self) -> &str {
        &self.written().text
    }

    /// The paper's, for an expression that was built.
    pub(crate) fn syntax(&self) -> Syntax {
        self.written().syntax
    }

    /// A class by its ranges if they are few, and else as it was written.
    fn class_label(&self, id: NodeId, ranges: &class::Ranges) -> String {
        class::label(ranges, &self.text()[self.written().spans[id as usize].clone()])
    }

    pub(crate) fn root(&self) -> NodeId {
        self.written().nodes.len() as NodeId - 1
    }

    #[inline]
    pub(crate) fn node(&self, id: NodeId) -> &Node {
        &self.written().nodes[id as usize]
    }

    /// Every node, children first.
    pub(crate) fn nodes(&self) -> impl DoubleEndedIterator<Item = (NodeId, &Node)> {
        self.written().nodes.iter().enumerate().map(|(id, node)| (id as NodeId, &**node))
    }

    /// The [`nodes`](Self::nodes) that say more than what their children are: letters, weights, calls and the like.
    pub(crate) fn labelled_nodes(&self) -> impl Iterator<Item = (NodeId, &Node)> {
        let is_bare = |node: &Node| matches!(node, Node::Sum(_) | Node::Product(_) | Node::Star(_));
        let find = || self.nodes().filter(|(_, node)| !is_bare(node)).map(|(id, _)| id).collect();
        self.written().labelled.get_or_init(find).iter().map(|&id| (id, self.node(id)))
    }

    /// Points `error` at where the node was written, if it was.
    pub(crate) fn blame(&self, id: NodeId, error: Error) -> Error {
        let written = self.written();
        if self.0.is_read { error.at(&written.text, written.spans[id as usize].clone()) } else { error }
    }

    /// Prints a part in about `most` bytes, spelling its functions by `rename`.
    pub(crate) fn print(
        &self,
        id: NodeId,
        most: usize,
        digit_letters: bool,
        rename: &dyn Fn(&str) -> String,
    ) -> String {
        // Only what was built can share so much that its print has no bound.
        let most = if self.0.is_read { most } else { most.min(TEXT_BYTES) };
        print::elided(&mut Listed { expr: self, digit_letters, rename }, id, most)
    }
}

struct Listed<'a> {
    expr: &'a Expr,
    digit_letters: bool,
    rename: &'a dyn Fn(&str) -> String,
}

impl Shapes for Listed<'_> {
    type Id = NodeId;

    #[inline]
    fn plain_letter(&self, id: NodeId) -> Option<char> {
        let Node::Letter(name) = self.expr.node(id) else { return None };
        let &[letter @ b'a'..=b'z'] = name.as_bytes() else { return None };
        Some(letter.into())
    }

    fn shape(&mut self, id: NodeId) -> Shape<NodeId> {
        match self.expr.node(id) {
            Node::Class(ranges) => Shape::atom(&self.expr.class_label(id, ranges)),
            Node::Call(name, arguments) => Shape::Call((self.rename)(name), arguments.to_vec()),
            node => node.shape(node.children().to_vec(), self.digit_letters),
        }
    }
}
