//! The matrices by which letters multiply the coefficients of a weighted sum. They depend on its terms alone, and in an
//! infinite automaton the same terms come again and again.

use std::sync::Arc;

use crate::store::{Coefficient, Coefficients, Store, Term};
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
    /// By address.
    targets: Vec<(Term, Sources)>,
    /// Whether they are those of the step before.
    pub(super) is_as_before: bool,
}

impl Step {
    /// Appends `[target, coefficient…]` for the derivative of these summands.
    #[inline(always)]
    pub(super) fn multiply(
        &self,
        weights: &Coefficients,
        summands: &[[u32; 2]],
        pairs: &mut Vec<(Coefficient, Coefficient)>,
        product: &mut Vec<u32>,
    ) {
        let pair = |&(place, weight): &(u32, Coefficient)| (Coefficient(summands[place as usize][1]), weight);
        for (target, sources) in &self.targets {
            let weight = match &sources[..] {
                [only] => weights.dot(&[pair(only)]),
                [first, second] => weights.dot(&[pair(first), pair(second)]),
                _ => {
                    pairs.clear();
                    pairs.extend(sources.iter().map(pair));
                    weights.dot(pairs)
                }
            };
            if weight != Coefficient::ZERO {
                product.extend_from_slice(&[target.0, weight.0]);
            }
        }
    }
}

/// Large weights take long enough to need a look at the caps between them.
#[inline(always)]
pub(super) fn is_light(summands: &[[u32; 2]]) -> bool {
    summands.iter().all(|&[_, weight]| !Coefficient(weight).is_stored())
}

#[inline(always)]
pub(super) fn is_weighted(summands: &[[u32; 2]]) -> bool {
    summands.iter().any(|&[_, weight]| weight != Coefficient::ONE.0)
}

pub(super) struct Plan {
    terms: Vec<u32>,
    pub(super) steps: Vec<Step>,
    pub(super) size: usize,
}

#[derive(Default)]
struct Slot {
    plan: Option<Arc<Plan>>,
    /// The hash of the terms that came last without a plan, and how often in a row.
    candidate: (u64, u32),
}

#[derive(Default)]
pub(super) struct Plans(Vec<Slot>);

impl Plans {
    #[inline]
    pub(super) fn of(&mut self, store: &Store, summands: &[[u32; 2]]) -> Option<&Arc<Plan>> {
        let terms = || summands.iter().map(|&[term, _]| term);
        let hash = terms().fold(0, |hash: u64, term| (hash ^ u64::from(term)).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        if self.0.is_empty() {
            self.0.resize_with(KEPT, Slot::default);
        }
        let slot = &mut self.0[(hash >> (64 - KEPT.ilog2())) as usize];
        if !slot.plan.as_ref().is_some_and(|plan| terms().eq(plan.terms.iter().copied())) {
            slot.candidate = (hash, if slot.candidate.0 == hash { slot.candidate.1.saturating_add(1) } else { 1 });
            slot.plan = Some((slot.candidate.1 == SIGHTINGS).then(|| Plan::new(store, terms().collect()))??.into());
            slot.candidate = (0, 0);
        }
        slot.plan.as_ref()
    }
}

impl Plan {
    /// `None` if the letter leads nowhere.
    pub(super) fn step(&self, letter: Letter) -> Option<&Step> {
        self.steps.iter().find(|step| step.letter == letter)
    }

    /// The step of a letter that leads to just the plan's own terms.
    pub(super) fn round(&self, letter: Letter) -> Option<&Step> {
        self.step(letter).filter(|step| step.targets.iter().map(|(target, _)| &target.0).eq(&self.terms))
    }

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
        let mut steps: Vec<Step> = Vec::new();
        for column in entries.chunk_by(|left, right| left.0 == right.0) {
            let targets = column.chunk_by(|left, right| left.1 == right.1);
            let targets: Vec<_> =
                targets.map(|like| (like[0].1, like.iter().map(|entry| (entry.2, entry.3)).collect())).collect();
            let is_as_before = steps.last().is_some_and(|last| last.targets == targets);
            steps.push(Step { letter: column[0].0, targets, is_as_before });
        }
        Some(Plan { terms, steps, size: entries.len() })
    }
}
