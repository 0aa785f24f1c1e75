//! Decides exactly whether the powers of one word take a call's argument through infinitely many values.
//!
//! The word acts linearly on the argument. Its orbit is finite exactly when its minimal polynomial divides
//! some x^k (x^n − 1): when it is a power of x times distinct cyclotomic polynomials.

use ahash::AHashSet;

use super::Certificate;
use super::flow::{Flow, Place};
use super::heads::Headed;
use super::patterns::{Budget, Pattern};
use super::theorems::{Facts, Signs};
use crate::analysis::basis::{Basis, Vector, add_term};
use crate::base::error::Result;
use crate::store::{Kind, Store, Term};
use crate::support::Products;
use crate::syntax::Letter;
use crate::weight::{IBig, RBig};

/// The short words that are tried beside a pattern's own pump.
const SHORT_PUMPS: usize = 14;
/// The greatest degree of a minimal polynomial that is sought.
const GREATEST_DEGREE: usize = 512;

const OF_AN_ARGUMENT: &str =
    "the pump's minimal polynomial on an argument is not a power of x times distinct cyclotomic polynomials";
const OF_A_HEAD: &str = "the pump's minimal polynomial on the sum before a factor is not a power of x times distinct cyclotomic polynomials";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Orbit {
    Vanishes,
    Repeats,
    Infinite,
    Undecided,
}

/// Tries pumps on the call or the frozen sum that holds the pattern.
pub(super) fn certify(
    flow: &Flow<'_>,
    facts: &Facts,
    pattern: &Pattern,
    budget: &mut Budget<'_, '_>,
) -> Result<Option<Certificate>> {
    let store = &flow.engine.store;
    let prefix = flow.word_to(pattern.node);
    let mut back = flow.places.back(pattern.node as usize);
    let inside = back.by_ref().take_while(|(_, letter)| letter.is_some()).count();
    let inner_word = &prefix[prefix.len() - inside..];
    let pumps = [pattern.pump.clone()].into_iter().chain(short_words(flow.engine.letters));
    let holder = match back.next().map(|(node, _)| flow.places.place(node)) {
        Some(&Place::State(term)) => match frozen_head(flow, term, facts.signs) {
            Some(state) => {
                let pump = state.pump_after(inner_word, pumps, budget)?;
                return Ok(pump.map(|pump| Certificate { prefix, pump, reason: OF_A_HEAD }));
            }
            None => term,
        },
        Some(Place::Frozen(atoms)) if atoms.len() == 1 && facts.signs == Signs::Positive => atoms[0],
        _ => return Ok(None),
    };
    let Some(call) = lasting_call(store, holder, facts.signs).map(|call| store.node(call)) else { return Ok(None) };
    let arguments = call.children().map(|argument| step(argument, inner_word, budget)).collect::<Result<Vec<_>>>()?;
    let is_absorbing = store.weights.signature(call.function()).is_absorbing;
    for pump in pumps {
        let orbit =
            |&argument| Ok(minimal_polynomial(argument, &pump, budget)?.as_ref().map_or(Orbit::Undecided, classify));
        let orbits = arguments.iter().map(orbit).collect::<Result<Vec<_>>>()?;
        let may_vanish = is_absorbing && orbits.iter().any(|orbit| matches!(orbit, Orbit::Vanishes | Orbit::Undecided));
        if orbits.contains(&Orbit::Infinite) && !may_vanish {
            return Ok(Some(Certificate { prefix, pump, reason: OF_AN_ARGUMENT }));
        }
    }
    Ok(None)
}

/// The state as a sum in front of a factor, if the support keeps that sum whole.
fn frozen_head(flow: &Flow<'_>, mut state: Term, signs: Signs) -> Option<Headed> {
    let store = &flow.engine.store;
    while store.node(state).kind() == Kind::RightWeight {
        state = store.node(state).first();
    }
    let node = store.node(state);
    let is_frozen = flow.engine.support.properties.products == Products::Spelled
        && node.kind() == Kind::Product
        && store.node(node.first()).is_sum();
    is_frozen.then(|| Headed { head: node.first(), rest: node.second(), signs })
}

/// The call at the head of `term`, unless a call in the factors after it could cancel its derivatives.
fn lasting_call(store: &Store, mut term: Term, signs: Signs) -> Option<Term> {
    let mut after = Vec::new();
    while let node = store.node(term)
        && node.kind() != Kind::Call
    {
        match node.kind() {
            Kind::Product => after.push(node.second()),
            Kind::RightWeight => {}
            _ => return None,
        }
        term = node.first();
    }
    let mut seen = AHashSet::new();
    let may_cancel = signs == Signs::Mixed
        && store
            .below(after, |part, _| seen.insert(part))
            .into_iter()
            .any(|part| store.node(part).kind() == Kind::Call);
    (!may_cancel).then_some(term)
}

/// Words in length order.
fn short_words(letters: Letter) -> impl Iterator<Item = Vec<Letter>> {
    (1..=SHORT_PUMPS as Letter).map(move |mut rank| {
        let mut word = Vec::new();
        while rank > 0 {
            word.insert(0, (rank - 1) % letters);
            rank = (rank - 1) / letters;
        }
        word
    })
}

pub(super) fn step(term: Term, word: &[Letter], budget: &mut Budget<'_, '_>) -> Result<Term> {
    budget.spend(word.len())?;
    Ok(word.iter().try_fold(term, |term, &letter| budget.deriver.step(term, letter))?)
}

/// Each power is tagged with its exponent, so the first dependency spells the minimal polynomial.
pub(super) fn minimal_polynomial(
    mut term: Term,
    pump: &[Letter],
    budget: &mut Budget<'_, '_>,
) -> Result<Option<Vector>> {
    let (store, mut basis) = (budget.deriver.algebra.store, Basis::default());
    // One orbit with no end must leave steps for the other pumps.
    let (share, mut spent) = (budget.left() / 8, 0);
    for power in 0..=GREATEST_DEGREE as u64 {
        let mut vector = Vector::from([(power, RBig::ONE)]);
        add_term(store, &mut vector, 1, term)?;
        let size: usize = vector.values().map(|value| 1 + dashu_base::BitTest::bit_len(value.numerator()) / 16).sum();
        if let Some(polynomial) = basis.insert(vector, budget.deriver)? {
            return Ok(Some(polynomial));
        }
        let work = size + std::mem::take(&mut basis.work);
        budget.spend(work)?;
        spent += work + pump.len();
        if spent > share {
            break;
        }
        term = step(term, pump, budget)?;
    }
    Ok(None)
}

pub(super) fn without_powers_of_x(polynomial: &Vector) -> Vec<(u64, &RBig)> {
    let lowest = polynomial.keys().next().copied().unwrap_or(0);
    polynomial.iter().map(|(exponent, coefficient)| (exponent - lowest, coefficient)).collect()
}

/// The orbit of a monic minimal polynomial, given by its exponents and coefficients.
pub(super) fn classify(polynomial: &Vector) -> Orbit {
    if polynomial.len() == 1 {
        return Orbit::Vanishes;
    }
    if !polynomial.values().all(RBig::is_int) {
        return Orbit::Infinite;
    }
    let mut rest: Vec<IBig> = Vec::new();
    for (exponent, coefficient) in without_powers_of_x(polynomial) {
        rest.resize(exponent as usize, IBig::ZERO);
        rest.push(coefficient.numerator().clone());
    }
    // The nth cyclotomic polynomial has a degree above n / 6 for every n below 200 million.
    for order in 1..6 * rest.len() {
        if let Some(quotient) = without_cyclotomic(&rest, order) {
            rest = quotient;
        }
    }
    if rest.len() == 1 { Orbit::Repeats } else { Orbit::Infinite }
}

/// The quotient by the cyclotomic polynomial of this order, up to its sign, if that divides. It is the
/// product of (1 − x^d)^μ(order / d), so the division is done on power series, factor by factor.
fn without_cyclotomic(polynomial: &[IBig], order: usize) -> Option<Vec<IBig>> {
    let (mut factors, mut degree, mut unfactored) = (vec![(order, true)], order, order);
    for prime in 2..=order {
        if unfactored.is_multiple_of(prime) {
            factors.extend(factors.clone().into_iter().map(|(divisor, is_above)| (divisor / prime, !is_above)));
            degree = degree / prime * (prime - 1);
            while unfactored.is_multiple_of(prime) {
                unfactored /= prime;
            }
        }
    }
    let length = polynomial.len().checked_sub(degree).filter(|&length| length > 0)?;
    let mut series = polynomial.to_vec();
    for (shift, is_above) in factors {
        if is_above {
            (shift..series.len()).for_each(|index| series[index] = &series[index] + &series[index - shift]);
        } else {
            (shift..series.len()).rev().for_each(|index| series[index] = &series[index] - &series[index - shift]);
        }
    }
    series.split_off(length).iter().all(IBig::is_zero).then_some(series)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn orbit_of(coefficients: &[i32]) -> Orbit {
        classify(
            &(0..)
                .zip(coefficients)
                .filter(|(_, c)| **c != 0)
                .map(|(exponent, &c)| (exponent, RBig::from(c)))
                .collect(),
        )
    }

    #[test]
    fn only_distinct_cyclotomic_factors_repeat() {
        assert_eq!(orbit_of(&[0, 0, 1]), Orbit::Vanishes);
        assert_eq!(orbit_of(&[0, 1, -1, 1]), Orbit::Repeats);
        assert_eq!(orbit_of(&[1, -2, 1]), Orbit::Infinite);
        assert_eq!(orbit_of(&[-1, -1, 1]), Orbit::Infinite);
        // Lehmer's polynomial has eight of its ten roots on the unit circle.
        assert_eq!(orbit_of(&[1, 1, 0, -1, -1, -1, -1, -1, 0, 1, 1]), Orbit::Infinite);
        for order in [1, 2, 30, 105, 210] {
            assert_eq!(orbit_of(&[vec![-1], vec![0; order - 1], vec![1]].concat()), Orbit::Repeats);
        }
    }
}
