//! What the questions answer.

use serde::Serialize;

use crate::base::choice::choice;
use crate::base::stop::Stop;
use crate::weight::Weight;

choice! {
    /// Which word shows that the answer is no.
    #[derive(Default)]
    Witness, "witness" {
        /// A shortest one.
        #[default]
        Shortest = "shortest",
        /// The first that the search finds, which may come much sooner.
        Any = "any",
    }
}

choice! {
    /// Whether two expressions give every word the same weight.
    Comparison, "verdict" {
        /// They do.
        Equivalent = "equivalent",
        /// A word tells them apart.
        Different = "different",
        /// No difference was found before a cap.
        Unknown = "unknown",
    }
}

choice! {
    /// Whether an expression gives every word the weight zero.
    Vacancy, "verdict" {
        /// It does.
        Empty = "empty",
        /// A word has another weight.
        Nonempty = "nonempty",
        /// No such word was found before a cap.
        Unknown = "unknown",
    }
}

choice! {
    /// Whether every word of one expression is a word of another.
    Containment, "verdict" {
        /// It is.
        Subset = "subset",
        /// The second lacks a word of the first.
        NotSubset = "not-subset",
        /// No such word was found before a cap.
        Unknown = "unknown",
    }
}

/// The answer of [`Options::equivalence`](crate::Options::equivalence).
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Equivalence {
    /// The answer.
    pub verdict: Comparison,
    /// A word that tells the expressions apart: a shortest one, unless any was asked for.
    pub word: Option<String>,
    /// Its weight under the first expression.
    pub left: Option<Weight>,
    /// Its weight under the second.
    pub right: Option<Weight>,
    /// The argument, or what was tried.
    pub reason: String,
    /// The name of the weights.
    pub weights: String,
    /// The cap that left the answer unknown.
    pub stop: Option<Stop>,
    /// The letters of the words that the answer speaks of.
    pub alphabet: Vec<String>,
    /// The [warnings](crate::AnyAutomaton::warnings) about the input.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
}

/// The answer of [`Options::emptiness`](crate::Options::emptiness).
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Emptiness {
    /// The answer.
    pub verdict: Vacancy,
    /// A word whose weight is not zero.
    pub word: Option<String>,
    /// Its weight.
    pub weight: Option<Weight>,
    /// The argument, or what was tried.
    pub reason: String,
    /// The name of the weights.
    pub weights: String,
    /// The cap that left the answer unknown.
    pub stop: Option<Stop>,
    /// The letters of the words that the answer speaks of.
    pub alphabet: Vec<String>,
    /// The [warnings](crate::AnyAutomaton::warnings) about the input.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
}

/// The answer of [`Options::inclusion`](crate::Options::inclusion).
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Inclusion {
    /// The answer.
    pub verdict: Containment,
    /// A word of the first expression that the second lacks.
    pub word: Option<String>,
    /// The argument, or what was tried.
    pub reason: String,
    /// The cap that left the answer unknown.
    pub stop: Option<Stop>,
    /// The letters of the words that the answer speaks of.
    pub alphabet: Vec<String>,
    /// The [warnings](crate::AnyAutomaton::warnings) about the input.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
}
