//! Cuts the monadic syntax into tokens.

mod brackets;
mod hints;
mod names;
mod powers;
mod spellings;
mod transcript;

use std::borrow::Cow;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use super::Alphabet;
use super::letters::is_bare_letter;
use super::warnings::Warnings;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::text::{is_blank, plain, visible};
pub(super) use transcript::Transcript;

/// The operators that bind like `&`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Meet {
    And,
    Shuffle,
    Infiltrate,
    Difference,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Zero,
    One,
    Letter(Cow<'a, str>),
    Letters(Vec<RangeInclusive<char>>),
    /// Any one of these letters of the user's alphabet.
    Names(Vec<&'a str>),
    /// Any word with at least so many letters.
    AnyWord(u32),
    Reference(&'a str),
    /// A function's name and its opening parenthesis.
    Call(&'a str),
    /// `(?<name>`
    Group(&'a str),
    Not,
    Meet(Meet),
    Implies,
    Plus,
    Dot,
    Star,
    Repeat(u32, Option<u32>),
    /// A function of the operand before it.
    Postfix(&'static str),
    LeftWeight(String),
    RightWeight(String),
    /// `<k>`, which weighs what follows it, or else what comes before.
    AngledWeight(String),
    Open,
    Close,
    OpenSet,
    CloseSet,
    Comma,
    End,
}

/// The commonest tokens, each of one byte.
#[derive(Clone, Copy)]
pub(super) enum Common {
    Letter,
    Plus,
    Dot,
    Star,
    Open,
    Close,
}

impl Token<'_> {
    /// Whether an operand starts here, and not with a weight, which may belong to the one before.
    #[inline(always)]
    pub(super) fn starts_operand(&self) -> bool {
        use Token::*;
        match self {
            Call(name) => !name.eq_ignore_ascii_case("And"),
            _ => matches!(
                self,
                Zero | One
                    | Letter(_)
                    | Letters(_)
                    | Names(_)
                    | AnyWord(_)
                    | Reference(_)
                    | Group(_)
                    | Not
                    | Open
                    | OpenSet
            ),
        }
    }
}

/// Positions count in the transcript, and the spans that are handed out in the source.
pub(super) struct Lexer<'a> {
    source: &'a Arc<str>,
    transcript: &'a Transcript<'a>,
    text: &'a str,
    alphabet: Option<&'a Alphabet>,
    functions: &'a [&'a str],
    pub(super) warnings: Warnings<'a>,
    has_bare_weights: bool,
    has_long_letters: bool,
    /// Whether a set in braces has been read.
    has_sets: bool,
    follows_operand: bool,
    /// Whether a line ends between the last two tokens.
    pub(super) starts_line: bool,
    start: usize,
    position: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(
        source: &'a Arc<str>,
        transcript: &'a Transcript<'a>,
        alphabet: Option<&'a Alphabet>,
        functions: &'a [&'a str],
    ) -> Self {
        Lexer {
            source,
            transcript,
            text: &transcript.text,
            alphabet,
            functions,
            warnings: Warnings::new(source),
            has_bare_weights: transcript.text.contains('⊙'),
            has_long_letters: alphabet.is_some_and(Alphabet::has_long_names),
            has_sets: false,
            follows_operand: false,
            starts_line: false,
            start: 0,
            position: 0,
        }
    }

    /// The place of the last token.
    #[inline]
    pub(super) fn span(&self) -> Range<usize> {
        self.transcript.source_of(self.start..self.position)
    }

    /// The whole text, in plain signs.
    pub(super) fn text(&self) -> &'a str {
        self.text
    }

    /// The last token, in plain signs.
    #[inline]
    pub(super) fn taken(&self) -> &'a str {
        &self.text[self.start..self.position]
    }

    /// The last token, as it was written.
    pub(super) fn written(&self) -> &'a str {
        &self.source[self.span()]
    }

    fn place(&self, error: Error) -> Error {
        error.at(self.source, self.span())
    }

    pub(super) fn error(&self, message: impl Into<String>) -> Error {
        self.place(Error::new(ErrorKind::Syntax, message))
    }

    pub(super) fn warn(&mut self, reading: &str, fix: &'static str) {
        self.warnings.add(self.span(), reading, fix);
    }

    /// Whether the user's alphabet has the letter `c`.
    fn names(&self, c: char) -> bool {
        self.alphabet.is_some_and(|alphabet| alphabet.has(c))
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    #[inline]
    fn skip_blanks(&mut self) {
        while !matches!(self.text.as_bytes().get(self.position), Some(b'$'..=b'~')) {
            let rest = self.rest().trim_start_matches(is_blank);
            self.position = self.text.len() - rest.len();
            if !rest.starts_with('#') || !self.skip_comment() {
                return;
            }
        }
    }

    /// Where the alphabet has `#`, a comment is a whole line that starts with `# `.
    fn skip_comment(&mut self) -> bool {
        let (before, rest) = self.text.split_at(self.position);
        let is_line =
            || (before.is_empty() || before.ends_with(['\n', '\r'])) && rest.starts_with("# ") && rest.contains('\n');
        if self.names('#') && !is_line() {
            return false;
        }
        if before.ends_with(|c| !is_blank(c)) && (rest.trim_end() == "#" || !rest[1..].starts_with(is_blank)) {
            let span = self.transcript.source_of(self.position..self.position + 1);
            self.warnings.add(span, "starts a comment", "for the letter, write '#' or name it with --alphabet");
        }
        self.position += rest.find(['\n', '\r']).unwrap_or(rest.len());
        true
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

    /// Takes the next token if its bytes tell it. Otherwise [`any_token`](Self::any_token) must.
    #[inline(always)]
    pub(super) fn common_token(&mut self, follows_operand: bool) -> Option<Common> {
        (self.follows_operand, self.starts_line) = (follows_operand, false);
        let token = match self.text.as_bytes()[self.position..] {
            [b'(', b'?', ..] => return None,
            [b'(', ..] => Common::Open,
            [b')', ..] => Common::Close,
            [b'+', ..] => Common::Plus,
            [b'*', ..] => Common::Star,
            [b'.', ..] if !self.has_bare_weights => Common::Dot,
            [b'a'..=b'z', b' '..=b'@', ..] if !self.has_long_letters => Common::Letter,
            // A word is looked at as a whole at its first letter.
            [b'a'..=b'z', b'a'..=b'z', ..] if self.is_in_plain_word() => Common::Letter,
            _ => return None,
        };
        (self.start, self.position) = (self.position, self.position + 1);
        Some(token)
    }

    #[inline]
    fn is_in_plain_word(&self) -> bool {
        let follows_letter = self.text.as_bytes()[..self.position].last().is_some_and(u8::is_ascii_lowercase);
        follows_letter && !self.has_long_letters && !self.has_bare_weights
    }

    pub(super) fn any_token(&mut self) -> Result<Token<'a>> {
        let end = self.position;
        self.skip_blanks();
        (self.start, self.starts_line) = (self.position, self.text[end..self.position].contains(['\n', '\r']));
        if self.has_bare_weights
            && let Some(weight) = self.bare_left_weight()
        {
            return Ok(Token::LeftWeight(weight));
        }
        if self.has_long_letters
            && let Some(letter) = self.long_letter()
        {
            return Ok(letter);
        }
        let Some(c) = self.bump() else { return Ok(Token::End) };
        Ok(match plain(c) {
            '(' if self.eat("?") => self.group()?,
            '(' => Token::Open,
            ')' => Token::Close,
            ',' => Token::Comma,
            '+' | '|' => Token::Plus,
            '&' if !self.names(':') && self.eat(":") => Token::Meet(Meet::Infiltrate),
            '&' => {
                self.eat("&");
                Token::Meet(Meet::And)
            }
            '.' => Token::Dot,
            '*' => Token::Star,
            '?' => Token::Repeat(0, Some(1)),
            '¬' => Token::Not,
            '→' => Token::Implies,
            '-' if self.eat(">") => Token::Implies,
            '{' if self.follows_operand => self.brace()?,
            '[' => self.bracket()?,
            '<' => self.angle()?,
            '⊙' => Token::RightWeight(self.weight_after_sign()?),
            '/' if self.eat("*/(") => Token::Call("Mean"),
            '/' if self.eat("**/(") => Token::Call("GeomMean"),
            '\'' => self.quoted(c)?,
            '@' => self.constant()?,
            '\\' => self.escape()?,
            'ε' | 'ϵ' | 'Ɛ' => Token::One,
            '∅' => Token::Zero,
            _ if c.is_uppercase() => self.capital(c)?,
            'ᵗ' | 'ᵀ' | 'ᴿ' if self.follows_operand && !self.names(c) => Token::Postfix("Rev"),
            'ᶜ' if self.follows_operand && !self.names(c) => Token::Postfix("Not"),
            _ if is_bare_letter(c) => self.letter()?,
            // The signs below give way to a letter of the user's alphabet.
            _ if self.names(c) => Token::Letter(self.taken().into()),
            '1' => Token::One,
            '0' => Token::Zero,
            '{' | transcript::SET => self.set(),
            '}' => Token::CloseSet,
            '~' | '!' => Token::Not,
            ':' if !self.rest().starts_with('=') => Token::Meet(Meet::Shuffle),
            '⧢' => Token::Meet(Meet::Shuffle),
            '↑' => Token::Meet(Meet::Infiltrate),
            '∖' => Token::Meet(Meet::Difference),
            '^' if self.follows_operand => self.power()?,
            sign => {
                let hint = hints::for_sign(if sign == ':' { '=' } else { sign }, self.follows_operand, self.rest());
                let shown = visible(self.written());
                return Err(self.error(format!("unexpected `{shown}`")).with_help(hint));
            }
        })
    }
}
