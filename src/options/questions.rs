//! Questions about expressions that need no automaton of the caller's.

use std::borrow::Borrow;

use super::Options;
use crate::analysis::{Equivalence, compare};
use crate::base::error::Result;
use crate::base::limits::Limits;
use crate::explore::Reading;
use crate::support::SupportKind;

impl Options {
    /// Whether two expressions give every word the same weight, over the letters of both.
    ///
    /// The answer is exact over `bool`, and over `nat`, `int` and `rational` without functions, unless a cap
    /// falls first. The support, the identities and the direction play no part.
    ///
    /// ```
    /// use derivata::{Limits, Options, analysis::Comparison};
    ///
    /// let answer = Options::new().equivalence("(a+b)*", "a*.b*", Limits::new())?;
    /// assert_eq!((answer.verdict, answer.word.as_deref()), (Comparison::Different, Some("ba")));
    /// # Ok::<(), derivata::Error>(())
    /// ```
    pub fn equivalence(&self, left: &str, right: &str, limits: impl Borrow<Limits>) -> Result<Equivalence> {
        let reading = Reading { identities: Default::default(), direction: Default::default(), ..self.reading.clone() };
        let exprs = self.parse(&[left, right])?;
        let weights = self.weights_for(self.support, &exprs)?;
        compare(&self.engine(exprs, weights, SupportKind::LinComb, &reading, limits.borrow())?, limits.borrow())
    }
}
