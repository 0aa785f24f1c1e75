//! The automaton for the page: its picture or a neighbourhood, a page of its table, and the run of a word.

use axum::Json;
use derivata::{Alphabet, Direction, Format, State};
use indexmap::IndexMap;
use serde_json::{Value, json};

use super::query::{Query, with_warnings};
use super::queue::Budget;
use super::refusal::Refusal;
use super::run::{self, cut};

const ROWS: usize = 100;
const TERM_WIDTH: usize = 120;
const LETTER_WIDTH: usize = 12;
const LABEL_WIDTH: usize = 40;
const SUCCESSORS: usize = 40;

pub(super) fn automaton(query: &Query, budget: &Budget) -> Result<Json<Value>, Refusal> {
    let (automaton, mut snapshot) = query.explored(budget)?;
    let letters = automaton.alphabet().letters_of(&query.word);
    let mut letters = letters.map_err(Refusal::of("word"))?;
    if query.direction()? == Direction::Right {
        letters.reverse();
    }
    let mut expanded = query.expand.clone();
    let mut run = run::follow(&mut snapshot, &letters, &mut expanded, budget);

    let picture = query.picture(&snapshot, &expanded)?;
    let whole = query.around.is_none().then(|| budget.render(&picture, Format::Svg));
    let (svg, no_svg) =
        (whole.as_ref().and_then(|whole| whole.as_ref().ok()), whole.as_ref().and_then(|whole| whole.as_ref().err()));
    let reached = run.iter().rev().find_map(|step| step.states.first().copied());
    let centre = query.around.filter(|&state| snapshot.state(state).is_some()).or(reached).unwrap_or(0);
    let near = svg.is_none().then(|| budget.render(&picture.around(centre), Format::Svg).ok()).flatten();
    if svg.is_some() || near.is_some() {
        run::trace(&mut run, &snapshot, &letters)?;
    }

    let rows = snapshot.states().skip(query.state / ROWS * ROWS).take(ROWS).take_while(|_| !budget.is_overdrawn());
    let answer = json!({
        "support": automaton.support(),
        "weights": automaton.weights(),
        "member": query.member()?,
        "status": snapshot.status(),
        "counts": snapshot.counts(),
        "svg": svg,
        "no_svg": no_svg.map(derivata::Error::message),
        "near": near.map(|svg| json!({"state": centre, "svg": svg})),
        "rows": rows.map(|state| row(state, snapshot.alphabet())).collect::<Result<Vec<_>, _>>()?,
        "letters": letters.len(),
        "run": run,
        "expanded": expanded,
    });
    Ok(with_warnings(answer, automaton.warnings()))
}

/// `next` has a pair for each letter and target, and `leads` one for each target, with a short label.
fn row(state: State<'_>, alphabet: &Alphabet) -> derivata::Result<Value> {
    let (successors, weight) = (state.successors(), state.final_weight()?.to_string());
    let next: Vec<_> =
        successors.iter().take(SUCCESSORS).map(|&(letter, id)| (cut(letter, LETTER_WIDTH), id)).collect();
    let mut letters: IndexMap<usize, Vec<&str>> = IndexMap::new();
    successors.iter().for_each(|&(letter, id)| letters.entry(id).or_default().push(letter));
    let label = |names: &[&str]| alphabet.label(names.iter().copied()).unwrap_or_else(|| names.join(","));
    let leads: Vec<_> =
        letters.iter().take(SUCCESSORS).map(|(id, names)| (cut(&label(names), LABEL_WIDTH), id)).collect();
    Ok(json!({
        "id": state.id(),
        "depth": state.depth(),
        "open": state.is_open(),
        "final": cut(&weight, TERM_WIDTH),
        "term": state.elided(TERM_WIDTH),
        "next": next,
        "more": successors.len().saturating_sub(SUCCESSORS),
        "leads": leads,
        "more_leads": letters.len().saturating_sub(SUCCESSORS),
    }))
}
