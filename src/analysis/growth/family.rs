//! How the complete automata of a family grow with its parameter.

use serde::Serialize;

use super::law::Law;
use super::recurrence::{Recurrence, law_of};
use crate::base::stop::Stop;

/// The answer of [`Options::family`](crate::Options::family). A slice of them is written side by side.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Family {
    /// The expression as it was written, with the parameter in it.
    pub expression: String,
    /// The name of the parameter.
    pub parameter: String,
    /// The name of the support.
    pub support: String,
    /// The name of the weights.
    pub weights: String,
    /// The law of the states, up to the first member that met a cap.
    pub law: Law,
    /// The recurrence of those states, from which the law then comes.
    pub recurrence: Option<Recurrence>,
    /// The law of the transitions, likewise.
    pub transition_law: Law,
    /// Their recurrence.
    pub transition_recurrence: Option<Recurrence>,
    /// One entry for each value of the parameter.
    pub members: Vec<Member>,
    /// The [warnings](crate::AnyAutomaton::warnings) about the input.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
    #[serde(skip)]
    pub(crate) setting: Vec<(&'static str, String)>,
}

/// The automaton for one value of the parameter.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Member {
    /// The value, whatever the parameter is called.
    pub n: usize,
    /// The states that were found. It is 0 if the run ended before this member was read.
    pub states: usize,
    /// Their transitions.
    pub transitions: u64,
    /// Why the exploration ended. Unless it is complete, the counts are lower bounds.
    pub status: Stop,
}

impl Member {
    /// The law and the recurrence of one count, up to the first member that met a cap.
    pub(crate) fn law_of(
        members: &[Member],
        count: fn(&Member) -> u64,
        quantity: &'static str,
        parameter: &str,
    ) -> (Law, Option<Recurrence>) {
        let counts: Vec<u64> = members.iter().take_while(|member| member.status == Stop::Complete).map(count).collect();
        match law_of(&counts, members.first().map_or(0, |member| member.n), quantity, parameter) {
            // The member that met a cap speaks against a bound.
            (Law::Bounded, _) if counts.len() < members.len() => (Law::Unknown, None),
            found => found,
        }
    }
}
