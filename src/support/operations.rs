//! A support without its type, so that the engine is compiled once.

use super::{
    Algebra, Build, Coefficient, FunctionId, LinComb, Monad, Properties, Support, SupportKind, Term, Value, Visitor,
};
use crate::weight::Boolean;

#[derive(Clone, Copy)]
pub(crate) struct Operations {
    pub(crate) name: &'static str,
    pub(crate) properties: Properties,
    /// Whether a monad or a settling rule goes with it, which the engine holds.
    pub(crate) is_extended: bool,
    pub(crate) sum: fn(&mut Algebra<'_>, &[(Coefficient, Value)]) -> Value,
    pub(crate) times: fn(&mut Algebra<'_>, Value, Term) -> Value,
    pub(crate) weigh_right: fn(&mut Algebra<'_>, Value, Coefficient) -> Value,
    pub(crate) apply: fn(&mut Algebra<'_>, FunctionId, &[Value]) -> Value,
    pub(crate) fill: fn(&mut Algebra<'_>, &[Value], Build<'_>) -> Value,
    pub(crate) settle: fn(&mut Algebra<'_>, Value) -> Value,
}

impl Operations {
    pub(crate) fn of<S: Support>() -> Self {
        Operations {
            name: S::NAME,
            properties: S::PROPERTIES,
            is_extended: false,
            sum: S::sum,
            times: S::times,
            weigh_right: S::weigh_right,
            apply: S::apply,
            fill: S::fill,
            settle: S::settle,
        }
    }

    /// What stands for a monad. The states that it reaches are combined linearly, and nothing is promised.
    pub(crate) fn of_monad<M: Monad>() -> Self {
        Operations { name: M::NAME, properties: Properties::NONE, is_extended: true, ..Self::of::<LinComb<Boolean>>() }
    }

    pub(crate) fn built_in(kind: SupportKind) -> Self {
        struct Erase;
        impl Visitor for Erase {
            type Output = Operations;

            fn support<S: Support>(self) -> Operations {
                Operations::of::<S>()
            }

            fn monad<M: Monad + Default>(self) -> Operations {
                Operations::of_monad::<M>()
            }
        }
        kind.visit(Erase)
    }
}
