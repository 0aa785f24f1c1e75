//! An automaton as a picture. `docs/pictures.md` says how to read one.
//!
//! `diagram` turns the automaton, or a `neighbourhood` in it, into shapes with texts in a `notation`, which is all
//! that `dot` needs. For `svg` and `tikz`, `layout` measures them as a `sketch`, `place` sets its nodes, and `route`
//! draws each `curve` where the `canvas` is still clear.

mod canvas;
mod choices;
mod curve;
mod diagram;
mod dot;
mod layout;
mod neighbourhood;
mod notation;
mod place;
mod route;
mod sketch;
mod svg;
mod tikz;
mod typeset;

use std::io::Write;

use super::{Export, Format};
use crate::base::error::Result;
use crate::explore::Snapshot;
use choices::Choices;
pub use choices::{Labels, Layout};

/// A [`Snapshot`] to be drawn as DOT, SVG or TikZ.
///
/// ```
/// use derivata::{Export, Format, Labels, Layout, Limits, Options, Picture};
///
/// let automaton = Options::new().automaton("(a+b)*.a")?;
/// automaton.explore(Limits::new())?;
/// let snapshot = automaton.snapshot();
/// let svg = Picture::of(&snapshot).labels(Labels::Numbers).layout(Layout::Right).render(Format::Svg)?;
/// assert!(svg.contains("<circle") && svg.contains("0: (a+b)*.a"));
/// # Ok::<(), derivata::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Picture<'a> {
    snapshot: &'a Snapshot,
    choices: Choices,
}

impl<'a> Picture<'a> {
    /// The whole automaton, with its terms in boxes.
    pub fn of(snapshot: &'a Snapshot) -> Self {
        Picture { snapshot, choices: Choices::default() }
    }

    /// Chooses what is written in the states.
    pub fn labels(mut self, labels: Labels) -> Self {
        self.choices.labels = labels;
        self
    }

    /// Chooses the direction. With `None`, SVG and TikZ take the one that comes out clearer, and DOT runs right.
    pub fn layout(mut self, layout: impl Into<Option<Layout>>) -> Self {
        self.choices.layout = layout.into();
        self
    }

    /// Draws only this state and the nearest ones, which works for an automaton of any size.
    pub fn around(mut self, state: impl Into<Option<usize>>) -> Self {
        self.choices.around = state.into();
        self
    }

    /// Names the states that were given to [`Snapshot::expand`], in order. In SVG and TikZ, what there was before
    /// each expansion then stays in its place.
    pub fn expanded(mut self, states: &[usize]) -> Self {
        self.choices.expanded = states.to_vec();
        self
    }
}

impl Export for Picture<'_> {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        match format {
            Format::Dot => dot::write(self.snapshot, &self.choices, out),
            Format::Svg => svg::write(self.snapshot, &self.choices, out),
            Format::Tikz => tikz::write(self.snapshot, &self.choices, out),
            _ => Err(format.only("a picture", "svg, tikz or dot")),
        }
    }
}
