//! The canonical order of terms, in which sums print and the targets of one derivative are numbered.
//!
//! Larger terms come first. Terms of one size compare by their outermost construct and then by their
//! first differing part. Addresses play no role, so the order is the same on every run.

use std::cmp::Ordering;
use std::sync::Arc;

use ahash::{AHashMap, AHashSet};

use super::{Sizes, Terms};
use crate::store::{Coefficient, Kind, Term, Value};

type Sorted = Arc<[(Coefficient, Term)]>;

#[derive(Default)]
pub(crate) struct Order {
    pub(super) sizes: Sizes,
    sorted_sums: AHashMap<Term, Sorted>,
    /// The nodes below which every sum is in `sorted_sums`.
    prepared: AHashSet<Term>,
}

impl Order {
    /// Sorts by the items' terms.
    pub(crate) fn sort<T: Copy>(&mut self, store: &Terms, items: &mut [T], term: impl Fn(&T) -> Term) {
        if self.sizes.is_crowded(1 << 18) {
            *self = Order::default();
        }
        self.sort_keeping(store, items, term);
    }

    fn sort_keeping<T: Copy>(&mut self, store: &Terms, items: &mut [T], term: impl Fn(&T) -> Term) {
        if items.len() < 2 {
            return;
        }
        let mut sized: smallvec::SmallVec<[(u64, T); 16]> =
            items.iter().map(|item| (self.sizes.remembered(store, term(item)), *item)).collect();
        sized.sort_unstable_by(|left, right| {
            right.0.cmp(&left.0).then_with(|| self.compare(store, term(&left.1), term(&right.1)))
        });
        items.iter_mut().zip(sized).for_each(|(item, (_, sorted))| *item = sorted);
    }

    /// Follows one path down both terms, since equal parts are equal handles.
    fn compare(&mut self, store: &Terms, mut left: Term, mut right: Term) -> Ordering {
        let weights = &store.weights;
        while left != right {
            let (l, r) = (store.node(left), store.node(right));
            let by_size = self.sizes.remembered(store, right).cmp(&self.sizes.remembered(store, left));
            let outermost = by_size.then(l.kind().cmp(&r.kind())).then_with(|| match l.kind() {
                Kind::Letter => l.letter().cmp(&r.letter()),
                Kind::Call | Kind::Application | Kind::Operation => {
                    let [l, r] = [l, r].map(|node| {
                        let signature = weights.signature(node.function());
                        (&signature.name, node.arguments().len(), signature.role as u8)
                    });
                    l.cmp(&r)
                }
                Kind::State if l.first() == r.first() => store.data().compare(l.datum(), r.datum()),
                Kind::Sum | Kind::WeightedSum => l.summands().len().cmp(&r.summands().len()),
                _ => Ordering::Equal,
            });
            if outermost.is_ne() {
                return outermost;
            }
            let by_weight = |(l, r): (Coefficient, Coefficient)| weights.arithmetic.compare(l, r);
            if l.is_sum() {
                let (l, r) = (self.summands(store, left), self.summands(store, right));
                let (l, r) = l.iter().zip(&*r).find(|(l, r)| l != r).expect("distinct sums differ");
                if l.1 == r.1 {
                    return by_weight((l.0, r.0));
                }
                (left, right) = (l.1, r.1);
            } else if l.kind() == Kind::Product && l.first() == r.first() {
                (left, right) = after_common_factors(store, left, right);
            } else if let Some(parts) = l.children().zip(r.children()).find(|(l, r)| l != r) {
                (left, right) = parts;
            } else {
                // What is left to differ: a weight, or whether an argument is one sum or its summands.
                let spread = |node: crate::store::Node<'_>| node.arguments().map(Value::is_spread).collect::<Vec<_>>();
                return l
                    .coefficients()
                    .zip(r.coefficients())
                    .next()
                    .map_or(Ordering::Equal, by_weight)
                    .then_with(|| spread(l).cmp(&spread(r)));
            }
        }
        Ordering::Equal
    }

    /// Sorts the sums below first, so that comparing never recurses deeply.
    fn summands(&mut self, store: &Terms, sum: Term) -> Sorted {
        if !self.sorted_sums.contains_key(&sum) {
            let prepared = &mut self.prepared;
            for part in store.below([sum], |part, _| prepared.insert(part)) {
                if store.node(part).is_sum() {
                    let mut summands: Vec<_> = store.node(part).summands().collect();
                    self.sort_keeping(store, &mut summands, |&(_, term)| term);
                    self.sorted_sums.insert(part, summands.into());
                }
            }
        }
        Arc::clone(&self.sorted_sums[&sum])
    }

    pub(crate) fn bytes(&self) -> usize {
        32 * self.sizes.len() + 96 * self.sorted_sums.len() + 8 * self.prepared.len()
    }
}

/// Equal factors add the same to both sizes, so the sizes on the way need no look.
fn after_common_factors(store: &Terms, mut left: Term, mut right: Term) -> (Term, Term) {
    loop {
        let (l, r) = (store.node(left), store.node(right));
        if l.kind() != Kind::Product || r.kind() != Kind::Product || l.first() != r.first() {
            return (left, right);
        }
        (left, right) = (l.second(), r.second());
    }
}
