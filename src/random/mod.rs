//! The proper expressions of one size: drawn uniformly, or all in turn.
//!
//! A `recipe` chooses `symbols`. `grammar` sorts trees into a few classes by what is known of their weight for the
//! empty word, so that a star is never put on a tree that surely has none. `counts` counts those trees and draws one.
//! `sampler` draws again if it turns out improper, which keeps the choice uniform. `enumeration` lists them all.

mod counts;
mod enumeration;
mod grammar;
mod recipe;
mod sampler;
mod symbols;

pub use enumeration::Enumeration;
pub use recipe::Recipe;
pub use sampler::Sampler;
pub use symbols::Operator;
