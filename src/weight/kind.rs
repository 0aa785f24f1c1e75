//! The built-in semirings by name.

use std::fmt;
use std::str::FromStr;
use std::sync::LazyLock;

use super::{Arctic, Boolean, Integer, Modular, Natural, Rational, Real, Semiring, Tropical};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::text::clip;

/// A built-in semiring, as `--weights` names it.
///
/// ```
/// use derivata::weight::WeightKind;
///
/// assert_eq!("mod:6".parse::<WeightKind>()?, WeightKind::Mod(6));
/// # Ok::<(), derivata::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WeightKind {
    /// [`Boolean`].
    Bool,
    /// [`Natural`].
    Nat,
    /// [`Integer`].
    Int,
    /// [`Rational`].
    Rational,
    /// [`Real`].
    Real,
    /// [`Tropical`].
    Tropical,
    /// [`Modular`], with its modulus.
    Mod(u64),
    /// [`Arctic`].
    Arctic,
}

/// Evaluates `$body` with `$ring` bound to the semiring that `$kind` names. It may use `?`.
macro_rules! with_semiring {
    ($kind:expr, $ring:ident => $body:expr) => {{
        use $crate::weight::{self, WeightKind as Kind};
        match $kind {
            Kind::Bool => {
                let $ring = weight::Boolean;
                $body
            }
            Kind::Nat => {
                let $ring = weight::Natural;
                $body
            }
            Kind::Int => {
                let $ring = weight::Integer;
                $body
            }
            Kind::Rational => {
                let $ring = weight::Rational;
                $body
            }
            Kind::Real => {
                let $ring = weight::Real;
                $body
            }
            Kind::Tropical => {
                let $ring = weight::Tropical;
                $body
            }
            Kind::Arctic => {
                let $ring = weight::Arctic;
                $body
            }
            Kind::Mod(modulus) => {
                let $ring = weight::Modular::new(modulus)?;
                $body
            }
        }
    }};
}
pub(crate) use with_semiring;

impl WeightKind {
    /// The kinds without a parameter, in the order in which they are tried.
    pub(crate) const PLAIN: [WeightKind; 7] =
        [Self::Bool, Self::Nat, Self::Int, Self::Rational, Self::Real, Self::Tropical, Self::Arctic];

    /// The kind of `ring`, if it is built in.
    pub(crate) fn of<R: Semiring>(ring: &R) -> Option<Self> {
        let ring: &dyn std::any::Any = ring;
        let is_plain = [
            ring.is::<Boolean>(),
            ring.is::<Natural>(),
            ring.is::<Integer>(),
            ring.is::<Rational>(),
            ring.is::<Real>(),
            ring.is::<Tropical>(),
            ring.is::<Arctic>(),
        ];
        let plain = Self::PLAIN.into_iter().zip(is_plain).find_map(|(kind, is)| is.then_some(kind));
        plain.or_else(|| ring.downcast_ref::<Modular>().map(|ring| Self::Mod(ring.modulus())))
    }

    /// Whether the weights are rational numbers under the usual sum and product.
    pub(crate) fn is_exact_number(self) -> bool {
        matches!(self, Self::Nat | Self::Int | Self::Rational)
    }

    /// The plain kinds in which `text` is a weight.
    pub(crate) fn with_weight(text: &str) -> Vec<Self> {
        let Ok(weight) = text.parse() else { return Vec::new() };
        let has_it = |kind: Self| -> Result<bool> { Ok(with_semiring!(kind, ring => ring.import(&weight).is_some())) };
        Self::PLAIN.into_iter().filter(|&kind| has_it(kind).unwrap_or(false)).collect()
    }

    /// The plain kinds that have this function of their own, in any case. `Prod` is nobody's own.
    pub(crate) fn with_function(name: &str) -> Vec<Self> {
        Self::functions().iter().filter(|(_, other)| other.eq_ignore_ascii_case(name)).map(|&(kind, _)| kind).collect()
    }

    /// The name of each plain kind's own functions.
    pub(crate) fn functions() -> &'static [(Self, String)] {
        static FUNCTIONS: LazyLock<Vec<(WeightKind, String)>> = LazyLock::new(|| {
            let of = |kind: WeightKind| -> Result<Vec<_>> {
                Ok(
                    with_semiring!(kind, ring => ring.functions().iter().map(|function| (kind, function.name().to_owned())).collect()),
                )
            };
            WeightKind::PLAIN.into_iter().flat_map(of).flatten().collect()
        });
        &FUNCTIONS
    }
}

impl fmt::Display for WeightKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool => f.pad("bool"),
            Self::Nat => f.pad("nat"),
            Self::Int => f.pad("int"),
            Self::Rational => f.pad("rational"),
            Self::Real => f.pad("real"),
            Self::Tropical => f.pad("tropical"),
            Self::Arctic => f.pad("arctic"),
            Self::Mod(modulus) => write!(f, "mod:{modulus}"),
        }
    }
}

impl FromStr for WeightKind {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = text.trim().to_lowercase();
        if let Some(modulus) = name.strip_prefix("mod:") {
            let modulus = modulus.trim().parse().map_err(|_| {
                Error::new(ErrorKind::Option, format!("`{}` is not a modulus", clip(modulus, 40)))
                    .with_help("write a whole number from 2 to 2^64 - 1, as in mod:6")
            })?;
            return Modular::new(modulus).map(|_| Self::Mod(modulus));
        }
        Self::PLAIN.into_iter().find(|kind| kind.to_string() == name).ok_or_else(|| {
            crate::base::choice::unknown(
                "weights",
                text,
                &["bool", "nat", "int", "rational", "real", "tropical", "arctic", "mod:N"],
            )
        })
    }
}
