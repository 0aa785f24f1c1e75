//! `growth`: states and term sizes by depth.

use clap::{Args, Subcommand};
use derivata::Format;

use crate::job::Job;
use crate::{Exit, Result, progress, values};

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Measure states and term sizes by depth
    #[command(after_help = "\
Examples:
  derivata growth 'Max(a*.a*,b).c*' --support lincomb,gradcomb --max-depth 12 --output growth.svg
  derivata growth 'a*.a*' --support maybe --identities trivial --along a --max-depth 8")]
    Growth(Growth),
}

pub(crate) fn run(command: Command) -> Result<Exit> {
    match command {
        Command::Growth(args) => growth(&args).map(|()| Exit::Answer),
    }
}

#[derive(Args)]
pub(crate) struct Growth {
    #[command(flatten)]
    pub(crate) job: Job,
    /// Follow the derivatives by the powers of this word, up to --max-depth or 64
    #[arg(long, value_name = "WORD")]
    pub(crate) along: Option<String>,
    /// [default: summary]
    #[arg(long, value_parser = values::format(&["summary", "csv", "json", "svg"]))]
    pub(crate) format: Option<Format>,
}

fn growth(args: &Growth) -> Result<()> {
    let (job, output) = (&args.job, args.job.output(args.format)?);
    let (automata, limits) = job.automata()?;
    let mut series = Vec::new();
    for automaton in automata {
        series.push(match &args.along {
            Some(word) => automaton.growth_along(word, &limits)?,
            None => progress::exploring(limits.clone(), job.caps.max_states.0, |limits| automaton.growth(limits))?,
        });
    }
    output.export(&series[..])
}
