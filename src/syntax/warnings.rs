//! Where a text is read one way, and its writer may have meant another.

use std::ops::Range;
use std::sync::Arc;

use crate::base::error::{Error, ErrorKind};

pub(super) const TRY_REGEX: &str = "for the notation of programming languages, use --syntax regex";

/// The first warning of each kind about one text.
pub(super) struct Warnings<'a> {
    text: &'a Arc<str>,
    fixes: Vec<&'static str>,
    pub(super) messages: Vec<String>,
}

impl<'a> Warnings<'a> {
    pub(super) fn new(text: &'a Arc<str>) -> Self {
        Warnings { text, fixes: Vec::new(), messages: Vec::new() }
    }

    /// Says how the text in `span` is read, and how to write the other meaning. The fix tells kinds apart.
    pub(super) fn add(&mut self, span: Range<usize>, reading: &str, fix: &'static str) {
        if !self.fixes.contains(&fix) {
            self.fixes.push(fix);
            let written = crate::base::text::clip(&self.text[span.clone()], 24);
            let cause = format!("`{}` {reading}", crate::base::text::visible(&written));
            self.messages.push(Error::new(ErrorKind::Syntax, cause).at(self.text, span).with_help(fix).to_string());
        }
    }
}

/// Whether a text in the paper's notation is too plain to get a warning, which is quicker to see than to parse it.
pub(crate) fn is_beyond_doubt(text: &str) -> bool {
    text.split(['(', ')', '+', '.', '*']).all(|name| matches!(name.as_bytes(), [] | [b'a'..=b'z']))
}

#[cfg(test)]
mod tests {
    use rand::seq::IndexedRandom;
    use rand::{SeedableRng, rngs::StdRng};

    #[test]
    fn what_is_beyond_doubt_gets_no_warning() {
        let (mut random, mut checked) = (StdRng::seed_from_u64(1), 0);
        let pieces = ["a", "e", "z", "n", "o", "t", "p", "s", "(", ")", "+", ".", "*", "*", "0", "1", "|", "not"];
        for _ in 0..100_000 {
            let text: String = (0..7).map(|_| *pieces.choose(&mut random).unwrap()).collect();
            if let Some(Ok(expr)) = super::is_beyond_doubt(&text).then(|| text.parse::<crate::Expr>()) {
                assert_eq!(expr.warnings(), [""; 0], "{text}");
                checked += 1;
            }
        }
        assert!(checked > 50, "{checked}");
    }
}
