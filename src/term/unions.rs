//! Sums whose coefficients are all one. A Boolean one takes the first form that fits: a bit set, a link or a slice.

use super::Algebra;
use crate::store::node::Shape;
use crate::store::universe::PLACES;
use crate::store::{Coefficient, Kind, Places, Term, Value};

/// The summands of a Boolean sum while they are gathered, with repeats.
struct Union {
    set: Places,
    /// The largest link among the parts, or `0`.
    base: Term,
    others: Vec<u32>,
}

impl Algebra<'_> {
    /// The combination of Boolean parts, or if it `SPELLS`, the sum of their terms. `None` if a weight is not one.
    #[inline]
    pub(super) fn unite<const SPELLS: bool>(&mut self, parts: &[(Coefficient, Value)]) -> Option<Value> {
        if !self.store.has_sets {
            return None;
        }
        let others = std::mem::take(&mut self.local.payload);
        let mut union = Union { set: Places::default(), base: Term::ZERO, others };
        union.others.clear();
        let value = self.gather_union::<SPELLS>(parts, &mut union).map(|()| match self.store.everything() {
            Some(everything) if SPELLS && union.others.contains(&everything.0) => Value::pure(everything),
            _ => self.united(&mut union),
        });
        self.local.payload = union.others;
        value
    }

    #[inline(always)]
    fn gather_union<const SPELLS: bool>(&mut self, parts: &[(Coefficient, Value)], union: &mut Union) -> Option<()> {
        let store = self.store;
        let count = |sum: Term| store.node(sum).link().map_or(0, |link| link.count());
        union.others.reserve(parts.len());
        for &(weight, value) in parts {
            if weight == Coefficient::ONE && store.node(value.node()).is_atom() {
                union.others.push(value.node().0);
                continue;
            }
            let mut term = if SPELLS { self.to_term(value) } else { value.node() };
            // In a combination, a sum may be one summand.
            let (node, is_opened) = (store.node(term), SPELLS || value.is_spread());
            if weight != Coefficient::ONE || (is_opened && node.kind() == Kind::WeightedSum) {
                return None;
            }
            if !(is_opened && node.kind() == Kind::Sum) {
                union.others.extend((term != Term::ZERO).then_some(term.0));
            } else if let Some(places) = node.places() {
                union.set |= places;
            } else {
                if node.link().is_some_and(|link| link.count() > count(union.base)) {
                    std::mem::swap(&mut term, &mut union.base);
                }
                store.atoms(term).for_each(|(_, summand)| union.others.push(summand.0));
            }
        }
        Some(())
    }

    #[inline(always)]
    fn united(&mut self, Union { set, base, others }: &mut Union) -> Value {
        let store = self.store;
        let is_short = *base == Term::ZERO && others.len() <= PLACES;
        self.work += others.len();
        if is_short && let Some(all) = self.placed(others, *set) {
            return self.sum_of(all);
        }
        (*set).for_each(|place| others.push(store.universe.term(place).0));
        if store.node(*base).link().is_some_and(|link| !link.can_bear(others.len())) {
            store.atoms(std::mem::replace(base, Term::ZERO)).for_each(|(_, summand)| others.push(summand.0));
            self.work += others.len();
        }
        others.sort_unstable();
        others.dedup();
        match others[..] {
            _ if *base != Term::ZERO => self.extended(others, *base),
            [only] => Value(only),
            _ if is_short => self.listed(others),
            _ => self.plain_sum(others),
        }
    }

    /// The set with the places of these terms, if each has one.
    #[inline(always)]
    fn placed(&self, terms: &[u32], mut set: Places) -> Option<Places> {
        for &term in terms {
            set |= self.store.place(Term(term))?;
        }
        Some(set)
    }

    /// The combination of the terms at these places.
    #[inline]
    pub(crate) fn sum_of(&mut self, places: Places) -> Value {
        let mut rest = places;
        match rest.next() {
            None => Value::ZERO,
            Some(only) if rest.is_empty() => Value::pure(self.store.universe.term(only)),
            Some(_) => {
                let (words, length) = places.words();
                Value::spread(self.intern_last(Shape::of_places(length), &words[..length]))
            }
        }
    }

    /// The combination of two or more terms, sorted by address.
    #[inline]
    pub(super) fn plain_sum(&mut self, terms: &mut Vec<u32>) -> Value {
        let may_be_set = self.store.has_sets && terms.len() <= PLACES;
        match may_be_set.then(|| self.placed(terms, Places::default())).flatten() {
            Some(set) => self.sum_of(set),
            None => self.listed(terms),
        }
    }

    /// The same, where they are no bit set.
    #[inline]
    fn listed(&mut self, terms: &mut Vec<u32>) -> Value {
        if self.store.take_out(terms, self.likely_base) {
            return self.extended(terms, self.likely_base);
        }
        Value::spread(self.intern_last(self.store.plain_sum(terms), terms))
    }

    fn extended(&mut self, terms: &mut Vec<u32>, base: Term) -> Value {
        let shape = self.store.extended_sum(terms, base);
        Value::spread(shape.map_or(base, |shape| self.intern_last(shape, terms)))
    }
}
