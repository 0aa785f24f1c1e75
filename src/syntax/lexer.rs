//! Cuts the monadic syntax into tokens.

use std::borrow::Cow;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use unicode_normalization::char::is_combining_mark;

use super::Alphabet;
use super::letters::{is_bare_letter, letter_ranges, unquote};
use crate::base::bounds::DIGITS;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::text::{clip, is_blank, plain};
use crate::weight::number_length;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Zero,
    One,
    Letter(Cow<'a, str>),
    Letters(Vec<RangeInclusive<char>>),
    /// A function's name and its opening parenthesis.
    Call(&'a str),
    Not,
    And,
    Implies,
    Plus,
    Dot,
    Star,
    Repeat(u32, Option<u32>),
    LeftWeight(String),
    RightWeight(String),
    Open,
    Close,
    Comma,
    End,
}

pub(super) const TRY_REGEX: &str = "for the notation of programming languages, use --syntax regex";

/// Names that read as a product of letters when their capital is forgotten.
const FUNCTIONS: [&str; 12] =
    ["Not", "And", "Or", "Impl", "Xor", "Prod", "ExtDist", "ExtMult", "Min", "Max", "Mean", "GeomMean"];

pub(super) struct Lexer<'a> {
    text: &'a Arc<str>,
    alphabet: Option<&'a Alphabet>,
    has_bare_weights: bool,
    start: usize,
    position: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a Arc<str>, alphabet: Option<&'a Alphabet>) -> Self {
        Lexer { text, alphabet, has_bare_weights: text.contains('⊙'), start: 0, position: 0 }
    }

    /// The place of the last token.
    pub(super) fn span(&self) -> Range<usize> {
        self.start..self.position
    }

    pub(super) fn error(&self, message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Syntax, message).at(self.text, self.span())
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    #[inline]
    fn skip_blanks(&mut self) {
        while !matches!(self.text.as_bytes().get(self.position), Some(b'$'..=b'~')) {
            let rest = self.rest().trim_start_matches(is_blank);
            self.position = self.text.len() - rest.len();
            if !rest.starts_with('#') {
                return;
            }
            self.position += rest.find(['\n', '\r']).unwrap_or(rest.len());
        }
    }

    fn bump(&mut self) -> Option<char> {
        let c = self.rest().chars().next()?;
        self.position += c.len_utf8();
        Some(c)
    }

    /// Takes `signs` if they come next, in any typeface and with any blanks before each.
    fn eat(&mut self, signs: &str) -> bool {
        let before = self.position;
        let found = signs.chars().all(|sign| {
            self.skip_blanks();
            self.bump().map(plain) == Some(sign)
        });
        if !found {
            self.position = before;
        }
        found
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !test(c)).unwrap_or(rest.len());
        self.position += length;
        &rest[..length]
    }

    /// The commonest tokens are told by their bytes.
    #[inline(always)]
    pub(super) fn next(&mut self) -> Result<Token<'a>> {
        let token = match self.text.as_bytes()[self.position..] {
            [b'(', ..] => Token::Open,
            [b')', ..] => Token::Close,
            [b'+', ..] => Token::Plus,
            [b'*', ..] => Token::Star,
            [b'.', ..] if !self.has_bare_weights => Token::Dot,
            [b'a'..=b'z', b' '..=b'@', ..] => Token::Letter(self.rest()[..1].into()),
            _ => return self.any_token(),
        };
        (self.start, self.position) = (self.position, self.position + 1);
        Ok(token)
    }

    fn any_token(&mut self) -> Result<Token<'a>> {
        self.skip_blanks();
        self.start = self.position;
        if self.has_bare_weights
            && let Some(weight) = self.bare_left_weight()
        {
            return Ok(Token::LeftWeight(weight));
        }
        let Some(c) = self.bump() else { return Ok(Token::End) };
        Ok(match plain(c) {
            '(' => Token::Open,
            ')' => Token::Close,
            ',' => Token::Comma,
            '+' | '|' => Token::Plus,
            '&' => Token::And,
            '.' => Token::Dot,
            '*' => Token::Star,
            '?' => Token::Repeat(0, Some(1)),
            '¬' => Token::Not,
            '→' => Token::Implies,
            '-' if self.eat(">") => Token::Implies,
            '{' => self.repeat()?,
            '[' => self.bracket()?,
            '<' if self.eat("*[") => Token::RightWeight(weight(self.until('[', ']')?)),
            '<' => self.angled_weight()?,
            '⊙' => Token::RightWeight(self.weight_after_sign()?),
            '/' if self.eat("*/(") => Token::Call("Mean"),
            '/' if self.eat("**/(") => Token::Call("GeomMean"),
            '\'' => self.quoted(c)?,
            '0'..='9' if self.alphabet.is_some_and(|alphabet| alphabet.find(self.taken()).is_some()) => {
                Token::Letter(self.taken().into())
            }
            '1' | 'ε' | 'ϵ' | 'Ɛ' => Token::One,
            '0' | '∅' => Token::Zero,
            '\\' | '@' => self.escape(c)?,
            _ if c.is_uppercase() => self.name()?,
            _ if is_bare_letter(c) => self.letter()?,
            _ => return Err(self.unexpected(c)),
        })
    }

    fn taken(&self) -> &'a str {
        &self.text[self.span()]
    }

    fn unexpected(&self, c: char) -> Error {
        let shown = c.escape_debug();
        self.error(format!("unexpected `{shown}`")).with_help(match plain(c) {
            '0'..='9' => format!("write a weight as [{c}]*>E, a power as E{{{c}}}, and the letter as '{c}'"),
            '^' | '$' => format!("a power is written E{{n}}; {TRY_REGEX}"),
            '>' => "a left weight is written [k]*>E".into(),
            '-' => "an implication is written E->F, and a negative weight [-1]*>E".into(),
            _ => format!("to use it as a letter, quote it: '{shown}'"),
        })
    }

    fn letter(&mut self) -> Result<Token<'a>> {
        self.take_while(|c| !c.is_ascii() && is_combining_mark(c));
        if !self.text[..self.start].ends_with(char::is_alphabetic) {
            let run = self.text[self.start..].bytes().take(9).take_while(u8::is_ascii_alphabetic).count();
            let (typed, after) = self.text[self.start..].split_at(run);
            if after.starts_with('(')
                && let Some(name) = FUNCTIONS.iter().find(|name| name.eq_ignore_ascii_case(typed))
            {
                self.position = self.start + run;
                return Err(self
                    .error(format!("`{typed}(` could be a function or a product of letters"))
                    .with_help(format!("write `{name}(` for the function, or put a dot before the `(`")));
            }
        }
        Ok(Token::Letter(self.taken().into()))
    }

    fn name(&mut self) -> Result<Token<'a>> {
        self.take_while(|c| c.is_alphanumeric() || c == '_');
        let name = self.taken();
        if self.eat("(") {
            Ok(Token::Call(name))
        } else if name.eq_ignore_ascii_case("Not") {
            Ok(Token::Not)
        } else if name.eq_ignore_ascii_case("And") {
            Ok(Token::And)
        } else {
            let (name, capital) = (clip(name, 40), name.chars().next().unwrap_or_default());
            Err(self.error(format!("the function `{name}` has no arguments")).with_help(format!(
                "a capital starts a function name: write {name}(E), or quote the letter: '{capital}'"
            )))
        }
    }

    fn escape(&mut self, sign: char) -> Result<Token<'a>> {
        for (spelling, token) in
            [("\\e", Token::One), ("@epsilon", Token::One), ("\\z", Token::Zero), ("@empty_set", Token::Zero)]
        {
            if self.text[self.start..].starts_with(spelling) {
                self.position = self.start + spelling.len();
                return Ok(token);
            }
        }
        if sign == '@' {
            return Err(self
                .error("unexpected `@`")
                .with_help(format!("quote the letter, '@', or write @epsilon; {TRY_REGEX}")));
        }
        self.bump();
        Err(self
            .error(format!("unknown escape `{}`", self.taken()))
            .with_help(format!("the escapes are \\e and \\z; {TRY_REGEX}")))
    }

    fn quoted(&mut self, quote: char) -> Result<Token<'a>> {
        let Some((name, length)) = unquote(self.rest(), quote) else {
            return Err(self
                .error("this quoted letter is not closed, or has an unknown escape")
                .with_help(r"write it like 'id', '\'' or '\u{3b5}'"));
        };
        self.position += length;
        if name.is_empty() {
            return Err(self.error("a letter's name is empty").with_help("the empty word is written 1"));
        }
        Ok(Token::Letter(name.into()))
    }

    /// Takes the text up to the `close` that matches the `open` just taken.
    fn until(&mut self, open: char, close: char) -> Result<&'a str> {
        let rest = self.rest();
        let mut depth = 1usize;
        let end = rest.find(|c| {
            depth = depth + usize::from(c == open) - usize::from(c == close);
            depth == 0
        });
        let end =
            end.ok_or_else(|| self.error(format!("this `{open}` is not closed")).with_help(format!("add `{close}`")))?;
        self.position += end + 1;
        Ok(&rest[..end])
    }

    /// `<k>`, which is printed as `[k]*>`, and so must pair its square brackets.
    fn angled_weight(&mut self) -> Result<Token<'a>> {
        let inside = self.until('<', '>')?;
        let open = inside
            .chars()
            .try_fold(0usize, |open, c| (open + usize::from(c == '[')).checked_sub(usize::from(c == ']')));
        if open != Some(0) {
            return Err(self
                .error("this weight has a square bracket without its partner")
                .with_help("write it like <2>E"));
        }
        Ok(Token::LeftWeight(weight(inside)))
    }

    fn repeat(&mut self) -> Result<Token<'a>> {
        let inside = self.until('{', '}')?;
        let count = |text: &str| {
            let digits = text.trim_matches(is_blank);
            if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
                return Err(self.error("this is not a repeat count").with_help("write E{3}, E{2,5} or E{2,}"));
            }
            Ok(digits.parse().unwrap_or(u32::MAX))
        };
        let (min, max) = match inside.split_once(',') {
            None => (count(inside)?, Some(count(inside)?)),
            Some((min, max)) if max.chars().all(is_blank) => (count(min)?, None),
            Some((min, max)) => (count(min)?, Some(count(max)?)),
        };
        if max.is_some_and(|max| max < min) {
            return Err(self.error("the repeat's upper count is below its lower one").with_help("swap them"));
        }
        Ok(Token::Repeat(min, max))
    }

    fn bracket(&mut self) -> Result<Token<'a>> {
        let inside = self.until('[', ']')?;
        if self.eat("*>") || self.eat("⊙") {
            return Ok(Token::LeftWeight(weight(inside)));
        }
        let is_number = inside.parse::<u64>().is_ok() && !inside.starts_with('0');
        if is_number
            && self.alphabet.is_none()
            && self.rest().trim_start().starts_with(|c: char| c.is_alphabetic() || c == '(')
        {
            return Err(self
                .error(format!("`[{inside}]` could be a weight or a list of letters"))
                .with_help(format!("write [{inside}]*>E for the weight, or put a dot after the letters")));
        }
        let ranges = letter_ranges(inside).map_err(|error| error.at(self.text, self.span()))?;
        let is_letter = |c: &char| c.is_alphanumeric() || *c == '_';
        if ranges.is_empty() || !ranges.iter().all(|range| is_letter(range.start()) && is_letter(range.end())) {
            return Err(self
                .error("this is neither a list of letters nor a weight")
                .with_help(format!("write [abc], [a-z] or [k]*>E; {TRY_REGEX}")));
        }
        Ok(Token::Letters(ranges))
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

    fn bare_left_weight(&mut self) -> Option<String> {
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

    fn weight_after_sign(&mut self) -> Result<String> {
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
