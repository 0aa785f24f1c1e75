//! The derivative.
//!
//! `equations` is the definition, and two drivers run it. `monads` remembers a user's values letter by letter.
//! `deriver` works on rows, a term's derivatives by all letters: it schedules them and publishes them in batches,
//! `rows` notes what the equations ask of the operands' rows, and `merge` and `calls` carry that out.
//!
//! `packed` with its `steps`, `low_steps`, `tuples`, `movers` and `plans`, `ahead` with `orbits`, `heads`, `unfold` and
//! `chains` are shortcuts to the same rows. Each is allowed by a declared property of the support, and
//! `tests/engine/shortcuts.rs` holds it to the equations.

mod ahead;
mod buffers;
mod calls;
mod chains;
mod deriver;
mod equations;
mod heads;
mod low_steps;
mod merge;
mod monads;
mod movers;
mod orbits;
mod packed;
mod plans;
mod rows;
mod scheme;
mod steps;
mod tuples;
mod unfold;
mod width;

pub(crate) use deriver::Deriver;
pub(crate) use monads::Runner;
pub(crate) use scheme::{AnyMonad, Rule, Scheme};
