//! Terms in normal form, and the values that derivatives take.
//!
//! Nothing here is generic. A weight is a 32-bit handle, so the engine is compiled once for all semirings.
//!
//! In reading order: `terms` ties rules to a store, `algebra` is one thread's handle on it, `draft` interns in
//! batches, `identities`, `products` and `strong` build terms, `null` weighs the empty word, `values`, `unions` and
//! `combinators` build derivatives, `view` takes both apart, `lower` reads a written expression, and `size`, `order`,
//! `print` and `written` give everything visible without looking at addresses.

mod algebra;
mod choices;
mod combinators;
mod draft;
mod identities;
mod lower;
mod null;
mod order;
mod print;
mod products;
mod scalars;
mod size;
mod strong;
mod terms;
mod unions;
mod values;
mod view;
mod written;

pub use algebra::Algebra;
pub use choices::{Direction, Identities};
pub(crate) use draft::Draft;
pub(crate) use lower::lower;
pub(crate) use order::Order;
pub(crate) use print::Printer;
pub use scalars::Scalars;
pub(crate) use size::{Sizes, own_size};
pub(crate) use terms::{Constructor, Data, Rules, Terms};
pub use view::{Summands, TermView};
pub(crate) use written::Transcriber;
