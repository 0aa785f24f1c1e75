//! `random` and `enumerate`: the expressions of a size, drawn uniformly or all in turn.

use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::{Args, Subcommand};
use derivata::random::{Operator, Recipe};
use derivata::{Format, Identities, Limits, Stop};

use crate::args::Series;
use crate::output::{Output, tell};
use crate::values::{self, Cap, named};
use crate::{Exit, Result};

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Draw proper expressions uniformly, one a line
    #[command(after_help = "\
Examples:
  derivata random --size 30 --count 1000 --seed 1 --alphabet abc
  derivata random --size 12 --weights nat --functions Max,ExtDist:3")]
    Random(Random),
    /// List every proper expression of a size, one a line
    #[command(after_help = "\
Examples:
  derivata enumerate --size 5
  derivata enumerate --size 1..7 --alphabet a --weights nat --functions Max --distinct")]
    Enumerate(Enumerate),
}

pub(crate) fn run(command: Command) -> Result<Exit> {
    match command {
        Command::Random(args) => random(&args),
        Command::Enumerate(args) => enumerate(&args),
    }
}

#[derive(Args)]
pub(crate) struct Random {
    /// The nodes of each tree, at most 5000: letters, constants, weights and operators
    #[arg(long, default_value = "20", value_parser = values::count)]
    size: usize,
    /// How many expressions
    #[arg(long, short = 'n', default_value = "1", value_parser = values::count)]
    count: usize,
    /// The same seed gives the same expressions [default: a fresh one, shown on standard error]
    #[arg(long)]
    seed: Option<u64>,
    #[command(flatten)]
    listing: Listing,
}

#[derive(Args)]
pub(crate) struct Enumerate {
    /// The nodes of each tree, as 5, or 1..7 with both ends
    #[arg(long, value_parser = sizes)]
    size: (usize, usize),
    /// Keep only the first expression of each normal form
    #[arg(long)]
    distinct: bool,
    #[command(flatten)]
    listing: Listing,
    /// Stop when --distinct holds this much memory, as 2GiB [default: half of what the process may use]
    #[arg(long, help_heading = "Caps", value_name = "SIZE", value_parser = values::memory)]
    max_memory: Option<Cap<usize>>,
    /// When two expressions have the same normal form
    #[arg(long, help_heading = "Meaning", default_value_t, value_parser = named::<Identities>(Identities::ALL))]
    identities: Identities,
}

/// What both commands take.
#[derive(Args)]
struct Listing {
    /// The constructs, with commas
    #[arg(long, value_delimiter = ',', default_value = "sum,product,star", value_parser = named::<Operator>(Operator::ALL))]
    operators: Vec<Operator>,
    /// The k of [k]*>E, with commas, or none [default: two small ones if --weights names numbers]
    #[arg(long, value_name = "WEIGHTS", value_delimiter = ',', allow_hyphen_values = true)]
    coefficients: Option<Vec<String>>,
    /// The functions, with commas, as Max or ExtDist:3
    #[arg(long, value_delimiter = ',', value_parser = values::call)]
    functions: Vec<(String, Option<usize>)>,
    /// Write to this file, atomically
    #[arg(long, short, value_name = "PATH")]
    output: Option<PathBuf>,
    #[command(flatten)]
    series: Series,
    /// Stop after this long, as 30s
    #[arg(long, help_heading = "Caps", value_name = "TIME", default_value = "none", value_parser = values::time)]
    timeout: Cap<Duration>,
}

fn sizes(text: &str) -> Result<(usize, usize), String> {
    let (first, last) = text.split_once("..=").or(text.split_once("..")).unwrap_or((text, text));
    let sizes = values::count(first).ok().zip(values::count(last).ok()).filter(|(first, last)| first <= last);
    sizes.ok_or_else(|| "write a size such as 5, or a rising range such as 1..7".into())
}

impl Listing {
    fn recipe(&self, size: usize) -> Recipe {
        let mut recipe = Recipe::new(size).operators(self.operators.iter().copied());
        if let Some(coefficients) = &self.coefficients {
            recipe = recipe.coefficients(
                coefficients.iter().filter(|weight| !weight.is_empty() && !weight.eq_ignore_ascii_case("none")),
            );
        }
        self.functions.iter().fold(recipe, |recipe, (name, arity)| recipe.function(name, *arity))
    }

    fn output(&self) -> Result<Output> {
        Output::new(self.output.as_deref(), Some(Format::Summary), Format::Summary)
    }
}

/// A list that a cap cuts short is kept, and its exit status says that it is not the answer.
fn write_lines(output: &Output, mut lines: impl Iterator<Item = derivata::Result<String>>) -> Result<Exit> {
    let (mut written, mut cut) = (0u64, None);
    output.write(|out| {
        let listed = lines.try_for_each(|line| Ok(writeln!(out, "{}", line?).map(|()| written += 1)?));
        listed.or_else(|error: derivata::Error| {
            cut = error.stop().filter(|&stop| stop != Stop::Interrupted);
            if cut.is_some() { Ok(()) } else { Err(error) }
        })
    })?;
    let Some(stop) = cut else { return Ok(Exit::Answer) };
    tell(format_args!("note: the list is incomplete after {written} lines: {}", stop.explanation()));
    Ok(Exit::Unknown)
}

fn random(args: &Random) -> Result<Exit> {
    let (listing, start) = (&args.listing, Instant::now());
    let (output, sampler) = (listing.output()?, listing.recipe(args.size).sampler(&listing.series.options()?)?);
    let seed = args.seed.unwrap_or_else(|| {
        let seed = RandomState::new().hash_one(()) % 1_000_000_000;
        tell(format_args!("note: --seed {seed} draws these again"));
        seed
    });
    let limits = Limits::new().cancel(&crate::interrupt::catch());
    let remaining = || limits.clone().timeout(listing.timeout.0.map(|time| time.saturating_sub(start.elapsed())));
    write_lines(&output, (0..args.count as u64).map(|index| sampler.draw_within(seed, index, remaining())))
}

fn enumerate(args: &Enumerate) -> Result<Exit> {
    let (listing, (smallest, largest)) = (&args.listing, args.size);
    let (output, options) = (listing.output()?, listing.series.options()?.identities(args.identities));
    let mut limits = Limits::new().timeout(listing.timeout.0).cancel(&crate::interrupt::catch());
    if let Some(Cap(bytes)) = args.max_memory {
        limits = limits.max_memory(bytes);
    }
    let all = listing.recipe(smallest).enumerate(&options, limits)?.up_to(largest)?;
    let mut all = all.distinct(args.distinct).peekable();
    if all.peek().is_none() {
        tell(format_args!("note: no proper expression has this size with these operators"));
    }
    write_lines(&output, all)
}
