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
