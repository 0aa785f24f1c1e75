//! Files as people save them, and writes that never leave half a file.
//!
//! `encoding` and `text` give any text file as UTF-8, and `expression` and `words` read what it holds.
//! `destination` finds what an output path leads to, and `replace` writes there.

pub(crate) mod cells;
mod destination;
mod encoding;
mod expression;
mod replace;
mod text;
mod words;

pub(crate) use destination::{Destination, is_same_file};
pub use encoding::Encoding;
pub use expression::read_expression;
pub(crate) use expression::skipped_pattern;
pub use replace::{abandon_drafts, replace};
pub use text::{Contents, syntax_of};
pub(crate) use text::{TextFile, is_skipped, starts_with_bare_hash};
pub use words::read_words;
