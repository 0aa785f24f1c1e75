//! The one error type: a cause, the place in the text, and a fix.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use crate::base::stop::Stop;
use crate::base::text::clip;

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not an expression, a word or a definition.
    Syntax,
    /// The input or the output is past a stated size limit.
    TooLarge,
    /// A weight does not belong to the semiring, or the support does not take the semiring.
    Weights,
    /// A function is unknown, missing from the semiring, or has the wrong number of arguments.
    Function,
    /// A starred part gives the empty word a weight that has no star.
    Improper,
    /// A letter is outside the alphabet.
    Alphabet,
    /// A weight could not be computed: a division by zero, an overflow, a failed function.
    Arithmetic,
    /// An option has a value that does not fit.
    Option,
    /// The format cannot hold the automaton.
    Format,
    /// A read or a write failed.
    Io,
    /// A cap ended a computation that has no partial result.
    Stopped(Stop),
}

/// What went wrong, where, and how to mend it.
///
/// ```
/// let error = "a.(b+".parse::<derivata::Expr>().unwrap_err();
/// assert_eq!(error.kind(), derivata::ErrorKind::Syntax);
/// assert_eq!(error.span(), Some(4..5));
/// println!("{}", error.report());
/// ```
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    help: Option<String>,
    place: Option<(Arc<str>, Range<usize>)>,
    source: Option<Arc<dyn std::error::Error + Send + Sync>>,
}

/// Characters shown on each side of the place in a report.
const CONTEXT: usize = 40;

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let message = message.into();
        Error(Box::new(Details { kind, message, help: None, place: None, source: None }))
    }

    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    pub(crate) fn at(mut self, text: &Arc<str>, span: Range<usize>) -> Self {
        self.0.place = Some((Arc::clone(text), span));
        self
    }

    /// For a text that the user never wrote.
    pub(crate) fn without_place(mut self) -> Self {
        self.0.place = None;
        self
    }

    pub(crate) fn caused_by(mut self, source: Box<dyn std::error::Error + Send + Sync>) -> Self {
        self.0.source = Some(source.into());
        self
    }

    /// A failed read or write, named by what was being done.
    pub(crate) fn io(doing: impl fmt::Display, error: std::io::Error) -> Self {
        Error::new(ErrorKind::Io, format!("cannot {doing}: {error}")).caused_by(Box::new(error))
    }

    /// What the system said, for a failed read or write.
    pub(crate) fn io_cause(&self) -> Option<&std::io::Error> {
        self.0.source.as_ref().filter(|_| self.kind() == ErrorKind::Io)?.downcast_ref()
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cap or the cancellation that ended the computation, if that is the cause.
    pub fn stop(&self) -> Option<Stop> {
        if let ErrorKind::Stopped(stop) = self.kind() { Some(stop) } else { None }
    }

    /// The cause alone, without the place or the fix.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// How to mend it, if that is known.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The place, in characters of the text after Unicode composition (NFC).
    pub fn span(&self) -> Option<Range<usize>> {
        let (text, span) = self.0.place.as_ref()?;
        let start = text[..span.start].chars().count();
        Some(start..start + text[span.clone()].chars().count())
    }

    /// Several lines for a terminal: the cause, the text with the place marked, and the fix.
    pub fn report(&self) -> String {
        let mut report = self.headline();
        if let Some((text, span)) = &self.0.place {
            let before = text[..span.start].rsplit('\n').next().unwrap_or_default();
            let rest = text[span.start..].split(['\n', '\r']).next().unwrap_or_default();
            let hidden = before.chars().count().saturating_sub(CONTEXT);
            let lead: String = (hidden > 0).then_some('…').into_iter().chain(before.chars().skip(hidden)).collect();
            let marked = text[span.clone()].chars().count().min(rest.chars().count()).clamp(1, CONTEXT);
            let line = format!("{lead}{}", clip(rest, marked + CONTEXT)).replace(char::is_control, " ");
            report += &format!("\n  {line}\n  {}{}", " ".repeat(lead.chars().count()), "^".repeat(marked));
        }
        if let Some(help) = &self.0.help {
            report += &format!("\nhelp: {help}");
        }
        report
    }

    fn headline(&self) -> String {
        let Some((text, span)) = &self.0.place else { return self.0.message.clone() };
        let before = &text[..span.start];
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        if text.trim_end().contains('\n') {
            format!("{} (line {}, column {column})", self.0.message, before.matches('\n').count() + 1)
        } else {
            format!("{} (column {column})", self.0.message)
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.headline())?;
        self.0.help.iter().try_for_each(|help| write!(f, "; {help}"))
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.source.as_deref().map(|source| source as _)
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Error::io("write the output", error)
    }
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        let error = Error::new(ErrorKind::Stopped(stop), format!("stopped before the answer was known ({stop})"));
        match stop.flag() {
            Some(flag) => error.with_help(format!("raise {flag}")),
            None => error,
        }
    }
}
