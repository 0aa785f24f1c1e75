//! The command line: a thin caller of the library.

mod args;
mod budget;
mod commands;
mod deadline;
mod interrupt;
mod job;
mod output;
mod picture;
mod progress;
#[cfg(feature = "server")]
mod server;
mod values;
mod words;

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

    fn tell(self) -> Exit {
        if self.exit != Exit::Answer && !interrupt::has_come() {
            output::tell(format_args!("error: {}", self.report));
        }
        self.exit
    }

    /// Puts the name of a file or a line in front.
    fn within(self, place: impl std::fmt::Display) -> Self {
        Failure { report: format!("{place}: {}", self.report), ..self }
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
    let command = commands::Arguments::parse().command;
    interrupt::listen();
    let exit = commands::run(command).unwrap_or_else(Failure::tell);
    if interrupt::has_come() {
        interrupt::die();
    }
    ExitCode::from(exit as u8)
}
