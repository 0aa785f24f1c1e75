//! What every other folder uses: errors, caps on a run, limits on input, and text.

pub(crate) mod bounds;
pub(crate) mod choice;
pub(crate) mod error;
pub(crate) mod limits;
pub(crate) mod machine;
pub(crate) mod names;
pub(crate) mod stop;
pub(crate) mod text;
