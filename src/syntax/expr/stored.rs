//! An expression for `serde`: a flat list with each distinct part once, which also keeps what equality ignores.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{Link, Origin};
use crate::base::bounds::REPEAT;
use crate::syntax::{Alphabet, Expr, ExprBuilder, Node, NodeId, Syntax};

/// A construct, the places of its children earlier in the list, and a note.
type Part<Note> = (Node, Vec<NodeId>, Note);

#[derive(Serialize, Deserialize)]
enum Stored {
    Read { text: String, syntax: String, warnings: Vec<String>, parts: Vec<Part<Range<usize>>> },
    Built { alphabets: Vec<Alphabet>, parts: Vec<Part<StoredOrigin>> },
}

#[derive(Serialize, Deserialize)]
enum StoredOrigin {
    Names,
    Pattern(Option<String>),
    Automaton(usize),
}

/// The form is for sending values between processes, and may change with the version. Text is the form to keep.
impl Serialize for Expr {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.is_read {
            let spanned = self.nodes().zip(&self.written().spans);
            let parts = spanned.map(|((_, node), span)| (node.over(&[]), node.children().to_vec(), span.clone()));
            let (text, syntax, warnings) = (self.text().into(), self.syntax().to_string(), self.warnings().to_vec());
            return Stored::Read { text, syntax, warnings, parts: parts.collect() }.serialize(serializer);
        }
        let mut homes = indexmap::IndexMap::new();
        let parts = self.distinct().into_iter().map(|(part, children)| {
            let origin = match &part.link().origin {
                Origin::Names => StoredOrigin::Names,
                Origin::Pattern(label) => StoredOrigin::Pattern(label.as_deref().map(str::to_owned)),
                Origin::Automaton(home) => StoredOrigin::Automaton(homes.insert_full(Arc::as_ptr(home), home).0),
            };
            (part.link().head.clone(), children.to_vec(), origin)
        });
        let parts = parts.collect();
        Stored::Built { alphabets: homes.values().map(|&home| Alphabet::clone(home)).collect(), parts }
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Expr {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let expr = match Stored::deserialize(deserializer)? {
            Stored::Read { text, syntax, warnings, parts } => {
                read(&text.into(), syntax.parse().map_err(de::Error::custom)?, warnings, parts)
            }
            Stored::Built { alphabets, parts } => {
                built(&alphabets.into_iter().map(Arc::new).collect::<Vec<_>>(), parts)
            }
        };
        expr.ok_or_else(|| de::Error::custom("the parts of the stored expression do not fit together"))
    }
}

fn is_sound(head: &Node, children: &[NodeId], place: usize) -> bool {
    let fits = match head {
        Node::Sum(_) | Node::Product(_) => children.len() > 1,
        Node::Call(name, _) => !children.is_empty() || name.starts_with('<'),
        _ => children.len() == head.children().len(),
    };
    let is_well_formed = match head {
        Node::Letter(name) => !name.is_empty(),
        Node::Class(ranges) => {
            let is_ordered = ranges.iter().all(|(first, last)| first <= last);
            !ranges.is_empty() && is_ordered && ranges.is_sorted_by(|left, right| left.1 < right.0)
        }
        &Node::Repeat { min, max, .. } => (min..=REPEAT).contains(&max.unwrap_or(min)),
        _ => true,
    };
    fits && is_well_formed && children.iter().all(|&child| (child as usize) < place)
}

fn read(text: &Arc<str>, syntax: Syntax, warnings: Vec<String>, parts: Vec<Part<Range<usize>>>) -> Option<Expr> {
    let (mut builder, is_empty) = (ExprBuilder::new(text, syntax), parts.is_empty());
    warnings.into_iter().for_each(|warning| builder.warn(warning));
    for (place, (head, children, span)) in parts.into_iter().enumerate() {
        text.get(span.clone()).filter(|_| is_sound(&head, &children, place))?;
        builder.add(head.over(&children), span).ok().filter(|&id| id as usize == place)?;
    }
    (!is_empty).then(|| builder.finish())
}

fn built(homes: &[Arc<Alphabet>], parts: Vec<Part<StoredOrigin>>) -> Option<Expr> {
    let mut exprs: Vec<Expr> = Vec::new();
    for (head, children, origin) in parts {
        let origin = match origin {
            _ if !is_sound(&head, &children, exprs.len()) => return None,
            StoredOrigin::Names => Origin::Names,
            StoredOrigin::Pattern(label) => Origin::Pattern(label.map(Arc::from)),
            StoredOrigin::Automaton(home) => Origin::Automaton(Arc::clone(homes.get(home)?)),
        };
        let operands = children.iter().map(|&child| exprs[child as usize].clone()).collect();
        exprs.push(Link::new(head, operands, origin).into());
    }
    exprs.pop()
}
