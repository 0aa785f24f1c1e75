//! The minimum of a deterministic automaton with weights.
//!
//! Two states are one if their series differ by a factor. Each series is divided by its weight for its first word,
//! which pushes the weights (Mohri), and then the weights are part of the labels.

use dashu_base::{BitTest, Gcd, UnsignedAbs};
use indexmap::IndexSet;

use super::linear::{Edges, Linear, coefficient, firsts, number};
use super::refine::{self, Transition};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::Watch;
use crate::derive::Deriver;
use crate::explore::Snapshot;
use crate::store::{Coefficient, Coefficients};
use crate::weight::{RBig, UBig, WeightKind};

/// The group in which the weights other than zero multiply.
#[derive(Clone, Copy)]
enum Group {
    Product,
    Sum,
}

impl Group {
    /// `weight` times `by`, divided by `over`.
    fn scaled(self, weight: RBig, by: &RBig, over: &RBig) -> RBig {
        match self {
            Group::Product => weight * by / over,
            Group::Sum => weight + by - over,
        }
    }

    fn unit(self) -> RBig {
        if matches!(self, Group::Product) { RBig::ONE } else { RBig::ZERO }
    }
}

pub(super) fn minimize(snapshot: &Snapshot, watch: &Watch) -> Result<Snapshot> {
    let weights = &snapshot.engine.store.weights;
    let mut automaton = Linear::of(snapshot, watch)?;
    let branches = |edges: &Edges| edges.windows(2).any(|pair| pair[0].0 == pair[1].0);
    if automaton.rows.iter().chain([&automaton.start]).any(branches) {
        return Err(Error::new(
            ErrorKind::Option,
            "only deterministic automata are minimised, and this one was reduced",
        ));
    }
    let (live, distances) = by_distance(&automaton);
    let keep_live = |_, target: usize, weight| Ok((target, distances[target].map_or(Coefficient::ZERO, |_| weight)));
    automaton.redirect(weights, keep_live)?;
    let group = match weights.kind {
        Some(kind) if kind.is_exact_number() => Group::Product,
        Some(WeightKind::Tropical | WeightKind::Arctic) => Group::Sum,
        _ => {
            let firsts = firsts(&automaton.bisimilar(weights, watch)?);
            automaton.redirect(weights, |_, target, weight| Ok((firsts[target], weight)))?;
            return automaton.snapshot(snapshot, watch);
        }
    };
    let mut pusher = Pusher { weights, group, deriver: snapshot.engine.deriver(watch) };
    let unit = group.unit();
    // Each state's weight for its first word.
    let mut norms = vec![group.unit(); automaton.terms.len()];
    for &state in &live {
        let nearer = automaton.rows[state].iter().find(|&&(_, target, _)| distances[target] < distances[state]);
        let (weight, rest) =
            nearer.map_or((automaton.finals[state], &unit), |&(_, target, weight)| (weight, &norms[target]));
        norms[state] = pusher.scaled(weight, rest, &unit)?;
    }
    let firsts = firsts(&pusher.classes(&automaton, &norms, watch)?);

    // A class stands for its first state's series, divided by this where whole weights need it.
    let mut divisors = vec![group.unit(); norms.len()];
    if matches!(weights.kind, Some(WeightKind::Nat | WeightKind::Int)) {
        let mut is_whole = true;
        for &(_, target, weight) in
            live.iter().filter(|&&state| firsts[state] == state).flat_map(|&state| &automaton.rows[state])
        {
            is_whole &= pusher.scaled(weight, &norms[target], &norms[firsts[target]])?.is_int();
        }
        if !is_whole {
            divisors = pusher.divisors(&automaton, &live)?;
        }
    }
    for &state in &live {
        if automaton.finals[state] != Coefficient::ZERO {
            automaton.finals[state] =
                coefficient(weights, pusher.scaled(automaton.finals[state], &unit, &divisors[state])?);
        }
    }
    automaton.redirect(weights, |source, target, weight| {
        let first = firsts[target];
        if source.is_some_and(|source| firsts[source] != source) {
            return Ok((first, Coefficient::ZERO));
        }
        let weight = pusher.scaled(weight, &norms[target], &norms[first])?;
        let weight = group.scaled(weight, &divisors[first], source.map_or(&unit, |source| &divisors[source]));
        Ok((first, coefficient(weights, weight)))
    })?;
    automaton.snapshot(snapshot, watch)
}

/// For each state, the sources of the edges to it, with their weights.
fn incoming(automaton: &Linear) -> Vec<Vec<(usize, Coefficient)>> {
    let mut incoming = vec![Vec::new(); automaton.rows.len()];
    for (source, row) in automaton.rows.iter().enumerate() {
        row.iter().for_each(|&(_, target, weight)| incoming[target].push((source, weight)));
    }
    incoming
}

/// The states that reach a final one, nearest first, and each state's distance from one.
fn by_distance(automaton: &Linear) -> (Vec<usize>, Vec<Option<usize>>) {
    let mut distances: Vec<_> =
        automaton.finals.iter().map(|&weight| (weight != Coefficient::ZERO).then_some(0)).collect();
    let mut live: Vec<usize> = (0..distances.len()).filter(|&state| distances[state].is_some()).collect();
    let (incoming, mut next) = (incoming(automaton), 0);
    while let Some(&state) = live.get(next) {
        for &(source, _) in &incoming[state] {
            if distances[source].is_none() {
                distances[source] = distances[state].map(|distance| distance + 1);
                live.push(source);
            }
        }
        next += 1;
    }
    (live, distances)
}

struct Pusher<'a> {
    weights: &'a Coefficients,
    group: Group,
    deriver: Deriver<'a>,
}

impl Pusher<'_> {
    /// Counts the work and the memory, as if the result were kept.
    fn scaled(&mut self, weight: Coefficient, by: &RBig, over: &RBig) -> Result<RBig> {
        let scaled = self.group.scaled(number(self.weights, weight)?, by, over);
        self.deriver.held += (scaled.numerator().bit_len() + scaled.denominator().bit_len()) / 8;
        self.deriver.poll(32 + by.numerator().bit_len() + by.denominator().bit_len())?;
        Ok(scaled)
    }

    fn classes(&mut self, automaton: &Linear, norms: &[RBig], watch: &Watch) -> Result<Vec<Option<u32>>> {
        let (mut labels, mut ends, mut transitions) = (IndexSet::new(), Vec::new(), Vec::new());
        for (state, (row, &end)) in automaton.rows.iter().zip(&automaton.finals).enumerate() {
            // A final state's first word is the empty one, so its pushed final weight is one.
            ends.push(u32::from(end != Coefficient::ZERO));
            for &(letter, target, weight) in row {
                let label = labels.insert_full((letter, self.scaled(weight, &norms[target], &norms[state])?)).0 as u32;
                transitions.push(Transition { source: state as u32, label, target: target as u32 });
            }
        }
        Ok(refine::classes(&ends, transitions, watch)?)
    }

    /// The greatest common divisor of each state's series.
    fn divisors(&mut self, automaton: &Linear, live: &[usize]) -> Result<Vec<RBig>> {
        let magnitude = |number: RBig| number.into_parts().0.unsigned_abs();
        let finals = automaton.finals.iter().map(|&weight| number(self.weights, weight).map(magnitude));
        let mut divisors: Vec<UBig> = finals.collect::<Result<_>>()?;
        let (incoming, mut pending) =
            (incoming(automaton), std::collections::VecDeque::from_iter(live.iter().copied()));
        while let Some(state) = pending.pop_front() {
            for &(source, weight) in &incoming[state] {
                let through = magnitude(self.scaled(weight, &divisors[state].clone().into(), &RBig::ONE)?);
                let common = through.gcd(&divisors[source]);
                if common != divisors[source] {
                    divisors[source] = common;
                    pending.push_back(source);
                }
            }
        }
        Ok(divisors.into_iter().map(RBig::from).collect())
    }
}
