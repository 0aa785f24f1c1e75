//! Fills in the rows of one expression.

use std::borrow::Cow;
use std::time::{Duration, Instant};

use super::Study;
use super::entry::Entry;
use super::row::Row;
use crate::analysis::Verdict;
use crate::base::error::Result;
use crate::base::limits::Limits;
use crate::base::stop::Stop;
use crate::base::text::counted;
use crate::explore::AnyAutomaton;
use crate::options::{AnySupport, Options};
use crate::support::SupportKind;
use crate::syntax::warnings::is_beyond_doubt;
use crate::syntax::{Expr, Syntax};

/// An analysis gets this long although the exploration has used up the row's time.
const LAST_CHANCE: Duration = Duration::from_millis(250);

/// Hands out what is left of one row's time.
struct Clock<'a> {
    limits: &'a Limits,
    began: Instant,
}

impl Clock<'_> {
    fn rest(&self, least: Duration) -> Limits {
        let rest = |whole: Duration| whole.saturating_sub(self.began.elapsed()).max(least.min(whole));
        self.limits.clone().timeout(self.limits.timeout.map(rest))
    }
}

impl Study {
    /// Appends one row for each support. An expression's error belongs to its rows.
    pub(super) fn measure(&self, entry: &Entry, limits: &Limits, rows: &mut Vec<Row>) {
        let (options, first) = (self.options_for(entry), rows.len());
        for support in self.supports_of(entry, limits).iter() {
            let mut row = Row::new(entry, support, self.asked);
            if row.error.is_none() {
                let read = |limits: &Limits| options.automaton_under(support.clone(), entry.text(), limits);
                let clock = Clock { limits, began: Instant::now() };
                row.error = self.fill(&mut row, &rows[first..], read, &clock).err().map(|error| error.to_string());
            }
            rows.push(row);
        }
    }

    /// The supports of the entry's rows. There is at least one, to hold an error.
    pub(super) fn supports_of(&self, entry: &Entry, limits: &Limits) -> Cow<'_, [AnySupport]> {
        if let Some(supports) = &self.supports {
            return supports.into();
        }
        let fitting = self
            .parse(entry, limits)
            .map(|expr| self.options.fitting_supports(&expr))
            .filter(|kinds| !kinds.is_empty());
        fitting.unwrap_or_else(|| vec![SupportKind::default()]).into_iter().map(AnySupport::from).collect()
    }

    /// Whether the entry's rows will have warnings, found without deriving.
    pub(super) fn warns(&self, entry: &Entry, limits: &Limits) -> bool {
        let is_plain =
            self.options.syntax == Syntax::Monadic && entry.script.is_none() && is_beyond_doubt(entry.text());
        !entry.warnings.is_empty()
            || (!is_plain && self.parse(entry, limits).is_some_and(|expr| !expr.warnings().is_empty()))
    }

    fn parse(&self, entry: &Entry, limits: &Limits) -> Option<Expr> {
        entry.error.is_none().then(|| self.options_for(entry).read(entry.text(), limits).ok()).flatten()
    }

    fn options_for(&self, entry: &Entry) -> Cow<'_, Options> {
        match entry.script {
            Some(_) => Cow::Owned(self.options.clone().syntax(Syntax::Smtlib)),
            None => Cow::Borrowed(&self.options),
        }
    }

    /// `earlier` are the same expression's rows under other supports.
    fn fill(
        &self,
        row: &mut Row,
        earlier: &[Row],
        read: impl Fn(&Limits) -> Result<AnyAutomaton>,
        clock: &Clock<'_>,
    ) -> Result<()> {
        let automaton = read(clock.limits)?;
        row.take_support(automaton.support());
        row.weights = Some(automaton.weights().to_owned());
        row.warnings.extend_from_slice(automaton.warnings());
        // The prover gets an automaton of its own, since this one may use up the memory.
        let (status, counts) = automaton.into_counts(&clock.rest(Duration::ZERO))?;
        if self.asked.verdict && status == Stop::Complete {
            row.verdict = Some(Verdict::Finite);
            row.reason = self.asked.reason.then(|| {
                format!("exhausted: the automaton is complete with {}", counted(counts.states as u64, "state"))
            });
        } else if self.asked.verdict {
            let answer = read(&clock.rest(LAST_CHANCE))?.finiteness(clock.rest(LAST_CHANCE))?;
            row.verdict = Some(answer.verdict);
            if self.asked.reason {
                (row.reason, row.prefix, row.pump) = (Some(answer.reason), answer.prefix, answer.pump);
            }
        }
        // These belong to the series, whatever the support.
        let yardstick = |is_asked: bool, measure: fn(&AnyAutomaton, Limits) -> Result<usize>| {
            is_asked.then(|| measure(&read(&clock.rest(LAST_CHANCE)).ok()?, clock.rest(LAST_CHANCE)).ok()).flatten()
        };
        (row.dimension, row.minimal) =
            match earlier.iter().find(|other| other.error.is_none() && other.weights == row.weights) {
                Some(other) => (other.dimension, other.minimal),
                None => (
                    yardstick(self.asked.dimension, AnyAutomaton::least_dimension),
                    yardstick(self.asked.minimal, AnyAutomaton::minimal_size),
                ),
            };
        (row.status, row.states, row.transitions, row.depth) =
            (Some(status), Some(counts.states), Some(counts.transitions), Some(counts.depth));
        Ok(())
    }
}
