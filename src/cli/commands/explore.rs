//! `explore`: the automaton itself.

use std::mem::ManuallyDrop;

use clap::{Args, Subcommand};
use derivata::{Format, Limits, Snapshot, Stop};

use crate::job::{Job, Start};
use crate::output::{tell, warn};
use crate::picture::PictureArgs;
use crate::values::named;
use crate::{Exit, Failure, Result, budget, interrupt, progress};

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Build the automaton, up to the caps
    #[command(after_help = "\
Examples:
  derivata explore 'ExtDist(a*.b*+b*.a*,b*.a*.b*,a*.b*.a*)' --support gradcomb
  derivata explore '(a+b)*.a.(a+b){19}' --support maybe --max-states none --format stats
  derivata explore --syntax regex '(a|b)*abb' --support maybe --minimize --output abb.svg
  derivata explore --load part.json --max-states 1e6 --output more.json")]
    Explore(Explore),
}

pub(crate) fn run(command: Command) -> Result<Exit> {
    match command {
        Command::Explore(args) => explore(&args).map(|()| Exit::Answer),
    }
}

#[derive(Args)]
pub(crate) struct Explore {
    #[command(flatten)]
    pub(crate) job: Job,
    /// Give the minimal deterministic automaton; needs --support maybe or det
    #[arg(long, alias = "minimise")]
    pub(crate) minimize: bool,
    /// Give an automaton of least dimension over rational, and else the quotient by bisimulation
    #[arg(long, conflicts_with = "minimize")]
    pub(crate) reduce: bool,
    /// After the caps, also expand these open states, in this order
    #[arg(long, value_name = "STATES", value_delimiter = ',')]
    pub(crate) expand: Vec<usize>,
    /// Write each class of a regex as its characters, up to 65,536 in all (att, att-log, syms, fado)
    #[arg(long)]
    pub(crate) spell_classes: bool,
    /// [default: summary, or by the extension of --output]
    #[arg(long, value_parser = named::<Format>(Format::ALL))]
    pub(crate) format: Option<Format>,
    #[command(flatten)]
    pub(crate) picture: PictureArgs,
}

fn explore(args: &Explore) -> Result<()> {
    let output = args.job.output(args.format)?;
    if args.spell_classes && !matches!(output.format, Format::Att | Format::AttLog | Format::Symbols | Format::Fado) {
        return Err(Failure::new(
            "--spell-classes is for other tools' formats",
            "add --format att, att-log, syms or fado",
        ));
    }
    // The process is about to end, which frees it faster.
    let start = ManuallyDrop::new(args.job.start()?);
    let snapshot = progress::exploring(args.job.caps.limits(), args.job.caps.max_states.0, |limits| {
        build(args, &start, output.format, limits)
    })?;
    match output.format {
        Format::Dot | Format::Svg | Format::Tikz => output
            .export(&args.picture.after(&snapshot, if args.minimize || args.reduce { &[] } else { &args.expand }))?,
        _ if args.spell_classes => output.export(&snapshot.spelled())?,
        _ => output.export(&snapshot)?,
    }
    warn(&if args.spell_classes { snapshot.spelled().caveats(output.format) } else { snapshot.caveats(output.format) });
    let shows_status = output.path.is_none() && matches!(output.format, Format::Summary | Format::Stats | Format::Json);
    if snapshot.status() != Stop::Complete && !shows_status {
        tell(format_args!("note: the automaton is incomplete: {}", snapshot.status().explanation()));
    }
    Ok(())
}

fn build(args: &Explore, start: &Start, format: Format, mut limits: Limits) -> derivata::Result<Snapshot> {
    let (caps, automaton) = (&args.job.caps, start.automaton());
    if args.minimize && args.expand.is_empty() {
        return match start {
            Start::Loaded(loaded) if loaded.snapshot().status() == Stop::Complete => {
                automaton.minimal(limits.max_states(None).max_depth(None))
            }
            _ => automaton.minimal(limits),
        }
        .or_else(|error| if interrupt::has_come() { Ok(automaton.snapshot()) } else { Err(error) });
    }
    if !args.minimize && !args.reduce {
        limits = budget::explore_writable(automaton, format, (limits, caps.max_states.0), || caps.time_left())?;
    }
    let mut snapshot = match start {
        Start::Fresh(automaton) => automaton.explore(limits).map(|_| automaton.snapshot())?,
        Start::Loaded(loaded) => loaded.explore(limits)?,
    };
    if interrupt::has_come() {
        return Ok(snapshot);
    }
    args.expand.iter().try_for_each(|&state| snapshot.expand(state, caps.limits()))?;
    match start {
        Start::Loaded(loaded) if loaded.is_minimal() => Ok(snapshot),
        _ if args.minimize => snapshot.minimize(caps.limits()),
        _ if args.reduce => snapshot.reduce(caps.limits()),
        _ => Ok(snapshot),
    }
}
