//! Options that are one of a few named values.

use crate::error::{Error, ErrorKind, clip, nearest};

/// Declares an enum whose values print as their names and parse from them in any case.
macro_rules! choice {
    ($(#[$meta:meta])* $name:ident, $what:literal { $($(#[$doc:meta])* $variant:ident = $text:literal,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name { $($(#[$doc])* $variant,)+ }

        impl $name {
            /// Every value.
            pub const ALL: &'static [$name] = &[$($name::$variant),+];

            /// The name on the command line and in JSON.
            pub const fn name(self) -> &'static str {
                match self { $($name::$variant => $text,)+ }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::Error;

            fn from_str(text: &str) -> $crate::Result<Self> {
                let found = Self::ALL.iter().find(|value| value.name().eq_ignore_ascii_case(text.trim()));
                found.copied().ok_or_else(|| $crate::choice::unknown($what, text, &[$($text),+]))
            }
        }

        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
                serializer.serialize_str(self.name())
            }
        }
    };
}
pub(crate) use choice;

pub(crate) fn unknown(what: &str, typed: &str, names: &[&str]) -> Error {
    let help = match nearest(typed, names.iter().copied()) {
        Some(name) => format!("did you mean `{name}`? The choices are {}", names.join(", ")),
        None => format!("the choices are {}", names.join(", ")),
    };
    Error::new(ErrorKind::Option, format!("unknown {what} `{}`", clip(typed, 40))).with_help(help)
}
