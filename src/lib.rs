//! Derivative automata.

pub mod analysis;
mod bounds;
mod choice;
mod error;
mod explore;
mod export;
pub mod file;
mod function;
mod limits;
mod options;
pub mod random;
pub mod study;
pub mod support;
mod syntax;
mod system;
mod term;
mod text;
pub mod weight;

pub use error::{Error, ErrorKind, Result};
pub use explore::{AnyAutomaton, Automaton, Builder, Counts, Derivative, Snapshot, State, graph};
pub use export::{Export, Format};
pub use function::{Arity, Function};
pub use limits::{Cancel, Limits, Progress, Stop};
pub use options::Options;
pub use syntax::{Alphabet, Expr, Syntax};
pub use term::{Direction, Identities};
