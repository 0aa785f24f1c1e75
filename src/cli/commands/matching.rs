//! `match`: what the groups of an expression bind in given words.

use std::collections::BTreeMap;
use std::io::{self, Write};

use clap::{Args, Subcommand};
use derivata::Format;

use crate::job::Job;
use crate::output::write_line;
use crate::words::WordArgs;
use crate::{Exit, Failure, Result, values};

#[derive(Subcommand)]
pub(crate) enum Command {
    /// List every way that the groups match each word
    #[command(
        override_usage = "derivata match [OPTIONS] <EXPR> [WORD]...",
        after_help = r"Examples:
  derivata match '(?<x>a*).(?<y>a*)' aa
  derivata match --syntax regex '(\w+) \1' 'bye bye' --format json"
    )]
    Match(Match),
}

#[derive(Args)]
pub(crate) struct Match {
    #[command(flatten)]
    job: Job,
    #[command(flatten)]
    words: WordArgs,
    /// [default: summary]
    #[arg(long, value_parser = values::format(&["summary", "json"]))]
    format: Option<Format>,
}

pub(crate) fn run(Command::Match(args): Command) -> Result<Exit> {
    let output = args.job.output(args.format)?;
    if !matches!(output.format, Format::Summary | Format::Json) {
        let cause = format_args!("matches have no format {}", output.format);
        return Err(Failure::new(cause, "use --format summary or json"));
    }
    let (automaton, limits, words) = args.job.automaton_and_words(&args.words)?;
    args.words.answer(&words, &output, |word, out| {
        let matches = automaton.matches(word, &limits)?;
        Ok(match output.format {
            Format::Json => write_line(serde_json::json!({"word": word, "matches": matches}), out),
            _ => write_summary(word, &matches, out),
        }?)
    })?;
    Ok(Exit::Answer)
}

fn write_summary(word: &str, matches: &[BTreeMap<String, String>], out: &mut dyn Write) -> io::Result<()> {
    match matches.len() {
        0 => writeln!(out, "{word:?}: no match"),
        1 => writeln!(out, "{word:?}: 1 match"),
        count => writeln!(out, "{word:?}: {count} matches"),
    }?;
    for bindings in matches {
        let mut bindings: Vec<_> = bindings.iter().collect();
        bindings.sort_by_key(|(name, _)| name.parse::<u64>().unwrap_or(u64::MAX));
        let shown: Vec<String> = bindings.iter().map(|(name, text)| format!("{name}={text:?}")).collect();
        writeln!(out, "  {}", if shown.is_empty() { "nothing is bound".into() } else { shown.join(" ") })?;
    }
    Ok(())
}
