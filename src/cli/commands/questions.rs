//! `words`, `empty`, `subset` and `equiv`: questions about the series.

use clap::{Args, Subcommand};
use derivata::analysis::{Comparison, Containment, Vacancy, Witness};
use derivata::{Direction, Format, Stop};

use crate::job::Job;
use crate::output::{tell, warn};
use crate::{Exit, Result, values};

#[derive(Subcommand)]
pub(crate) enum Command {
    /// List the first words of non-zero weight, shortest first
    #[command(
        after_help = "Words come in the same order whatever --direction says: the search runs from both ends.\n\nExample:\n  derivata words '(a+b)*.b.([2]*>a+[2]*>b)*' --count 10"
    )]
    Words(Words),
    /// Decide whether every word has the weight zero
    #[command(after_help = "\
Examples:
  derivata empty '[ab]*.a.a.[ab]{20} & Not([ab]*.a.[ab]{20})'
  derivata empty --any --file problem.smt2")]
    Empty(Question),
    /// Decide whether every word of one expression is a word of another
    #[command(
        override_usage = "derivata subset [OPTIONS] <EXPR> <EXPR>",
        after_help = "Example:\n  derivata subset 'a*.b' 'a?.b'"
    )]
    Subset(Pair),
    /// Decide whether two expressions weigh every word alike
    #[command(
        override_usage = "derivata equiv [OPTIONS] <EXPR> <EXPR>",
        after_help = "Example:\n  derivata equiv '(a+b)*' 'a*.b*'"
    )]
    Equiv(Pair),
}

pub(crate) fn run(command: Command) -> Result<Exit> {
    match command {
        Command::Words(args) => words(&args),
        Command::Empty(args) => empty(&args),
        Command::Subset(args) => subset(&args),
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
pub(crate) struct Question {
    #[command(flatten)]
    job: Job,
    /// Show the first witness that is found, which may come much sooner than a shortest one
    #[arg(long)]
    any: bool,
    /// [default: summary]
    #[arg(long, value_parser = values::format(&["summary", "json"]))]
    format: Option<Format>,
}

impl Question {
    fn witness(&self) -> Witness {
        if self.any { Witness::Any } else { Witness::Shortest }
    }
}

#[derive(Args)]
pub(crate) struct Pair {
    #[command(flatten)]
    question: Question,
    /// The second expression; a second --file stands in for it
    #[arg(value_name = "EXPR")]
    other: Option<String>,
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

fn empty(question: &Question) -> Result<Exit> {
    let (job, output) = (&question.job, question.job.output(question.format)?);
    let ([text], options, limits) = job.expressions(None)?;
    let answer = options.emptiness(&text, question.witness(), limits).map_err(|error| job.blame(error))?;
    warn(&answer.warnings);
    output.export(&answer)?;
    Ok(exit(answer.verdict, Vacancy::Empty, Vacancy::Nonempty))
}

fn subset(Pair { question, other }: &Pair) -> Result<Exit> {
    let (job, output) = (&question.job, question.job.output(question.format)?);
    let ([left, right], options, limits) = job.expressions(other.as_ref())?;
    let answer = options.inclusion(&left, &right, question.witness(), limits)?;
    warn(&answer.warnings);
    output.export(&answer)?;
    Ok(exit(answer.verdict, Containment::Subset, Containment::NotSubset))
}

fn equiv(Pair { question, other }: &Pair) -> Result<Exit> {
    let (job, output) = (&question.job, question.job.output(question.format)?);
    let ([left, right], options, limits) = job.expressions(other.as_ref())?;
    let answer = options.equivalence_with(&left, &right, question.witness(), limits)?;
    warn(&answer.warnings);
    output.export(&answer)?;
    Ok(exit(answer.verdict, Comparison::Equivalent, Comparison::Different))
}

fn exit<V: PartialEq>(verdict: V, yes: V, no: V) -> Exit {
    match verdict {
        _ if verdict == yes => Exit::Answer,
        _ if verdict == no => Exit::Different,
        _ => Exit::Unknown,
    }
}
