//! Hands a text to the reader of its notation.

use std::str::FromStr;

use super::{Alphabet, Expr, Syntax, parser, regex, smtlib};
use crate::base::bounds::{self, TEXT_BYTES};
use crate::base::error::{Error, Result};
use crate::base::limits::{Limits, Watch};
use crate::base::text::composed;

/// What a reader may know beside the text.
pub(crate) struct Setting<'a> {
    pub(crate) syntax: Syntax,
    pub(crate) alphabet: Option<&'a Alphabet>,
    /// The names of the user's functions, which stay names where the alphabet has their capitals.
    pub(crate) functions: &'a [&'a str],
    pub(crate) watch: &'a Watch,
}

impl Expr {
    /// Reads `text` in `syntax`. Digits are letters if `alphabet` names them.
    ///
    /// ```
    /// use derivata::{Expr, Syntax};
    ///
    /// assert_eq!(Expr::parse_with("a+|b", Syntax::Regex, None)?.to_string(), "a{1,}+b");
    /// assert_eq!(Expr::parse_with("10*", Syntax::Monadic, Some(&"01".parse()?))?.to_string(), "'1'.'0'*");
    /// # Ok::<(), derivata::Error>(())
    /// ```
    pub fn parse_with(text: &str, syntax: Syntax, alphabet: Option<&Alphabet>) -> Result<Expr> {
        Expr::read(text, &Setting { syntax, alphabet, functions: &[], watch: &Limits::new().watch() })
    }

    pub(crate) fn read(text: &str, setting: &Setting<'_>) -> Result<Expr> {
        if text.len() > TEXT_BYTES {
            return Err(bounds::exceeded("the expression", TEXT_BYTES >> 20, "MiB of text"));
        }
        match setting.syntax {
            Syntax::Monadic => {
                parser::parse(&composed(text).into(), setting.alphabet, setting.functions, setting.watch)
            }
            Syntax::Regex | Syntax::Extended => regex::parse(text, setting.syntax, false, setting.watch),
            Syntax::Smtlib => smtlib::parse_within(&text.into(), setting.watch),
        }
    }

    /// The expression with every group of a regex as a capture. Otherwise only a reference makes them count.
    pub(crate) fn with_groups(&self) -> Result<Expr> {
        if !self.syntax().is_pattern() {
            return Ok(self.clone());
        }
        regex::parse(self.text(), self.syntax(), true, &Limits::new().watch())
    }
}

impl FromStr for Expr {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Expr::parse_with(text, Syntax::Monadic, None)
    }
}
