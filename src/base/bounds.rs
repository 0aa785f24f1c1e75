//! How large an input may be. `docs/syntax.md` lists these limits for users.

use crate::base::error::{Error, ErrorKind};
use crate::base::text::grouped;

/// Bytes of one expression's text, and so of one printed term.
pub(crate) const TEXT_BYTES: usize = 16 << 20;
/// Open parentheses at one place, and stars or repeats on top of each other.
pub(crate) const NESTING: usize = 5_000;
/// Open parentheses and signs at one place of a function's definition.
pub(crate) const DEFINITION_NESTING: usize = 1_000;
/// Levels of a regex that an inner anchor splits.
pub(crate) const ANCHOR_NESTING: usize = 250;
/// The count of a repeat that an inner anchor makes the reader write out.
pub(crate) const ANCHOR_REPEAT: u32 = 1_000;
/// The count in `E{n}`.
pub(crate) const REPEAT: u32 = 5_000_000;
/// Symbols of an expression with its repeats written out.
pub(crate) const SYMBOLS: u64 = 20_000_000;
/// Letters of an alphabet.
pub(crate) const LETTERS: usize = 65_536;
/// Digits of a written weight, counting those that an exponent stands for.
pub(crate) const DIGITS: usize = 10_000;
/// Bits of a computed weight.
pub(crate) const WEIGHT_BITS: u64 = 1 << 25;
/// Bits of a number inside a defined function, where nested squarings would reach the above slowly.
pub(crate) const DEFINITION_BITS: usize = 1 << 20;
/// Word operations in one call of a defined function, which no cap can interrupt: about half a second.
pub(crate) const DEFINITION_WORK: u64 = 1 << 28;
/// Bytes of the weights that an expression's own parts give the empty word.
pub(crate) const INITIAL_WEIGHT_BYTES: usize = 128 << 20;

pub(crate) fn exceeded(what: &str, limit: impl std::fmt::Display, unit: &str) -> Error {
    Error::new(ErrorKind::TooLarge, format!("{what} is past the limit of {} {unit}", grouped(limit)))
}
