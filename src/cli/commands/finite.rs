//! `finite`: a proof that the automaton is finite or infinite.

use clap::{Args, Subcommand};
use derivata::Format;
use derivata::analysis::Verdict;

use crate::job::Job;
use crate::{Exit, Result, progress, values};

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Prove the automaton finite or infinite
    #[command(
        after_help = "Example:\n  derivata finite 'ExtDist(a*.b*+b*.a*,b*.a*.b*,a*.b*.a*).c*' --support gradcomb"
    )]
    Finite(Finite),
}

pub(crate) fn run(command: Command) -> Result<Exit> {
    match command {
        Command::Finite(args) => finite(&args),
    }
}

#[derive(Args)]
pub(crate) struct Finite {
    #[command(flatten)]
    pub(crate) job: Job,
    /// [default: summary]
    #[arg(long, value_parser = values::format(&["summary", "json"]))]
    pub(crate) format: Option<Format>,
}

fn finite(args: &Finite) -> Result<Exit> {
    let (job, output) = (&args.job, args.job.output(args.format)?);
    let (automaton, limits) = job.automaton()?;
    let answer = progress::exploring(limits, job.caps.max_states.0, |limits| automaton.finiteness(limits))?;
    output.export(&answer)?;
    Ok(if answer.verdict == Verdict::Unknown { Exit::Unknown } else { Exit::Answer })
}
