//! The letters of an automaton.

mod apart;
mod classes;
mod words;

use std::str::FromStr;
use std::sync::{Arc, OnceLock};

use indexmap::IndexSet;

use super::class::{self, Ranges};
use super::letters::{letter_ranges, unquote};
use super::{Expr, Node, Syntax};
use crate::base::bounds::{self, LETTERS};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::{Limits, Watch};
use crate::base::text::{clip, composed, is_blank};
use classes::Classes;

/// A letter's place in its alphabet.
pub(crate) type Letter = u32;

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
    /// A class may have hundreds of ranges, so classes are named only when a name is asked for.
    names: OnceLock<Names>,
    /// Where letters are sets of characters.
    classes: Option<Arc<Classes>>,
    /// Whether the user named the letters, so that any other is a mistake.
    is_closed: bool,
    /// Whether a word is plain text, with no quotes or separators.
    is_literal: bool,
    /// Whether a word's accents stay as they are, because no pattern has any that were composed.
    keeps_accents: bool,
}

#[derive(Clone, Debug, Default)]
struct Names {
    set: IndexSet<Box<str>, ahash::RandomState>,
    /// The distinct lengths of the names in bytes, longest first.
    lengths: Vec<usize>,
}

// All that changes in it is a cache, whose entries are whole or absent.
impl std::panic::UnwindSafe for Alphabet {}
impl std::panic::RefUnwindSafe for Alphabet {}

impl FromIterator<Box<str>> for Names {
    fn from_iter<I: IntoIterator<Item = Box<str>>>(names: I) -> Self {
        let set: IndexSet<Box<str>, _> = names.into_iter().collect();
        let mut lengths: Vec<usize> = set.iter().map(|name| name.len()).collect();
        lengths.sort_unstable_by(|a, b| b.cmp(a));
        lengths.dedup();
        Names { set, lengths }
    }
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
        Alphabet { names: names.collect::<Names>().into(), ..Self::default() }.checked()
    }

    fn checked(self) -> Result<Self> {
        if self.len() as usize > LETTERS {
            return Err(bounds::exceeded("the alphabet", LETTERS, "letters"));
        }
        Ok(self)
    }

    /// [`within`](Self::within), with no cap on time.
    pub(crate) fn of(exprs: &[Expr], given: Option<&Alphabet>) -> Result<Self> {
        Self::within(exprs, given, &Limits::new().watch())
    }

    /// The user's alphabet if there is one, else the letters that the expressions tell apart.
    pub(crate) fn within(exprs: &[Expr], given: Option<&Alphabet>, watch: &Watch) -> Result<Self> {
        if given.is_none()
            && let Some(inherited) = Expr::inherited_alphabet(exprs)
        {
            return Ok(inherited.clone());
        }
        let is_literal = exprs.iter().any(|expr| expr.syntax() != Syntax::Monadic || expr.has_pattern_parts());
        if let Some(given) = given {
            let is_literal = is_literal && given.letters().all(|name| only_char(name).is_some());
            return Ok(Alphabet { is_literal, ..given.clone() });
        }
        if is_literal {
            let keeps_accents = exprs.iter().all(|expr| expr.syntax() == Syntax::Smtlib || expr.text().is_ascii());
            let classes = Some(Arc::new(Classes::of(exprs, watch)?));
            let alphabet = Alphabet { classes, is_literal, keeps_accents, ..Self::default() }.checked()?;
            let has_groups =
                exprs.iter().flat_map(Expr::labelled_nodes).any(|(_, node)| matches!(node, Node::Group(..)));
            return if has_groups { alphabet.for_groups(watch) } else { Ok(alphabet) };
        }
        let mut names: Vec<Box<str>> = exprs
            .iter()
            .flat_map(Expr::labelled_nodes)
            .filter_map(|(_, node)| if let Node::Letter(name) = node { Some(name.clone()) } else { None })
            .collect();
        names.sort_unstable();
        Self::of_names(names.into_iter())
    }

    fn names(&self) -> &Names {
        self.names.get_or_init(|| {
            let parts = self.classes.iter().flat_map(|classes| classes.parts());
            parts.map(|part| class::name(part).into()).collect()
        })
    }

    /// The names, in order.
    pub fn letters(&self) -> impl ExactSizeIterator<Item = &str> {
        self.names().set.iter().map(|name| &**name)
    }

    /// The letters of a written word. One that an inferred alphabet lacks is `None`.
    pub fn letters_of(&self, word: &str) -> Result<Vec<Option<&str>>> {
        Ok(self.read_word(word)?.into_iter().map(|letter| (letter < self.len()).then(|| self.name(letter))).collect())
    }

    /// One short class for these letters of a regex, as people write it: `\w`, `[^@]` or `[\w--com]`.
    ///
    /// It is `None` where letters are not sets of characters, or a name is not a letter's.
    ///
    /// ```
    /// let automaton = derivata::Options::new().syntax(derivata::Syntax::Regex).automaton(r"\w+@x")?;
    /// let alphabet = automaton.alphabet();
    /// assert_eq!(alphabet.label(alphabet.letters().filter(|&name| name != "@")).unwrap(), r"\w");
    /// # Ok::<(), derivata::Error>(())
    /// ```
    pub fn label<'a>(&self, names: impl IntoIterator<Item = &'a str>) -> Option<String> {
        self.label_of(&names.into_iter().map(|name| self.find(name)).collect::<Option<Vec<_>>>()?)
    }

    /// [`label`](Self::label), by the letters' places.
    pub(crate) fn label_of(&self, letters: &[Letter]) -> Option<String> {
        self.classes.as_ref().map(|classes| classes.short_name(letters))
    }

    pub(crate) fn len(&self) -> Letter {
        self.classes.as_ref().map_or_else(|| self.names().set.len(), |classes| classes.len()) as Letter
    }

    pub(crate) fn name(&self, letter: Letter) -> &str {
        &self.names().set[letter as usize]
    }

    pub(crate) fn find(&self, name: &str) -> Option<Letter> {
        if let Some(classes) = &self.classes
            && let Some(c) = only_char(name)
        {
            return classes.alone(c);
        }
        let names = &self.names().set;
        // The user's names are composed, and a regex's characters are not.
        let found =
            names.get_index_of(name).or_else(|| names.get_index_of(&*composed(name)).filter(|_| self.is_closed));
        found.map(|index| index as Letter)
    }

    pub(super) fn has(&self, c: char) -> bool {
        self.find(c.encode_utf8(&mut [0; 4])).is_some()
    }

    /// Whether a name may have several characters.
    pub(super) fn has_long_names(&self) -> bool {
        self.names().lengths.first().is_some_and(|&longest| longest > 1)
    }

    /// Where letters are sets of characters: each range with its letter, sorted.
    pub(crate) fn character_ranges(&self) -> Vec<(char, char, Letter)> {
        self.classes.iter().flat_map(|classes| classes.ranges()).collect()
    }

    /// The letter with the longest name that `text` starts with.
    pub(super) fn first_letter(&self, text: &str) -> Option<(Letter, usize)> {
        let Names { set, lengths } = self.names();
        lengths.iter().find_map(|&length| Some((set.get_index_of(text.get(..length)?)? as Letter, length)))
    }

    /// The written class that has just these letters, which may come in any order.
    pub(crate) fn class_label(&self, letters: impl Iterator<Item = Option<Letter>>) -> Option<&str> {
        self.classes.as_ref()?.written_label(letters)
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.is_closed
    }

    pub(super) fn is_literal(&self) -> bool {
        self.is_literal
    }

    /// The characters of a letter that stands for several.
    pub(super) fn class_named(&self, name: &str) -> Option<Box<Ranges>> {
        let classes = self.classes.as_ref().filter(|_| only_char(name).is_none())?;
        Some(classes.parts()[self.find(name)? as usize][..].into())
    }

    /// Whether `0` or `1` would be read as a letter.
    pub(crate) fn has_digit_letters(&self) -> bool {
        self.is_closed && (self.find("0").is_some() || self.find("1").is_some())
    }

    /// The letters whose characters are in the class.
    pub(crate) fn letters_in(&self, ranges: &Ranges) -> impl Iterator<Item = Letter> + use<> {
        let is_member = |letter: &Letter| only_char(self.name(*letter)).is_some_and(|c| class::contains(ranges, c));
        let named = || (0..self.len()).filter(is_member).collect();
        self.classes.as_ref().map_or_else(named, |classes| classes.letters_in(ranges)).into_iter()
    }

    fn example(&self, letter: Letter) -> Option<char> {
        self.classes.as_ref().map_or_else(|| only_char(self.name(letter)), |classes| Some(classes.example(letter)))
    }

    pub(crate) fn outside(&self, name: &str) -> Error {
        let letters = clip(&self.letters().take(60).collect::<Vec<_>>().join(","), 60);
        Error::new(
            ErrorKind::Alphabet,
            format!("the letter `{}` is outside the alphabet {{{letters}}}", clip(name, 40).escape_debug()),
        )
        .with_help(match name {
            "λ" => "the empty word is written 1 or ε; for the letter, add it to --alphabet",
            _ => "add it to --alphabet, or leave that option out",
        })
    }
}

fn only_char(name: &str) -> Option<char> {
    name.parse().ok()
}

impl FromStr for Alphabet {
    type Err = Error;

    /// Reads `abc`, `a-z`, or names with commas, which may stand in braces.
    fn from_str(text: &str) -> Result<Self> {
        let text = composed(text);
        if !text.contains(',') {
            return Alphabet::new(letter_ranges(&text)?.into_iter().flatten().map(String::from));
        }
        let set = text.trim().strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
        // In `{,}` the braces are the letters.
        let list = set.filter(|list| !list.trim().starts_with(',') && !list.trim().ends_with(',')).unwrap_or(&text);
        let names = list.split(',').map(|name| name.trim_matches(is_blank)).filter(|name| !name.is_empty());
        Alphabet::new(names.map(|name| {
            name.strip_prefix('\'')
                .and_then(|rest| unquote(rest, '\''))
                .map_or_else(|| name.to_owned(), |(name, _)| name)
        }))
    }
}
