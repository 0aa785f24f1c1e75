//! `study`: one row for each expression of a file.

use std::io::IsTerminal;
use std::path::PathBuf;

use clap::{Args, Subcommand};
use derivata::Format;
use derivata::plot::{Plot, Scale};
use derivata::study::{self, Existing};

use crate::args::{Caps, Model};
use crate::output::{Output, tell, warn};
use crate::{Exit, Failure, Result, progress, values};

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Explore every expression of a file, and write one row for each
    #[command(after_help = "\
Examples:
  derivata study expressions.txt --support lincomb,gradlin --finite --max-states 1000 --output results.csv
  derivata study expressions.txt --support all --explain --output results.jsonl --plot results.svg")]
    Study(Study),
}

pub(crate) fn run(command: Command) -> Result<Exit> {
    match command {
        Command::Study(args) => study(&args).map(|()| Exit::Answer),
    }
}

#[derive(Args)]
pub(crate) struct Study {
    /// One expression a line, or CSV or JSON Lines with an `expression` column; a folder of .smt2 files; - is standard input
    pub(crate) file: PathBuf,
    /// Add each automaton's verdict: finite, infinite or unknown
    #[arg(long)]
    pub(crate) finite: bool,
    /// Add each verdict with its reason, and the prefix and pump of an infinite automaton
    #[arg(long)]
    pub(crate) explain: bool,
    /// Add the least dimension of a linear automaton for each series over nat, int or rational
    #[arg(long, alias = "reduce")]
    pub(crate) dimension: bool,
    /// Add the states of each minimal deterministic automaton
    #[arg(long, alias = "minimize")]
    pub(crate) minimal: bool,
    /// Write the rows to this .csv or .jsonl file
    #[arg(long, short, value_name = "PATH")]
    pub(crate) output: Option<PathBuf>,
    /// [default: csv, or by the extension of --output]
    #[arg(long, value_parser = values::format(&["csv", "jsonl"]))]
    pub(crate) format: Option<Format>,
    /// Also plot the states and the verdicts of all rows, to this .svg or .tex file
    #[arg(long, value_name = "PATH")]
    pub(crate) plot: Option<PathBuf>,
    /// The scale of the plot's states [default: log if there are many]
    #[arg(long, requires = "plot", value_parser = values::named::<Scale>(Scale::ALL))]
    pub(crate) scale: Option<Scale>,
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

fn study(args: &Study) -> Result<()> {
    let output = Output::new(args.output.as_deref(), args.format, Format::Csv)?;
    let plot = args.plot.as_deref().map(|path| Output::new(Some(path), None, Format::Svg)).transpose()?;
    if plot.as_ref().is_some_and(|plot| {
        !matches!(plot.format, Format::Svg | Format::Tikz)
            || plot.path == output.path
            || plot.path.as_ref() == Some(&args.file)
    }) {
        return Err(Failure::new(
            "the plot needs a file of its own, as SVG or LaTeX",
            "write --plot study.svg or --plot study.tex",
        ));
    }
    let study = study::Study::new(args.model.options(std::slice::from_ref(&args.file))?, args.caps.each());
    let study = match args.model.supports() {
        Some(supports) => study.supports(supports),
        None => study.all_supports(),
    };
    let study = study
        .finite(args.finite)
        .explain(args.explain)
        .dimension(args.dimension)
        .minimal(args.minimal)
        .encoding(args.model.encoding);
    let existing = match (args.resume, args.overwrite) {
        (true, _) => Existing::Resume,
        (_, true) => Existing::Overwrite,
        _ => Existing::Refuse,
    };
    let format = if output.format == Format::Summary { Format::Csv } else { output.format };
    let summary =
        progress::studying(output.path.is_some() || !std::io::stdout().is_terminal(), |watcher| match &output.path {
            Some(path) => study.save(&args.file, format, path, existing, watcher),
            None => study.write(&args.file, format, &mut std::io::stdout().lock(), watcher),
        })?;
    warn(&summary.warnings);
    tell(format_args!("{summary}"));
    if summary.is_interrupted && output.path.is_some() {
        tell(format_args!("note: interrupted; the same command with --resume goes on"));
    }
    plot.filter(|_| !summary.is_interrupted)
        .map_or(Ok(()), |plot| plot.export(&Plot::study(&summary.census).scale(args.scale)))
}
