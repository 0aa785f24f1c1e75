//! Runs the engine over many expressions, in parallel, with one result row for each and each support.
//!
//! `input` reads the expressions, `pipeline` keeps the rows in order, `row` writes them, and `results`
//! guards the output file and resumes it.

mod input;
mod lines;
mod pipeline;
mod results;
mod row;
mod summary;

use std::io::Write;
use std::path::Path;

pub use results::Existing;
pub use row::Row;
pub use summary::Summary;

use crate::analysis::Verdict;
use crate::base::error::Result;
use crate::base::limits::{Cancel, Limits};
use crate::base::stop::Stop;
use crate::export::Format;
use crate::options::Options;
use crate::support::SupportKind;
use input::{Entry, Input};
use row::Encoder;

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
    supports: Vec<SupportKind>,
    limits: Limits,
    finite: bool,
}

/// Called with the last line of the input that is done, and the number of its lines.
type Watcher<'a> = &'a mut dyn FnMut(usize, usize);

impl Study {
    /// A study under the support of `options`. The caps hold for each expression, and the threads share the
    /// expressions. The default cap on memory is divided among the threads.
    pub fn new(options: Options, limits: Limits) -> Self {
        Study { supports: vec![options.support], options, limits, finite: false }
    }

    /// Gives each expression one row for each of these supports. An empty list changes nothing.
    pub fn supports(mut self, supports: impl IntoIterator<Item = SupportKind>) -> Self {
        self.supports = Some(supports.into_iter().collect::<Vec<_>>())
            .filter(|supports| !supports.is_empty())
            .unwrap_or(self.supports);
        self
    }

    /// Also decides whether each automaton is finite.
    pub fn finite(mut self, finite: bool) -> Self {
        self.finite = finite;
        self
    }

    /// The rows of the expressions in order, with lines counted from 1. Only cancelling makes it fail.
    pub fn rows<S: Into<String>>(&self, expressions: impl IntoIterator<Item = S, IntoIter: Send>) -> Result<Vec<Row>> {
        let entries =
            expressions.into_iter().zip(1..).map(|(expression, line)| Ok(Entry::new(line, expression.into())));
        let mut rows = Vec::new();
        pipeline::run(self, entries, |batch| {
            rows.extend(batch);
            Ok(())
        })?;
        Ok(rows)
    }

    /// Streams the rows of a file to `out`, as [`Format::Csv`] or as [`Format::Json`], one object a line.
    ///
    /// The file has one expression a line, or is CSV or JSON Lines with an `expression` column. `-` is
    /// standard input. `watcher` is given the last line that is done and the number of lines.
    pub fn write(
        &self,
        input: &Path,
        format: Format,
        out: &mut dyn Write,
        mut watcher: impl FnMut(usize, usize),
    ) -> Result<Summary> {
        let input = Input::open(input)?;
        let encoder = Encoder::new(format, &input, self.finite)?;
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
        let ended = pipeline::run(self, entries, |rows| {
            records.clear();
            rows.iter().for_each(|row| encoder.encode(row, &mut records));
            sink(&records)?;
            rows.iter()
                .for_each(|row| summary.count(row.status.map(Stop::name), row.verdict.map(|verdict| verdict.name())));
            rows.last().into_iter().for_each(|row| watcher(row.line, input.lines));
            Ok(())
        });
        summary.is_interrupted = ended.as_ref().is_err_and(|error| error.stop() == Some(Stop::Interrupted));
        if summary.is_interrupted { Ok(summary) } else { ended.map(|()| summary) }
    }

    /// An expression's error belongs to its row. Only an interruption is passed on.
    fn row(&self, entry: &Entry, support: SupportKind, limits: &Limits) -> Result<Row, Stop> {
        let mut row = Row::new(entry, support, self.finite);
        if row.error.is_none() {
            row.error = self.fill(&mut row, limits).err().map(|error| error.to_string());
        }
        if limits.cancel.as_ref().is_some_and(Cancel::is_cancelled) { Err(Stop::Interrupted) } else { Ok(row) }
    }

    fn fill(&self, row: &mut Row, limits: &Limits) -> Result<()> {
        let automaton = self.options.automaton_under(row.support, &row.expression, limits)?;
        row.weights = Some(automaton.weights().to_owned());
        let status = automaton.explore(limits)?;
        let counts = automaton.snapshot().counts();
        row.verdict = match status {
            _ if !self.finite => None,
            Stop::Complete => Some(Verdict::Finite),
            // The prover gets an automaton of its own, since this one may have used up the memory.
            _ => {
                drop(automaton);
                Some(self.options.automaton_under(row.support, &row.expression, limits)?.finiteness(limits)?.verdict)
            }
        };
        (row.status, row.states, row.transitions, row.depth) =
            (Some(status), Some(counts.states), Some(counts.transitions), Some(counts.depth));
        Ok(())
    }
}
