//! Questions about the series itself, whichever automaton answers them.

mod equivalence;
mod minimize;
mod words;

pub(crate) use equivalence::compare;
pub use equivalence::{Comparison, Equivalence};
pub use words::Words;
