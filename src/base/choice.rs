//! Options that are one of a few named values.

use crate::base::error::{Error, ErrorKind, Result};
use crate::base::stop::Stop;
use crate::base::text::{clip, nearest};

/// Declares an enum whose values print as their names and parse from them in any case.
macro_rules! choice {
    ($(#[$meta:meta])* $name:ident, $what:literal { $($variants:tt)+ }) => {
        $crate::base::names::names! { $(#[$meta])* $name { $($variants)+ } }

        impl std::str::FromStr for $name {
            type Err = $crate::Error;

            fn from_str(text: &str) -> $crate::Result<Self> {
                $crate::base::choice::chosen($what, text, Self::ALL, Self::name)
            }
        }
    };
}
pub(crate) use choice;

impl std::str::FromStr for Stop {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        chosen("status", text, Self::ALL, Self::name)
    }
}

pub(crate) fn chosen<T: Copy>(what: &str, typed: &str, all: &[T], name: fn(T) -> &'static str) -> Result<T> {
    let found = all.iter().copied().find(|&value| name(value).eq_ignore_ascii_case(typed.trim()));
    found.ok_or_else(|| unknown(what, typed, &all.iter().copied().map(name).collect::<Vec<_>>()))
}

pub(crate) fn unknown(what: &str, typed: &str, names: &[&str]) -> Error {
    let help = match nearest(typed, names.iter().copied()) {
        Some(name) => format!("did you mean `{name}`? The choices are {}", names.join(", ")),
        None => format!("the choices are {}", names.join(", ")),
    };
    Error::new(ErrorKind::Option, format!("unknown {what} `{}`", clip(typed, 40))).with_help(help)
}
