//! The text format that FAdo's `fio.readFromFile` reads.

use std::io::Write;

use super::att::require_left;
use super::{Format, incompleteness, require_plain};
use crate::base::error::Result;
use crate::base::text::clip;
use crate::explore::Snapshot;
use crate::store::Coefficient;
use crate::weight::WeightKind;

pub(super) fn write(snapshot: &Snapshot, out: &mut dyn Write) -> Result<()> {
    let weights = &snapshot.engine.store.weights;
    if weights.kind != Some(WeightKind::Bool) {
        return Err(Format::Fado.only(&format!("the weights {}", weights.name), "json, or --weights bool"));
    }
    require_plain(snapshot, Format::Fado)?;
    require_left(snapshot, Format::Fado)?;
    let symbols = snapshot.alphabet().letters().map(symbol).collect::<Result<Vec<_>>>()?;

    // A DFA's initial state is the source of its first transition, so one without any is written as an NFA.
    let is_dfa = snapshot.engine.support.properties.is_deterministic() && snapshot.counts().transitions > 0;
    if let Some(mark) = incompleteness(snapshot) {
        writeln!(out, "# {mark}")?;
    }
    write!(out, "{}", if is_dfa { "@DFA" } else { "@NFA" })?;
    snapshot
        .states()
        .filter(|state| state.null() != Coefficient::ZERO)
        .try_for_each(|state| write!(out, " {}", state.id()))?;
    let alphabet = if symbols.is_empty() { String::new() } else { format!(" $ {}", symbols.join(" ")) };
    writeln!(out, "{}{alphabet}", if is_dfa { "" } else { " * 0" })?;
    for state in snapshot.states() {
        state.plain_transitions().try_for_each(|(letter, _, target)| {
            writeln!(out, "{} {} {target}", state.id(), symbols[letter as usize])
        })?;
    }
    Ok(())
}

fn symbol(name: &str) -> Result<String> {
    if name.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        Ok(name.to_owned())
    } else if name == "@epsilon" || name.contains(|c: char| c.is_whitespace() || c.is_control() || c == '"') {
        Err(Format::Fado.only(&format!("the letter `{}`", clip(name, 24).escape_debug()), "json, or rename the letter"))
    } else {
        Ok(format!("\"{name}\""))
    }
}
