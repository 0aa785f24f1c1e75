//! Whether an automaton has finitely many states. `docs/finiteness.md` gives the proofs.
//!
//! `theorems` looks at the expression alone. Otherwise rounds of doubling effort explore the automaton and
//! build the `flow` of coefficients inside its terms, in which `patterns` looks for unbounded growth.
//! Where weights may cancel or shrink, `orbit` and `heads` decide whether a pattern really pumps.

mod flow;
mod heads;
mod orbit;
mod patterns;
mod theorems;

use std::borrow::Borrow;
use std::ops::ControlFlow;

use ahash::AHashSet;
use serde::Serialize;

use crate::base::choice::choice;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::{Limits, Watch};
use crate::base::stop::Stop;
use crate::derive::Deriver;
use crate::explore::AnyAutomaton;
use crate::store::{Term, Value};
use crate::syntax::Letter;
use crate::term::{Direction, Identities};
use flow::Flow;
use patterns::{Budget, Outcome};
use theorems::{Facts, Signs};

choice! {
    /// Whether an automaton is finite.
    Verdict, "verdict" {
        /// It has finitely many states.
        Finite = "finite",
        /// It has infinitely many.
        Infinite = "infinite",
        /// Neither was proved.
        Unknown = "unknown",
    }
}

/// The answer of [`AnyAutomaton::finiteness`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finiteness {
    /// The answer.
    pub verdict: Verdict,
    /// The theorem or the argument, or what was tried.
    pub reason: String,
    /// With the pump, the certificate of an infinite automaton: the words prefix·pumpⁿ reach infinitely
    /// many states. Where words are read from the right, they are pumpⁿ·prefix.
    pub prefix: Option<String>,
    /// See [`prefix`](Self::prefix).
    pub pump: Option<String>,
    /// The first few of those states.
    pub examples: Vec<Example>,
    /// The number of states, if the automaton was exhausted.
    pub states: Option<usize>,
    /// The cap that left the answer unknown.
    pub stop: Option<Stop>,
    /// The name of the support.
    pub support: String,
    /// The name of the weights.
    pub weights: String,
    /// The [warnings](crate::AnyAutomaton::warnings) about the input.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
    #[serde(skip)]
    pub(crate) setting: Vec<(&'static str, String)>,
}

/// A state that a certificate's word reaches, and no shorter one of its words.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Example {
    /// The power of the pump.
    pub power: usize,
    /// The state's term, elided if it is long.
    pub term: String,
}

/// The words `prefix·pumpⁿ` in reading order.
struct Certificate {
    prefix: Vec<Letter>,
    pump: Vec<Letter>,
    reason: &'static str,
}

const FIRST_EFFORT: usize = 4;
/// The steps of a search for patterns that one state of effort pays for.
const STEPS_PER_STATE: usize = 64;
const EXAMPLES: usize = 4;
const BOUNDED: &str = "bounded coefficients: the arguments of every function stay among finitely many terms, with no cycle of weight other than one, no two cycles with one label, and no word that loops twice and leads from one loop to the other (Weber and Seidl)";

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
        let (engine, limits) = (&*self.engine, limits.borrow());
        engine.store.weights.check(engine.store.node(engine.root()).null())?;
        let (facts, watch) = (Facts::of(engine), limits.watch());
        let has_flow = engine.store.identities == Identities::Linear && engine.support.properties.is_known();
        let mut prover = Prover {
            automaton: self,
            limits,
            watch: &watch,
            deriver: engine.deriver(&watch),
            reachable: has_flow.then(|| Flow::reachable(engine)),
            written: (has_flow && facts.are_arguments_enough(engine)).then(|| Flow::written(engine, &facts.calls)),
            facts,
            explored: 1,
            patterns: 0,
        };
        if let Some(theorem) = prover.facts.theorem(engine) {
            return Ok(prover.answer(Verdict::Finite, theorem.into()));
        }
        prover.rounds().or_else(|error| prover.unknown(error))
    }
}

struct Prover<'a> {
    automaton: &'a AnyAutomaton,
    limits: &'a Limits,
    watch: &'a Watch,
    deriver: Deriver<'a>,
    facts: Facts,
    /// The flow in the states that words reach.
    reachable: Option<Flow<'a>>,
    /// The flow in every written call, reached or not, until a pattern shows that it proves nothing.
    written: Option<Flow<'a>>,
    explored: usize,
    /// The patterns that the last round could not turn into a certificate.
    patterns: usize,
}

impl Prover<'_> {
    fn rounds(&mut self) -> Result<Finiteness> {
        let most = self.limits.max_states.unwrap_or(usize::MAX);
        let mut effort = FIRST_EFFORT.min(most);
        loop {
            if let Some(answer) = self.follow_reachable(effort)? {
                return Ok(answer);
            }
            self.deriver.algebra.release();
            let memory = self.limits.max_memory.map(|bytes| bytes.saturating_sub(self.deriver.held));
            let stop = self
                .automaton
                .explore(self.limits.clone().max_states(effort).max_memory(memory).timeout(self.watch.remaining()))?;
            self.explored = self.automaton.snapshot().counts().states;
            match stop {
                Stop::Complete => {
                    let reason = format!(
                        "exhausted: the automaton is complete with {}",
                        crate::base::text::counted(self.explored as u64, "state")
                    );
                    return Ok(Finiteness { states: Some(self.explored), ..self.answer(Verdict::Finite, reason) });
                }
                Stop::MaxStates | Stop::MaxDepth => {}
                _ => return Err(stop.into()),
            }
            if self.is_bounded(effort)? {
                return Ok(self.answer(Verdict::Finite, BOUNDED.into()));
            }
            if effort == most || (stop == Stop::MaxDepth && effort > 16 * self.explored) {
                return Err(stop.into());
            }
            effort = effort.saturating_mul(2).min(most);
        }
    }

    /// Looks for a certificate.
    fn follow_reachable(&mut self, effort: usize) -> Result<Option<Finiteness>> {
        let Some(flow) = &mut self.reachable else { return Ok(None) };
        let (facts, mut certificate) = (&self.facts, None);
        flow.extend(effort, &mut self.deriver)?;
        let mut budget = Budget::new(effort.saturating_mul(STEPS_PER_STATE), &mut self.deriver);
        self.patterns = 0;
        let outcome = patterns::search(flow, &mut budget, &mut |pattern, budget| {
            self.patterns += 1;
            certificate = match facts.signs {
                Signs::Counting => {
                    Some(Certificate { prefix: flow.word_to(pattern.node), pump: pattern.pump, reason: pattern.reason })
                }
                Signs::Positive | Signs::Mixed => orbit::certify(flow, facts, &pattern, budget)?,
                Signs::NotExact => return Ok(ControlFlow::Break(())),
            };
            Ok(if certificate.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        })?;
        flow.is_bounded = flow.is_closed() && outcome == Outcome::None;
        certificate.map(|certificate| self.infinite(&certificate)).transpose()
    }

    /// Whether either flow bounds the coefficients. A small automaton gets the time to be exhausted first.
    fn is_bounded(&mut self, effort: usize) -> Result<bool> {
        const SMALL: usize = 1 << 10;
        if effort < SMALL.min(self.limits.max_states.unwrap_or(SMALL)) && self.limits.max_depth.is_none()
            || !self.facts.is_linear
        {
            return Ok(false);
        }
        if self.reachable.as_ref().is_some_and(|flow| flow.is_bounded) {
            return Ok(true);
        }
        let Some(flow) = &mut self.written else { return Ok(false) };
        flow.extend(effort, &mut self.deriver)?;
        let mut budget = Budget::new(effort.saturating_mul(STEPS_PER_STATE), &mut self.deriver);
        let outcome = patterns::search(flow, &mut budget, &mut |_, _| Ok(ControlFlow::Break(())))?;
        let is_bounded = flow.is_closed() && outcome == Outcome::None;
        self.written.take_if(|_| outcome == Outcome::Some);
        Ok(is_bounded)
    }

    fn answer(&self, verdict: Verdict, reason: String) -> Finiteness {
        let automaton = self.automaton;
        let (support, weights) = (automaton.support().into(), automaton.weights().into());
        Finiteness {
            verdict,
            reason,
            prefix: None,
            pump: None,
            examples: Vec::new(),
            states: None,
            stop: None,
            support,
            weights,
            warnings: automaton.warnings().to_vec(),
            setting: automaton.engine.setting(),
        }
    }

    fn infinite(&mut self, certificate: &Certificate) -> Result<Finiteness> {
        let engine = &self.automaton.engine;
        let words = if engine.store.direction == Direction::Left { "prefix·pumpⁿ" } else { "pumpⁿ·prefix" };
        let mut answer = self.answer(
            Verdict::Infinite,
            format!("along the words {words} the coefficients inside a term never repeat: {}", certificate.reason),
        );
        (answer.prefix, answer.pump) =
            (Some(engine.write_word(&certificate.prefix)), Some(engine.write_word(&certificate.pump)));
        // The proof stands even if a cap falls while it is shown.
        let _ = self.show(certificate, &mut answer.examples);
        Ok(answer)
    }

    fn show(&mut self, certificate: &Certificate, examples: &mut Vec<Example>) -> Result<(), Stop> {
        let engine = &self.automaton.engine;
        let (mut states, mut seen, mut printer) = (vec![engine.root()], AHashSet::new(), engine.printer());
        for power in 0..16 * EXAMPLES {
            for &letter in if power == 0 { &certificate.prefix } else { &certificate.pump } {
                let mut next: AHashSet<Term> = AHashSet::new();
                for &state in &states {
                    engine.store.for_each_leaf(self.deriver.row(state)?.get(letter), |leaf| _ = next.insert(leaf));
                }
                states = next.into_iter().collect();
            }
            let mut new: Vec<Term> = states.iter().copied().filter(|&state| seen.insert(state)).collect();
            printer.order.sort(&engine.store, &mut new, |&term| term);
            examples.extend(new.first().map(|&term| Example { power, term: printer.elided(Value::pure(term), 200) }));
            if examples.len() == EXAMPLES {
                break;
            }
        }
        Ok(())
    }

    /// Turns a cap into an answer. Any other error stays one.
    fn unknown(&self, error: Error) -> Result<Finiteness> {
        let end = match error.stop() {
            Some(stop) => stop.explanation(),
            None if error.kind() == ErrorKind::TooLarge => error.message().to_owned(),
            None => return Err(error),
        };
        let engine = &self.automaton.engine;
        let tried = match self.facts.signs {
            _ if self.reachable.is_none() => {
                "certificates need the linear identities and a built-in support".to_owned()
            }
            _ if self.patterns == 0 => "the coefficients inside its terms showed neither a bound nor a pump".to_owned(),
            Signs::NotExact => {
                format!("coefficients may grow, but no certificate is known over {}", engine.store.weights.name)
            }
            _ => format!(
                "{} of coefficients gave no pump that could be proved",
                crate::base::text::counted(self.patterns as u64, "cycle")
            ),
        };
        let reason = format!(
            "no theorem applies, the automaton has at least {}, and {tried}; {end}",
            crate::base::text::counted(self.explored as u64, "state")
        );
        Ok(Finiteness { stop: error.stop(), ..self.answer(Verdict::Unknown, reason) })
    }
}
