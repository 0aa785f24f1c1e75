//! Writes automata and reports, one file a format.
//!
//! `picture` draws automata, and `plot` measurements. `columns` and `sheet` hold what the terminal's tables and the
//! CSV files share.

mod att;
mod columns;
mod csv;
mod fado;
pub(crate) mod json;
mod letters;
mod picture;
pub mod plot;
mod reports;
pub(crate) mod sheet;
mod spelled;
mod summary;
mod tree;

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;

pub use picture::*;
pub use spelled::Spelled;

use crate::base::choice::choice;
use crate::base::error::{Error, ErrorKind, Result};
use crate::explore::{Derivative, Snapshot};
use crate::store::Coefficient;
use letters::Letters;

choice! {
    /// A way to write a result. `docs/formats.md` describes each.
    #[derive(Default)]
    Format, "format" {
        /// Text for people.
        #[default]
        Summary = "summary",
        /// [`Json`](Self::Json) without the states.
        Stats = "stats",
        /// The whole automaton, exactly.
        Json = "json",
        /// A graph for Graphviz.
        Dot = "dot",
        /// A picture.
        Svg = "svg",
        /// A picture as a LaTeX document.
        Tikz = "tikz",
        /// The AT&T text format of OpenFst and foma, for `bool` and `tropical`.
        Att = "att",
        /// The same for positive numbers, as their negative logarithms.
        AttLog = "att-log",
        /// The symbol table of an AT&T file.
        Symbols = "syms",
        /// The text format of FAdo.
        Fado = "fado",
        /// A table.
        Csv = "csv",
    }
}

impl Format {
    /// The format that a file's extension names.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Format> {
        match path.as_ref().extension()?.to_str()?.to_lowercase().as_str() {
            "txt" => Some(Format::Summary),
            "gv" => Some(Format::Dot),
            "tex" => Some(Format::Tikz),
            "jsonl" | "ndjson" => Some(Format::Json),
            "fa" => Some(Format::Fado),
            other => other.parse().ok(),
        }
    }

    fn refuses(self, what: impl std::fmt::Display) -> Error {
        Error::new(ErrorKind::Format, format!("the format {self} cannot hold {what}"))
    }

    pub(crate) fn only(self, what: &str, formats: &str) -> Error {
        self.refuses(what).with_help(format!("use --format {formats}"))
    }
}

/// A result that can be written in some [`Format`]s.
///
/// ```
/// use derivata::{Export, Format, Limits, Options};
///
/// let automaton = Options::new().automaton("a.b*")?;
/// automaton.explore(Limits::new())?;
/// assert_eq!(automaton.snapshot().render(Format::Att)?, "0\t1\ta\ta\n1\t1\tb\tb\n1\n");
/// # Ok::<(), derivata::Error>(())
/// ```
pub trait Export {
    /// Streams the result to `out`, which should be buffered. A format that cannot hold it is refused.
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()>;

    /// The result as a string.
    fn render(&self, format: Format) -> Result<String> {
        let mut bytes = Vec::new();
        self.write(format, &mut bytes)?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }

    /// Replaces the file at `path` atomically.
    fn save(&self, format: Format, path: &Path) -> Result<()> {
        crate::file::replace(path, |out| self.write(format, out))
    }
}

impl Export for Snapshot {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        match format {
            Format::Summary => summary::write(self, out),
            Format::Stats => json::write_stats(self, out),
            Format::Json => json::write_automaton(self, out),
            Format::Dot | Format::Svg | Format::Tikz => Picture::of(self).write(format, out),
            Format::Att | Format::AttLog | Format::Symbols | Format::Fado => {
                write_for_tools(self, &Letters::of(self), format, out)
            }
            Format::Csv => csv::write(self, out),
        }
    }

    /// An AT&T file gets its symbol table beside it, with the extension `syms`.
    fn save(&self, format: Format, path: &Path) -> Result<()> {
        save_with_symbols(self, format, path)
    }
}

fn write_for_tools(snapshot: &Snapshot, letters: &Letters, format: Format, out: &mut dyn Write) -> Result<()> {
    match format {
        Format::Att | Format::AttLog => att::write(snapshot, letters, format, out),
        Format::Symbols => att::write_symbols(snapshot, letters, out),
        Format::Fado => fado::write(snapshot, letters, out),
        _ => Err(format.only("classes that are spelled out", "att, att-log, syms or fado")),
    }
}

fn save_with_symbols(automaton: &impl Export, format: Format, path: &Path) -> Result<()> {
    crate::file::replace(path, |out| automaton.write(format, out))?;
    let symbols = path.with_extension("syms");
    if matches!(format, Format::Att | Format::AttLog) && symbols != path && crate::file::Destination::is_file(path) {
        automaton.save(Format::Symbols, &symbols)?;
    }
    Ok(())
}

impl Export for Derivative {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        match format {
            Format::Summary => Ok(writeln!(out, "{}", self.text().unwrap_or_else(|_| self.to_string()))?),
            Format::Json => json::write_derivative(self, out),
            _ => Err(format.only("a derivative", "summary or json")),
        }
    }
}

/// Refuses an automaton with function nodes, for a format that has only plain transitions.
fn require_plain(snapshot: &Snapshot, format: Format) -> Result<()> {
    let store = &snapshot.engine.store;
    let values = snapshot.states().flat_map(|state| state.derivatives()).map(|(_, value)| value);
    let mut summands = values.chain([snapshot.start]).flat_map(|value| store.summands(value));
    if summands.all(|(_, term)| store.node(term).is_term()) {
        return Ok(());
    }
    Err(format
        .refuses("the function nodes of a graded automaton")
        .with_help("use --support lincomb, or --format json, dot, svg or tikz"))
}

/// Refuses, before anything is written, an automaton with a term that is too long to write out.
fn require_printable(snapshot: &Snapshot, format: Format) -> Result<()> {
    let engine = &snapshot.engine;
    let longest_name = engine.alphabet.letters().map(str::len).max().unwrap_or(0);
    let surely_fits = (crate::base::bounds::TEXT_BYTES / (16 + longest_name)) as u64;
    let (mut sizes, mut printer, mut text) = (crate::term::Sizes::default(), engine.printer(), String::new());
    for state in snapshot.states().filter(|state| sizes.of(&engine.store, state.value().node()) > surely_fits) {
        printer.write(state.value(), &mut text).map_err(|error| {
            let help =
                format!("use --format stats, summary or dot, or --max-depth {}", state.depth().saturating_sub(1));
            format.refuses(format_args!("state {}: {}", state.id(), error.message())).with_help(help)
        })?;
    }
    Ok(())
}

/// The line that marks an incomplete automaton.
fn incompleteness(snapshot: &Snapshot) -> Option<String> {
    let counts = snapshot.counts();
    (counts.open > 0)
        .then(|| format!("incomplete ({}): {} of {} states open", snapshot.status(), counts.open, counts.states))
}

/// The states of the start with their weights, in an automaton without function nodes.
fn initial_states(snapshot: &Snapshot) -> BTreeMap<usize, Coefficient> {
    if snapshot.starts_plainly() {
        return BTreeMap::from([(0, Coefficient::ONE)]);
    }
    let summands = snapshot.engine.store.summands(snapshot.start);
    summands.filter_map(|(weight, term)| Some((snapshot.number(term)?, weight))).collect()
}
