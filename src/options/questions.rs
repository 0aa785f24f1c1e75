//! Questions about expressions that need no automaton of the caller's.

use std::borrow::Borrow;

use super::Options;
use super::weights::AnyWeights;
use crate::analysis::{Emptiness, Equivalence, Finding, Inclusion, Question, Witness, decide};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::Limits;
use crate::base::stop::Stop;
use crate::support::SupportKind;
use crate::syntax::{Expr, Node};
use crate::term::{Direction, Identities};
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
        let exprs = self.parse(&[left, right])?;
        self.equivalence_of(&exprs[0], &exprs[1], witness, limits)
    }

    /// [`equivalence_with`](Self::equivalence_with) for expressions that are already read or built.
    pub fn equivalence_of(
        &self,
        left: &Expr,
        right: &Expr,
        witness: Witness,
        limits: impl Borrow<Limits>,
    ) -> Result<Equivalence> {
        self.ask(Question::Equivalent, &[left.clone(), right.clone()], witness, limits.borrow())
            .map(Finding::equivalence)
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
        self.emptiness_of(&self.parse(&[expression])?[0], witness, limits)
    }

    /// [`emptiness`](Self::emptiness) for an expression that is already read or built.
    pub fn emptiness_of(&self, expr: &Expr, witness: Witness, limits: impl Borrow<Limits>) -> Result<Emptiness> {
        self.ask(Question::Empty, std::slice::from_ref(expr), witness, limits.borrow()).map(Finding::emptiness)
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
        let exprs = self.parse(&[left, right])?;
        self.inclusion_of(&exprs[0], &exprs[1], witness, limits)
    }

    /// [`inclusion`](Self::inclusion) for expressions that are already read or built.
    pub fn inclusion_of(
        &self,
        left: &Expr,
        right: &Expr,
        witness: Witness,
        limits: impl Borrow<Limits>,
    ) -> Result<Inclusion> {
        self.ask(Question::Subset, &[left.clone(), right.clone()], witness, limits.borrow()).map(Finding::inclusion)
    }

    fn ask(&self, question: Question, exprs: &[Expr], witness: Witness, limits: &Limits) -> Result<Finding> {
        let weights = self.weights_under(&self.chosen_support(), exprs)?;
        let kind = if let AnyWeights::BuiltIn(kind) = weights { Some(kind) } else { None };
        if question == Question::Subset && kind != Some(WeightKind::Bool) {
            let error = Error::new(ErrorKind::Weights, format!("inclusion needs the weights bool, not {weights}"));
            return Err(error.with_help("leave out the weights, or compare them with `equiv`"));
        }
        let is_linear = kind.is_some_and(WeightKind::is_exact_number) && exprs.iter().all(is_multilinear);
        let support = if is_linear { SupportKind::MultiLin } else { SupportKind::LinComb };
        let mut options = self.clone().identities(Identities::Linear);
        (options.weights, options.own_weights) = (kind, kind.is_none().then_some(weights));
        let from = |direction, limits: &Limits| {
            let engine = options.clone().direction(direction).engine_of(exprs.to_vec(), support.into(), limits)?;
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

/// Whether `multilin` has finitely many derived terms, which `lincomb` need not.
fn is_multilinear(expr: &Expr) -> bool {
    let is_known = |name: &str| {
        ["Prod", "And", "Shuffle", "Infiltrate", "Rev"].iter().any(|known| known.eq_ignore_ascii_case(name))
    };
    expr.labelled_nodes().all(|(_, node)| !matches!(node, Node::Call(name, _) if !is_known(name)))
}
