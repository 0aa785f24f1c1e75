//! What every command on one expression takes, and the automaton that it names.

use std::path::{Path, PathBuf};

use clap::Args;
use derivata::{AnyAutomaton, Format, Limits, Options, file};

use crate::args::{Caps, Model};
use crate::output::{Output, warn};
use crate::{Failure, Result};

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

impl Job {
    /// `N` expressions, from the files first, and the arguments that are left.
    pub(crate) fn operands<'a, const N: usize>(
        &self,
        later: impl IntoIterator<Item = &'a String>,
    ) -> Result<([String; N], Vec<String>)> {
        let mut arguments = self.expr.iter().cloned().chain(later.into_iter().cloned());
        let mut texts = self
            .file
            .iter()
            .map(|path| file::read_expression(path, self.model.syntax))
            .collect::<Result<Vec<_>, _>>()?;
        texts.extend(arguments.by_ref().take(N.saturating_sub(texts.len())));
        let texts = texts.try_into().map_err(|texts: Vec<String>| miscounted(N, texts.len()))?;
        Ok((texts, arguments.collect()))
    }

    /// The texts of `N` expressions, how to read them, and the caps.
    pub(crate) fn expressions<const N: usize>(&self, later: Option<&String>) -> Result<([String; N], Options, Limits)> {
        Ok((self.texts(later)?, self.model.options()?, self.caps.limits()))
    }

    fn texts<const N: usize>(&self, later: Option<&String>) -> Result<[String; N]> {
        let (texts, rest) = self.operands(later)?;
        if rest.is_empty() { Ok(texts) } else { Err(miscounted(N, N + rest.len())) }
    }

    /// The automaton of the one expression, and the caps.
    pub(crate) fn automaton(&self) -> Result<(AnyAutomaton, Limits)> {
        self.automaton_with(|options| options)
    }

    /// The same for a command that sets some options itself.
    pub(crate) fn automaton_with(&self, adjust: impl FnOnce(Options) -> Options) -> Result<(AnyAutomaton, Limits)> {
        let ([text], options, limits) = self.expressions(None)?;
        Ok((self.read(&adjust(options), &text, &limits)?, limits))
    }

    pub(crate) fn automaton_of(&self, text: &str) -> Result<(AnyAutomaton, Limits)> {
        let limits = self.caps.limits();
        Ok((self.read(&self.model.options()?, text, &limits)?, limits))
    }

    /// One automaton for each support.
    pub(crate) fn automata(&self) -> Result<(Vec<AnyAutomaton>, Limits)> {
        let ([text], options, limits) = (self.texts(None)?, self.model.shared_options()?, self.caps.limits());
        let automata =
            self.model.support.iter().map(|&support| self.read(&options.clone().support(support), &text, &limits));
        Ok((automata.collect::<Result<_>>()?, limits))
    }

    fn read(&self, options: &Options, text: &str, limits: &Limits) -> Result<AnyAutomaton> {
        let automaton = options.automaton_within(text, limits).map_err(|error| self.blame(error))?;
        warn(automaton.warnings());
        Ok(automaton)
    }

    /// Names the file that a place is in.
    pub(crate) fn blame(&self, error: derivata::Error) -> Failure {
        let path = self
            .file
            .first()
            .filter(|_| self.file.len() == 1 && error.span().is_some())
            .filter(|&path| path != Path::new("-"));
        let failure = Failure::from(error);
        Failure {
            report: path.map(|path| format!("{}: ", path.display())).unwrap_or_default() + &failure.report,
            ..failure
        }
    }

    pub(crate) fn output(&self, format: Option<Format>) -> Result<Output> {
        Output::new(self.output.as_deref(), format, Format::Summary)
    }
}

fn miscounted(wanted: usize, given: usize) -> Failure {
    let wanted = if wanted == 1 { "one expression" } else { "two expressions" };
    Failure::new(
        format_args!("this command takes {wanted}, and was given {given}"),
        "write each in quotes, as 'a*.b', or give it by --file PATH",
    )
}
