//! Derivatives by all letters at once, and the cases that a term splits into.
//!
//! A derivative is one term, as Brzozowski's is. Splitting it into cases gives the partial derivatives, with
//! intersections distributed, one conjunct at a time and only where a search goes.

use smallvec::{SmallVec, smallvec};

use super::terms::{Language, Languages, Members, Node, Run, UNBOUNDED};
use crate::base::stop::Stop;

/// The derivatives that are not zero, by letter.
type Row = SmallVec<[Run; 8]>;

/// How far into a term its unions are looked for.
const INSPECTED_DEPTH: usize = 6;

fn push(row: &mut Row, run: Run) {
    match row.last_mut() {
        _ if run.target == Language::ZERO || run.start == run.end => {}
        Some(last) if last.end == run.start && last.target == run.target => last.end = run.end,
        _ => row.push(run),
    }
}

impl Languages {
    pub(crate) fn row(&mut self, term: Language) -> Result<Row, Stop> {
        let mut pending: SmallVec<[Language; 16]> = smallvec![term];
        while let Some(&next) = pending.last() {
            self.poll()?;
            if self.facts(next).row.is_some() {
                pending.pop();
                continue;
            }
            let (operands, before) = (self.operands(next), pending.len());
            pending.extend(operands.iter().copied().filter(|&operand| self.facts(operand).row.is_none()));
            if pending.len() == before {
                let row = self.derive(next, &operands)?;
                self.facts_mut(next).row = Some((self.runs.len(), row.len() as u32));
                self.runs.extend(row);
            }
        }
        Ok(self.known_row(term))
    }

    /// The derivative by one letter.
    pub(super) fn step(&mut self, term: Language, letter: u32) -> Result<Language, Stop> {
        let row = self.row(term)?;
        Ok(row.iter().find(|run| (run.start..run.end).contains(&letter)).map_or(Language::ZERO, |run| run.target))
    }

    pub(crate) fn accepts(&mut self, term: Language, word: &[u32]) -> Result<bool, Stop> {
        let rest = word.iter().try_fold(term, |term, &letter| self.step(term, letter))?;
        Ok(self.has_empty_word(rest))
    }

    fn known_row(&self, term: Language) -> Row {
        let (start, length) = self.facts(term).row.expect("operands are derived first");
        Row::from_slice(&self.runs[start..][..length as usize])
    }

    /// The terms whose rows make this one's.
    fn operands(&mut self, term: Language) -> Members {
        let Node::Concat(head, tail) = *self.node(term) else { return self.node(term).children() };
        match *self.node(head) {
            Node::Concat(first, second) => {
                let rest = self.concat(second, tail);
                smallvec![self.concat(first, rest)]
            }
            _ if self.has_empty_word(head) => smallvec![head, tail],
            _ => smallvec![head],
        }
    }

    fn derive(&mut self, term: Language, operands: &[Language]) -> Result<Row, Stop> {
        let mut rows: SmallVec<[Row; 3]> = operands.iter().map(|&operand| self.known_row(operand)).collect();
        match *self.node(term) {
            Node::Zero | Node::One | Node::Union(_) => {}
            Node::Class(ref ranges) => {
                let ranges = ranges.iter().filter(|range| !range.is_empty());
                return Ok(ranges
                    .map(|range| Run { start: range.start, end: range.end, target: Language::ONE })
                    .collect());
            }
            Node::Concat(head, _) if matches!(self.node(head), Node::Concat(..)) => {}
            Node::Concat(_, tail) => rows[0] = self.spread(&rows[0], |store, part| store.concat(part, tail))?,
            Node::Repeat(inner, min, max) => {
                let rest = self.repeated(inner, min.saturating_sub(1), if max == UNBOUNDED { max } else { max - 1 });
                return self.spread(&rows[0], |store, part| store.concat(part, rest));
            }
            Node::Meet(_) => {
                return self.overlay(&rows, operands.len(), |store, targets| Ok(store.meet(targets)));
            }
            Node::Not(_) => {
                rows.push(smallvec![Run { start: 0, end: self.letters, target: Language::ZERO }]);
                return self.overlay(&rows, 1, |store, targets| Ok(store.not(targets[0])));
            }
            Node::Shuffle(left, right) | Node::Infiltrate(left, right) => {
                let shares = matches!(self.node(term), Node::Infiltrate(..));
                if shares {
                    let both = self.overlay(&rows, 2, |store, targets| {
                        let mut pairs = Members::new();
                        for left in store.alternatives(targets[0]) {
                            pairs.push(store.each(targets[1], |store, right| store.interleave(left, right, true))?);
                        }
                        Ok(store.union(&pairs))
                    })?;
                    rows.push(both);
                }
                rows[0] = self.spread(&rows[0], |store, part| store.interleave(part, right, shares))?;
                rows[1] = self.spread(&rows[1], |store, part| store.interleave(left, part, shares))?;
            }
        }
        if rows.len() == 1 {
            return Ok(rows.remove(0));
        }
        self.overlay(&rows, 1, |store, targets| Ok(store.union(targets)))
    }

    /// The union of what `change` makes of each alternative.
    fn each(&mut self, term: Language, change: impl Fn(&mut Self, Language) -> Language) -> Result<Language, Stop> {
        let mut parts = self.alternatives(term);
        for part in &mut parts {
            self.poll()?;
            *part = change(self, *part);
        }
        Ok(self.union(&parts))
    }

    fn spread(&mut self, row: &Row, change: impl Fn(&mut Self, Language) -> Language) -> Result<Row, Stop> {
        let mut changed = Row::new();
        let mut last = (Language::ZERO, Language::ZERO);
        for &run in row {
            if run.target != last.0 {
                last = (run.target, self.each(run.target, &change)?);
            }
            push(&mut changed, Run { target: last.1, ..run });
        }
        Ok(changed)
    }

    /// Joins the targets of each stretch of letters that at least `needed` of the rows cover, in the rows' order.
    fn overlay(
        &mut self,
        rows: &[Row],
        needed: usize,
        join: impl Fn(&mut Self, &[Language]) -> Result<Language, Stop>,
    ) -> Result<Row, Stop> {
        let mut cuts: SmallVec<[u32; 32]> = rows.iter().flatten().flat_map(|run| [run.start, run.end]).collect();
        cuts.sort_unstable();
        cuts.dedup();
        let mut stretches: SmallVec<[Members; 8]> = smallvec![Members::new(); cuts.len()];
        let (held, place) = (self.held, |letter: u32| cuts.partition_point(|&cut| cut < letter));
        for run in rows.iter().flatten() {
            let covered = &mut stretches[place(run.start)..place(run.end)];
            covered.iter_mut().for_each(|targets| targets.push(run.target));
            self.work += 2 + covered.len() as u64;
            self.held += 8 * covered.len();
            self.poll()?;
        }
        let mut row = Row::new();
        let mut joined: SmallVec<[(&Members, Language); 8]> = SmallVec::new();
        for (ends, targets) in cuts.windows(2).zip(&stretches).filter(|(_, targets)| targets.len() >= needed) {
            self.poll()?;
            let target = match joined.iter().rev().take(8).find(|(earlier, _)| *earlier == targets) {
                Some(&(_, target)) => target,
                None => join(self, targets)?,
            };
            joined.push((targets, target));
            push(&mut row, Run { start: ends[0], end: ends[1], target });
        }
        self.held = held;
        Ok(row)
    }

    /// Smaller terms whose union this one is, if it splits.
    pub(super) fn cases(&mut self, term: Language) -> Result<Option<Members>, Stop> {
        self.cases_within(term, INSPECTED_DEPTH)
    }

    fn cases_within(&mut self, term: Language, depth: usize) -> Result<Option<Members>, Stop> {
        let Some(depth) = depth.checked_sub(1) else { return Ok(None) };
        Ok(match self.node(term).clone() {
            Node::Union(members) => Some(members),
            Node::Not(inner) => match self.node(inner).clone() {
                Node::Meet(members) => Some(members.into_iter().map(|member| self.not(member)).collect()),
                Node::Union(members) if members.iter().any(|&member| matches!(self.node(member), Node::Not(_))) => {
                    let opposites: Members = members.into_iter().map(|member| self.not(member)).collect();
                    Some(smallvec![self.meet(&opposites)])
                }
                _ => None,
            },
            // A leading union needs no splitting, since the derivative distributes over it.
            Node::Concat(head, tail) if !matches!(self.node(head), Node::Union(_)) => {
                let cases = self.cases_within(head, depth)?;
                cases.map(|cases| cases.into_iter().map(|case| self.concat(case, tail)).collect())
            }
            Node::Meet(mut members) => {
                for index in 0..members.len() {
                    let Some(mut cases) = self.cases_within(members[index], depth)? else { continue };
                    for case in &mut cases {
                        self.poll()?;
                        members[index] = *case;
                        *case = self.meet(&members);
                    }
                    return Ok(Some(cases));
                }
                None
            }
            _ => None,
        })
    }

    /// A part of the language that has all its words of at most `length` letters, and a length below which
    /// it lacks none.
    pub(super) fn narrowed(&mut self, term: Language, length: u64) -> (Language, Option<u64>) {
        let mut cut = None;
        (self.narrowed_within(term, length, INSPECTED_DEPTH, &mut cut), cut)
    }

    fn narrowed_within(&mut self, term: Language, length: u64, depth: usize, cut: &mut Option<u64>) -> Language {
        let least = self.lengths(term).least;
        if least > length {
            *cut = Some(cut.map_or(least, |cut| cut.min(least)));
            return Language::ZERO;
        }
        let (Node::Union(members) | Node::Meet(members), 1..) = (self.node(term), depth) else { return term };
        let members = members.clone();
        self.work += members.len() as u64;
        let narrowed: Members =
            members.iter().map(|&part| self.narrowed_within(part, length, depth - 1, cut)).collect();
        match self.node(term) {
            _ if narrowed == members => term,
            Node::Union(_) => self.union(&narrowed),
            _ => self.meet(&narrowed),
        }
    }
}
