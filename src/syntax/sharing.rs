//! Lists each distinct node of an expression once.
//!
//! Most nodes are the first to stand over their youngest child, which then remembers them as its heir. Only the others
//! need the table.

use std::ops::Deref;

use hashconsing::{HConsed, HConsign, HashConsign};

use super::{Node, NodeId};

pub(super) enum Shared {
    Heir(Node),
    Consed(HConsed<Node>),
}

impl Deref for Shared {
    type Target = Node;

    #[inline]
    fn deref(&self) -> &Node {
        match self {
            Shared::Heir(node) => node,
            Shared::Consed(node) => node,
        }
    }
}

pub(super) struct Sharing {
    pub(super) nodes: Vec<Shared>,
    /// By node. The first node is no heir, so 0 stands for none.
    heirs: Vec<NodeId>,
    table: HConsign<Node, ahash::RandomState>,
    /// By the table's own numbers.
    ids: Vec<NodeId>,
}

impl Sharing {
    pub(super) fn with_capacity(nodes: usize) -> Self {
        // In a short expression, most nodes are letters or stand right over them, and so are no heirs.
        let consed = nodes.min(28).max(nodes / 4);
        Sharing {
            nodes: Vec::with_capacity(nodes),
            heirs: Vec::with_capacity(nodes),
            table: HConsign::with_capacity_and_hasher(consed, ahash::RandomState::new()),
            ids: Vec::with_capacity(consed),
        }
    }

    /// The node's id, and whether it is new.
    #[inline(always)]
    pub(super) fn add(&mut self, node: Node) -> (NodeId, bool) {
        let id = self.nodes.len() as NodeId;
        match node.children().iter().copied().max().map(|youngest| &mut self.heirs[youngest as usize]) {
            Some(heir @ 0) => *heir = id,
            Some(&mut heir) if *self.nodes[heir as usize] == node => return (heir, false),
            _ => return self.look_up(node),
        }
        self.push(Shared::Heir(node))
    }

    #[inline(never)]
    fn look_up(&mut self, node: Node) -> (NodeId, bool) {
        match self.table.mk_is_new(node) {
            (known, false) => (self.ids[known.uid() as usize], false),
            (new, true) => {
                self.ids.push(self.nodes.len() as NodeId);
                self.push(Shared::Consed(new))
            }
        }
    }

    #[inline(always)]
    fn push(&mut self, node: Shared) -> (NodeId, bool) {
        self.nodes.push(node);
        self.heirs.push(0);
        (self.nodes.len() as NodeId - 1, true)
    }
}
