//! Guesses the law of a growing sequence from its first values.

use std::fmt;

use serde::Serialize;

/// How a quantity seems to grow with the depth. It is an estimate: a finite automaton can look like any.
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
        /// That number, to two decimals.
        base: f64,
    },
    /// There are too few depths to tell.
    Unknown,
}

const FEWEST_VALUES: usize = 4;
const GREATEST_EXACT_DEGREE: u32 = 6;
const LONGEST_PERIOD: usize = 12;

impl Law {
    /// The law of positive values that never fall.
    pub(super) fn of(values: &[u64]) -> Law {
        let values = &values[..values.partition_point(|&value| value < u64::MAX)];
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
            Law::Unknown => write!(f, "unknown: too few depths"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn law(depths: u64, value: impl Fn(u64) -> u64) -> Law {
        Law::of(&(0..=depths).map(value).collect::<Vec<_>>())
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
}
