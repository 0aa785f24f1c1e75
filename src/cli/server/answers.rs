//! The routes that pass on one result of the library.

use axum::Json;
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::IntoResponse;
use derivata::analysis::Finiteness;
use derivata::random::Recipe;
use derivata::support::SupportKind;
use derivata::{AnyAutomaton, Format, Options};
use serde_json::{Value, json};

use super::query::{Query, choice};
use super::queue::Budget;
use super::refusal::Refusal;

const DERIVATIVE_WIDTH: usize = 4000;
const TERM_WIDTH: usize = 200_000;
const GROWTH_DEPTH: usize = 16;
const RANDOM_SIZE: usize = 12;

pub(super) fn derive(query: &Query, budget: &Budget) -> Result<Json<Value>, Refusal> {
    let answer = |(index, (support, automaton)): (usize, (SupportKind, Result<AnyAutomaton, Refusal>))| {
        let limits = budget.share(SupportKind::ALL.len() - index);
        match automaton.and_then(|automaton| automaton.derive(&query.word, limits).map_err(Refusal::of("word"))) {
            Ok(derivative) => {
                json!({"support": support, "derivative": derivative.elided(DERIVATIVE_WIDTH), "weight": derivative.weight()})
            }
            Err(refusal) => json!({"support": support, "error": refusal}),
        }
    };
    Ok(Json(json!({"supports": query.under_each(budget)?.enumerate().map(answer).collect::<Vec<_>>()})))
}

pub(super) fn state(query: &Query, budget: &Budget) -> Result<Json<Value>, Refusal> {
    let (_, snapshot) = query.explored(budget)?;
    let state =
        snapshot.state(query.state).ok_or_else(|| Refusal::new(StatusCode::BAD_REQUEST, "there is no such state"))?;
    Ok(Json(
        json!({"id": state.id(), "term": state.elided(TERM_WIDTH), "depth": state.depth(), "final": state.final_weight()?, "open": state.is_open()}),
    ))
}

pub(super) fn growth(query: &Query, budget: &Budget) -> Result<Json<Value>, Refusal> {
    let mut series = Vec::new();
    for (index, (_, automaton)) in query.under_each(budget)?.enumerate() {
        let limits = query
            .capped(budget.share(SupportKind::ALL.len() - index))
            .max_depth(query.max_depth.unwrap_or(GROWTH_DEPTH).min(GROWTH_DEPTH));
        series.extend(automaton.ok().map(|automaton| automaton.growth(limits)).transpose()?);
    }
    Ok(Json(json!({"svg": budget.render(&series[..], Format::Svg)?, "series": series})))
}

pub(super) fn finite(query: &Query, budget: &Budget) -> Result<Json<Finiteness>, Refusal> {
    Ok(Json(query.automaton(budget)?.finiteness(query.capped(budget.share(1)))?))
}

pub(super) fn export(query: &Query, budget: &Budget) -> Result<impl IntoResponse + use<>, Refusal> {
    let format = choice("format", &query.format)?.unwrap_or(Format::Json);
    let kind = match format {
        Format::Json | Format::Stats => "application/json",
        Format::Svg => "image/svg+xml",
        _ => "text/plain; charset=utf-8",
    };
    Ok(([(CONTENT_TYPE, kind)], budget.render(&query.explored(budget)?.1, format)?))
}

/// An expression over `a` and `b` for the weights that were named, and else for `nat`.
pub(super) fn random(query: &Query, _: &Budget) -> Result<Json<Value>, Refusal> {
    let (options, recipe) = (query.options()?, Recipe::new(RANDOM_SIZE));
    let fits = |options: &Options, probe: &str| options.automaton(probe).is_ok();
    let recipe = match ["Max", "Not", "Prod"].into_iter().find(|name| fits(&options, &format!("{name}(∅)"))) {
        Some("Max") => recipe.function("Max", 2).coefficients(["2"]),
        Some(name) => recipe.function(name, None),
        None => recipe,
    };
    Ok(Json(json!({"expression": recipe.sampler(&options)?.draw(query.seed, 0)?})))
}
