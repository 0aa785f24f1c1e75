//! Questions about the series itself, whichever automaton answers them.
//!
//! | File | Holds |
//! | --- | --- |
//! | `answers` | the public answers |
//! | `sketch` | the words of non-zero weight, as a term of `language` |
//! | `weigher` | the weights of the words that were found |
//! | `pairs`, `decide` | equivalence on derivatives; the choice between that and the sketch |
//! | `levels`, `words` | the same two for listing words |
//! | `refine`, `minimize`, `minimal` | bisimulation; the minimum of a complete automaton; that of a lazy one |

mod answers;
mod decide;
mod levels;
mod minimal;
mod minimize;
mod pairs;
mod refine;
mod sketch;
mod weigher;
mod words;

pub use answers::{Comparison, Containment, Emptiness, Equivalence, Inclusion, Vacancy, Witness};
pub(crate) use decide::{Finding, Question, decide};
pub use words::Words;
