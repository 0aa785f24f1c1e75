//! The script as nested lists, in a flat table so that no depth overflows the stack.

use std::ops::Range;
use std::sync::Arc;

use crate::base::bounds::{self, NESTING};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::Watch;
use crate::base::text::{clip, is_blank};

pub(super) type ItemId = usize;

pub(super) enum Item<'a> {
    List(Vec<ItemId>),
    /// A symbol without its bars, or a keyword.
    Symbol(&'a str),
    /// What starts with a digit or `#`.
    Number(&'a str),
    /// What stands between the quotes.
    Text(&'a str),
}

pub(super) struct Items<'a> {
    pub(super) text: &'a Arc<str>,
    table: Vec<(Item<'a>, Range<usize>)>,
    pub(super) commands: Vec<ItemId>,
}

/// An item in the table and in its list.
const ITEM_BYTES: usize = 96;

impl<'a> Items<'a> {
    pub(super) fn read(text: &'a Arc<str>, watch: &Watch) -> Result<Self> {
        let mut items = Items { text, table: Vec::new(), commands: Vec::new() };
        let fault = |message: &str, at: usize| Error::new(ErrorKind::Syntax, message).at(text, at..at + 1);
        let mut open: Vec<(usize, Vec<ItemId>)> = Vec::new();
        let mut end = 0;
        while let Some(first) = text[end..].chars().next() {
            let (mut start, rest) = (end, &text[end + first.len_utf8()..]);
            end += first.len_utf8();
            let item = match first {
                _ if is_blank(first) => continue,
                ';' => {
                    end += rest.find(['\n', '\r']).unwrap_or(rest.len());
                    continue;
                }
                '(' if open.len() == NESTING => {
                    return Err(bounds::exceeded("the nesting", NESTING, "levels").at(text, start..end));
                }
                '(' => {
                    open.push((start, Vec::new()));
                    continue;
                }
                ')' => {
                    let (opening, members) = open.pop().ok_or_else(|| fault("this `)` closes nothing", start))?;
                    start = opening;
                    Item::List(members)
                }
                '|' => {
                    let length = rest.find('|').ok_or_else(|| fault("this `|` is never closed", start))?;
                    end += length + 1;
                    Item::Symbol(&rest[..length])
                }
                '"' => {
                    let length = quoted_length(rest).ok_or_else(|| {
                        fault("this string is never closed", start).with_help("inside a string, a quote is \"\"")
                    })?;
                    end += length + 1;
                    Item::Text(&rest[..length])
                }
                _ => {
                    end += rest.find(|c| is_blank(c) || "()|\";".contains(c)).unwrap_or(rest.len());
                    let is_number = first.is_ascii_digit() || first == '#';
                    if is_number { Item::Number(&text[start..end]) } else { Item::Symbol(&text[start..end]) }
                }
            };
            open.last_mut().map_or(&mut items.commands, |(_, members)| members).push(items.table.len());
            items.table.push((item, start..end));
            if items.table.len().is_multiple_of(1 << 14) {
                watch.check(items.bytes())?;
            }
        }
        open.last().map_or(Ok(items), |&(opening, _)| Err(fault("this `(` is never closed", opening)))
    }

    pub(super) fn bytes(&self) -> usize {
        ITEM_BYTES * self.table.len()
    }

    pub(super) fn get(&self, id: ItemId) -> &Item<'a> {
        &self.table[id].0
    }

    pub(super) fn span(&self, id: ItemId) -> Range<usize> {
        self.table[id].1.clone()
    }

    pub(super) fn symbol(&self, id: ItemId) -> Option<&'a str> {
        if let &Item::Symbol(name) = self.get(id) { Some(name) } else { None }
    }

    pub(super) fn list(&self, id: ItemId) -> Option<&[ItemId]> {
        if let Item::List(members) = self.get(id) { Some(members) } else { None }
    }

    /// A list's leading symbol, and its other members.
    pub(super) fn call(&self, id: ItemId) -> Option<(&'a str, &[ItemId])> {
        let (&head, rest) = self.list(id)?.split_first()?;
        Some((self.symbol(head)?, rest))
    }

    /// The pairs of `((name item) …)`.
    pub(super) fn pairs(&self, id: ItemId) -> Result<Vec<(&'a str, ItemId)>> {
        let malformed = |id| self.fault(id, "expected a list of pairs such as ((name value))");
        let pair = |&id: &ItemId| match self.call(id) {
            Some((name, &[item])) => Ok((name, item)),
            _ => Err(malformed(id)),
        };
        self.list(id).ok_or_else(|| malformed(id))?.iter().map(pair).collect()
    }

    /// The item as it was written, for a message.
    pub(super) fn quoted(&self, id: ItemId) -> String {
        format!("`{}`", clip(&self.text[self.span(id)], 40).escape_debug())
    }

    pub(super) fn fault(&self, id: ItemId, message: impl Into<String>) -> Error {
        self.blame(id, Error::new(ErrorKind::Syntax, message))
    }

    pub(super) fn blame(&self, id: ItemId, error: Error) -> Error {
        error.at(self.text, self.span(id))
    }
}

/// The bytes before the closing quote. Two quotes stand for one.
fn quoted_length(rest: &str) -> Option<usize> {
    let mut length = rest.find('"')?;
    while rest[length + 1..].starts_with('"') {
        length += 2 + rest[length + 2..].find('"')?;
    }
    Some(length)
}

/// The code points of a string. A backslash that begins no escape of the standard is itself.
pub(super) fn unescaped(mut text: &str) -> Vec<u32> {
    let mut codes = Vec::new();
    while let Some(first) = text.chars().next() {
        let (code, length) = match first {
            '"' => (first.into(), 2),
            _ => escape(text).unwrap_or((first.into(), first.len_utf8())),
        };
        codes.push(code);
        text = &text[length..];
    }
    codes
}

/// The code point of a leading `\uXXXX` or `\u{X…}`, and its bytes.
fn escape(text: &str) -> Option<(u32, usize)> {
    let rest = text.strip_prefix("\\u")?;
    let (digits, marks) = match rest.strip_prefix('{') {
        Some(rest) => (&rest[..rest.bytes().take(6).position(|byte| byte == b'}')?], 4),
        None => (rest.get(..4)?, 2),
    };
    Some((code_point(digits)?, digits.len() + marks))
}

/// The characters of the theory are the code points below this.
pub(super) const CHARACTERS: u32 = 0x3_0000;

/// The character that up to five hexadecimal digits name.
pub(super) fn code_point(digits: &str) -> Option<u32> {
    let is_plain = digits.len() <= 5 && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    u32::from_str_radix(digits, 16).ok().filter(|&code| is_plain && code < CHARACTERS)
}
