//! Questions about expressions that need no automaton of the caller's.

use std::borrow::Borrow;

use super::Options;
use crate::analysis::{Emptiness, Equivalence, Finding, Inclusion, Question, Witness, decide};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::Limits;
use crate::base::stop::Stop;
use crate::explore::Reading;
use crate::support::SupportKind;
use crate::syntax::{Expr, Node};
use crate::term::Direction;
use crate::weight::WeightKind;

/// After a witness from the right, the states in which the first one by letter is looked for from the left.
const TIDYING_STATES: usize = 10_000;

impl Options {
    /// Whether two expressions give every word the same weight, over the letters of both.
    ///
    /// Unless a cap falls first, the answer is exact over `bool`, and over `nat`, `int` and `rational` where the
    /// only functions and operators are `Prod`, `Shuffle`, `Infiltrate` and `Rev`. The support and the identities
    /// play no part, and the direction only says from which end the search starts.
    ///
    /// ```
    /// use derivata::{Limits, Options, analysis::Comparison};
    ///
    /// let answer = Options::new().equivalence("(a+b)*", "a*.b*", Limits::new())?;
    /// assert_eq!((answer.verdict, answer.word.as_deref()), (Comparison::Different, Some("ba")));
    /// # Ok::<(), derivata::Error>(())
    /// ```
    pub fn equivalence(&self, left: &str, right: &str, limits: impl Borrow<Limits>) -> Result<Equivalence> {
        self.equivalence_with(left, right, Witness::Shortest, limits)
    }

    /// [`equivalence`](Self::equivalence) with a choice of the witness.
    pub fn equivalence_with(
        &self,
        left: &str,
        right: &str,
        witness: Witness,
        limits: impl Borrow<Limits>,
    ) -> Result<Equivalence> {
        self.ask(Question::Equivalent, &[left, right], witness, limits.borrow()).map(Finding::equivalence)
    }

    /// Whether an expression gives every word the weight zero. It is exact wherever
    /// [`equivalence`](Self::equivalence) is, and also where no weights can cancel.
    ///
    /// ```
    /// use derivata::analysis::{Vacancy, Witness};
    /// use derivata::{Limits, Options};
    ///
    /// let expression = "[abc]*.a.[abc]{100} & [abc]*.b.[abc]{100}";
    /// assert_eq!(Options::new().emptiness(expression, Witness::Any, Limits::new())?.verdict, Vacancy::Empty);
    /// # Ok::<(), derivata::Error>(())
    /// ```
    pub fn emptiness(&self, expression: &str, witness: Witness, limits: impl Borrow<Limits>) -> Result<Emptiness> {
        self.ask(Question::Empty, &[expression], witness, limits.borrow()).map(Finding::emptiness)
    }

    /// Whether every word of `left` is a word of `right`. The weights must be `bool`.
    ///
    /// ```
    /// use derivata::{Limits, Options, analysis::Witness};
    ///
    /// let answer = Options::new().inclusion("a*.b", "a?.b", Witness::Shortest, Limits::new())?;
    /// assert_eq!(answer.word.as_deref(), Some("aab"));
    /// # Ok::<(), derivata::Error>(())
    /// ```
    pub fn inclusion(
        &self,
        left: &str,
        right: &str,
        witness: Witness,
        limits: impl Borrow<Limits>,
    ) -> Result<Inclusion> {
        self.ask(Question::Subset, &[left, right], witness, limits.borrow()).map(Finding::inclusion)
    }

    fn ask(&self, question: Question, texts: &[&str], witness: Witness, limits: &Limits) -> Result<Finding> {
        let exprs = self.parse(texts)?;
        let weights = self.weights_for(self.support, &exprs)?;
        if question == Question::Subset && weights != WeightKind::Bool {
            let error = Error::new(ErrorKind::Weights, format!("inclusion needs the weights bool, not {weights}"));
            return Err(error.with_help("leave out the weights, or compare them with equiv"));
        }
        // Under `multilin` these leave finitely many derived terms. Under `lincomb` a product need not.
        let is_multilinear = |name: &str| {
            ["Prod", "And", "Shuffle", "Infiltrate", "Rev"].iter().any(|known| known.eq_ignore_ascii_case(name))
        };
        let is_rational = exprs
            .iter()
            .flat_map(Expr::nodes)
            .all(|(_, node)| !matches!(node, Node::Call(name, _) if !is_multilinear(name)));
        let support =
            if is_rational && weights.is_exact_number() { SupportKind::MultiLin } else { SupportKind::LinComb };
        let from = |direction, limits: &Limits| {
            let reading = Reading { identities: Default::default(), direction, ..self.reading.clone() };
            let engine = self.engine(exprs.clone(), weights, support, &reading, limits)?;
            decide(&engine, question, witness, limits)
        };
        let finding = from(self.reading.direction, limits)?;
        if finding.is_from_both_ends || self.reading.direction == Direction::Left {
            return Ok(finding);
        }
        if finding.stop == Some(Stop::MaxStates) {
            return from(Direction::Left, limits);
        }
        if finding.has_witness() && witness == Witness::Shortest {
            let states = limits.max_states.map_or(TIDYING_STATES, |states| states.min(TIDYING_STATES));
            let tidy = from(Direction::Left, &limits.clone().max_states(states));
            return Ok(tidy.ok().filter(Finding::has_witness).unwrap_or(finding));
        }
        Ok(finding)
    }
}
