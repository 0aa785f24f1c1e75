//! The options that commands share. The doc comments here are the text of `--help`.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use derivata::file::{self, Encoding};
use derivata::support::SupportKind;
use derivata::weight::WeightKind;
use derivata::{Alphabet, Direction, Function, Identities, Limits, Loaded, Options, Syntax};

use crate::values::{self, Cap, named};
use crate::{Failure, Result, deadline, interrupt};

pub(crate) const USUAL_STATES: usize = 100_000;
const MEANING: &str = "Meaning";
const CAPS: &str = "Caps";

#[derive(Args)]
pub(crate) struct Series {
    /// The semiring [default: inferred]
    #[arg(long, help_heading = MEANING, value_parser = named::<WeightKind>(&["bool", "nat", "int", "rational", "real", "tropical", "arctic", "mod:N"]))]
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
    /// The monad of the derivatives; growth and study take several, with commas, or all that fit [default: lincomb]
    #[arg(long, help_heading = MEANING, value_delimiter = ',', value_parser = values::support())]
    support: Vec<Option<SupportKind>>,
    #[command(flatten)]
    series: Series,
    /// When two terms are the same state [default: linear]
    #[arg(long, help_heading = MEANING, value_parser = named::<Identities>(Identities::ALL))]
    identities: Option<Identities>,
    /// The end from which words are read [default: left]
    #[arg(long, help_heading = MEANING, value_parser = named::<Direction>(Direction::ALL))]
    direction: Option<Direction>,
    /// The notation [default: monadic, the paper's; smtlib for a .smt2 file]
    #[arg(long, help_heading = MEANING, value_parser = named::<Syntax>(Syntax::ALL))]
    syntax: Option<Syntax>,
    /// The encoding of the files that are read, as windows-1251 [default: UTF-8 or UTF-16]
    #[arg(long, value_name = "NAME")]
    pub(crate) encoding: Option<Encoding>,
}

#[derive(Args)]
pub(crate) struct Caps {
    /// Leave the states at this distance open
    #[arg(long, help_heading = CAPS, value_name = "N", default_value = "none", value_parser = values::depth)]
    max_depth: Cap<usize>,
    /// Stop before there are more states than this; none lifts the cap
    #[arg(long, help_heading = CAPS, value_name = "N", default_value = USUAL_STATES.to_string(), value_parser = values::states)]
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
    /// The supports that were named, or `None` for all that fit.
    pub(crate) fn supports(&self) -> Option<Vec<SupportKind>> {
        self.support.iter().copied().collect()
    }

    /// Refuses an option that says otherwise than a loaded automaton.
    pub(crate) fn agree_with(&self, loaded: &Loaded) -> Result<()> {
        let given = [
            ("weights", self.series.weights.map(|weights| weights.to_string())),
            ("identities", self.identities.map(|identities| identities.to_string())),
            ("direction", self.direction.map(|direction| direction.to_string())),
            ("syntax", self.syntax.map(|syntax| syntax.to_string())),
        ];
        given.into_iter().try_for_each(|(name, given)| given.map_or(Ok(()), |given| agree(loaded, name, &given)))
    }

    /// The syntax that was asked for, or that the files' extension names.
    pub(crate) fn syntax(&self, files: &[PathBuf]) -> Syntax {
        self.syntax.or_else(|| files.iter().find_map(|path| file::syntax_of(path))).unwrap_or_default()
    }

    /// Everything but the support.
    pub(crate) fn options(&self, files: &[PathBuf]) -> Result<Options> {
        let options = self.series.options()?.syntax(self.syntax(files));
        Ok(options.identities(self.identities.unwrap_or_default()).direction(self.direction.unwrap_or_default()))
    }
}

pub(crate) fn agree(loaded: &Loaded, name: &str, given: &str) -> Result<()> {
    match loaded.choices().into_iter().find(|(own, stored)| *own == name && stored != given) {
        Some((_, stored)) => Err(Failure::new(
            format_args!("the loaded automaton has --{name} {stored}, not {given}"),
            "--load stands in for the expression and its options",
        )),
        None => Ok(()),
    }
}

impl Caps {
    /// The caps of a whole command, with what is left of its time. Ctrl-C is their switch from now on.
    pub(crate) fn limits(&self) -> Limits {
        self.share(1)
    }

    /// The same for the next of `parts` computations that are still to share the time.
    pub(crate) fn share(&self, parts: usize) -> Limits {
        let parts = u32::try_from(parts).unwrap_or(u32::MAX).max(1);
        self.each().timeout(self.time_left().map(|left| left / parts)).started().cancel(&interrupt::catch())
    }

    /// The first call starts the clock.
    pub(crate) fn time_left(&self) -> Option<Duration> {
        self.timeout.0.map(deadline::remaining)
    }

    /// The caps for each of many computations.
    pub(crate) fn each(&self) -> Limits {
        let limits = Limits::new()
            .max_depth(self.max_depth.0)
            .max_states(self.max_states.0)
            .timeout(self.timeout.0)
            .threads(self.threads.unwrap_or(0))
            .cancel(&interrupt::switch());
        match self.max_memory {
            Some(Cap(bytes)) => limits.max_memory(bytes),
            None => limits,
        }
    }
}
