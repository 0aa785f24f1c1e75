//! A weight whose semiring is chosen at run time, and how weights are written.

use std::fmt;
use std::str::FromStr;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::Float;
use crate::base::bounds::{self, DIGITS};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::text::clip;

/// A weight of any semiring.
///
/// ```
/// use derivata::weight::Weight;
///
/// assert_eq!("-0.25".parse::<Weight>()?.to_string(), "-1/4");
/// assert_eq!("12".parse::<Weight>()?, Weight::Integer(12.into()));
/// # Ok::<(), derivata::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Weight {
    /// A weight of `bool`.
    Bool(bool),
    /// A weight of `nat`, `int` or `mod:N`, or a finite one of `tropical` or `arctic`.
    Integer(IBig),
    /// A weight of `rational`.
    Rational(RBig),
    /// A weight of `real`.
    Real(f64),
    /// The zero of `tropical`.
    Infinity,
    /// A weight of a user's semiring, as it prints.
    Other(String),
    /// The zero of `arctic`.
    NegativeInfinity,
}

impl Weight {
    /// The exact value of a finite number.
    pub(crate) fn to_rational(&self) -> Option<RBig> {
        match self {
            Weight::Integer(value) => Some(value.clone().into()),
            Weight::Rational(value) => Some(value.clone()),
            Weight::Real(value) => RBig::try_from(*value).ok(),
            _ => None,
        }
    }

    pub(crate) fn to_integer(&self) -> Option<IBig> {
        match self {
            Weight::Integer(value) => Some(value.clone()),
            _ => self.to_rational().filter(RBig::is_int).map(|value| value.into_parts().0),
        }
    }
}

impl fmt::Display for Weight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Weight::Bool(value) => value.fmt(f),
            Weight::Integer(value) => value.fmt(f),
            Weight::Rational(value) => value.fmt(f),
            Weight::Real(value) => Float::new(*value).fmt(f),
            Weight::Infinity => f.pad("inf"),
            Weight::NegativeInfinity => f.pad("-inf"),
            Weight::Other(text) => f.pad(text),
        }
    }
}

impl serde::Serialize for Weight {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl FromStr for Weight {
    type Err = Error;

    /// Reads `true`, `false`, `inf`, `-inf`, or an exact number such as `-3`, `1/3`, `0.25` or `1e-9`.
    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        let names = [
            ("true", Weight::Bool(true)),
            ("false", Weight::Bool(false)),
            ("inf", Weight::Infinity),
            ("∞", Weight::Infinity),
            ("-inf", Weight::NegativeInfinity),
            ("-∞", Weight::NegativeInfinity),
        ];
        if let Some((_, weight)) = names.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(text)) {
            return Ok(weight);
        }
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text).trim_start();
        let (numerator, denominator) = unsigned.split_once('/').unwrap_or((unsigned, "1"));
        let parts = [numerator.trim(), denominator.trim()];
        if parts.iter().any(|part| part.is_empty() || number_length(part) < part.len()) {
            return Err(malformed(text));
        }
        let (numerator, denominator) = (read_number(parts[0])?, read_number(parts[1])?);
        if denominator.is_zero() {
            return Err(Error::new(ErrorKind::Weights, format!("the weight `{}` divides by zero", clip(text, 40))));
        }
        let value = if text.starts_with('-') { -numerator } else { numerator } / denominator;
        Ok(if value.is_int() { Weight::Integer(value.into_parts().0) } else { Weight::Rational(value) })
    }
}

fn malformed(text: &str) -> Error {
    let shown = clip(text, 40);
    if text.matches(',').count() == 1 && text.replace(',', ".").parse::<f64>().is_ok() {
        Error::new(ErrorKind::Weights, format!("the weight `{shown}` has a decimal comma"))
            .with_help(format!("write a decimal point, `{}`, and do not group digits", shown.replace(',', ".")))
    } else {
        Error::new(ErrorKind::Weights, format!("`{shown}` is not a weight"))
            .with_help("weights are written like 2, -1/3, 0.25, 1e-9, inf or true")
    }
}

/// The length of the unsigned decimal that starts `text`, or 0.
pub(crate) fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let digits = |from: usize| bytes.iter().skip(from).take_while(|byte| byte.is_ascii_digit()).count();
    let mut end = digits(0);
    if bytes.get(end) == Some(&b'.') && digits(end + 1) > 0 {
        end += 1 + digits(end + 1);
    }
    if end > 0 && matches!(bytes.get(end), Some(b'e' | b'E')) {
        let exponent = end + 1 + usize::from(matches!(bytes.get(end + 1), Some(b'-' | b'+')));
        if digits(exponent) > 0 {
            end = exponent + digits(exponent);
        }
    }
    end
}

/// The value of a decimal that [`number_length`] measured.
pub(crate) fn read_number(text: &str) -> Result<RBig> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent = exponent.parse::<i32>().ok().map(i64::from);
    let Some(exponent) = exponent.filter(|e| whole.len() + fraction.len() + e.unsigned_abs() as usize <= DIGITS) else {
        return Err(bounds::exceeded(&format!("the weight `{}`", clip(text, 24)), DIGITS, "digits"));
    };
    let digits: UBig = format!("{whole}{fraction}").parse().map_err(|_| malformed(text))?;
    let shift = exponent - fraction.len() as i64;
    let power = UBig::from(10u8).pow(shift.unsigned_abs() as usize);
    Ok(if shift < 0 { RBig::from_parts(digits.into(), power) } else { (digits * power).into() })
}
