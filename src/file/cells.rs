//! CSV cells that a spreadsheet will not run as formulas.

use std::borrow::Cow;

const FORMULA_SIGNS: [char; 4] = ['=', '+', '-', '@'];

/// Puts an apostrophe before text that would start a formula. Numbers stay as they are.
pub(crate) fn guarded(text: &str) -> Cow<'_, str> {
    let is_number = text.parse::<f64>().is_ok_and(f64::is_finite);
    let is_risky = text.starts_with(['\t', '\r']) || text.trim_start().starts_with(FORMULA_SIGNS);
    if is_risky && !is_number { format!("'{text}").into() } else { text.into() }
}

/// A text without the guard. A quoted letter such as `'+'` has an even number of apostrophes.
pub(crate) fn unguarded(cell: &str) -> &str {
    let is_guarded = |rest: &&str| {
        (rest.starts_with(FORMULA_SIGNS) || rest.starts_with(['\t', '\r']))
            && rest.matches('\'').count().is_multiple_of(2)
    };
    cell.strip_prefix('\'').filter(is_guarded).unwrap_or(cell)
}
