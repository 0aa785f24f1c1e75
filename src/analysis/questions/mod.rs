//! Questions about the series itself, whichever automaton answers them.
//!
//! | File | Holds |
//! | --- | --- |
//! | `answers` | the public answers |
//! | `sketch` | the words of non-zero weight, as a term of `language` |
//! | `weigher` | the weights of the words that were found |
//! | `pairs`, `decide` | equivalence on derivatives; the choice between that and the sketch |
//! | `levels`, `words` | the same two for listing words |
//! | `refine`, `linear` | classes of states; an automaton as tables |
//! | `minimize`, `sequential`, `minimal` | the minimum of a complete automaton, of one with weights, of a lazy one |
//! | `reduce` | the least dimension, and the quotient by bisimulation |

mod answers;
mod decide;
mod levels;
mod linear;
mod minimal;
mod minimize;
mod pairs;
mod reduce;
mod refine;
mod sequential;
mod sketch;
mod weigher;
mod words;

pub use answers::{Comparison, Containment, Emptiness, Equivalence, Inclusion, Vacancy, Witness};
pub(crate) use decide::{Finding, Question, decide};
pub use words::Words;
