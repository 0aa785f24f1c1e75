//! Between the linked form of an expression and the list that the engine reads.

use std::sync::Arc;

use super::{Children, Link, Origin};
use crate::base::bounds::{self, SYMBOLS};
use crate::base::error::Result;
use crate::syntax::print::Shape;
use crate::syntax::sharing::Sharing;
use crate::syntax::{Alphabet, Expr, Node, NodeId, Parts, Syntax, Written, class};

impl Expr {
    /// The links of an expression that was read.
    pub(super) fn linked(&self) -> Link {
        let link = |id: NodeId, earlier: &[Expr]| {
            let node = self.node(id);
            let origin = match node {
                Node::Class(ranges) => Origin::Pattern(Some(self.class_label(id, ranges).into())),
                _ if self.syntax() == Syntax::Monadic => Origin::Names,
                _ => Origin::Pattern(None),
            };
            Link::new(node.over(&[]), node.children().iter().map(|&id| earlier[id as usize].clone()).collect(), origin)
        };
        let mut parts = Vec::with_capacity(self.root() as usize);
        for id in 0..self.root() {
            parts.push(link(id, &parts).into());
        }
        link(self.root(), &parts)
    }

    /// The list of an expression that was built. A letter that stands for a class becomes that class, so that it
    /// keeps its meaning under any alphabet.
    pub(in crate::syntax) fn listed(&self) -> Written {
        let (mut text, mut sharing, mut spans, mut ids) =
            (String::new(), Sharing::with_capacity(0), Vec::new(), Vec::new());
        for (part, children) in self.distinct() {
            let Link { head, origin, .. } = part.link();
            let start = text.len();
            let mut node = head.over(&children.iter().map(|&child| ids[child as usize]).collect::<Parts>());
            match (head, origin) {
                (Node::Letter(name), Origin::Automaton(home)) if let Some(ranges) = home.class_named(name) => {
                    text += name;
                    node = Node::Class(ranges);
                }
                (Node::Letter(name), _) => text += name,
                (Node::Class(_), Origin::Pattern(Some(label))) => text += label,
                (Node::Class(ranges), _) => text += &class::name(ranges),
                _ => {}
            }
            let (id, is_new) = sharing.add(node);
            ids.push(id);
            if is_new {
                spans.push(start..text.len());
            }
        }
        let (warnings, labelled) = Default::default();
        Written { text: text.into(), syntax: Syntax::Monadic, nodes: sharing.nodes, spans, warnings, labelled }
    }

    /// A part of a term over `alphabet`, whose own parts have been made.
    pub(crate) fn of_shape(shape: Shape<Expr>, alphabet: &Arc<Alphabet>) -> Expr {
        let one = |inner| Children::from_iter([inner]);
        let (head, operands) = match shape {
            Shape::Zero { .. } => (Node::Zero, Children::new()),
            Shape::One { .. } => (Node::One, Children::new()),
            Shape::Letter(name) | Shape::Printed(name, _) => (Node::Letter((*name).into()), Children::new()),
            Shape::Reference(name) => (Node::Reference(name.into()), Children::new()),
            Shape::Sum(summands) => (Node::Sum(Parts::new()), summands.into()),
            Shape::Product(factors) => (Node::Product(Parts::new()), factors.into()),
            Shape::Call(name, arguments) => (Node::Call(name.into(), [].into()), arguments.into()),
            Shape::Star(inner) => (Node::Star(0), one(inner)),
            Shape::Repeat { inner, min, max } => (Node::Repeat { inner: 0, min, max }, one(inner)),
            Shape::LeftWeight(weight, inner) => (Node::LeftWeight(weight.into(), 0), one(inner)),
            Shape::RightWeight(inner, weight) => (Node::RightWeight(0, weight.into()), one(inner)),
            Shape::Group(name, inner) => (Node::Group(name.into(), 0), one(inner)),
            Shape::Summand(inner) => return inner,
        };
        Link::new(head, operands, Origin::Automaton(Arc::clone(alphabet))).into()
    }

    /// Whether it was built with a part of a regex, whose words are plain text.
    pub(crate) fn has_pattern_parts(&self) -> bool {
        !self.0.is_read
            && self.distinct().iter().any(|(part, _)| match &part.link().origin {
                Origin::Names => false,
                Origin::Pattern(_) => true,
                Origin::Automaton(home) => home.is_literal(),
            })
    }

    /// The alphabet of the automaton that the first expression is a term of, if it has the letters of all.
    pub(crate) fn inherited_alphabet(exprs: &[Expr]) -> Option<&Alphabet> {
        let first = exprs.first().filter(|first| !first.0.is_read)?;
        let Origin::Automaton(home) = &first.link().origin else { return None };
        exprs.iter().all(|expr| expr.is_over(home)).then_some(home)
    }

    /// Whether it has only letters of the alphabet, and no class that might cut one.
    pub(crate) fn is_over(&self, alphabet: &Alphabet) -> bool {
        self.distinct().iter().all(|(part, _)| match &part.link().head {
            Node::Class(_) => false,
            Node::Letter(name) => alphabet.find(name).is_some(),
            _ => true,
        })
    }

    /// Refuses a product with too many factors. Sharing hides them, but a term lists them all.
    pub(crate) fn check_length(&self) -> Result<()> {
        let mut lengths: Vec<u64> = Vec::new();
        for (_, node) in self.nodes().take_while(|_| !self.0.is_read) {
            let factors: u64 = node.children().iter().map(|&child| lengths[child as usize]).sum();
            let length = match *node {
                Node::Product(_) => factors,
                Node::Repeat { min, max, .. } => factors * u64::from(max.unwrap_or(min).max(1)),
                _ => 1,
            };
            if length > SYMBOLS {
                return Err(bounds::exceeded("a product, written out,", SYMBOLS, "factors"));
            }
            lengths.push(length);
        }
        Ok(())
    }
}
