//! The twins property, which bounds the states of `det`: two cycles with one label, at atoms that one word reaches,
//! have one weight.

use dashu_base::Abs;

use super::budget::Budget;
use super::graph::{Edge, Graph};
use super::model::Signs;
use super::patterns::{self, Outcome};
use crate::analysis::trail::Trail;
use crate::base::error::Result;
use crate::syntax::Letter;
use crate::weight::RBig;

pub(super) enum Twins {
    /// The states are finitely many.
    Hold,
    /// Prefixes and pumps that may tell two atoms apart.
    Fail(Vec<[Vec<Letter>; 2]>),
}

/// The components in which pumps are taken.
const MOST_FAILURES: usize = 8;

/// A graph with a weight for each edge: a cost, or the absolute value of a number.
#[derive(Default)]
struct Weighted {
    graph: Graph,
    weights: Vec<Vec<RBig>>,
}

pub(super) fn check(most_atoms: usize, budget: &mut Budget<'_, '_>) -> Result<Twins> {
    budget.holding(|budget| {
        let Some((atoms, starts)) = derived_terms(most_atoms, budget)? else { return Ok(Twins::Fail(Vec::new())) };
        let has_costs = budget.model.signs == Signs::Costs;
        let quotient = |left: &RBig, right: &RBig| if has_costs { left - right } else { left / right };

        // Ordered pairs of paths. An edge weighs the second's weight less the first's.
        let (mut pairs, mut square) = (Trail::new(), Weighted::default());
        budget.spend(starts.saturating_mul(starts))?;
        (0..starts as u32)
            .for_each(|left| (0..starts as u32).for_each(|right| _ = pairs.reach((left, right), None, None)));
        while let Some(&(left, right)) = pairs.get(square.graph.len()) {
            let (mut edges, mut weights) = (Vec::new(), Vec::new());
            for (edge, weight) in atoms.graph.edges(left).iter().zip(&atoms.weights[left as usize]) {
                for other in atoms.graph.by_letter(right, edge.letter) {
                    budget.spend_on_place()?;
                    let next = (edge.target, atoms.graph.edges(right)[other].target);
                    edges
                        .push(Edge::light(edge.letter, pairs.reach(next, Some(square.graph.len()), Some(edge.letter))));
                    weights.push(quotient(&atoms.weights[right as usize][other], weight));
                }
            }
            square.graph.0.push(edges);
            square.weights.push(weights);
        }

        let (cycles, mut pumps) = (square.graph.cycles(), Vec::new());
        let homes = square.graph.homes(&cycles);
        let mut potentials = vec![None; square.graph.len()];
        for root in cycles.iter().map(|component| component[0]) {
            potentials[root as usize] = Some(if has_costs { RBig::ZERO } else { RBig::ONE });
            let words = square.uneven_loops(root, &homes, &mut potentials, quotient, budget)?;
            pumps.extend(words.into_iter().map(|pump| [pairs.word(root as usize), pump]));
            if pumps.len() >= 2 * MOST_FAILURES {
                break;
            }
        }
        if !pumps.is_empty() {
            return Ok(Twins::Fail(pumps));
        }
        // Numbers add up over paths, so those must be boundedly many as well.
        let outcome = patterns::search(&atoms.graph, budget, &mut |pattern, _| {
            let node =
                (0..pairs.len()).find(|&node| pairs.place(node).0 == pattern.node).expect("every atom is reached");
            pumps.push([pairs.word(node), pattern.pump]);
            Ok(if pumps.len() < MOST_FAILURES {
                std::ops::ControlFlow::Continue(())
            } else {
                std::ops::ControlFlow::Break(())
            })
        })?;
        Ok(if outcome == Outcome::None { Twins::Hold } else { Twins::Fail(pumps) })
    })
}

/// The automaton on atoms that `det` makes deterministic, and how many of its first nodes are initial.
fn derived_terms(most: usize, budget: &mut Budget<'_, '_>) -> Result<Option<(Weighted, usize)>> {
    let (model, mut atoms, mut automaton) = (budget.model, Trail::new(), Weighted::default());
    budget.sorted(model.atoms(model.engine.root())).into_iter().for_each(|(_, atom)| _ = atoms.reach(atom, None, None));
    let starts = atoms.len();
    while let Some(&atom) = atoms.get(automaton.graph.len()) {
        if atoms.len() > most {
            return Ok(None);
        }
        let (mut edges, mut weights) = (Vec::new(), Vec::new());
        for (letter, _) in budget.row(atom)?.entries() {
            let next = model.atoms(budget.derive(atom, letter)?);
            for (weight, next) in budget.sorted(next) {
                budget.spend_on_place()?;
                let weight = model.store.weights.export(weight)?.to_rational().expect("the weights are exact");
                edges.push(Edge::light(letter, atoms.reach(next, None, None)));
                weights.push(if model.signs == Signs::Costs { weight } else { weight.abs() });
            }
        }
        automaton.graph.0.push(edges);
        automaton.weights.push(weights);
    }
    Ok(Some((automaton, starts)))
}

impl Weighted {
    /// Two loops at `root` with different weights, unless every cycle of its component weighs nothing.
    fn uneven_loops(
        &self,
        root: u32,
        homes: &[Option<u32>],
        potentials: &mut [Option<RBig>],
        quotient: impl Fn(&RBig, &RBig) -> RBig,
        budget: &mut Budget<'_, '_>,
    ) -> Result<Vec<Vec<Letter>>> {
        let (mut tree, mut index) = (Trail::new(), 0);
        tree.reach(root, None, None);
        while let Some(&node) = tree.get(index) {
            let edges = self.graph.edges(node).iter().zip(&self.weights[node as usize]);
            for (edge, weight) in edges.filter(|(edge, _)| homes[edge.target as usize] == homes[root as usize]) {
                budget.spend(1)?;
                let potential = quotient(potentials[node as usize].as_ref().expect("it was reached"), weight);
                let target = tree.reach(edge.target, Some(index), Some(edge.letter));
                if *potentials[edge.target as usize].get_or_insert_with(|| potential.clone()) != potential {
                    let back = self.graph.path((edge.target, root), homes, budget)?;
                    let loops = [
                        [tree.word(index), vec![edge.letter], back.clone()].concat(),
                        [tree.word(target), back].concat(),
                    ];
                    return Ok(loops.into_iter().filter(|word| !word.is_empty()).collect());
                }
            }
            index += 1;
        }
        Ok(Vec::new())
    }
}
