//! Guesses the law of a growing sequence from its first values.

use std::fmt;

use serde::Serialize;

/// How a quantity grows with the depth. Measured, it is a conjecture: a finite automaton can look like any.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Law {
    /// It stops growing.
    Bounded,
    /// It grows like a power of the depth.
    #[non_exhaustive]
    Polynomial {
        /// The exponent.
        degree: u32,
    },
    /// It is multiplied by about the same number at each depth.
    #[non_exhaustive]
    Exponential {
        /// That number, to two decimals from a fit, and to four from a recurrence.
        base: f64,
    },
    /// There are too few values to tell.
    Unknown,
}

const FEWEST_VALUES: usize = 4;
const GREATEST_EXACT_DEGREE: u32 = 6;
const LONGEST_PERIOD: usize = 12;

impl Law {
    /// The law that the greatest value so far seems to follow.
    pub(crate) fn fitted(values: &[u64]) -> Law {
        let rising = values.iter().scan(1, |greatest, &value| {
            *greatest = value.max(*greatest);
            Some(*greatest)
        });
        let values = &rising.take_while(|&value| value < u64::MAX).collect::<Vec<_>>()[..];
        if values.len() < FEWEST_VALUES {
            return Law::Unknown;
        }
        let last = values.len() - 1;
        if values[last / 2] == values[last] {
            return Law::Bounded;
        }
        if let Some(degree) = exact_degree(&values[last / 2..]).or_else(|| exact_degree(&values[last / 4..])) {
            return Law::Polynomial { degree };
        }
        if let Some(degree) = shifted_degree(values) {
            return Law::Polynomial { degree: degree.round().max(1.0) as u32 };
        }
        // Doubling the depth multiplies a polynomial by a constant, and squares an exponential.
        let doubling = |end: usize| {
            (values[end] as f64 / values[end / 2] as f64).ln() / (end as f64 / (end / 2).max(1) as f64).ln()
        };
        let (late, early) = (doubling(last), if last >= 4 { doubling(last / 2) } else { 0.0 });
        let span = (last / 4 * 2).clamp(1, last - 2);
        let gain = |end: usize| (values[end] - values[end - 2]).max(1) as f64;
        let base = (100.0 * (gain(last) / gain(last - span)).powf(1.0 / span as f64)).round() / 100.0;
        if late > 1.55 * early && base > 1.0 {
            Law::Exponential { base }
        } else {
            Law::Polynomial { degree: late.round().max(1.0) as u32 }
        }
    }
}

/// The k for which c·(d+s)^k passes through three late values, if some s up to the last depth does.
/// Without that shift, a fit is too low at small depths.
fn shifted_degree(values: &[u64]) -> Option<f64> {
    let last = values.len() - 1;
    // An even step is not misled by a period of two.
    let step = Some((last + 2) / 8 * 2).filter(|&step| step > 0)?;
    let rise = |end: usize| (values[end] as f64 / values[end - step] as f64).ln();
    let run = |end: usize, shift: f64| ((end as f64 + shift) / ((end - step) as f64 + shift)).ln();
    let is_too_far = |shift: &f64| run(last, *shift) / run(last - step, *shift) >= rise(last) / rise(last - step);
    let shift = (0..=64).map(|part| f64::from(part) * last as f64 / 64.0).find(is_too_far)?;
    Some(rise(last) / run(last, shift))
}

/// The least order of differences, at some period, that is constant.
fn exact_degree(values: &[u64]) -> Option<u32> {
    let at_period = |period: usize| {
        let mut differences: Vec<i128> = values.iter().map(|&value| value.into()).collect();
        (1..=GREATEST_EXACT_DEGREE).find(|_| {
            differences =
                differences.iter().zip(differences.iter().skip(period)).map(|(before, after)| after - before).collect();
            differences.len() >= period + 2
                && differences[0] > 0
                && differences.iter().all(|&difference| difference == differences[0])
        })
    };
    (1..=LONGEST_PERIOD).filter_map(at_period).min()
}

impl fmt::Display for Law {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Law::Bounded => write!(f, "bounded"),
            Law::Polynomial { degree: 1 } => write!(f, "linear (polynomial of degree 1)"),
            Law::Polynomial { degree: 2 } => write!(f, "quadratic (polynomial of degree 2)"),
            Law::Polynomial { degree } => write!(f, "polynomial of degree {degree}"),
            Law::Exponential { base } => write!(f, "exponential with base {base}"),
            Law::Unknown => write!(f, "unknown: too few values"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn law(depths: u64, value: impl Fn(u64) -> u64) -> Law {
        Law::fitted(&(0..=depths).map(value).collect::<Vec<_>>())
    }

    #[test]
    fn known_sequences_get_their_law() {
        for depths in [8, 13, 40] {
            assert_eq!(law(depths, |d| 1 + d.min(3)), Law::Bounded);
            assert_eq!(law(depths, |d| 100 + d + d / 2), Law::Polynomial { degree: 1 });
            assert_eq!(law(depths, |d| (d + 1) * (d + 2) / 2), Law::Polynomial { degree: 2 });
            assert_eq!(law(depths, |d| 1 + d.pow(3)), Law::Polynomial { degree: 3 });
            assert_eq!(law(depths, |d| 5 + (1 << d)), Law::Exponential { base: 2.0 });
        }
        assert_eq!(law(30, |d| 1.618f64.powi(d as i32 + 3) as u64), Law::Exponential { base: 1.62 });
        assert_eq!(law(500, |d| 1 + d * d + (d * 7919 % 17)), Law::Polynomial { degree: 2 });
        assert_eq!(law(2, |d| d + 1), Law::Unknown);
    }

    #[test]
    fn high_degrees_show_at_small_depths() {
        for (degree, depths) in (4..=7).flat_map(|degree| (7..=16).map(move |depths| (degree, depths))) {
            let binomial = |d| (1..=u64::from(degree)).fold(1, |product, factor| product * (d + factor) / factor);
            assert_eq!(law(depths, binomial), Law::Polynomial { degree }, "{depths} depths");
        }
    }
}
