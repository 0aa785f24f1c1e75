//! The support `set`.

use super::{Properties, Support};
use crate::weight::Boolean;

/// Antimirov's partial derivatives: a set of terms, which is a linear combination over truth values.
#[derive(Clone, Copy, Debug)]
pub struct Set;

impl Support for Set {
    type Weights = Boolean;
    const NAME: &'static str = "set";
    const PROPERTIES: Properties = Properties::LINEAR;
}
