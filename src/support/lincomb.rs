//! The support `lincomb`.

use std::marker::PhantomData;

use super::{Properties, Support};
use crate::weight::Semiring;

/// Lombardy and Sakarovitch's derivative: a linear combination of terms with weights in `R`.
#[derive(Clone, Copy, Debug)]
pub struct LinComb<R>(PhantomData<R>);

impl<R: Semiring> Support for LinComb<R> {
    type Weights = R;
    const NAME: &'static str = "lincomb";
    const PROPERTIES: Properties = Properties::LINEAR;
}
