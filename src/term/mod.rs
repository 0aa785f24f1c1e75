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
mod choices;
mod draft;
mod identities;
mod lower;
mod order;
mod print;
mod size;
mod terms;
mod values;

pub use algebra::Algebra;
pub use choices::{Direction, Identities};
pub(crate) use draft::Draft;
pub(crate) use lower::lower;
pub(crate) use order::Order;
pub(crate) use print::Printer;
pub(crate) use size::{Sizes, own_size};
pub(crate) use terms::Terms;
