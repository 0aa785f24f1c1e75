//! Follows `d(E.F)` along nullable factors, so that deriving a product does not derive its suffixes.
//!
//! The row of each suffix of `(a*){n}` has a term for each later suffix. A sum of all suffixes would merge n rows of
//! n terms, so there the weights flow down the suffixes instead, and each first factor is derived once.

use indexmap::IndexMap;

use super::Deriver;
use super::buffers::Then;
use crate::base::stop::Stop;
use crate::store::{Coefficient, Kind, Node, Term, Value};
use crate::support::{Products, Settling, Sums};
use crate::term::Identities;

/// With fewer summands that start long chains, merging their rows is quicker.
pub(super) const FEW_CHAINS: usize = 32;
/// The nullable factors in a row that make a chain long.
const LONG_CHAIN: usize = 8;

/// A suffix, with the weight that has flowed into it and the number of longer ones that have yet to pass theirs on.
type Flows = IndexMap<Term, (Coefficient, u32), ahash::RandomState>;

impl Deriver<'_> {
    /// Gathers the operands of one product.
    pub(super) fn follow_factors(&mut self, mut product: Term) -> Result<(), Stop> {
        let store = self.algebra.store;
        let (mut weight, mut last) = (Coefficient::ONE, [(Term::ZERO, Term::ZERO); 2]);
        loop {
            let (first, rest) = (store.node(product).first(), store.node(product).second());
            last = [(first, rest), self.innermost(first, rest, last)];
            self.need(weight, last[1].0, Then::Times(last[1].1));
            let null = store.node(first).null();
            weight = store.weights.mul(weight, null);
            if null == Coefficient::ZERO || weight == Coefficient::ZERO {
                return Ok(());
            }
            if store.node(rest).kind() != Kind::Product {
                self.need(weight, rest, Then::Keep);
                return Ok(());
            }
            product = rest;
            self.poll(if weight == Coefficient::ONE { 2 } else { 64 })?;
        }
    }

    /// Gathers the operand of a star around a star.
    pub(super) fn follow_stars(&mut self, star: Term) -> bool {
        let (inner, follower) = self.innermost(star, Term::ONE, [(Term::ZERO, Term::ZERO); 2]);
        (inner != star).then(|| self.need(Coefficient::ONE, inner, Then::Times(follower))).is_some()
    }

    /// `d(E**) ⋉ F` is `d(E*) ⋉ E**.F`, so a pile of stars needs only the row of the innermost. Each of the others
    /// would be as long as the pile below it. `known` is a term and a follower, with what they gave.
    #[inline]
    fn innermost(&mut self, mut term: Term, mut follower: Term, known: [(Term, Term); 2]) -> (Term, Term) {
        let store = self.algebra.store;
        let is_star = |term| store.node(term).kind() == Kind::Star && store.node(term).null() == Coefficient::ONE;
        while self.properties.products == Products::Spelled && is_star(term) && is_star(store.node(term).first()) {
            (term, follower) = (store.node(term).first(), self.algebra.product(term, follower));
            if (term, follower) == known[0] {
                return known[1];
            }
        }
        (term, follower)
    }

    /// The rest of a product whose first factor is nullable.
    #[inline]
    fn skipped(&self, term: Term) -> Option<Term> {
        let node = self.algebra.store.node(term);
        (node.kind() == Kind::Product && self.algebra.null(node.first()) != Coefficient::ZERO).then(|| node.second())
    }

    /// Gathers the operands of a sum that is large, or Boolean and no bit set: its base as a whole, and its own
    /// summands by their chains if many are long. False for any other, or if the support has not declared that it may
    /// be regrouped.
    #[inline]
    pub(super) fn follow_sum(&mut self, term: Term, sum: Node<'_>) -> Result<bool, Stop> {
        let (store, link) = (self.algebra.store, sum.link());
        let own = link.map_or_else(|| sum.summands(), |link| link.own());
        // The steps of bit sets and the plans of weighted sums are made from their summands' rows.
        let needs_rows = !store.has_sets || sum.shape().is_set();
        if (needs_rows && own.len() <= FEW_CHAINS) || self.properties.sums == Sums::Unknown || store.weights.rounds {
            return Ok(false);
        }
        if let Some(link) = link {
            self.algebra.likely_base = term;
            if link.base != Term::ZERO {
                self.need(Coefficient::ONE, link.base, Then::Keep);
            }
        }
        let is_long = |&(_, summand): &(Coefficient, Term)| {
            std::iter::successors(self.skipped(summand), |&rest| self.skipped(rest)).nth(LONG_CHAIN - 1).is_some()
        };
        if own.len() > FEW_CHAINS && own.clone().filter(is_long).nth(FEW_CHAINS).is_some() {
            return self.flow(own.map(|(weight, summand)| (summand, (weight, 0))).collect()).map(|()| true);
        }
        own.for_each(|(weight, summand)| match self.led_by_letter(store.node(summand)) {
            Some((letter, rest)) if !needs_rows => self.gathered.leaves.push((letter, weight, rest)),
            _ => self.need(weight, summand, Then::Keep),
        });
        Ok(true)
    }

    /// The sum that a combination spells, if it has more than `least` terms, and its one row serves for all of theirs.
    /// Those could be quadratic together.
    pub(crate) fn as_one_sum(&mut self, value: Value, least: usize) -> Result<Option<Term>, Stop> {
        let (store, properties) = (self.algebra.store, self.properties);
        let is_linear = properties.sums == Sums::Combined
            && matches!(properties.settling, Settling::Nothing | Settling::Broken)
            && self.scheme.monad.is_none()
            && self.scheme.rule.is_none()
            && store.identities == Identities::Linear
            && !store.weights.rounds;
        let is_large = value.is_spread() && store.summands(value).len() > least.max(FEW_CHAINS);
        let has_only_terms = || store.summands(value).all(|(_, summand)| store.node(summand).is_term());
        (is_large && is_linear && has_only_terms()).then(|| self.spell(value)).transpose()
    }

    fn flow(&mut self, mut flows: Flows) -> Result<(), Stop> {
        let store = self.algebra.store;
        let mut next = 0;
        while let Some((&suffix, _)) = flows.get_index(next) {
            if let Some(rest) = self.skipped(suffix) {
                flows.entry(rest).or_insert((Coefficient::ZERO, 0)).1 += 1;
            }
            next += 1;
            self.poll(8)?;
        }
        let mut ready: Vec<Term> = flows.iter().filter(|(_, flow)| flow.1 == 0).map(|(&suffix, _)| suffix).collect();
        while let Some(suffix) = ready.pop() {
            let (node, weight) = (store.node(suffix), flows[&suffix].0);
            let rest = self.skipped(suffix);
            match rest {
                _ if weight == Coefficient::ZERO => {}
                Some(rest) => self.need(weight, node.first(), Then::Times(rest)),
                None => self.need(weight, suffix, Then::Keep),
            }
            if let Some(rest) = rest {
                let (flowed, waiting) = &mut flows[&rest];
                let passed = store.weights.mul(weight, self.algebra.null(node.first()));
                *flowed = if *flowed == Coefficient::ZERO { passed } else { store.weights.add(*flowed, passed) };
                *waiting -= 1;
                ready.extend((*waiting == 0).then_some(rest));
            }
            self.poll(8 + store.weights.work_on(weight))?;
        }
        Ok(())
    }
}
