//! The options of a picture. The doc comments here are the text of `--help`.

use clap::Args;
use derivata::{Labels, Layout, Picture, Snapshot};

use crate::values::{count, named};

#[derive(Args)]
#[command(next_help_heading = "Pictures (svg, tikz, dot)")]
pub(crate) struct PictureArgs {
    /// Terms in boxes, or numbers in circles with a legend
    #[arg(long, default_value_t, value_parser = named::<Labels>(Labels::ALL))]
    labels: Labels,
    /// The direction away from the initial state [default: the clearer one]
    #[arg(long, value_parser = named::<Layout>(Layout::ALL))]
    layout: Option<Layout>,
    /// Draw only this state and the nearest ones
    #[arg(long, value_name = "STATE", value_parser = count)]
    around: Option<usize>,
    /// Lay the picture out afresh after --expand, which otherwise moves no state
    #[arg(long)]
    tidy: bool,
}

impl PictureArgs {
    pub(crate) fn of<'a>(&self, snapshot: &'a Snapshot) -> Picture<'a> {
        Picture::of(snapshot).labels(self.labels).layout(self.layout).around(self.around)
    }

    /// The picture of a snapshot in which `--expand` named these states.
    pub(crate) fn after<'a>(&self, snapshot: &'a Snapshot, expanded: &[usize]) -> Picture<'a> {
        self.of(snapshot).expanded(if self.tidy { &[] } else { expanded })
    }
}
