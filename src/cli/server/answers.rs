//! The routes that pass on one result of the library.

use axum::Json;
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::IntoResponse;
use derivata::analysis::{Finiteness, Verdict};
use derivata::random::Recipe;
use derivata::{Format, Options};
use serde::Deserialize;
use serde_json::{Value, json};

use super::query::{Query, choice, with_warnings};
use super::queue::Budget;
use super::refusal::Refusal;

const TERM_WIDTH: usize = 200_000;
const RANDOM_SIZE: usize = 12;

pub(super) fn state(query: &Query, budget: &Budget) -> Result<Json<Value>, Refusal> {
    let (_, snapshot) = query.explored(budget)?;
    let state =
        snapshot.state(query.state).ok_or_else(|| Refusal::new(StatusCode::BAD_REQUEST, "there is no such state"))?;
    Ok(Json(
        json!({"id": state.id(), "term": state.elided(TERM_WIDTH), "depth": state.depth(), "final": state.final_weight()?, "open": state.is_open()}),
    ))
}

pub(super) fn finite(query: &Query, budget: &Budget) -> Result<Json<Value>, Refusal> {
    let finiteness = query.automaton(budget)?.finiteness(query.capped(budget.share(1)))?;
    let mut answer = json!(finiteness);
    answer["coefficient_law"] = finiteness.coefficients.map(|law| law.to_string()).into();
    Ok(Json(answer))
}

/// The size and the verdict under each support that fits.
pub(super) fn supports(query: &Query, budget: &Budget) -> Result<Json<Value>, Refusal> {
    let (first, automata) = query.under_each(budget)?;
    let mut supports = Vec::new();
    for (support, automaton, left) in automata {
        let Ok(automaton) = automaton else { continue };
        let Finiteness { verdict, reason, .. } = automaton.finiteness(query.capped(budget.share(left + 1)))?;
        let mut entry = json!({"support": support, "verdict": verdict, "reason": reason});
        if verdict != Verdict::Infinite {
            entry["status"] = json!(automaton.explore(query.capped(budget.share(left)))?);
            let counts = automaton.snapshot().counts();
            (entry["states"], entry["transitions"]) = (counts.states.into(), counts.transitions.into());
        }
        supports.push(entry);
    }
    Ok(with_warnings(json!({"supports": supports}), first.warnings()))
}

/// What a saved automaton was made from.
pub(super) fn load(query: &Query, budget: &Budget) -> Result<Json<Value>, Refusal> {
    #[derive(Deserialize)]
    struct Head {
        define: Option<Vec<String>>,
    }
    let loaded = query.loaded(budget)?;
    let (automaton, expression) = (loaded.automaton(), loaded.automaton().expression());
    let inferred = loaded.options().clone().alphabet(None).automaton_within(&expression, budget.share(1));
    let is_inferred = inferred.is_ok_and(|other| other.alphabet().letters().eq(automaton.alphabet().letters()));
    let head: Option<Head> = serde_json::from_str(query.load.trim_start_matches('\u{feff}')).ok();
    let mut answer = json!({
        "expression": expression,
        "define": head.and_then(|head| head.define).unwrap_or_else(|| query.define.clone()),
        "alphabet": if is_inferred { String::new() } else { automaton.alphabet().letters().flat_map(|name| [name, ","]).collect() },
    });
    loaded.choices().into_iter().for_each(|(name, choice)| answer[name] = choice.into());
    Ok(Json(answer))
}

pub(super) fn export(query: &Query, budget: &Budget) -> Result<impl IntoResponse + use<>, Refusal> {
    let format = choice("format", &query.format)?.unwrap_or(Format::Json);
    let kind = match format {
        Format::Json | Format::Stats => "application/json",
        Format::Svg => "image/svg+xml",
        _ => "text/plain; charset=utf-8",
    };
    let (_, snapshot) = query.explored(budget)?;
    let file = match format {
        Format::Dot | Format::Svg | Format::Tikz => {
            budget.render(&query.picture(&snapshot, &query.expand)?.around(query.around), format)
        }
        _ => budget.render(&snapshot, format),
    };
    Ok(([(CONTENT_TYPE, kind)], file?))
}

/// An expression over `a` and `b` for the weights that were named, and else for `nat`.
pub(super) fn random(query: &Query, _: &Budget) -> Result<Json<Value>, Refusal> {
    let (options, recipe) = (query.options()?, Recipe::new(RANDOM_SIZE));
    let fits = |options: &Options, probe: &str| options.automaton(probe).is_ok();
    // `Not` exists everywhere, and is drawn only among the Boolean functions.
    let probes = [("Max", "Max(∅)"), ("Not", "Xor(∅)"), ("Prod", "Prod(∅)")];
    let recipe = match probes.into_iter().find_map(|(name, probe)| fits(&options, probe).then_some(name)) {
        Some("Max") => recipe.function("Max", 2).coefficients(["2"]),
        Some(name) => recipe.function(name, None),
        None => recipe,
    };
    Ok(Json(json!({"expression": recipe.sampler(&options)?.draw(query.seed, 0)?})))
}
