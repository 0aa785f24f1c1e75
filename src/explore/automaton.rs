//! The automaton whose support and weights were chosen at run time.

use std::borrow::Borrow;
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::search::Search;
use super::{Counts, Derivative, Engine, Snapshot};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::Limits;
use crate::base::stop::Stop;
use crate::support::Monad;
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
    /// For `matches`, if this one has no groups.
    pub(crate) capturing: OnceLock<Box<AnyAutomaton>>,
}

impl AnyAutomaton {
    pub(crate) fn new(engine: Engine) -> Self {
        AnyAutomaton {
            search: Mutex::new(Search::new(&engine)),
            engine: Arc::new(engine),
            wider: OnceLock::new(),
            capturing: OnceLock::new(),
        }
    }

    /// Expands states breadth first until none is open or a cap is reached, and says which.
    ///
    /// It goes on from the last call. Depth, states and memory count from the initial state, and time
    /// from this call. It fails where a weight cannot be computed.
    pub fn explore(&self, limits: impl Borrow<Limits>) -> Result<Stop> {
        self.search()?.run(&self.engine, limits.borrow(), usize::MAX)
    }

    /// What a first [`explore`](Self::explore) would end with and count.
    pub(crate) fn into_counts(self, limits: &Limits) -> Result<(Stop, Counts)> {
        let status = self.search()?.count(&self.engine, limits)?;
        Ok((status, self.snapshot().counts()))
    }

    /// Expands exactly `expanded` states, or all, as a run did that ended with `status`. With the expression and
    /// the options, these two numbers restore an exploration.
    pub fn replay(&self, expanded: usize, status: Stop, limits: &Limits) -> Result<()> {
        let mut search = self.search()?;
        match search.run(&self.engine, &limits.clone().max_depth(None).max_states(None), expanded)? {
            Stop::Complete => {}
            Stop::MaxDepth => search.status = status,
            stop => return Err(stop.into()),
        }
        Ok(())
    }

    fn search(&self) -> Result<MutexGuard<'_, Search>> {
        let broken = "a function panicked in an earlier exploration of this automaton";
        self.search.lock().map_err(|_| Error::new(ErrorKind::Arithmetic, broken))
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

    /// [`weight`](Self::weight) under caps on time and memory. With groups, the caps are those of [`run`](Self::run).
    pub fn weight_within(&self, word: &str, limits: impl Borrow<Limits>) -> Result<Weight> {
        let (engine, word) = self.reading_apart(word, limits.borrow())?;
        let (scheme, watch) = (&engine.scheme, limits.borrow().watch());
        // Bindings make many states that are passed once, so a monad with groups runs without making them.
        match scheme.monad.as_ref().filter(|_| scheme.rule.is_none() && engine.store.reads_groups()) {
            Some(monad) => {
                let algebra = &mut engine.deriver(&watch).algebra;
                engine.store.weights.export(monad.weigh(algebra, scheme, engine.root(), &word, limits.borrow())?)
            }
            None => engine.weigh(engine.root(), &word, &watch),
        }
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
        let (engine, letters) = self.reading_apart(word, limits.borrow())?;
        let watch = limits.borrow().watch();
        let mut deriver = engine.deriver(&watch);
        let value = letters.iter().try_fold(engine.start(), |value, &letter| deriver.bind(value, letter))?;
        Derivative::new(&engine, word, value)
    }

    /// What a word yields in the monad `M`, which must be this automaton's support.
    ///
    /// The cap on states bounds those that are held at once. Beyond the first 32 at each letter, 64 times as many
    /// may be passed in all.
    pub fn run<M: Monad>(&self, word: &str, limits: impl Borrow<Limits>) -> Result<M::Outcome> {
        let (engine, letters) = self.reading_apart(word, limits.borrow())?;
        engine.run::<M>(&letters, limits.borrow())
    }

    /// Like [`reading`](Self::reading). A group can tell apart characters that share a letter, so each then gets its own.
    pub(crate) fn reading_apart(&self, word: &str, limits: &Limits) -> Result<(Arc<Engine>, Vec<Letter>)> {
        if self.engine.store.reads_groups()
            && let Some(alphabet) = self.alphabet().telling_apart(word)?
        {
            let engine = self.engine.remade(&self.engine.exprs[0], Some(alphabet.into()), None, limits)?;
            return engine.read_word(word).map(|letters| (engine.into(), letters));
        }
        self.reading(word, limits).map(|(engine, letters)| (Arc::clone(engine), letters))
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
