//! See `picture`.
