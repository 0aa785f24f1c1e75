//! How the states and their terms grow with the depth. It is measured after the search, which pays nothing.

use std::borrow::Borrow;
use std::sync::Arc;
use std::time::Duration;

use ahash::{AHashMap, AHashSet};
use serde::Serialize;

use super::law::Law;
use super::recurrence::{Recurrence, law_of};
use super::turns::in_turn;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::{Limits, Watch};
use crate::base::stop::Stop;
use crate::explore::{AnyAutomaton, Engine};
use crate::store::{Coefficient, Store, Term};
use crate::term::own_size;

/// The powers of a word that are followed where no depth cap is set.
const USUAL_POWERS: usize = 64;
/// Measuring is always granted this long, so that a tight cap still gives the first depths.
const LEAST_TIME: Duration = Duration::from_millis(50);

/// The answer of [`AnyAutomaton::growth`]. A slice of them is written side by side.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Growth {
    /// The expression as it was understood.
    pub expression: String,
    /// The name of the support.
    pub support: String,
    /// The name of the weights.
    pub weights: String,
    /// The word whose powers were followed.
    pub along: Option<String>,
    /// Why the measurement ended.
    pub status: Stop,
    /// The law of the total of states.
    pub law: Law,
    /// The recurrence of that total, from which the law then comes. A complete automaton has none.
    pub recurrence: Option<Recurrence>,
    /// The law of the largest term's size.
    pub size_law: Law,
    /// One entry for each depth, or for each power of the word.
    pub levels: Vec<Level>,
    /// The [warnings](crate::AnyAutomaton::warnings) about the input.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
    #[serde(skip)]
    pub(crate) setting: Vec<(&'static str, String)>,
}

/// The states at one depth, or those of the derivative by one power of a word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Level {
    /// The depth, or the power.
    pub depth: usize,
    /// The states that no earlier level has.
    pub new_states: usize,
    /// The states of this level and all earlier ones.
    pub total_states: usize,
    /// The known transitions from this level. Along a word: the summands of the derivative.
    pub transitions: u64,
    /// The mean size of the terms as trees: letters, constants, weights and operators.
    pub mean_size: f64,
    /// The largest such size. It saturates at 2^64 − 1.
    pub largest_size: u64,
    /// The distinct subterms of all states so far.
    pub shared_nodes: usize,
    /// The bit length of the largest coefficient.
    pub coefficient_bits: u64,
    /// Whether a cap fell before all the level's states were found. The laws leave it out.
    pub partial: bool,
}

/// The tree size and the coefficient bits of every node met.
struct Meter<'a> {
    store: &'a Store,
    known: AHashMap<Term, (u64, u32)>,
    terms: usize,
    clock: Watch,
}

impl<'a> Meter<'a> {
    /// Only time stops it: a cancelled run still shows what it has.
    fn new(store: &'a Store, time: Option<Duration>) -> Self {
        let clock = Limits::new().timeout(time.map(|time| time.max(LEAST_TIME))).watch();
        Meter { store, known: AHashMap::new(), terms: 0, clock }
    }

    fn measure(&mut self, root: Term) -> (u64, u64) {
        let (store, known) = (self.store, &mut self.known);
        let bits = |weight| store.weights.arithmetic.bits(weight) as u32;
        for term in store.below([root], |term, _| !known.contains_key(&term) && known.insert(term, (0, 0)).is_none()) {
            let node = store.node(term);
            let own = (own_size(node), node.coefficients().map(bits).max().unwrap_or(0));
            let total = node
                .children()
                .map(|child| known[&child])
                .fold(own, |(size, bits), part| (size.saturating_add(part.0), bits.max(part.1)));
            known.insert(term, total);
            self.terms += usize::from(node.is_term());
        }
        (known[&root].0, known[&root].1.into())
    }

    /// The sizes of a level with these states.
    fn level(&mut self, depth: usize, states: &[Term]) -> Result<Level, Stop> {
        let mut level =
            Level { depth, coefficient_bits: self.store.weights.arithmetic.bits(Coefficient::ONE), ..Level::default() };
        let mut total = 0u128;
        for (index, &state) in states.iter().enumerate() {
            if depth > 0 && index.is_multiple_of(64) {
                self.clock.check(0)?;
            }
            let (size, bits) = self.measure(state);
            total += u128::from(size);
            (level.largest_size, level.coefficient_bits) =
                (level.largest_size.max(size), level.coefficient_bits.max(bits));
        }
        Ok(Level { mean_size: total as f64 / states.len().max(1) as f64, shared_nodes: self.terms, ..level })
    }
}

impl AnyAutomaton {
    /// Explores up to the caps, and measures each depth. Half of the memory and of the time is kept for measuring.
    ///
    /// ```
    /// use derivata::{Limits, Options, analysis::Law};
    ///
    /// let automaton = Options::new().automaton("Max((a+b)*.b.([2]*>a+[2]*>b)*,1)")?;
    /// assert!(matches!(automaton.growth(Limits::new().max_depth(10))?.law, Law::Exponential { base: 2.0, .. }));
    /// # Ok::<(), derivata::Error>(())
    /// ```
    pub fn growth(&self, limits: impl Borrow<Limits>) -> Result<Growth> {
        let limits = limits.borrow();
        let (watch, half) = (limits.watch(), limits.clone().max_memory(limits.max_memory.map(|bytes| bytes / 2)));
        let mut status = self.explore(half.timeout(watch.remaining().map(|time| time / 2)))?;
        let (snapshot, store) = (self.snapshot(), &self.engine.store);
        let mut meter = Meter::new(store, watch.remaining());
        let (mut levels, mut start, expanded) = (Vec::new(), 0, snapshot.counts().states - snapshot.counts().open);
        for (depth, size) in snapshot.level_sizes().enumerate() {
            let Ok(sizes) = meter.level(depth, &snapshot.terms[start..start + size]) else {
                status = Stop::Timeout;
                break;
            };
            let derivatives =
                (start..start + size).filter_map(|id| snapshot.state(id)).flat_map(|state| state.derivatives());
            let transitions = derivatives.map(|(_, value)| store.summands(value).len() as u64).sum();
            levels.push(Level {
                new_states: size,
                total_states: start + size,
                transitions,
                partial: expanded < start,
                ..sizes
            });
            start += size;
        }
        Ok(Growth::new(&self.engine, None, status, levels))
    }

    /// Measures the derivatives by the powers of `word`, until one repeats or up to the depth cap, which
    /// is 64 if none is set.
    pub fn growth_along(&self, word: &str, limits: impl Borrow<Limits>) -> Result<Growth> {
        let limits = limits.borrow().clone().max_depth(limits.borrow().max_depth.unwrap_or(USUAL_POWERS));
        let (engine, letters) = self.reading(word, &limits)?;
        if letters.is_empty() {
            return Err(
                Error::new(ErrorKind::Option, "the word to follow is empty").with_help("give it at least one letter")
            );
        }
        let (store, watch) = (&engine.store, limits.watch());
        let (mut deriver, mut meter) = (engine.deriver(&watch), Meter::new(store, watch.remaining()));
        let (mut states, mut values, mut levels) = (AHashSet::new(), AHashSet::new(), Vec::new());
        let mut value = engine.start();
        let status = loop {
            store.weights.check(store.node(value.node()).null())?;
            let mut leaves = AHashSet::new();
            store.for_each_leaf(value, |leaf| _ = leaves.insert(leaf));
            let leaves: Vec<Term> = leaves.into_iter().collect();
            let new_states = leaves.iter().filter(|&&leaf| states.insert(leaf)).count();
            let Ok(sizes) = meter.level(levels.len(), &leaves) else { break Stop::Timeout };
            let outer = store
                .applications([value])
                .into_iter()
                .flat_map(|application| store.node(application).arguments())
                .chain([value]);
            let bits = outer
                .flat_map(|value| store.summands(value))
                .map(|(weight, _)| store.weights.arithmetic.bits(weight))
                .fold(sizes.coefficient_bits, u64::max);
            levels.push(Level {
                new_states,
                total_states: states.len(),
                transitions: store.summands(value).len() as u64,
                coefficient_bits: bits,
                ..sizes
            });
            if !values.insert(value) {
                break Stop::Complete;
            }
            deriver.held = 48 * meter.known.len() + 200 * levels.len();
            let next = limits
                .check_size(levels.len(), states.len())
                .and_then(|()| letters.iter().try_fold(value, |value, &letter| deriver.bind(value, letter)));
            match next {
                Ok(next) => value = next,
                Err(stop) => break stop,
            }
        };
        Ok(Growth::new(engine, Some(word.to_owned()), status, levels))
    }
}

impl Growth {
    /// The [growth](AnyAutomaton::growth) of several automata, or their growth [along](AnyAutomaton::growth_along) a
    /// word. They share the cap on time, and each is dropped once it is measured.
    pub fn compare(
        automata: impl IntoIterator<Item = impl Borrow<AnyAutomaton>>,
        along: Option<&str>,
        limits: impl Borrow<Limits>,
    ) -> Result<Vec<Growth>> {
        in_turn(automata, limits.borrow(), |automaton, limits| match along {
            Some(word) => automaton.borrow().growth_along(word, limits),
            None => automaton.borrow().growth(limits),
        })
    }

    fn new(engine: &Arc<Engine>, along: Option<String>, status: Stop, levels: Vec<Level>) -> Self {
        let law = |value: fn(&Level) -> u64| {
            let values: Vec<u64> = levels.iter().filter(|level| !level.partial).map(value).collect();
            if status == Stop::Complete { (Law::Bounded, None) } else { law_of(&values, 0, "total", "d") }
        };
        let ((law, recurrence), (size_law, _)) =
            (law(|level| level.total_states as u64), law(|level| level.largest_size));
        Growth {
            expression: engine.expression(),
            support: engine.support.name.into(),
            weights: engine.store.weights.name.clone(),
            along,
            status,
            law,
            recurrence,
            size_law,
            warnings: engine.warnings.clone(),
            setting: engine.setting(),
            levels,
        }
    }
}
