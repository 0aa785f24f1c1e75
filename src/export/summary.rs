//! An automaton for people: what was built, why it stopped, and its first states.

use std::io::Write;

use super::columns;
use crate::base::error::Result;
use crate::base::stop::Stop;
use crate::base::text::{clip, counted, grouped, listed};
use crate::explore::{Snapshot, State, Target};
use crate::store::{Coefficient, Coefficients, Kind, Value};
use crate::syntax::print::letter_label;
use crate::term::Order;

const STATES_SHOWN: usize = 30;
const LEVELS_SHOWN: usize = 24;
const TERM_WIDTH: usize = 90;
const WEIGHT_WIDTH: usize = 16;
const NEXT_WIDTH: usize = 56;

pub(super) fn write(snapshot: &Snapshot, out: &mut dyn Write) -> Result<()> {
    let (engine, counts) = (&snapshot.engine, snapshot.counts());
    let open = if counts.open > 0 { format!(" ({} open)", grouped(counts.open)) } else { String::new() };
    let minimal = match (snapshot.is_minimal(), engine.support.properties.is_deterministic()) {
        (false, _) => "",
        (true, true) => ", minimal",
        (true, false) => ", reduced",
    };
    let size = format!(
        "{}{open}, {}, depth {}{minimal}",
        counted(counts.states as u64, "state"),
        counted(counts.transitions, "transition"),
        grouped(counts.depth)
    );
    let mut facts = engine.setting();
    facts.push(("automaton", size));
    if !snapshot.starts_plainly() {
        let mut start = String::new();
        push_value(snapshot, snapshot.start, &mut Order::default(), &mut start);
        facts.push(("initial", clip(&start, TERM_WIDTH)));
    }
    facts.extend([
        ("levels", listed(snapshot.level_sizes().map(|size| size.to_string()), LEVELS_SHOWN)),
        ("status", status(snapshot.status())),
    ]);
    let finite = if snapshot.status() == Stop::Complete { Vec::new() } else { snapshot.finite_supports() };
    if !finite.is_empty() {
        let names: Vec<_> = finite.iter().map(|support| support.name()).collect();
        facts.push(("hint", format!("by a theorem, it is finite under {}", names.join(", "))));
    }
    write_facts(out, facts)?;

    let mut printer = engine.printer();
    let mut rows = vec![["state", "depth", "final", "next", "term"].map(String::from).to_vec()];
    for state in snapshot.states().take(STATES_SHOWN) {
        let next = if state.is_open() { "open".to_owned() } else { next(snapshot, state, &mut printer.order) };
        rows.push(vec![
            state.id().to_string(),
            state.depth().to_string(),
            clip(&engine.store.weights.text(state.null()), 20),
            next,
            printer.elided(state.value(), TERM_WIDTH),
        ]);
    }
    writeln!(out)?;
    columns::write(out, &rows, 3)?;
    if counts.states > STATES_SHOWN {
        writeln!(out, "… and {} more; --format json lists them all", grouped(counts.states - STATES_SHOWN))?;
    }
    Ok(())
}

pub(super) fn write_facts(out: &mut dyn Write, facts: Vec<(&str, String)>) -> Result<()> {
    Ok(columns::write(out, &facts.into_iter().map(|(name, fact)| vec![name.to_owned(), fact]).collect::<Vec<_>>(), 0)?)
}

pub(super) fn status(stop: Stop) -> String {
    format!("{stop}: {}", stop.explanation())
}

fn next(snapshot: &Snapshot, state: State<'_>, order: &mut Order) -> String {
    let mut text = String::new();
    for (letter, value) in state.derivatives().take(NEXT_WIDTH) {
        text += &format!("{}→", letter_label(snapshot.alphabet().name(letter)));
        push_value(snapshot, value, order, &mut text);
        text.push(' ');
    }
    if text.is_empty() { "none".into() } else { clip(text.trim_end(), NEXT_WIDTH) }
}

/// Each level of recursion adds text, so the width bounds it.
fn push_value(snapshot: &Snapshot, value: Value, order: &mut Order, text: &mut String) {
    let store = &snapshot.engine.store;
    if value == Value::ZERO {
        text.push('∅');
    }
    for (index, (weight, target)) in snapshot.summands(value, order).into_iter().enumerate() {
        if text.len() > 4 * NEXT_WIDTH {
            return;
        }
        text.extend((index > 0).then_some('+'));
        match target {
            Target::State(id) => *text += &weighted(&store.weights, weight, &id.to_string()),
            Target::Application(term) => {
                let node = store.node(term);
                let is_scaled = node.kind() == Kind::Scaled;
                *text += &weighted(
                    &store.weights,
                    weight,
                    if is_scaled { "" } else { &store.weights.signature(node.function()).name },
                );
                for (place, argument) in node.arguments().enumerate() {
                    text.push(if place == 0 { '(' } else { ',' });
                    push_value(snapshot, argument, order, text);
                }
                text.push(')');
                if is_scaled {
                    *text += &weighted(&store.weights, node.weight(), "");
                }
            }
        }
    }
}

/// `<k>what`, or `what` alone for the weight one.
fn weighted(weights: &Coefficients, weight: Coefficient, what: &str) -> String {
    if weight == Coefficient::ONE {
        what.to_owned()
    } else {
        format!("<{}>{what}", clip(&weights.text(weight), WEIGHT_WIDTH))
    }
}
