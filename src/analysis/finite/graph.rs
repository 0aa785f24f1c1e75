//! Graphs whose edges read letters.

use std::hash::Hash;

use petgraph::graph::DiGraph;

use super::budget::Budget;
use crate::analysis::trail::Trail;
use crate::base::stop::Stop;
use crate::syntax::Letter;

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) letter: Letter,
    pub(super) target: u32,
    /// Whether going round it again and again can make new coefficients.
    pub(super) is_heavy: bool,
}

impl Edge {
    pub(super) fn light(letter: Letter, target: usize) -> Self {
        Edge { letter, target: target as u32, is_heavy: false }
    }
}

/// The edges of each node, sorted by letter.
#[derive(Default)]
pub(super) struct Graph(pub(super) Vec<Vec<Edge>>);

impl Graph {
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn edges(&self, node: u32) -> &[Edge] {
        &self.0[node as usize]
    }

    /// Where the node's edges by this letter are among its edges.
    pub(super) fn by_letter(&self, node: u32, letter: Letter) -> std::ops::Range<usize> {
        let edges = self.edges(node);
        edges.partition_point(|edge| edge.letter < letter)..edges.partition_point(|edge| edge.letter <= letter)
    }

    /// The strongly connected components, each after those that it leads to. Kosaraju's algorithm does not recurse.
    pub(super) fn components(&self) -> Vec<Vec<u32>> {
        let mut graph = DiGraph::<(), ()>::with_capacity(self.len(), self.0.iter().map(Vec::len).sum());
        (0..self.len()).for_each(|_| _ = graph.add_node(()));
        graph.extend_with_edges(
            (0..).zip(&self.0).flat_map(|(source, edges)| edges.iter().map(move |edge| (source, edge.target))),
        );
        let components = petgraph::algo::kosaraju_scc(&graph).into_iter();
        components.map(|component| component.into_iter().map(|node| node.index() as u32).collect()).collect()
    }

    /// The components that hold a cycle, each sorted, by their first node.
    pub(super) fn cycles(&self) -> Vec<Vec<u32>> {
        let mut components = self.components();
        components.retain(|nodes| nodes.len() > 1 || self.edges(nodes[0]).iter().any(|edge| edge.target == nodes[0]));
        components.iter_mut().for_each(|component| component.sort_unstable());
        components.sort_unstable();
        components
    }

    /// For each node, which of `components` holds it.
    pub(super) fn homes(&self, components: &[Vec<u32>]) -> Vec<Option<u32>> {
        let mut homes = vec![None; self.len()];
        for (index, component) in (0..).zip(components) {
            component.iter().for_each(|&node| homes[node as usize] = Some(index));
        }
        homes
    }

    /// A shortest word from one node to another of its component.
    pub(super) fn path(
        &self,
        (from, to): (u32, u32),
        homes: &[Option<u32>],
        budget: &mut Budget<'_, '_>,
    ) -> Result<Vec<Letter>, Stop> {
        if from == to {
            return Ok(Vec::new());
        }
        let steps = |node| {
            let inner = self.edges(node).iter().filter(|edge| homes[edge.target as usize] == homes[to as usize]);
            inner.map(|edge| (edge.letter, edge.target))
        };
        Ok(shortest([from], steps, |_, node| node == to, budget)?.expect("a component is strongly connected").1)
    }
}

/// The start, the word and the end of a shortest path whose last step `is_goal` accepts.
pub(super) fn shortest<P: Copy + Eq + Hash, I: Iterator<Item = (Letter, P)>>(
    starts: impl IntoIterator<Item = P>,
    steps: impl Fn(P) -> I,
    is_goal: impl Fn(P, P) -> bool,
    budget: &mut Budget<'_, '_>,
) -> Result<Option<(P, Vec<Letter>, P)>, Stop> {
    budget.holding(|budget| {
        let (mut trail, mut index) = (Trail::new(), 0);
        starts.into_iter().for_each(|start| _ = trail.reach(start, None, None));
        while let Some(&place) = trail.get(index) {
            for (letter, next) in steps(place) {
                budget.spend_on_place()?;
                if is_goal(place, next) {
                    let start = trail.back(index).last().map_or(place, |(start, _)| *trail.place(start));
                    return Ok(Some((start, [trail.word(index), vec![letter]].concat(), next)));
                }
                trail.reach(next, Some(index), Some(letter));
            }
            index += 1;
        }
        Ok(None)
    })
}
