//! What every command on one expression takes, and the automaton that it names.

use std::path::{Path, PathBuf};

use clap::Args;
use derivata::analysis::Parameter;
use derivata::{AnyAutomaton, Format, Limits, Loaded, Options, file};

use crate::args::{Caps, Model, USUAL_STATES, agree};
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
    /// Take the expression, its options and its states from what `explore --format json` wrote
    #[arg(long, value_name = "FILE.json")]
    load: Vec<PathBuf>,
    /// Write to this file, atomically
    #[arg(long, short, value_name = "PATH")]
    pub(crate) output: Option<PathBuf>,
    #[command(flatten)]
    model: Model,
    #[command(flatten)]
    pub(crate) caps: Caps,
}

/// What `explore` goes on from.
pub(crate) enum Start {
    Fresh(AnyAutomaton),
    Loaded(Box<Loaded>),
}

impl Start {
    pub(crate) fn automaton(&self) -> &AnyAutomaton {
        match self {
            Start::Fresh(automaton) => automaton,
            Start::Loaded(loaded) => loaded.automaton(),
        }
    }
}

/// The expressions of a command, how to read them, and the arguments after them.
struct Inputs<const N: usize> {
    texts: [String; N],
    options: Options,
    /// The first automaton that was loaded.
    loaded: Option<Loaded>,
    rest: Vec<String>,
}

impl Job {
    /// The texts of `N` expressions, how to read them, and the caps.
    pub(crate) fn expressions<const N: usize>(&self, later: Option<&String>) -> Result<([String; N], Options, Limits)> {
        let inputs = self.supported(self.only(later)?)?;
        let limits = self.limits(&inputs);
        Ok((inputs.texts, inputs.options, limits))
    }

    /// The automaton of the one expression, with the states that were loaded.
    pub(crate) fn start(&self) -> Result<Start> {
        Ok(match self.supported(self.only(None)?)? {
            Inputs { loaded: Some(loaded), .. } => Start::Loaded(Box::new(loaded)),
            Inputs { texts: [text], options, .. } => Start::Fresh(self.read(&options, &text)?),
        })
    }

    /// The automaton of the one expression, and the caps.
    pub(crate) fn automaton(&self) -> Result<(AnyAutomaton, Limits)> {
        self.automaton_with(|options| options)
    }

    /// The same for a command that sets some options itself.
    pub(crate) fn automaton_with(&self, adjust: impl FnOnce(Options) -> Options) -> Result<(AnyAutomaton, Limits)> {
        let ([text], options, limits) = self.expressions(None)?;
        Ok((self.read(&adjust(options), &text)?, limits))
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
        let Inputs { texts: [text], options, loaded, rest } = self.supported(self.inputs(later, other)?)?;
        Ok((loaded.map_or_else(|| self.read(&options, &text), |loaded| Ok(loaded.into_parts().0))?, rest))
    }

    /// The text of the one expression, the options of each support that is compared, and the caps.
    pub(crate) fn compared(&self) -> Result<(String, Vec<Options>, Limits)> {
        self.compared_family(None)
    }

    /// The same for a text whose counts may name a parameter.
    pub(crate) fn compared_family(&self, family: Option<&Parameter>) -> Result<(String, Vec<Options>, Limits)> {
        let inputs = self.only(None)?;
        let (limits, Inputs { texts: [text], options, .. }) = (self.limits(&inputs), inputs);
        let each = match self.model.supports().as_deref() {
            None => options.under_all_supports(&text, family).map_err(|error| self.blame(error))?,
            Some([]) => vec![options],
            Some(supports) => supports.iter().map(|&support| options.clone().support(support)).collect(),
        };
        Ok((text, each, limits))
    }

    /// One automaton for each support.
    pub(crate) fn automata(&self) -> Result<(Vec<AnyAutomaton>, Limits)> {
        let (text, each, limits) = self.compared()?;
        Ok((each.iter().map(|options| self.read(options, &text)).collect::<Result<_>>()?, limits))
    }

    /// The caps. The default one on states has room for those that were loaded.
    fn limits<const N: usize>(&self, inputs: &Inputs<N>) -> Limits {
        let held = inputs.loaded.as_ref().map_or(0, |loaded| loaded.snapshot().counts().states);
        self.caps
            .limits()
            .max_states(self.caps.max_states.0.map(|most| if most == USUAL_STATES { most.max(held) } else { most }))
    }

    fn only<const N: usize>(&self, later: Option<&String>) -> Result<Inputs<N>> {
        let inputs = self.inputs(later, None)?;
        if inputs.rest.is_empty() { Ok(inputs) } else { Err(miscounted(N, N + inputs.rest.len())) }
    }

    /// The expressions come from `--load` first, and then from `--file`.
    fn inputs<'a, const N: usize>(
        &self,
        later: impl IntoIterator<Item = &'a String>,
        other: Option<&Path>,
    ) -> Result<Inputs<N>> {
        if self
            .load
            .iter()
            .chain(&self.file)
            .map(PathBuf::as_path)
            .chain(other)
            .filter(|&path| path == Path::new("-"))
            .count()
            > 1
        {
            return Err(Failure::new("standard input can be read only once", "put one of the two in a file"));
        }
        self.caps.time_left();
        let (model, mut texts) = (&self.model, Vec::new());
        let (mut options, mut syntax, mut first) =
            (model.options(&self.file)?, model.syntax(&self.file), None::<Loaded>);
        for path in &self.load {
            let limits = self.caps.limits();
            interrupt::release();
            let loaded = model.options(&[])?.load_encoded(path, model.encoding, limits)?;
            model.agree_with(&loaded)?;
            warn(loaded.automaton().warnings());
            texts.push(loaded.automaton().expression());
            match &first {
                Some(first) => options = first.shared_with(&loaded)?,
                None => (options, syntax, first) = (loaded.options().clone(), loaded.syntax(), Some(loaded)),
            }
        }
        for path in &self.file {
            let read = file::read_expression(path, syntax, model.encoding)?;
            // They may explain an error that follows.
            warn(&read.warnings);
            options = read.warnings.into_iter().fold(options, Options::warning);
            texts.push(read.value);
        }
        let mut arguments = self.expr.iter().cloned().chain(later.into_iter().cloned());
        texts.extend(arguments.by_ref().take(N.saturating_sub(texts.len())));
        let texts = texts.try_into().map_err(|texts: Vec<String>| miscounted(N, texts.len()))?;
        Ok(Inputs { texts, options, loaded: first, rest: arguments.collect() })
    }

    /// Applies the one support that the command takes.
    fn supported<const N: usize>(&self, inputs: Inputs<N>) -> Result<Inputs<N>> {
        match self.model.supports().as_deref() {
            Some([]) => Ok(inputs),
            Some(&[support]) => {
                inputs.loaded.iter().try_for_each(|loaded| agree(loaded, "support", support.name()))?;
                Ok(Inputs { options: inputs.options.support(support), ..inputs })
            }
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
        "write each in quotes, as 'a*.b', or give it by --file PATH or --load FILE.json",
    )
}
