//! Constructors with a derivative of their own, such as the shuffle.
//!
//! A [`Function`](crate::Function) applies word by word. An [`Operator`] may look across words: it says how its
//! derivative follows from those of its operands, and then works under every support. Add one with
//! [`Options::operator`](crate::Options::operator) or [`Builder::operator`](crate::Builder::operator).

mod definition;
mod derivation;
mod infiltrate;
mod shuffle;

pub use definition::Operator;
pub use derivation::{Derivation, Hole};
pub(crate) use derivation::{Move, Moves};
pub use infiltrate::Infiltrate;
pub use shuffle::Shuffle;
