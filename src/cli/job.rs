//! What every command on one expression takes, and the automaton that it names.

use std::path::{Path, PathBuf};

use clap::Args;
use derivata::{AnyAutomaton, Format, Limits, Options, file};

use crate::args::{Caps, Model};
use crate::output::{Output, warn};
use crate::words::{Word, WordArgs};
use crate::{Failure, Result, interrupt};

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
    model: Model,
    #[command(flatten)]
    pub(crate) caps: Caps,
}

/// The expressions of a command, how to read them, and the arguments after them.
struct Inputs<const N: usize> {
    texts: [String; N],
    options: Options,
    rest: Vec<String>,
}

impl Job {
    /// The texts of `N` expressions, how to read them, and the caps.
    pub(crate) fn expressions<const N: usize>(&self, later: Option<&String>) -> Result<([String; N], Options, Limits)> {
        let Inputs { texts, options, .. } = self.only(later)?;
        Ok((texts, self.supported(options)?, self.caps.limits()))
    }

    /// The automaton of the one expression, and the caps.
    pub(crate) fn automaton(&self) -> Result<(AnyAutomaton, Limits)> {
        self.automaton_with(|options| options)
    }

    /// The same for a command that sets some options itself.
    pub(crate) fn automaton_with(&self, adjust: impl FnOnce(Options) -> Options) -> Result<(AnyAutomaton, Limits)> {
        let ([text], options, _) = self.expressions(None)?;
        Ok((self.read(&adjust(options), &text)?, self.caps.limits()))
    }

    /// The same with the words that follow the expression, and those of `--words`. There is at least one.
    pub(crate) fn automaton_and_words(&self, words: &WordArgs) -> Result<(AnyAutomaton, Limits, Vec<Word>)> {
        let (automaton, given) = self.automaton_and_rest(&words.word, words.words.as_deref())?;
        interrupt::release();
        let words = words.read(given, automaton.alphabet(), self.model.encoding)?;
        Ok((automaton, self.caps.limits(), words))
    }

    /// The automaton, and the arguments that follow the expression. The command also reads the file `other`.
    pub(crate) fn automaton_and_rest<'a>(
        &self,
        later: impl IntoIterator<Item = &'a String>,
        other: Option<&Path>,
    ) -> Result<(AnyAutomaton, Vec<String>)> {
        let Inputs { texts: [text], options, rest } = self.inputs(later, other)?;
        Ok((self.read(&self.supported(options)?, &text)?, rest))
    }

    /// The text of the one expression, the options of each support that is compared, and the caps.
    pub(crate) fn compared(&self) -> Result<(String, Vec<Options>, Limits)> {
        let Inputs { texts: [text], options, .. } = self.only(None)?;
        let each = match &self.model.support[..] {
            [] => vec![options],
            supports => supports.iter().map(|&support| options.clone().support(support)).collect(),
        };
        Ok((text, each, self.caps.limits()))
    }

    /// One automaton for each support.
    pub(crate) fn automata(&self) -> Result<(Vec<AnyAutomaton>, Limits)> {
        let (text, each, _) = self.compared()?;
        Ok((each.iter().map(|options| self.read(options, &text)).collect::<Result<_>>()?, self.caps.limits()))
    }

    fn only<const N: usize>(&self, later: Option<&String>) -> Result<Inputs<N>> {
        let inputs = self.inputs(later, None)?;
        if inputs.rest.is_empty() { Ok(inputs) } else { Err(miscounted(N, N + inputs.rest.len())) }
    }

    /// The expressions come from the files first.
    fn inputs<'a, const N: usize>(
        &self,
        later: impl IntoIterator<Item = &'a String>,
        other: Option<&Path>,
    ) -> Result<Inputs<N>> {
        if self.file.iter().map(PathBuf::as_path).chain(other).filter(|&path| path == Path::new("-")).count() > 1 {
            return Err(Failure::new("standard input can be read only once", "put one of the two in a file"));
        }
        self.caps.time_left();
        let (model, mut texts) = (&self.model, Vec::new());
        let mut options = model.options(&self.file)?;
        for path in &self.file {
            let read = file::read_expression(path, model.syntax(&self.file), model.encoding)?;
            // They may explain an error that follows.
            warn(&read.warnings);
            options = read.warnings.into_iter().fold(options, Options::warning);
            texts.push(read.value);
        }
        let mut arguments = self.expr.iter().cloned().chain(later.into_iter().cloned());
        texts.extend(arguments.by_ref().take(N.saturating_sub(texts.len())));
        let texts = texts.try_into().map_err(|texts: Vec<String>| miscounted(N, texts.len()))?;
        Ok(Inputs { texts, options, rest: arguments.collect() })
    }

    fn supported(&self, options: Options) -> Result<Options> {
        match self.model.support[..] {
            [] => Ok(options),
            [support] => Ok(options.support(support)),
            _ => Err(Failure::new("this command takes one support", "growth and study compare several")),
        }
    }

    fn read(&self, options: &Options, text: &str) -> Result<AnyAutomaton> {
        let automaton = options.automaton_within(text, self.caps.limits()).map_err(|error| self.blame(error))?;
        warn(automaton.warnings());
        Ok(automaton)
    }

    /// Names the file that a place is in.
    pub(crate) fn blame(&self, error: derivata::Error) -> Failure {
        match &self.file[..] {
            [path] if error.span().is_some() && path != Path::new("-") => Failure::from(error).within(path.display()),
            _ => error.into(),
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
