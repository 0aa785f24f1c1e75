//! Runs the engine over many expressions, in parallel, with one result row for each and each support.
//!
//! `input` reads the expressions, from a `listing` or from `scripts`. `pipeline` keeps the rows in order, `measure`
//! fills each `row`, `encoder` writes them, and `results` guards the output file and resumes it.

mod encoder;
mod entry;
mod input;
mod layout;
mod lines;
mod listing;
mod measure;
mod pipeline;
mod results;
mod row;
mod scripts;
mod summary;

use std::io::Write;
use std::path::Path;

pub use results::Existing;
pub use row::Row;
pub use summary::Summary;

use crate::base::error::Result;
use crate::base::limits::Limits;
use crate::base::stop::Stop;
use crate::export::Format;
pub use crate::file::Encoding;
use crate::options::{AnySupport, Options};
use crate::support::SupportKind;
use encoder::Encoder;
use entry::Entry;
use input::Input;
use row::Asked;

/// What to find out about each expression.
///
/// ```
/// use derivata::{Limits, Options, study::Study, support::SupportKind};
///
/// let study = Study::new(Options::new(), Limits::new().max_states(100)).supports([SupportKind::Maybe, SupportKind::Set]);
/// let rows = study.rows(["(a+b)*.a.(a+b){3}", "a+"])?;
/// assert_eq!([rows[0].states, rows[1].states, rows[2].states], [Some(16), Some(5), None]);
/// # Ok::<(), derivata::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Study {
    options: Options,
    /// `None` stands for all that fit each expression.
    supports: Option<Vec<AnySupport>>,
    limits: Limits,
    asked: Asked,
    encoding: Option<Encoding>,
}

/// Called with the last line of the input that is done, and the number of its lines.
type Watcher<'a> = &'a mut dyn FnMut(usize, usize);

impl Study {
    /// A study under the support of `options`. The caps hold for each expression, and the threads share the
    /// expressions. The default cap on memory is divided among the threads.
    pub fn new(options: Options, limits: Limits) -> Self {
        Study {
            supports: Some(vec![options.chosen_support()]),
            options,
            limits,
            asked: Asked::default(),
            encoding: None,
        }
    }

    /// Gives each expression one row for each of these supports. An empty list changes nothing.
    pub fn supports(self, supports: impl IntoIterator<Item = SupportKind>) -> Self {
        self.with_supports(supports)
    }

    /// The same for any supports, such as your own.
    pub fn with_supports(mut self, supports: impl IntoIterator<Item: Into<AnySupport>>) -> Self {
        let supports: Vec<AnySupport> = supports.into_iter().map(Into::into).collect();
        self.supports = Some(supports).filter(|supports| !supports.is_empty()).or(self.supports);
        self
    }

    /// Gives each expression one row for each built-in support that [fits](Options::fitting_supports) it.
    pub fn all_supports(mut self) -> Self {
        self.supports = None;
        self
    }

    /// Also decides whether each automaton is finite.
    pub fn finite(mut self, finite: bool) -> Self {
        self.asked.verdict = finite || self.asked.reason;
        self
    }

    /// Also gives each verdict, with its reason and its certificate.
    pub fn explain(mut self, explain: bool) -> Self {
        self.asked.reason = explain;
        self.asked.verdict |= explain;
        self
    }

    /// Also gives the [least dimension](crate::AnyAutomaton::least_dimension) of each series that has one.
    pub fn dimension(mut self, dimension: bool) -> Self {
        self.asked.dimension = dimension;
        self
    }

    /// Also gives the [size](crate::AnyAutomaton::minimal_size) of each minimal deterministic automaton.
    pub fn minimal(mut self, minimal: bool) -> Self {
        self.asked.minimal = minimal;
        self
    }

    /// Names the encoding of the input. With `None` it is UTF-8 or UTF-16, or else guessed with a warning.
    pub fn encoding(mut self, encoding: impl Into<Option<Encoding>>) -> Self {
        self.encoding = encoding.into();
        self
    }

    /// The rows of the expressions in order, with lines counted from 1. Only cancelling makes it fail.
    pub fn rows<S: Into<String>>(&self, expressions: impl IntoIterator<Item = S, IntoIter: Send>) -> Result<Vec<Row>> {
        let entries =
            expressions.into_iter().zip(1..).map(|(expression, line)| Ok(Entry::new(line, expression.into())));
        let mut rows = Vec::new();
        self.run(entries, |batch| {
            rows.extend(batch);
            Ok(())
        })?;
        Ok(rows)
    }

    /// Streams the rows of a file to `out`, as [`Format::Csv`] or as [`Format::Json`], one object a line.
    ///
    /// The file has one expression a line, or is CSV or JSON Lines with an `expression` column. `-` is
    /// standard input, and a folder stands for the SMT-LIB scripts in it. `watcher` is given the last line that is
    /// done, at first 0, and the number of lines.
    pub fn write(
        &self,
        input: &Path,
        format: Format,
        out: &mut dyn Write,
        mut watcher: impl FnMut(usize, usize),
    ) -> Result<Summary> {
        let (input, encoder) = self.open(input, format)?;
        out.write_all(&encoder.header())?;
        self.stream(&input, input.entries()?, &encoder, Summary::default(), &mut watcher, |records| {
            Ok(out.write_all(records).and_then(|()| out.flush())?)
        })
    }

    /// [`write`](Self::write) to a file that can be resumed however the run ends.
    ///
    /// A small file beside it, with `.study` added to the name, records the input and the options.
    pub fn save(
        &self,
        input: &Path,
        format: Format,
        output: &Path,
        existing: Existing,
        mut watcher: impl FnMut(usize, usize),
    ) -> Result<Summary> {
        results::save(self, input, format, output, existing, &mut watcher)
    }

    fn open(&self, path: &Path, format: Format) -> Result<(Input, Encoder)> {
        if !matches!(format, Format::Csv | Format::Json) {
            return Err(format.only("a study", "csv or jsonl"));
        }
        let input = Input::open(path, &self.options, self.encoding)?;
        if format == Format::Json {
            return Ok((input, Encoder::Json));
        }
        let mut has_warnings = false;
        let look =
            |entry: &Entry, limits: &Limits, found: &mut Vec<()>| found.extend(self.warns(entry, limits).then_some(()));
        let looked = pipeline::run(&self.limits, input.entries()?, look, |found| {
            has_warnings = !found.is_empty();
            if has_warnings { Err(Stop::Interrupted.into()) } else { Ok(()) }
        });
        looked.or_else(|error| if has_warnings { Ok(()) } else { Err(error) })?;
        let encoder = Encoder::Csv { carried: input.carried_names()?, asked: self.asked, has_warnings };
        Ok((input, encoder))
    }

    fn run(
        &self,
        entries: impl Iterator<Item = Result<Entry>> + Send,
        sink: impl FnMut(Vec<Row>) -> Result<()>,
    ) -> Result<()> {
        pipeline::run(&self.limits, entries, |entry, limits, rows| self.measure(entry, limits, rows), sink)
    }

    /// Passes whole records to `sink`. Cancelling ends it with the summary so far.
    fn stream(
        &self,
        input: &Input,
        entries: impl Iterator<Item = Result<Entry>> + Send,
        encoder: &Encoder,
        mut summary: Summary,
        watcher: Watcher<'_>,
        mut sink: impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<Summary> {
        let mut records = Vec::new();
        summary.warnings.clone_from(&input.warnings);
        watcher(0, input.lines);
        let ended = self.run(entries, |rows| {
            records.clear();
            rows.iter().for_each(|row| encoder.encode(row, &mut records));
            sink(&records)?;
            rows.iter().for_each(|row| summary.add(row));
            rows.last().into_iter().for_each(|row| watcher(row.line, input.lines));
            Ok(())
        });
        summary.is_interrupted = ended.as_ref().is_err_and(|error| error.stop() == Some(Stop::Interrupted));
        if summary.is_interrupted { Ok(summary) } else { ended.map(|()| summary) }
    }
}
