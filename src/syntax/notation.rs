//! The notations for expressions, and which reader takes each.

use std::str::FromStr;
use std::sync::Arc;

use super::{Alphabet, Expr, parser, regex, smtlib};
use crate::base::bounds::{self, TEXT_BYTES};
use crate::base::choice::choice;
use crate::base::error::{Error, Result};

choice! {
    /// A notation for expressions.
    #[derive(Default)]
    Syntax, "syntax" {
        /// The paper's: `+` is the sum and `.` the product.
        #[default]
        Monadic = "monadic",
        /// The `regex` crate's, matching whole words.
        Regex = "regex",
        /// A script in the SMT-LIB theory of strings: the values of its one variable that satisfy it.
        Smtlib = "smtlib",
    }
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
        if text.len() > TEXT_BYTES {
            return Err(bounds::exceeded("the expression", TEXT_BYTES >> 20, "MiB of text"));
        }
        let text: Arc<str> = crate::base::text::composed(text).into();
        match syntax {
            Syntax::Monadic => parser::parse(&text, alphabet),
            Syntax::Regex => regex::parse(&text),
            Syntax::Smtlib => smtlib::parse(&text),
        }
    }
}

impl FromStr for Expr {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Expr::parse_with(text, Syntax::Monadic, None)
    }
}
