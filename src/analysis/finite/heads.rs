//! Certificates from the sum that `gradcomb` keeps in front of a factor, where weights may cancel or shrink.
//!
//! A letter takes the state `S.F` to `T.F`, with `T` the derivative of `S`. That goes on for ever unless some
//! `T` is *fatal*: a product with weight one, which merges with `F`, or a term that a derivative of `F` cancels.
//! So an infinite orbit of `S` that provably misses the fatal terms gives infinitely many states.

use super::orbit::{Orbit, classify, minimal_polynomial, step, without_powers_of_x};
use super::patterns::Budget;
use super::theorems::Signs;
use crate::analysis::basis::Vector;
use crate::base::error::Result;
use crate::store::{Kind, Term};
use crate::syntax::Letter;

/// The powers within which a term is looked for before an orbit's start.
const LOOK_BACK: usize = 8;

/// The state `head.rest`, as letters act on its head.
pub(super) struct Headed {
    pub(super) head: Term,
    pub(super) rest: Term,
    pub(super) signs: Signs,
}

impl Headed {
    /// The first of `pumps` that is proved to pump the state after `word`.
    pub(super) fn pump_after(
        self,
        word: &[Letter],
        pumps: impl Iterator<Item = Vec<Letter>>,
        budget: &mut Budget<'_, '_>,
    ) -> Result<Option<Vec<Letter>>> {
        let Some(state) = self.after(word, budget)? else { return Ok(None) };
        for pump in pumps {
            if state.is_pumped_by(&pump, budget)? {
                return Ok(Some(pump));
            }
        }
        Ok(None)
    }

    /// The state after `word`, unless the way there may be fatal.
    fn after(mut self, word: &[Letter], budget: &mut Budget<'_, '_>) -> Result<Option<Self>> {
        for &letter in word {
            self.head = step(self.head, &[letter], budget)?;
            if self.fatal_terms(letter, &[self.head], budget)?.contains(&self.head) {
                return Ok(None);
            }
        }
        Ok(Some(self))
    }

    /// Whether the powers of `pump` are proved to reach infinitely many states.
    fn is_pumped_by(&self, pump: &[Letter], budget: &mut Budget<'_, '_>) -> Result<bool> {
        let (mut head, mut turned) = (self.head, pump.to_vec());
        for &letter in pump {
            head = step(head, &[letter], budget)?;
            turned.rotate_left(1);
            let polynomial = minimal_polynomial(head, &turned, budget)?;
            let Some(polynomial) = polynomial.filter(|polynomial| classify(polynomial) == Orbit::Infinite) else {
                return Ok(false);
            };
            let degree = polynomial.keys().last().map_or(0, |&degree| degree as usize);
            let spanning = powers(head, &turned, degree + 1, budget)?;
            for fatal in self.fatal_terms(letter, &spanning, budget)? {
                if !is_missed(fatal, &spanning, &polynomial, &turned, budget)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// The terms that are fatal after `letter`, among the combinations of `terms`.
    fn fatal_terms(&self, letter: Letter, terms: &[Term], budget: &mut Budget<'_, '_>) -> Result<Vec<Term>> {
        let store = budget.deriver.algebra.store;
        let mut fatal: Vec<Term> = terms.iter().flat_map(|&term| store.atoms(term)).map(|(_, atom)| atom).collect();
        fatal.retain(|&atom| atom == Term::ONE || store.node(atom).kind() == Kind::Product);
        if self.signs == Signs::Mixed {
            let later = store.summands(budget.deriver.row(self.rest)?.get(letter)).map(|(_, term)| store.node(term));
            fatal.extend(
                later
                    .filter(|node| node.kind() == Kind::Product && node.second() == self.rest)
                    .map(|node| node.first()),
            );
        }
        fatal.sort_unstable_by_key(|term| term.address());
        fatal.dedup();
        budget.deriver.algebra.order().sort(store, &mut fatal, |&term| term);
        Ok(fatal)
    }
}

/// The first `count` terms of an orbit.
fn powers(start: Term, pump: &[Letter], count: usize, budget: &mut Budget<'_, '_>) -> Result<Vec<Term>> {
    let mut terms = vec![start];
    while terms.len() < count {
        terms.push(step(terms[terms.len() - 1], pump, budget)?);
    }
    Ok(terms)
}

/// Whether `term` is surely not in the infinite orbit that starts with `orbit` and has this minimal polynomial.
fn is_missed(
    term: Term,
    orbit: &[Term],
    polynomial: &Vector,
    pump: &[Letter],
    budget: &mut Budget<'_, '_>,
) -> Result<bool> {
    // An infinite orbit never repeats, so it cannot pass a term that comes before its start.
    let own = powers(term, pump, LOOK_BACK, budget)?;
    if own.iter().enumerate().any(|(power, later)| orbit[..power.min(orbit.len())].contains(later)) {
        return Ok(true);
    }
    // The terms of one orbit share their minimal polynomial, up to a power of x.
    let Some(other) = minimal_polynomial(term, pump, budget)? else { return Ok(false) };
    let lasting = without_powers_of_x(polynomial);
    if without_powers_of_x(&other) != lasting {
        return Ok(true);
    }
    if !matches!(lasting[..], [_, (1, _)]) {
        return Ok(false);
    }
    // From here on each power multiplies by one number other than ±1, which adds a bit to a numerator or a
    // denominator once it has cancelled all that it can.
    let (store, last) = (budget.deriver.algebra.store, orbit[orbit.len() - 1]);
    let bits =
        |term: Term| store.atoms(term).map(|(weight, _)| store.weights.arithmetic.bits(weight)).max().unwrap_or(0);
    let count = orbit.len() + 2 * (bits(term) + bits(last)) as usize + 2;
    Ok(!powers(orbit[0], pump, count, budget)?.contains(&term))
}
