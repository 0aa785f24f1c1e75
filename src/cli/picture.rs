//! The options of a picture. The doc comments here are the text of `--help`.

use clap::Args;
use derivata::{Picture, Snapshot};

#[derive(Args)]
pub(crate) struct PictureArgs {}

impl PictureArgs {
    pub(crate) fn of<'a>(&self, snapshot: &'a Snapshot) -> Picture<'a> {
        Picture::of(snapshot)
    }
}
