//! `explore`: the automaton itself.

use clap::{Args, Subcommand};
use derivata::{Format, Stop};

use crate::job::Job;
use crate::output::tell;
use crate::picture::PictureArgs;
use crate::values::named;
use crate::{Exit, Result, progress};

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Build the automaton, up to the caps
    #[command(after_help = "\
Examples:
  derivata explore 'ExtDist(a*.b*+b*.a*,b*.a*.b*,a*.b*.a*)' --support gradcomb
  derivata explore '(a+b)*.a.(a+b){19}' --support maybe --max-states none --format stats
  derivata explore --syntax regex '(a|b)*abb' --support maybe --minimize --output abb.svg")]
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
    /// Merge equivalent states; needs a complete automaton and --support maybe
    #[arg(long, alias = "minimise")]
    pub(crate) minimize: bool,
    /// After the caps, also expand these open states, in this order
    #[arg(long, value_name = "STATES", value_delimiter = ',')]
    pub(crate) expand: Vec<usize>,
    /// [default: summary, or by the extension of --output]
    #[arg(long, value_parser = named::<Format>(Format::ALL))]
    pub(crate) format: Option<Format>,
    #[command(flatten)]
    pub(crate) picture: PictureArgs,
}

fn explore(args: &Explore) -> Result<()> {
    let (job, output) = (&args.job, args.job.output(args.format)?);
    let (automaton, limits) = job.automaton()?;
    let stop = progress::exploring(limits.clone(), job.caps.max_states.0, |limits| automaton.explore(limits))?;
    let mut snapshot = automaton.snapshot();
    if stop != Stop::Interrupted {
        args.expand.iter().try_for_each(|&state| snapshot.expand(state, &limits))?;
        if args.minimize {
            snapshot = snapshot.minimize(&limits)?;
        }
    }
    match output.format {
        Format::Dot | Format::Svg | Format::Tikz => {
            output.export(&args.picture.after(&snapshot, if args.minimize { &[] } else { &args.expand }))?
        }
        _ => output.export(&snapshot)?,
    }
    let shows_status = output.path.is_none() && matches!(output.format, Format::Summary | Format::Stats | Format::Json);
    if snapshot.status() != Stop::Complete && !shows_status {
        tell(format_args!("note: the automaton is incomplete: {}", snapshot.status().explanation()));
    }
    // The process is about to end, which frees it faster.
    std::mem::forget(automaton);
    Ok(())
}
