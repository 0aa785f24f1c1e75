//! Whether an automaton has finitely many states. `docs/finiteness.md` gives the proofs.
//!
//! | Step | Files |
//! | --- | --- |
//! | What the support, the identities and the weights do | `model` |
//! | What the expression alone shows | `theorems` |
//! | How coefficients move inside terms, and whether they stay bounded | `flow`, `patterns`, `twins` |
//! | What the powers of one word do to one sum | `orbit`, with `cyclotomic` and `slopes` |
//! | Whether that sum lasts in its state | `sites`, `pumps` |
//! | How fast coefficients grow | `coefficients` |
//! | Rounds of doubling effort over all of these | `prover`, `certificates` |

mod answer;
mod budget;
mod certificates;
mod coefficients;
mod cyclotomic;
mod flow;
mod graph;
mod model;
mod orbit;
mod patterns;
mod prover;
mod pumps;
mod sites;
mod slopes;
mod theorems;
mod twins;

use std::borrow::Borrow;

pub use answer::{CoefficientLaw, Example, Finiteness, Verdict};

use crate::base::error::Result;
use crate::base::limits::Limits;
use crate::explore::{AnyAutomaton, Snapshot};
use crate::support::{Operations, SupportKind};
use crate::weight::WeightKind;

impl AnyAutomaton {
    /// Proves the automaton finite or infinite, or says what was tried.
    ///
    /// It may [`explore`](Self::explore) the automaton. The state cap bounds each thing that it builds;
    /// without any cap it may run until the memory is used up.
    ///
    /// ```
    /// use derivata::{Limits, Options, analysis::Verdict};
    ///
    /// let answer = Options::new().automaton("Max(a*.a*,b)")?.finiteness(Limits::new().max_states(10_000))?;
    /// assert_eq!(answer.verdict, Verdict::Infinite);
    /// assert_eq!(answer.pump.as_deref(), Some("a"));
    /// # Ok::<(), derivata::Error>(())
    /// ```
    pub fn finiteness(&self, limits: impl Borrow<Limits>) -> Result<Finiteness> {
        let (store, limits) = (&self.engine.store, limits.borrow());
        store.weights.check(store.node(self.engine.root()).null())?;
        prover::prove(self, limits, &limits.watch())
    }
}

impl Snapshot {
    /// The other built-in supports under which a theorem makes this expression's automaton finite. It derives
    /// nothing, so a support that is not named may be finite too.
    ///
    /// ```
    /// use derivata::{Options, support::SupportKind};
    ///
    /// let snapshot = Options::new().automaton("Max(a*.a*,b)")?.snapshot();
    /// assert_eq!(snapshot.finite_supports(), [SupportKind::GradLin]);
    /// # Ok::<(), derivata::Error>(())
    /// ```
    pub fn finite_supports(&self) -> Vec<SupportKind> {
        let engine = &*self.engine;
        let (facts, is_boolean) = (theorems::Facts::of(engine), engine.store.weights.kind == Some(WeightKind::Bool));
        let fits = |kind: SupportKind| kind.name() != engine.support.name && (is_boolean || !kind.is_boolean());
        let is_finite = |kind: SupportKind| facts.theorem(Operations::built_in(kind).properties).is_some();
        SupportKind::ALL.iter().copied().filter(|&kind| fits(kind) && is_finite(kind)).collect()
    }
}
