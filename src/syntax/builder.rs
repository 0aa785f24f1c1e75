//! Makes the nodes of an expression, each distinct one once, and enforces the size limits.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::sharing::Sharing;
use super::{Expr, Node, NodeId, Parts, Syntax, Written};
use crate::base::bounds::{self, NESTING, REPEAT, SYMBOLS};
use crate::base::error::Result;

pub(crate) struct ExprBuilder {
    sharing: Sharing,
    /// It gets its nodes at the end.
    written: Written,
    /// The symbols of each node with its repeats written out.
    sizes: Vec<u64>,
    /// The most operators that stand right on top of another, on one path down from each node.
    piles: Vec<u16>,
    ascii_letters: [Option<NodeId>; 128],
}

impl ExprBuilder {
    pub(crate) fn new(text: &Arc<str>, syntax: Syntax) -> Self {
        let expected = (text.len() / 2).min(1024);
        let written = Written {
            text: Arc::clone(text),
            syntax,
            nodes: Vec::new(),
            spans: Vec::with_capacity(expected),
            warnings: Vec::new(),
            labelled: OnceLock::new(),
        };
        let sharing = Sharing::with_capacity(expected);
        let (sizes, piles) = (Vec::with_capacity(expected), Vec::with_capacity(expected));
        ExprBuilder { sharing, written, sizes, piles, ascii_letters: [None; 128] }
    }

    pub(crate) fn add(&mut self, node: Node, span: Range<usize>) -> Result<NodeId> {
        self.add_inline(node, span)
    }

    /// [`add`](Self::add), in a copy that is made for the caller's kind of node.
    #[inline(always)]
    pub(super) fn add_inline(&mut self, node: Node, span: Range<usize>) -> Result<NodeId> {
        let copies = match node {
            Node::Repeat { min, max, .. } if max.unwrap_or(min) > REPEAT => {
                return Err(bounds::exceeded("the repeat count", REPEAT, "repeats").at(&self.written.text, span));
            }
            // The star of `E{n,}` shares `E`.
            Node::Repeat { min, max, .. } => max.unwrap_or(min).max(1),
            _ => 1,
        };
        let size = 1 + u64::from(copies) * node.children().iter().map(|&child| self.sizes[child as usize]).sum::<u64>();
        if size > SYMBOLS {
            return Err(bounds::exceeded("this part, with its repeats written out,", SYMBOLS, "symbols")
                .at(&self.written.text, span));
        }
        let pile = self.pile(&node);
        if usize::from(pile) > NESTING {
            return Err(bounds::exceeded("the nesting", NESTING, "levels").at(&self.written.text, span));
        }
        let (id, is_new) = self.sharing.add(node);
        if is_new {
            self.written.spans.push(span);
            self.sizes.push(size);
            self.piles.push(pile);
        }
        Ok(id)
    }

    /// `E***` nests as deeply as `((E*)*)*`, with no parenthesis to count.
    #[inline(always)]
    fn pile(&self, node: &Node) -> u16 {
        let is_postfix = |node: &Node| matches!(node, Node::Star(_) | Node::Repeat { .. } | Node::RightWeight(..));
        let is_call = |node: &Node| matches!(node, Node::Call(_, arguments) if arguments.len() == 1);
        let &[child] = node.children() else {
            return node.children().iter().map(|&child| self.piles[child as usize]).max().unwrap_or(0);
        };
        let inner = &*self.sharing.nodes[child as usize];
        let is_piled =
            (is_postfix(node) && is_postfix(inner)) || ((is_postfix(node) || is_call(node)) && is_call(inner));
        self.piles[child as usize] + u16::from(is_piled)
    }

    pub(crate) fn warn(&mut self, message: String) {
        self.written.warnings.push(message);
    }

    #[inline(always)]
    pub(crate) fn letter(&mut self, name: &str, span: Range<usize>) -> Result<NodeId> {
        match *name.as_bytes() {
            [byte] if let Some(id) = self.ascii_letters[usize::from(byte)] => Ok(id),
            _ => self.add_letter(name, span),
        }
    }

    fn add_letter(&mut self, name: &str, span: Range<usize>) -> Result<NodeId> {
        let id = self.add(Node::Letter(name.into()), span)?;
        if let &[byte] = name.as_bytes() {
            self.ascii_letters[usize::from(byte)] = Some(id);
        }
        Ok(id)
    }

    /// One part stands for itself; several are joined by `make`.
    pub(crate) fn join(&mut self, parts: &[NodeId], span: Range<usize>, make: fn(Parts) -> Node) -> Result<NodeId> {
        match parts {
            &[only] => Ok(only),
            _ => self.add(make(parts.into()), span),
        }
    }

    /// The expression whose root was added last.
    pub(crate) fn finish(self) -> Expr {
        Written { nodes: self.sharing.nodes, ..self.written }.into()
    }
}
