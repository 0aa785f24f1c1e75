//! How fast the largest coefficient grows, for `lincomb` over `nat` with no call inside a call.
//!
//! The written calls bound the law from above, and those that words reach from below.

use ahash::AHashSet;

use super::answer::CoefficientLaw;
use super::budget::Budget;
use super::flow::{Tuple, tuples};
use super::graph::{Edge, Graph};
use super::model::{Model, Shape};
use super::patterns;
use super::theorems::Facts;
use crate::analysis::trail::Trail;
use crate::base::error::Result;
use crate::store::Term;
use crate::support::Properties;
use crate::weight::WeightKind;

/// The built-in functions whose result is zero or not as their arguments are.
const ZERO_BY_ARGUMENTS: [&str; 5] = ["Max", "Min", "Prod", "ExtMult", "Not"];

pub(super) fn applies(model: Model<'_>, facts: &Facts<'_>) -> bool {
    model.properties == Properties::LINEAR
        && model.store.weights.kind == Some(WeightKind::Nat)
        && !model.calls_collapse
        && !facts.has_nested_call()
}

/// It runs out of budget if the values of a function keep a call with a higher law out of reach.
pub(super) fn law(facts: &Facts<'_>, budget: &mut Budget<'_, '_>) -> Result<CoefficientLaw> {
    let written = facts.holders(Properties::LINEAR).unwrap_or_default();
    let written = budget.sorted(written.into_iter().map(|call| ((), call)).collect());
    let written: Vec<Term> = written.into_iter().map(|(_, call)| call).collect();
    let highest = law_of(&written, budget)?;

    let (mut states, mut outlines, mut reached) = (budget.initial_states(), AHashSet::new(), Vec::new());
    let (mut lowest, mut index) = (CoefficientLaw::Bounded, 0);
    while let Some(&state) = states.get(index) {
        index += 1;
        let (outline, calls) = outline(state, budget)?;
        let is_new = outlines.insert(outline);
        reached.extend(calls.into_iter().filter(|_| is_new));
        if index.is_power_of_two() && !reached.is_empty() {
            lowest = lowest.max(if reached == written { highest } else { law_of(&reached, budget)? });
            reached.clear();
        }
        if lowest == highest {
            break;
        }
        for (_, value) in is_new.then(|| budget.deriver.row(state)).transpose()?.iter().flat_map(|row| row.entries()) {
            let successors = budget.leaves([value]);
            budget.spend(successors.len())?;
            states.extend(successors);
        }
    }
    Ok(lowest.max(law_of(&reached, budget)?))
}

/// The calls on which the next letter acts, and a key. States with one key lead to states with the same keys.
fn outline(state: Term, budget: &mut Budget<'_, '_>) -> Result<(Vec<u32>, Vec<Term>)> {
    let (model, store) = (budget.model, budget.model.store);
    let (mut key, mut calls, mut pending) = (Vec::new(), Vec::new(), vec![(state, false)]);
    while let Some((term, is_followed)) = pending.pop() {
        let (node, before) = (store.node(term), key.len());
        key.push(node.kind() as u32);
        match model.shape(node) {
            Shape::Weighted => {
                key.push(node.weight().0);
                pending.push((node.first(), is_followed));
            }
            Shape::Product => {
                key.push(node.second().address());
                pending.push((node.first(), true));
            }
            Shape::Operator => {
                key.push(node.function().0);
                pending.extend(node.operands().map(|operand| (operand, is_followed)));
            }
            Shape::Call => {
                let signature = store.weights.signature(node.function());
                let is_known = signature.is_built_in && ZERO_BY_ARGUMENTS.contains(&signature.name.as_str());
                key.extend([node.function().0, if is_known || !is_followed { 0 } else { term.address() }]);
                for argument in node.operands() {
                    let mut atoms: Vec<u32> = model.atoms(argument).iter().map(|(_, atom)| atom.address()).collect();
                    atoms.sort_unstable();
                    key.push(atoms.len() as u32);
                    key.extend(atoms);
                }
                calls.push(term);
            }
            _ => key.push(term.address()),
        }
        budget.spend(key.len() - before)?;
    }
    Ok((key, calls))
}

/// Weber and Seidl's degree of the flow in these calls. A node is an atom, and after it one for each other argument
/// that must stay alive. Their moves are part of an edge's label, so that only the first atom's paths are counted.
fn law_of(calls: &[Term], budget: &mut Budget<'_, '_>) -> Result<CoefficientLaw> {
    budget.holding(|budget| {
        let (model, mut nodes, mut labels, mut graph) =
            (budget.model, Trail::<Tuple>::new(), Trail::new(), Graph::default());
        for call in calls.iter().map(|&call| model.store.node(call)) {
            let mut arguments: Vec<Term> = call.operands().collect();
            for index in 0..arguments.len() {
                arguments.swap(0, index);
                let group = &arguments[..if model.is_absorbing(call) { arguments.len() } else { 1 }];
                for (tuple, _) in tuples(group, budget.left() / group.len(), budget)? {
                    budget.spend(tuple.len())?;
                    nodes.reach(tuple, None, None);
                }
            }
        }
        while let Some(atoms) = nodes.get(graph.len()).cloned() {
            let mut edges = Vec::new();
            for (letter, _) in budget.row(atoms[0])?.entries() {
                let steps = atoms.iter().map(|&atom| budget.derive(atom, letter)).collect::<Result<Vec<_>, _>>()?;
                let firsts = model.heavy_atoms(steps[0]);
                let others = tuples(&steps[1..], budget.left() / steps.len(), budget)?;
                budget.spend((firsts.len() * others.len()).saturating_mul(steps.len()))?;
                budget.deriver.held += 64 * firsts.len() * others.len();
                let firsts = budget.sorted(firsts);
                for (others, _) in others {
                    let letter = labels.reach((letter, others.clone()), None, None) as u32;
                    edges.extend(firsts.iter().map(|&(is_heavy, first)| {
                        let target =
                            nodes.reach([first].into_iter().chain(others.iter().copied()).collect(), None, None);
                        Edge { letter, target: target as u32, is_heavy }
                    }));
                }
            }
            edges.sort_by_key(|edge| edge.letter);
            graph.0.push(edges);
        }
        Ok(match patterns::degree(&graph, budget)? {
            None => CoefficientLaw::Exponential,
            Some(0) => CoefficientLaw::Bounded,
            Some(degree) => CoefficientLaw::Polynomial { degree },
        })
    })
}
