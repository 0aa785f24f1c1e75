//! The letters of an automaton, and how words over them are read and written.

use std::str::FromStr;

use ahash::AHashMap;
use indexmap::IndexSet;

use super::class::{self, Ranges};
use super::letters::{letter_ranges, unquote};
use super::{Expr, Node, Syntax, print};
use crate::base::bounds::{self, LETTERS};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::text::{clip, composed, is_blank, plain};

/// A letter's place in its alphabet.
pub(crate) type Letter = u32;

/// The classes that views name. Finding the letters of each takes a pass over the alphabet.
const LABELLED_CLASSES: usize = 64;

/// Named letters, in the order in which an exploration tries them.
///
/// ```
/// use derivata::Alphabet;
///
/// assert_eq!("a-c".parse::<Alphabet>()?.letters().collect::<Vec<_>>(), ["a", "b", "c"]);
/// assert_eq!("id,num".parse::<Alphabet>()?.letters().count(), 2);
/// # Ok::<(), derivata::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Alphabet {
    names: IndexSet<Box<str>, ahash::RandomState>,
    /// The distinct lengths of the names in bytes, longest first.
    lengths: Vec<usize>,
    /// Where letters are sets of characters: each range with its letter, sorted.
    ranges: Vec<(char, char, Letter)>,
    /// Where letters are sets of characters: one character of each.
    examples: Vec<char>,
    /// The first written classes, by their letters.
    class_labels: AHashMap<Vec<Letter>, String>,
    /// Whether the user named the letters, so that any other is a mistake.
    is_closed: bool,
    /// Whether a word is plain text, with no quotes or separators.
    is_literal: bool,
    /// Whether a word's accents stay as they are, because no pattern has any that were composed.
    keeps_accents: bool,
}

impl Alphabet {
    /// The alphabet of these letters. A repeated name counts once.
    pub fn new<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> Result<Self> {
        let alphabet = Self::of_names(names.into_iter().take(LETTERS + 1).map(|name| composed(name.as_ref()).into()))?;
        if alphabet.find("").is_some() {
            return Err(Error::new(ErrorKind::Alphabet, "a letter's name is empty"));
        }
        Ok(Alphabet { is_closed: true, ..alphabet })
    }

    fn of_names(names: impl Iterator<Item = Box<str>>) -> Result<Self> {
        let names: IndexSet<Box<str>, _> = names.collect();
        if names.len() > LETTERS {
            return Err(bounds::exceeded("the alphabet", LETTERS, "letters"));
        }
        let mut lengths: Vec<usize> = names.iter().map(|name| name.len()).collect();
        lengths.sort_unstable_by(|a, b| b.cmp(a));
        lengths.dedup();
        Ok(Alphabet { names, lengths, ..Self::default() })
    }

    /// The user's alphabet if there is one, else the letters that the expressions tell apart.
    pub(crate) fn of(exprs: &[Expr], given: Option<&Alphabet>) -> Result<Self> {
        let is_literal = exprs.iter().any(|expr| expr.syntax() == Syntax::Regex);
        let keeps_accents = is_literal && given.is_none() && exprs.iter().all(|expr| expr.text().is_ascii());
        if let Some(given) = given {
            return Ok(Alphabet {
                is_literal: is_literal && given.letters().all(|name| only_char(name).is_some()),
                ..given.clone()
            });
        }
        let (mut names, mut classes) = (Vec::new(), Vec::new());
        for (_, node) in exprs.iter().flat_map(Expr::nodes) {
            match node {
                Node::Letter(name) => names.push(name.clone()),
                Node::Class(ranges) => classes.push(&**ranges),
                _ => {}
            }
        }
        names.sort_unstable();
        if !is_literal {
            return Self::of_names(names.into_iter());
        }
        let singles: Vec<_> = names.iter().filter_map(|name| only_char(name)).map(|c| [(c, c)]).collect();
        if singles.len() > 2 * LETTERS {
            return Err(bounds::exceeded("the alphabet", LETTERS, "letters"));
        }
        classes.extend(singles.iter().map(|single| &single[..]));
        let parts = class::partition(&classes);
        let mut ranges: Vec<_> = (0..)
            .zip(&parts)
            .flat_map(|(letter, part)| part.iter().map(move |&(first, last)| (first, last, letter)))
            .collect();
        ranges.sort_unstable();
        let examples = parts.iter().map(|part| class::example(part)).collect();
        let named = Self::of_names(parts.iter().map(|part| class::name(part).into()))?;
        let mut alphabet = Alphabet { ranges, examples, is_literal, keeps_accents, ..named };
        let written = exprs.iter().flat_map(|expr| {
            expr.nodes().filter_map(
                move |(id, node)| if let Node::Class(ranges) = node { Some((expr, id, ranges)) } else { None },
            )
        });
        alphabet.class_labels = written
            .take(LABELLED_CLASSES)
            .map(|(expr, id, ranges)| (alphabet.letters_in(ranges).collect(), expr.class_label(id, ranges)))
            .collect();
        Ok(alphabet)
    }

    /// The names, in order.
    pub fn letters(&self) -> impl ExactSizeIterator<Item = &str> {
        self.names.iter().map(|name| &**name)
    }

    /// The letters of a written word. One that an inferred alphabet lacks is `None`.
    pub fn letters_of(&self, word: &str) -> Result<Vec<Option<&str>>> {
        Ok(self.read_word(word)?.into_iter().map(|letter| (letter < self.len()).then(|| self.name(letter))).collect())
    }

    pub(crate) fn len(&self) -> Letter {
        self.names.len() as Letter
    }

    pub(crate) fn name(&self, letter: Letter) -> &str {
        &self.names[letter as usize]
    }

    pub(crate) fn find(&self, name: &str) -> Option<Letter> {
        self.names.get_index_of(name).map(|index| index as Letter)
    }

    /// The written class that has just these letters, which may come in any order.
    pub(crate) fn class_label(&self, letters: impl Iterator<Item = Option<Letter>>) -> Option<&str> {
        if self.class_labels.is_empty() {
            return None;
        }
        let mut letters: Vec<Letter> = letters.collect::<Option<_>>()?;
        letters.sort_unstable();
        self.class_labels.get(&letters).map(String::as_str)
    }

    /// Whether `0` or `1` would be read as a letter.
    pub(crate) fn has_digit_letters(&self) -> bool {
        self.is_closed && (self.find("0").is_some() || self.find("1").is_some())
    }

    /// The letters whose characters are in the class.
    pub(crate) fn letters_in<'a>(&'a self, ranges: &'a Ranges) -> impl Iterator<Item = Letter> + 'a {
        (0..self.len()).filter(|&letter| self.example(letter).is_some_and(|c| class::contains(ranges, c)))
    }

    fn example(&self, letter: Letter) -> Option<char> {
        self.examples.get(letter as usize).copied().or_else(|| only_char(self.name(letter)))
    }

    pub(crate) fn outside(&self, name: &str) -> Error {
        let letters = clip(&self.letters().take(60).collect::<Vec<_>>().join(","), 60);
        Error::new(
            ErrorKind::Alphabet,
            format!("the letter `{}` is outside the alphabet {{{letters}}}", clip(name, 40).escape_debug()),
        )
        .with_help("add it to --alphabet, or leave that option out")
    }

    /// The letters of a word. All that an inferred alphabet lacks behave alike, and are the letter `len()`.
    pub(crate) fn read_word(&self, word: &str) -> Result<Vec<Letter>> {
        let word = match word {
            "\\e" | "@epsilon" if !self.is_literal && self.find(word).or(self.find(&word[..1])).is_none() => "".into(),
            _ if self.keeps_accents => word.into(),
            _ => composed(word),
        };
        let mut letters = Vec::new();
        let mut rest = &*word;
        while let Some(c) = rest.chars().next() {
            let start = word.len() - rest.len();
            let (mut length, mut name) = (c.len_utf8(), None);
            let letter = if !self.ranges.is_empty() {
                let range = self.ranges.get(self.ranges.partition_point(|&(_, last, _)| last < c));
                range.filter(|&&(first, ..)| first <= c).map(|&(.., letter)| letter)
            } else if !self.is_literal
                && c == '\''
                && let Some((quoted, taken)) = unquote(&rest[1..], c)
            {
                length += taken;
                self.find(name.insert(quoted))
            } else {
                let found = self.lengths.iter().find_map(|&length| Some((self.find(rest.get(..length)?)?, length)));
                length = found.map_or(length, |(_, length)| length);
                found.map(|(letter, _)| letter)
            };
            let name = name.as_deref().unwrap_or(&rest[..length]);
            let is_separator = || name.is_empty() || is_blank(c) || matches!(plain(c), '.' | ',' | 'ε' | 'ϵ' | 'Ɛ');
            match letter {
                Some(letter) => letters.push(letter),
                None if !self.is_literal && is_separator() => {}
                None if self.is_closed => return Err(self.outside(name).at(&(*word).into(), start..start + length)),
                None => letters.push(self.len()),
            }
            rest = &rest[length..];
        }
        Ok(letters)
    }

    /// A text that [`read_word`](Self::read_word) reads as these letters.
    pub(crate) fn write_word(&self, word: &[Letter]) -> String {
        if self.is_literal {
            return word.iter().filter_map(|&letter| self.example(letter)).collect();
        }
        let is_plain = |name: &str| only_char(name).is_some_and(|c| c != '\'' && !c.is_control() && !is_blank(c));
        let names = word.iter().map(|&letter| self.name(letter));
        if self.letters().all(is_plain) { names.collect() } else { names.map(print::quoted).collect() }
    }
}

fn only_char(name: &str) -> Option<char> {
    name.parse().ok()
}

impl FromStr for Alphabet {
    type Err = Error;

    /// Reads `abc`, `a-z`, or names with commas.
    fn from_str(text: &str) -> Result<Self> {
        let text = composed(text);
        if !text.contains(',') {
            return Alphabet::new(letter_ranges(&text)?.into_iter().flatten().map(String::from));
        }
        let names = text.split(',').map(|name| name.trim_matches(is_blank)).filter(|name| !name.is_empty());
        Alphabet::new(names.map(|name| {
            name.strip_prefix('\'')
                .and_then(|rest| unquote(rest, '\''))
                .map_or_else(|| name.to_owned(), |(name, _)| name)
        }))
    }
}
