//! The body of a request: the command line's options, as JSON.

use std::str::FromStr;

use axum::http::StatusCode;
use derivata::support::SupportKind;
use derivata::{AnyAutomaton, Function, Limits, Options, Snapshot};
use serde::Deserialize;

use super::queue::{Budget, MOST_STATES};
use super::refusal::Refusal;

/// An empty string means the default.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Query {
    expression: String,
    pub(super) word: String,
    support: String,
    weights: String,
    alphabet: String,
    identities: String,
    direction: String,
    syntax: String,
    define: Vec<String>,
    pub(super) max_depth: Option<usize>,
    max_states: Option<usize>,
    pub(super) expand: Vec<usize>,
    pub(super) state: usize,
    pub(super) format: String,
    pub(super) seed: u64,
}

pub(super) fn choice<T: FromStr<Err = derivata::Error>>(field: &'static str, text: &str) -> Result<Option<T>, Refusal> {
    (!text.trim().is_empty()).then(|| text.parse()).transpose().map_err(Refusal::of(field))
}

impl Query {
    pub(super) fn options(&self) -> Result<Options, Refusal> {
        let options = Options::new()
            .support(choice("support", &self.support)?.unwrap_or_default())
            .weights(choice("weights", &self.weights)?)
            .alphabet(choice("alphabet", &self.alphabet)?)
            .identities(choice("identities", &self.identities)?.unwrap_or_default())
            .direction(self.direction()?)
            .syntax(choice("syntax", &self.syntax)?.unwrap_or_default());
        let define = |options: Options, definition: &String| {
            Function::define(definition).map(|function| options.function(function))
        };
        self.define.iter().try_fold(options, define).map_err(Refusal::of("define"))
    }

    pub(super) fn direction(&self) -> Result<derivata::Direction, Refusal> {
        Ok(choice("direction", &self.direction)?.unwrap_or_default())
    }

    pub(super) fn automaton(&self, budget: &Budget) -> Result<AnyAutomaton, Refusal> {
        self.options()?.automaton_within(&self.expression, budget.share(1)).map_err(Refusal::of("expression"))
    }

    /// Each support with its automaton, made when it is reached, or why it does not fit. `lincomb` fits whatever
    /// another does, so its error is the request's.
    pub(super) fn under_each(
        &self,
        budget: &Budget,
    ) -> Result<impl Iterator<Item = (SupportKind, Result<AnyAutomaton, Refusal>)>, Refusal> {
        let options = self.options()?;
        let under = move |support| {
            options
                .clone()
                .support(support)
                .automaton_within(&self.expression, budget.share(1))
                .map_err(Refusal::of("expression"))
        };
        under(SupportKind::LinComb)?;
        Ok(SupportKind::ALL.iter().map(move |&support| (support, under(support))))
    }

    /// Lowers the server's caps to the client's.
    pub(super) fn capped(&self, limits: Limits) -> Limits {
        limits.max_depth(self.max_depth).max_states(self.max_states.unwrap_or(MOST_STATES).clamp(1, MOST_STATES))
    }

    /// The automaton up to the caps, and then the states that the client asked for.
    pub(super) fn explored(&self, budget: &Budget) -> Result<(AnyAutomaton, Snapshot), Refusal> {
        let automaton = self.automaton(budget)?;
        automaton.explore(self.capped(budget.share(2)))?;
        let mut snapshot = automaton.snapshot();
        for &state in &self.expand {
            snapshot.expand(state, budget.share(1)).map_err(Refusal::of("expand"))?;
            if snapshot.states().len() > MOST_STATES {
                return Err(Refusal::new(
                    StatusCode::BAD_REQUEST,
                    format!("the server builds at most {MOST_STATES} states"),
                ));
            }
        }
        Ok((automaton, snapshot))
    }
}
