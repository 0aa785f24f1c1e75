//! Questions about an automaton: how it grows, whether it is finite, and what it weighs.
//!
//! | Question | Method | Answer |
//! | --- | --- | --- |
//! | How do the terms grow? | [`AnyAutomaton::growth`](crate::AnyAutomaton::growth) | [`Growth`] |
//! | Are the states finite? | [`AnyAutomaton::finiteness`](crate::AnyAutomaton::finiteness) | [`Finiteness`] |
//! | Is a series zero, or within another? | [`Options::emptiness`](crate::Options::emptiness), [`Options::inclusion`](crate::Options::inclusion) | [`Emptiness`], [`Inclusion`] |
//! | Are two series equal? | [`Options::equivalence`](crate::Options::equivalence) | [`Equivalence`] |
//! | Which words have a weight? | [`AnyAutomaton::words`](crate::AnyAutomaton::words) | [`Words`] |
//! | What is the minimum? | [`Snapshot::minimize`](crate::Snapshot::minimize) | a [`Snapshot`](crate::Snapshot) |

mod basis;
mod finite;
mod growth;
mod questions;
mod trail;

pub use finite::*;
pub use growth::*;
pub use questions::*;
