//! How letters are written: bare, in quotes, or as ranges.

use std::ops::RangeInclusive;

use unicode_normalization::char::is_combining_mark;

use crate::base::bounds::{self, LETTERS};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::text::{is_blank, plain, upright};

/// Whether `c` is a letter without quotes.
pub(super) fn is_bare_letter(c: char) -> bool {
    c.is_ascii_lowercase()
        || (c.is_alphabetic()
            && !c.is_uppercase()
            && !matches!(c, 'ε' | 'ϵ' | 'ˆ')
            && !is_combining_mark(c)
            && upright(c) == c)
}

/// Whether `c` may be part of a group's name.
pub(super) fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '.' | '[' | ']')
}

/// Reads a quoted name after its opening `quote`: the name, and the bytes taken.
pub(super) fn unquote(text: &str, quote: char) -> Option<(String, usize)> {
    let mut name = String::new();
    let mut chars = text.chars();
    loop {
        name.push(match chars.next()? {
            c if c == '\'' || (quote != '\'' && c == '’') => return Some((name, text.len() - chars.as_str().len())),
            '\\' => match chars.next()? {
                c @ ('\\' | '\'') => c,
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                'u' => {
                    let (digits, rest) = chars.as_str().strip_prefix('{')?.split_once('}')?;
                    chars = rest.chars();
                    char::from_u32(u32::from_str_radix(digits, 16).ok()?)?
                }
                _ => return None,
            },
            c => c,
        });
    }
}

/// Reads `a-cxy` as `a..=c`, `x..=x`, `y..=y`.
pub(super) fn letter_ranges(text: &str) -> Result<Vec<RangeInclusive<char>>> {
    let mut ranges = Vec::new();
    let mut letters = 0;
    let mut chars = text.chars().filter(|&c| !is_blank(c));
    while let Some(first) = chars.next() {
        let mut ahead = chars.clone();
        let mut last = first;
        if let (Some('-'), Some(end)) = (ahead.next().map(plain), ahead.next())
            && first.is_alphanumeric()
            && end.is_alphanumeric()
        {
            (last, chars) = (end, ahead);
        }
        if last < first {
            return Err(Error::new(ErrorKind::Syntax, format!("the range {first}-{last} runs backwards"))
                .with_help(format!("write {last}-{first}")));
        }
        letters += (first..=last).count();
        if letters > LETTERS {
            return Err(bounds::exceeded("the list of letters", LETTERS, "letters"));
        }
        ranges.push(first..=last);
    }
    Ok(ranges)
}
