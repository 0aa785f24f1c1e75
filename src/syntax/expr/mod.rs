//! Expressions as values, each linked to its children.
//!
//! Here are the links, with equality and hashing. `build` has the constructors, `walk` the view and the fold,
//! `show` the prints, `stored` the serialised form, and
//! `forms` turns links into the list that the engine reads, and back.

mod build;
mod forms;
mod show;
mod stored;
mod walk;

use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

use ahash::{AHashSet, RandomState};
use smallvec::SmallVec;
pub use walk::View;

use super::{Alphabet, Expr, Forms, Node};

/// Fixed, so that equal expressions have equal digests.
const HASHER: RandomState = RandomState::with_seeds(1, 2, 3, 4);

type Children = SmallVec<[Expr; 2]>;

pub(super) struct Link {
    /// The construct, without its children.
    head: Node,
    /// If the first is a sum in a sum or a product in a product, it stands for its own children. So `sum + more`
    /// copies nothing.
    operands: Children,
    /// The children in that case, once they are asked for.
    spread: OnceLock<Box<[Expr]>>,
    digest: u64,
    size: u64,
    origin: Origin,
}

/// Where an expression's letters come from. It has no part in equality.
#[derive(Clone, Default)]
enum Origin {
    #[default]
    Names,
    /// A regex, whose words are plain text. A class keeps how it was written.
    Pattern(Option<Arc<str>>),
    Automaton(Arc<Alphabet>),
}

impl Link {
    fn new(head: Node, operands: Children, origin: Origin) -> Link {
        let origin = operands.iter().fold(origin, |origin, operand| match (origin, &operand.link().origin) {
            (Origin::Names, Origin::Pattern(_)) => Origin::Pattern(None),
            (Origin::Names | Origin::Pattern(_), home @ Origin::Automaton(_)) => home.clone(),
            (origin, _) => origin,
        });
        let parts = operands.iter().fold(0u64, |size, operand| size.saturating_add(operand.link().size));
        let size = match head {
            Node::Sum(_) | Node::Product(_) => parts.saturating_add(operands.len() as u64 - 1),
            Node::Repeat { min, max, .. } => size_of_repeat(parts, min, max),
            _ => parts.saturating_add(1),
        };
        let mut link = Link { digest: HASHER.hash_one(&head), head, operands, spread: OnceLock::new(), size, origin };
        let (start, rest) = link.prefix().map_or((link.digest, 0), |prefix| (prefix.digest, 1));
        link.digest = link.operands[rest..].iter().fold(start, |all, next| HASHER.hash_one((all, next.link().digest)));
        link
    }

    /// The sum or product that this one goes on from.
    fn prefix(&self) -> Option<&Link> {
        let is_list = matches!(self.head, Node::Sum(_) | Node::Product(_));
        is_list.then(|| self.operands[0].link()).filter(|first| first.head == self.head)
    }

    fn children(&self) -> &[Expr] {
        if self.prefix().is_none() {
            return &self.operands;
        }
        self.spread.get_or_init(|| {
            let (mut link, mut reversed) = (self, Vec::new());
            while let Some(prefix) = link.prefix() {
                reversed.extend(link.operands[1..].iter().rev());
                link = prefix;
            }
            link.operands.iter().chain(reversed.into_iter().rev()).cloned().collect()
        })
    }

    fn take_children(&mut self) -> impl Iterator<Item = Expr> + use<> {
        std::mem::take(&mut self.operands).into_iter().chain(self.spread.take().unwrap_or_default())
    }
}

/// As it is written out: `E{1,3}` is `E.(1+E.(1+E))`, and `E{1,}` is `E.E*`.
fn size_of_repeat(inner: u64, min: u32, max: Option<u32>) -> u64 {
    let (inner, min) = (u128::from(inner), u128::from(min));
    let rest = max.map_or(inner + 2, |max| (u128::from(max) - min) * (inner + 3));
    u64::try_from((min * (inner + 1) + rest).max(2) - 1).unwrap_or(u64::MAX)
}

impl Drop for Link {
    /// Takes over the children of each link that goes with it, so that no depth recurses.
    fn drop(&mut self) {
        let mut pending: SmallVec<[Expr; 8]> = self.take_children().collect();
        while let Some(Expr(forms)) = pending.pop() {
            if let Some(mut link) = Arc::into_inner(forms).and_then(|forms| forms.linked.into_inner()) {
                pending.extend(link.take_children());
            }
        }
    }
}

impl From<Link> for Expr {
    fn from(link: Link) -> Self {
        Expr(Arc::new(Forms { listed: OnceLock::new(), linked: link.into(), is_read: false }))
    }
}

impl Expr {
    fn link(&self) -> &Link {
        self.0.linked.get_or_init(|| self.linked())
    }

    /// Tells shared parts from equal ones, for remembering what a walk has seen.
    fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }
}

impl PartialEq for Expr {
    fn eq(&self, other: &Expr) -> bool {
        let mut pending: SmallVec<[_; 8]> = smallvec::smallvec![(self, other)];
        let mut seen = AHashSet::new();
        while let Some((left, right)) = pending.pop() {
            if left.address() == right.address() {
                continue;
            }
            let (l, r) = (left.link(), right.link());
            if l.digest != r.digest || l.head != r.head || l.children().len() != r.children().len() {
                return false;
            }
            if !l.operands.is_empty() && seen.insert((left.address(), right.address())) {
                pending.extend(l.children().iter().zip(r.children()));
            }
        }
        true
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.link().digest);
    }
}
