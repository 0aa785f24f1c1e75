//! The text format that FAdo's `fio.readFromFile` reads.

use std::io::Write;

use super::att::require_left;
use super::letters::Letters;
use super::{Format, incompleteness, initial_states, require_plain};
use crate::base::error::Result;
use crate::base::text::clip;
use crate::explore::Snapshot;
use crate::store::Coefficient;
use crate::weight::WeightKind;

pub(super) fn write(snapshot: &Snapshot, letters: &Letters, out: &mut dyn Write) -> Result<()> {
    let weights = &snapshot.engine.store.weights;
    if weights.kind != Some(WeightKind::Bool) {
        return Err(Format::Fado.only(&format!("the weights {}", weights.name), "json, or --weights bool"));
    }
    require_plain(snapshot, Format::Fado)?;
    require_left(snapshot, Format::Fado)?;
    let symbols = letters.written(symbol)?;

    // A DFA's initial state is the source of its first transition, so one without any is written as an NFA.
    let is_dfa = snapshot.engine.support.properties.is_deterministic()
        && snapshot.counts().transitions > 0
        && snapshot.starts_plainly();
    if let Some(mark) = incompleteness(snapshot) {
        writeln!(out, "# {mark}")?;
    }
    write!(out, "{}", if is_dfa { "@DFA" } else { "@NFA" })?;
    snapshot
        .states()
        .filter(|state| state.null() != Coefficient::ZERO)
        .try_for_each(|state| write!(out, " {}", state.id()))?;
    let alphabet = if symbols.is_empty() { String::new() } else { format!(" $ {}", symbols.concat().join(" ")) };
    if !is_dfa {
        write!(out, " *")?;
        initial_states(snapshot).keys().try_for_each(|id| write!(out, " {id}"))?;
    }
    writeln!(out, "{alphabet}")?;
    for state in snapshot.states() {
        state.plain_transitions().try_for_each(|(letter, _, target)| {
            symbols[letter as usize].iter().try_for_each(|symbol| writeln!(out, "{} {symbol} {target}", state.id()))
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
