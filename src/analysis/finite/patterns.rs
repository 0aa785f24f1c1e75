//! Weber and Seidl's criteria. The coefficients of a finite flow are bounded if it has none of these:
//!
//! 1. a heavy edge on a cycle;
//! 2. two cycles with one label at a node;
//! 3. nodes p ≠ q and a word that loops on both and leads from p to q.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use super::budget::{Budget, within_budget};
use super::graph::{Edge, Graph, shortest};
use crate::analysis::trail::Trail;
use crate::base::error::Result;
use crate::base::stop::Stop;
use crate::syntax::Letter;

/// From `node`, the powers of `pump` have ever more paths, or ever heavier ones.
pub(super) struct Pattern {
    pub(super) node: u32,
    pub(super) pump: Vec<Letter>,
    pub(super) reason: &'static str,
}

#[derive(PartialEq)]
pub(super) enum Outcome {
    None,
    Some,
    /// The budget ran out before any was found.
    Undecided,
}

type Report<'r> = dyn FnMut(Pattern, &mut Budget<'_, '_>) -> Result<ControlFlow<()>> + 'r;

/// Reports patterns until `report` has had enough. Where 1 + 1 = 1, only the first kind counts.
pub(super) fn search(graph: &Graph, budget: &mut Budget<'_, '_>, report: &mut Report<'_>) -> Result<Outcome> {
    let components = graph.cycles();
    let searcher = Searcher { graph, homes: graph.homes(&components) };
    let mut outcome = Outcome::None;
    let mut found = |pattern: Option<Pattern>, budget: &mut Budget<'_, '_>| -> Result<()> {
        let Some(pattern) = pattern else { return Ok(()) };
        outcome = Outcome::Some;
        if report(pattern, budget)?.is_break() { Err(Stop::MaxStates.into()) } else { Ok(()) }
    };
    let ended = within_budget(searcher.all(&components, budget, &mut found))?;
    Ok(if ended.is_none() && outcome == Outcome::None { Outcome::Undecided } else { outcome })
}

/// Whether there is any pattern.
pub(super) fn any(graph: &Graph, budget: &mut Budget<'_, '_>) -> Result<Outcome> {
    search(graph, budget, &mut |_, _| Ok(ControlFlow::Break(())))
}

/// The most patterns of the third kind along one path, or `None` if there is one of the other kinds.
pub(super) fn degree(graph: &Graph, budget: &mut Budget<'_, '_>) -> Result<Option<u32>, Stop> {
    let cycles = graph.cycles();
    let searcher = Searcher { graph, homes: graph.homes(&cycles) };
    for component in &cycles {
        if searcher.heavy_edges(component).next().is_some() || searcher.two_cycles(component, budget)?.is_some() {
            return Ok(None);
        }
    }
    let mut degrees = vec![0; graph.len()];
    for component in graph.components() {
        let edges = component.iter().flat_map(|&node| graph.edges(node));
        let later = edges.map(|edge| degrees[edge.target as usize]).max().unwrap_or(0);
        component.iter().for_each(|&node| degrees[node as usize] = later);
        if searcher.homes[component[0] as usize].is_none() {
            continue;
        }
        // Only a pattern that ends where the degree is highest adds to it.
        let is_highest = |node: u32| degrees[node as usize] == later;
        let loops = searcher.common_loops(&component, is_highest, budget)?;
        let mut bridges = loops.iter().map(|pairs| searcher.bridge(pairs, is_highest, budget));
        if bridges.find_map(Result::transpose).transpose()?.is_some() {
            component.iter().for_each(|&node| degrees[node as usize] = later + 1);
        }
    }
    Ok(Some(degrees.into_iter().max().unwrap_or(0)))
}

type Pair = (u32, u32);

/// The heavy edges of one component that are tried, or the ends of one loop.
const MOST_TRIED: usize = 8;
/// A larger component has so many pairs that one word is tried on its own first.
const LONG_CYCLE: usize = 256;
const BRIDGE: &str = "the pump loops on two atoms and leads from one to the other";

struct Searcher<'a> {
    graph: &'a Graph,
    /// The component of each node that is on a cycle.
    homes: Vec<Option<u32>>,
}

impl Searcher<'_> {
    fn all(
        &self,
        components: &[Vec<u32>],
        budget: &mut Budget<'_, '_>,
        found: &mut impl FnMut(Option<Pattern>, &mut Budget<'_, '_>) -> Result<()>,
    ) -> Result<()> {
        let counts_paths = !budget.model.is_idempotent();
        for component in components {
            for (node, edge) in self.heavy_edges(component).take(MOST_TRIED) {
                let pump = [vec![edge.letter], self.graph.path((edge.target, node), &self.homes, budget)?].concat();
                found(Some(Pattern { node, pump, reason: "the pump goes round a cycle of weight above one" }), budget)?;
            }
            if counts_paths {
                found(self.two_cycles(component, budget)?, budget)?;
            }
        }
        for component in components.iter().filter(|_| counts_paths) {
            if component.len() > LONG_CYCLE {
                found(self.bridge_along_loop(component, budget)?, budget)?;
            }
            for pairs in self.common_loops(component, |_| true, budget)? {
                found(self.bridge(&pairs, |_| true, budget)?, budget)?;
            }
        }
        Ok(())
    }

    /// The edges that stay in the node's component.
    fn inner(&self, node: u32) -> impl Iterator<Item = Edge> {
        let home = self.homes[node as usize];
        self.graph.edges(node).iter().copied().filter(move |edge| self.homes[edge.target as usize] == home)
    }

    fn heavy_edges(&self, component: &[u32]) -> impl Iterator<Item = (u32, Edge)> {
        component.iter().flat_map(|&node| self.inner(node).filter(|edge| edge.is_heavy).map(move |edge| (node, edge)))
    }

    fn by_letter(&self, node: u32, letter: Letter) -> impl Iterator<Item = u32> {
        self.graph.edges(node)[self.graph.by_letter(node, letter)].iter().map(|edge| edge.target)
    }

    /// The steps of two nodes by one letter, each within its own component.
    fn paired(&self, (left, right): Pair) -> impl Iterator<Item = (Letter, Pair)> {
        self.inner(left).flat_map(move |edge| {
            let others = self
                .by_letter(right, edge.letter)
                .filter(move |&other| self.homes[other as usize] == self.homes[right as usize]);
            others.map(move |other| (edge.letter, (edge.target, other)))
        })
    }

    fn two_cycles(&self, component: &[u32], budget: &mut Budget<'_, '_>) -> Result<Option<Pattern>, Stop> {
        let starts = component.iter().map(|&node| (node, node));
        let rejoins = |from: Pair, to: Pair| from.0 != from.1 && to.0 == to.1;
        let Some(((node, _), word, (end, _))) = shortest(starts, |pair| self.paired(pair), rejoins, budget)? else {
            return Ok(None);
        };
        Ok(Some(Pattern {
            node,
            pump: [word, self.graph.path((end, node), &self.homes, budget)?].concat(),
            reason: "the pump goes round two different cycles",
        }))
    }

    /// The nodes where a letter can stay in the component and also go elsewhere.
    fn forks(&self, component: &[u32]) -> impl Iterator<Item = u32> {
        let is_fork = |&node: &u32| self.inner(node).any(|edge| self.graph.by_letter(node, edge.letter).len() > 1);
        component.iter().copied().filter(is_fork)
    }

    /// The third pattern, if its word is the shortest loop at the first fork.
    fn bridge_along_loop(&self, component: &[u32], budget: &mut Budget<'_, '_>) -> Result<Option<Pattern>, Stop> {
        let Some(node) = self.forks(component).next() else { return Ok(None) };
        let steps = |node| self.inner(node).map(|edge| (edge.letter, edge.target));
        let (_, pump, _) = shortest([node], steps, |_, end| end == node, budget)?.expect("a fork is on a cycle");
        let mut ends = |start: u32| {
            pump.iter().try_fold(BTreeSet::from([start]), |nodes, &letter| {
                let next: BTreeSet<u32> = nodes.into_iter().flat_map(|node| self.by_letter(node, letter)).collect();
                budget.spend(next.len()).map(|()| next)
            })
        };
        for end in ends(node)?.into_iter().filter(|&end| end != node).take(MOST_TRIED) {
            if ends(end)?.contains(&end) {
                return Ok(Some(Pattern { node, pump, reason: BRIDGE }));
            }
        }
        Ok(None)
    }

    /// The sets of pairs that lie on a common cycle, each of a node of the component and an admitted one of a later
    /// component. A path to the second must part from the first's loop, so the search starts at forks.
    fn common_loops(
        &self,
        component: &[u32],
        admits: impl Fn(u32) -> bool,
        budget: &mut Budget<'_, '_>,
    ) -> Result<Vec<Vec<Pair>>, Stop> {
        let forks: Vec<u32> = self.forks(component).collect();
        budget.holding(|budget| {
            let (mut later, mut pairs, mut square) = (Trail::new(), Trail::new(), Graph::default());
            forks.iter().for_each(|&fork| _ = later.reach(fork, None, None));
            let mut index = 0;
            while let Some(&node) = later.get(index) {
                let edges = self.graph.edges(node);
                budget.spend(1 + edges.len())?;
                edges
                    .iter()
                    .filter(|edge| admits(edge.target))
                    .for_each(|edge| _ = later.reach(edge.target, None, None));
                if self.homes[node as usize].is_some_and(|home| Some(home) != self.homes[component[0] as usize]) {
                    for &fork in &forks {
                        budget.spend_on_place()?;
                        pairs.reach((fork, node), None, None);
                    }
                }
                index += 1;
            }
            while let Some(&pair) = pairs.get(square.len()) {
                let edge = |(letter, next)| {
                    budget.spend_on_place().map(|()| Edge::light(letter, pairs.reach(next, None, None)))
                };
                square.0.push(self.paired(pair).map(edge).collect::<Result<_, _>>()?);
            }
            let members = |nodes: Vec<u32>| nodes.into_iter().map(|node| *pairs.place(node as usize)).collect();
            Ok(square.cycles().into_iter().map(members).collect())
        })
    }

    /// If one pair of a common cycle has the third pattern, all have, so only the first is tried.
    fn bridge(
        &self,
        pairs: &[Pair],
        admits: impl Fn(u32) -> bool + Copy,
        budget: &mut Budget<'_, '_>,
    ) -> Result<Option<Pattern>, Stop> {
        let (members, (from, to)) = (pairs.iter().copied().collect::<ahash::AHashSet<_>>(), pairs[0]);
        let steps = |(pair, middle): (Pair, u32)| {
            let steps = self.paired(pair).filter(|(_, next)| members.contains(next));
            steps.flat_map(move |(letter, next)| {
                let middles = self.by_letter(middle, letter).filter(move |&middle| admits(middle));
                middles.map(move |middle| (letter, (next, middle)))
            })
        };
        let found = shortest([((from, to), from)], steps, |_, place| place == ((from, to), to), budget)?;
        Ok(found.map(|(_, pump, _)| Pattern { node: from, pump, reason: BRIDGE }))
    }
}
