//! Reads an automaton back from its JSON, so that its exploration can go on.
//!
//! Deriving a state costs less than parsing its term, so the states are derived again, and the file says how far.
//! `outline` skims the file with a `scanner`, `choices` gives its options, `replay` derives, `order` repeats what was
//! expanded out of turn, and `compare` then checks every stored value.

mod choices;
mod compare;
mod order;
mod outline;
mod replay;
mod scanner;
mod source;

use std::borrow::Borrow;
use std::path::Path;

use ahash::{AHashMap, AHashSet};

use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::Limits;
use crate::explore::{AnyAutomaton, Counts, Snapshot};
use crate::file::{Encoding, TextFile};
use crate::options::Options;
use crate::store::{Term, same_name};
use crate::syntax::{Alphabet, Syntax};
use source::Source;

/// An automaton that was read back from [`Format::Json`](crate::Format::Json).
///
/// ```
/// use derivata::{Export, Format, Limits, Options};
///
/// let automaton = Options::new().automaton("Max(a*.a*,b)")?;
/// automaton.explore(Limits::new().max_depth(3))?;
/// let json = automaton.snapshot().render(Format::Json)?;
///
/// let loaded = Options::new().load_bytes(json.as_bytes(), Limits::new())?;
/// assert_eq!(loaded.snapshot().counts().depth, 3);
/// assert_eq!(loaded.explore(Limits::new().max_depth(8))?.counts().depth, 8);
/// # Ok::<(), derivata::Error>(())
/// ```
#[derive(Debug)]
pub struct Loaded {
    automaton: AnyAutomaton,
    snapshot: Snapshot,
    options: Options,
    /// What the search had found, before any state was expanded out of turn.
    searched: Counts,
    by_hand: Vec<Term>,
}

impl Options {
    /// Reads the automaton in a file, or on standard input for `-`. A cut or edited file is an error that names the place.
    ///
    /// The file has its own choices. These options lend it what it cannot hold or lacks: functions, operators, a support
    /// or semiring of your own, and that its alphabet is fixed. Only time and memory cap the call.
    pub fn load(&self, path: impl AsRef<Path>, limits: impl Borrow<Limits>) -> Result<Loaded> {
        self.load_encoded(path, None, limits)
    }

    /// [`load`](Self::load) for a file that was saved again in another encoding.
    pub fn load_encoded(
        &self,
        path: impl AsRef<Path>,
        encoding: Option<Encoding>,
        limits: impl Borrow<Limits>,
    ) -> Result<Loaded> {
        replay::read(&Source::File(TextFile::open(path.as_ref(), encoding, u64::MAX)?), self, limits.borrow())
    }

    /// [`load`](Self::load) from UTF-8 in memory.
    pub fn load_bytes(&self, json: &[u8], limits: impl Borrow<Limits>) -> Result<Loaded> {
        replay::read(&Source::Bytes(json), self, limits.borrow())
    }
}

impl Loaded {
    /// Exactly what the file holds.
    pub fn snapshot(&self) -> &Snapshot {
        &self.snapshot
    }

    /// The automaton. It has explored what the file holds, but for states that were expanded out of turn or merged.
    pub fn automaton(&self) -> &AnyAutomaton {
        &self.automaton
    }

    /// The options that make the automaton again from its [expression](AnyAutomaton::expression).
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The options for a question about both expressions. They must have the same weights, syntax and definitions.
    pub fn shared_with(&self, other: &Loaded) -> Result<Options> {
        let refusal = |what: &str| {
            Err(Error::new(ErrorKind::Option, format!("the two loaded automata differ in {what}"))
                .with_help("give one of the expressions as text"))
        };
        let (mut options, theirs) = (self.options.clone(), &other.options);
        if self.automaton.weights() != other.automaton.weights() || options.syntax != theirs.syntax {
            return refusal("their weights or their syntax");
        }
        for function in &theirs.functions {
            match options.functions.iter().rfind(|own| same_name(own.name(), function.name())) {
                Some(own) if own.source() != function.source() => {
                    return refusal(&format!("the function {}", function.name()));
                }
                Some(_) => {}
                None => options.functions.push(function.clone()),
            }
        }
        if options.reading.alphabet.is_some() || theirs.reading.alphabet.is_some() {
            options.reading.alphabet =
                Some(Alphabet::new(self.automaton.alphabet().letters().chain(other.automaton.alphabet().letters()))?);
        }
        options.reading.warnings.extend_from_slice(&theirs.reading.warnings);
        Ok(options)
    }

    /// Whether the file holds a minimised or reduced automaton.
    pub fn is_minimal(&self) -> bool {
        self.snapshot.is_minimal()
    }

    /// The notation of the expression.
    pub fn syntax(&self) -> Syntax {
        self.options.syntax
    }

    /// The support, weights, identities, direction and syntax, each with the name of its option.
    pub fn choices(&self) -> [(&'static str, String); 5] {
        let Options { reading, syntax, .. } = &self.options;
        [
            ("support", self.automaton.support().into()),
            ("weights", self.automaton.weights().into()),
            ("identities", reading.identities.to_string()),
            ("direction", reading.direction.to_string()),
            ("syntax", syntax.to_string()),
        ]
    }

    /// The [automaton](Self::automaton) and the [snapshot](Self::snapshot).
    pub fn into_parts(self) -> (AnyAutomaton, Snapshot) {
        (self.automaton, self.snapshot)
    }

    /// Goes on up to the caps, with the result of an unbroken run. No stored state is lost: caps that are too low
    /// for them change nothing, and what was expanded out of turn is expanded again. A minimal automaton stays as it is.
    pub fn explore(&self, limits: impl Borrow<Limits>) -> Result<Snapshot> {
        let (limits, stored) = (limits.borrow(), self.snapshot.counts());
        if self.snapshot.is_minimal() {
            return Ok(self.snapshot.clone());
        }
        self.automaton.explore(limits)?;
        let mut snapshot = self.automaton.snapshot();
        if snapshot.counts() == self.searched && limits.check_size(stored.depth, stored.states).is_err() {
            return Ok(self.snapshot.clone());
        }
        let wanted: AHashSet<Term> = self.by_hand.iter().copied().collect();
        let (mut numbers, mut looked_at) = (AHashMap::new(), 0);
        for term in &self.by_hand {
            let new = snapshot.terms.iter().zip(0..).skip(looked_at);
            numbers.extend(new.filter(|(term, _)| wanted.contains(term)).map(|(&term, id)| (term, id)));
            looked_at = snapshot.terms.len();
            // Their rows are known already, so no cap is needed.
            snapshot.expand(numbers[term], Limits::new().max_memory(None))?;
        }
        Ok(snapshot)
    }
}
