//! Terms in normal form, and the values that derivatives take, interned in one concurrent store.
//!
//! Nothing here is generic. A weight is a 32-bit [`Coefficient`], and only arithmetic on weights
//! other than zero and one goes through the semiring, so the engine is compiled once for all of them.
//!
//! In reading order: `arena` and `table` hold the nodes, `node` gives their layout, `universe` makes
//! Boolean sums bit sets, `store` owns all of these, `algebra` interns, `draft` interns in batches,
//! `identities` builds terms, `values` builds derivatives, `lower` reads a written expression, and `size`,
//! `order` and `print` give everything visible without looking at ids.

mod algebra;
mod arena;
mod block;
mod coefficient;
mod draft;
mod identities;
mod lower;
mod node;
mod order;
mod print;
mod row;
mod signature;
mod size;
mod store;
mod table;
mod universe;
mod values;
mod weight_table;

pub use algebra::Algebra;
pub use coefficient::Coefficient;
pub(crate) use coefficient::Coefficients;
pub(crate) use draft::Draft;
pub(crate) use lower::lower;
pub(crate) use node::{Kind, Node, UNSEEN};
pub use node::{Term, Value};
pub(crate) use order::Order;
pub(crate) use print::Printer;
pub(crate) use row::Row;
pub use signature::FunctionId;
pub(crate) use size::{Sizes, own_size};
pub(crate) use store::Store;
pub(crate) use universe::Places;
pub(crate) use weight_table::WeightTable;

use crate::choice::choice;

choice! {
    /// The rules under which two terms are the same state.
    #[derive(Default)]
    Identities, "identities" {
        /// Sums are linear combinations and products are associative.
        #[default]
        Linear = "linear",
        /// Only the laws of `0` and `1`. Sums and products stay binary, nested as written.
        Trivial = "trivial",
    }
}

choice! {
    /// The end from which words are read.
    #[derive(Default)]
    Direction, "direction" {
        /// From the first letter.
        #[default]
        Left = "left",
        /// From the last letter: the automaton of the mirror image, with every product reversed.
        Right = "right",
    }
}
