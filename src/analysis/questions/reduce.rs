//! Smaller linear automata of the same series: one of least dimension, or the quotient by bisimulation.
//!
//! The least dimension is Schützenberger's. First the states whose series are combinations of earlier ones go.
//! If the words do not reach all combinations of the rest, the states become derivatives that span what they reach.

use std::borrow::Borrow;
use std::collections::BTreeMap;

use super::linear::{Edges, Linear, coefficient, firsts, number};
use crate::analysis::basis::{Combination, Span};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::{Limits, Watch};
use crate::base::stop::Stop;
use crate::derive::Deriver;
use crate::explore::{AnyAutomaton, Snapshot};
use crate::store::{Coefficient, Value};
use crate::support::{Operations, SupportKind};
use crate::syntax::Letter;
use crate::term::Identities;
use crate::weight::{RBig, WeightKind};

/// For each state, its edges with exact weights.
type Matrices = Vec<Vec<(Letter, usize, RBig)>>;

/// The product of a vector with each letter's matrix.
fn images(
    vector: &Combination,
    matrices: &Matrices,
    deriver: &mut Deriver<'_>,
) -> Result<BTreeMap<Letter, Combination>> {
    let mut images: BTreeMap<Letter, Combination> = BTreeMap::new();
    for (&state, factor) in vector {
        for (letter, target, weight) in &matrices[state] {
            *images.entry(*letter).or_default().entry(*target).or_default() += factor * weight;
        }
        deriver.poll(32 * (1 + matrices[state].len()))?;
    }
    Ok(images)
}

/// A basis of what the letters make of `start`, breadth first, and the matrices in that basis.
fn closure(start: Combination, matrices: &Matrices, deriver: &mut Deriver<'_>) -> Result<(Vec<Combination>, Matrices)> {
    let (mut span, mut rows) = (Span::default(), Matrices::new());
    span.express(start, deriver)?;
    while let Some(vector) = span.vectors.get(rows.len()) {
        let mut row = Vec::new();
        for (letter, image) in images(vector, matrices, deriver)? {
            row.extend(span.express(image, deriver)?.into_iter().map(|(target, weight)| (letter, target, weight)));
        }
        rows.push(row);
    }
    Ok((span.vectors, rows))
}

/// An automaton of least dimension. Each of its states is a combination of the given ones.
struct Least {
    states: Vec<Combination>,
    start: Combination,
    matrices: Matrices,
}

fn least(automaton: &Linear, deriver: &mut Deriver<'_>) -> Result<Least> {
    let (weights, count) = (&deriver.algebra.store.weights, automaton.terms.len());
    let mut reversed: Matrices = vec![Vec::new(); count];
    for (source, row) in automaton.rows.iter().enumerate() {
        for &(letter, target, weight) in row {
            reversed[target].push((letter, source, number(weights, weight)?));
        }
    }
    let finals = automaton.finals.iter().enumerate().map(|(state, &weight)| Ok((state, number(weights, weight)?)));
    let (words, _) = closure(finals.collect::<Result<_>>()?, &reversed, deriver)?;

    // A state's series is known by its weights for those words.
    let mut series = vec![Combination::new(); count];
    for (word, vector) in words.into_iter().enumerate() {
        vector.into_iter().for_each(|(state, weight)| _ = series[state].insert(word, weight));
    }
    let (mut span, mut kept, mut by_kept) = (Span::default(), Vec::new(), Vec::new());
    for (state, series) in series.into_iter().enumerate() {
        by_kept.push(span.express(series, deriver)?);
        kept.resize(span.vectors.len(), state);
    }
    let mut rewritten = |edges: &Edges| -> Result<Vec<(Letter, usize, RBig)>> {
        let mut sums: BTreeMap<_, RBig> = BTreeMap::new();
        for &(letter, target, weight) in edges {
            let weight = number(weights, weight)?;
            by_kept[target]
                .iter()
                .for_each(|(&state, factor)| *sums.entry((letter, state)).or_default() += factor * &weight);
            deriver.poll(32 * (1 + by_kept[target].len()))?;
        }
        deriver.held += 64 * sums.len();
        Ok(sums
            .into_iter()
            .filter(|(_, sum)| !sum.is_zero())
            .map(|((letter, state), sum)| (letter, state, sum))
            .collect())
    };
    let start: Combination =
        rewritten(&automaton.start)?.into_iter().map(|(_, state, weight)| (state, weight)).collect();
    let matrices = kept.iter().map(|&state| rewritten(&automaton.rows[state])).collect::<Result<_>>()?;

    let (reached, narrower) = closure(start.clone(), &matrices, deriver)?;
    Ok(if reached.len() == kept.len() {
        Least { states: kept.into_iter().map(|state| [(state, RBig::ONE)].into()).collect(), start, matrices }
    } else {
        let start = reached.first().map(|_| (0, RBig::ONE)).into_iter().collect();
        let states =
            reached.into_iter().map(|vector| vector.into_iter().map(|(state, factor)| (kept[state], factor)).collect());
        Least { states: states.collect(), start, matrices: narrower }
    })
}

impl Snapshot {
    /// A smaller automaton of the same series. Over `rational` it has the least dimension, and over other weights it
    /// is the quotient by the coarsest bisimulation.
    ///
    /// It needs a complete automaton without function nodes, and fails at a cap on time or memory.
    ///
    /// ```
    /// use derivata::{Limits, Options};
    ///
    /// let automaton = Options::new().automaton("[1/2]*>(a*.a*)+[-1/2]*>(a.a*.a*)")?;
    /// automaton.explore(Limits::new())?;
    /// assert_eq!(automaton.snapshot().reduce(Limits::new())?.counts().states, 1);
    /// # Ok::<(), derivata::Error>(())
    /// ```
    pub fn reduce(&self, limits: impl Borrow<Limits>) -> Result<Snapshot> {
        let (weights, watch) = (&self.engine.store.weights, limits.borrow().watch());
        if self.engine.scheme.monad.is_some() {
            let message = format!("only linear automata are reduced, and the support is {}", self.engine.support.name);
            return Err(Error::new(ErrorKind::Option, message));
        }
        self.expect_complete("reduced")?;
        let mut automaton = Linear::of(self, &watch)?;
        if weights.kind == Some(WeightKind::Rational) {
            return self.of_least_dimension(&automaton, &watch)?.snapshot(self, &watch);
        }
        let firsts = firsts(&automaton.bisimilar(weights, &watch)?);
        automaton.redirect(weights, |_, target, weight| Ok((firsts[target], weight)))?;
        automaton.snapshot(self, &watch)
    }

    fn of_least_dimension(&self, automaton: &Linear, watch: &Watch) -> Result<Linear> {
        let (weights, mut deriver) = (&self.engine.store.weights, self.engine.deriver(watch));
        let Least { states, start, matrices } = least(automaton, &mut deriver)?;
        let edge = |(letter, target, weight)| (letter, target, coefficient(weights, weight));
        let (mut terms, mut finals) = (Vec::new(), Vec::new());
        for state in states {
            deriver.poll(32 * state.len())?;
            let parts: Vec<(Coefficient, usize)> =
                state.into_iter().map(|(old, factor)| (coefficient(weights, factor), old)).collect();
            let values: Vec<_> =
                parts.iter().map(|&(factor, old)| (factor, Value::pure(automaton.terms[old]))).collect();
            terms.push(deriver.algebra.sum_to_term(&values));
            finals.push(
                weights.dot(&parts.iter().map(|&(factor, old)| (factor, automaton.finals[old])).collect::<Vec<_>>()),
            );
        }
        let start = start.into_iter().map(|(target, weight)| edge((0, target, weight))).collect();
        Ok(Linear {
            terms,
            finals,
            start,
            rows: matrices.into_iter().map(|row| row.into_iter().map(edge).collect()).collect(),
        })
    }
}

impl AnyAutomaton {
    /// The states of the smallest linear automaton of the series over the rationals, whatever the support.
    ///
    /// The weights must be `nat`, `int` or `rational`. It fails at a cap, which applies to `multilin`'s automaton.
    ///
    /// ```
    /// let automaton = derivata::Options::new().automaton("Prod(a*.a*,a*.a*)+[2]*>a*")?;
    /// assert_eq!(automaton.least_dimension(derivata::Limits::new())?, 3);
    /// # Ok::<(), derivata::Error>(())
    /// ```
    pub fn least_dimension(&self, limits: impl Borrow<Limits>) -> Result<usize> {
        let (limits, watch) = (limits.borrow(), limits.borrow().watch());
        if !self.engine.store.weights.kind.is_some_and(WeightKind::is_exact_number) {
            let error =
                Error::new(ErrorKind::Weights, format!("a series over {} has no least dimension here", self.weights()));
            return Err(error.with_help("use --weights nat, int or rational"));
        }
        let support = Operations::built_in(SupportKind::MultiLin);
        let linear =
            AnyAutomaton::new(self.engine.sibling(support, Identities::Linear, self.engine.letters, limits)?);
        match linear.explore(limits.clone().timeout(watch.remaining()))? {
            Stop::Complete => {
                let automaton = Linear::of(&linear.snapshot(), &watch)?;
                Ok(least(&automaton, &mut linear.engine.deriver(&watch))?.states.len())
            }
            stop => Err(stop.into()),
        }
    }
}
