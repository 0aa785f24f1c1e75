//! An automaton as a table with one row a transition. A state without any has one row of its own.
//!
//! The last column, `initial`, is there only if the start is not state 0 with the weight one.

use std::io::Write;

use super::sheet::{failed, guarded};
use super::{Format, initial_states, require_plain, require_printable};
use crate::base::error::Result;
use crate::explore::Snapshot;
use crate::store::Coefficient;

pub(super) fn write(snapshot: &Snapshot, out: &mut dyn Write) -> Result<()> {
    require_plain(snapshot, Format::Csv)?;
    require_printable(snapshot, Format::Csv)?;
    let (weights, mut printer, mut term) = (&snapshot.engine.store.weights, snapshot.engine.printer(), String::new());
    let mut table = csv::Writer::from_writer(out);
    let initial = (!snapshot.starts_plainly()).then(|| initial_states(snapshot));
    let header = ["state", "term", "depth", "final", "open", "letter", "weight", "target"];
    table.write_record(header.into_iter().chain(initial.as_ref().map(|_| "initial"))).map_err(failed)?;
    for state in snapshot.states() {
        printer.write(state.value(), &mut term)?;
        let own = [
            state.id().to_string(),
            guarded(&term).into(),
            state.depth().to_string(),
            guarded(&weights.text(state.null())).into(),
            state.is_open().to_string(),
        ];
        let initial = initial.as_ref().map(|initial| *initial.get(&state.id()).unwrap_or(&Coefficient::ZERO));
        let initial = initial.map(|weight| guarded(&weights.text(weight)).into_owned());
        let cells = |(letter, weight, target): (_, _, usize)| {
            [
                guarded(snapshot.alphabet().name(letter)).into(),
                guarded(&weights.text(weight)).into(),
                target.to_string(),
            ]
        };
        let mut rows: Vec<[String; 3]> = state.plain_transitions().map(cells).collect();
        if rows.is_empty() {
            rows.push(Default::default());
        }
        rows.iter().try_for_each(|row| table.write_record(own.iter().chain(row).chain(&initial))).map_err(failed)?;
    }
    Ok(table.flush()?)
}
