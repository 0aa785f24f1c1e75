//! Semirings, supports, operators and functions whose methods are Python callables.
//!
//! An exception becomes a failed weight, which the engine turns into an error where a result depends on it.

mod failure;
mod function;
mod operator;
mod semiring;
mod support;
mod template;

pub(crate) use failure::coefficient;
pub(crate) use function::Callable;
pub(crate) use operator::{OwnOperator, Rules};
pub(crate) use semiring::OwnSemiring;
pub(crate) use support::Support;
