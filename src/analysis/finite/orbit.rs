//! The *orbit* of a sum: its derivatives by the powers of one word, the pump.

use std::rc::Rc;

use ahash::AHashMap;
use dashu_base::Abs;

use super::budget::Budget;
use super::cyclotomic::{repeats, without_powers_of_x};
use super::model::Signs;
use super::slopes::Costs;
use crate::analysis::basis::{Basis, Vector, add_term};
use crate::analysis::trail::Trail;
use crate::base::error::Result;
use crate::store::{Coefficient, Term, Value};
use crate::syntax::Letter;
use crate::weight::{IBig, RBig, WeightKind};

/// The greatest degree of a minimal polynomial that is sought, and the most atoms of an orbit of costs.
const GREATEST_DEGREE: usize = 512;
/// The powers within which a term is looked for before an orbit's start.
const LOOK_BACK: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Orbit {
    Vanishes,
    Repeats,
    Infinite,
    Undecided,
}

type Known<T> = AHashMap<(Term, Vec<Letter>), T>;

/// The orbits that one search has looked at.
pub(super) struct Orbits {
    /// The most steps for one orbit. One with no end must leave steps for the others.
    share: usize,
    polynomials: Known<Option<Rc<Vector>>>,
    orbits: [Known<Orbit>; 2],
}

impl Orbits {
    pub(super) fn new(share: usize) -> Self {
        Orbits { share, polynomials: Known::default(), orbits: Default::default() }
    }

    /// With `up_to_factor`, sums that differ by a factor are one.
    pub(super) fn of(
        &mut self,
        term: Term,
        pump: &[Letter],
        up_to_factor: bool,
        budget: &mut Budget<'_, '_>,
    ) -> Result<Orbit> {
        let key = (term, pump.to_vec());
        if let Some(&orbit) = self.orbits[usize::from(up_to_factor)].get(&key) {
            return Ok(orbit);
        }
        let orbit = if budget.model.signs == Signs::Costs {
            self.of_costs(term, pump, up_to_factor, budget)?
        } else {
            self.of_numbers(term, pump, up_to_factor, budget)?
        };
        self.orbits[usize::from(up_to_factor)].insert(key, orbit);
        Ok(orbit)
    }

    fn of_numbers(
        &mut self,
        term: Term,
        pump: &[Letter],
        up_to_factor: bool,
        budget: &mut Budget<'_, '_>,
    ) -> Result<Orbit> {
        let Some(polynomial) = self.polynomial(term, pump, budget)? else { return Ok(Orbit::Undecided) };
        let lasting = without_powers_of_x(&polynomial);
        let (degree, constant) = (lasting[lasting.len() - 1].0 as usize, lasting[0].1);
        let is_finite = match degree {
            0 => return Ok(Orbit::Vanishes),
            _ if !up_to_factor => repeats(&polynomial),
            _ => {
                // Only the determinant can be the factor of pump^degree, up to a root of unity. So divide by it.
                let Some(power) = self.polynomial(term, &pump.repeat(degree), budget)? else {
                    return Ok(Orbit::Undecided);
                };
                let top = power.keys().last().copied().unwrap_or(0);
                let divided = |(&exponent, coefficient): (&u64, &RBig)| {
                    (exponent, coefficient / (exponent..top).fold(RBig::ONE, |divisor, _| divisor * constant))
                };
                budget.spend(degree * degree)?;
                repeats(&power.iter().map(divided).collect())
            }
        };
        Ok(if is_finite { Orbit::Repeats } else { Orbit::Infinite })
    }

    fn of_costs(
        &mut self,
        term: Term,
        pump: &[Letter],
        up_to_factor: bool,
        budget: &mut Budget<'_, '_>,
    ) -> Result<Orbit> {
        let (model, mut atoms, end) = (budget.model, Trail::new(), self.end_of_share(budget));
        budget.sorted(model.atoms(term)).into_iter().for_each(|(_, atom)| _ = atoms.reach(atom, None, None));
        let mut costs = Costs { nodes: 0, edges: Vec::new(), starts: atoms.len() };
        while let Some(&atom) = atoms.get(costs.nodes) {
            if atoms.len() > GREATEST_DEGREE || budget.left() < end + atoms.len() * costs.edges.len() / 8 {
                return Ok(Orbit::Undecided);
            }
            let next = model.atoms(budget.step(atom, pump)?);
            budget.spend(next.len())?;
            for (weight, next) in budget.sorted(next) {
                costs.edges.push((costs.nodes, atoms.reach(next, None, None), cost(weight, budget)?));
            }
            costs.nodes += 1;
        }
        Ok(match costs.slope(budget)? {
            None => Orbit::Vanishes,
            Some((mean, true)) if up_to_factor || mean.is_zero() => Orbit::Repeats,
            Some(_) => Orbit::Infinite,
        })
    }

    /// What is left of the budget once one orbit has had its share.
    pub(super) fn end_of_share(&self, budget: &Budget<'_, '_>) -> usize {
        budget.left() - self.share.min(budget.left() / 8)
    }

    /// The minimal polynomial. Each power is tagged with its exponent, so the first dependency spells it.
    fn polynomial(&mut self, start: Term, pump: &[Letter], budget: &mut Budget<'_, '_>) -> Result<Option<Rc<Vector>>> {
        let key = (start, pump.to_vec());
        if let Some(known) = self.polynomials.get(&key) {
            return Ok(known.clone());
        }
        let (mut term, mut basis, mut found, end) = (start, Basis::default(), None, self.end_of_share(budget));
        for power in 0..=GREATEST_DEGREE as u64 {
            let mut vector = Vector::from([(power, RBig::ONE)]);
            add_term(budget.model.store, &mut vector, 1, collected(term, budget)?)?;
            let size: usize =
                vector.values().map(|value| 1 + dashu_base::BitTest::bit_len(value.numerator()) / 16).sum();
            found = basis.insert(vector, budget.deriver)?.map(Rc::new);
            if found.is_some() {
                break;
            }
            budget.spend(size + std::mem::take(&mut basis.work))?;
            if budget.left() < end + pump.len() {
                break;
            }
            term = budget.step(term, pump)?;
        }
        self.polynomials.insert(key, found.clone());
        Ok(found)
    }

    /// The first terms of an orbit of numbers, which span it.
    pub(super) fn spanning(
        &mut self,
        start: Term,
        pump: &[Letter],
        budget: &mut Budget<'_, '_>,
    ) -> Result<Option<Vec<Term>>> {
        let Some(polynomial) = self.polynomial(start, pump, budget)? else { return Ok(None) };
        powers(start, pump, polynomial.keys().last().map_or(0, |&degree| degree as usize) + 1, budget).map(Some)
    }

    /// Both sums of numbers after enough powers that the pump is one to one on their orbits.
    pub(super) fn settled(
        &mut self,
        terms: [Term; 2],
        pump: &[Letter],
        budget: &mut Budget<'_, '_>,
    ) -> Result<Option<[Term; 2]>> {
        let mut count = 0;
        for term in terms {
            let Some(polynomial) = self.polynomial(term, pump, budget)? else { return Ok(None) };
            count = count.max(polynomial.keys().next().map_or(0, |&lowest| lowest as usize));
        }
        let word = pump.repeat(count);
        Ok(Some([budget.step(terms[0], &word)?, budget.step(terms[1], &word)?]))
    }

    /// Whether `term` is surely not in the infinite orbit of numbers that begins at `start`.
    pub(super) fn misses(
        &mut self,
        start: Term,
        term: Term,
        pump: &[Letter],
        budget: &mut Budget<'_, '_>,
    ) -> Result<bool> {
        let Some(orbit) = self.spanning(start, pump, budget)? else { return Ok(false) };
        let (Some(own), Some(other)) = (self.polynomial(start, pump, budget)?, self.polynomial(term, pump, budget)?)
        else {
            return Ok(false);
        };
        // The terms of one orbit share their minimal polynomial, up to a power of x.
        let lasting = without_powers_of_x(&own);
        if without_powers_of_x(&other) != lasting {
            return Ok(true);
        }
        // An infinite orbit never repeats, so it cannot pass a term that comes before its start.
        let later = powers(term, pump, LOOK_BACK, budget)?;
        if later.iter().enumerate().any(|(power, later)| orbit[..power.min(orbit.len())].contains(later)) {
            return Ok(true);
        }
        if !matches!(lasting[..], [_, (1, _)]) {
            return Ok(false);
        }
        // From here on each power multiplies by one number other than ±1, which adds a bit to a numerator or a
        // denominator once it has cancelled all that it can.
        let store = budget.model.store;
        let bits =
            |term: Term| store.atoms(term).map(|(weight, _)| store.weights.arithmetic.bits(weight)).max().unwrap_or(0);
        let count = orbit.len() + 2 * (bits(later[0]) + bits(orbit[orbit.len() - 1])) as usize + 2;
        Ok(!powers(start, pump, count, budget)?.contains(&later[0]))
    }
}

/// A weight of `tropical`, or the opposite of one of `arctic`.
pub(super) fn cost(weight: Coefficient, budget: &Budget<'_, '_>) -> Result<IBig> {
    let weights = &budget.model.store.weights;
    let cost = weights.export(weight)?.to_integer().expect("a coefficient is not the semiring's zero");
    Ok(if weights.kind == Some(WeightKind::Arctic) { -cost } else { cost })
}

/// Whether a cost that goes from `first` to `second`, and on in equal steps, never is zero.
pub(super) fn leaves_zero(first: IBig, second: IBig) -> bool {
    first.signum() == second.signum() && first.abs() < second.abs()
}

/// The node of the term's combination of atoms. It is the term, except under the trivial identities.
pub(super) fn collected(term: Term, budget: &mut Budget<'_, '_>) -> Result<Term> {
    if !budget.model.is_trivial() {
        return Ok(term);
    }
    let parts: Vec<_> =
        budget.model.atoms(term).into_iter().map(|(weight, atom)| (weight, Value::pure(atom))).collect();
    let combination = budget.deriver.algebra.combine(&parts).node();
    budget.deriver.algebra.is_sound()?;
    Ok(combination)
}

/// The first `count` terms of an orbit, [`collected`].
fn powers(mut term: Term, pump: &[Letter], count: usize, budget: &mut Budget<'_, '_>) -> Result<Vec<Term>> {
    let mut terms = vec![collected(term, budget)?];
    while terms.len() < count {
        term = budget.step(term, pump)?;
        terms.push(collected(term, budget)?);
    }
    Ok(terms)
}
