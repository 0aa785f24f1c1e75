//! The automaton for the page: a picture if it is small, a page of its table, and the run of a word.

use std::collections::BTreeSet;

use axum::Json;
use derivata::graph::petgraph::graph::NodeIndex;
use derivata::graph::petgraph::visit::EdgeRef;
use derivata::graph::{Graph, Label};
use derivata::weight::Weight;
use derivata::{Direction, Format, Snapshot, State};
use serde::Serialize;
use serde_json::{Value, json};

use super::query::Query;
use super::queue::{Budget, MOST_STATES};
use super::refusal::Refusal;

const ROWS: usize = 100;
const TERM_WIDTH: usize = 120;
const LETTER_WIDTH: usize = 12;
const SUCCESSORS: usize = 40;
const STEPS: usize = 200;
/// The states that a word's run may expand.
const EXPANSIONS: usize = 100;

/// Where a prefix of the word leads.
#[derive(Serialize)]
struct Step {
    /// `None` at the start, and for a letter outside the alphabet.
    letter: Option<String>,
    states: BTreeSet<usize>,
    /// The arrows of the picture that this letter takes.
    arrows: BTreeSet<[usize; 2]>,
}

pub(super) fn automaton(query: &Query, budget: &Budget) -> Result<Json<Value>, Refusal> {
    let (automaton, mut snapshot) = query.explored(budget)?;
    let letters = automaton.alphabet().letters_of(&query.word);
    let mut letters = letters.map_err(Refusal::of("word"))?;
    if query.direction()? == Direction::Right {
        letters.reverse();
    }
    let mut expanded = query.expand.clone();
    let mut run = follow(&mut snapshot, &letters, &mut expanded, budget);
    let picture = budget.render(&snapshot, Format::Svg);
    if picture.is_ok() {
        let graph = snapshot.to_petgraph()?;
        for index in 1..run.len() {
            run[index].arrows = arrows(&graph, snapshot.states().len(), &run[index - 1].states, letters[index - 1]);
        }
    }
    let rows = snapshot.states().skip(query.state / ROWS * ROWS).take(ROWS).take_while(|_| !budget.is_overdrawn());
    Ok(Json(json!({
        "weights": automaton.weights(),
        "status": snapshot.status(),
        "counts": snapshot.counts(),
        "svg": picture.as_ref().ok(),
        "no_svg": picture.as_ref().err().map(derivata::Error::message),
        "rows": rows.map(row).collect::<Result<Vec<_>, _>>()?,
        "letters": letters.len(),
        "run": run,
        "expanded": expanded,
    })))
}

fn cut(text: &str, width: usize) -> String {
    text.char_indices().nth(width).map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

fn row(state: State<'_>) -> derivata::Result<Value> {
    let (successors, weight) = (state.successors(), state.final_weight()?.to_string());
    let next: Vec<_> =
        successors.iter().take(SUCCESSORS).map(|&(letter, id)| (cut(letter, LETTER_WIDTH), id)).collect();
    Ok(json!({
        "id": state.id(),
        "depth": state.depth(),
        "open": state.is_open(),
        "final": cut(&weight, TERM_WIDTH),
        "term": state.elided(TERM_WIDTH),
        "next": next,
        "more": successors.len().saturating_sub(SUCCESSORS),
    }))
}

/// Expands the open states that the word passes. A cap ends the run early.
fn follow(snapshot: &mut Snapshot, letters: &[Option<&str>], expanded: &mut Vec<usize>, budget: &Budget) -> Vec<Step> {
    let most_expanded = expanded.len() + EXPANSIONS;
    let mut run = vec![Step { letter: None, states: [0].into(), arrows: BTreeSet::new() }];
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
