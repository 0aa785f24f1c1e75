//! What anchors can see: the kinds of the characters on each side of a place.

use regex_syntax::hir::Look;

use crate::base::error::Result;
use crate::base::limits::Watch;
use crate::syntax::class::{self, Cutting, Ranges};

/// There are at most six kinds: this one, two line ends, two of letters, and the rest.
type Kind = u8;

/// The kind of what lies outside the word.
pub(super) const EDGE: Kind = 0;

/// What is known at a place between two characters.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Place {
    /// `None` where no anchor will ask.
    before: Option<Kind>,
    /// The kinds that the anchors here forbid to come next, as bits.
    forbidden: u8,
}

impl Place {
    pub(super) const START: Place = Place::after(EDGE);
    pub(super) const ANYWHERE: Place = Place { before: None, forbidden: 0 };

    pub(super) const fn after(kind: Kind) -> Self {
        Place { before: Some(kind), forbidden: 0 }
    }

    pub(super) fn allows(self, kind: Kind) -> bool {
        self.forbidden & (1 << kind) == 0
    }

    pub(super) fn allows_all(self) -> bool {
        self.forbidden == 0
    }

    pub(super) fn remembering(self, is_needed: bool) -> Self {
        Place { before: self.before.filter(|_| is_needed), ..self }
    }
}

/// The characters of each kind after [`EDGE`].
pub(super) struct Kinds(Vec<Vec<(char, char)>>);

impl Kinds {
    pub(super) fn told_apart_by(looks: impl Iterator<Item = Look>, watch: &Watch) -> Result<Self> {
        let looks = looks.fold(regex_syntax::hir::LookSet::empty(), |set, look| set.insert(look));
        let sets: [(bool, &Ranges); 5] = [
            (true, class::EVERYTHING),
            (looks.contains_anchor_line(), &[('\n', '\n')]),
            (looks.contains_anchor_crlf(), &[('\r', '\r')]),
            (looks.contains_word_ascii(), &[('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')]),
            (looks.contains_word_unicode(), class::word()),
        ];
        let sets: Vec<&Ranges> = sets.into_iter().filter_map(|(is_used, set)| is_used.then_some(set)).collect();
        Ok(Kinds(class::parts(Cutting::of(&sets, watch)?.ranges())))
    }

    /// The kind of every character, if the anchors tell none apart.
    pub(super) fn only(&self) -> Option<Kind> {
        (self.0.len() == 1).then_some(1)
    }

    fn example(&self, kind: Kind) -> Option<char> {
        usize::from(kind).checked_sub(1).map(|index| self.0[index][0].0)
    }

    /// The place once `look` is asked there, unless it cannot hold.
    pub(super) fn narrowed(&self, mut place: Place, look: Look) -> Option<Place> {
        let (before, kinds) = (self.example(place.before.unwrap_or(EDGE)), EDGE..=self.0.len() as Kind);
        for kind in kinds.clone().filter(|&kind| !holds(look, before, self.example(kind))) {
            place.forbidden |= 1 << kind;
        }
        kinds.into_iter().any(|kind| place.allows(kind)).then_some(place)
    }

    /// The characters of `ranges` that may come next, by their kinds if that `is_watched`.
    pub(super) fn parts_of(&self, ranges: &Ranges, from: Place, is_watched: bool) -> Vec<(Place, Vec<(char, char)>)> {
        let allowed = (1..).zip(&self.0).filter(|&(kind, _)| from.allows(kind));
        let mut parts: Vec<_> = allowed.map(|(kind, set)| (Place::after(kind), class::common(ranges, set))).collect();
        if !is_watched {
            parts = vec![(Place::ANYWHERE, class::union(parts.into_iter().flat_map(|(_, part)| part)))];
        }
        parts.retain(|(_, part)| !part.is_empty());
        parts
    }
}

fn holds(look: Look, before: Option<char>, after: Option<char>) -> bool {
    let is_ascii = regex_syntax::hir::LookSet::singleton(look).contains_word_ascii();
    let is_letter =
        |c: Option<char>| c.is_some_and(|c| (c.is_ascii() || !is_ascii) && class::contains(class::word(), c));
    let splits_line_end = (before, after) == (Some('\r'), Some('\n'));
    match look {
        Look::Start => before.is_none(),
        Look::End => after.is_none(),
        Look::StartLF => matches!(before, None | Some('\n')),
        Look::EndLF => matches!(after, None | Some('\n')),
        Look::StartCRLF => matches!(before, None | Some('\r' | '\n')) && !splits_line_end,
        Look::EndCRLF => matches!(after, None | Some('\r' | '\n')) && !splits_line_end,
        Look::WordAscii | Look::WordUnicode => is_letter(before) != is_letter(after),
        Look::WordAsciiNegate | Look::WordUnicodeNegate => is_letter(before) == is_letter(after),
        Look::WordStartAscii | Look::WordStartUnicode => !is_letter(before) && is_letter(after),
        Look::WordEndAscii | Look::WordEndUnicode => is_letter(before) && !is_letter(after),
        Look::WordStartHalfAscii | Look::WordStartHalfUnicode => !is_letter(before),
        Look::WordEndHalfAscii | Look::WordEndHalfUnicode => !is_letter(after),
    }
}
