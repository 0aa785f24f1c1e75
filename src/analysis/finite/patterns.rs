//! Weber and Seidl's criteria. The coefficients of a finite flow are bounded if it has none of these:
//!
//! 1. a heavy edge on a cycle;
//! 2. two cycles with one label at a node;
//! 3. nodes p ≠ q and a word that loops on both and leads from p to q.

use std::hash::Hash;
use std::ops::ControlFlow;

use petgraph::graph::DiGraph;

use super::flow::{Edge, Flow, cyclic_components};
use crate::analysis::trail::Trail;
use crate::base::error::Result;
use crate::base::stop::Stop;
use crate::derive::Deriver;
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

/// The steps that one round may take. Running out is [`Stop::MaxStates`].
pub(super) struct Budget<'a, 'b> {
    left: usize,
    pub(super) deriver: &'a mut Deriver<'b>,
}

impl<'a, 'b> Budget<'a, 'b> {
    pub(super) fn new(steps: usize, deriver: &'a mut Deriver<'b>) -> Self {
        Budget { left: steps, deriver }
    }

    pub(super) fn left(&self) -> usize {
        self.left
    }

    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.left = self.left.checked_sub(steps).ok_or(Stop::MaxStates)?;
        self.deriver.poll(8 * steps)
    }

    /// Counts a search's places against the memory cap while `run` goes on.
    fn holding<T>(&mut self, run: impl FnOnce(&mut Self) -> Result<T, Stop>) -> Result<T, Stop> {
        let held = self.deriver.held;
        let result = run(self);
        self.deriver.held = held;
        result
    }

    fn spend_on_place(&mut self) -> Result<(), Stop> {
        self.deriver.held += 64;
        self.spend(1)
    }
}

type Report<'r> = dyn FnMut(Pattern, &mut Budget<'_, '_>) -> Result<ControlFlow<()>> + 'r;

/// Reports patterns until `report` has had enough.
pub(super) fn search(flow: &Flow<'_>, budget: &mut Budget<'_, '_>, report: &mut Report<'_>) -> Result<Outcome> {
    let components = flow.cycles();
    let mut homes = vec![None; flow.len()];
    (0..)
        .zip(&components)
        .for_each(|(index, component)| component.iter().for_each(|&node| homes[node as usize] = Some(index)));
    let searcher = Searcher { flow, homes };
    let mut outcome = Outcome::None;
    let mut found = |pattern: Option<Pattern>, budget: &mut Budget<'_, '_>| -> Result<()> {
        let Some(pattern) = pattern else { return Ok(()) };
        outcome = Outcome::Some;
        if report(pattern, budget)?.is_break() { Err(Stop::MaxStates.into()) } else { Ok(()) }
    };
    let ended = searcher.all(&components, budget, &mut found);
    match ended {
        Err(error) if error.stop() != Some(Stop::MaxStates) => Err(error),
        Err(_) if outcome == Outcome::None => Ok(Outcome::Undecided),
        _ => Ok(outcome),
    }
}

type Pair = (u32, u32);

/// The heavy edges of one component that are tried.
const MOST_HEAVY_EDGES: usize = 8;

struct Searcher<'a> {
    flow: &'a Flow<'a>,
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
        for component in components {
            let heavy = component
                .iter()
                .flat_map(|&node| self.inner(node).filter(|edge| edge.is_heavy).map(move |edge| (node, edge)));
            for (node, edge) in heavy.take(MOST_HEAVY_EDGES) {
                let pump = [vec![edge.letter], self.path(edge.target, node, budget)?].concat();
                found(Some(Pattern { node, pump, reason: "the pump goes round a cycle of weight above one" }), budget)?;
            }
            found(self.two_cycles(component, budget)?, budget)?;
        }
        for component in components {
            let (pairs, loops) = self.common_loops(component, budget)?;
            for members in loops {
                found(
                    self.bridge(
                        &members.iter().map(|&index| *pairs.place(index as usize)).collect::<Vec<_>>(),
                        budget,
                    )?,
                    budget,
                )?;
            }
        }
        Ok(())
    }

    /// The edges that stay in the node's component.
    fn inner(&self, node: u32) -> impl Iterator<Item = Edge> {
        self.flow
            .edges(node)
            .iter()
            .copied()
            .filter(move |edge| self.homes[edge.target as usize] == self.homes[node as usize])
    }

    fn by_letter(&self, node: u32, letter: Letter) -> impl Iterator<Item = u32> {
        let edges = self.flow.edges(node);
        edges[edges.partition_point(|edge| edge.letter < letter)..]
            .iter()
            .take_while(move |edge| edge.letter == letter)
            .map(|edge| edge.target)
    }

    /// The steps of two nodes by one letter, each within its own component.
    fn paired(&self, (left, right): (u32, u32)) -> impl Iterator<Item = (Letter, (u32, u32))> {
        self.inner(left).flat_map(move |edge| {
            let others = self
                .by_letter(right, edge.letter)
                .filter(move |&other| self.homes[other as usize] == self.homes[right as usize]);
            others.map(move |other| (edge.letter, (edge.target, other)))
        })
    }

    /// A shortest word from one node to another of its component.
    fn path(&self, from: u32, to: u32, budget: &mut Budget<'_, '_>) -> Result<Vec<Letter>, Stop> {
        if from == to {
            return Ok(Vec::new());
        }
        let found = shortest(
            [from],
            |node| self.inner(node).map(|edge| (edge.letter, edge.target)),
            |_, node| node == to,
            budget,
        )?;
        Ok(found.expect("a component is strongly connected").1)
    }

    fn two_cycles(&self, component: &[u32], budget: &mut Budget<'_, '_>) -> Result<Option<Pattern>, Stop> {
        let starts = component.iter().map(|&node| (node, node));
        let rejoins = |from: (u32, u32), to: (u32, u32)| from.0 != from.1 && to.0 == to.1;
        let Some(((node, _), word, (end, _))) = shortest(starts, |pair| self.paired(pair), rejoins, budget)? else {
            return Ok(None);
        };
        Ok(Some(Pattern {
            node,
            pump: [word, self.path(end, node, budget)?].concat(),
            reason: "the pump goes round two different cycles",
        }))
    }

    /// Pairs of a node of the component and one of a later component, and the sets of them that lie on a
    /// common cycle. A path to the second must part from the first's loop, so the search starts at forks.
    fn common_loops(
        &self,
        component: &[u32],
        budget: &mut Budget<'_, '_>,
    ) -> Result<(Trail<Pair>, Vec<Vec<u32>>), Stop> {
        let is_fork = |&node: &u32| self.inner(node).any(|edge| self.by_letter(node, edge.letter).nth(1).is_some());
        let forks: Vec<u32> = component.iter().copied().filter(is_fork).collect();
        budget.holding(|budget| {
            let (mut later, mut pairs, mut graph) = (Trail::new(), Trail::new(), DiGraph::new());
            forks.iter().for_each(|&fork| _ = later.reach(fork, None, None));
            let mut index = 0;
            while let Some(&node) = later.get(index) {
                budget.spend(1 + self.flow.edges(node).len())?;
                self.flow.edges(node).iter().for_each(|edge| _ = later.reach(edge.target, None, None));
                for &fork in forks.iter().filter(|&&fork| {
                    self.homes[node as usize].is_some_and(|home| Some(home) != self.homes[fork as usize])
                }) {
                    budget.spend_on_place()?;
                    pairs.reach((fork, node), None, None);
                }
                index += 1;
            }
            let mut index = 0;
            while let Some(&pair) = pairs.get(index) {
                for (_, next) in self.paired(pair) {
                    budget.spend_on_place()?;
                    graph.extend_with_edges([(index as u32, pairs.reach(next, None, None) as u32)]);
                }
                index += 1;
            }
            Ok((pairs, cyclic_components(&graph)))
        })
    }

    /// If one pair of a common cycle has the third pattern, all have, so only the first is tried.
    fn bridge(&self, pairs: &[(u32, u32)], budget: &mut Budget<'_, '_>) -> Result<Option<Pattern>, Stop> {
        let (members, (from, to)) = (pairs.iter().copied().collect::<ahash::AHashSet<_>>(), pairs[0]);
        let steps = |(pair, middle): ((u32, u32), u32)| {
            let steps = self.paired(pair).filter(|(_, next)| members.contains(next));
            steps.flat_map(move |(letter, next)| {
                self.by_letter(middle, letter).map(move |middle| (letter, (next, middle)))
            })
        };
        let found = shortest([((from, to), from)], steps, |_, place| place == ((from, to), to), budget)?;
        Ok(found.map(|(_, pump, _)| Pattern {
            node: from,
            pump,
            reason: "the pump loops on two atoms and leads from one to the other",
        }))
    }
}

/// The start, the word and the end of a shortest path whose last step `is_goal` accepts.
fn shortest<P: Copy + Eq + Hash, I: Iterator<Item = (Letter, P)>>(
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
