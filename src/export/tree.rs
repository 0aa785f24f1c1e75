//! A derivative as the value that it is: its states apart, its weights outside them, its applications as a tree.

use std::fmt::Write;

use crate::base::bounds::{self, TEXT_BYTES};
use crate::base::error::Result;
use crate::explore::Derivative;
use crate::store::{Coefficient, Kind, Term, Value};
use crate::term::Order;

const TERM_WIDTH: usize = 10_000;

/// A line to come, with what it starts with and what the lines below it start with.
struct Line {
    summand: Option<(Coefficient, Term)>,
    lead: String,
    below: String,
}

impl Derivative {
    /// One line a summand: `k · ⟨state⟩`, or a function with its arguments below it. It fails past 16 MiB.
    ///
    /// ```
    /// use derivata::{Limits, Options, support::SupportKind};
    ///
    /// let tree = |support| Options::new().support(support).automaton("a.b+a.c")?.derive("a", Limits::new())?.tree();
    /// assert_eq!(tree(SupportKind::Maybe)?, "  ⟨b+c⟩\n");
    /// assert_eq!(tree(SupportKind::Set)?, "  ⟨b⟩\n+ ⟨c⟩\n");
    /// # Ok::<(), derivata::Error>(())
    /// ```
    pub fn tree(&self) -> Result<String> {
        let (store, mut printer, mut text) = (&self.engine.store, self.engine.printer(), String::new());
        let lines_of = |value: Value, first: &str, later: &str, order: &mut Order| {
            let mut summands: Vec<_> = store.summands(value).collect();
            order.sort(store, &mut summands, |&(_, term)| term);
            let summands = summands.into_iter().map(Some).chain((value == Value::ZERO).then_some(None));
            let lead = |index| if index == 0 { format!("{first}  ") } else { format!("{later}+ ") };
            summands
                .enumerate()
                .map(|(index, summand)| Line { summand, lead: lead(index), below: format!("{later}  ") })
                .collect::<Vec<_>>()
        };
        let mut pending = lines_of(self.value, "", "", &mut printer.order);
        pending.reverse();
        while let Some(Line { summand, lead, below }) = pending.pop() {
            if text.len() + pending.len() * lead.len() > TEXT_BYTES {
                return Err(bounds::exceeded("the tree", TEXT_BYTES >> 20, "MiB").with_help("take a shorter word"));
            }
            text += &lead;
            let Some((weight, term)) = summand else {
                text += "∅\n";
                continue;
            };
            if weight != Coefficient::ONE {
                let _ = write!(text, "{} · ", store.weights.text(weight));
            }
            let node = store.node(term);
            let _ = match node.kind() {
                _ if node.is_term() => {
                    let _ = writeln!(text, "⟨{}⟩", printer.elided(Value::pure(term), TERM_WIDTH));
                    continue;
                }
                Kind::Scaled => writeln!(text, "… · {}", store.weights.text(node.weight())),
                _ => writeln!(text, "{}", store.weights.signature(node.function()).name),
            };
            for (from_last, argument) in node.arguments().rev().enumerate() {
                let (branch, stem) = if from_last == 0 { ("└─", "  ") } else { ("├─", "│ ") };
                let lines =
                    lines_of(argument, &format!("{below}{branch}"), &format!("{below}{stem}"), &mut printer.order);
                pending.extend(lines.into_iter().rev());
            }
        }
        Ok(text)
    }
}
