//! The commands and their options. The doc comments here are the text of `--help`.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand};
use derivata::random::Operator;
use derivata::support::SupportKind;
use derivata::weight::WeightKind;
use derivata::{Alphabet, Direction, Format, Function, Identities, Limits, Options, Syntax};

use crate::values::{self, Cap, named};
use crate::{Failure, Result};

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
    /// Build the automaton, up to the caps
    #[command(after_help = "\
Examples:
  derivata explore 'ExtDist(a*.b*+b*.a*,b*.a*.b*,a*.b*.a*)' --support gradcomb
  derivata explore '(a+b)*.a.(a+b){19}' --support maybe --max-states none --format stats
  derivata explore --syntax regex '(a|b)*abb' --support maybe --minimize --output abb.svg")]
    Explore(Explore),
    /// Weigh words, one a line
    #[command(
        override_usage = "derivata weight [OPTIONS] <EXPR> [WORD]...",
        after_help = "\
Examples:
  derivata weight 'ExtDist(a*.b*+b*.a*,b*.a*.b*,a*.b*.a*)' aaa aab ''
  derivata weight 'Cap(a*.a*,a*)' --define 'Cap(x,y)=min(x,3)*y' --words words.txt"
    )]
    Weight(Weigh),
    /// Print the derivative by a word, as a value of the support
    #[command(
        override_usage = "derivata derive [OPTIONS] <EXPR> <WORD>",
        after_help = "\
Example:
  derivata derive 'ExtDist(a*.b*+b*.a*,b*.a*.b*,a*.b*.a*)' aab"
    )]
    Derive(Derive),
    /// List the first words of non-zero weight, shortest first
    #[command(after_help = "Example:\n  derivata words '(a+b)*.b.([2]*>a+[2]*>b)*' --count 10")]
    Words(Words),
    /// Measure states and term sizes by depth
    #[command(after_help = "\
Examples:
  derivata growth 'Max(a*.a*,b).c*' --support lincomb,gradcomb --max-depth 12 --output growth.svg
  derivata growth 'a*.a*' --support maybe --identities trivial --along a --max-depth 8")]
    Growth(Growth),
    /// Prove the automaton finite or infinite
    #[command(
        after_help = "Example:\n  derivata finite 'ExtDist(a*.b*+b*.a*,b*.a*.b*,a*.b*.a*).c*' --support gradcomb"
    )]
    Finite(Finite),
    /// Decide whether two expressions weigh every word alike
    #[command(
        override_usage = "derivata equiv [OPTIONS] <EXPR> <EXPR>",
        after_help = "Example:\n  derivata equiv '(a+b)*' 'a*.b*'"
    )]
    Equiv(Equiv),
    /// Draw proper expressions uniformly, one a line
    #[command(after_help = "\
Examples:
  derivata random --size 30 --count 1000 --seed 1 --alphabet abc
  derivata random --size 12 --weights nat --functions Max,ExtDist:3")]
    Random(Random),
    /// Explore every expression of a file, and write one row for each
    #[command(after_help = "\
Example:
  derivata study expressions.txt --support lincomb,gradlin --finite --max-states 1000 --output results.csv")]
    Study(Study),
    /// Start the web explorer
    #[cfg(feature = "server")]
    Serve {
        /// The port; 0 takes any free one
        #[arg(long, default_value_t = 8080)]
        port: u16,
        /// The address to listen on. The server has no login, so take care with any but loopback
        #[arg(long, default_value = "127.0.0.1")]
        host: std::net::IpAddr,
        /// Also answer requests addressed to this name (repeatable)
        #[arg(long, value_name = "NAME")]
        allow_host: Vec<String>,
    },
    /// Print a shell's completion script
    #[command(
        after_help = "Example:\n  derivata completions bash > ~/.local/share/bash-completion/completions/derivata"
    )]
    Completions {
        #[arg(ignore_case = true)]
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub(crate) struct Explore {
    #[command(flatten)]
    pub(crate) job: Job,
    /// Merge equivalent states; needs a complete automaton and --support maybe
    #[arg(long, alias = "minimise")]
    pub(crate) minimize: bool,
    /// After the caps, also expand these open states, in this order
    #[arg(long, value_name = "STATES", value_delimiter = ',')]
    pub(crate) expand: Vec<usize>,
    /// [default: summary, or by the extension of --output]
    #[arg(long, value_parser = named::<Format>(Format::ALL))]
    pub(crate) format: Option<Format>,
}

#[derive(Args)]
pub(crate) struct Weigh {
    #[command(flatten)]
    pub(crate) job: Job,
    /// The words; '' is the empty word
    pub(crate) word: Vec<String>,
    /// Also weigh the words of this file, one a line; - is standard input
    #[arg(long, value_name = "FILE")]
    pub(crate) words: Option<PathBuf>,
    /// [default: summary]
    #[arg(long, value_parser = values::format(&["summary", "json"]))]
    pub(crate) format: Option<Format>,
}

#[derive(Args)]
pub(crate) struct Derive {
    #[command(flatten)]
    pub(crate) job: Job,
    /// The word; '' is the empty word
    pub(crate) word: Option<String>,
    /// [default: summary]
    #[arg(long, value_parser = values::format(&["summary", "json"]))]
    pub(crate) format: Option<Format>,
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

#[derive(Args)]
pub(crate) struct Finite {
    #[command(flatten)]
    pub(crate) job: Job,
    /// [default: summary]
    #[arg(long, value_parser = values::format(&["summary", "json"]))]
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

#[derive(Args)]
pub(crate) struct Study {
    /// One expression a line, or CSV or JSON Lines with an `expression` column; - is standard input
    pub(crate) file: PathBuf,
    /// Add each automaton's verdict: finite, infinite or unknown
    #[arg(long)]
    pub(crate) finite: bool,
    /// Write the rows to this .csv or .jsonl file
    #[arg(long, short, value_name = "PATH")]
    pub(crate) output: Option<PathBuf>,
    /// [default: csv, or by the extension of --output]
    #[arg(long, value_parser = values::format(&["csv", "jsonl"]))]
    pub(crate) format: Option<Format>,
    /// Keep the rows that --output already has, and add the others
    #[arg(long, requires = "output")]
    pub(crate) resume: bool,
    /// Replace the rows that --output already has
    #[arg(long, alias = "force", requires = "output", conflicts_with = "resume")]
    pub(crate) overwrite: bool,
    #[command(flatten)]
    pub(crate) model: Model,
    #[command(flatten)]
    pub(crate) caps: Caps,
}

/// What every command on one expression takes.
#[derive(Args)]
pub(crate) struct Job {
    /// The expression
    pub(crate) expr: Option<String>,
    /// Read the expression from this file; - is standard input
    #[arg(long, short, value_name = "PATH")]
    pub(crate) file: Vec<PathBuf>,
    /// Write to this file, atomically
    #[arg(long, short, value_name = "PATH")]
    pub(crate) output: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) model: Model,
    #[command(flatten)]
    pub(crate) caps: Caps,
}

const MEANING: &str = "Meaning";
const CAPS: &str = "Caps";

#[derive(Args)]
pub(crate) struct Series {
    /// The semiring [default: inferred]
    #[arg(long, help_heading = MEANING, value_parser = named::<WeightKind>(&["bool", "nat", "int", "rational", "real", "tropical", "mod:N"]))]
    weights: Option<WeightKind>,
    /// The letters, as abc, a-z, or names with commas [default: inferred]
    #[arg(long, help_heading = MEANING)]
    alphabet: Option<Alphabet>,
    /// Define a function, as 'Cap(x,y)=min(x,3)*y' (repeatable)
    #[arg(long, help_heading = MEANING, value_name = "DEFINITION")]
    define: Vec<String>,
}

#[derive(Args)]
pub(crate) struct Model {
    /// The monad of the derivatives; growth and study take several, with commas
    #[arg(long, help_heading = MEANING, value_delimiter = ',', default_value = "lincomb", value_parser = named::<SupportKind>(SupportKind::ALL))]
    pub(crate) support: Vec<SupportKind>,
    #[command(flatten)]
    series: Series,
    /// When two terms are the same state
    #[arg(long, help_heading = MEANING, default_value_t, value_parser = named::<Identities>(Identities::ALL))]
    identities: Identities,
    /// The end from which words are read
    #[arg(long, help_heading = MEANING, default_value_t, value_parser = named::<Direction>(Direction::ALL))]
    direction: Direction,
    /// The notation: the paper's, or that of the regex crate
    #[arg(long, help_heading = MEANING, default_value_t, value_parser = named::<Syntax>(Syntax::ALL))]
    pub(crate) syntax: Syntax,
}

#[derive(Args)]
pub(crate) struct Caps {
    /// Leave the states at this distance open
    #[arg(long, help_heading = CAPS, value_name = "N", default_value = "none", value_parser = values::depth)]
    max_depth: Cap<usize>,
    /// Stop before there are more states than this; none lifts the cap
    #[arg(long, help_heading = CAPS, value_name = "N", default_value = "100000", value_parser = values::states)]
    pub(crate) max_states: Cap<usize>,
    /// Stop after this long, as 30s
    #[arg(long, help_heading = CAPS, value_name = "TIME", default_value = "none", value_parser = values::time)]
    timeout: Cap<Duration>,
    /// Stop at this much memory, as 2GiB [default: half of what the process may use]
    #[arg(long, help_heading = CAPS, value_name = "SIZE", value_parser = values::memory)]
    max_memory: Option<Cap<usize>>,
    /// The results do not depend on it [default: all cores]
    #[arg(long, short = 'j', help_heading = CAPS, value_name = "N", value_parser = values::threads)]
    threads: Option<usize>,
}

impl Series {
    pub(crate) fn options(&self) -> Result<Options> {
        let options = Options::new().weights(self.weights).alphabet(self.alphabet.clone());
        self.define.iter().try_fold(options, |options, definition| Ok(options.function(Function::define(definition)?)))
    }
}

impl Model {
    /// Everything but the support.
    pub(crate) fn shared_options(&self) -> Result<Options> {
        Ok(self.series.options()?.identities(self.identities).direction(self.direction).syntax(self.syntax))
    }

    pub(crate) fn options(&self) -> Result<Options> {
        match self.support[..] {
            [support] => Ok(self.shared_options()?.support(support)),
            _ => Err(Failure::new("this command takes one support", "growth and study compare several")),
        }
    }
}

impl Caps {
    /// The caps, with Ctrl-C as the switch from now on.
    pub(crate) fn limits(&self) -> Limits {
        let limits = Limits::new()
            .max_depth(self.max_depth.0)
            .max_states(self.max_states.0)
            .timeout(self.timeout.0)
            .threads(self.threads.unwrap_or(0))
            .cancel(&crate::interrupt::catch());
        match self.max_memory {
            Some(Cap(bytes)) => limits.max_memory(bytes),
            None => limits,
        }
    }
}
