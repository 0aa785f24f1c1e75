//! The symbols that stand for each letter in another tool's format.

use crate::base::bounds::{self, LETTERS};
use crate::base::error::Result;
use crate::explore::Snapshot;

/// For each letter its name, or its characters if it is a class that is spelled out.
pub(super) struct Letters(Vec<Vec<String>>);

impl Letters {
    pub(super) fn of(snapshot: &Snapshot) -> Self {
        Letters(snapshot.alphabet().letters().map(|name| vec![name.to_owned()]).collect())
    }

    pub(super) fn spelled(snapshot: &Snapshot) -> Result<Self> {
        let ranges = snapshot.alphabet().character_ranges();
        if ranges.is_empty() {
            return Ok(Letters::of(snapshot));
        }
        if ranges.iter().flat_map(|&(first, last, _)| first..=last).nth(LETTERS).is_some() {
            return Err(bounds::exceeded("the alphabet with its classes spelled out", LETTERS, "characters")
                .with_help("name the characters that matter with --alphabet, or write narrower classes"));
        }
        let mut letters = vec![Vec::new(); snapshot.alphabet().letters().len()];
        ranges
            .iter()
            .for_each(|&(first, last, letter)| letters[letter as usize].extend((first..=last).map(String::from)));
        Ok(Letters(letters))
    }

    /// The symbols of each letter, as a format writes them.
    pub(super) fn written(&self, write: impl Fn(&str) -> Result<String>) -> Result<Vec<Vec<String>>> {
        self.0.iter().map(|names| names.iter().map(|name| write(name)).collect()).collect()
    }
}
