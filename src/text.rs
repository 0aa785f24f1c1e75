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
