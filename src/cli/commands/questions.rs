//! `words` and `equiv`: questions about the series.

use clap::{Args, Subcommand};
use derivata::analysis::Comparison;
use derivata::{Direction, Format, Stop};

use crate::job::Job;
use crate::output::{tell, warn};
use crate::{Exit, Result, values};

#[derive(Subcommand)]
pub(crate) enum Command {
    /// List the first words of non-zero weight, shortest first
    #[command(after_help = "Example:\n  derivata words '(a+b)*.b.([2]*>a+[2]*>b)*' --count 10")]
    Words(Words),
    /// Decide whether two expressions weigh every word alike
    #[command(
        override_usage = "derivata equiv [OPTIONS] <EXPR> <EXPR>",
        after_help = "Example:\n  derivata equiv '(a+b)*' 'a*.b*'"
    )]
    Equiv(Equiv),
}

pub(crate) fn run(command: Command) -> Result<Exit> {
    match command {
        Command::Words(args) => words(&args),
        Command::Equiv(args) => equiv(&args),
    }
}

#[derive(Args)]
pub(crate) struct Words {
    #[command(flatten)]
    pub(crate) job: Job,
    /// How many words
    #[arg(long, short = 'n', alias = "limit", default_value = "20", value_parser = values::count)]
    pub(crate) count: usize,
    /// [default: summary]
    #[arg(long, value_parser = values::format(&["summary", "json", "csv"]))]
    pub(crate) format: Option<Format>,
}

#[derive(Args)]
pub(crate) struct Equiv {
    #[command(flatten)]
    pub(crate) job: Job,
    /// The second expression; a second --file stands in for it
    #[arg(value_name = "EXPR")]
    pub(crate) other: Option<String>,
    /// [default: summary]
    #[arg(long, value_parser = values::format(&["summary", "json"]))]
    pub(crate) format: Option<Format>,
}

fn words(args: &Words) -> Result<Exit> {
    let (job, output) = (&args.job, args.job.output(args.format)?);
    let (automaton, limits) = job.automaton_with(|options| options.direction(Direction::Left))?;
    let found = automaton.words(args.count, limits)?;
    output.export(&found)?;
    match found.stop {
        Some(Stop::Complete) if found.words.is_empty() => tell(format_args!("note: every word has the weight zero")),
        Some(Stop::Complete) | None => {}
        Some(stop) => tell(format_args!("note: there may be more words: {}", stop.explanation())),
    }
    let is_cut_short = found.words.is_empty() && found.stop.is_some_and(|stop| stop != Stop::Complete);
    Ok(if is_cut_short { Exit::Unknown } else { Exit::Answer })
}

fn equiv(args: &Equiv) -> Result<Exit> {
    let (job, output) = (&args.job, args.job.output(args.format)?);
    let ([left, right], options, limits) = job.expressions(args.other.as_ref())?;
    let answer = options.equivalence(&left, &right, limits)?;
    warn(&answer.warnings);
    output.export(&answer)?;
    Ok(match answer.verdict {
        Comparison::Equivalent => Exit::Answer,
        Comparison::Different => Exit::Different,
        _ => Exit::Unknown,
    })
}
