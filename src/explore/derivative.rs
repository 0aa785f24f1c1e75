//! A value of the support, for callers.

use std::fmt;
use std::sync::Arc;

use super::Engine;
use crate::base::error::Result;
use crate::store::Value;
use crate::weight::Weight;

/// The derivative of an expression by a word. It displays as an expression, elided if it is very long.
#[derive(Clone)]
pub struct Derivative {
    pub(crate) engine: Arc<Engine>,
    pub(crate) word: String,
    pub(crate) value: Value,
    weight: Weight,
}

impl Derivative {
    pub(super) fn new(engine: &Arc<Engine>, word: &str, value: Value) -> Result<Self> {
        let weight = engine.store.weights.export(engine.store.node(value.node()).null())?;
        Ok(Derivative { engine: Arc::clone(engine), word: word.to_owned(), value, weight })
    }

    /// The weight of the word.
    pub fn weight(&self) -> &Weight {
        &self.weight
    }

    /// The value as an expression that parses back. It fails if that would take more than 16 MiB.
    pub fn text(&self) -> Result<String> {
        self.engine.printer().exact(self.value)
    }

    /// At most `most` characters of [`text`](Self::text), and an ellipsis.
    pub fn elided(&self, most: usize) -> String {
        self.engine.printer().elided(self.value, most)
    }
}

impl fmt::Display for Derivative {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.elided(10_000))
    }
}

impl fmt::Debug for Derivative {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Derivative({})", self.elided(80))
    }
}
