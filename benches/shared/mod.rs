//! What the benchmarks and the peers run.
#![allow(dead_code, reason = "each benchmark uses its own part")]

pub(crate) mod jobs;
pub(crate) mod workloads;
