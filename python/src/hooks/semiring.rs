//! A semiring. The engine holds each weight as its text, so it compares and prints them without the GIL.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use derivata::weight::Semiring;
use pyo3::prelude::*;

use crate::calls::in_python;
use crate::weights::Codec;

/// The text of a weight, or of the exception that computing it raised.
#[derive(Clone, Debug)]
pub(crate) struct Text(Arc<str>, Option<Arc<PyErr>>);

impl Text {
    fn of(result: PyResult<String>) -> Self {
        match result {
            Ok(text) => Text(text.into(), None),
            Err(error) => Text(error.to_string().into(), Some(error.into())),
        }
    }

    /// Shorter first, which sorts whole numbers by size.
    fn key(&self) -> (bool, usize, &str) {
        (self.1.is_some(), self.0.len(), &self.0)
    }
}

impl PartialEq for Text {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Text {}

impl PartialOrd for Text {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Text {
    fn cmp(&self, other: &Self) -> Ordering {
        self.key().cmp(&other.key())
    }
}

impl Hash for Text {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

#[derive(Clone)]
pub(crate) struct OwnSemiring {
    /// A `derivata._weights.Arithmetic`, which computes on texts.
    arithmetic: Arc<Py<PyAny>>,
    name: String,
    units: [Text; 2],
    is_commutative: bool,
    is_finite: bool,
    rounds: bool,
}

impl OwnSemiring {
    pub(crate) fn new(arithmetic: Bound<'_, PyAny>) -> PyResult<Self> {
        let (name, units, is_commutative, is_finite, rounds): (_, [String; 2], _, _, _) =
            arithmetic.getattr("facts")?.extract()?;
        let (arithmetic, units) = (arithmetic.unbind().into(), units.map(|text| Text::of(Ok(text))));
        Ok(OwnSemiring { arithmetic, name, units, is_commutative, is_finite, rounds })
    }

    pub(crate) fn codec(&self) -> Codec {
        Codec(Some(Arc::clone(&self.arithmetic)))
    }

    fn binary(&self, method: &str, left: &Text, right: &Text) -> Text {
        [left, right].into_iter().filter(|text| text.1.is_some()).min().cloned().unwrap_or_else(|| {
            Text::of(in_python(|py| self.arithmetic.bind(py).call_method1(method, (&*left.0, &*right.0))?.extract()))
        })
    }

    fn partial(&self, method: &str, text: &str) -> Option<PyResult<String>> {
        in_python(|py| self.arithmetic.bind(py).call_method1(method, (text,))?.extract()).transpose()
    }
}

impl Semiring for OwnSemiring {
    type Value = Text;

    fn name(&self) -> String {
        self.name.clone()
    }

    fn zero(&self) -> Text {
        self.units[0].clone()
    }

    fn one(&self) -> Text {
        self.units[1].clone()
    }

    fn add(&self, left: &Text, right: &Text) -> Text {
        self.binary("add", left, right)
    }

    fn mul(&self, left: &Text, right: &Text) -> Text {
        self.binary("mul", left, right)
    }

    fn parse(&self, text: &str) -> Option<Text> {
        self.partial("parse", text).map(Text::of)
    }

    fn star(&self, value: &Text) -> Option<Text> {
        if *value == self.units[0] { Some(self.one()) } else { self.partial("star", &value.0).map(Text::of) }
    }

    fn take_common_factor(&self, values: &mut [Text]) -> Text {
        let texts: Vec<&str> = values.iter().map(|value| &*value.0).collect();
        let split = in_python(|py| self.arithmetic.bind(py).call_method1("factor", (texts,))?.extract());
        Text::of(split.map(|(factor, rests): (String, Vec<String>)| {
            values.iter_mut().zip(rests).for_each(|(value, rest)| *value = Text::of(Ok(rest)));
            factor
        }))
    }

    fn is_commutative(&self) -> bool {
        self.is_commutative
    }

    fn is_finite(&self) -> bool {
        self.is_finite
    }

    fn rounds(&self) -> bool {
        self.rounds
    }

    fn failure(&self, value: &Text) -> Option<Box<dyn std::error::Error + Send + Sync>> {
        value.1.clone().map(Into::into)
    }

    fn bits(&self, value: &Text) -> u64 {
        8 * value.0.len() as u64
    }
}
