//! The automaton whose support and weights were chosen at run time.

use std::borrow::Borrow;
use std::fmt;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::search::Search;
use super::{Engine, Snapshot};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::Limits;
use crate::base::stop::Stop;
use crate::store::Value;
use crate::syntax::{Alphabet, Letter};
use crate::weight::Weight;

/// A lazy derivative automaton, made by [`Options`](crate::Options) or held by an
/// [`Automaton`](crate::Automaton).
///
/// It derives only what it is asked for and remembers it. Threads can share it, and dropping it frees
/// everything.
///
/// ```
/// use derivata::{Limits, Options, Stop};
///
/// let automaton = Options::new().automaton("Max(a*.a*,b)")?;
/// assert_eq!(automaton.weight("aaa")?.to_string(), "4");
/// assert_eq!(automaton.explore(Limits::new().max_states(100))?, Stop::MaxStates);
/// assert_eq!(automaton.snapshot().counts().states, 100);
/// # Ok::<(), derivata::Error>(())
/// ```
pub struct AnyAutomaton {
    pub(crate) engine: Arc<Engine>,
    search: Mutex<Search>,
    /// For words with letters that the inferred alphabet lacks.
    wider: OnceLock<Arc<Engine>>,
}

impl AnyAutomaton {
    pub(crate) fn new(engine: Engine) -> Self {
        AnyAutomaton { search: Mutex::new(Search::new(&engine)), engine: Arc::new(engine), wider: OnceLock::new() }
    }

    /// Expands states breadth first until none is open or a cap is reached, and says which.
    ///
    /// It goes on from the last call. Depth, states and memory count from the initial state, and time
    /// from this call. It fails where a weight cannot be computed.
    pub fn explore(&self, limits: impl Borrow<Limits>) -> Result<Stop> {
        let broken =
            |_| Error::new(ErrorKind::Arithmetic, "a function panicked in an earlier exploration of this automaton");
        self.search.lock().map_err(broken)?.run(&self.engine, limits.borrow())
    }

    /// What has been explored so far. It waits for an exploration that another thread is running.
    pub fn snapshot(&self) -> Snapshot {
        Snapshot::new(&self.engine, &self.search.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// The weight of a word. It derives only the states that the word passes.
    ///
    /// Letters are written one after another; quotes, dots, commas or spaces may set longer names apart.
    pub fn weight(&self, word: &str) -> Result<Weight> {
        self.weight_within(word, Limits::new())
    }

    /// [`weight`](Self::weight) under caps on time and memory.
    pub fn weight_within(&self, word: &str, limits: impl Borrow<Limits>) -> Result<Weight> {
        let (engine, word) = self.reading(word, limits.borrow())?;
        engine.weigh(engine.root(), &word, &limits.borrow().watch())
    }

    /// The derivative by a word, as a value of the support.
    ///
    /// ```
    /// use derivata::{Limits, Options};
    ///
    /// let derivative = Options::new().automaton("[2]*>a*.a*")?.derive("aa", Limits::new())?;
    /// assert_eq!(derivative.text()?, "[2]*>(a*.a*)+[4]*>a*");
    /// # Ok::<(), derivata::Error>(())
    /// ```
    pub fn derive(&self, word: &str, limits: impl Borrow<Limits>) -> Result<Derivative> {
        let (engine, letters) = self.reading(word, limits.borrow())?;
        let watch = limits.borrow().watch();
        let mut deriver = engine.deriver(&watch);
        let value =
            letters.iter().try_fold(Value::pure(engine.root()), |value, &letter| deriver.bind(value, letter))?;
        let weight = engine.store.weights.export(engine.store.node(value.node()).null())?;
        Ok(Derivative { engine: Arc::clone(engine), word: word.to_owned(), value, weight })
    }

    /// The word's letters, and the engine whose rows cover them.
    pub(crate) fn reading(&self, word: &str, limits: &Limits) -> Result<(&Arc<Engine>, Vec<Letter>)> {
        let engine = &self.engine;
        let word = engine.read_word(word)?;
        if !word.contains(&engine.letters) {
            return Ok((engine, word));
        }
        if let Some(wider) = self.wider.get() {
            return Ok((wider, word));
        }
        let wider = engine.sibling(engine.support, engine.store.identities, engine.letters + 1, limits)?;
        Ok((self.wider.get_or_init(|| Arc::new(wider)), word))
    }

    /// The expression as it was understood. A regex is given as it was written.
    pub fn expression(&self) -> String {
        self.engine.expression()
    }

    /// Where the input was read one way, and its writer may have meant another. Each names the cause and the fix.
    pub fn warnings(&self) -> &[String] {
        &self.engine.warnings
    }

    /// The name of the support.
    pub fn support(&self) -> &'static str {
        self.engine.support.name
    }

    /// The name of the weights, which may have been inferred.
    pub fn weights(&self) -> &str {
        &self.engine.store.weights.name
    }

    /// The letters, which may have been inferred.
    pub fn alphabet(&self) -> &Alphabet {
        &self.engine.alphabet
    }
}

impl fmt::Debug for AnyAutomaton {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Automaton({}, {}, {})", self.engine.understood(80), self.support(), self.weights())
    }
}

/// The derivative of an expression by a word. It displays as an expression, elided if it is very long.
#[derive(Clone)]
pub struct Derivative {
    pub(crate) engine: Arc<Engine>,
    pub(crate) word: String,
    pub(crate) value: Value,
    weight: Weight,
}

impl Derivative {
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
