//! The weight of one word, in time linear in the word.
//!
//! While derivatives are linear, the word is read forwards with one weight a state. From the first
//! function node on, it is read to its end to find the states, and weighed backwards from there.

use ahash::AHashMap;
use indexmap::IndexSet;
use smallvec::SmallVec;

use crate::base::error::Result;
use crate::derive::Deriver;
use crate::store::{Coefficient, FunctionId, Kind, Store, Term, Value, WeightTable};
use crate::syntax::Letter;
use crate::weight::Semiring;

/// The weight that `start` gives to the letters, which are in reading order.
pub(super) fn weigh<R: Semiring>(mut deriver: Deriver<'_>, start: Term, word: &[Letter]) -> Result<R::Value> {
    let store = deriver.algebra.store;
    let table = WeightTable::<R>::of(&store.weights);
    let mut reached = vec![(start, table.ring.one())];
    let mut next: Vec<(Term, R::Value)> = Vec::new();
    let (mut rest, zero) = (word, table.ring.zero());
    'forwards: while let [letter, after @ ..] = rest {
        // Such a sum is stored, so this pays only while the rest of the word is shorter than it.
        if let [(state, _)] = &mut reached[..]
            && let value = deriver.row(*state)?.get(*letter)
            && let Some(sum) = deriver.as_one_sum(value, after.len())?
        {
            (*state, rest) = (sum, after);
            continue;
        }
        next.clear();
        deriver.held = 0;
        for (state, weight) in &reached {
            for (coefficient, target) in store.summands(deriver.row(*state)?.get(*letter)) {
                if !store.node(target).is_term() {
                    break 'forwards;
                }
                next.push((
                    target,
                    if coefficient == Coefficient::ONE {
                        weight.clone()
                    } else {
                        table.mul(weight, &*table.value(coefficient)?)
                    },
                ));
                deriver.held += size_of::<(Term, R::Value)>() + (table.ring.bits(weight) / 8) as usize;
                deriver.poll(work_of(table, weight))?;
            }
        }
        next.sort_unstable_by_key(|(target, _)| target.address());
        reached.clear();
        for like in next.chunk_by(|left, right| left.0 == right.0) {
            let weight = table.sum(&mut like.iter().map(|(_, weight)| weight.clone()).collect())?;
            if weight != zero {
                reached.push((like[0].0, weight));
            }
        }
        rest = after;
    }
    let ends = weigh_backwards(table, &mut deriver, reached.iter().map(|&(state, _)| state).collect(), rest)?;
    table.sum(&mut reached.iter().zip(&ends).map(|((_, before), after)| table.mul(before, after)).collect())
}

fn work_of<R: Semiring>(table: &WeightTable<R>, weight: &R::Value) -> usize {
    4 + (table.ring.bits(weight) / 64) as usize
}

/// Weights times the values in numbered slots.
type Combination = SmallVec<[(Coefficient, u32); 2]>;

enum Step {
    Apply(FunctionId, Vec<Combination>),
    Scale(Combination, Coefficient),
}

/// How to weigh a set of states from the weights of its targets by one letter. The targets fill the
/// first slots, and each step one more.
struct Plan {
    targets: usize,
    steps: Vec<Step>,
    results: Vec<Combination>,
}

/// The weight that each of the states gives to the word.
fn weigh_backwards<R: Semiring>(
    table: &WeightTable<R>,
    deriver: &mut Deriver<'_>,
    states: Vec<Term>,
    word: &[Letter],
) -> Result<Vec<R::Value>> {
    let store = deriver.algebra.store;
    let mut sets: IndexSet<Vec<Term>, ahash::RandomState> = IndexSet::from_iter([states]);
    let mut plans: Vec<Plan> = Vec::new();
    let mut planned: AHashMap<(usize, Letter), usize> = AHashMap::new();
    let (mut path, mut set) = (Vec::with_capacity(word.len()), 0);
    for &letter in word {
        let index = *planned.entry((set, letter)).or_insert(plans.len());
        if index == plans.len() {
            let values =
                sets[set].iter().map(|&state| Ok(deriver.row(state)?.get(letter))).collect::<Result<Vec<_>>>()?;
            let plan = Plan::new(store, &values, &mut sets);
            deriver.held += 200 + 48 * (plan.results.len() + 4 * plan.steps.len());
            plans.push(plan);
        }
        path.push(index as u32);
        set = plans[index].targets;
        deriver.poll(4)?;
    }

    let mut slots = sets[set]
        .iter()
        .map(|&state| Ok(table.value(store.node(state).null())?.into_owned()))
        .collect::<Result<Vec<_>>>()?;
    let (mut results, mut arguments) = (Vec::new(), Vec::new());
    let evaluate = |combination: &Combination, slots: &[R::Value]| match combination[..] {
        [(Coefficient::ONE, slot)] => Ok(slots[slot as usize].clone()),
        _ => table.sum(
            &mut combination
                .iter()
                .map(|&(weight, slot)| table.scale(weight, &slots[slot as usize]))
                .collect::<Result<_>>()?,
        ),
    };
    for plan in path.into_iter().rev().map(|index| &plans[index as usize]) {
        for step in &plan.steps {
            let value = match step {
                Step::Scale(inner, weight) => table.mul(&evaluate(inner, &slots)?, &*table.value(*weight)?),
                Step::Apply(function, combinations) => {
                    arguments.clear();
                    for combination in combinations {
                        arguments.push(evaluate(combination, &slots)?);
                    }
                    table.apply(*function, &arguments)?
                }
            };
            slots.push(value);
        }
        results.clear();
        for combination in &plan.results {
            results.push(evaluate(combination, &slots)?);
        }
        deriver.poll(slots.iter().map(|value| work_of(table, value)).sum())?;
        std::mem::swap(&mut slots, &mut results);
    }
    Ok(slots)
}

impl Plan {
    fn new(store: &Store, values: &[Value], sets: &mut IndexSet<Vec<Term>, ahash::RandomState>) -> Plan {
        let applications = store.applications(values.iter().copied());
        let inner = applications.iter().flat_map(|&application| store.node(application).arguments());
        let summands = inner.chain(values.iter().copied()).flat_map(|value| store.summands(value));
        let mut leaves: Vec<Term> = summands.map(|(_, term)| term).filter(|&term| store.node(term).is_term()).collect();
        leaves.sort_unstable_by_key(|leaf| leaf.address());
        leaves.dedup();
        let slots: AHashMap<Term, u32> = leaves.iter().chain(&applications).copied().zip(0..).collect();
        let combination = |value: Value| store.summands(value).map(|(weight, term)| (weight, slots[&term])).collect();
        let steps = applications.iter().map(|&application| store.node(application)).map(|node| match node.kind() {
            Kind::Scaled => Step::Scale(node.arguments().flat_map(combination).collect::<Combination>(), node.weight()),
            _ => Step::Apply(node.function(), node.arguments().map(combination).collect()),
        });
        Plan {
            steps: steps.collect(),
            results: values.iter().copied().map(combination).collect(),
            targets: sets.insert_full(leaves).0,
        }
    }
}
