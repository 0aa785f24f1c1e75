//! What can be chosen about a picture.

use crate::base::choice::choice;

choice! {
    /// What a picture writes in its states.
    #[derive(Default)]
    Labels, "labels" {
        /// Boxes that hold the terms.
        #[default]
        Terms = "terms",
        /// Small circles, and a legend of their terms.
        Numbers = "numbers",
    }
}

choice! {
    /// The direction in which a picture leads away from the initial state.
    Layout, "layout" {
        /// From top to bottom.
        Down = "down",
        /// From left to right.
        Right = "right",
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Choices {
    pub(super) labels: Labels,
    pub(super) layout: Option<Layout>,
    pub(super) around: Option<usize>,
    pub(super) expanded: Vec<usize>,
}
