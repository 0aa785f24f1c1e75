//! What both benchmarks run.
#![allow(dead_code, reason = "each benchmark uses its own part")]

pub(crate) mod workloads;
