//! How automata grow, and by what law.

mod law;
mod levels;

pub use law::Law;
pub use levels::{Growth, Level};
