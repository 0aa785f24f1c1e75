//! Reads the `regex` crate's notation, the usual spellings of PCRE and Python, and `&` and `~` when extended.
//!
//! `regex-syntax` gives each class its characters. The shape is read here: that crate has no references,
//! intersection or complement, and it factors alternatives, which would change weights and derived terms.

mod anchors;
mod escapes;
mod sets;
mod shape;
mod slips;
mod tree;

use std::sync::Arc;

use unicode_normalization::char::is_combining_mark;

use super::warnings::Warnings;
use super::{Expr, ExprBuilder, Node, NodeId, Syntax};
use crate::base::bounds;
use crate::base::error::Result;
use crate::base::limits::Watch;
use crate::base::text::with_accents_composed;
use tree::{Id, Piece, Tree};

/// A class of a few characters may stand for hundreds of ranges, so patterns get a tighter limit on text.
const PATTERN_BYTES: usize = 2 << 20;

/// Groups only bracket, unless `keeps_groups` or the pattern has a reference.
pub(super) fn parse(text: &str, syntax: Syntax, keeps_groups: bool, watch: &Watch) -> Result<Expr> {
    if text.len() > PATTERN_BYTES {
        return Err(bounds::exceeded("the pattern", PATTERN_BYTES >> 20, "MiB of text"));
    }
    // An escaped letter takes no accent, and the end of a range stays what it is.
    let may_compose = |before: &str, after: &str| {
        let is_escaped = (before.len() - before.trim_end_matches('\\').len()) % 2 == 1;
        let is_range = after.strip_prefix('-').is_some_and(|end| end.starts_with(is_combining_mark));
        !is_escaped && !is_range
    };
    let text: Arc<str> = with_accents_composed(text, may_compose).into();
    let mut warnings = Warnings::new(&text);
    let (mut tree, root) = shape::read(&text, syntax == Syntax::Extended, &mut warnings, watch)?;
    slips::in_pattern(&text, &mut warnings);
    let keeps_groups = keeps_groups || tree.groups.iter().any(|group| group.is_referenced);
    let root = anchors::resolve(&mut tree, root, &mut warnings, watch)?;
    let mut builder = ExprBuilder::new(&text, syntax);
    build(&tree, root, keeps_groups, &mut builder, watch)?;
    warnings.messages.into_iter().for_each(|message| builder.warn(message));
    Ok(builder.finish())
}

/// For each piece up to the root: `None` if it is no part of it, else whether it stands under `&` or `~`.
fn uses(tree: &Tree<'_>, root: Id) -> Vec<Option<bool>> {
    let mut uses = vec![None; root + 1];
    uses[root] = Some(false);
    for id in (0..=root).rev() {
        let Some(is_operand) = uses[id] else { continue };
        let is_operand = is_operand || matches!(tree[id], Piece::All(_) | Piece::Not(_));
        for &child in tree[id].children() {
            uses[child] = Some(is_operand || uses[child] == Some(true));
        }
    }
    uses
}

fn build(tree: &Tree<'_>, root: Id, keeps_groups: bool, builder: &mut ExprBuilder, watch: &Watch) -> Result<()> {
    // `None` is an empty piece, which a product leaves out.
    let mut nodes: Vec<Option<NodeId>> = vec![None; root + 1];
    for (id, usage) in uses(tree, root).into_iter().enumerate() {
        let Some(is_operand) = usage else { continue };
        let span = tree.span(id);
        let mut part = |child: &Id| nodes[*child].map_or_else(|| builder.add(Node::One, tree.span(*child)), Ok);
        let node = match &tree[id] {
            Piece::Empty | Piece::Anchor(_) => continue,
            Piece::Character(c) => {
                nodes[id] = Some(builder.letter(c.encode_utf8(&mut [0; 4]), span)?);
                continue;
            }
            Piece::Chain(parts) => {
                let factors: Vec<NodeId> = parts.iter().filter_map(|&part| nodes[part]).collect();
                nodes[id] = (!factors.is_empty()).then(|| builder.join(&factors, span, Node::Product)).transpose()?;
                continue;
            }
            Piece::Group(number, inner) => {
                let group = &tree.groups[*number];
                // `~(…)` needs its brackets, and no operator takes a group.
                if !keeps_groups || (is_operand && group.name.is_none() && !group.is_referenced) {
                    nodes[id] = nodes[*inner];
                    continue;
                }
                Node::Group(tree.group_name(*number), part(inner)?)
            }
            Piece::Set(ranges) if ranges.is_empty() => Node::Zero,
            Piece::Set(ranges) => {
                watch.check(0)?;
                Node::Class((**ranges).into())
            }
            Piece::Choice(parts) => Node::Sum(parts.iter().map(part).collect::<Result<_>>()?),
            Piece::All(parts) => Node::Call("And".into(), parts.iter().map(part).collect::<Result<_>>()?),
            Piece::Not(inner) => Node::Call("Not".into(), [part(inner)?].into()),
            Piece::Star(inner) => Node::Star(part(inner)?),
            &Piece::Repeat { inner, min, max } => Node::Repeat { inner: part(&inner)?, min, max },
            Piece::Reference(number) => Node::Reference(tree.group_name(*number)),
        };
        nodes[id] = Some(builder.add(node, span)?);
    }
    if nodes[root].is_none() {
        builder.add(Node::One, tree.span(root))?;
    }
    Ok(())
}
