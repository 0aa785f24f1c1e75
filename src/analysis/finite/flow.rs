//! How coefficients move inside terms: a weighted automaton whose nodes are atoms.
//!
//! An argument of a call is a linear combination of atoms, and a letter acts on it linearly. So does the
//! sum that `gradcomb` keeps in front of a factor. Such parts are *frozen*: their coefficients belong to
//! the state. A frozen node is a tuple of atoms that must all stay alive for those coefficients to be
//! kept: one atom for most functions, one for each argument of `Prod`, and two for a sum in front of a
//! factor, which would otherwise merge with it.

use std::collections::VecDeque;

use ahash::AHashSet;
use smallvec::{SmallVec, smallvec};

use super::budget::{Budget, within_budget};
use super::graph::{Edge, Graph};
use super::model::Shape;
use crate::analysis::trail::Trail;
use crate::base::error::Result;
use crate::base::stop::Stop;
use crate::store::{Coefficient, Term};
use crate::support::{Settling, Sums};
use crate::syntax::Letter;

pub(super) type Tuple = SmallVec<[Term; 2]>;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Place {
    State(Term),
    Frozen(Tuple),
}

/// A term with more operands or summands than these may have a row that is quadratic in their number.
pub(super) const WIDE: usize = 1024;

pub(super) struct Flow {
    places: Trail<Place>,
    /// The edges between frozen nodes.
    pub(super) graph: Graph,
    edge_count: usize,
    /// The nodes to visit, and whether they must be followed now: a cycle leads to them, or they have waited.
    pending: VecDeque<(usize, bool)>,
    /// Frozen calls whose own derivatives are not followed. That is safe while no cycle leads to them.
    deferred: Vec<usize>,
    /// States whose frozen parts are so many that their rows wait for the next round.
    postponed: Vec<usize>,
    /// Whether the nodes stand for all written calls, with no word to reach them.
    is_written: bool,
}

impl Flow {
    /// The flow in the states that words reach.
    pub(super) fn reachable(budget: &mut Budget<'_, '_>) -> Self {
        let model = budget.model;
        let starts = if model.properties.sums == Sums::Spelled {
            frozen_atoms(model.engine.root(), budget).map(Place::Frozen).collect()
        } else if model.is_factored() {
            vec![Place::State(model.engine.root())]
        } else {
            budget.initial_states().into_iter().map(Place::State).collect()
        };
        Self::new(starts, false)
    }

    /// The flow in the operands of `holders`.
    pub(super) fn written(holders: Vec<Term>, budget: &mut Budget<'_, '_>) -> Self {
        let store = budget.model.store;
        let holders = budget.sorted(holders.into_iter().map(|holder| ((), holder)).collect());
        let operands = holders.into_iter().flat_map(|(_, holder)| store.node(holder).children());
        Self::new(operands.flat_map(|operand| frozen_atoms(operand, budget)).map(Place::Frozen).collect(), true)
    }

    fn new(starts: Vec<Place>, is_written: bool) -> Self {
        let (places, graph, pending, deferred) = (Trail::new(), Graph::default(), VecDeque::new(), Vec::new());
        let mut flow = Flow { places, graph, edge_count: 0, pending, deferred, postponed: Vec::new(), is_written };
        starts.into_iter().for_each(|place| _ = flow.reach(place, None, None, false));
        flow
    }

    pub(super) fn is_closed(&self) -> bool {
        self.pending.is_empty() && self.postponed.is_empty()
    }

    pub(super) fn word_to(&self, node: u32) -> Vec<Letter> {
        self.places.word(node as usize)
    }

    /// Visits nodes until there are about so many nodes or edges.
    pub(super) fn extend(&mut self, (nodes, edges): (usize, usize), budget: &mut Budget<'_, '_>) -> Result<()> {
        // An infinite flow never runs out of nodes, so each round starts with the deferred ones too.
        self.resume_deferred();
        self.pending.extend(self.postponed.drain(..).map(|node| (node, true)));
        while let Some(&(node, is_due)) = self.pending.front() {
            let before = self.graph.len() + self.edge_count / 8;
            let is_spent = self.graph.len() > nodes || self.edge_count > edges;
            if is_spent || within_budget(self.visit(node, is_due, edges, budget))?.is_none() {
                break;
            }
            self.pending.pop_front();
            budget.deriver.held += 200 * (self.graph.len() + self.edge_count / 8 - before);
            if self.pending.is_empty() {
                self.resume_deferred();
            }
        }
        Ok(())
    }

    /// Queues the deferred calls that a cycle leads to.
    fn resume_deferred(&mut self) {
        let mut follows_cycle = vec![false; self.graph.len()];
        let mut stack: Vec<u32> = if self.deferred.is_empty() { Vec::new() } else { self.graph.cycles().concat() };
        while let Some(node) = stack.pop() {
            if !std::mem::replace(&mut follows_cycle[node as usize], true) {
                stack.extend(self.graph.edges(node).iter().map(|edge| edge.target));
            }
        }
        self.pending.extend(self.deferred.extract_if(.., |node| follows_cycle[*node]).map(|node| (node, true)));
    }

    fn reach(&mut self, place: Place, from: Option<usize>, letter: Option<Letter>, is_due: bool) -> u32 {
        let node = self.places.reach(place, from, letter);
        if node == self.graph.len() {
            self.graph.0.push(Vec::new());
            self.pending.push_back((node, is_due));
        }
        node as u32
    }

    /// A node with over `most` neighbours is out of budget, and leaves the flow as it was.
    fn visit(&mut self, node: usize, is_due: bool, most: usize, budget: &mut Budget<'_, '_>) -> Result<()> {
        let (model, store) = (budget.model, budget.model.store);
        let (atoms, is_frozen): (Tuple, bool) = match self.places.place(node).clone() {
            Place::State(term) => (smallvec![term], false),
            Place::Frozen(atoms) => (atoms, true),
        };
        let (first, keeps_calls) = (store.node(atoms[0]), is_frozen || model.keeps_calls());
        let is_call = atoms.len() == 1 && model.shape(first) == Shape::Call;
        if is_call && !keeps_calls && first.operands().len() > WIDE && !model.is_absorbing(first) {
            first.operands().for_each(|argument| _ = self.reach(Place::State(argument), Some(node), None, false));
            return Ok(());
        }
        let is_followed = !(is_call && keeps_calls) || is_due;

        let mut inner = Vec::new();
        for (index, &atom) in atoms.iter().enumerate().filter(|_| !self.is_written) {
            let within = |tuple: Tuple| Tuple::from_vec([&atoms[..index], &tuple, &atoms[index + 1..]].concat());
            inner.extend(frozen_parts(atom, keeps_calls, most, budget)?.into_iter().map(within));
        }
        if is_followed && !is_frozen && !is_due && inner.len() > WIDE {
            inner.into_iter().for_each(|tuple| _ = self.reach(Place::Frozen(tuple), Some(node), None, false));
            self.postponed.push(node);
            return Ok(());
        }
        let row = match (is_followed, is_frozen, model.properties.settling) {
            (false, ..) => None,
            (_, false, Settling::Broken) => Some(budget.deriver.row(atoms[0])?),
            _ => Some(budget.row(atoms[0])?),
        };
        let mut next: Vec<(Letter, Place, bool)> = Vec::new();
        for (letter, value) in row.into_iter().flat_map(|row| row.entries()) {
            store.weights.check(store.node(value.node()).null())?;
            if is_frozen {
                let steps = atoms.iter().map(|&atom| budget.derive(atom, letter)).collect::<Result<Vec<_>, _>>()?;
                let tuples = tuples(&steps, most, budget)?.into_iter();
                next.extend(tuples.map(|(tuple, is_heavy)| (letter, Place::Frozen(tuple), is_heavy)));
            } else {
                next.extend(budget.leaves([value]).into_iter().map(|leaf| (letter, Place::State(leaf), false)));
            }
            budget.deriver.poll(16)?;
        }
        budget.deriver.poll(16 * (inner.len() + next.len()))?;

        inner.into_iter().for_each(|tuple| _ = self.reach(Place::Frozen(tuple), Some(node), None, false));
        for (letter, place, is_heavy) in next {
            let target = self.reach(place, Some(node), Some(letter), is_due && is_frozen);
            self.graph.0[node].extend(is_frozen.then_some(Edge { letter, target, is_heavy }));
        }
        self.edge_count += self.graph.0[node].len();
        self.deferred.extend((is_frozen && !is_followed).then_some(node));
        Ok(())
    }
}

/// Each atom on its own.
fn frozen_atoms(term: Term, budget: &mut Budget<'_, '_>) -> impl Iterator<Item = Tuple> + use<> {
    budget.sorted(budget.model.heavy_atoms(term)).into_iter().map(|(_, atom)| smallvec![atom])
}

/// Every choice of one atom from each term, and whether one of their coefficients is heavy.
pub(super) fn tuples(terms: &[Term], most: usize, budget: &mut Budget<'_, '_>) -> Result<Vec<(Tuple, bool)>, Stop> {
    let choices: Vec<_> = terms.iter().map(|&term| budget.model.heavy_atoms(term)).collect();
    match choices.iter().fold(1usize, |count, atoms| count.saturating_mul(atoms.len())) {
        0 => return Ok(Vec::new()),
        count if count > most => return Err(Stop::MaxStates),
        _ => {}
    }
    let mut tuples = vec![(Tuple::new(), false)];
    for atoms in choices {
        let atoms = budget.sorted(atoms);
        if atoms.len() > 1 {
            tuples = tuples.into_iter().flat_map(|tuple| std::iter::repeat_n(tuple, atoms.len())).collect();
        }
        for ((tuple, is_heavy), &(is_own_heavy, atom)) in tuples.iter_mut().zip(atoms.iter().cycle()) {
            tuple.push(atom);
            *is_heavy |= is_own_heavy;
        }
        budget.deriver.poll(tuples.len())?;
    }
    Ok(tuples)
}

/// The tuples that are frozen at the head of `atom`, where the next letter acts. Those in the arguments of a
/// call that distributes are left out: such a call is followed as it is.
fn frozen_parts(atom: Term, keeps_calls: bool, most: usize, budget: &mut Budget<'_, '_>) -> Result<Vec<Tuple>, Stop> {
    let (model, store) = (budget.model, budget.model.store);
    let (mut parts, mut seen, mut pending) = (Vec::new(), AHashSet::new(), vec![(atom, keeps_calls)]);
    while let Some((term, keeps_calls)) = pending.pop() {
        let node = store.node(term);
        budget.deriver.poll(16)?;
        match model.shape(node) {
            _ if !seen.insert(term) => {}
            Shape::Weighted => pending.push((node.first(), keeps_calls)),
            Shape::Head if model.is_trivial() => parts.extend(frozen_atoms(node.first(), budget)),
            Shape::Head if store.node(node.first()).is_sum() => {
                let atoms = budget.sorted(model.atoms(node.first()));
                for (index, &(weight, one)) in atoms.iter().enumerate() {
                    let others = atoms[index + usize::from(weight == Coefficient::ONE)..].iter();
                    let room = most.saturating_add(1).saturating_sub(parts.len());
                    parts.extend(others.take(room).map(|&(_, other)| smallvec![one, other]));
                    pending.push((one, true));
                }
            }
            Shape::Head | Shape::Product => pending.push((node.first(), true)),
            Shape::Operator => pending.extend(node.children().map(|operand| (operand, true))),
            Shape::Frame => parts.extend(node.children().flat_map(|operand| frozen_atoms(operand, budget))),
            Shape::Call if keeps_calls => {
                let arguments: Vec<Term> = node.children().collect();
                for group in arguments.chunks(if model.is_absorbing(node) { arguments.len() } else { 1 }) {
                    parts.extend(tuples(group, most, budget)?.into_iter().map(|(tuple, _)| tuple));
                }
            }
            _ => {}
        }
        if parts.len() > most {
            return Err(Stop::MaxStates);
        }
    }
    Ok(parts)
}
