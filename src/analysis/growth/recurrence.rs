//! The shortest linear recurrence of a sequence of counts.
//!
//! Berlekamp and Massey's algorithm proposes it modulo a large prime, where numbers stay small, and every term then
//! checks it over the integers. Nothing is lost: by Fatou's lemma, the shortest recurrence of a sequence of integers
//! has integer coefficients.

use dashu_int::IBig;
use serde::{Serialize, Serializer};

use super::closed_form::closed_form;
use super::law::Law;
use super::polynomial::{self, Factors, Polynomial, bracketed, power};

const FEWEST_CONFIRMING: usize = 4;
/// The last terms, from which the recurrence is proposed. Its order is at most half of this.
const WINDOW: usize = 512;
const PRIME: u64 = (1 << 61) - 1;
/// A longer formula helps nobody.
const LONGEST_FORMULA: usize = 200;

/// A linear recurrence that the measured counts obey. It is a conjecture: later counts may leave it.
///
/// ```
/// use derivata::{Limits, Options};
///
/// let automaton = Options::new().automaton("Max((a+b)*.b.([2]*>a+[2]*>b)*,1)")?;
/// let recurrence = automaton.growth(Limits::new().max_depth(10))?.recurrence.unwrap();
/// assert_eq!(recurrence.equation(), "total(d) = 3*total(d-1) - 2*total(d-2)");
/// assert_eq!(recurrence.closed_form.as_deref(), Some("2^d + 1"));
/// # Ok::<(), derivata::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Recurrence {
    /// The c₁…c_r with total(d) = c₁·total(d−1) + … + c_r·total(d−r).
    #[serde(serialize_with = "as_strings")]
    pub coefficients: Vec<IBig>,
    /// The first d at which that holds.
    pub from: usize,
    /// The terms that agree beyond those that determine it, which are twice as many as come before `from`.
    pub confirmed: usize,
    /// The sum of total(d)·x^d as a fraction, where that is short.
    pub generating_function: Option<String>,
    /// total(d) for every d from `from` − r on, where that is short.
    pub closed_form: Option<String>,
    #[serde(skip)]
    law: Option<Law>,
    #[serde(skip)]
    names: (&'static str, String),
}

fn as_strings<S: Serializer>(numbers: &[IBig], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(numbers.iter().map(IBig::to_string))
}

/// The law of `quantity(variable)`, whose `values` begin where the variable is `start`: by its recurrence if it has
/// one, and else by a fit.
pub(super) fn law_of(
    values: &[u64],
    start: usize,
    quantity: &'static str,
    variable: &str,
) -> (Law, Option<Recurrence>) {
    let values = &values[..values.iter().position(|&value| value == u64::MAX).unwrap_or(values.len())];
    match Recurrence::of(values, start, quantity, variable) {
        Some(found @ Recurrence { law: Some(law), .. }) => (law, Some(found)),
        // Counts cannot go on along a recurrence that has no law: it would turn negative.
        _ => (Law::fitted(values), None),
    }
}

impl Recurrence {
    fn of(values: &[u64], start: usize, quantity: &'static str, variable: &str) -> Option<Self> {
        let denominator = proposal(&values[values.len().saturating_sub(WINDOW)..]);
        let order = denominator.len() - 1;
        let terms: Vec<(usize, &IBig)> = denominator.iter().enumerate().filter(|(_, value)| !value.is_zero()).collect();
        // A coefficient of the series times the denominator.
        let residue = |place: usize| -> IBig {
            terms.iter().filter(|&&(step, _)| step <= place).map(|&(step, value)| value * values[place - step]).sum()
        };
        let length =
            (order..values.len()).rev().find(|&place| !residue(place).is_zero()).map_or(order, |last| last + 1);
        let confirmed =
            values.len().checked_sub(2 * length).filter(|&terms| terms >= FEWEST_CONFIRMING && order > 0)?;

        let factors = Factors::of(denominator.clone());
        let numerator = (0..length).map(|place| (residue(place), power("x", start + place)));
        let fraction = format!("{}/{}", bracketed(polynomial::sum(numerator)), product(&factors));
        let settled = length - order;
        let short = |formula: &String| formula.len() <= LONGEST_FORMULA;
        Some(Recurrence {
            coefficients: denominator[1..].iter().map(|coefficient| -coefficient).collect(),
            from: start + length,
            confirmed,
            generating_function: Some(fraction).filter(short),
            closed_form: closed_form(&factors, &values[settled..length], start + settled, variable),
            law: law(&factors),
            names: (quantity, variable.into()),
        })
    }

    /// The recurrence as text, such as `total(d) = 2*total(d-1) - total(d-2)`.
    pub fn equation(&self) -> String {
        let (quantity, variable) = &self.names;
        let earlier = (1..).map(|step| format!("{quantity}({variable}-{step})"));
        format!("{quantity}({variable}) = {}", polynomial::sum(self.coefficients.iter().cloned().zip(earlier)))
    }
}

fn product(factors: &Factors) -> String {
    let each = factors.all().map(|(factor, exponent)| power(&bracketed(polynomial::text(factor)), exponent));
    match &each.collect::<Vec<_>>()[..] {
        [one] => one.clone(),
        several => format!("({})", several.join("*")),
    }
}

/// By Kronecker's theorem, only roots of unity give less than exponential growth.
fn law(factors: &Factors) -> Option<Law> {
    let others = factors.all().skip(factors.periodic.len());
    if let Some(base) = others.filter_map(|(factor, _)| polynomial::dominant_base(factor)).reduce(f64::max) {
        return Some(Law::Exponential { base: (base * 1e4).round() / 1e4 });
    }
    let is_periodic = factors.all().count() == factors.periodic.len();
    Some(match factors.periodic.iter().map(|&(_, power)| power).max().filter(|_| is_periodic)? {
        1 => Law::Bounded,
        power => Law::Polynomial { degree: power as u32 - 1 },
    })
}

/// The denominator 1 − c₁x − … − c_r·x^r of the shortest recurrence modulo the prime, with its least coefficients.
fn proposal(values: &[u64]) -> Polynomial {
    let times = |left: u64, right: u64| (u128::from(left) * u128::from(right) % u128::from(PRIME)) as u64;
    let inverse = |value: u64| {
        let bits = (0..61).rev().map(|bit| (PRIME - 2) >> bit & 1 == 1);
        bits.fold(1, |power, is_set| times(times(power, power), if is_set { value } else { 1 }))
    };
    let (mut current, mut length) = (vec![1], 0);
    // What `current` was before the length last grew, with the place and the inverse of its error.
    let (mut earlier, mut earlier_end, mut earlier_inverse) = (vec![1], 0, 1);
    for end in 1..=values.len() {
        let pairs = current.iter().zip(values[..end].iter().rev());
        let error = pairs.fold(0, |sum, (&coefficient, &value)| (sum + times(coefficient, value)) % PRIME);
        if error == 0 {
            continue;
        }
        let (before, shift, factor) = (current.clone(), end - earlier_end, PRIME - times(error, earlier_inverse));
        current.resize(current.len().max(earlier.len() + shift), 0);
        for (coefficient, &other) in current[shift..].iter_mut().zip(&earlier) {
            *coefficient = (*coefficient + times(factor, other)) % PRIME;
        }
        if 2 * length < end {
            (length, earlier, earlier_end, earlier_inverse) = (end - length, before, end, inverse(error));
        }
    }
    while current.pop_if(|last| *last == 0).is_some() {}
    current.into_iter().map(|value| IBig::from(value) - if value > PRIME / 2 { PRIME } else { 0 }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(terms: u64, value: impl Fn(u64) -> u64) -> Option<Recurrence> {
        Recurrence::of(&(0..terms).map(value).collect::<Vec<_>>(), 0, "t", "d")
    }

    #[test]
    fn four_terms_must_confirm() {
        let fibonacci = |d| (0..d).fold((1, 1), |(now, next), _| (next, now + next)).0;
        assert_eq!(of(7, fibonacci), None);
        let found = of(8, fibonacci).unwrap();
        assert_eq!((found.equation(), found.from, found.confirmed), ("t(d) = t(d-1) + t(d-2)".into(), 2, 4));
        assert_eq!(found.generating_function.as_deref(), Some("1/(1 - x - x^2)"));
        assert_eq!((found.closed_form, found.law), (None, Some(Law::Exponential { base: 1.618 })));
    }

    #[test]
    fn known_sequences_get_their_formulas() {
        let check = |value: fn(u64) -> u64, fraction: &str, closed: Option<&str>, law| {
            let found = of(40, value).unwrap();
            assert_eq!(found.generating_function.as_deref(), Some(fraction));
            assert_eq!((found.closed_form.as_deref(), found.law), (closed, Some(law)));
        };
        let (polynomial, exponential) = (|degree| Law::Polynomial { degree }, |base| Law::Exponential { base });
        check(|d| (d + 1) * (d + 2) / 2, "1/(1 - x)^3", Some("(d^2 + 3*d + 2)/2"), polynomial(2));
        check(|d| (2 << d) - 1, "1/((1 - x)*(1 - 2*x))", Some("2*2^d - 1"), exponential(2.0));
        check(|d| (d + 1) << d, "1/(1 - 2*x)^2", Some("d*2^d + 2^d"), exponential(2.0));
        check(|d| d / 2 + 1, "1/((1 - x)^2*(1 + x))", Some("(2*d + 3 + (-1)^d)/4"), polynomial(1));
        check(|d| d / 3 + 1, "1/((1 - x)^2*(1 + x + x^2))", None, polynomial(1));
        check(|d| 1 << (d / 2), "(1 + x)/(1 - 2*x^2)", None, exponential((2f64.sqrt() * 1e4).round() / 1e4));
        check(|d| 1 + d.min(2), "(1 + x + x^2)/(1 - x)", Some("3"), Law::Bounded);
    }

    #[test]
    fn long_starts_and_periods_are_found() {
        let late = of(5000, |d| d + d.saturating_sub(2000)).unwrap();
        assert_eq!((late.from, late.confirmed, late.closed_form.as_deref()), (2002, 996, Some("2*d - 2000")));
        let slow = of(1000, |d| (d / 105) * d).unwrap();
        assert_eq!((slow.coefficients.len(), slow.law), (211, Some(Law::Polynomial { degree: 2 })));
    }

    #[test]
    fn other_sequences_get_none() {
        assert_eq!(of(20, |d| (1..=d).product()), None);
        assert_eq!(of(3000, |d| d.isqrt() + d), None);
        assert_eq!(of(30, |d| d + u64::from(d == 29)), None);
        assert_eq!(of(30, |d| d + PRIME * u64::from(d == 29)), None);
        assert_eq!((of(30, |_| 0), of(0, |_| 0)), (None, None));
    }
}
