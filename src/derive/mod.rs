//! The derivative.

mod rows;
mod steps;
mod unfold;

pub(crate) use rows::Deriver;
