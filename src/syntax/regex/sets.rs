//! The characters of a class, an escape or a dot, as `regex-syntax` gives them.

use std::cell::RefCell;
use std::fmt::Write;
use std::sync::Arc;

use ahash::AHashMap;
use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Class, HirKind};

use super::escapes::{self, Escape};
use crate::base::bounds::NESTING;
use crate::syntax::class::{self, Ranges};

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Flags {
    pub(super) ignores_case: bool,
    pub(super) is_multiline: bool,
    pub(super) dot_takes_newline: bool,
    pub(super) is_crlf: bool,
    pub(super) is_verbose: bool,
    /// `(?-u)`: nothing may match outside ASCII.
    pub(super) is_ascii: bool,
    /// Python's `(?a)`: `\w`, `\d`, `\s` and `\b` know only ASCII.
    pub(super) has_ascii_classes: bool,
}

/// How many short spellings a thread remembers: the patterns of a study share a few Unicode classes.
const REMEMBERED: usize = 256;

type Spelling = (smallvec::SmallVec<[u8; 32]>, Flags);

thread_local! {
    static KNOWN: RefCell<AHashMap<Spelling, Arc<Ranges>>> = RefCell::default();
}

/// The characters that `spelling` matches, or why the `regex` crate refuses it.
pub(super) fn characters(spelling: &str, flags: Flags) -> Result<Arc<Ranges>, String> {
    let key = (spelling.as_bytes().into(), flags);
    if let Some(known) = KNOWN.with_borrow(|known| known.get(&key).cloned()) {
        return Ok(known);
    }
    let ranges = translate(spelling, flags)?;
    if spelling.len() <= 64 {
        KNOWN.with_borrow_mut(|known| {
            if known.len() == REMEMBERED {
                known.clear();
            }
            known.insert(key, Arc::clone(&ranges));
        });
    }
    Ok(ranges)
}

fn translate(spelling: &str, flags: Flags) -> Result<Arc<Ranges>, String> {
    let mut parser = ParserBuilder::new()
        .nest_limit(4 * NESTING as u32)
        .case_insensitive(flags.ignores_case)
        .dot_matches_new_line(flags.dot_takes_newline)
        .crlf(flags.is_crlf)
        .ignore_whitespace(flags.is_verbose)
        .unicode(!flags.is_ascii)
        .build();
    let hir = parser.parse(spelling).map_err(|error| match error {
        regex_syntax::Error::Parse(error) => error.kind().to_string(),
        regex_syntax::Error::Translate(error) => error.kind().to_string(),
        other => other.to_string(),
    })?;
    let unclear = || "this does not stand for one character".to_owned();
    Ok(match hir.kind() {
        HirKind::Literal(literal) => {
            let c = String::from_utf8_lossy(&literal.0).parse().map_err(|_| unclear())?;
            [(c, c)].into()
        }
        HirKind::Class(Class::Unicode(class)) => class::ranges_of(class).into(),
        HirKind::Class(Class::Bytes(class)) => {
            class.iter().map(|range| (range.start().into(), range.end().into())).collect()
        }
        _ => return Err(unclear()),
    })
}

/// `c` as the `regex` crate reads it anywhere, under any flags.
pub(super) fn spelled(c: char) -> String {
    if c.is_ascii() { format!("\\x{:02x}", c as u32) } else { format!("\\u{{{:x}}}", c as u32) }
}

/// The bytes of the class that opens `text` if classes nest, as in the `regex` crate, and the depth of that.
pub(super) fn nested_extent(text: &str, is_verbose: bool) -> (Option<usize>, usize) {
    /// What came last. It decides whether a bracket is a member.
    #[derive(Clone, Copy, PartialEq)]
    enum Last {
        Opening,
        Negation,
        /// A member that may start a range.
        Member,
        /// The dash of a range.
        Dash,
        /// A `]` or the dashes that open a class, none of which starts a range.
        Lead,
        Other,
    }
    let (mut depth, mut deepest, mut last) = (0, 0, Last::Other);
    let mut chars = text.char_indices().peekable();
    while let Some((place, c)) = chars.next() {
        let is_first = matches!(last, Last::Opening | Last::Negation);
        last = match c {
            _ if is_verbose && c.is_whitespace() => continue,
            '#' if is_verbose => {
                chars.find(|&(_, c)| c == '\n');
                continue;
            }
            '^' if last == Last::Opening => Last::Negation,
            ']' | '-' if is_first => Last::Lead,
            '-' if last == Last::Lead => Last::Lead,
            '-' | '&' | '~' if last != Last::Dash && chars.next_if(|next| next.1 == c).is_some() => Last::Other,
            '-' if last == Last::Member => Last::Dash,
            '[' if last != Last::Dash => {
                depth += 1;
                Last::Opening
            }
            ']' => {
                depth -= 1;
                Last::Other
            }
            _ => {
                chars.next_if(|_| c == '\\');
                if last == Last::Dash { Last::Other } else { Last::Member }
            }
        };
        deepest = deepest.max(depth);
        if depth == 0 {
            return (Some(place + 1), deepest);
        }
    }
    (None, deepest)
}

/// The class that opens `text` as PCRE and Python read it, in the `regex` crate's spelling, and its bytes.
/// There `[`, blanks and `&&` are members, and so is a `-` beside a class.
pub(super) fn flat_class(text: &str, flags: Flags) -> Option<(String, usize)> {
    let first = if text.starts_with("[^") { 2 } else { 1 };
    // Each member's spelling, and whether it is one character. A bare `-` may still make a range.
    let mut members: Vec<(String, bool)> = Vec::new();
    let mut end = first;
    loop {
        let rest = &text[end..];
        let c = rest.chars().next()?;
        let (member, length) = match c {
            ']' if end > first => break,
            '-' => (("-".into(), true), 1),
            '[' if let Some(length) = posix_length(rest) => ((rest[..length].into(), false), length),
            '\\' if rest.starts_with("\\b") => ((spelled('\x08'), true), 2),
            '\\' => match escapes::read(rest, false, flags.has_ascii_classes) {
                (Escape::Character(c), length) => ((spelled(c), true), length),
                (Escape::Coded(code), length) => ((code.into(), true), length),
                (Escape::Class(class), length) => ((class.into(), false), length),
            },
            _ => ((spelled(c), true), c.len_utf8()),
        };
        members.push(member);
        end += length;
    }
    let escaped = |member: &str| if member == "-" { spelled('-') } else { member.to_owned() };
    let (mut class, mut rest) = (text[..first].to_owned(), &members[..]);
    while let [(member, _), after @ ..] = rest {
        class += &escaped(member);
        rest = match rest {
            [(_, true), (dash, _), (last, true), after @ ..] if dash == "-" => {
                let _ = write!(class, "-{}", escaped(last));
                after
            }
            _ => after,
        };
    }
    Some((class + "]", end + 1))
}

/// The bytes of the `[:alpha:]` that opens `text`.
pub(super) fn posix_length(text: &str) -> Option<usize> {
    let name = text.strip_prefix("[:")?;
    let name = name.strip_prefix('^').unwrap_or(name);
    let rest = name.trim_start_matches(|c: char| c.is_ascii_lowercase());
    regex_syntax::ast::ClassAsciiKind::from_name(&name[..name.len() - rest.len()])?;
    rest.starts_with(":]").then(|| text.len() - rest.len() + 2)
}
