//! Regular languages with intersection, complement and counted repeats, for questions that show no state count.
//!
//! Its terms are not the automata's: they obey any law that is sound and cheap.
//!
//! | File | Holds |
//! | --- | --- |
//! | `lengths` | what is known of the lengths of a language's words |
//! | `terms` | the store |
//! | `implies` | inclusions that show in the terms |
//! | `laws` | the constructors |
//! | `rows` | derivatives, and the cases that a term splits into |
//! | `lane` | one search for a word, pruned by an antichain |
//! | `search` | several of those in a race, from both ends |
//! | `listing` | the words in order |

mod implies;
mod lane;
mod laws;
mod lengths;
mod listing;
mod rows;
mod search;
mod terms;

pub(crate) use search::{Outcome, Query};
pub(crate) use terms::{Language, Languages};
