//! The answers of the analyses, as text, JSON and tables.

mod finiteness;
mod growth;
mod questions;
mod writing;
