//! Rounds of doubling effort, which alternate between exploring and the searches for a proof.

use std::ops::ControlFlow;

use super::answer::{CoefficientLaw, Finiteness, Verdict};
use super::budget::{Budget, within_budget};
use super::certificates::{self, Certificate};
use super::coefficients;
use super::flow::Flow;
use super::model::{Model, Signs};
use super::orbit::Orbits;
use super::patterns::{self, Outcome};
use super::theorems::Facts;
use super::twins::{self, Twins};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::{Limits, Watch};
use crate::base::stop::Stop;
use crate::base::text::counted;
use crate::derive::Deriver;
use crate::explore::AnyAutomaton;
use crate::support::Properties;
use crate::term::Direction;

const FIRST_EFFORT: usize = 4;
/// What one state of effort pays for.
const STEPS_PER_STATE: usize = 64;
const EDGES_PER_STATE: usize = 32;
/// An automaton gets this effort to be exhausted first, since that also counts its states.
const SMALL: usize = 1 << 10;
/// The efforts at which pumps are tried on the states themselves.
const BLIND_EFFORTS: std::ops::RangeInclusive<usize> = 1 << 8..=1 << 14;
/// Beyond this size, an expression's flows get room for all of it at once.
const LARGE: usize = 1 << 12;
/// Beyond this width, a few states may cost more than a proof, so proofs come first.
const BROAD: usize = 1 << 8;
const STEPS_FOR_A_LAW: usize = 1 << 20;

const BOUNDED: &str = "bounded coefficients: the arguments of every function stay among finitely many terms, with no cycle of weight other than one, no two cycles with one label, and no word that loops twice and leads from one loop to the other (Weber and Seidl)";
const LIGHT: &str = "bounded coefficients: 1 + 1 = 1, and the sums inside terms stay among finitely many atoms, with no cycle of weight other than one";
const TWINS: &str =
    "twins: two cycles with one label, at derived terms that one word reaches, have one weight (Choffrut; Mohri)";

enum Proof {
    Finite(&'static str),
    Exhausted,
    Infinite(Certificate),
}

pub(super) fn prove(automaton: &AnyAutomaton, limits: &Limits, watch: &Watch) -> Result<Finiteness> {
    let engine = &*automaton.engine;
    let (facts, is_plain) = (Facts::of(engine), engine.scheme.monad.is_none() && engine.scheme.rule.is_none());
    let properties = if is_plain { engine.support.properties } else { Properties::NONE };
    let theorem = facts.theorem(properties);
    let is_broad = theorem.is_none() && facts.width() > BROAD;
    let theorem = theorem.or_else(|| facts.loopless(properties).filter(|_| is_broad));
    let mut prover = Prover {
        automaton,
        limits,
        watch,
        deriver: engine.deriver(watch),
        model: Model::of(engine, &facts).filter(|_| is_plain),
        is_broad,
        allowance: if is_broad || facts.size > LARGE { facts.size } else { 0 },
        facts,
        reachable: None,
        is_reachable_bounded: false,
        written: None,
        explored: 1,
        patterns: 0,
    };
    prover.deriver.max_states = limits.max_states.unwrap_or(usize::MAX);
    let proof = theorem.map_or_else(|| prover.rounds(), |theorem| Ok(Proof::Finite(theorem)));
    match proof {
        Ok(proof) => Ok(prover.proved(proof)),
        Err(error) => match prover.facts.loopless(properties) {
            Some(theorem) if error.stop().is_some_and(|stop| stop != Stop::Interrupted) => {
                Ok(prover.proved(Proof::Finite(theorem)))
            }
            _ => prover.unknown(error),
        },
    }
}

struct Prover<'a> {
    automaton: &'a AnyAutomaton,
    limits: &'a Limits,
    watch: &'a Watch,
    deriver: Deriver<'a>,
    facts: Facts<'a>,
    model: Option<Model<'a>>,
    is_broad: bool,
    /// The nodes that a large expression's flows may have beyond the effort.
    allowance: usize,
    /// The flow in the states that words reach.
    reachable: Option<Flow>,
    is_reachable_bounded: bool,
    /// The flow in every written call, reached or not, until a pattern shows that it proves nothing.
    written: Option<Flow>,
    explored: usize,
    /// The patterns that the last round could not turn into a certificate.
    patterns: usize,
}

impl<'a> Prover<'a> {
    fn rounds(&mut self) -> Result<Proof> {
        if let Some(model) = self.model {
            let mut budget = Budget::new(0, model, &mut self.deriver);
            self.reachable = Some(Flow::reachable(&mut budget));
            self.written = self.facts.holders(model.properties).map(|holders| Flow::written(holders, &mut budget));
        }
        let most = self.limits.max_states.unwrap_or(usize::MAX);
        let mut effort = FIRST_EFFORT.min(most);
        loop {
            if let Some(proof) = self.model.map(|model| self.before_exploring(model, effort)).transpose()?.flatten() {
                return Ok(proof);
            }
            let stop = self.explore(effort)?;
            if stop == Stop::Complete {
                return Ok(Proof::Exhausted);
            }
            let is_last = effort == most || (stop == Stop::MaxDepth && effort > 16 * self.explored);
            if let Some(proof) =
                self.model.map(|model| self.after_exploring(model, effort, is_last)).transpose()?.flatten()
            {
                return Ok(proof);
            }
            if is_last {
                return Err(stop.into());
            }
            effort = effort.saturating_mul(2).min(most);
        }
    }

    fn explore(&mut self, effort: usize) -> Result<Stop> {
        self.deriver.algebra.release();
        let memory = self.limits.max_memory.map(|bytes| bytes.saturating_sub(self.deriver.held));
        let limits = self.limits.clone().max_states(effort).max_memory(memory).timeout(self.watch.remaining());
        let stop = self.automaton.explore(limits)?;
        self.explored = self.automaton.snapshot().counts().states;
        if matches!(stop, Stop::Complete | Stop::MaxStates | Stop::MaxDepth) { Ok(stop) } else { Err(stop.into()) }
    }

    fn before_exploring(&mut self, model: Model<'a>, effort: usize) -> Result<Option<Proof>> {
        if self.is_broad
            && let Some(proof) = self.bound(model, effort)?
        {
            return Ok(Some(proof));
        }
        if let Some(certificate) = self.follow_reachable(model, effort)? {
            return Ok(Some(Proof::Infinite(certificate)));
        }
        if self.is_broad && self.is_reachable_bounded { self.bound(model, effort) } else { Ok(None) }
    }

    fn after_exploring(&mut self, model: Model<'a>, effort: usize, is_last: bool) -> Result<Option<Proof>> {
        let may_bound = effort >= SMALL || is_last || self.limits.max_depth.is_some();
        if may_bound && let Some(proof) = self.bound(model, effort)? {
            return Ok(Some(proof));
        }
        let (steps, atoms) = (self.steps(effort), effort.saturating_add(self.allowance));
        let mut budget = Budget::new(steps, model, &mut self.deriver);
        if model.is_factored() && model.signs != Signs::Other {
            match within_budget(twins::check(atoms, &mut budget))? {
                Some(Twins::Hold) => return Ok(may_bound.then_some(Proof::Finite(TWINS))),
                Some(Twins::Fail(pumps)) => {
                    let mut orbits = Orbits::new(steps);
                    let mut trials = pumps
                        .iter()
                        .map(|[prefix, pump]| certificates::after_word(prefix, pump, &mut orbits, &mut budget));
                    if let Some(Some(certificate)) = within_budget(trials.find_map(Result::transpose).transpose())? {
                        return Ok(Some(Proof::Infinite(certificate)));
                    }
                }
                None => {}
            }
        }
        // Patterns miss nothing in these cases.
        let is_decided = !model.collects()
            || (model.signs == Signs::Counting && !model.calls_collapse && model.properties == Properties::LINEAR);
        let is_due = BLIND_EFFORTS.contains(&effort) || (is_last && effort < *BLIND_EFFORTS.start());
        if is_decided || !is_due || model.signs == Signs::Other || self.is_reachable_bounded {
            return Ok(None);
        }
        let found = certificates::among_states(effort, &mut Budget::new(4 * steps, model, &mut self.deriver));
        Ok(within_budget(found)?.flatten().map(Proof::Infinite))
    }

    fn steps(&self, effort: usize) -> usize {
        effort.saturating_mul(STEPS_PER_STATE).saturating_add(16 * self.allowance)
    }

    /// The nodes and edges of a flow.
    fn room(&self, effort: usize) -> (usize, usize) {
        (
            effort.saturating_add(2 * self.allowance),
            effort.saturating_mul(EDGES_PER_STATE).saturating_add(2 * self.allowance),
        )
    }

    /// Looks for a certificate where the flow has a pattern.
    fn follow_reachable(&mut self, model: Model<'a>, effort: usize) -> Result<Option<Certificate>> {
        let (steps, room) = (self.steps(effort), self.room(effort));
        let Some(flow) = &mut self.reachable else { return Ok(None) };
        let (mut budget, mut orbits) = (Budget::new(steps, model, &mut self.deriver), Orbits::new(steps));
        let mut certificate = None;
        flow.extend(room, &mut budget)?;
        self.patterns = 0;
        let outcome = patterns::search(&flow.graph, &mut budget, &mut |pattern, budget| {
            self.patterns += 1;
            let prefix = flow.word_to(pattern.node);
            certificate = match model.signs {
                Signs::Other => return Ok(ControlFlow::Break(())),
                Signs::Counting if !model.calls_collapse => {
                    Some(Certificate { prefix, pump: pattern.pump, reason: pattern.reason.into() })
                }
                _ => certificates::after_word(&prefix, &pattern.pump, &mut orbits, budget)?,
            };
            Ok(if certificate.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        })?;
        self.is_reachable_bounded = flow.is_closed() && outcome == Outcome::None && !model.is_factored();
        Ok(certificate)
    }

    /// The proof, if either flow bounds the coefficients.
    fn bound(&mut self, model: Model<'a>, effort: usize) -> Result<Option<Proof>> {
        let (steps, room, mut is_bounded) = (self.steps(effort), self.room(effort), self.is_reachable_bounded);
        if let Some(flow) = self.written.as_mut().filter(|_| model.is_linear && !is_bounded) {
            let mut budget = Budget::new(steps, model, &mut self.deriver);
            flow.extend(room, &mut budget)?;
            let outcome = patterns::any(&flow.graph, &mut budget)?;
            is_bounded = flow.is_closed() && outcome == Outcome::None;
            self.written.take_if(|_| outcome == Outcome::Some);
        }
        Ok((is_bounded && model.is_linear).then_some(Proof::Finite(if model.is_idempotent() {
            LIGHT
        } else {
            BOUNDED
        })))
    }

    fn proved(&mut self, proof: Proof) -> Finiteness {
        let has_law = self.model.is_some_and(|model| coefficients::applies(model, &self.facts));
        let mut answer = match proof {
            Proof::Infinite(certificate) => return self.infinite(&certificate, has_law),
            Proof::Finite(reason) => self.answer(Verdict::Finite, reason.into()),
            Proof::Exhausted => {
                let reason =
                    format!("exhausted: the automaton is complete with {}", counted(self.explored as u64, "state"));
                Finiteness { states: Some(self.explored), ..self.answer(Verdict::Finite, reason) }
            }
        };
        answer.coefficients = has_law.then_some(CoefficientLaw::Bounded);
        answer
    }

    fn infinite(&mut self, certificate: &Certificate, has_law: bool) -> Finiteness {
        let model = self.model.expect("certificates come from a model");
        let words = if model.store.direction == Direction::Left { "prefix·pumpⁿ" } else { "pumpⁿ·prefix" };
        let growth = if model.collects() {
            "the coefficients inside a term never repeat"
        } else {
            "a sum inside a term gains ever more summands"
        };
        let mut answer =
            self.answer(Verdict::Infinite, format!("along the words {words} {growth}: {}", certificate.reason));
        answer.prefix = Some(model.engine.write_word(&certificate.prefix));
        answer.pump = Some(model.engine.write_word(&certificate.pump));
        // The proof stands even if a cap falls while it is shown, or while the law is sought.
        let _ = certificate.show(
            self.is_broad,
            &mut answer.examples,
            &mut Budget::new(usize::MAX, model, &mut self.deriver),
        );
        if has_law {
            answer.coefficients =
                coefficients::law(&self.facts, &mut Budget::new(STEPS_FOR_A_LAW, model, &mut self.deriver)).ok();
        }
        answer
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
            coefficients: None,
            stop: None,
            support,
            weights,
            warnings: automaton.warnings().to_vec(),
            setting: automaton.engine.setting(),
        }
    }

    /// Turns a cap into an answer. Any other error stays one.
    fn unknown(&self, error: Error) -> Result<Finiteness> {
        let end = match error.stop() {
            Some(stop) => stop.explanation(),
            None if error.kind() == ErrorKind::TooLarge => error.message().to_owned(),
            None => return Err(error),
        };
        let tried = match self.model.map(|model| model.signs) {
            None => "certificates need built-in operators and a support that declares its properties".to_owned(),
            _ if self.patterns == 0 => "the coefficients inside its terms showed neither a bound nor a pump".to_owned(),
            Some(Signs::Other) => {
                format!("coefficients may grow, but no certificate is known over {}", self.automaton.weights())
            }
            _ => {
                format!("{} of coefficients gave no pump that could be proved", counted(self.patterns as u64, "cycle"))
            }
        };
        let explored = counted(self.explored as u64, "state");
        let reason = format!("no theorem applies, the automaton has at least {explored}, and {tried}; {end}");
        Ok(Finiteness { stop: error.stop(), ..self.answer(Verdict::Unknown, reason) })
    }
}
