//! The constructors, which simplify as they build.

use std::ops::Range;

use super::terms::{Language, Languages, Members, Node, UNBOUNDED};
use crate::base::stop::Stop;

/// A longer concatenation is not taken apart to put something after it. Deriving does that when it must.
const FLATTENED_FACTORS: u8 = 32;

/// A sum or product of upper counts, unless it overflows.
fn upper(left: u32, right: u32, operation: fn(u32, u32) -> Option<u32>) -> Option<u32> {
    if left == UNBOUNDED || right == UNBOUNDED { Some(UNBOUNDED) } else { lower(left, right, operation) }
}

fn lower(left: u32, right: u32, operation: fn(u32, u32) -> Option<u32>) -> Option<u32> {
    operation(left, right).filter(|&count| count != UNBOUNDED)
}

impl Languages {
    /// Any one letter of the ranges.
    pub(crate) fn class(&mut self, ranges: impl IntoIterator<Item = Range<u32>>) -> Language {
        let mut ranges: Vec<_> = ranges.into_iter().filter(|range| !range.is_empty()).collect();
        self.work += ranges.len() as u64;
        ranges.sort_unstable_by_key(|range| range.start);
        ranges.dedup_by(|next, last| {
            let touches = next.start <= last.end;
            if touches {
                last.end = last.end.max(next.end);
            }
            touches
        });
        if ranges.is_empty() { Language::ZERO } else { self.intern(Node::Class(ranges.into())) }
    }

    pub(crate) fn product(&mut self, factors: impl DoubleEndedIterator<Item = Language>) -> Result<Language, Stop> {
        factors.rev().try_fold(Language::ONE, |rest, factor| self.poll().map(|()| self.concat(factor, rest)))
    }

    pub(super) fn concat(&mut self, left: Language, right: Language) -> Language {
        match (left, right) {
            (Language::ZERO, _) | (_, Language::ZERO) => return Language::ZERO,
            (Language::ONE, other) | (other, Language::ONE) => return other,
            _ => {}
        }
        if let Node::Concat(head, tail) = *self.node(left)
            && self.facts(left).factors <= FLATTENED_FACTORS
        {
            let rest = self.concat(tail, right);
            return self.concat(head, rest);
        }
        let (next, rest) = self.split_first(right);
        let ((base, min, max), (other, more_min, more_max)) = (self.counted(left), self.counted(next));
        if base == other
            && let Some((min, max)) = lower(min, more_min, u32::checked_add).zip(upper(max, more_max, u32::checked_add))
        {
            let head = self.repeated(base, min, max);
            return if rest == Language::ONE { head } else { self.intern(Node::Concat(head, rest)) };
        }
        if left == Language::ALL && self.has_empty_word(right) {
            return left;
        }
        self.intern(Node::Concat(left, right))
    }

    /// From `min` to `max` copies. Both are below `u32::MAX`.
    pub(crate) fn repeat(&mut self, inner: Language, min: u32, max: Option<u32>) -> Language {
        self.repeated(inner, min, max.unwrap_or(UNBOUNDED))
    }

    pub(super) fn repeated(&mut self, inner: Language, min: u32, max: u32) -> Language {
        if let Node::Union(members) = self.node(inner)
            && let [Language::ONE, others @ ..] = &*members.clone()
        {
            let others = self.union(others);
            return self.repeated(others, 0, max);
        }
        let is_optional = self.has_empty_word(inner);
        match (inner, if is_optional { 0 } else { min }, max) {
            (Language::ONE, ..) | (_, _, 0) | (Language::ZERO, 0, _) => Language::ONE,
            (Language::ZERO, ..) => Language::ZERO,
            (_, min, 1) if min == 1 || is_optional => inner,
            (_, min, max) => {
                let (base, least, most) = self.counted(inner);
                let counts = lower(least, min, u32::checked_mul).zip(upper(most, max, u32::checked_mul));
                // Otherwise some counts between the products are missing, as in `(a{2}){1,2}`.
                match counts.filter(|_| least <= 1 || min == max) {
                    Some((min, max)) => self.intern(Node::Repeat(base, min, max)),
                    None => self.intern(Node::Repeat(inner, min, max)),
                }
            }
        }
    }

    pub(crate) fn union(&mut self, parts: &[Language]) -> Language {
        if let [only] = *parts {
            return only;
        }
        let mut members: Members = parts.iter().flat_map(|&part| self.alternatives(part)).collect();
        self.work += 4 * members.len() as u64;
        if members.contains(&Language::ALL) {
            return Language::ALL;
        }
        self.join_classes(&mut members);
        self.join_counts(&mut members);
        members.sort_unstable();
        members.dedup();
        self.prune(&mut members, Self::implies);
        match *members {
            [] => Language::ZERO,
            [only] => only,
            _ => self.intern(Node::Union(members)),
        }
    }

    fn join_classes(&mut self, members: &mut Members) {
        let ranges_of = |term| if let Node::Class(ranges) = self.node(term) { Some(ranges) } else { None };
        if members.iter().filter_map(|&member| ranges_of(member)).nth(1).is_some() {
            let ranges: Vec<_> = members.iter().filter_map(|&member| ranges_of(member)).flatten().cloned().collect();
            members.retain(|member| ranges_of(*member).is_none());
            members.push(self.class(ranges));
        }
    }

    /// Makes `E{1,2}.F + E{3}.F` into `E{1,3}.F`.
    fn join_counts(&mut self, members: &mut Members) {
        let read = |&member: &Language| {
            let (head, tail) = self.split_first(member);
            let (base, min, max) = self.counted(head);
            ((base, tail), min, max, Some(member))
        };
        let mut read: smallvec::SmallVec<[_; 8]> = members.iter().map(read).collect();
        read.sort_unstable();
        read.dedup_by(|next, last| {
            let touches = next.0 == last.0 && next.1 <= last.2.saturating_add(1);
            if touches && next.2 > last.2 {
                (last.2, last.3) = (next.2, None);
            }
            touches
        });
        members.clear();
        for ((base, tail), min, max, unchanged) in read {
            members.push(unchanged.unwrap_or_else(|| {
                let head = self.repeated(base, min, max);
                self.concat(head, tail)
            }));
        }
    }

    /// The intersection.
    pub(crate) fn meet(&mut self, parts: &[Language]) -> Language {
        let mut members = Members::new();
        for &part in parts {
            match self.node(part) {
                Node::Zero => return Language::ZERO,
                Node::Meet(inner) => members.extend_from_slice(inner),
                _ if part == Language::ALL => {}
                _ => members.push(part),
            }
        }
        self.work += 4 * members.len() as u64;
        members.sort_unstable();
        members.dedup();
        if self.contradict(&members) {
            return Language::ZERO;
        }
        self.prune(&mut members, |store, member, other| store.implies(other, member));
        match *members {
            [] => Language::ALL,
            [only] => only,
            _ => self.intern(Node::Meet(members)),
        }
    }

    pub(crate) fn not(&mut self, term: Language) -> Language {
        match *self.node(term) {
            Node::Zero => Language::ALL,
            Node::Not(inner) => inner,
            _ if term == Language::ALL => Language::ZERO,
            _ => self.intern(Node::Not(term)),
        }
    }

    /// The words of `left` that `right` lacks.
    pub(crate) fn minus(&mut self, left: Language, right: Language) -> Language {
        let others = self.not(right);
        self.meet(&[left, others])
    }

    /// The words of just one of the two.
    pub(crate) fn differing(&mut self, left: Language, right: Language) -> Language {
        let sides = [self.minus(left, right), self.minus(right, left)];
        self.union(&sides)
    }

    /// The shuffle, or the infiltration if a letter may go to both.
    pub(crate) fn interleave(&mut self, left: Language, right: Language, shares: bool) -> Language {
        match (left.min(right), left.max(right)) {
            (Language::ZERO, _) => Language::ZERO,
            (Language::ONE, other) => other,
            (left, right) => {
                self.intern(if shares { Node::Infiltrate(left, right) } else { Node::Shuffle(left, right) })
            }
        }
    }

    /// The language of the mirrored words.
    pub(crate) fn mirror(&mut self, term: Language) -> Result<Language, Stop> {
        let mut pending = vec![term];
        while let Some(&next) = pending.last() {
            self.poll()?;
            if self.mirrors.contains_key(&next) {
                pending.pop();
                continue;
            }
            let (parts, before) = (self.mirrored_parts(next), pending.len());
            pending.extend(parts.iter().filter(|part| !self.mirrors.contains_key(part)));
            if pending.len() > before {
                continue;
            }
            let parts: Members = parts.iter().map(|part| self.mirrors[part]).collect();
            let mirrored = match *self.node(next) {
                Node::Zero | Node::One | Node::Class(_) => next,
                Node::Concat(..) => self.product(parts.into_iter().rev())?,
                Node::Repeat(_, min, max) => self.repeated(parts[0], min, max),
                Node::Union(_) => self.union(&parts),
                Node::Meet(_) => self.meet(&parts),
                Node::Not(_) => self.not(parts[0]),
                Node::Shuffle(..) => self.interleave(parts[0], parts[1], false),
                Node::Infiltrate(..) => self.interleave(parts[0], parts[1], true),
            };
            self.mirrors.insert(next, mirrored);
        }
        Ok(self.mirrors[&term])
    }

    /// The children, but all the factors of a concatenation, so that its mirror image is built in one pass.
    fn mirrored_parts(&mut self, term: Language) -> Members {
        let mut parts = self.node(term).children();
        if matches!(self.node(term), Node::Concat(..)) {
            while let Node::Concat(head, tail) = *self.node(parts[parts.len() - 1]) {
                parts.pop();
                parts.extend([head, tail]);
            }
        }
        self.work += parts.len() as u64;
        parts
    }
}
