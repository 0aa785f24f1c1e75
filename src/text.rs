//! Characters as people type and paste them.

use std::borrow::Cow;

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// The text with its accents composed (NFC), so that `é` is one letter however it was typed.
pub(crate) fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc_quick(text.chars()) == IsNormalized::Yes {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(text.nfc().collect())
    }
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
    format!("{} {noun}{}", crate::error::grouped(count), if count == 1 { "" } else { "s" })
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
