//! Sets of characters, and how they print.

mod cutting;
mod partition;
mod short;

use std::sync::LazyLock;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

pub(super) use cutting::Cutting;
pub(super) use short::short_name;

/// Sorted ranges that neither overlap nor touch.
pub(super) type Ranges = [(char, char)];

pub(super) const EVERYTHING: &Ranges = &[('\0', char::MAX)];

/// The bytes of the longest name that stands for a class in an expression.
const LABEL_BYTES: usize = 40;

/// A class by its ranges if they are few, and else as it was `written`, if it was.
pub(super) fn label(ranges: &Ranges, written: &str) -> String {
    let name = (ranges.len() <= LABEL_BYTES).then(|| name(ranges)).filter(|name| name.len() <= LABEL_BYTES);
    name.unwrap_or_else(|| if written.is_empty() { short_name(ranges, &[]) } else { written.to_owned() })
}

/// One character as itself; several as `[a-z]` or `[^a]`, whichever lists fewer ranges.
pub(super) fn name(ranges: &Ranges) -> String {
    if let [(first, last)] = ranges
        && first == last
    {
        return first.to_string();
    }
    let others = others(ranges);
    if (1..ranges.len()).contains(&others.len()) {
        format!("[^{}]", members(&others))
    } else {
        format!("[{}]", members(ranges))
    }
}

/// What stands between the brackets of a class.
fn members(ranges: &Ranges) -> String {
    let mut text = String::new();
    for &(first, last) in ranges {
        push_escaped(&mut text, first);
        if (first..=last).count() > 2 {
            text.push('-');
        }
        if first != last {
            push_escaped(&mut text, last);
        }
    }
    text
}

fn push_escaped(name: &mut String, c: char) {
    match c {
        '\\' | '[' | ']' | '^' | '-' | '&' | '~' => name.extend(['\\', c]),
        '\n' | '\r' | '\t' => name.extend(c.escape_default()),
        _ if c.is_ascii_graphic() || c == ' ' || (c.is_alphabetic() && c < '\u{250}') => name.push(c),
        _ => name.extend(c.escape_unicode()),
    }
}

pub(super) fn ranges_of(class: &ClassUnicode) -> Box<Ranges> {
    class.iter().map(|range| (range.start(), range.end())).collect()
}

pub(super) fn contains(ranges: &Ranges, c: char) -> bool {
    ranges.get(ranges.partition_point(|&(_, last)| last < c)).is_some_and(|&(first, _)| first <= c)
}

/// The characters of each letter, from all their ranges.
pub(super) fn parts(ranges: Vec<(char, char, u32)>) -> Vec<Vec<(char, char)>> {
    let mut parts = Vec::new();
    for (first, last, letter) in ranges {
        parts.resize(parts.len().max(letter as usize + 1), Vec::new());
        parts[letter as usize].push((first, last));
    }
    parts
}

fn class_of(ranges: impl IntoIterator<Item = (char, char)>) -> ClassUnicode {
    ClassUnicode::new(ranges.into_iter().map(|(first, last)| ClassUnicodeRange::new(first, last)))
}

/// The characters in any of these ranges, which may come in any order.
pub(super) fn union(ranges: impl IntoIterator<Item = (char, char)>) -> Vec<(char, char)> {
    ranges_of(&class_of(ranges)).into()
}

pub(super) fn common(left: &Ranges, right: &Ranges) -> Vec<(char, char)> {
    let mut class = class_of(left.iter().copied());
    class.intersect(&class_of(right.iter().copied()));
    ranges_of(&class).into()
}

fn others(ranges: &Ranges) -> Box<Ranges> {
    let mut class = class_of(ranges.iter().copied());
    class.negate();
    ranges_of(&class)
}

/// The characters of a class in the `regex` crate's spelling.
fn spelled(spelling: &str) -> Option<Box<Ranges>> {
    match regex_syntax::parse(spelling).ok()?.kind() {
        HirKind::Class(Class::Unicode(class)) => Some(ranges_of(class)),
        _ => None,
    }
}

/// The characters of `\w`.
pub(super) fn word() -> &'static Ranges {
    static WORD: LazyLock<Box<Ranges>> = LazyLock::new(|| spelled(r"\w").unwrap_or_default());
    &WORD
}
