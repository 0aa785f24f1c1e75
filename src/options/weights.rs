//! A semiring that is chosen at run time.

use std::fmt;
use std::sync::Arc;

use crate::base::error::Result;
use crate::explore::{Blueprint, Engine};
use crate::function::Function;
use crate::weight::{Semiring, Weight, WeightKind, with_semiring};

type Build = dyn Fn(&[Function<Weight>], Blueprint<'_>) -> Result<Engine> + Send + Sync;

#[derive(Clone)]
pub(crate) enum AnyWeights {
    BuiltIn(WeightKind),
    Own(String, Arc<Build>),
}

impl AnyWeights {
    pub(super) fn of<R: Semiring>(ring: R) -> Self {
        match WeightKind::of(&ring) {
            Some(kind) => AnyWeights::BuiltIn(kind),
            None => AnyWeights::Own(
                ring.name(),
                Arc::new(move |functions, blueprint| build(ring.clone(), functions, blueprint)),
            ),
        }
    }

    pub(super) fn engine(&self, functions: &[Function<Weight>], blueprint: Blueprint<'_>) -> Result<Engine> {
        match self {
            AnyWeights::BuiltIn(kind) => with_semiring!(*kind, ring => build(ring, functions, blueprint)),
            AnyWeights::Own(_, build) => build(functions, blueprint),
        }
    }
}

fn build<R: Semiring>(ring: R, functions: &[Function<Weight>], blueprint: Blueprint<'_>) -> Result<Engine> {
    let functions: Vec<_> = functions.iter().map(|function| function.over(&ring)).collect();
    Engine::new(ring, &functions, blueprint)
}

impl fmt::Display for AnyWeights {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            AnyWeights::BuiltIn(kind) => kind.fmt(f),
            AnyWeights::Own(name, _) => f.pad(name),
        }
    }
}

impl fmt::Debug for AnyWeights {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
