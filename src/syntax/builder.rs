//! Makes the nodes of an expression, each distinct one once, and enforces the size limits.

use std::ops::Range;
use std::sync::Arc;

use hashconsing::{HConsign, HashConsign};

use super::{Expr, Node, NodeId, Parts, Syntax, Written};
use crate::base::bounds::{self, REPEAT, SYMBOLS};
use crate::base::error::Result;

pub(crate) struct ExprBuilder {
    table: HConsign<Node, ahash::RandomState>,
    written: Written,
    /// The symbols of each node with its repeats written out.
    sizes: Vec<u64>,
    ascii_letters: [Option<NodeId>; 128],
}

impl ExprBuilder {
    pub(crate) fn new(text: &Arc<str>, syntax: Syntax) -> Self {
        let expected = (text.len() / 2).min(1024);
        let written = Written {
            text: Arc::clone(text),
            syntax,
            nodes: Vec::with_capacity(expected),
            spans: Vec::with_capacity(expected),
            warnings: Vec::new(),
        };
        let table = HConsign::with_capacity_and_hasher(expected, ahash::RandomState::new());
        ExprBuilder { table, written, sizes: Vec::with_capacity(expected), ascii_letters: [None; 128] }
    }

    pub(crate) fn add(&mut self, node: Node, span: Range<usize>) -> Result<NodeId> {
        let copies = match node {
            Node::Repeat { min, max, .. } if max.unwrap_or(min) > REPEAT => {
                return Err(bounds::exceeded("the repeat count", REPEAT, "repeats").at(&self.written.text, span));
            }
            Node::Repeat { min, max, .. } => max.unwrap_or(min + 1).max(1),
            _ => 1,
        };
        let size = 1 + u64::from(copies) * node.children().iter().map(|&child| self.sizes[child as usize]).sum::<u64>();
        if size > SYMBOLS {
            return Err(bounds::exceeded("this part, with its repeats written out,", SYMBOLS, "symbols")
                .at(&self.written.text, span));
        }
        let (shared, is_new) = self.table.mk_is_new(node);
        let id = shared.uid() as NodeId;
        if is_new {
            self.written.nodes.push(shared);
            self.written.spans.push(span);
            self.sizes.push(size);
        }
        Ok(id)
    }

    pub(crate) fn letter(&mut self, name: &str, span: Range<usize>) -> Result<NodeId> {
        let &[byte] = name.as_bytes() else { return self.add(Node::Letter(name.into()), span) };
        if let Some(id) = self.ascii_letters[usize::from(byte)] {
            return Ok(id);
        }
        let id = self.add(Node::Letter(name.into()), span)?;
        Ok(*self.ascii_letters[usize::from(byte)].insert(id))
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
        Expr(Arc::new(self.written))
    }
}
