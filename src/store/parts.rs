//! Iterators over the parts of a node.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use super::{Coefficient, Places, Store, Term};

/// The arguments of a call or the operands of an operator, in order.
#[derive(Clone, Debug)]
pub struct Operands<'a>(pub(super) std::slice::Iter<'a, AtomicU32>);

impl Iterator for Operands<'_> {
    type Item = Term;

    #[inline]
    fn next(&mut self) -> Option<Term> {
        self.0.next().map(|word| Term(word.load(Relaxed)))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl ExactSizeIterator for Operands<'_> {}

#[derive(Clone)]
pub(crate) enum Summands<'a> {
    Single(Option<Term>),
    Plain(std::slice::Iter<'a, AtomicU32>),
    Weighted(std::slice::Iter<'a, [AtomicU32; 2]>),
    Set(Places, &'a Store),
    /// With the next link, and the number of all that are left.
    Linked(std::slice::Iter<'a, AtomicU32>, Term, u32, &'a Store),
}

impl Summands<'_> {
    /// The term alone, or nothing for `0`.
    #[inline]
    pub(crate) fn single(term: Term) -> Self {
        Summands::Single(Some(term).filter(|&term| term != Term::ZERO))
    }
}

impl Iterator for Summands<'_> {
    type Item = (Coefficient, Term);

    #[inline(always)]
    fn next(&mut self) -> Option<(Coefficient, Term)> {
        Some(match self {
            Summands::Single(term) => (Coefficient::ONE, term.take()?),
            Summands::Plain(words) => (Coefficient::ONE, Term(words.next()?.load(Relaxed))),
            Summands::Weighted(pairs) => {
                let [term, coefficient] = pairs.next()?;
                (Coefficient(coefficient.load(Relaxed)), Term(term.load(Relaxed)))
            }
            Summands::Set(places, store) => (Coefficient::ONE, store.universe.term(places.next()?)),
            Summands::Linked(words, base, left, store) => {
                *left = left.checked_sub(1)?;
                if words.len() == 0 {
                    (*words, *base) = store.node(*base).link().map(|link| (link.own.iter(), link.base))?;
                }
                (Coefficient::ONE, Term(words.next()?.load(Relaxed)))
            }
        })
    }

    /// It looks at the form once, and not for each summand.
    #[inline(always)]
    fn fold<B, F: FnMut(B, Self::Item) -> B>(mut self, mut folded: B, mut fold: F) -> B {
        match self {
            Summands::Plain(words) => {
                words.fold(folded, |folded, word| fold(folded, (Coefficient::ONE, Term(word.load(Relaxed)))))
            }
            Summands::Set(places, store) => {
                places.fold(folded, |folded, place| fold(folded, (Coefficient::ONE, store.universe.term(place))))
            }
            _ => {
                for summand in self.by_ref() {
                    folded = fold(folded, summand);
                }
                folded
            }
        }
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let length = match self {
            Summands::Single(term) => term.is_some().into(),
            Summands::Plain(words) => words.len(),
            Summands::Weighted(pairs) => pairs.len(),
            Summands::Set(places, _) => places.len(),
            Summands::Linked(_, _, left, _) => *left as usize,
        };
        (length, Some(length))
    }
}

impl ExactSizeIterator for Summands<'_> {}
