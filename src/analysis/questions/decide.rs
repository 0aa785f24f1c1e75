//! Emptiness, inclusion and equivalence. Each is a search for a word that shows the answer to be no.

use super::answers::{Comparison, Containment, Emptiness, Equivalence, Inclusion, Vacancy, Witness};
use super::levels;
use super::pairs::Comparer;
use super::sketch::Sketch;
use super::weigher::Weigher;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::{Limits, Watch};
use crate::base::stop::Stop;
use crate::base::text::grouped;
use crate::explore::Engine;
use crate::language::{Language, Outcome, Query};
use crate::store::{Coefficient, Term, Value};
use crate::term::Direction;
use crate::weight::{Weight, WeightKind};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Question {
    Empty,
    Subset,
    Equivalent,
}

/// The answer to any of the questions.
pub(crate) struct Finding {
    /// The witness, with its weight under each expression. A missing second expression is `0`.
    witness: Option<(String, [Weight; 2])>,
    is_proved: bool,
    reason: String,
    pub(crate) stop: Option<Stop>,
    /// Whether the answer would be the same in the other direction.
    pub(crate) is_from_both_ends: bool,
    weights: String,
    alphabet: Vec<String>,
    warnings: Vec<String>,
}

enum End {
    Proved(&'static str),
    Unproved(&'static str),
    Witness(String, [Weight; 2], Witness),
    /// No word below this length is a witness.
    Stopped(Stop, u64),
}

/// Answers the question about the engine's expressions. Its support must be linear, or `capture`.
pub(crate) fn decide(engine: &Engine, question: Question, witness: Witness, limits: &Limits) -> Result<Finding> {
    let watch = limits.watch();
    let terms = [engine.roots[0], engine.roots.get(1).copied().unwrap_or(Term::ZERO)];
    let decider = Decider { engine, question, terms, limits, watch: &watch };
    let sketched = decider
        .by_sketch(witness)
        .or_else(|error| Ok::<_, Error>(Some(End::Stopped(error.stop().ok_or(error)?, 0))))?;
    let is_from_both_ends = matches!(sketched, Some(End::Proved(_) | End::Witness(..)));
    let end = match sketched {
        None if engine.scheme.monad.is_some() => decider.by_levels()?,
        Some(end) if engine.scheme.monad.is_some() => end,
        None => decider.by_pairs(0)?,
        // The pairs are merged by transitivity, so they may be fewer than the states of any search.
        Some(End::Stopped(Stop::MaxStates | Stop::MaxDepth, length)) => decider.by_pairs(length)?,
        Some(end) => end,
    };
    let (shortest, any, agreement) = match question {
        Question::Empty => ("no shorter word has a weight", "this word has a weight", "has a weight"),
        Question::Subset => (
            "the second has every shorter word of the first",
            "the first has this word, and the second has not",
            "is in the first alone",
        ),
        Question::Equivalent => ("no shorter word tells them apart", "this word tells them apart", "tells them apart"),
    };
    let reason = match end {
        End::Proved(reason) | End::Unproved(reason) => reason.to_owned(),
        End::Witness(.., Witness::Shortest) => shortest.to_owned(),
        End::Witness(..) => any.to_owned(),
        End::Stopped(stop, 0) => stop.explanation(),
        End::Stopped(stop, length) => {
            format!("no word shorter than {} {agreement}; {}", grouped(length), stop.explanation())
        }
    };
    Ok(Finding {
        is_proved: matches!(end, End::Proved(_)),
        stop: if let End::Stopped(stop, _) = end { Some(stop) } else { None },
        witness: if let End::Witness(word, weights, _) = end { Some((word, weights)) } else { None },
        reason,
        is_from_both_ends,
        weights: engine.store.weights.name.clone(),
        alphabet: engine.alphabet.letters().map(str::to_owned).collect(),
        warnings: engine.warnings.clone(),
    })
}

struct Decider<'a> {
    engine: &'a Engine,
    question: Question,
    terms: [Term; 2],
    limits: &'a Limits,
    watch: &'a Watch,
}

impl Decider<'_> {
    /// `None` if the sketch cannot tell.
    fn by_sketch(&self, witness: Witness) -> Result<Option<End>> {
        let engine = self.engine;
        if self.terms[0] == self.terms[1] && self.question != Question::Empty {
            return Ok(Some(End::Proved("they are the same term")));
        }
        if self.question != Question::Empty && engine.store.weights.kind != Some(WeightKind::Bool) {
            return Ok(None);
        }
        let Sketch { mut store, roots, is_exact, .. } = Sketch::of(engine, self.watch)?;
        let (left, right) = (roots[0], roots.get(1).copied().unwrap_or(Language::ZERO));
        let (witnesses, proof) = match self.question {
            Question::Empty => (left, "no derivative has the empty word"),
            _ if !is_exact => return Ok(None),
            Question::Subset => (store.minus(left, right), "no derivative of their difference has the empty word"),
            Question::Equivalent => {
                (store.differing(left, right), "no derivative of their difference has the empty word")
            }
        };
        let is_from_right = engine.store.direction == Direction::Right;
        let mut word =
            match store.witness(witnesses, Query::new(witness == Witness::Shortest, is_from_right, self.limits)) {
                Outcome::Empty => return Ok(Some(End::Proved(proof))),
                Outcome::Stopped(stop, length) => return Ok(Some(End::Stopped(stop, length))),
                Outcome::Word(word) => word,
            };
        drop(store);
        if is_from_right {
            word.reverse();
        }
        let weigh = |term| Weigher::new(engine, term, self.watch).weigh(&word);
        let weights = [weigh(self.terms[0])?, weigh(self.terms[1])?];
        if weights[0] != weights[1] && (weights[0].is_some() || self.question == Question::Equivalent) {
            let zero = engine.store.weights.export(Coefficient::ZERO)?;
            return Ok(Some(End::Witness(
                engine.write_word(&word),
                weights.map(|weight| weight.unwrap_or(zero.clone())),
                witness,
            )));
        }
        if !is_exact {
            return Ok(None);
        }
        let error =
            Error::new(ErrorKind::Arithmetic, "the search found a witness that the expression does not confirm");
        Err(error.with_help("this is a fault of Derivata; please report it with the command"))
    }

    /// With references, only emptiness can be asked: a class may stand for characters that they tell apart.
    fn by_levels(&self) -> Result<End> {
        if self.question != Question::Empty {
            let error = Error::new(ErrorKind::Option, "expressions with a reference to a group cannot be compared");
            return Err(error.with_help("try words on each with match, or list them with words"));
        }
        let mut words = Vec::new();
        if let Err(error) = levels::list(self.engine, 1, self.limits, self.watch, &mut words) {
            return Ok(End::Stopped(error.stop().ok_or(error)?, 0));
        }
        Ok(words.pop().map_or(End::Proved("no state has the empty word"), |(word, weight)| {
            End::Witness(word, [weight, Weight::Bool(false)], Witness::Shortest)
        }))
    }

    /// No word shorter than `length` is a witness.
    fn by_pairs(&self, length: u64) -> Result<End> {
        let (engine, mut terms) = (self.engine, self.terms);
        if self.question == Question::Subset {
            let parts = terms.map(|term| (Coefficient::ONE, Value::pure(term)));
            terms[0] = engine.deriver(self.watch).algebra.sum_to_term(&parts);
        }
        let mut comparer = Comparer { engine, limits: self.limits, watch: self.watch, length: 0 };
        Ok(match comparer.search(terms) {
            Ok(Some((word, weights))) => End::Witness(engine.write_word(&word), weights, Witness::Shortest),
            Ok(None) if engine.store.weights.rounds => {
                End::Unproved("no such word was found, but floats round; use --weights rational for a proof")
            }
            Ok(None) if self.question == Question::Empty => {
                End::Proved("every derivative follows from some that give the empty word no weight")
            }
            Ok(None) => End::Proved("every pair of derivatives follows from pairs that agree on the empty word"),
            Err(error) => End::Stopped(error.stop().ok_or(error)?, length.max(comparer.length as u64)),
        })
    }
}

impl Finding {
    pub(crate) fn has_witness(&self) -> bool {
        self.witness.is_some()
    }

    fn verdict<V>(&self, yes: V, no: V, unknown: V) -> V {
        match (self.is_proved, self.has_witness()) {
            (true, _) => yes,
            (_, true) => no,
            _ => unknown,
        }
    }

    pub(crate) fn emptiness(self) -> Emptiness {
        let verdict = self.verdict(Vacancy::Empty, Vacancy::Nonempty, Vacancy::Unknown);
        let Finding { witness, reason, stop, weights, alphabet, warnings, .. } = self;
        let (word, weight) = witness.map(|(word, [weight, _])| (word, weight)).unzip();
        Emptiness { verdict, word, weight, reason, weights, stop, alphabet, warnings }
    }

    pub(crate) fn inclusion(self) -> Inclusion {
        let verdict = self.verdict(Containment::Subset, Containment::NotSubset, Containment::Unknown);
        let Finding { witness, reason, stop, alphabet, warnings, .. } = self;
        Inclusion { verdict, word: witness.map(|(word, _)| word), reason, stop, alphabet, warnings }
    }

    pub(crate) fn equivalence(self) -> Equivalence {
        let verdict = self.verdict(Comparison::Equivalent, Comparison::Different, Comparison::Unknown);
        let Finding { witness, reason, stop, weights, alphabet, warnings, .. } = self;
        let (word, sides) = witness.map(|(word, [left, right])| (word, (left, right))).unzip();
        let (left, right) = sides.unzip();
        Equivalence { verdict, word, left, right, reason, weights, stop, alphabet, warnings }
    }
}
