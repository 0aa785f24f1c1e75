//! Characters as people type and paste them.

use std::borrow::Cow;

use unicode_normalization::char::is_combining_mark;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// The text with its accents composed (NFC), so that `é` is one letter however it was typed.
pub(crate) fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc_quick(text.chars()) == IsNormalized::Yes {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(text.nfc().collect())
    }
}

/// The text with each letter joined to the combining marks after it, where `may_compose(before, after)`.
/// Unlike [`composed`], it replaces no character that stands alone.
pub(crate) fn with_accents_composed(text: &str, may_compose: impl Fn(&str, &str) -> bool) -> Cow<'_, str> {
    if text.is_ascii() || !text.contains(is_combining_mark) {
        return Cow::Borrowed(text);
    }
    let (mut result, mut rest) = (String::new(), text);
    while let Some(base) = rest.chars().next() {
        let after = rest[base.len_utf8()..].trim_start_matches(is_combining_mark);
        let (before, cluster) = (&text[..text.len() - rest.len()], &rest[..rest.len() - after.len()]);
        let is_stable = |c: char| [c].into_iter().nfc().eq([c]);
        if cluster.len() > base.len_utf8() && cluster.chars().all(is_stable) && may_compose(before, after) {
            result.extend(cluster.nfc());
        } else {
            result.push_str(cluster);
        }
        rest = after;
    }
    Cow::Owned(result)
}

/// The plain letter or digit for one in a mathematical typeface, such as `𝑎` or `𝟙`.
pub(crate) fn upright(c: char) -> char {
    let is_styled = matches!(c, '\u{1d400}'..='\u{1d7ff}' | 'ℎ');
    is_styled.then(|| [c].into_iter().nfkc().next()).flatten().unwrap_or(c)
}

/// White space, and the invisible marks that editors and PDFs leave behind.
pub(crate) fn is_blank(c: char) -> bool {
    c.is_whitespace()
        || matches!(c, '\u{feff}' | '\u{200b}' | '\u{2060}' | '\u{ad}' | '\u{200e}' | '\u{200f}' | '\u{1a}')
}

/// The ASCII sign that a typeset one stands for.
pub(crate) fn plain(c: char) -> char {
    match c {
        '∗' | '⋆' | '＊' => '*',
        '·' | '⋅' | '∙' => '.',
        '−' | '–' | '‐' | '‑' => '-',
        '‘' | '’' => '\'',
        _ => c,
    }
}

/// The text with escapes for the characters that XML and terminals cannot show.
pub(crate) fn visible(text: &str) -> Cow<'_, str> {
    let is_hidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    if !text.contains(is_hidden) {
        return Cow::Borrowed(text);
    }
    text.chars().map(|c| if is_hidden(c) { c.escape_unicode().to_string() } else { c.to_string() }).collect()
}

/// `1 state` or `1,234 states`.
pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// The first `most` items with spaces between them, and an ellipsis if there are more.
pub(crate) fn listed(items: impl Iterator<Item = String>, most: usize) -> String {
    items
        .take(most + 1)
        .enumerate()
        .map(|(index, item)| if index < most { item } else { "…".into() })
        .collect::<Vec<_>>()
        .join(" ")
}

/// The first `most` characters of `text`, with an ellipsis if there are more.
pub(crate) fn clip(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// `1234567` as `1,234,567`.
pub(crate) fn grouped(number: impl std::fmt::Display) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// The candidate that `typed` is most likely a misspelling of.
pub(crate) fn nearest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed = clip(typed, 64).to_lowercase();
    let distances = candidates.into_iter().map(|name| (strsim::osa_distance(&typed, &name.to_lowercase()), name));
    distances.filter(|&(distance, name)| distance <= name.len() / 3).min().map(|(_, name)| name)
}
