//! What the calls of one automaton mean.

use crate::function::{OfExtremes, Symmetry};

/// A function or an operator of one automaton, at one number of arguments, or one of its groups.
/// They are ordered as they are first written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FunctionId(pub(crate) u32);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Role {
    /// It applies word by word.
    #[default]
    Function,
    /// A constructor with a derivative of its own.
    Operator,
    /// `Rev`, which is never a term.
    Mirror,
    /// The three roles of a group's name, whose signatures follow each other in this order.
    Group,
    Reference,
    GroupEnd,
}

/// The Boolean functions that have identities of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Logic {
    Not,
    And,
    Or,
}

/// What the identities need to know of a function.
#[derive(Clone, Default)]
pub(crate) struct Signature {
    pub(crate) name: String,
    /// A second name that calls it.
    pub(crate) alias: Option<&'static str>,
    pub(crate) arity: usize,
    /// The place of the first signature with this name.
    pub(crate) first: u32,
    pub(crate) role: Role,
    /// A call is `0` if any argument is.
    pub(crate) is_absorbing: bool,
    /// A call is `0` if all its arguments are.
    pub(crate) keeps_zero: bool,
    /// It is linear in each argument.
    pub(crate) is_multilinear: bool,
    pub(crate) symmetry: Symmetry,
    pub(crate) logic: Option<Logic>,
    pub(crate) is_built_in: bool,
    pub(crate) of_extremes: Option<OfExtremes>,
}

impl Signature {
    /// Whether the identities make a call `0`, given the addresses of its arguments.
    #[inline(always)]
    pub(crate) fn vanishes(&self, arguments: &[u32]) -> bool {
        if self.is_absorbing {
            arguments.contains(&0)
        } else {
            self.keeps_zero && arguments.iter().all(|&term| term == 0)
        }
    }

    pub(crate) fn answers_to(&self, written: &str) -> bool {
        matches!(self.role, Role::Function | Role::Operator | Role::Mirror)
            && (same_name(&self.name, written) || self.alias.is_some_and(|alias| same_name(alias, written)))
    }
}

/// Names of functions match in any case.
pub(crate) fn same_name(left: &str, right: &str) -> bool {
    left.chars().flat_map(char::to_lowercase).eq(right.chars().flat_map(char::to_lowercase))
}
