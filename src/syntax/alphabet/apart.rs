//! A group binds what it read, so the characters of one letter no longer behave alike.

#[path = "stored.rs"]
mod stored;

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Alphabet, Classes, only_char};
use crate::base::error::Result;
use crate::base::limits::{Limits, Watch};
use crate::syntax::Expr;

/// Under groups, a class of at most this many characters has a letter for each.
const LARGEST_CUT: usize = 128;

impl Alphabet {
    /// The alphabet in which small classes are cut into their characters.
    pub(super) fn for_groups(self, watch: &Watch) -> Result<Self> {
        let parts = self.classes.iter().flat_map(|classes| classes.parts());
        let members = parts.map(|part| part.iter().flat_map(|&(first, last)| first..=last));
        let small = members.filter(|members| members.clone().nth(LARGEST_CUT).is_none()).flatten().collect();
        self.cut_at(small, watch)
    }

    /// An alphabet in which each letter of `word` stands for itself alone, unless this is one.
    pub(crate) fn telling_apart(&self, word: &str) -> Result<Option<Alphabet>> {
        let mut blurred = BTreeSet::new();
        self.read_word_noting(word, |name, letter| {
            let is_class = || self.classes.is_some() && self.find(name).is_none();
            if (letter == self.len() || is_class()) && !blurred.contains(name) {
                blurred.insert(Box::<str>::from(name));
            }
        })?;
        if blurred.is_empty() {
            Ok(None)
        } else if self.classes.is_some() {
            self.cut_at(blurred.iter().filter_map(|name| only_char(name)).collect(), &Limits::new().watch()).map(Some)
        } else {
            Self::of_names(self.letters().map(Box::from).chain(blurred)).map(Some)
        }
    }

    /// Whether a letter stands for several characters.
    pub(crate) fn has_classes(&self) -> bool {
        let mut parts = self.classes.iter().flat_map(|classes| classes.parts());
        parts.any(|part| !matches!(part[..], [(first, last)] if first == last))
    }

    fn cut_at(&self, characters: Vec<char>, watch: &Watch) -> Result<Self> {
        let Some(classes) = &self.classes else { return Ok(self.clone()) };
        let exprs = [&classes.exprs[..], &[Expr::sum(characters.into_iter().map(Expr::from))]].concat();
        let classes = Some(Arc::new(Classes::of(&exprs, watch)?));
        Alphabet { classes, names: Default::default(), ..*self }.checked()
    }
}
