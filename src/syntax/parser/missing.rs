//! What to say where an operand is missing.

use std::ops::Range;

use super::Parser;
use crate::base::error::{Error, ErrorKind};
use crate::syntax::lexer::Token;
use crate::syntax::warnings::TRY_REGEX;

impl Parser<'_> {
    pub(super) fn missing_operand(&self, token: &Token<'_>, previous: Range<usize>) -> Error {
        let (before, found) = (&self.text[previous.clone()], &self.text[self.lexer.span()]);
        let at_previous = |message: String| Error::new(ErrorKind::Syntax, message).at(self.text, previous);
        match (before, token) {
            ("", Token::End) if !self.text.trim().is_empty() => self
                .lexer
                .error("the expression has only comments and spacing")
                .with_help("the empty word is written 1, and the letter # as '#'"),
            ("", Token::End) => Error::new(ErrorKind::Syntax, "the expression is empty")
                .with_help("the empty word is written 1, and the empty series 0"),
            (".", Token::Star | Token::Plus | Token::Repeat(..) | Token::Dot) | ("" | "(", Token::Dot) => self
                .lexer
                .error("`.` is the product, and needs an expression on each side")
                .with_help(format!("any letter is Σ, with --alphabet, and any word is Not(0); {TRY_REGEX}")),
            ("|", Token::Plus) => {
                at_previous("`||` is not an operator".into()).with_help("a sum is E+F, and a shuffle E:F")
            }
            ("+", _) => at_previous("`+` is the sum, and needs an expression on its right".into())
                .with_help(format!("one or more is E{{1,}}; {TRY_REGEX}")),
            (_, Token::End) => at_previous(format!("an expression is missing after `{before}`"))
                .with_help("add one; the empty word is written 1"),
            _ => self.lexer.error(format!("an expression is missing before `{found}`")).with_help(match token {
                Token::Close | Token::CloseSet | Token::Comma => "add one; the empty word is written 1".into(),
                _ => format!("add one; {TRY_REGEX}"),
            }),
        }
    }
}
