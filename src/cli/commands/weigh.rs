//! `weight` and `derive`: what an expression makes of given words.

use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};
use derivata::{Format, file};

use crate::job::Job;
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
Example:
  derivata derive 'ExtDist(a*.b*+b*.a*,b*.a*.b*,a*.b*.a*)' aab"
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

fn weight(args: &Weigh) -> Result<()> {
    let (job, output) = (&args.job, args.job.output(args.format)?);
    let ([text], given) = job.operands(&args.word)?;
    let mut words: Vec<(Option<usize>, String)> = given.into_iter().map(|word| (None, word)).collect();
    if let Some(path) = &args.words {
        if path == Path::new("-") && job.file.contains(path) {
            return Err(Failure::new(
                "standard input cannot hold both the expression and the words",
                "put one of them in a file",
            ));
        }
        words.extend(file::read_words(path)?.into_iter().map(|(line, word)| (Some(line), word)));
    }
    if words.is_empty() {
        return Err(Failure::new(
            "there is no word to weigh",
            "add words after the expression, or --words FILE; '' is the empty word",
        ));
    }
    if !matches!(output.format, Format::Summary | Format::Json) {
        return Err(Failure::new(
            format_args!("weights have no format {}", output.format),
            "use --format summary or json",
        ));
    }
    let (automaton, limits) = job.automaton_of(&text)?;
    let mut reached = None;
    let written = output.write(|out| {
        for (line, word) in &words {
            let weight = automaton.weight_within(word, &limits).inspect_err(|_| reached = *line)?;
            match output.format {
                Format::Json => writeln!(out, "{}", serde_json::json!({"word": word, "weight": weight}))?,
                _ => writeln!(out, "{weight}")?,
            }
        }
        Ok(())
    });
    written.map_err(|failure| match reached.zip(args.words.as_ref()) {
        Some((line, path)) => {
            Failure { report: format!("{}, line {line}: {}", path.display(), failure.report), ..failure }
        }
        None => failure,
    })
}

fn derive(args: &Derive) -> Result<()> {
    let output = args.job.output(args.format)?;
    let ([text], words) = args.job.operands(&args.word)?;
    let [word] = &words[..] else {
        return Err(Failure::new("this command takes one word after the expression", "'' is the empty word"));
    };
    let (automaton, limits) = args.job.automaton_of(&text)?;
    output.export(&automaton.derive(word, limits)?)
}
