//! What the analysis answers.

use std::fmt;

use serde::Serialize;

use crate::base::choice::choice;
use crate::base::stop::Stop;

choice! {
    /// Whether an automaton is finite.
    Verdict, "verdict" {
        /// It has finitely many states.
        Finite = "finite",
        /// It has infinitely many.
        Infinite = "infinite",
        /// Neither was proved.
        Unknown = "unknown",
    }
}

/// The answer of [`AnyAutomaton::finiteness`](crate::AnyAutomaton::finiteness).
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finiteness {
    /// The answer.
    pub verdict: Verdict,
    /// The theorem or the argument, or what was tried.
    pub reason: String,
    /// With the pump, the certificate of an infinite automaton: the words prefix·pumpⁿ reach infinitely
    /// many states. Where words are read from the right, they are pumpⁿ·prefix.
    pub prefix: Option<String>,
    /// See [`prefix`](Self::prefix).
    pub pump: Option<String>,
    /// The first few of those states.
    pub examples: Vec<Example>,
    /// The number of states, if the automaton was exhausted.
    pub states: Option<usize>,
    /// How the largest coefficient grows, where that is proved: for `lincomb` over `nat` with no call inside a call.
    pub coefficients: Option<CoefficientLaw>,
    /// The cap that left the answer unknown.
    pub stop: Option<Stop>,
    /// The name of the support.
    pub support: String,
    /// The name of the weights.
    pub weights: String,
    /// The [warnings](crate::AnyAutomaton::warnings) about the input.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
    #[serde(skip)]
    pub(crate) setting: Vec<(&'static str, String)>,
}

/// A state that a certificate's word reaches, and no shorter one of its words.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Example {
    /// The power of the pump.
    pub power: usize,
    /// The state's term, elided if it is long.
    pub term: String,
}

/// How the largest coefficient in the states up to a depth grows with that depth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
#[non_exhaustive]
pub enum CoefficientLaw {
    /// It stops growing.
    Bounded,
    /// It lies between two multiples of a power of the depth.
    #[non_exhaustive]
    Polynomial {
        /// The exponent, at least 1.
        degree: u32,
    },
    /// It lies between two exponentials of the depth.
    Exponential,
}

impl fmt::Display for CoefficientLaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            CoefficientLaw::Bounded => write!(f, "bounded"),
            CoefficientLaw::Polynomial { degree } => write!(f, "polynomial of degree {degree}"),
            CoefficientLaw::Exponential => write!(f, "exponential"),
        }
    }
}
