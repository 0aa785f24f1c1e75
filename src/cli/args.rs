//! The options that commands share. The doc comments here are the text of `--help`.

use std::time::Duration;

use clap::Args;
use derivata::support::SupportKind;
use derivata::weight::WeightKind;
use derivata::{Alphabet, Direction, Function, Identities, Limits, Options, Syntax};

use crate::values::{self, Cap, named};
use crate::{Failure, Result};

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
