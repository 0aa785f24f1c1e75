//! How coefficients move inside terms: a weighted automaton whose nodes are atoms.
//!
//! An argument of a call is a linear combination of atoms, and a letter acts on it linearly. So does the
//! sum that `gradcomb` keeps in front of a factor. Such parts are *frozen*: their coefficients belong to
//! the state. A frozen node is a tuple of atoms that must all stay alive for those coefficients to be
//! kept: one atom for most functions, one for each argument of `Prod`, and two for a sum in front of a
//! factor, which would otherwise merge with it.

use std::collections::VecDeque;

use ahash::AHashSet;
use petgraph::graph::{DiGraph, NodeIndex};
use smallvec::{SmallVec, smallvec};

use crate::analysis::trail::Trail;
use crate::base::error::Result;
use crate::derive::Deriver;
use crate::explore::Engine;
use crate::store::{Coefficient, Kind, Term};
use crate::support::{Calls, Products};
use crate::syntax::Letter;

type Tuple = SmallVec<[Term; 2]>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Place {
    State(Term),
    Frozen(Tuple),
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) letter: Letter,
    pub(super) target: u32,
    /// Whether going round it again and again can make new coefficients.
    pub(super) is_heavy: bool,
}

/// The edges that one node of effort pays for.
const EDGES_PER_NODE: usize = 32;

pub(super) struct Flow<'a> {
    pub(super) engine: &'a Engine,
    pub(super) places: Trail<Place>,
    /// The edges between frozen nodes, sorted by letter.
    edges: Vec<Vec<Edge>>,
    edge_count: usize,
    /// The nodes to visit, and whether a cycle is known to lead to them.
    pending: VecDeque<(usize, bool)>,
    /// Frozen calls whose own derivatives are not followed. That is safe while no cycle leads to them.
    deferred: Vec<usize>,
    /// Whether the nodes stand for all written calls, with no word to reach them.
    is_written: bool,
    minus_one: Option<Coefficient>,
    /// Set by the caller once the flow is closed and has no pattern.
    pub(super) is_bounded: bool,
}

/// A node has more neighbours than the effort allows.
struct TooMany;

impl<'a> Flow<'a> {
    /// The flow in the states that words reach.
    pub(super) fn reachable(engine: &'a Engine) -> Self {
        Self::new(engine, [Place::State(engine.root())], false)
    }

    /// The flow in the arguments of `calls`.
    pub(super) fn written(engine: &'a Engine, calls: &[Term]) -> Self {
        let atoms = calls
            .iter()
            .flat_map(|&call| engine.store.node(call).children())
            .flat_map(|argument| engine.store.atoms(argument));
        Self::new(engine, atoms.map(|(_, atom)| Place::Frozen(smallvec![atom])), true)
    }

    fn new(engine: &'a Engine, starts: impl IntoIterator<Item = Place>, is_written: bool) -> Self {
        let weights = &engine.store.weights;
        let minus_one = weights.kind.filter(|kind| kind.is_exact_number()).and_then(|_| weights.arithmetic.parse("-1"));
        let mut flow = Flow {
            engine,
            places: Trail::new(),
            edges: Vec::new(),
            edge_count: 0,
            pending: VecDeque::new(),
            deferred: Vec::new(),
            is_written,
            minus_one,
            is_bounded: false,
        };
        starts.into_iter().for_each(|place| _ = flow.reach(place, None, None, false));
        flow
    }

    pub(super) fn len(&self) -> usize {
        self.edges.len()
    }

    pub(super) fn edges(&self, node: u32) -> &[Edge] {
        &self.edges[node as usize]
    }

    pub(super) fn is_closed(&self) -> bool {
        self.pending.is_empty()
    }

    pub(super) fn word_to(&self, node: u32) -> Vec<Letter> {
        self.places.word(node as usize)
    }

    /// The strongly connected components that hold a cycle.
    pub(super) fn cycles(&self) -> Vec<Vec<u32>> {
        let mut graph = DiGraph::<(), ()>::with_capacity(self.len(), self.edge_count);
        (0..self.len()).for_each(|_| _ = graph.add_node(()));
        graph.extend_with_edges(
            (0..).zip(&self.edges).flat_map(|(source, edges)| edges.iter().map(move |edge| (source, edge.target))),
        );
        cyclic_components(&graph)
    }

    /// Visits nodes until there are about `effort`.
    pub(super) fn extend(&mut self, effort: usize, deriver: &mut Deriver<'_>) -> Result<()> {
        let most_edges = effort.saturating_mul(EDGES_PER_NODE);
        // An infinite flow never runs out of nodes, so each round starts with the deferred ones too.
        self.resume_deferred();
        while let Some(&(node, follows_cycle)) = self.pending.front() {
            let before = self.len() + self.edge_count / 8;
            let is_spent = self.len() > effort || self.edge_count > most_edges;
            if is_spent || self.visit(node, follows_cycle, most_edges, deriver)?.is_err() {
                break;
            }
            self.pending.pop_front();
            deriver.held += 200 * (self.len() + self.edge_count / 8 - before);
            if self.pending.is_empty() {
                self.resume_deferred();
            }
        }
        Ok(())
    }

    /// Queues the deferred calls that a cycle leads to.
    fn resume_deferred(&mut self) {
        let mut follows_cycle = vec![false; self.len()];
        let mut stack: Vec<u32> = if self.deferred.is_empty() { Vec::new() } else { self.cycles().concat() };
        while let Some(node) = stack.pop() {
            if !std::mem::replace(&mut follows_cycle[node as usize], true) {
                stack.extend(self.edges(node).iter().map(|edge| edge.target));
            }
        }
        self.pending.extend(self.deferred.extract_if(.., |node| follows_cycle[*node]).map(|node| (node, true)));
    }

    fn reach(&mut self, place: Place, from: Option<usize>, letter: Option<Letter>, follows_cycle: bool) -> u32 {
        let node = self.places.reach(place, from, letter);
        if node == self.edges.len() {
            self.edges.push(Vec::new());
            self.pending.push_back((node, follows_cycle));
        }
        node as u32
    }

    fn visit(
        &mut self,
        node: usize,
        follows_cycle: bool,
        most: usize,
        deriver: &mut Deriver<'_>,
    ) -> Result<Result<(), TooMany>> {
        let (store, place) = (&self.engine.store, self.places.place(node).clone());
        let (atoms, is_frozen): (Tuple, bool) = match place {
            Place::State(term) => (smallvec![term], false),
            Place::Frozen(atoms) => (atoms, true),
        };
        let is_call = matches!(atoms[..], [only] if store.node(only).kind() == Kind::Call);
        let keeps_calls = is_frozen || self.engine.support.properties.calls != Calls::Applied;
        let is_followed = !(is_call && keeps_calls) || follows_cycle;

        let mut inner = Vec::new();
        for (index, &atom) in atoms.iter().enumerate().filter(|_| !self.is_written) {
            let Ok(tuples) = self.frozen_parts(atom, keeps_calls, most, deriver)? else { return Ok(Err(TooMany)) };
            inner.extend(
                tuples.iter().map(|tuple| Tuple::from_vec([&atoms[..index], tuple, &atoms[index + 1..]].concat())),
            );
        }
        let mut next: Vec<(Letter, Place, bool)> = Vec::new();
        for (letter, value) in
            is_followed.then(|| deriver.row(atoms[0])).transpose()?.into_iter().flat_map(|row| row.entries())
        {
            store.weights.check(store.node(value.node()).null())?;
            if !is_frozen {
                let mut leaves = Vec::new();
                store.for_each_leaf(value, |leaf| leaves.push((Coefficient::ONE, leaf)));
                next.extend(sorted(deriver, leaves).into_iter().map(|(_, leaf)| (letter, Place::State(leaf), false)));
                continue;
            }
            let steps = atoms.iter().map(|&atom| deriver.step(atom, letter)).collect::<Result<Vec<_>, _>>()?;
            let Ok(tuples) = self.tuples(&steps, most, deriver) else { return Ok(Err(TooMany)) };
            next.extend(tuples.into_iter().map(|(tuple, is_heavy)| (letter, Place::Frozen(tuple), is_heavy)));
        }
        deriver.poll(16 * (inner.len() + next.len()))?;

        inner.into_iter().for_each(|tuple| _ = self.reach(Place::Frozen(tuple), Some(node), None, false));
        for (letter, place, is_heavy) in next {
            let target = self.reach(place, Some(node), Some(letter), follows_cycle);
            self.edges[node].extend(is_frozen.then_some(Edge { letter, target, is_heavy }));
        }
        self.edge_count += self.edges[node].len();
        self.deferred.extend((is_frozen && !is_followed).then_some(node));
        Ok(Ok(()))
    }

    /// Every choice of one atom from each term, and whether one of their coefficients is heavy.
    fn tuples(&self, terms: &[Term], most: usize, deriver: &mut Deriver<'_>) -> Result<Vec<(Tuple, bool)>, TooMany> {
        let store = &self.engine.store;
        match terms.iter().fold(1usize, |count, &term| count.saturating_mul(store.atoms(term).len())) {
            0 => return Ok(Vec::new()),
            count if count > most => return Err(TooMany),
            _ => {}
        }
        let mut tuples = vec![(Tuple::new(), false)];
        for &term in terms {
            let atoms = sorted(deriver, store.atoms(term).collect());
            let longer = |(tuple, is_heavy): &(Tuple, bool), &(weight, atom): &(Coefficient, Term)| {
                (
                    tuple.iter().copied().chain([atom]).collect(),
                    *is_heavy || (weight != Coefficient::ONE && Some(weight) != self.minus_one),
                )
            };
            tuples = tuples.iter().flat_map(|tuple| atoms.iter().map(move |atom| longer(tuple, atom))).collect();
        }
        Ok(tuples)
    }

    /// The tuples that are frozen at the head of `atom`, where the next letter acts.
    fn frozen_parts(
        &self,
        atom: Term,
        keeps_calls: bool,
        most: usize,
        deriver: &mut Deriver<'_>,
    ) -> Result<Result<Vec<Tuple>, TooMany>> {
        let store = &self.engine.store;
        let (mut parts, mut seen, mut pending) = (Vec::new(), AHashSet::new(), vec![(atom, keeps_calls)]);
        while let Some((term, keeps_calls)) = pending.pop() {
            let node = store.node(term);
            deriver.poll(16)?;
            match node.kind() {
                _ if !seen.insert(term) => {}
                Kind::RightWeight => pending.push((node.first(), keeps_calls)),
                Kind::Product
                    if store.node(node.first()).is_sum()
                        && self.engine.support.properties.products == Products::Spelled =>
                {
                    let atoms = sorted(deriver, store.atoms(node.first()).collect());
                    for (index, &(weight, one)) in atoms.iter().enumerate() {
                        let others = &atoms[index + usize::from(weight == Coefficient::ONE)..];
                        parts.extend(
                            others
                                .iter()
                                .take(most.saturating_add(1).saturating_sub(parts.len()))
                                .map(|&(_, other)| smallvec![one, other]),
                        );
                        pending.push((one, true));
                    }
                }
                Kind::Product => pending.push((node.first(), true)),
                Kind::Call if keeps_calls => {
                    let arguments: Vec<Term> = node.children().collect();
                    let together =
                        if store.weights.signature(node.function()).is_absorbing { arguments.len() } else { 1 };
                    for group in arguments.chunks(together) {
                        let Ok(tuples) = self.tuples(group, most, deriver) else { return Ok(Err(TooMany)) };
                        parts.extend(tuples.into_iter().map(|(tuple, _)| tuple));
                    }
                }
                _ => {}
            }
            if parts.len() > most {
                return Ok(Err(TooMany));
            }
        }
        Ok(Ok(parts))
    }
}

/// In the canonical order, so that the certificate does not depend on what other threads interned first.
fn sorted(deriver: &mut Deriver<'_>, mut atoms: Vec<(Coefficient, Term)>) -> Vec<(Coefficient, Term)> {
    let store = deriver.algebra.store;
    deriver.algebra.order().sort(store, &mut atoms, |&(_, atom)| atom);
    atoms
}

/// The components with a cycle, each sorted, by their first node. Kosaraju's algorithm does not recurse.
pub(super) fn cyclic_components(graph: &DiGraph<(), ()>) -> Vec<Vec<u32>> {
    let has_cycle = |component: &Vec<NodeIndex>| component.len() > 1 || graph.contains_edge(component[0], component[0]);
    let components = petgraph::algo::kosaraju_scc(graph).into_iter().filter(has_cycle);
    let mut components: Vec<Vec<u32>> =
        components.map(|component| component.into_iter().map(|node| node.index() as u32).collect()).collect();
    components.iter_mut().for_each(|component| component.sort_unstable());
    components.sort_unstable();
    components
}
