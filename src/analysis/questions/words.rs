//! The first words of non-zero weight.
//!
//! The sketch proposes words, and they are weighed. If too many weigh nothing, the derivatives take over.

use std::borrow::Borrow;

use super::levels;
use super::sketch::Sketch;
use super::weigher::Weigher;
use crate::base::error::Result;
use crate::base::limits::{Limits, Watch};
use crate::base::stop::Stop;
use crate::explore::{AnyAutomaton, Engine};
use crate::language::Query;
use crate::support::{Operations, SupportKind};
use crate::term::{Direction, Identities};
use crate::weight::{Weight, WeightKind};

/// The proposals that may weigh nothing: this many, and this many for each that weighs something.
const MISSES: (usize, usize) = (256, 4);
/// Below this cap on states, plain derivatives may fit where the searches of an exact sketch do not.
const TIGHT_CAP: usize = 10_000;
/// What a listed word takes beside its text.
const WORD_BYTES: usize = 160;

/// The answer of [`AnyAutomaton::words`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Words {
    /// Each word with its weight.
    pub words: Vec<(String, Weight)>,
    /// Why there are fewer than were asked for: there are no more, or a cap was reached.
    pub stop: Option<Stop>,
    /// The [warnings](AnyAutomaton::warnings) about the input.
    pub warnings: Vec<String>,
}

impl AnyAutomaton {
    /// The first `count` words of non-zero weight, shortest first and then by letter in reading order.
    ///
    /// The depth cap bounds their length.
    ///
    /// ```
    /// use derivata::{Limits, Options};
    ///
    /// let found = Options::new().automaton("[2]*>b.a*.a*")?.words(3, Limits::new())?;
    /// let lines: Vec<String> = found.words.iter().map(|(word, weight)| format!("{word} {weight}")).collect();
    /// assert_eq!(lines, ["b 2", "ba 4", "baa 6"]);
    /// # Ok::<(), derivata::Error>(())
    /// ```
    pub fn words(&self, count: usize, limits: impl Borrow<Limits>) -> Result<Words> {
        let limits = limits.borrow();
        let is_monad = self.engine.scheme.monad.is_some();
        let support = Operations::built_in(SupportKind::LinComb);
        let linear = (!is_monad).then(|| self.engine.sibling(support, Identities::Linear, self.engine.letters, limits));
        let linear = linear.transpose()?;
        let (engine, watch, mut words) = (linear.as_ref().unwrap_or(&self.engine), limits.watch(), Vec::new());
        let mut end =
            if count == 0 || is_monad { Ok(false) } else { propose(engine, count, limits, &watch, &mut words) };
        if matches!(end, Ok(false)) {
            let mut found = Vec::new();
            end = levels::list(engine, count, limits, &watch, &mut found).map(|()| true);
            words = std::cmp::max_by_key(words, found, Vec::len);
        }
        let stop = match end {
            Ok(_) => (words.len() < count).then_some(Stop::Complete),
            Err(error) => Some(error.stop().ok_or(error)?),
        };
        Ok(Words { words, stop, warnings: self.warnings().to_vec() })
    }
}

/// Lists the words of the sketch that have a weight. False if the derivatives may get further.
fn propose(
    engine: &Engine,
    count: usize,
    limits: &Limits,
    watch: &Watch,
    words: &mut Vec<(String, Weight)>,
) -> Result<bool> {
    let Sketch { mut store, roots, is_exact, .. } = Sketch::of(engine, watch)?;
    let root = if engine.store.direction == Direction::Right { store.mirror(roots[0])? } else { roots[0] };
    let is_boolean = is_exact && engine.store.weights.kind == Some(WeightKind::Bool);
    let mut weigher = Weigher::new(engine, engine.root(), watch);
    let (mut misses, mut end) = (0, Ok(true));
    let listed = store.list(root, Query::new(true, false, limits), &mut |word, held| {
        match if is_boolean { Ok(Some(Weight::Bool(true))) } else { weigher.weigh(word) } {
            Ok(Some(weight)) => {
                let text = engine.write_word(word);
                *held += WORD_BYTES + text.len();
                weigher.deriver.held += WORD_BYTES + text.len();
                words.push((text, weight));
            }
            Ok(None) if misses < MISSES.0 + MISSES.1 * words.len() => misses += 1,
            other => end = other.map(|_| false),
        }
        words.len() < count && matches!(end, Ok(true))
    });
    match listed {
        Err(Stop::MaxStates) if !is_exact || limits.max_states.is_some_and(|most| most < TIGHT_CAP) => Ok(false),
        Err(Stop::MaxDepth) if !is_exact => Ok(false),
        listed => listed.map_err(Into::into).and(end),
    }
}
