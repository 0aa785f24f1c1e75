//! Reads the values of options.

use std::str::FromStr;
use std::time::Duration;

use clap::builder::{PossibleValue, StringValueParser, TypedValueParser};
use derivata::support::SupportKind;

/// A cap, or `none`.
#[derive(Clone, Copy)]
pub(crate) struct Cap<T>(pub(crate) Option<T>);

fn capped<T>(text: &str, read: impl Fn(&str) -> Option<T>, examples: &str) -> Result<Cap<T>, String> {
    match text.trim() {
        none if none.eq_ignore_ascii_case("none") => Ok(Cap(None)),
        text => read(text).map(|value| Cap(Some(value))).ok_or_else(|| format!("write {examples}, or none")),
    }
}

/// Takes `100000`, `100_000`, `100,000` and `1e5`.
fn whole_number(text: &str) -> Option<usize> {
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let is_grouped = digits.split(',').skip(1).all(|group| group.len() == 3);
    digits
        .replace([',', '_'], "")
        .parse::<usize>()
        .ok()
        .filter(|_| is_grouped)?
        .checked_mul(10usize.checked_pow(exponent.parse().ok()?)?)
}

pub(crate) fn count(text: &str) -> Result<usize, String> {
    whole_number(text.trim()).ok_or_else(|| "write a whole number, such as 20 or 1e6".into())
}

pub(crate) fn depth(text: &str) -> Result<Cap<usize>, String> {
    capped(text, whole_number, "a whole number such as 10")
}

pub(crate) fn states(text: &str) -> Result<Cap<usize>, String> {
    capped(text, |text| whole_number(text).filter(|&states| states > 0), "a whole number from 1, such as 5000 or 1e6")
}

pub(crate) fn time(text: &str) -> Result<Cap<Duration>, String> {
    let read = |text: &str| {
        text.parse().map_or_else(
            |_| humantime::parse_duration(&text.to_lowercase()).ok(),
            |seconds| Duration::try_from_secs_f64(seconds).ok(),
        )
    };
    capped(text, read, "a time such as 500ms, 30s or 2h")
}

pub(crate) fn memory(text: &str) -> Result<Cap<usize>, String> {
    capped(
        text,
        |text| text.parse::<bytesize::ByteSize>().ok()?.as_u64().try_into().ok(),
        "a size such as 200MiB or 2GiB",
    )
}

pub(crate) fn threads(text: &str) -> Result<usize, String> {
    text.trim()
        .parse()
        .ok()
        .filter(|&threads| threads > 0)
        .ok_or_else(|| "write a number from 1; leave the option out for all cores".into())
}

pub(crate) fn call(text: &str) -> Result<(String, Option<usize>), String> {
    let Some((name, arity)) = text.split_once([':', '/']) else { return Ok((text.trim().into(), None)) };
    Ok((name.trim().into(), Some(arity.trim().parse().map_err(|_| "write a function like Max or ExtDist:3")?)))
}

/// Reads a value as the library does, and lists the names in the help and in shell completions.
#[derive(Clone)]
pub(crate) struct Named<T> {
    names: Vec<String>,
    read: fn(&str) -> derivata::Result<T>,
}

pub(crate) fn named<T: FromStr<Err = derivata::Error>>(names: &[impl ToString]) -> Named<T> {
    Named { names: names.iter().map(ToString::to_string).collect(), read: T::from_str }
}

/// A study's JSON has one object a line, so it also answers to `jsonl`.
pub(crate) fn format(names: &[&str]) -> Named<derivata::Format> {
    Named { read: |text| if text.eq_ignore_ascii_case("jsonl") { "json" } else { text }.parse(), ..named(names) }
}

/// A support, or `None` for all that fit.
pub(crate) fn support() -> Named<Option<SupportKind>> {
    let names = SupportKind::ALL.iter().map(ToString::to_string).chain(["all".into()]).collect();
    Named {
        names,
        read: |text| if text.trim().eq_ignore_ascii_case("all") { Ok(None) } else { text.parse().map(Some) },
    }
}

impl<T: Clone + Send + Sync + 'static> TypedValueParser for Named<T> {
    type Value = T;

    fn parse_ref(
        &self,
        command: &clap::Command,
        argument: Option<&clap::Arg>,
        value: &std::ffi::OsStr,
    ) -> Result<T, clap::Error> {
        let read = self.read;
        StringValueParser::new().try_map(move |text| read(&text)).parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.names.iter().map(PossibleValue::new)))
    }
}
