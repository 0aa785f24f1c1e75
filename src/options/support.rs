//! A support that is chosen at run time.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

use parking_lot::Mutex;

use super::weights::AnyWeights;
use crate::derive::Runner;
use crate::explore::Extension;
use crate::support::{Algebra, Monad, Operations, Properties, Settling, Support, SupportKind, Value, Visitor};

/// Any support, built in or your own, for [`Options::with_support`](crate::Options::with_support) and studies.
///
/// ```
/// use derivata::support::{SupportKind, Value};
/// use derivata::{AnySupport, Limits, Options};
///
/// // Antimirov's derivative, with each set of terms made one term: the subset construction.
/// let subsets = AnySupport::from(SupportKind::Set).settled("subsets", |algebra, value| Value::pure(algebra.to_term(value)));
/// let automaton = Options::new().with_support(subsets).automaton("(a+b)*.a.(a+b)")?;
/// automaton.explore(Limits::new())?;
/// assert_eq!(automaton.snapshot().counts().states, 4);
/// # Ok::<(), derivata::Error>(())
/// ```
#[derive(Clone)]
pub struct AnySupport {
    pub(super) operations: Operations,
    pub(super) extension: Extension,
    /// Its weights, if it has only one semiring.
    pub(super) weights: Option<AnyWeights>,
    kind: Option<SupportKind>,
}

impl AnySupport {
    /// The support `S`, over its own weights.
    pub fn of<S: Support<Weights: Default>>() -> Self {
        Self::over::<S>(S::Weights::default())
    }

    /// The support `S` over a semiring that has parameters.
    pub fn over<S: Support>(ring: S::Weights) -> Self {
        AnySupport { weights: Some(AnyWeights::of(ring)), ..Erase.support::<S>() }
    }

    /// A monad, over any weights. `make` gives each automaton an instance of its own.
    pub fn monad<M: Monad>(make: impl Fn() -> M + Send + Sync + 'static) -> Self {
        let extension = Extension { rule: None, monad: Some(Arc::new(move || Arc::new(Runner::new(make())))) };
        AnySupport { operations: Operations::of_monad::<M>(), extension, weights: None, kind: None }
    }

    /// This support under a new name, with `rule` run on the start and on each derivative of a state, after its own
    /// settling. The rule must keep the value's series, and depend on nothing else.
    pub fn settled(self, name: &str, rule: impl Fn(&mut Algebra<'_>, Value) -> Value + Send + Sync + 'static) -> Self {
        let earlier = self.extension.rule;
        let rule = move |algebra: &mut Algebra<'_>, value: Value| {
            let value = earlier.as_ref().map_or(value, |earlier| earlier(algebra, value));
            rule(algebra, value)
        };
        let properties = self.operations.properties.settling(Settling::Unknown);
        AnySupport {
            operations: Operations { name: lasting(name), properties, is_extended: true, ..self.operations },
            extension: Extension { rule: Some(Arc::new(rule)), monad: self.extension.monad },
            weights: self.weights,
            kind: None,
        }
    }

    /// The name in reports.
    pub fn name(&self) -> &'static str {
        self.operations.name
    }

    /// The built-in support that this is, if it is one.
    pub fn kind(&self) -> Option<SupportKind> {
        self.kind
    }

    /// The same operations with no promise, so that they run on the plain equations.
    pub(crate) fn unpromised(&self) -> Self {
        AnySupport { operations: Operations { properties: Properties::NONE, ..self.operations }, ..self.clone() }
    }
}

/// Names of supports are static. Each distinct one is kept once.
fn lasting(name: &str) -> &'static str {
    static NAMES: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
    let mut names = NAMES.lock();
    let name = names.get(name).copied().unwrap_or_else(|| name.to_owned().leak());
    names.insert(name);
    name
}

struct Erase;

impl Visitor for Erase {
    type Output = AnySupport;

    fn support<S: Support>(self) -> AnySupport {
        AnySupport { operations: Operations::of::<S>(), extension: Extension::default(), weights: None, kind: None }
    }

    fn monad<M: Monad + Default>(self) -> AnySupport {
        AnySupport::monad(M::default)
    }
}

impl From<SupportKind> for AnySupport {
    fn from(kind: SupportKind) -> Self {
        let weights = kind.is_boolean().then_some(AnyWeights::BuiltIn(crate::weight::WeightKind::Bool));
        AnySupport { kind: Some(kind), weights, ..kind.visit(Erase) }
    }
}

impl fmt::Debug for AnySupport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "AnySupport({})", self.name())
    }
}

impl fmt::Display for AnySupport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
