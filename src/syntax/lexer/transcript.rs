//! Turns LaTeX and typeset mathematics into the plain signs of the monadic syntax, and remembers where each was.

use std::borrow::Cow;
use std::ops::Range;

use super::spellings::{self, Command};
use crate::base::text::{is_blank, plain};
use crate::syntax::Alphabet;
use crate::syntax::letters::unquote;

/// What `\{` becomes: a brace that opens a set and never a count.
pub(super) const SET: char = '⦃';

pub(in crate::syntax) struct Transcript<'a> {
    pub(super) text: Cow<'a, str>,
    /// Each replacement, as its bytes here and in the source. All else is copied.
    changes: Vec<(Range<usize>, Range<usize>)>,
}

impl<'a> Transcript<'a> {
    pub(in crate::syntax) fn of(source: &'a str, alphabet: Option<&Alphabet>) -> Self {
        if source.is_ascii() && !source.contains('\\') && !source.contains('$') {
            return Transcript { text: source.into(), changes: Vec::new() };
        }
        let mut writer = Writer {
            source,
            alphabet,
            position: 0,
            text: String::new(),
            changes: Vec::new(),
            braces: Vec::new(),
            brackets: 0,
        };
        writer.run();
        Transcript { text: writer.text.into(), changes: writer.changes }
    }

    /// Where these bytes were in the source.
    #[inline(always)]
    pub(super) fn source_of(&self, span: Range<usize>) -> Range<usize> {
        if self.changes.is_empty() { span } else { self.before_changes(span) }
    }

    fn before_changes(&self, span: Range<usize>) -> Range<usize> {
        let last_before =
            |end: usize| self.changes[..self.changes.partition_point(|(here, _)| here.start < end)].last();
        let start = last_before(span.start + 1).map_or(span.start, |(here, there)| {
            span.start.checked_sub(here.end).map_or(there.start, |past| there.end + past)
        });
        let end = last_before(span.end).map_or(span.end, |(here, there)| there.end + span.end.saturating_sub(here.end));
        start..end.max(start)
    }
}

/// What an open brace of the source belongs to.
enum Brace {
    /// It is copied, and the lexer reads it.
    Plain,
    Font,
    Overline,
    Numerator,
}

struct Writer<'a> {
    source: &'a str,
    alphabet: Option<&'a Alphabet>,
    position: usize,
    text: String,
    changes: Vec<(Range<usize>, Range<usize>)>,
    braces: Vec<Brace>,
    /// Open square brackets. A user's weights may have any sign in them.
    brackets: usize,
}

impl Writer<'_> {
    fn run(&mut self) {
        let formula = self.formula();
        self.replace(formula.start, "");
        while let Some(c) = self.source[self.position..formula.end.max(self.position)].chars().next() {
            let rest = &self.source[self.position..];
            match c {
                _ if plain(c) == '\'' => {
                    let quoted = unquote(&rest[c.len_utf8()..], c);
                    self.copy(quoted.map_or(rest.len(), |(_, length)| c.len_utf8() + length));
                }
                '#' if !self.names(c) => self.copy(rest.find(['\n', '\r']).unwrap_or(rest.len())),
                '\\' => self.command(&rest[1..]),
                '~' if formula.start > 0 => self.replace(1, " "),
                '}' => self.close_brace(&rest[1..]),
                _ if c.is_ascii() => {
                    self.braces.extend((c == '{').then_some(Brace::Plain));
                    self.brackets = (self.brackets + usize::from(c == '[')).saturating_sub(usize::from(c == ']'));
                    self.copy(1);
                }
                _ if self.names(c) => self.copy(c.len_utf8()),
                _ if spellings::raised(c).is_some() && self.brackets == 0 => {
                    let power: String = rest.chars().map_while(spellings::raised).collect();
                    let length = rest.chars().take(power.len()).map(char::len_utf8).sum();
                    self.replace(length, &format!("^{{{power}}}"));
                }
                _ => match spellings::typeset(c)
                    .filter(|sign| self.brackets == 0 || sign.contains(char::is_alphanumeric))
                {
                    Some(sign) => self.replace(c.len_utf8(), &sign),
                    None => self.copy(c.len_utf8()),
                },
            }
        }
    }

    /// The bytes inside the marks that open and close LaTeX's mathematics, if they enclose the whole text.
    fn formula(&self) -> Range<usize> {
        let trimmed = self.source.trim_matches(is_blank);
        let start = self.source.len() - self.source.trim_start_matches(is_blank).len();
        let marks = [("$$", "$$"), ("$", "$"), (r"\(", r"\)"), (r"\[", r"\]")].into_iter();
        let inside =
            marks.filter(|(opening, _)| !(opening.starts_with('$') && self.names('$'))).find_map(|(opening, end)| {
                Some((start + opening.len(), trimmed.strip_prefix(opening)?.strip_suffix(end)?.len()))
            });
        inside.map_or(0..self.source.len(), |(start, length)| start..start + length)
    }

    fn names(&self, c: char) -> bool {
        self.alphabet.is_some_and(|alphabet| alphabet.has(c))
    }

    fn copy(&mut self, length: usize) {
        self.text += &self.source[self.position..self.position + length];
        self.position += length;
    }

    fn replace(&mut self, length: usize, by: &str) {
        self.changes.push((self.text.len()..self.text.len() + by.len(), self.position..self.position + length));
        self.text += by;
        self.position += length;
    }

    /// `rest` follows the backslash. What is unknown is copied, for the lexer to read or refuse.
    fn command(&mut self, rest: &str) {
        let letters = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
        let (name, after) = rest.split_at(if letters > 0 { letters } else { rest.ceil_char_boundary(1) });
        let argument = after.trim_start().strip_prefix('{');
        let up_to = |end: &str| 1 + rest.len() - end.len();
        match (spellings::command(name), argument) {
            // Between two operands it could be the difference of sets.
            (Some(Command::Sign(_)), _) if name == " " && self.is_between_operands(after) => self.copy(1),
            // Before a name it is a backslash that a shell or a string left doubled.
            _ if name == "\\" && after.starts_with(|c| !is_blank(c)) => self.copy(2),
            (Some(Command::Sign(sign)), _) => self.replace(up_to(after), sign),
            (Some(Command::Font), Some(inside)) => {
                self.braces.push(Brace::Font);
                let word = &inside[..inside.bytes().take_while(u8::is_ascii_alphabetic).count()];
                let is_called = inside[word.len()..]
                    .strip_prefix('}')
                    .is_some_and(|rest| rest.trim_start().trim_start_matches(r"\left").starts_with('('));
                match spellings::function(word).filter(|_| is_called) {
                    Some(name) => self.replace(up_to(&inside[word.len()..]), name),
                    None => self.replace(up_to(inside), ""),
                }
            }
            (Some(Command::Font), None) => self.replace(up_to(after.trim_start()), ""),
            (Some(Command::Overline), Some(inside)) => {
                self.braces.push(Brace::Overline);
                self.replace(up_to(inside), "¬(");
            }
            (Some(Command::Fraction), Some(inside)) => {
                self.braces.push(Brace::Numerator);
                self.replace(up_to(inside), "");
            }
            _ => self.copy(1),
        }
    }

    fn is_between_operands(&self, after: &str) -> bool {
        let (before, after) = (self.text.chars().rev().take(80).find(|&c| !is_blank(c)), after.trim_start());
        let is_sign_next =
            after.is_empty() || after.starts_with(['+', '|', '&', '.', ')', ',']) || after.starts_with(r"\c");
        before.is_some_and(|c| !matches!(c, '+' | '|' | '&' | '.' | '(' | ',' | '⊙' | SET)) && !is_sign_next
    }

    fn close_brace(&mut self, after: &str) {
        match self.braces.pop() {
            None | Some(Brace::Plain) => self.copy(1),
            // A name ends with its font.
            Some(Brace::Font) => self.replace(1, if after.starts_with(char::is_alphanumeric) { " " } else { "" }),
            Some(Brace::Overline) => self.replace(1, ")"),
            Some(Brace::Numerator) if after.starts_with('{') => {
                self.braces.push(Brace::Font);
                self.replace(2, "/");
            }
            Some(Brace::Numerator) => self.copy(1),
        }
    }
}
