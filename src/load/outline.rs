//! The first pass: the fields of the head, and the little of each state that finds it again.

use std::fmt;
use std::io::Read;
use std::str::FromStr;

use indexmap::IndexMap;
use serde::de::{DeserializeOwned, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use super::scanner::{Fault, Scanner};
use super::source::Source;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::Watch;
use crate::base::text::clip;
use crate::export::json::FORMATS;

pub(super) struct Outline<'a> {
    pub(super) source: &'a Source<'a>,
    /// Every field but the states, with its offset.
    pub(super) head: IndexMap<String, (u64, Box<RawValue>)>,
    pub(super) states: Vec<StoredState>,
}

#[derive(Deserialize)]
#[serde(expecting = "a state")]
pub(super) struct StoredState {
    pub(super) term: Digest,
    pub(super) depth: u32,
    pub(super) open: bool,
    #[serde(skip)]
    pub(super) offset: u64,
}

/// Stands for the text of a term. It only guides the search, whose result is then compared in full.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Digest(u64);

impl Digest {
    pub(super) fn of(text: &str) -> Self {
        Digest(const { ahash::RandomState::with_seeds(1, 2, 3, 4) }.hash_one(text))
    }
}

impl<'de> Deserialize<'de> for Digest {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Text;
        impl Visitor<'_> for Text {
            type Value = Digest;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a term")
            }

            fn visit_str<E>(self, text: &str) -> Result<Digest, E> {
                Ok(Digest::of(text))
            }
        }
        deserializer.deserialize_str(Text)
    }
}

impl<'a> Outline<'a> {
    pub(super) fn of(source: &'a Source<'a>, watch: &Watch) -> Result<Self> {
        let mut outline = Outline { source, head: IndexMap::new(), states: Vec::new() };
        let scanned = outline.scan(&mut source.scanner()?, watch);
        watch.check(0)?;
        // Another format may have states of another shape, so that is said first.
        if scanned.is_ok() || outline.head.contains_key("format") {
            let format: String = outline.required("format")?;
            if !FORMATS.contains(&&*format) {
                let message = format!("the format is {}, not {}", clip(&format, 40), FORMATS.join(" or "));
                return Err(outline
                    .blame("format", ErrorKind::Format, &message)
                    .with_help("load what `explore --format json` wrote"));
            }
        }
        scanned.map_err(|fault| source.error(fault))?;
        if outline.states.is_empty() {
            return Err(outline.lacks("states"));
        }
        Ok(outline)
    }

    /// Ends early at a cap.
    fn scan(&mut self, scanner: &mut Scanner<impl Read>, watch: &Watch) -> Result<(), Fault> {
        let mut sign = scanner.sign("{")?;
        while sign != '}' {
            scanner.peek()?;
            let (offset, name) = (scanner.offset(), scanner.value::<String>()?);
            if self.head.contains_key(&name) || (name == "states" && !self.states.is_empty()) {
                return Err(Fault::Wrong(offset, format!("the field `{}` comes twice", clip(&name, 40))));
            }
            scanner.sign(":")?;
            if name == "states" {
                sign = scanner.sign("[")?;
                while sign != ']' {
                    scanner.peek()?;
                    self.states.push(StoredState { offset: scanner.offset(), ..scanner.value()? });
                    if self.states.len().is_multiple_of(1024) && watch.check(0).is_err() {
                        return Ok(());
                    }
                    sign = scanner.sign(",]")?;
                }
            } else {
                self.head.insert(name, (offset, scanner.value()?));
            }
            sign = scanner.sign(",}")?;
        }
        scanner
            .peek()?
            .map_or(Ok(()), |_| Err(Fault::Wrong(scanner.offset(), "there is more after the automaton".into())))
    }

    /// An error at a field of the head.
    pub(super) fn blame(&self, name: &str, kind: ErrorKind, message: &str) -> Error {
        self.source.at(self.head.get(name).map_or(0, |&(offset, _)| offset), kind, message)
    }

    /// An error that the value of a field has caused.
    pub(super) fn within(&self, name: &str, error: &Error) -> Error {
        let blamed = self.blame(name, error.kind(), &format!("in `{name}`, {}", error.message()));
        match error.stop() {
            Some(_) => error.clone(),
            None => error.help().into_iter().fold(blamed, Error::with_help),
        }
    }

    fn lacks(&self, name: &str) -> Error {
        Error::new(ErrorKind::Syntax, format!("cannot load {}: it has no field `{name}`", self.source.name()))
            .with_help("load what `explore --format json` wrote")
    }

    pub(super) fn field<T: DeserializeOwned>(&self, name: &str) -> Result<Option<T>> {
        let value = self.head.get(name).map(|(_, value)| serde_json::from_str(value.get())).transpose();
        value.map_err(|_| {
            self.blame(name, ErrorKind::Syntax, &format!("the field `{name}` has a value of the wrong type"))
        })
    }

    pub(super) fn required<T: DeserializeOwned>(&self, name: &str) -> Result<T> {
        self.field(name)?.ok_or_else(|| self.lacks(name))
    }

    pub(super) fn choice<T: FromStr<Err = Error>>(&self, name: &str) -> Result<T> {
        self.required::<String>(name)?.parse().map_err(|error| self.within(name, &error))
    }

    /// A choice that is left out at its default.
    pub(super) fn choice_or_default<T: FromStr<Err = Error> + Default>(&self, name: &str) -> Result<T> {
        if self.head.contains_key(name) { self.choice(name) } else { Ok(T::default()) }
    }
}
