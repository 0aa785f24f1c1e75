//! What each command does.

use std::hash::{BuildHasher, RandomState};
use std::io::IsTerminal;
use std::path::Path;

use clap::CommandFactory;
use derivata::analysis::{Comparison, Verdict};
use derivata::random::Recipe;
use derivata::study::{Existing, Study};
use derivata::{AnyAutomaton, Direction, Format, Limits, Stop, file};

use crate::args::{self, Command, Job};
use crate::output::{Output, tell};
use crate::{Exit, Failure, Result, progress};

pub(crate) fn run(command: Command) -> Result<Exit> {
    match command {
        Command::Explore(args) => explore(&args)?,
        Command::Weight(args) => weight(&args)?,
        Command::Derive(args) => derive(&args)?,
        Command::Words(args) => return words(&args),
        Command::Growth(args) => growth(&args)?,
        Command::Finite(args) => return finite(&args),
        Command::Equiv(args) => return equiv(&args),
        Command::Random(args) => random(&args)?,
        Command::Study(args) => study(&args)?,
        #[cfg(feature = "server")]
        Command::Serve { port, host, allow_host } => crate::server::serve((host, port).into(), allow_host)?,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut args::Arguments::command(), "derivata", &mut script);
            Output::new(None, None, Format::Summary)?.write(|out| Ok(out.write_all(&script)?))?;
        }
    }
    Ok(Exit::Answer)
}

impl Job {
    /// `N` expressions, from the files first, and the arguments that are left.
    fn operands<'a, const N: usize>(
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

    fn expressions<const N: usize>(&self, later: Option<&String>) -> Result<[String; N]> {
        let (texts, rest) = self.operands(later)?;
        if rest.is_empty() { Ok(texts) } else { Err(miscounted(N, N + rest.len())) }
    }

    fn automaton(&self, text: &str) -> Result<(AnyAutomaton, Limits)> {
        let limits = self.caps.limits();
        Ok((self.model.options()?.automaton_within(text, &limits).map_err(|error| self.blame(error))?, limits))
    }

    /// Names the file that a place is in.
    fn blame(&self, error: derivata::Error) -> Failure {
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

    fn output(&self, format: Option<Format>) -> Result<Output> {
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

fn explore(args: &args::Explore) -> Result<()> {
    let (job, output) = (&args.job, args.job.output(args.format)?);
    let [text] = job.expressions(None)?;
    let (automaton, limits) = job.automaton(&text)?;
    let stop = progress::exploring(limits.clone(), job.caps.max_states.0, |limits| automaton.explore(limits))?;
    let mut snapshot = automaton.snapshot();
    if stop != Stop::Interrupted {
        args.expand.iter().try_for_each(|&state| snapshot.expand(state, &limits))?;
        if args.minimize {
            snapshot = snapshot.minimize(&limits)?;
        }
    }
    output.export(&snapshot)?;
    let shows_status = output.path.is_none() && matches!(output.format, Format::Summary | Format::Stats | Format::Json);
    if snapshot.status() != Stop::Complete && !shows_status {
        tell(format_args!("note: the automaton is incomplete: {}", snapshot.status().explanation()));
    }
    // The process is about to end, which frees it faster.
    std::mem::forget(automaton);
    Ok(())
}

fn weight(args: &args::Weigh) -> Result<()> {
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
    let (automaton, limits) = job.automaton(&text)?;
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

fn derive(args: &args::Derive) -> Result<()> {
    let output = args.job.output(args.format)?;
    let ([text], words) = args.job.operands(&args.word)?;
    let [word] = &words[..] else {
        return Err(Failure::new("this command takes one word after the expression", "'' is the empty word"));
    };
    let (automaton, limits) = args.job.automaton(&text)?;
    output.export(&automaton.derive(word, limits)?)
}

fn words(args: &args::Words) -> Result<Exit> {
    let (job, output) = (&args.job, args.job.output(args.format)?);
    let ([text], limits) = (job.expressions(None)?, job.caps.limits());
    let automaton = job
        .model
        .options()?
        .direction(Direction::Left)
        .automaton_within(&text, &limits)
        .map_err(|error| job.blame(error))?;
    let found = automaton.words(args.count, limits)?;
    output.export(&found)?;
    match found.stop {
        Some(Stop::Complete) if found.words.is_empty() => tell(format_args!("note: every word has the weight zero")),
        Some(Stop::Complete) | None => {}
        Some(stop) => tell(format_args!("note: there may be more words: {}", stop.explanation())),
    }
    let is_cut_short = found.words.is_empty() && found.stop.is_some_and(|stop| stop != Stop::Complete);
    Ok(if is_cut_short { Exit::Unknown } else { Exit::Answer })
}

fn growth(args: &args::Growth) -> Result<()> {
    let (job, output) = (&args.job, args.job.output(args.format)?);
    let ([text], options, limits) = (job.expressions(None)?, job.model.shared_options()?, job.caps.limits());
    let automata =
        job.model.support.iter().map(|&support| options.clone().support(support).automaton_within(&text, &limits));
    let mut series = Vec::new();
    for automaton in automata.collect::<Result<Vec<_>, _>>().map_err(|error| job.blame(error))? {
        series.push(match &args.along {
            Some(word) => automaton.growth_along(word, &limits)?,
            None => progress::exploring(limits.clone(), job.caps.max_states.0, |limits| automaton.growth(limits))?,
        });
    }
    output.export(&series[..])
}

fn finite(args: &args::Finite) -> Result<Exit> {
    let (job, output) = (&args.job, args.job.output(args.format)?);
    let [text] = job.expressions(None)?;
    let (automaton, limits) = job.automaton(&text)?;
    let answer = progress::exploring(limits, job.caps.max_states.0, |limits| automaton.finiteness(limits))?;
    output.export(&answer)?;
    Ok(if answer.verdict == Verdict::Unknown { Exit::Unknown } else { Exit::Answer })
}

fn equiv(args: &args::Equiv) -> Result<Exit> {
    let (job, output) = (&args.job, args.job.output(args.format)?);
    let [left, right] = job.expressions(args.other.as_ref())?;
    let answer = job.model.options()?.equivalence(&left, &right, job.caps.limits())?;
    output.export(&answer)?;
    Ok(match answer.verdict {
        Comparison::Equivalent => Exit::Answer,
        Comparison::Different => Exit::Different,
        _ => Exit::Unknown,
    })
}

fn random(args: &args::Random) -> Result<()> {
    let output = Output::new(args.output.as_deref(), Some(Format::Summary), Format::Summary)?;
    let mut recipe = Recipe::new(args.size).operators(args.operators.iter().copied());
    if let Some(coefficients) = &args.coefficients {
        recipe = recipe.coefficients(
            coefficients.iter().filter(|weight| !weight.is_empty() && !weight.eq_ignore_ascii_case("none")),
        );
    }
    let sampler = args
        .functions
        .iter()
        .fold(recipe, |recipe, (name, arity)| recipe.function(name, *arity))
        .sampler(&args.series.options()?)?;
    let seed = args.seed.unwrap_or_else(|| {
        let seed = RandomState::new().hash_one(()) % 1_000_000_000;
        tell(format_args!("note: --seed {seed} draws these again"));
        seed
    });
    crate::interrupt::catch();
    output
        .write(|out| (0..args.count as u64).try_for_each(|index| Ok(writeln!(out, "{}", sampler.draw(seed, index)?)?)))
}

fn study(args: &args::Study) -> Result<()> {
    let output = Output::new(args.output.as_deref(), args.format, Format::Csv)?;
    let study = Study::new(args.model.shared_options()?, args.caps.limits())
        .supports(args.model.support.iter().copied())
        .finite(args.finite);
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
    tell(format_args!("{summary}"));
    if summary.is_interrupted && output.path.is_some() {
        tell(format_args!("note: interrupted; the same command with --resume goes on"));
    }
    Ok(())
}
