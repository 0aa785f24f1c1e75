//! What a state carries beside its term, and how the empty word changes it.

use ahash::AHashSet;
use smallvec::{SmallVec, smallvec};

use super::words::{Word, Words};
use crate::support::{Algebra, Coefficient, FunctionId, Term, TermView};

/// What happens to the bindings between two letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Action {
    Open(FunctionId),
    /// The innermost open group ends, and binds what it has read.
    Close,
    /// The term matches the empty word, in every way that it can.
    Skip(Term),
}

/// The words that groups have bound, and those that open groups have read so far.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bindings {
    /// Sorted by group.
    pub(super) bound: SmallVec<[(FunctionId, Word); 1]>,
    /// Outermost first.
    pub(super) open: SmallVec<[(FunctionId, Word); 1]>,
    /// The letters read of the reference that the term starts with.
    pub(super) quoted: usize,
}

impl Bindings {
    pub(super) fn word(&self, group: FunctionId) -> Option<Word> {
        self.bound.binary_search_by_key(&group, |&(name, _)| name).ok().map(|index| self.bound[index].1)
    }

    pub(super) fn read(&mut self, words: &Words, letter: u32) {
        self.open.iter_mut().for_each(|(_, word)| *word = words.followed_by(*word, letter));
    }

    pub(super) fn close(&mut self) {
        let Some((group, word)) = self.open.pop() else { return };
        match self.bound.binary_search_by_key(&group, |&(name, _)| name) {
            Ok(index) => self.bound[index].1 = word,
            Err(index) => self.bound.insert(index, (group, word)),
        }
    }

    /// Ends a reference, if all of its word has been read.
    pub(super) fn end_quote(&mut self, group: FunctionId) -> bool {
        let is_read = self.word(group).is_some_and(|word| word.len() == self.quoted);
        if is_read {
            self.quoted = 0;
        }
        is_read
    }

    /// About what a list or a set takes for it.
    pub(super) fn bytes(&self) -> usize {
        2 * size_of::<Self>() + size_of::<(FunctionId, Word)>() * (self.bound.len() + self.open.len())
    }

    /// Shows `visit` the bindings after each way to do the actions, until it breaks or a cap is met.
    pub(super) fn after(
        &self,
        algebra: &mut Algebra<'_>,
        actions: &[Action],
        mut visit: impl FnMut(Bindings) -> std::ops::ControlFlow<()>,
    ) {
        // Each action with the place of the next. The ways that part at a sum meet again at the same place.
        let mut agenda: SmallVec<[(Action, Option<usize>); 8]> = SmallVec::new();
        let plan = |agenda: &mut SmallVec<_>, actions: &[Action], then: Option<usize>| {
            actions.iter().rev().fold(then, |next, &action| {
                agenda.push((action, next));
                Some(agenda.len() - 1)
            })
        };
        let mut ways: SmallVec<[_; 2]> = smallvec![(plan(&mut agenda, actions, None), self.clone())];
        let mut seen: Option<AHashSet<(Option<usize>, Bindings)>> = None;
        while let Some((place, mut bindings)) = ways.pop() {
            if let Some(seen) = &mut seen
                && !seen.insert((place, bindings.clone()))
            {
                continue;
            }
            let held = (ways.len() + seen.as_ref().map_or(0, |seen| seen.len())) * bindings.bytes();
            if algebra.is_capped(4, held + 32 * agenda.len()) {
                return;
            }
            let Some((action, mut next)) = place.map(|place| agenda[place]) else {
                if visit(bindings).is_break() {
                    return;
                }
                continue;
            };
            match action {
                Action::Open(group) => bindings.open.push((group, Word::default())),
                Action::Close => bindings.close(),
                Action::Skip(term) if algebra.null(term) == Coefficient::ZERO => continue,
                Action::Skip(term) => match algebra.view(term) {
                    TermView::GroupEnd(_) => bindings.close(),
                    TermView::Reference(group) if !bindings.end_quote(group) => continue,
                    TermView::Group(group, inner) => {
                        next = plan(&mut agenda, &[Action::Open(group), Action::Skip(inner), Action::Close], next);
                    }
                    TermView::Product(first, rest) if !is_inert(algebra, term) => {
                        next = plan(&mut agenda, &[Action::Skip(first), Action::Skip(rest)], next);
                    }
                    TermView::Sum(summands) if !is_inert(algebra, term) => {
                        seen.get_or_insert_default();
                        let starts = summands.map(|(_, summand)| plan(&mut agenda, &[Action::Skip(summand)], next));
                        ways.extend(starts.map(|start| (start, bindings.clone())));
                        continue;
                    }
                    _ => {}
                },
            }
            ways.push((next, bindings));
        }
    }
}

/// Whether matching the empty word neither looks at the bindings nor changes them. A star takes no empty round.
pub(super) fn is_inert(algebra: &mut Algebra<'_>, term: Term) -> bool {
    use crate::support::Value;
    // An answer is kept as zero for inert, and else as the term itself.
    let answer = algebra.rewrite("inert", term, |algebra, term, known| {
        let parts: SmallVec<[Term; 4]> = match algebra.view(term) {
            _ if algebra.null(term) == Coefficient::ZERO => return Some(Value::ZERO),
            TermView::Group(..) | TermView::GroupEnd(_) | TermView::Reference(_) => return Some(Value::pure(term)),
            TermView::Product(first, rest) => smallvec![first, rest],
            TermView::Sum(summands) => summands.map(|(_, summand)| summand).collect(),
            _ => SmallVec::new(),
        };
        let answers: SmallVec<[_; 4]> = parts.into_iter().map(known).collect();
        let is_inert = answers.into_iter().try_fold(true, |all, answer| Some(all & (answer? == Value::ZERO)))?;
        Some(if is_inert { Value::ZERO } else { Value::pure(term) })
    });
    answer == Value::ZERO
}
