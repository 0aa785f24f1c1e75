//! What other tools' formats cannot hold as it is: classes, and a start that is a value.

use std::io::Write;
use std::path::Path;

use super::letters::Letters;
use super::{Export, Format, save_with_symbols, write_for_tools};
use crate::base::error::Result;
use crate::base::text::clip;
use crate::explore::Snapshot;

/// An automaton whose classes are written as one transition for each character, for OpenFst, foma and FAdo.
///
/// ```
/// use derivata::{Export, Format, Limits, Options, Syntax};
///
/// let automaton = Options::new().syntax(Syntax::Regex).automaton("[ab]")?;
/// automaton.explore(Limits::new())?;
/// assert_eq!(automaton.snapshot().spelled().render(Format::Att)?, "0\t1\ta\ta\n0\t1\tb\tb\n1\n");
/// # Ok::<(), derivata::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Spelled<'a>(&'a Snapshot);

impl Snapshot {
    /// The automaton with its classes spelled out. Writing it fails past 65,536 characters.
    pub fn spelled(&self) -> Spelled<'_> {
        Spelled(self)
    }

    /// How what `format` holds differs from this automaton.
    pub fn caveats(&self, format: Format) -> Vec<String> {
        let is_for_tools = matches!(format, Format::Att | Format::AttLog | Format::Fado);
        let has_classes = is_for_tools && !self.alphabet().character_ranges().is_empty();
        let class = has_classes
            .then(|| self.alphabet().letters().find(|name| name.chars().nth(1).is_some()))
            .flatten()
            .map(|name| {
                format!(
                    "the class {} is written as one symbol, so other tools will not match its characters; \
                 --spell-classes writes a transition for each",
                    clip(name, 30)
                )
            });
        class.into_iter().chain(self.spelled().caveats(format)).collect()
    }
}

impl Spelled<'_> {
    /// See [`Snapshot::caveats`].
    pub fn caveats(&self, format: Format) -> Vec<String> {
        let has_new_start = matches!(format, Format::Att | Format::AttLog) && !self.0.starts_plainly();
        let caveat = "the format has one initial state without a weight, so state 0 is new, with the transitions and final \
            weight of the start, and every other state's number is one higher";
        has_new_start.then(|| caveat.to_owned()).into_iter().collect()
    }
}

impl Export for Spelled<'_> {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        write_for_tools(self.0, &Letters::spelled(self.0)?, format, out)
    }

    /// An AT&T file gets its symbol table beside it, with the extension `syms`.
    fn save(&self, format: Format, path: &Path) -> Result<()> {
        save_with_symbols(self, format, path)
    }
}
