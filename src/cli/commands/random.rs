//! `random`: expressions drawn uniformly.

use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;

use clap::{Args, Subcommand};
use derivata::Format;
use derivata::random::{Operator, Recipe};

use crate::args::Series;
use crate::output::{Output, tell};
use crate::values::{self, named};
use crate::{Exit, Result};

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Draw proper expressions uniformly, one a line
    #[command(after_help = "\
Examples:
  derivata random --size 30 --count 1000 --seed 1 --alphabet abc
  derivata random --size 12 --weights nat --functions Max,ExtDist:3")]
    Random(Random),
}

pub(crate) fn run(command: Command) -> Result<Exit> {
    match command {
        Command::Random(args) => random(&args).map(|()| Exit::Answer),
    }
}

#[derive(Args)]
pub(crate) struct Random {
    /// The nodes of each tree: letters, constants, weights and operators
    #[arg(long, default_value = "20", value_parser = values::count)]
    pub(crate) size: usize,
    /// How many expressions
    #[arg(long, short = 'n', default_value = "1", value_parser = values::count)]
    pub(crate) count: usize,
    /// The same seed gives the same expressions [default: a fresh one, shown on standard error]
    #[arg(long)]
    pub(crate) seed: Option<u64>,
    /// The constructs, with commas
    #[arg(long, value_delimiter = ',', default_value = "sum,product,star", value_parser = named::<Operator>(Operator::ALL))]
    pub(crate) operators: Vec<Operator>,
    /// The k of [k]*>E, with commas, or none [default: two small ones if --weights names numbers]
    #[arg(long, value_name = "WEIGHTS", value_delimiter = ',', allow_hyphen_values = true)]
    pub(crate) coefficients: Option<Vec<String>>,
    /// The functions, with commas, as Max or ExtDist:3
    #[arg(long, value_delimiter = ',', value_parser = values::call)]
    pub(crate) functions: Vec<(String, Option<usize>)>,
    /// Write to this file, atomically
    #[arg(long, short, value_name = "PATH")]
    pub(crate) output: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) series: Series,
}

fn random(args: &Random) -> Result<()> {
    let output = Output::new(args.output.as_deref(), Some(Format::Summary), Format::Summary)?;
    let mut recipe = Recipe::new(args.size).operators(args.operators.iter().copied());
    if let Some(coefficients) = &args.coefficients {
        recipe = recipe.coefficients(
            coefficients.iter().filter(|weight| !weight.is_empty() && !weight.eq_ignore_ascii_case("none")),
        );
    }
    let sampler = args
        .functions
        .iter()
        .fold(recipe, |recipe, (name, arity)| recipe.function(name, *arity))
        .sampler(&args.series.options()?)?;
    let seed = args.seed.unwrap_or_else(|| {
        let seed = RandomState::new().hash_one(()) % 1_000_000_000;
        tell(format_args!("note: --seed {seed} draws these again"));
        seed
    });
    crate::interrupt::catch();
    output
        .write(|out| (0..args.count as u64).try_for_each(|index| Ok(writeln!(out, "{}", sampler.draw(seed, index)?)?)))
}
