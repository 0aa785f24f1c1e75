//! What a study reads: a file that lists expressions, or scripts.

use std::path::Path;

use sha2::{Digest, Sha256};

use super::entry::Entry;
use super::listing::Listing;
use super::scripts::Scripts;
use crate::base::error::Result;
use crate::file::{Encoding, syntax_of};
use crate::options::Options;

pub(super) struct Input {
    source: Source,
    /// The number of lines, or of scripts.
    pub(super) lines: usize,
    pub(super) digest: String,
    /// What belongs to no row.
    pub(super) warnings: Vec<String>,
}

enum Source {
    Listing(Listing),
    Scripts(Scripts),
}

impl Input {
    pub(super) fn open(path: &Path, options: &Options, encoding: Option<Encoding>) -> Result<Self> {
        let mut digest = Sha256::new();
        let (lines, warnings, source) = if path.is_dir() || syntax_of(path).is_some() {
            let scripts = Scripts::open(path, encoding, &mut digest)?;
            (scripts.len(), Vec::new(), Source::Scripts(scripts))
        } else {
            let is_letter = options.reading.alphabet.as_ref().is_some_and(|alphabet| alphabet.find("#").is_some());
            let listing = Listing::open(path, encoding, is_letter || options.syntax.is_pattern(), &mut digest)?;
            (listing.lines, listing.warnings.clone(), Source::Listing(listing))
        };
        Ok(Input {
            source,
            lines,
            warnings,
            digest: digest.finalize().iter().map(|byte| format!("{byte:02x}")).collect(),
        })
    }

    /// The names of the other columns.
    pub(super) fn carried_names(&self) -> Result<Vec<String>> {
        match &self.source {
            Source::Listing(listing) => listing.carried_names(),
            Source::Scripts(_) => Ok(Vec::new()),
        }
    }

    /// The entries from the start. Only one such iterator may be read at a time.
    pub(super) fn entries(&self) -> Result<Box<dyn Iterator<Item = Result<Entry>> + Send + '_>> {
        Ok(match &self.source {
            Source::Listing(listing) => Box::new(listing.entries()?),
            Source::Scripts(scripts) => Box::new(scripts.entries().map(Ok)),
        })
    }
}
