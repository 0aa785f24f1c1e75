//! Exact Gaussian elimination on sparse vectors of fractions.

use std::collections::BTreeMap;

use ahash::AHashMap;
use dashu_base::BitTest;

use crate::base::error::Result;
use crate::derive::Deriver;
use crate::store::{Store, Term};
use crate::weight::RBig;

/// Coordinates from here on are atoms. Lower ones are never pivots, so they can record a combination.
const FIRST_ATOM: u64 = 1 << 32;

/// The coordinates that are not zero.
pub(crate) type Vector = BTreeMap<u64, RBig>;

fn add(vector: &mut Vector, coordinate: u64, value: RBig) {
    let sum = vector.remove(&coordinate).unwrap_or(RBig::ZERO) + value;
    if !sum.is_zero() {
        vector.insert(coordinate, sum);
    }
}

/// Adds `sign` times the coefficients of the term's atoms. The weights must be exact numbers.
pub(crate) fn add_term(store: &Store, vector: &mut Vector, sign: i8, term: Term) -> Result<()> {
    for (weight, atom) in store.atoms(term) {
        let weight = store.weights.export(weight)?.to_rational().expect("the weights are exact numbers");
        add(vector, FIRST_ATOM + u64::from(atom.address()), weight * RBig::from(sign));
    }
    Ok(())
}

/// Independent vectors by their last coordinate, which is scaled to one and left out.
#[derive(Default)]
pub(crate) struct Basis {
    rows: AHashMap<u64, Vec<(u64, RBig)>>,
    pub(crate) bytes: usize,
    /// Operations on words of digits so far.
    pub(crate) work: usize,
}

impl Basis {
    /// Adds the vector if its atoms are independent of the others. Otherwise gives what is left of it.
    pub(crate) fn insert(&mut self, mut vector: Vector, deriver: &mut Deriver<'_>) -> Result<Option<Vector>> {
        let words = |value: &RBig| 1 + (value.numerator().bit_len() + value.denominator().bit_len()) / 64;
        while let Some(last) = vector.last_entry().filter(|last| *last.key() >= FIRST_ATOM) {
            let (pivot, factor) = last.remove_entry();
            let Some(row) = self.rows.get(&pivot) else {
                let row: Vec<_> = vector.into_iter().map(|(coordinate, value)| (coordinate, value / &factor)).collect();
                self.bytes += 64 + row.iter().map(|(_, value)| 56 + 8 * words(value)).sum::<usize>();
                self.rows.insert(pivot, row);
                return Ok(None);
            };
            for (coordinate, value) in row {
                add(&mut vector, *coordinate, -(value * &factor));
                let work = words(value) * words(&factor);
                self.work += work;
                deriver.poll(32 * work)?;
            }
        }
        Ok(Some(vector))
    }
}

/// Factors by the number of what they multiply.
pub(crate) type Combination = BTreeMap<usize, RBig>;

/// Independent vectors in the order in which they came.
#[derive(Default)]
pub(crate) struct Span {
    pub(crate) vectors: Vec<Combination>,
    basis: Basis,
}

impl Span {
    /// The vector as a combination of the span's. If it is none, it becomes one of them.
    pub(crate) fn express(&mut self, mut vector: Combination, deriver: &mut Deriver<'_>) -> Result<Combination> {
        vector.retain(|_, value| !value.is_zero());
        let (place, bytes) = (self.vectors.len(), self.basis.bytes);
        let coordinates = vector.iter().map(|(&index, value)| (FIRST_ATOM + index as u64, value.clone()));
        let recorded = coordinates.chain([(place as u64, RBig::ONE)]).collect();
        let Some(mut rest) = self.basis.insert(recorded, deriver)? else {
            deriver.held += 3 * (self.basis.bytes - bytes) + 96 * vector.len();
            self.vectors.push(vector);
            return Ok([(place, RBig::ONE)].into());
        };
        rest.remove(&(place as u64));
        deriver.held += 64 * rest.len();
        Ok(rest.into_iter().map(|(index, value)| (index as usize, -value)).collect())
    }
}
