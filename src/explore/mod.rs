//! The lazy automaton.
//!
//! In reading order: `vocabulary` resolves names, `engine` ties a store to a support, `search` numbers states
//! breadth first in `levels`, `run` expands them on one thread, `workers` and `scouts` on many, `weigh` follows one
//! word, `automaton` and `typed` are the public faces, and `snapshot`, `derivative`, `parts` and `graph` show what has
//! been built.

mod automaton;
mod derivative;
mod engine;
pub mod graph;
mod levels;
mod numbering;
mod parts;
mod run;
mod scouts;
mod search;
mod snapshot;
mod typed;
mod vocabulary;
mod weigh;
mod workers;

pub use automaton::AnyAutomaton;
pub use derivative::Derivative;
pub(crate) use engine::{Blueprint, Engine, Extension, Reading};
pub use parts::{Application, Successor, Summand};
pub(crate) use snapshot::Target;
pub use snapshot::{Counts, Snapshot, State};
pub use typed::{Automaton, Builder};
