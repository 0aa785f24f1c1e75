//! An automaton as a picture, with its settings.

use std::io::Write;

use super::{Export, Format, dot, svg, tikz};
use crate::base::error::Result;
use crate::explore::Snapshot;

/// A [`Snapshot`] to be drawn as DOT, SVG or TikZ.
#[derive(Clone, Debug)]
pub struct Picture<'a> {
    snapshot: &'a Snapshot,
}

impl<'a> Picture<'a> {
    /// The picture with the default settings.
    pub fn of(snapshot: &'a Snapshot) -> Self {
        Picture { snapshot }
    }
}

impl Export for Picture<'_> {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        match format {
            Format::Dot => dot::write(self.snapshot, out),
            Format::Svg => svg::write(self.snapshot, out),
            Format::Tikz => tikz::write(self.snapshot, out),
            _ => Err(format.only("a picture", "svg, tikz or dot")),
        }
    }
}
