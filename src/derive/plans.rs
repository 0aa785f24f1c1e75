//! The matrices by which letters multiply the coefficients of a weighted sum. They depend on its terms alone, and in an
//! infinite automaton the same terms come again and again.

use crate::store::{Coefficient, Store, Term};
use crate::syntax::Letter;

/// The plans that one thread keeps, and the most entries in one.
const KEPT: usize = 64;
const LARGEST: usize = 2048;
/// A plan costs as much as several rows, so it is made for terms that have come this often.
const SIGHTINGS: u32 = 8;

/// The places of the summands that lead to a target, each with the weight of doing so.
type Sources = Vec<(u32, Coefficient)>;

pub(super) struct Step {
    pub(super) letter: Letter,
    /// By address, or `None` if they are those of the letter before.
    pub(super) targets: Option<Vec<(Term, Sources)>>,
}

pub(super) struct Plan {
    terms: Vec<u32>,
    pub(super) steps: Vec<Step>,
    pub(super) size: usize,
}

#[derive(Default)]
struct Slot {
    plan: Option<Plan>,
    /// The hash of the terms that came last without a plan, and how often in a row.
    candidate: (u64, u32),
}

#[derive(Default)]
pub(super) struct Plans(Vec<Slot>);

impl Plans {
    #[inline]
    pub(super) fn of(&mut self, store: &Store, summands: &[[u32; 2]]) -> Option<&Plan> {
        let terms = || summands.iter().map(|&[term, _]| term);
        let hash = terms().fold(0, |hash: u64, term| (hash ^ u64::from(term)).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        if self.0.is_empty() {
            self.0.resize_with(KEPT, Slot::default);
        }
        let slot = &mut self.0[(hash >> (64 - KEPT.ilog2())) as usize];
        if !slot.plan.as_ref().is_some_and(|plan| terms().eq(plan.terms.iter().copied())) {
            slot.candidate = (hash, if slot.candidate.0 == hash { slot.candidate.1.saturating_add(1) } else { 1 });
            slot.plan = Some((slot.candidate.1 == SIGHTINGS).then(|| Plan::new(store, terms().collect()))??);
            slot.candidate = (0, 0);
        }
        slot.plan.as_ref()
    }
}

impl Plan {
    #[cold]
    fn new(store: &Store, terms: Vec<u32>) -> Option<Self> {
        // Rounding and sets have rules of their own.
        if store.weights.rounds || store.has_sets {
            return None;
        }
        let mut entries = Vec::new();
        for (place, &term) in (0u32..).zip(&terms) {
            for (letter, value) in store.part_row(Term(term))?.entries() {
                for (weight, target) in store.summands(value) {
                    (entries.len() < LARGEST && !weight.is_stored())
                        .then(|| entries.push((letter, target, place, weight)))?;
                }
            }
        }
        entries.sort_unstable_by_key(|&(letter, target, place, _)| (letter, target.address(), place));
        let (mut steps, mut last) = (Vec::new(), Vec::new());
        for column in entries.chunk_by(|left, right| left.0 == right.0) {
            let targets = column.chunk_by(|left, right| left.1 == right.1);
            let targets: Vec<_> =
                targets.map(|like| (like[0].1, like.iter().map(|entry| (entry.2, entry.3)).collect())).collect();
            steps.push(Step { letter: column[0].0, targets: (targets != last).then(|| targets.clone()) });
            last = targets;
        }
        Some(Plan { terms, steps, size: entries.len() })
    }
}
