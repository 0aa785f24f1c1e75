//! `weight` and `derive`: what an expression makes of given words.

use clap::{Args, Subcommand};
use derivata::Format;

use crate::job::Job;
use crate::output::write_line;
use crate::words::WordArgs;
use crate::{Exit, Failure, Result, values};

#[derive(Subcommand)]
pub(crate) enum Command {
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
Examples:
  derivata derive 'ExtDist(a*.b*+b*.a*,b*.a*.b*,a*.b*.a*)' aab
  derivata derive 'Max(a*.a*,b).c*' aa --support gradlin --tree"
    )]
    Derive(Derive),
}

pub(crate) fn run(command: Command) -> Result<Exit> {
    match command {
        Command::Weight(args) => weight(&args).map(|()| Exit::Answer),
        Command::Derive(args) => derive(&args).map(|()| Exit::Answer),
    }
}

#[derive(Args)]
pub(crate) struct Weigh {
    #[command(flatten)]
    pub(crate) job: Job,
    #[command(flatten)]
    pub(crate) words: WordArgs,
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
    /// Show the value: each state apart, weights outside, and applications as a tree
    #[arg(long)]
    pub(crate) tree: bool,
    /// [default: summary]
    #[arg(long, value_parser = values::format(&["summary", "json"]))]
    pub(crate) format: Option<Format>,
}

fn weight(args: &Weigh) -> Result<()> {
    let output = args.job.output(args.format)?;
    if !matches!(output.format, Format::Summary | Format::Json) {
        return Err(Failure::new(
            format_args!("weights have no format {}", output.format),
            "use --format summary or json",
        ));
    }
    let (automaton, limits, words) = args.job.automaton_and_words(&args.words)?;
    args.words.answer(&words, &output, |word, out| {
        let weight = automaton.weight_within(word, &limits)?;
        Ok(match output.format {
            Format::Json => write_line(serde_json::json!({"word": word, "weight": weight}), out),
            _ => writeln!(out, "{weight}"),
        }?)
    })
}

fn derive(args: &Derive) -> Result<()> {
    let output = args.job.output(args.format)?;
    let (automaton, words) = args.job.automaton_and_rest(&args.word, None)?;
    let [word] = &words[..] else {
        return Err(Failure::new("this command takes one word after the expression", "'' is the empty word"));
    };
    let derivative = automaton.derive(word, args.job.caps.limits())?;
    if args.tree && output.format == Format::Summary {
        let tree = derivative.tree()?;
        return output.write(|out| Ok(out.write_all(tree.as_bytes())?));
    }
    output.export(&derivative)
}
