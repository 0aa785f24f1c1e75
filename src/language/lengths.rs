//! What is known of the lengths of a language's words.

/// No bound.
pub(super) const ENDLESS: u64 = u64::MAX;

/// The lengths from the first to the second.
type Span = (u64, u64);

#[derive(Clone, Copy)]
pub(super) struct Lengths {
    /// No word is shorter. It is 0 exactly if the empty word is one.
    pub(super) least: u64,
    /// No word is longer.
    pub(super) most: u64,
    /// Every word of these lengths belongs to the language.
    pub(super) full: Option<Span>,
}

/// A sum or product that overflows stays a lower bound, and is not taken for [`ENDLESS`].
fn finite(length: u64) -> u64 {
    length.min(ENDLESS - 1)
}

/// Applies an operation to both ends of two spans, unless a finite end overflows.
fn exactly(left: Span, right: Span, operation: fn(u64, u64) -> Option<u64>) -> Option<Span> {
    let finitely = |left, right| operation(left, right).filter(|&length| length < ENDLESS - 1);
    let last = if left.1 == ENDLESS || right.1 == ENDLESS { ENDLESS } else { finitely(left.1, right.1)? };
    Some((finitely(left.0, right.0)?, last))
}

impl Lengths {
    pub(super) const OF_ZERO: Self = Lengths { least: ENDLESS, most: 0, full: None };
    pub(super) const OF_ONE: Self = Lengths { least: 0, most: 0, full: Some((0, 0)) };

    pub(super) fn of_class(has_every_letter: bool) -> Self {
        Lengths { least: 1, most: 1, full: has_every_letter.then_some((1, 1)) }
    }

    /// Whether the language has every word whose length `other` admits.
    pub(super) fn covers(self, other: Self) -> bool {
        self.full.is_some_and(|(first, last)| first <= other.least && other.most <= last)
    }

    pub(super) fn then(self, other: Self) -> Self {
        Lengths {
            least: finite(self.least.saturating_add(other.least)),
            most: self.most.saturating_add(other.most),
            full: self.full.zip(other.full).and_then(|(left, right)| exactly(left, right, u64::checked_add)),
        }
    }

    pub(super) fn overlaid(self, other: Self) -> Self {
        Lengths { least: self.least.max(other.least), most: self.most.saturating_add(other.most), full: None }
    }

    /// `max` is at least 1.
    pub(super) fn repeated(self, min: u64, max: u64) -> Self {
        // Only words of length 1 fill the gaps between one count and the next.
        let full = self.full.filter(|&(first, last)| first <= 1 && last >= 1);
        Lengths {
            least: finite(self.least.saturating_mul(min)),
            most: self.most.saturating_mul(max),
            full: full.and_then(|span| exactly(span, (min, max), u64::checked_mul)),
        }
    }

    pub(super) fn or(self, other: Self) -> Self {
        let full = match (self.full, other.full) {
            (Some(left), Some(right)) if left.0.max(right.0) <= left.1.min(right.1).saturating_add(1) => {
                Some((left.0.min(right.0), left.1.max(right.1)))
            }
            (left, right) => left.into_iter().chain(right).max_by_key(|&(first, last)| last - first),
        };
        Lengths { least: self.least.min(other.least), most: self.most.max(other.most), full }
    }

    pub(super) fn and(self, other: Self) -> Self {
        let full = self.full.zip(other.full).map(|(left, right)| (left.0.max(right.0), left.1.min(right.1)));
        Lengths {
            least: self.least.max(other.least),
            most: self.most.min(other.most),
            full: full.filter(|(first, last)| first <= last),
        }
    }

    /// The language is neither empty by these bounds nor full.
    pub(super) fn complement(self) -> Self {
        let least = match self.full {
            Some((0, last)) => finite(last.saturating_add(1)),
            Some((1, last)) if self.least == 0 => finite(last.saturating_add(1)),
            _ => u64::from(self.least == 0),
        };
        let most = match self.full {
            Some((first, ENDLESS)) => first.saturating_sub(1),
            _ => ENDLESS,
        };
        let full = if self.most < ENDLESS - 1 {
            Some((self.most + 1, ENDLESS))
        } else {
            self.least.checked_sub(1).map(|last| (0, last))
        };
        Lengths { least, most, full }
    }
}
