//! How words over an alphabet are read and written.

use super::{Alphabet, Letter, only_char};
use crate::base::error::Result;
use crate::base::text::{composed, is_blank, plain, upright, with_accents_composed};
use crate::syntax::letters::unquote;
use crate::syntax::print;

impl Alphabet {
    /// The letters of a word. All that an inferred alphabet lacks behave alike, and are the letter `len()`.
    pub(crate) fn read_word(&self, word: &str) -> Result<Vec<Letter>> {
        self.read_word_noting(word, |_, _| {})
    }

    /// Also shows `note` each letter, with the name that it was read from.
    pub(super) fn read_word_noting(&self, word: &str, mut note: impl FnMut(&str, Letter)) -> Result<Vec<Letter>> {
        let word = match word {
            "\\e" | "@epsilon" | "\\epsilon" | "\\varepsilon"
                if !self.is_literal && self.find(word).or(self.find(&word[..1])).is_none() =>
            {
                "".into()
            }
            _ if self.keeps_accents => word.into(),
            _ if self.classes.is_some() => with_accents_composed(word, |_, _| true),
            _ => composed(word),
        };
        let mut letters = Vec::new();
        let mut rest = &*word;
        while let Some(c) = rest.chars().next() {
            let start = word.len() - rest.len();
            let (mut length, mut name) = (c.len_utf8(), None);
            let letter = if let Some(classes) = &self.classes {
                classes.letter_of(c)
            } else if !self.is_literal
                && c == '\''
                && let Some((quoted, taken)) = unquote(&rest[1..], c)
            {
                length += taken;
                self.find(name.insert(quoted))
            } else {
                let found = self.first_letter(rest);
                length = found.map_or(length, |(_, length)| length);
                let unstyled = || self.find(upright(c).encode_utf8(&mut [0; 4])).filter(|_| !self.is_literal);
                found.map(|(letter, _)| letter).or_else(unstyled)
            };
            let name = name.as_deref().unwrap_or(&rest[..length]);
            let is_separator =
                || name.is_empty() || is_blank(c) || matches!(plain(upright(c)), '.' | ',' | 'ε' | 'ϵ' | 'Ɛ');
            let before = letters.len();
            match letter {
                Some(letter) => letters.push(letter),
                None if !self.is_literal && is_separator() => {}
                None if self.is_closed => return Err(self.outside(name).at(&(*word).into(), start..start + length)),
                None => letters.push(self.len()),
            }
            letters[before..].iter().for_each(|&letter| note(name, letter));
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
