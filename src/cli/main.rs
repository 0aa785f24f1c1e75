//! The command line: a thin caller of the library.

mod args;
mod commands;
mod interrupt;
mod job;
mod output;
mod picture;
mod progress;
#[cfg(feature = "server")]
mod server;
mod values;

use std::process::ExitCode;

use clap::Parser;
use derivata::Stop;

/// How a command ended, as its exit status.
#[derive(Clone, Copy, PartialEq)]
enum Exit {
    Answer = 0,
    Different = 1,
    Failure = 2,
    Unknown = 3,
    Interrupted = 130,
}

/// What to tell the user when a command gives no answer.
struct Failure {
    report: String,
    exit: Exit,
}

type Result<T, E = Failure> = std::result::Result<T, E>;

impl Failure {
    fn new(message: impl std::fmt::Display, help: &str) -> Self {
        Failure { report: format!("{message}\nhelp: {help}"), exit: Exit::Failure }
    }
}

impl From<derivata::Error> for Failure {
    fn from(error: derivata::Error) -> Self {
        let exit = match error.stop() {
            Some(Stop::Interrupted) => Exit::Interrupted,
            Some(_) => Exit::Unknown,
            None if output::is_closed_pipe(&error) => Exit::Answer,
            None => Exit::Failure,
        };
        Failure { report: error.report(), exit }
    }
}

fn main() -> ExitCode {
    let exit = commands::run(commands::Arguments::parse().command).unwrap_or_else(|failure| {
        if !matches!(failure.exit, Exit::Answer) && !interrupt::has_come() {
            output::tell(format_args!("error: {}", failure.report));
        }
        failure.exit
    });
    ExitCode::from(if interrupt::has_come() { Exit::Interrupted } else { exit } as u8)
}
