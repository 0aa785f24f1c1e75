//! The commands. Each file has their options and what they do, and its doc comments are the text of `--help`.

mod explore;
mod finite;
mod growth;
mod matching;
mod questions;
mod random;
#[cfg(feature = "server")]
mod serve;
mod study;
mod weigh;

use clap::{CommandFactory, Parser, Subcommand};
use derivata::Format;

use crate::output::Output;
use crate::{Exit, Result};

/// Explores the derivative automata of weighted, extended regular expressions.
#[derive(Parser)]
#[command(
    name = "derivata",
    version,
    max_term_width = 110,
    after_help = "\
Examples:
  derivata explore 'ExtDist(a*.b*+b*.a*,b*.a*.b*,a*.b*.a*)' --max-depth 10
  derivata weight '[2]*>a*.a*' '' a aa
  derivata finite 'Max(a*.a*,b)'
  derivata equiv '(a+b)*' '(a*.b*)*'

Expressions: E+F is the sum, E.F or EF the product, E* the star, 1 the empty word, [2]*>E a weight,
Max(E,F) a function. Quote them for the shell.

Exit status: 0 an answer, 1 different, 2 bad input or a failed read or write, 3 unknown, 130 Ctrl-C."
)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    #[command(flatten)]
    Explore(explore::Command),
    #[command(flatten)]
    Weigh(weigh::Command),
    #[command(flatten)]
    Matching(matching::Command),
    #[command(flatten)]
    Questions(questions::Command),
    #[command(flatten)]
    Growth(growth::Command),
    #[command(flatten)]
    Finite(finite::Command),
    #[command(flatten)]
    Random(random::Command),
    #[command(flatten)]
    Study(study::Command),
    #[cfg(feature = "server")]
    #[command(flatten)]
    Serve(serve::Command),
    /// Print a shell's completion script
    #[command(
        after_help = "Example:\n  derivata completions bash > ~/.local/share/bash-completion/completions/derivata"
    )]
    Completions {
        #[arg(ignore_case = true)]
        shell: clap_complete::Shell,
    },
}

pub(crate) fn run(command: Command) -> Result<Exit> {
    match command {
        Command::Explore(command) => explore::run(command),
        Command::Weigh(command) => weigh::run(command),
        Command::Matching(command) => matching::run(command),
        Command::Questions(command) => questions::run(command),
        Command::Growth(command) => growth::run(command),
        Command::Finite(command) => finite::run(command),
        Command::Random(command) => random::run(command),
        Command::Study(command) => study::run(command),
        #[cfg(feature = "server")]
        Command::Serve(command) => serve::run(command),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "derivata", &mut script);
            Output::new(None, None, Format::Summary)?.write(|out| Ok(out.write_all(&script)?))?;
            Ok(Exit::Answer)
        }
    }
}
