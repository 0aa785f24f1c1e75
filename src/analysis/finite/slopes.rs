//! The powers of a min-plus matrix: whether the costs of the cheapest paths stay bounded.

use ahash::AHashSet;

use super::budget::Budget;
use super::graph::{Edge, Graph};
use crate::base::stop::Stop;
use crate::weight::{IBig, RBig};

/// A min-plus matrix, and the nodes that paths start from. They reach every node.
pub(super) struct Costs {
    pub(super) nodes: usize,
    /// The source, the target and the cost.
    pub(super) edges: Vec<(usize, usize, IBig)>,
    /// The starts are the first nodes.
    pub(super) starts: usize,
}

impl Costs {
    /// The least mean of a cycle, if there is a cycle, and whether every cost stays within a bounded distance of
    /// that mean times the length.
    pub(super) fn slope(&self, budget: &mut Budget<'_, '_>) -> Result<Option<(RBig, bool)>, Stop> {
        let walks = self.cheapest_walks(budget)?;
        // Karp's formula.
        let greatest_mean = |node: usize| {
            let longest = walks[self.nodes][node].as_ref()?;
            let mean = |length: usize| {
                Some(RBig::from_parts(longest - walks[length][node].as_ref()?, (self.nodes - length).into()))
            };
            (0..self.nodes).filter_map(mean).max()
        };
        let Some(mean) = (0..self.nodes).filter_map(greatest_mean).min() else { return Ok(None) };

        // With the mean taken off each edge no cycle is negative, and the cheapest ones follow the potentials exactly.
        let shifted = |cost: &IBig, length: usize| cost * mean.denominator() - mean.numerator() * length;
        let potential = |node: usize| {
            (0..self.nodes).filter_map(|length| Some(shifted(walks[length][node].as_ref()?, length))).min()
        };
        let potentials: Vec<IBig> = (0..self.nodes).map(|node| potential(node).expect("a walk may be empty")).collect();
        let mut tight = Graph(vec![Vec::new(); self.nodes]);
        for &(source, target, ref cost) in &self.edges {
            if &potentials[source] + shifted(cost, 1) == potentials[target] {
                tight.0[source].push(Edge::light(0, target));
            }
        }
        let is_uniform = self.ends_only_after(&tight.homes(&tight.cycles()), budget)?;
        Ok(Some((mean, is_uniform)))
    }

    /// By length and by end, from any node.
    fn cheapest_walks(&self, budget: &mut Budget<'_, '_>) -> Result<Vec<Vec<Option<IBig>>>, Stop> {
        let mut walks = vec![vec![Some(IBig::ZERO); self.nodes]];
        for length in 0..self.nodes {
            budget.spend(1 + (self.nodes + self.edges.len()) / 8)?;
            let mut longer: Vec<Option<IBig>> = vec![None; self.nodes];
            for (source, target, cost) in &self.edges {
                let Some(total) = walks[length][*source].as_ref().map(|before| before + cost) else { continue };
                if longer[*target].as_ref().is_none_or(|best| total < *best) {
                    longer[*target] = Some(total);
                }
            }
            walks.push(longer);
        }
        Ok(walks)
    }

    /// Whether, from some length on, each end of a path is also the end of an equally long one through a critical node.
    fn ends_only_after(&self, critical: &[Option<u32>], budget: &mut Budget<'_, '_>) -> Result<bool, Stop> {
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        enum End {
            No,
            Plain,
            Critical,
        }
        let mut ends: Vec<End> =
            (0..self.nodes).map(|node| if node < self.starts { End::Plain } else { End::No }).collect();
        let mut seen = AHashSet::new();
        let mut lengths = Vec::new();
        while seen.insert(ends.clone()) {
            budget.spend(1 + (self.nodes + self.edges.len()) / 8)?;
            let mut next = vec![End::No; self.nodes];
            for &(source, target, _) in self.edges.iter().filter(|edge| ends[edge.0] != End::No) {
                next[target] = next[target].max(if critical[source].is_some() { End::Critical } else { ends[source] });
            }
            lengths.push(std::mem::replace(&mut ends, next));
        }
        Ok(!lengths.iter().skip_while(|&earlier| *earlier != ends).flatten().any(|&end| end == End::Plain))
    }
}
