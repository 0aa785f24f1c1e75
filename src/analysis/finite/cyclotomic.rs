//! The orbit of a sum under a word is finite exactly when its minimal polynomial divides some x^k (x^n − 1): when
//! it is a power of x times distinct cyclotomic polynomials.

use crate::analysis::basis::Vector;
use crate::weight::{IBig, RBig};

/// The exponents and coefficients that are left.
pub(super) fn without_powers_of_x(polynomial: &Vector) -> Vec<(u64, &RBig)> {
    let lowest = polynomial.keys().next().copied().unwrap_or(0);
    polynomial.iter().map(|(exponent, coefficient)| (exponent - lowest, coefficient)).collect()
}

/// Whether a monic polynomial, given by its exponents and coefficients, has that form.
pub(super) fn repeats(polynomial: &Vector) -> bool {
    if !polynomial.values().all(RBig::is_int) {
        return false;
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
    rest.len() == 1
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

    fn has_the_form(coefficients: &[i32]) -> bool {
        let terms = (0..).zip(coefficients).filter(|(_, c)| **c != 0);
        repeats(&terms.map(|(exponent, &c)| (exponent, RBig::from(c))).collect())
    }

    #[test]
    fn only_distinct_cyclotomic_factors_repeat() {
        assert!(has_the_form(&[0, 0, 1]) && has_the_form(&[0, 1, -1, 1]));
        assert!(!has_the_form(&[1, -2, 1]) && !has_the_form(&[-1, -1, 1]));
        // Lehmer's polynomial has eight of its ten roots on the unit circle.
        assert!(!has_the_form(&[1, 1, 0, -1, -1, -1, -1, -1, 0, 1, 1]));
        for order in [1, 2, 30, 105, 210] {
            assert!(has_the_form(&[vec![-1], vec![0; order - 1], vec![1]].concat()));
        }
    }
}
