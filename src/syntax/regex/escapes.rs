//! What follows a backslash, in the `regex` crate, PCRE and Python.

use std::borrow::Cow;

/// An escape that stands for one character of some set.
pub(super) enum Escape<'a> {
    Character(char),
    /// One character, in the `regex` crate's own spelling.
    Coded(&'a str),
    /// A class, in a spelling that the `regex` crate reads both in brackets and outside.
    Class(Cow<'a, str>),
}

/// Reads the escape at the start of `text`, and gives its length. What it does not know, the `regex` crate will name.
pub(super) fn read(text: &str, is_verbose: bool, has_ascii_classes: bool) -> (Escape<'_>, usize) {
    if let Some((c, length)) = foreign_character(&text[1..], is_verbose) {
        return (Escape::Character(c), 1 + length);
    }
    let Some(letter) = text[1..].chars().next() else { return (Escape::Coded(text), 1) };
    let class = |spelling: &'static str| (Escape::Class(spelling.into()), 2);
    let argument = |digits: usize| 2 + argument_length(&text[2..], digits, is_verbose);
    let coded = |length: usize| (Escape::Coded(&text[..length]), length);
    match letter {
        'h' => class(r"[\t\p{Zs}]"),
        'H' => class(r"[^\t\p{Zs}]"),
        'V' => class(r"[^\n-\r\x85\u2028\u2029]"),
        'N' if !text[2..].strip_prefix('{').is_some_and(|name| name.starts_with(char::is_alphabetic)) => {
            class(r"[^\n]")
        }
        'd' if has_ascii_classes => class("[0-9]"),
        'D' if has_ascii_classes => class("[^0-9]"),
        's' if has_ascii_classes => class("[[:space:]]"),
        'S' if has_ascii_classes => class("[[:^space:]]"),
        'w' if has_ascii_classes => class("[[:word:]]"),
        'W' if has_ascii_classes => class("[[:^word:]]"),
        'd' | 'D' | 's' | 'S' | 'w' | 'W' => (Escape::Class(text[..2].into()), 2),
        'p' | 'P' => {
            let written = &text[..argument(1)];
            let spelling = match written[2..].strip_prefix("{^") {
                Some(name) => format!("[^{}{{{name}]", &text[..2]).into(),
                None if &written[2..] == "{L&}" => format!("{}{{LC}}", &text[..2]).into(),
                None => written.into(),
            };
            (Escape::Class(spelling), written.len())
        }
        'x' => coded(argument(2)),
        'u' => coded(argument(4)),
        'U' => coded(argument(8)),
        _ if letter.is_ascii_alphanumeric() => coded(2),
        _ => (Escape::Character(letter), 1 + letter.len_utf8()),
    }
}

/// The bytes of `{…}`, or else of `count` characters.
fn argument_length(text: &str, count: usize, is_verbose: bool) -> usize {
    let mut signs = text.char_indices().filter(|(_, c)| !(is_verbose && c.is_whitespace())).peekable();
    let last = match signs.peek() {
        Some((_, '{')) => signs.find(|&(_, c)| c == '}'),
        _ => signs.nth(count - 1),
    };
    last.map_or(text.len(), |(place, c)| place + c.len_utf8())
}

fn number(digits: &str, radix: u32) -> Option<u32> {
    u32::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'))
}

/// A character in a spelling that the `regex` crate lacks, and the bytes of that after the backslash.
fn foreign_character(text: &str, is_verbose: bool) -> Option<(char, usize)> {
    let braced = |opening: &str, radix| {
        let (digits, _) = text.strip_prefix(opening)?.split_once('}')?;
        Some((char::from_u32(number(digits, radix)?)?, opening.len() + digits.len() + 1))
    };
    let digits = |text: &str, most, radix| text.chars().take(most).take_while(|c| c.is_digit(radix)).count();
    match *text.as_bytes() {
        [b'e', ..] => Some(('\x1b', 1)),
        [b'c', sign @ (b'?'..=b'_' | b'a'..=b'z'), ..] => Some((char::from(sign.to_ascii_uppercase() ^ 0x40), 2)),
        [b'0'..=b'7', ..] => {
            let length = digits(text, 3, 8);
            Some((char::from_u32(number(&text[..length], 8)?)?, length))
        }
        [b'o', ..] => braced("o{", 8),
        [b'N', ..] => braced("N{U+", 16),
        [b'x', ..] if !is_verbose && digits(&text[1..], 2, 16) == 1 => {
            Some((char::from_u32(number(&text[1..2], 16)?)?, 2))
        }
        [b'u', _, _, _, _, b'\\', b'u', ..] => {
            let halves = [number(text.get(1..5)?, 16)? as u16, number(text.get(7..11)?, 16)? as u16];
            char::decode_utf16(halves).next()?.ok().filter(|c| c.len_utf16() == 2).map(|c| (c, 11))
        }
        _ => None,
    }
}
