//! Rewrites a pattern so that it needs no anchors.
//!
//! An anchor looks only at the kinds of the two characters around it. So a match passes from one [`Place`] to
//! the next, and a piece near an anchor is split by the place where it ends. Each match keeps exactly one way
//! through, so weights stay what they were.

mod kinds;

use std::ops::Range;
use std::rc::Rc;

use ahash::AHashMap;
use regex_syntax::hir::Look;

use super::slips::NO_ANCHOR;
use super::tree::{Id, Piece, Tree};
use crate::base::bounds::{self, ANCHOR_NESTING, ANCHOR_REPEAT, SYMBOLS};
use crate::base::error::Result;
use crate::base::limits::Watch;
use crate::syntax::class;
use crate::syntax::warnings::Warnings;

use kinds::{EDGE, Kinds, Place};

/// The places where a piece may end, each with the matches that end there.
type Ways = Vec<(Place, Id)>;

/// The root of a pattern with the same matches, and no anchor.
pub(super) fn resolve(tree: &mut Tree<'_>, root: Id, warnings: &mut Warnings<'_>, watch: &Watch) -> Result<Id> {
    drop_outer_anchors(tree, root);
    let anchor = |id: Id| if let Piece::Anchor(look) = tree[id] { Some((id, look)) } else { None };
    let anchors: Vec<(Id, Look)> = (0..=root).filter_map(anchor).collect();
    let Some(&(first, _)) = anchors.first() else { return Ok(root) };
    let kinds = Kinds::told_apart_by(anchors.iter().map(|&(_, look)| look), watch)?;
    let empty = tree.add(Piece::Empty, 0..0);
    let mut splitter = Splitter { tree, kinds, watch, empty, facts: Vec::new(), known: AHashMap::new(), depth: 0 };
    let ways = splitter.ways(root, Place::START, false)?;
    let whole: Vec<Id> = ways.iter().filter(|(place, _)| place.allows(EDGE)).map(|&(_, id)| id).collect();
    if whole.is_empty() {
        warnings.add(tree.span(first), "is an anchor, and with its anchors the pattern matches no word", NO_ANCHOR);
        return Ok(tree.add(Piece::Set([].into()), tree.span(root)));
    }
    Ok(tree.join(whole, tree.span(root), Piece::Choice))
}

/// Words match whole, so `^` and `$` always hold at the very ends of the pattern.
fn drop_outer_anchors(tree: &mut Tree<'_>, root: Id) {
    let mut pending = vec![(root, true), (root, false)];
    while let Some((id, at_start)) = pending.pop() {
        match (&tree[id], at_start) {
            (Piece::Anchor(Look::Start | Look::StartLF | Look::StartCRLF), true)
            | (Piece::Anchor(Look::End | Look::EndLF | Look::EndCRLF), false) => tree[id] = Piece::Empty,
            (Piece::Chain(parts), _) => {
                pending.extend(if at_start { parts.first() } else { parts.last() }.map(|&part| (part, at_start)));
            }
            (Piece::Star(_) | Piece::Repeat { .. }, _) => {}
            (piece, _) => pending.extend(piece.children().iter().map(|&part| (part, at_start))),
        }
    }
}

#[derive(Clone, Copy)]
struct Facts {
    has_anchor: bool,
    may_be_empty: bool,
    /// Whether an anchor may ask what comes before the piece.
    looks_back: bool,
}

struct Splitter<'a, 'b> {
    tree: &'b mut Tree<'a>,
    kinds: Kinds,
    watch: &'b Watch,
    empty: Id,
    facts: Vec<Facts>,
    known: AHashMap<(Id, Place, bool), Rc<Ways>>,
    depth: usize,
}

impl Splitter<'_, '_> {
    fn facts(&mut self, id: Id) -> Facts {
        for id in self.facts.len()..=id {
            let piece = &self.tree[id];
            let mut parts = piece.children().iter().map(|&part| self.facts[part]);
            let has_anchor = matches!(piece, Piece::Anchor(_)) || parts.clone().any(|part| part.has_anchor);
            let may_be_empty = match piece {
                Piece::Character(_) | Piece::Set(_) => false,
                Piece::Choice(_) => parts.clone().any(|part| part.may_be_empty),
                Piece::Star(_) | Piece::Repeat { min: 0, .. } | Piece::Not(_) => true,
                _ => parts.clone().all(|part| part.may_be_empty),
            };
            let looks_back = match piece {
                Piece::Anchor(look) => !matches!(look, Look::End | Look::EndLF),
                Piece::Chain(_) => parts.rfold(false, |later, part| part.looks_back || (part.may_be_empty && later)),
                _ => parts.any(|part| part.looks_back),
            };
            self.facts.push(Facts { has_anchor, may_be_empty, looks_back });
        }
        self.facts[id]
    }

    /// The ways through a piece. They tell the kind of their last character only if it `is_watched`.
    fn ways(&mut self, id: Id, from: Place, is_watched: bool) -> Result<Rc<Ways>> {
        let facts = self.facts(id);
        if !facts.has_anchor && from.allows_all() && !is_watched {
            return Ok(Rc::new(vec![(Place::ANYWHERE, id)]));
        }
        let from = from.remembering(facts.looks_back || (facts.may_be_empty && is_watched));
        if let Some(ways) = self.known.get(&(id, from, is_watched)) {
            return Ok(Rc::clone(ways));
        }
        if self.depth == ANCHOR_NESTING {
            let error = bounds::exceeded("the nesting around an anchor", ANCHOR_NESTING, "levels");
            return Err(error.at(self.tree.text, self.tree.span(id)));
        }
        self.depth += 1;
        let ways = self.split(id, from, is_watched)?;
        self.depth -= 1;
        let ways = ways.into_iter().map(|(place, way)| (place.remembering(is_watched), way)).collect();
        let ways = Rc::new(self.merged(ways, id)?);
        self.known.insert((id, from, is_watched), Rc::clone(&ways));
        Ok(ways)
    }

    fn split(&mut self, id: Id, from: Place, is_watched: bool) -> Result<Ways> {
        let (facts, span) = (self.facts(id), self.tree.span(id));
        if !facts.has_anchor
            && !facts.may_be_empty
            && let Some(kind) = self.kinds.only()
        {
            return Ok(from.allows(kind).then_some((Place::after(kind), id)).into_iter().collect());
        }
        Ok(match self.tree[id].clone() {
            Piece::Empty => vec![(from, id)],
            Piece::Anchor(look) => self.kinds.narrowed(from, look).map(|to| (to, self.empty)).into_iter().collect(),
            Piece::Character(c) => self.set(id, &[(c, c)], from, is_watched),
            Piece::Set(ranges) => self.set(id, &ranges, from, is_watched),
            Piece::Chain(parts) => self.chain(id, &parts, from, is_watched)?,
            Piece::Choice(parts) => {
                let mut ways = Ways::new();
                for part in parts {
                    ways.extend(self.ways(part, from, is_watched)?.iter());
                }
                ways
            }
            Piece::Group(number, inner) => {
                let ways = self.ways(inner, from, is_watched)?;
                ways.iter().map(|&(to, way)| (to, self.tree.add(Piece::Group(number, way), span.clone()))).collect()
            }
            Piece::Star(inner) => self.star(inner, from, is_watched, span)?,
            Piece::Repeat { inner, min, max } => self.repeat(id, inner, min, max, from, is_watched)?,
            Piece::All(_) | Piece::Not(_) | Piece::Reference(_) => {
                let error =
                    self.tree.error(span, "an inner anchor cannot stand in or beside `&`, `~` or a back-reference");
                return Err(error.with_help("write out the characters that the anchor asks for, such as \\W for \\b"));
            }
        })
    }

    fn set(&mut self, id: Id, ranges: &class::Ranges, from: Place, is_watched: bool) -> Ways {
        // A part of a class was never written, so its span is empty.
        let start = self.tree.span(id).start;
        let parts = self.kinds.parts_of(ranges, from, is_watched).into_iter();
        parts
            .map(|(to, part)| {
                (to, if *part == *ranges { id } else { self.tree.add(Piece::of_set(part.into()), start..start) })
            })
            .collect()
    }

    fn chain(&mut self, id: Id, parts: &[Id], from: Place, mut is_watched: bool) -> Result<Ways> {
        let mut steps = Vec::new();
        for &part in parts.iter().rev() {
            steps.push((part, is_watched));
            let facts = self.facts(part);
            is_watched = facts.looks_back || (facts.may_be_empty && is_watched);
        }
        let mut ways = vec![(from, self.empty)];
        for (part, is_watched) in steps.into_iter().rev() {
            ways = self.step(id, &ways, part, is_watched)?;
        }
        Ok(ways)
    }

    /// The ways so far within the piece `id`, each followed by `part`.
    fn step(&mut self, id: Id, ways: &Ways, part: Id, is_watched: bool) -> Result<Ways> {
        let mut longer = Ways::new();
        for &(middle, first) in ways {
            for &(to, second) in self.ways(part, middle, is_watched)?.iter() {
                longer.push((to, self.product(&[first, second], self.tree.span(id))));
            }
        }
        self.merged(longer, id)
    }

    fn product(&mut self, parts: &[Id], span: Range<usize>) -> Id {
        let parts: Vec<Id> = parts.iter().copied().filter(|&part| part != self.empty).collect();
        if parts.is_empty() { self.empty } else { self.tree.join(parts, span, Piece::Chain) }
    }

    /// One way for each place.
    fn merged(&mut self, mut ways: Ways, id: Id) -> Result<Ways> {
        self.watch.check(0)?;
        let span = self.tree.span(id);
        if self.tree.len() as u64 > SYMBOLS / 4 {
            return Err(
                bounds::exceeded("this part, without its anchors,", SYMBOLS / 4, "symbols").at(self.tree.text, span)
            );
        }
        ways.sort_by_key(|&(place, _)| place);
        let alike = ways.chunk_by(|left, right| left.0 == right.0);
        Ok(alike
            .map(|ways| {
                (ways[0].0, self.tree.join(ways.iter().map(|way| way.1).collect(), span.clone(), Piece::Choice))
            })
            .collect())
    }

    /// Kleene's elimination, on the places that rounds of `inner` reach.
    fn star(&mut self, inner: Id, from: Place, is_watched: bool, span: Range<usize>) -> Result<Ways> {
        #[derive(Clone, Copy, PartialEq)]
        enum Point {
            Entry,
            Round(Place),
            Exit(Place),
        }
        let is_round_watched = is_watched || self.facts(inner).looks_back;
        let (mut places, mut edges) = (vec![from], vec![(Point::Entry, Point::Round(from), self.empty)]);
        let mut next = 0;
        while let Some(&place) = places.get(next) {
            edges.push((Point::Round(place), Point::Exit(place.remembering(is_watched)), self.empty));
            for &(to, way) in self.ways(inner, place, is_round_watched)?.iter() {
                edges.push((Point::Round(place), Point::Round(to), way));
                places.extend((!places.contains(&to)).then_some(to));
            }
            next += 1;
        }
        for point in places.into_iter().rev().map(Point::Round) {
            let cycle = edges.extract_if(.., |edge| edge.0 == point && edge.1 == point).next();
            let cycles = cycle.map_or(self.empty, |(.., way)| self.tree.add(Piece::Star(way), span.clone()));
            let entering: Vec<_> = edges.extract_if(.., |edge| edge.1 == point).collect();
            let leaving: Vec<_> = edges.extract_if(.., |edge| edge.0 == point).collect();
            for &(source, _, first) in &entering {
                for &(_, target, last) in &leaving {
                    let way = self.product(&[first, cycles, last], span.clone());
                    match edges.iter_mut().find(|edge| edge.0 == source && edge.1 == target) {
                        Some(edge) => edge.2 = self.tree.add(Piece::Choice(vec![edge.2, way]), span.clone()),
                        None => edges.push((source, target, way)),
                    }
                }
            }
        }
        Ok(edges
            .into_iter()
            .filter_map(|(_, to, way)| if let Point::Exit(to) = to { Some((to, way)) } else { None })
            .collect())
    }

    fn repeat(&mut self, id: Id, inner: Id, min: u32, max: Option<u32>, from: Place, is_watched: bool) -> Result<Ways> {
        let (facts, span, rounds) = (self.facts(inner), self.tree.span(id), max.unwrap_or(min));
        if rounds > 2 && !facts.has_anchor && !facts.may_be_empty {
            // Only the first and the last round can meet an anchor.
            let middle = Piece::Repeat { inner, min: min.saturating_sub(2), max: max.map(|max| max - 2) };
            let middle = self.tree.add(middle, span.clone());
            let long = self.tree.add(Piece::Chain(vec![inner, middle, inner]), span.clone());
            let choice = self.tree.join([self.empty, inner, long][min.min(2) as usize..].into(), span, Piece::Choice);
            return Ok(self.ways(choice, from, is_watched)?.to_vec());
        }
        if rounds > ANCHOR_REPEAT {
            return Err(bounds::exceeded("the repeat count around an anchor", ANCHOR_REPEAT, "repeats")
                .at(self.tree.text, span));
        }
        let (mut ways, mut ends) = (vec![(from, self.empty)], Ways::new());
        for round in 0..rounds {
            if round >= min {
                ends.extend(&ways);
            }
            ways = self.step(id, &ways, inner, is_watched || facts.looks_back)?;
        }
        if max.is_none() {
            let star = self.tree.add(Piece::Star(inner), span);
            ways = self.step(id, &ways, star, is_watched)?;
        }
        ends.extend(ways);
        Ok(ends)
    }
}
