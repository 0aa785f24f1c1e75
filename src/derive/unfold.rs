//! The equations from the top down, for the supports whose products distribute.
//!
//! From the bottom up, each star and product around a letter appends its own factor to the letter's
//! derivative, which is quadratic in the nesting. Since `(m ⋉ F) ⋉ K` is `m ⋉ F.K`, the factors can be
//! gathered on the way down instead, and each letter then leads straight to what follows it.

use super::Deriver;
use super::buffers::{Part, Then};
use crate::base::stop::Stop;
use crate::store::{Coefficient, Kind, Term};
use crate::weight::WeightKind;

/// The parts that one row unfolds. Later ones get rows of their own, so a shared part is not walked
/// exponentially often.
const MOST_UNFOLDED: usize = 4 * crate::base::bounds::NESTING;
/// Beyond this many, a part that comes again is skipped where 1 + 1 = 1.
const FEW_UNFOLDED: usize = 64;

impl Deriver<'_> {
    /// Gathers the leaves and the operands of a star or a product.
    pub(super) fn unfold(&mut self, term: Term) -> Result<(), Stop> {
        let (store, mut left) = (self.algebra.store, MOST_UNFOLDED);
        let mut seen = None;
        self.gathered.unfolding.clear();
        self.unfold_factors(Part { weight: Coefficient::ONE, term, follower: Term::ONE })?;
        while let Some(part @ Part { weight, term, follower }) = self.gathered.unfolding.pop() {
            self.poll(2)?;
            let may_skip = left < MOST_UNFOLDED - FEW_UNFOLDED && store.weights.one_plus_one == Coefficient::ONE;
            if may_skip && !seen.get_or_insert_with(ahash::AHashSet::new).insert((weight, term, follower)) {
                continue;
            }
            let node = store.node(term);
            // A failed weight must not reach letters that would cancel.
            let may_unfold = left > 0 && !weight.is_failure();
            match node.kind() {
                Kind::Zero | Kind::One => {}
                Kind::Letter => self.gathered.leaves.push((node.letter(), weight, follower)),
                Kind::Sum | Kind::WeightedSum if may_unfold && node.summands().len() <= left => {
                    left -= node.summands().len();
                    node.summands().for_each(|(own, term)| {
                        self.gathered.unfolding.push(Part { weight: store.weights.mul(weight, own), term, follower })
                    });
                }
                Kind::Star | Kind::Product if may_unfold => {
                    left -= 1;
                    self.unfold_factors(part)?;
                }
                _ => self.need(weight, term, if follower == Term::ONE { Then::Keep } else { Then::Times(follower) }),
            }
        }
        Ok(())
    }

    /// Stacks the factors up to the first that is not nullable.
    fn unfold_factors(&mut self, Part { mut weight, mut term, follower }: Part) -> Result<(), Stop> {
        let store = self.algebra.store;
        // Over `bool` it does no harm to add the follower's derivative, which the row holds anyway.
        let may_add_follower = follower == Term::ONE || store.weights.kind == Some(WeightKind::Bool);
        let mut whole = if follower == Term::ONE { term } else { self.algebra.product(term, follower) };
        loop {
            let (node, whole_node) = (store.node(term), store.node(whole));
            if weight == Coefficient::ONE
                && store.has_part_row(whole_node)
                && (may_add_follower || node.null() == Coefficient::ZERO)
            {
                self.need(weight, whole, Then::Keep);
                return Ok(());
            }
            let is_last = node.kind() != Kind::Product;
            let (factor, rest) = if is_last { (term, follower) } else { (node.first(), whole_node.second()) };
            let factor_node = store.node(factor);
            let later = store.weights.mul(weight, factor_node.null());
            self.gathered.unfolding.push(match factor_node.kind() {
                Kind::Star => Part { weight: later, term: factor_node.first(), follower: whole },
                _ => Part { weight, term: factor, follower: rest },
            });
            if is_last || factor_node.null() == Coefficient::ZERO || later == Coefficient::ZERO {
                return Ok(());
            }
            (weight, term, whole) = (later, node.second(), rest);
            self.poll(if weight == Coefficient::ONE { 2 } else { 64 })?;
        }
    }
}
