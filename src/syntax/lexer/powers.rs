//! Exponents and braces: `E^*`, `E{2,5}`, `E{c}` and `{a,b}`.

use super::{Lexer, Token};
use crate::base::error::Result;
use crate::base::text::{is_blank, plain};

impl<'a> Lexer<'a> {
    /// After `^`.
    pub(super) fn power(&mut self) -> Result<Token<'a>> {
        let exponent = if self.eat("{") {
            self.until('{', '}')?
        } else if self.eat("(") {
            self.until('(', ')')?
        } else {
            self.skip_blanks();
            let (start, digits) = (self.position, self.take_while(|c| c.is_ascii_digit()));
            if digits.chars().skip(1).any(|digit| self.names(digit)) {
                return Err(self
                    .error("this exponent could end after its first digit or after its last")
                    .with_help("put it in braces, as in a^{2}"));
            }
            if digits.is_empty() {
                self.bump();
            }
            &self.text[start..self.position]
        };
        match exponent.trim_matches(is_blank) {
            "t" | "R" | "r" | "⊤" | "rev" => Ok(Token::Postfix("Rev")),
            "C" | "∁" => Ok(Token::Postfix("Not")),
            _ => self.exponent(exponent),
        }
    }

    /// After a `{` that follows an operand.
    pub(super) fn brace(&mut self) -> Result<Token<'a>> {
        let rest = self.rest();
        let inside = &rest[..rest.find(['{', '}']).unwrap_or(rest.len())];
        let is_count = |c: char| c.is_ascii_digit() || is_blank(c) || "+-*.,?<>=≤≥∞".contains(plain(c));
        let is_operator = inside.chars().all(is_count) || matches!(inside.trim_matches(is_blank), "c" | "T");
        let is_variable = inside.chars().all(|c| is_count(c) || "ijkmnN".contains(c));
        if !is_operator && (self.has_sets || (!is_variable && inside.contains([',', '(']))) {
            return Ok(self.set());
        }
        let inside = self.until('{', '}')?;
        let is_letter = |c: char| c == 'c' || self.names(c);
        if self.has_sets && inside.contains(is_letter) {
            self.warn("is read as a repeat or an operator", "for a set of letters, put a dot before its brace");
        }
        self.exponent(inside)
    }

    /// After the brace that opens a set.
    pub(super) fn set(&mut self) -> Token<'a> {
        self.has_sets = true;
        if self.eat("}") { Token::Zero } else { Token::OpenSet }
    }

    fn exponent(&self, inside: &str) -> Result<Token<'a>> {
        let count = |text: &str| {
            let digits = text.trim_matches(is_blank);
            if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
                return Err(self.error("this is not a repeat count").with_help(hint(inside.trim_matches(is_blank))));
            }
            Ok(digits.parse().unwrap_or(u32::MAX))
        };
        let text: String = inside.trim_matches(is_blank).chars().map(plain).collect();
        let after = |signs: [&str; 2]| signs.into_iter().find_map(|sign| text.strip_prefix(sign));
        let (min, max) = match (&*text, text.split_once(',')) {
            ("*" | ",", _) => return Ok(Token::Star),
            ("c", _) => return Ok(Token::Postfix("Not")),
            ("T", _) => return Ok(Token::Postfix("Rev")),
            ("+", _) => (1, None),
            ("?", _) => (0, Some(1)),
            _ if let Some(max) = after(["≤", "<="]) => (0, Some(count(max)?)),
            _ if let Some(min) = after(["≥", ">="]) => (count(min)?, None),
            (_, None) => (count(&text)?, Some(count(&text)?)),
            (_, Some(("", max))) => (0, Some(count(max)?)),
            (_, Some((min, max))) if matches!(max.trim_matches(is_blank), "" | "∞") => (count(min)?, None),
            (_, Some((min, max))) => (count(min)?, Some(count(max)?)),
        };
        if max.is_some_and(|max| max < min) {
            return Err(self.error("the repeat's upper count is below its lower one").with_help("swap them"));
        }
        Ok(Token::Repeat(min, max))
    }
}

fn hint(exponent: &str) -> &'static str {
    match exponent {
        "ω" | "∞" => "words are finite here: any number of repeats is E*",
        "-" | "-1" | "\\" | "/" => "there is no inverse or quotient of expressions; the mirror image is Rev(E)",
        _ if exponent.contains(['n', 'm', 'k']) => {
            "a count is a number, as in E{3}, and any count is E*; `growth` takes E{n} with --family"
        }
        _ => {
            "write E{3}, E{2,5}, E{2,} or E^3; a complement is E{c}, a mirror image E{T}, and a set after a dot, as in a.{b}"
        }
    }
}
