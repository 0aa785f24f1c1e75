//! Memory: interned nodes, their rows and their weights, behind 32-bit handles that threads share.
//!
//! Nothing here knows an identity or a support, and nothing is generic but `weight_table`, so the engine is compiled
//! once for all semirings.
//!
//! In reading order: `node`, `parts` and `row` are the layout, `arena` holds them, `table` finds them by their `digest`
//! or as `heirs`, `writer` adds to `nodes`, and `universe`, `links` and `owners` are the forms of Boolean sums.

mod arena;
mod block;
pub(crate) mod cells;
mod coefficient;
pub(crate) mod digest;
pub(crate) mod heirs;
mod links;
pub(crate) mod node;
mod nodes;
mod owners;
mod pages;
pub(crate) mod parts;
mod row;
mod segments;
mod signature;
#[cfg_attr(feature = "bench-dashmap", path = "sharded.rs")]
mod table;
pub(crate) mod universe;
mod weight_table;
mod writer;

pub use coefficient::Coefficient;
pub(crate) use coefficient::Coefficients;
pub(crate) use node::{Kind, Node, UNSEEN};
pub use node::{Term, Value};
pub(crate) use nodes::{Layer, Store};
pub use parts::Operands;
pub(crate) use row::Row;
pub use signature::FunctionId;
pub(crate) use signature::{Logic, Role, Signature, same_name};
pub(crate) use universe::Places;
pub(crate) use weight_table::WeightTable;
pub(crate) use writer::{Describe, Key, Space, Writer};

/// A letter's place in the alphabet.
type Letter = u32;

/// What the lock-free files are built from. The models in `tests/loom` put their own in its place.
mod sync {
    pub(super) use std::sync::atomic::*;

    pub(super) use parking_lot::{RwLock, RwLockReadGuard};
}
