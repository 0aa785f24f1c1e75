//! Emptiness, inclusion and equivalence.

use axum::Json;
use derivata::analysis::{Emptiness, Equivalence, Inclusion, Witness};

use super::query::Query;
use super::queue::Budget;
use super::refusal::Refusal;

pub(super) fn empty(query: &Query, budget: &Budget) -> Result<Json<Emptiness>, Refusal> {
    let answer = query.options()?.emptiness(&query.text()?, Witness::Shortest, budget.share(1));
    answer.map(Json).map_err(Refusal::of("expression"))
}

pub(super) fn subset(query: &Query, budget: &Budget) -> Result<Json<Inclusion>, Refusal> {
    let answer = query.options()?.inclusion(&query.text()?, &query.other, Witness::Shortest, budget.share(1));
    answer.map(Json).map_err(|error| blamed(error, query, budget))
}

pub(super) fn equiv(query: &Query, budget: &Budget) -> Result<Json<Equivalence>, Refusal> {
    let answer = query.options()?.equivalence(&query.text()?, &query.other, budget.share(1));
    answer.map(Json).map_err(|error| blamed(error, query, budget))
}

/// The other expression is at fault if the first can be read.
fn blamed(error: derivata::Error, query: &Query, budget: &Budget) -> Refusal {
    query.automaton(budget).err().unwrap_or_else(|| Refusal::of("other")(error))
}
