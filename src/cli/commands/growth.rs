//! `growth`: states by depth, or by the parameter of a family.

use clap::{Args, Subcommand};
use derivata::analysis::{self, Family, Parameter};
use derivata::plot::{Plot, Scale};
use derivata::{Export, Format};

use crate::job::Job;
use crate::output::{Output, warn};
use crate::values::{self, named};
use crate::{Exit, Failure, Result, progress};

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Measure states by depth or by a parameter, and find their law
    #[command(after_help = "\
Examples:
  derivata growth 'Max(a*.a*,b).c*' --support lincomb,gradcomb --max-depth 12 --output growth.svg
  derivata growth 'a*.a*' --support maybe --identities trivial --along a --max-depth 8
  derivata growth '(a+b)*.a.(a+b){n}' --family n=1..12 --support maybe,set --output table.tex")]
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
    job: Job,
    /// Follow the derivatives by the powers of this word, up to --max-depth or 64
    #[arg(long, value_name = "WORD")]
    along: Option<String>,
    /// Build one automaton for each n, as n=1..20; counts in the expression may be {n} or {2n+1}
    #[arg(long, value_name = "n=FIRST..LAST", conflicts_with = "along")]
    family: Option<Parameter>,
    /// The scale of a plot's counts [default: log if they grow exponentially]
    #[arg(long, value_parser = named::<Scale>(Scale::ALL))]
    scale: Option<Scale>,
    /// tikz is a LaTeX document with the plot and the table [default: summary, or by the extension of --output]
    #[arg(long, value_parser = values::format(&["summary", "csv", "json", "svg", "tikz"]))]
    format: Option<Format>,
}

fn growth(args: &Growth) -> Result<()> {
    let (job, output) = (&args.job, args.job.output(args.format)?);
    if args.scale.is_some() && !matches!(output.format, Format::Svg | Format::Tikz) {
        return Err(Failure::new("--scale is for plots", "add --format svg or tikz, or --output growth.svg"));
    }
    // A format that cannot hold the answer is refused before the work.
    <[Family]>::write(&[], output.format, &mut std::io::sink())?;
    let Some(parameter) = &args.family else {
        let (automata, limits) = job.automata()?;
        let measure = |limits| analysis::Growth::compare(automata, args.along.as_deref(), limits);
        return export(&progress::exploring(limits, job.caps.max_states.0, measure)?, Plot::growth, args, &output);
    };
    let (text, choices, limits) = job.compared()?;
    let measure = |limits| Family::compare(&choices, &text, parameter, limits);
    let series = progress::exploring(limits, job.caps.max_states.0, measure).map_err(|error| job.blame(error))?;
    series.iter().for_each(|family| warn(&family.warnings));
    export(&series, Plot::family, args, &output)
}

fn export<T>(series: &[T], plot: fn(&[T]) -> Plot, args: &Growth, output: &Output) -> Result<()>
where
    [T]: Export,
{
    match args.scale {
        Some(scale) => output.export(&plot(series).scale(scale)),
        None => output.export(series),
    }
}
