//! Commands that match words against an expression.

use clap::Subcommand;

use crate::{Exit, Result};

#[derive(Subcommand)]
pub(crate) enum Command {}

pub(crate) fn run(command: Command) -> Result<Exit> {
    match command {}
}
