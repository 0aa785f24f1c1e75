//! The run of a word, which expands the open states that it passes.

use std::collections::BTreeSet;

use derivata::graph::petgraph::graph::NodeIndex;
use derivata::graph::petgraph::visit::EdgeRef;
use derivata::graph::{Graph, Label};
use derivata::weight::Weight;
use derivata::{Snapshot, State};
use serde::Serialize;

use super::queue::{Budget, MOST_STATES};

const STEPS: usize = 200;
/// The states that a run may expand.
const EXPANSIONS: usize = 100;
const LETTER_WIDTH: usize = 12;

/// Where a prefix of the word leads.
#[derive(Serialize)]
pub(super) struct Step {
    /// `None` at the start, and for a letter outside the alphabet.
    letter: Option<String>,
    pub(super) states: BTreeSet<usize>,
    /// The arrows of the picture that this letter takes.
    arrows: BTreeSet<[usize; 2]>,
}

pub(super) fn cut(text: &str, width: usize) -> String {
    text.char_indices().nth(width).map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

/// Expands the open states that the word passes. A cap ends the run early.
pub(super) fn follow(
    snapshot: &mut Snapshot,
    letters: &[Option<&str>],
    expanded: &mut Vec<usize>,
    budget: &Budget,
) -> Vec<Step> {
    let most_expanded = expanded.len() + EXPANSIONS;
    let initial = snapshot.initial_states().unwrap_or_default().into_iter().map(|(_, state)| state);
    let mut run = vec![Step { letter: None, states: initial.collect(), arrows: BTreeSet::new() }];
    for &letter in letters.iter().take(STEPS) {
        let mut states = BTreeSet::new();
        for &source in &run[run.len() - 1].states {
            if snapshot.state(source).is_some_and(State::is_open) {
                let mut further = snapshot.clone();
                if expanded.len() == most_expanded
                    || further.expand(source, budget.share(2)).is_err()
                    || further.states().len() > MOST_STATES
                {
                    return run;
                }
                *snapshot = further;
                expanded.push(source);
            }
            if budget.is_overdrawn() {
                return run;
            }
            let successors = snapshot.state(source).map(State::successors).unwrap_or_default();
            states.extend(successors.into_iter().filter(|&(name, _)| Some(name) == letter).map(|(_, target)| target));
        }
        run.push(Step { letter: letter.map(|letter| cut(letter, LETTER_WIDTH)), states, arrows: BTreeSet::new() });
    }
    run
}

/// Fills in the arrows of each step.
pub(super) fn trace(run: &mut [Step], snapshot: &Snapshot, letters: &[Option<&str>]) -> derivata::Result<()> {
    if run.len() > 1 {
        let graph = snapshot.to_petgraph()?;
        for index in 1..run.len() {
            run[index].arrows = arrows(&graph, snapshot.states().len(), &run[index - 1].states, letters[index - 1]);
        }
    }
    Ok(())
}

/// The arrows by `letter` from `sources`, and on through the function nodes, which come after the `states`.
fn arrows(
    graph: &Graph<Weight>,
    states: usize,
    sources: &BTreeSet<usize>,
    letter: Option<&str>,
) -> BTreeSet<[usize; 2]> {
    let (mut arrows, mut pending) = (BTreeSet::new(), Vec::from_iter(sources.iter().copied()));
    while let Some(source) = pending.pop() {
        for edge in graph.edges(NodeIndex::new(source)) {
            let is_taken = !matches!(&edge.weight().label, Label::Letter(name) if Some(&**name) != letter);
            let target = edge.target().index();
            if is_taken && arrows.insert([source, target]) && target >= states {
                pending.push(target);
            }
        }
    }
    arrows
}
