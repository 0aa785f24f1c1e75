//! Letters, the names of functions, and escapes.

use unicode_normalization::char::is_combining_mark;

use super::spellings::{self, FUNCTIONS};
use super::{Lexer, Token, hints};
use crate::base::error::Result;
use crate::base::text::clip;
use crate::syntax::letters::{is_name_part, unquote};
use crate::syntax::warnings::TRY_REGEX;

/// A run of capitals is scanned this far from each of its letters.
const LONGEST_NAME: usize = 64;
/// In a longer text, such as a list of words, `epsilon` is just another word.
const SHORT_TEXT: usize = 200;

fn is_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

impl<'a> Lexer<'a> {
    /// A letter of the user's alphabet whose name, such as `id`, is not a product of its other letters.
    pub(super) fn long_letter(&mut self) -> Option<Token<'a>> {
        let (_, length) = self.alphabet?.first_letter(self.rest())?;
        let name = &self.rest()[..length];
        let is_long = name.chars().all(is_name) && !name.chars().all(|c| self.names(c));
        if !is_long || self.is_function(self.word()) {
            return None;
        }
        self.position += length;
        Some(Token::Letter(name.into()))
    }

    /// The letters and digits from the start of the current token.
    fn word(&self) -> &'a str {
        let rest = &self.text[self.start..];
        let length = rest.chars().take(LONGEST_NAME).take_while(|&c| is_name(c)).map(char::len_utf8).sum();
        &rest[..length]
    }

    fn is_called(&self, word: &str) -> bool {
        self.text[self.start + word.len()..].trim_start().starts_with('(')
    }

    fn is_known(&self, word: &str) -> bool {
        let is_users = |name: &&str| name.to_lowercase() == word.to_lowercase();
        word.starts_with(char::is_uppercase)
            && (spellings::function(word).is_some() || self.functions.iter().any(is_users))
    }

    /// Whether the word that starts the current token is a call of a known function, or `Not` or `And`.
    fn is_function(&self, word: &str) -> bool {
        (self.is_called(word) || matches!(spellings::function(word), Some("Not" | "And"))) && self.is_known(word)
    }

    pub(super) fn letter(&mut self) -> Result<Token<'a>> {
        self.take_while(|c| !c.is_ascii() && is_combining_mark(c));
        if !self.text[..self.start].ends_with(char::is_alphabetic) {
            self.check_word()?;
        }
        if self.take_while(|c| matches!(c, '₀'..='₉')).is_empty()
            && !self.names('_')
            && let Some(rest) = self.rest().strip_prefix('_')
        {
            let length = |text: &str, test: fn(&u8) -> bool| text.bytes().take_while(test).count();
            let (index, written) = match rest.strip_prefix('{') {
                Some(inside) => {
                    let (index, after) = inside.split_at(length(inside, u8::is_ascii_alphanumeric));
                    (if after.starts_with('}') { index } else { "" }, index.len() + 2)
                }
                None => (&rest[..length(rest, u8::is_ascii_digit)], length(rest, u8::is_ascii_digit)),
            };
            if !index.is_empty() {
                let name = format!("{}_{index}", self.taken());
                self.position += 1 + written;
                return Ok(Token::Letter(name.into()));
            }
        }
        Ok(Token::Letter(self.taken().into()))
    }

    /// Looks for a function or a constant whose name is written in small letters.
    fn check_word(&mut self) -> Result<()> {
        let run = self.text[self.start..].bytes().take(11).take_while(u8::is_ascii_alphabetic).count();
        let (typed, after) = self.text[self.start..].split_at(run);
        let (span, next) = (self.start..self.start + run, after.trim_start_matches([' ', '\t']));
        let is_before_operand =
            next.len() < after.len() && next.starts_with(|c: char| c.is_alphanumeric() || "(['¬~!".contains(c));
        let fix = match typed {
            "not" if is_before_operand => "for the complement, write Not(E)",
            "and" if is_before_operand => "for the intersection, write E&F",
            "or" | "union" if is_before_operand => "for the union, write E+F",
            "xor" if is_before_operand => "for the symmetric difference, write Xor(E,F)",
            "eps" | "epsilon" | "lambda" if self.text.len() < SHORT_TEXT => "for the empty word, write 1 or ε",
            "empty" | "emptyset" if self.text.len() < SHORT_TEXT => {
                "for the empty series write 0, and for the empty word 1"
            }
            _ if next.starts_with('(')
                && let Some(name) = spellings::function(typed) =>
            {
                if after.starts_with('(') && FUNCTIONS.contains(&name) {
                    self.position = span.end;
                    return Err(self
                        .error(format!("`{typed}(` could be a function or a product of letters"))
                        .with_help(format!("write `{name}(` for the function, or put a dot before the `(`")));
                }
                "a function's name starts with a capital, as in Not(E) or Rev(E)"
            }
            _ => return Ok(()),
        };
        self.warnings.add(self.transcript.source_of(span), "is read as a product of letters", fix);
        Ok(())
    }

    /// A function, or a letter if the user's alphabet has it.
    pub(super) fn capital(&mut self, c: char) -> Result<Token<'a>> {
        let word = self.word();
        if !self.is_function(word) {
            let unnamed = word.find(|c| !self.names(c)).unwrap_or(word.len());
            let mut later_names = word.char_indices().skip(1).take_while(|&(place, _)| place <= unnamed);
            // Before a `(`, a word that is not letters and a known function is a misspelt one.
            let is_product = !self.is_called(word)
                || unnamed == word.len()
                || later_names.any(|(place, _)| self.is_known(&word[place..]));
            if self.names(c) && is_product {
                return Ok(Token::Letter(self.taken().into()));
            } else if c == 'Σ' {
                return self.all_but(&[]);
            }
        }
        self.take_while(is_name);
        let name = self.taken();
        if self.eat("(") {
            return Ok(Token::Call(name));
        }
        match spellings::function(name) {
            Some("Not") => Ok(Token::Not),
            Some("And") => Ok(Token::Meet(super::Meet::And)),
            Some("Or") => Ok(Token::Plus),
            _ => {
                let name = clip(name, 40);
                let error = self.error(format!("the function `{name}` has no arguments"));
                Err(error.with_help(hints::for_capital(&name, self.follows_operand)))
            }
        }
    }

    /// After a backslash that starts no command of LaTeX.
    pub(super) fn escape(&mut self) -> Result<Token<'a>> {
        if self.rest().starts_with("k<") {
            self.position += 2;
            return self.group_name().map(Token::Reference);
        }
        let name = self.take_while(|c| c.is_ascii_alphabetic());
        let is_misspelt = name.starts_with("eps") || name.starts_with("empt");
        if name.starts_with(['e', 'z']) && !is_misspelt {
            if name.len() > 2 {
                self.warn("is read as \\e or \\z before letters", "put a dot after \\e and \\z, or write 1 and 0");
            }
            self.position = self.start + 2;
            return Ok(if name.starts_with('e') { Token::One } else { Token::Zero });
        }
        if name.is_empty() {
            self.bump();
        }
        let written = clip(self.taken(), 40);
        Err(self
            .error(format!("unknown escape `{written}`"))
            .with_help(hints::for_escape(&written[1..], self.follows_operand)))
    }

    /// After `@`, which starts FAdo's constants.
    pub(super) fn constant(&mut self) -> Result<Token<'a>> {
        let known = ["epsilon", "empty_set", "sigmaS", "sigmaP"].into_iter().find(|name| self.rest().starts_with(name));
        self.position += known.map_or(0, str::len);
        match known {
            Some("epsilon") => Ok(Token::One),
            Some("empty_set") => Ok(Token::Zero),
            Some("sigmaS") => Ok(Token::AnyWord(0)),
            Some(_) => Ok(Token::AnyWord(1)),
            None if self.names('@') => Ok(Token::Letter("@".into())),
            None => Err(self
                .error("unexpected `@`")
                .with_help(format!("quote the letter, '@', or write @epsilon; {TRY_REGEX}"))),
        }
    }

    /// After `(?`.
    pub(super) fn group(&mut self) -> Result<Token<'a>> {
        if self.eat(":") {
            Ok(Token::Open)
        } else if !self.rest().starts_with("<=") && !self.rest().starts_with("<!") && (self.eat("<") || self.eat("P<"))
        {
            self.group_name().map(Token::Group)
        } else {
            Err(self
                .error("`(?` starts no group here")
                .with_help(format!("a group is written (?<name>E); {TRY_REGEX}")))
        }
    }

    fn group_name(&mut self) -> Result<&'a str> {
        let name = self.take_while(is_name_part);
        if name.is_empty() || !self.eat(">") {
            return Err(self
                .error("this is not the name of a group")
                .with_help("write letters, digits or `_`, and then `>`"));
        }
        Ok(name)
    }

    pub(super) fn quoted(&mut self, quote: char) -> Result<Token<'a>> {
        let Some((name, length)) = unquote(self.rest(), quote) else {
            return Err(self
                .error("this quoted letter is not closed, or has an unknown escape")
                .with_help(r"write it like 'id', '\'' or '\u{3b5}'"));
        };
        self.position += length;
        if name.is_empty() {
            return Err(self.error("a letter's name is empty").with_help("the empty word is written 1"));
        }
        let is_expression =
            name.starts_with(|c| is_name(c) || c == '(') && name.len() > 1 && name.contains(['*', '+', '|']);
        if is_expression && self.alphabet.is_none() && self.taken() == self.text.trim() {
            self.warn("is read as one letter", "leave out the quotes around an expression");
        }
        Ok(Token::Letter(name.into()))
    }
}
