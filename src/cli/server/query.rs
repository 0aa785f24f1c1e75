//! The body of a request: the command line's options, as JSON.

use std::str::FromStr;

use axum::Json;
use axum::extract::{FromRequest, Request};
use axum::http::StatusCode;
use derivata::analysis::Parameter;
use derivata::support::SupportKind;
use derivata::{AnyAutomaton, Function, Limits, Loaded, Options, Picture, Snapshot};
use serde::Deserialize;
use serde_json::Value;

use super::queue::{Budget, MOST_STATES};
use super::refusal::Refusal;

const BODY_BYTES: usize = 64 << 10;
/// With a saved automaton.
const LOADING_BYTES: usize = 2 << 20;

/// An empty string means the default.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Query {
    pub(super) expression: String,
    pub(super) word: String,
    support: String,
    weights: String,
    alphabet: String,
    identities: String,
    direction: String,
    syntax: String,
    pub(super) define: Vec<String>,
    pub(super) max_depth: Option<usize>,
    max_states: Option<usize>,
    pub(super) expand: Vec<usize>,
    pub(super) state: usize,
    pub(super) format: String,
    pub(super) seed: u64,
    /// The letters of the word that have been read.
    pub(super) step: Option<usize>,
    minimize: bool,
    reduce: bool,
    labels: String,
    layout: String,
    tidy: bool,
    pub(super) around: Option<usize>,
    family: String,
    pub(super) scale: String,
    /// The second expression of a question.
    pub(super) other: String,
    /// The text of a saved automaton.
    pub(super) load: String,
}

pub(super) fn choice<T: FromStr<Err = derivata::Error>>(field: &'static str, text: &str) -> Result<Option<T>, Refusal> {
    (!text.trim().is_empty()).then(|| text.parse()).transpose().map_err(Refusal::of(field))
}

/// An answer has `warnings` when there are any.
pub(super) fn with_warnings(mut answer: Value, warnings: &[String]) -> Json<Value> {
    if !warnings.is_empty() {
        answer["warnings"] = warnings.into();
    }
    Json(answer)
}

/// A support, its automaton or why it does not fit, and the number of supports from this one on.
pub(super) type Under = (SupportKind, Result<AnyAutomaton, Refusal>, usize);

impl Query {
    pub(super) async fn read(request: Request) -> Result<Self, Refusal> {
        let too_large = || {
            let message =
                "the request is larger than 64 KiB, or than 2 MiB with a saved automaton; use the command line";
            Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, message)
        };
        let (head, body) = request.into_parts();
        let body = axum::body::to_bytes(body, LOADING_BYTES).await.map_err(|_| too_large())?;
        let length = body.len();
        let query = Json::<Query>::from_request(Request::from_parts(head, body.into()), &()).await;
        let saved = query.as_ref().map_or(0, |query| Value::from(&*query.load).to_string().len() - 2);
        if length > BODY_BYTES + saved {
            return Err(too_large());
        }
        query.map(|query| query.0).map_err(|rejection| Refusal::new(rejection.status(), rejection.body_text()))
    }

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

    pub(super) fn parameter(&self) -> Result<Option<Parameter>, Refusal> {
        choice("family", &self.family)
    }

    /// The first member of a family, which stands for it wherever one expression is needed.
    pub(super) fn member(&self) -> Result<Option<String>, Refusal> {
        let syntax = choice("syntax", &self.syntax)?.unwrap_or_default();
        let first = |parameter: Parameter| parameter.member(&self.expression, syntax, *parameter.values().start());
        self.parameter()?.map(first).transpose().map_err(Refusal::of("family"))
    }

    pub(super) fn text(&self) -> Result<String, Refusal> {
        Ok(self.member()?.unwrap_or_else(|| self.expression.clone()))
    }

    pub(super) fn automaton(&self, budget: &Budget) -> Result<AnyAutomaton, Refusal> {
        self.options()?.automaton_within(&self.text()?, budget.share(1)).map_err(Refusal::of("expression"))
    }

    /// The automaton under the default support, whose error is the request's, and then under each as it is reached.
    pub(super) fn under_each(&self, budget: &Budget) -> Result<(AnyAutomaton, impl Iterator<Item = Under>), Refusal> {
        let (options, text) = (self.options()?, self.text()?);
        let read = move |options: &Options| {
            options.automaton_within(&text, budget.share(1)).map_err(Refusal::of("expression"))
        };
        let first = read(&options.clone().support(SupportKind::default()))?;
        let fitting = options.fitting_supports(first.expr());
        let under = move |support| {
            let automaton = read(&options.clone().support(support))?;
            let misfit =
                || Refusal::new(StatusCode::BAD_REQUEST, "groups and references need capture, which is only for them");
            fitting.contains(&support).then_some(automaton).ok_or_else(misfit)
        };
        let supports = SupportKind::ALL.iter().zip((1..=SupportKind::ALL.len()).rev());
        Ok((first, supports.map(move |(&support, left)| (support, under(support), left))))
    }

    pub(super) fn picture<'a>(&self, snapshot: &'a Snapshot, expanded: &[usize]) -> Result<Picture<'a>, Refusal> {
        Ok(Picture::of(snapshot)
            .labels(choice("labels", &self.labels)?.unwrap_or_default())
            .layout(choice("layout", &self.layout)?)
            .expanded(if self.tidy || self.minimize || self.reduce { &[] } else { expanded }))
    }

    /// Lowers the server's caps to the client's.
    pub(super) fn capped(&self, limits: Limits) -> Limits {
        limits.max_depth(self.max_depth).max_states(self.max_states.unwrap_or(MOST_STATES).clamp(1, MOST_STATES))
    }

    pub(super) fn loaded(&self, budget: &Budget) -> Result<Loaded, Refusal> {
        self.options()?.load_bytes(self.load.as_bytes(), budget.share(2)).map_err(Refusal::of("load"))
    }

    /// The automaton up to the caps, then the states that the client asked for, and then its smaller form.
    pub(super) fn explored(&self, budget: &Budget) -> Result<(AnyAutomaton, Snapshot), Refusal> {
        let limits = || self.capped(budget.share(2));
        let (automaton, mut snapshot) = if self.load.is_empty() {
            let automaton = self.automaton(budget)?;
            let snapshot = if self.minimize && self.expand.is_empty() {
                automaton.minimal(limits()).map_err(Refusal::of("minimize"))?
            } else {
                automaton.explore(limits()).map(|_| automaton.snapshot())?
            };
            (automaton, snapshot)
        } else {
            let loaded = self.loaded(budget)?;
            let snapshot = loaded.explore(limits())?;
            (loaded.into_parts().0, snapshot)
        };
        for &state in &self.expand {
            snapshot.expand(state, budget.share(1)).map_err(Refusal::of("expand"))?;
            if snapshot.states().len() > MOST_STATES {
                return Err(Refusal::new(
                    StatusCode::BAD_REQUEST,
                    format!("the server builds at most {MOST_STATES} states"),
                ));
            }
        }
        if self.minimize && !(self.expand.is_empty() && self.load.is_empty()) {
            snapshot = snapshot.minimize(budget.share(2)).map_err(Refusal::of("minimize"))?;
        }
        if self.reduce {
            snapshot = snapshot.reduce(budget.share(2)).map_err(Refusal::of("reduce"))?;
        }
        Ok((automaton, snapshot))
    }
}
