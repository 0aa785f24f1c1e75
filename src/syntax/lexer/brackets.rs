//! Weights, and the lists of letters that share their brackets.

use std::ops::RangeInclusive;

use super::{Lexer, Token};
use crate::base::bounds::DIGITS;
use crate::base::error::Result;
use crate::base::text::{is_blank, plain};
use crate::syntax::letters::letter_ranges;
use crate::syntax::warnings::TRY_REGEX;
use crate::weight::number_length;

impl<'a> Lexer<'a> {
    /// After `<`. `<k>` is printed as `[k]*>`, and so must pair its square brackets.
    pub(super) fn angle(&mut self) -> Result<Token<'a>> {
        if self.eat("*[") {
            return Ok(Token::RightWeight(weight(self.until('[', ']')?)));
        }
        let inside = self.until('<', '>').map_err(|error| match self.rest().starts_with('+') {
            true => error.with_help("a sum that prefers E is written E+(F&Not(E))"),
            false => error,
        })?;
        let open = inside
            .chars()
            .try_fold(0usize, |open, c| (open + usize::from(c == '[')).checked_sub(usize::from(c == ']')));
        if open != Some(0) {
            return Err(self
                .error("this weight has a square bracket without its partner")
                .with_help("write it like <2>E"));
        }
        Ok(Token::AngledWeight(weight(inside)))
    }

    /// After `[`.
    pub(super) fn bracket(&mut self) -> Result<Token<'a>> {
        let inside = self.until('[', ']')?;
        if self.eat("*>") || self.eat("⊙") {
            return Ok(Token::LeftWeight(weight(inside)));
        }
        if self.alphabet.is_none() && inside.parse::<u64>().is_ok() && !inside.starts_with('0') {
            self.check_number(inside)?;
        }
        let excluded = inside.trim_start().strip_prefix('^');
        let ranges = letter_ranges(excluded.unwrap_or(inside)).map_err(|error| self.place(error))?;
        let is_letter = |c: &char| c.is_alphanumeric() || *c == '_' || (self.names(*c) && *c != ',');
        if (ranges.is_empty() && excluded.is_none())
            || !ranges.iter().all(|range| is_letter(range.start()) && is_letter(range.end()))
        {
            let fix = match inside {
                _ if number_length(inside.trim_start_matches('-')) > 0 => {
                    "write [k]*>E for a weight, or [012] for letters"
                }
                _ if inside.contains(['+', '*', '|']) => "group with parentheses, as in (a+b)*",
                _ if inside.contains(',') => "write [ab] or {a,b}",
                _ => "write [abc], [a-z] or [k]*>E",
            };
            return Err(self
                .error("this is neither a list of letters nor a weight")
                .with_help(format!("{fix}; {TRY_REGEX}")));
        }
        if excluded.is_some() { self.all_but(&ranges) } else { Ok(Token::Letters(ranges)) }
    }

    /// A list of digits that stands where a weight would.
    fn check_number(&mut self, number: &str) -> Result<()> {
        let starts_operand = |text: &str| text.trim_start().starts_with(|c: char| c.is_alphabetic() || c == '(');
        if starts_operand(self.rest()) {
            return Err(self
                .error(format!("`[{number}]` could be a weight or a list of letters"))
                .with_help(format!("write [{number}]*>E for the weight, or put a dot after the letters")));
        }
        let is_before = self.rest().trim_start().strip_prefix(|c| plain(c) == '*').is_some_and(starts_operand);
        let is_after = number.len() == 1 && self.follows_operand;
        if is_before || is_after {
            self.warn("is read as a list of letters", "a weight is written [k]*>E or E<*[k]");
        }
        Ok(())
    }

    /// `Σ` or `[^ab]`, which only the user's alphabet gives a meaning.
    pub(super) fn all_but(&self, excluded: &[RangeInclusive<char>]) -> Result<Token<'a>> {
        let Some(alphabet) = self.alphabet else {
            let error = self.error("this stands for letters of the alphabet, and none is given");
            return Err(error.with_help("name the letters with --alphabet"));
        };
        let excluded: ahash::AHashSet<char> = excluded.iter().cloned().flatten().collect();
        let is_kept = |name: &&str| !name.parse().is_ok_and(|c| excluded.contains(&c));
        Ok(Token::Names(alphabet.letters().filter(is_kept).collect()))
    }

    /// The `k` of `k⊙E` or `E⊙k`.
    fn bare_weight(&mut self) -> Option<String> {
        let before = self.position;
        self.eat("-");
        let named = ["true", "false", "inf", "∞"].into_iter().find(|name| self.rest().starts_with(name));
        // A long word over digits is not scanned to its end from each of its letters.
        let number = |text: &str| number_length(&text[..text.floor_char_boundary(DIGITS + 16)]);
        let length = named.map_or_else(|| number(self.rest()), str::len);
        if length == 0 {
            self.position = before;
            return None;
        }
        self.position += length;
        if let Some(denominator) = self.rest().strip_prefix('/').map(number).filter(|&length| length > 0) {
            self.position += 1 + denominator;
        }
        Some(weight(&self.text[before..self.position]))
    }

    pub(super) fn bare_left_weight(&mut self) -> Option<String> {
        let weight = self.bare_weight()?;
        if self.eat("⊙") {
            let end = self.position;
            let is_expression = |text: &str| text == "0" || text == "1";
            self.skip_blanks();
            // In `1⊙2` only the right side cannot be an expression.
            if !is_expression(&weight) || self.bare_weight().is_none_or(|right| is_expression(&right)) {
                self.position = end;
                return Some(weight);
            }
        }
        self.position = self.start;
        None
    }

    pub(super) fn weight_after_sign(&mut self) -> Result<String> {
        if self.eat("[") {
            return self.until('[', ']').map(weight);
        }
        self.skip_blanks();
        self.bare_weight().ok_or_else(|| self.error("`⊙` has no weight beside it").with_help("write 2⊙E or E⊙2"))
    }
}

fn weight(text: &str) -> String {
    text.trim_matches(is_blank).chars().map(|c| if is_blank(c) { ' ' } else { plain(c) }).collect()
}
