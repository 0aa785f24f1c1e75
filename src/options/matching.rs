//! What the groups of an expression bind in a word.

use std::borrow::Borrow;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::AnySupport;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::Limits;
use crate::explore::AnyAutomaton;
use crate::support::{Capture, Monad, SupportKind};
use crate::weight::WeightKind;

impl AnyAutomaton {
    /// Each way to match the whole word, as the text that each group has bound. They are distinct and sorted.
    ///
    /// A regex's groups are named by their numbers unless they have names. The caps are those of [`run`](Self::run).
    ///
    /// ```
    /// use derivata::{Limits, Options};
    ///
    /// let matches = Options::new().automaton("(?<x>a*).(?<y>a*)")?.matches("aa", Limits::new())?;
    /// assert_eq!(matches.iter().map(|bound| &bound["x"]).collect::<Vec<_>>(), ["", "a", "aa"]);
    /// # Ok::<(), derivata::Error>(())
    /// ```
    pub fn matches(&self, word: &str, limits: impl Borrow<Limits>) -> Result<Vec<BTreeMap<String, String>>> {
        let limits = limits.borrow();
        let (engine, letters) = self.with_groups(limits)?.reading_apart(word, limits)?;
        let spelled = |(group, letters): (String, Vec<u32>)| (group, engine.write_word(&letters));
        let found = engine.run::<Capture>(&letters, limits)?;
        Ok(found.into_iter().map(|bound| bound.into_iter().map(spelled).collect()).collect())
    }

    /// The automaton of the same expression under `capture`.
    fn with_groups(&self, limits: &Limits) -> Result<&AnyAutomaton> {
        if self.support() == Capture::NAME {
            return Ok(self);
        }
        if let Some(known) = self.capturing.get() {
            return Ok(known);
        }
        if self.engine.store.weights.kind != Some(WeightKind::Bool) {
            let message = format!("a match has no weight, so it needs the weights bool, not {}", self.weights());
            return Err(Error::new(ErrorKind::Weights, message).with_help("leave the weights out, or use `weight`"));
        }
        let AnySupport { operations, extension, .. } = SupportKind::Capture.into();
        let alphabet = self.alphabet().is_closed().then(|| Arc::clone(&self.engine.alphabet));
        let engine =
            self.engine.remade(&self.expr().with_groups()?, alphabet, Some((operations, extension)), limits)?;
        Ok(self.capturing.get_or_init(|| Box::new(AnyAutomaton::new(engine))))
    }
}
