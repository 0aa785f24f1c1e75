//! The library against values that were computed without it.

mod cases;
