//! Polynomials with integer coefficients, from the constant term up.

use dashu_int::IBig;

pub(super) type Polynomial = Vec<IBig>;

/// A polynomial whose constant term is 1, as a product.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Factors {
    /// The factors whose roots are roots of unity, with their powers.
    pub(super) periodic: Vec<(Polynomial, usize)>,
    /// The other factors 1 − bx with a small b, likewise.
    pub(super) linear: Vec<(Polynomial, usize)>,
    pub(super) rest: Polynomial,
}

const GREATEST_WHOLE_BASE: i32 = 256;

impl Factors {
    pub(super) fn of(mut rest: Polynomial) -> Self {
        let (mut periodic, mut linear) = (Vec::new(), Vec::new());
        // Euler's function is above a sixth of every order that fits in memory.
        for order in 1..6 * rest.len() {
            if let Some(factor) = cyclotomic(order, rest.len() - 1) {
                periodic.extend(take_out(&mut rest, factor));
            }
        }
        for base in (2..=GREATEST_WHOLE_BASE).flat_map(|base| [base, -base]) {
            linear.extend(take_out(&mut rest, vec![IBig::ONE, (-base).into()]));
        }
        Factors { periodic, linear, rest }
    }

    pub(super) fn all(&self) -> impl Iterator<Item = (&[IBig], usize)> {
        let found = self.periodic.iter().chain(&self.linear).map(|(factor, power)| (&factor[..], *power));
        found.chain((self.rest.len() > 1).then_some((&self.rest[..], 1)))
    }
}

/// Divides by the factor as often as it goes, and says how often.
fn take_out(polynomial: &mut Polynomial, factor: Polynomial) -> Option<(Polynomial, usize)> {
    let mut power = 0;
    while let Some(quotient) = quotient(polynomial, &factor) {
        (*polynomial, power) = (quotient, power + 1);
    }
    (power > 0).then_some((factor, power))
}

/// The exact quotient by a divisor whose constant term is 1.
fn quotient(dividend: &[IBig], divisor: &[IBig]) -> Option<Polynomial> {
    let length = dividend.len().checked_sub(divisor.len())? + 1;
    let mut series = dividend.to_vec();
    for place in 0..length {
        let digit = series[place].clone();
        for (step, coefficient) in divisor.iter().enumerate().skip(1).filter(|(_, value)| !value.is_zero()) {
            series[place + step] -= &digit * coefficient;
        }
    }
    series.split_off(length).iter().all(IBig::is_zero).then_some(series)
}

/// The polynomial of the primitive roots of unity of an order, unless its degree is above `most`.
/// It is the product of the (1 − x^(order/d))^μ(d).
fn cyclotomic(order: usize, most: usize) -> Option<Polynomial> {
    let (mut binomials, mut degree, mut left) = (vec![(order, true)], order, order);
    for prime in 2..=order {
        if left.is_multiple_of(prime) {
            degree = degree / prime * (prime - 1);
            binomials.extend(binomials.clone().into_iter().map(|(power, is_above)| (power / prime, !is_above)));
        }
        while left.is_multiple_of(prime) {
            left /= prime;
        }
    }
    (degree <= most).then(|| {
        let mut series = vec![IBig::ZERO; degree + 1];
        series[0] = IBig::ONE;
        for (power, is_above) in binomials {
            if is_above {
                (power..=degree).rev().for_each(|place| series[place] = &series[place] - &series[place - power]);
            } else {
                (power..=degree).for_each(|place| series[place] = &series[place] + &series[place - power]);
            }
        }
        series
    })
}

/// The greatest b for which 1/b is a root, if no other root is nearer to 0. The constant term is 1.
pub(super) fn dominant_base(polynomial: &[IBig]) -> Option<f64> {
    let coefficients: Vec<f64> = polynomial.iter().map(|coefficient| coefficient.to_f64().value()).collect();
    let degree = (coefficients.len() - 1) as f64;
    // Newton's method falls from Fujiwara's bound to such a root of the mirrored polynomial, and never passes it.
    let bounds = coefficients.iter().enumerate().skip(1).map(|(power, value)| value.abs().powf(1.0 / power as f64));
    let mut base = 2.0 * bounds.fold(1.0, f64::max);
    while base > 1.0 {
        let horner = |(value, slope, size): (f64, f64, f64), coefficient: &f64| {
            (value / base + coefficient, slope / base + value, size / base + coefficient.abs())
        };
        let (value, slope, size) = coefficients.iter().rev().fold((0.0, 0.0, 0.0), horner);
        if value <= 4.0 * f64::EPSILON * size {
            return Some(base);
        }
        let step = base / (degree - slope / base / value);
        if step <= 1e-14 * base {
            return (step > 0.0).then_some(base);
        }
        base -= step;
    }
    None
}

/// A sum of multiples, such as `2*x - y + 1`. An empty name is the constant.
pub(super) fn sum(terms: impl IntoIterator<Item = (IBig, String)>) -> String {
    let mut text = String::new();
    for (coefficient, name) in terms.into_iter().filter(|(coefficient, _)| !coefficient.is_zero()) {
        let digits = coefficient.to_string();
        let (sign, digits) = digits.strip_prefix('-').map_or(("+", &digits[..]), |digits| ("-", digits));
        text += &match (text.is_empty(), sign) {
            (true, "+") => String::new(),
            (true, _) => sign.into(),
            _ => format!(" {sign} "),
        };
        text += &match (digits, name.is_empty()) {
            (_, true) => digits.into(),
            ("1", _) => name,
            _ => format!("{digits}*{name}"),
        };
    }
    if text.is_empty() { "0".into() } else { text }
}

/// `x^2`, `x`, or nothing.
pub(super) fn power(base: &str, exponent: usize) -> String {
    match exponent {
        0 => String::new(),
        1 => base.into(),
        _ => format!("{base}^{exponent}"),
    }
}

/// A sum as a factor.
pub(super) fn bracketed(sum: String) -> String {
    if sum.contains(' ') { format!("({sum})") } else { sum }
}

pub(super) fn text(polynomial: &[IBig]) -> String {
    sum(polynomial.iter().enumerate().map(|(exponent, coefficient)| (coefficient.clone(), power("x", exponent))))
}
