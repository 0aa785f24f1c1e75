//! Solves a recurrence whose roots are whole numbers, as a sum of the d^k·b^d.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::polynomial::{Factors, bracketed, power, sum};

const GREATEST_ORDER: usize = 12;
/// Later than this, the powers of a base are too long for any formula.
const LATEST_POWER: usize = 200;
const LONGEST: usize = 100;

/// The formula that gives `values`, one for each root, from where the variable is `start`.
pub(super) fn closed_form(factors: &Factors, values: &[u64], start: usize, variable: &str) -> Option<String> {
    let is_late = start > LATEST_POWER && !factors.linear.is_empty();
    if is_late || values.len() > GREATEST_ORDER || factors.all().any(|(factor, _)| factor.len() > 2) {
        return None;
    }
    let mut terms: Vec<(IBig, usize)> =
        factors.all().flat_map(|(factor, power)| (0..power).map(|degree| (-&factor[1], degree))).collect();
    terms.sort_by(|left, right| right.cmp(left));
    let equation = |(place, &value): (usize, &u64)| {
        let known = terms.iter().map(|(base, degree)| base.pow(place) * IBig::from(place).pow(*degree));
        known.chain([value.into()]).map(RBig::from).collect()
    };
    let solution = solve((start..).zip(values).map(equation).collect())?;

    let common =
        solution.iter().fold(IBig::ONE, |common, share| (share * RBig::from(common.clone())).denominator() * common);
    let name = |(base, degree): &(IBig, usize)| {
        let exponential = match base {
            _ if base.is_one() => String::new(),
            _ if *base < IBig::ZERO => format!("({base})^{variable}"),
            _ => format!("{base}^{variable}"),
        };
        [power(variable, *degree), exponential]
            .into_iter()
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join("*")
    };
    let whole = solution.iter().map(|share| share.numerator() * &common / share.denominator());
    let numerator = sum(whole.zip(terms.iter().map(name)));
    let formula = if common.is_one() { numerator } else { format!("{}/{common}", bracketed(numerator)) };
    (formula.len() <= LONGEST).then_some(formula)
}

/// Gauss and Jordan's elimination. Each row ends with its right side.
fn solve(mut rows: Vec<Vec<RBig>>) -> Option<Vec<RBig>> {
    for column in 0..rows.len() {
        let found = (column..rows.len()).find(|&row| !rows[row][column].is_zero())?;
        rows.swap(column, found);
        let pivot: Vec<RBig> = rows[column].iter().map(|value| value / &rows[column][column]).collect();
        for row in &mut rows {
            let factor = row[column].clone();
            row.iter_mut().zip(&pivot).for_each(|(value, other)| *value -= &factor * other);
        }
        rows[column] = pivot;
    }
    rows.iter_mut().map(Vec::pop).collect()
}
