//! The AT&T text format, as OpenFst's `fstcompile` and foma's `read att` take it.
//!
//! It has no comments, so each open state is marked by a loop on the symbol `<open>`.

use std::io::Write;

use dashu_base::EstimatedLog2;

use super::{Format, require_plain};
use crate::base::error::{Error, Result};
use crate::base::text::clip;
use crate::explore::Snapshot;
use crate::store::Coefficient;
use crate::syntax::print::quoted;
use crate::term::Direction;
use crate::weight::{RBig, Weight, WeightKind};

const OPEN: &str = "<open>";
/// foma reads lines of up to 1,024 bytes, and a line has each symbol twice.
const LONGEST_SYMBOL: usize = 480;
/// OpenFst's standard weights are 32-bit floats, which hold the integers up to this one.
const GREATEST_COST: i32 = 1 << 24;

pub(super) fn write(snapshot: &Snapshot, format: Format, out: &mut dyn Write) -> Result<()> {
    require_plain(snapshot, format)?;
    require_left(snapshot, format)?;
    let (symbols, weights) = (symbols(snapshot)?, &snapshot.engine.store.weights);
    let is_number = weights.kind.is_some_and(|kind| kind.is_exact_number() || kind == WeightKind::Real);
    match (format, weights.kind) {
        (Format::Att, Some(WeightKind::Bool | WeightKind::Tropical)) => {}
        (Format::AttLog, _) if is_number => {}
        (_, kind) => {
            let other = match kind {
                _ if is_number => "att-log for OpenFst's log semiring, or json",
                Some(WeightKind::Bool | WeightKind::Tropical) => "att",
                _ => "json",
            };
            return Err(format.only(&format!("the weights {}", weights.name), other));
        }
    }
    let cost = |weight: Coefficient| -> Result<String> {
        if weight == Coefficient::ONE {
            return Ok(String::new());
        }
        let weight = weights.export(weight)?;
        let cost = if format == Format::Att { exact_cost(&weight) } else { negative_logarithm(&weight) };
        cost.map(|cost| format!("\t{cost}"))
            .ok_or_else(|| format.only(&format!("the weight {}", clip(&weight.to_string(), 40)), "json"))
    };
    let finals = snapshot.states().map(|state| state.null()).filter(|&weight| weight != Coefficient::ZERO);
    finals
        .chain(snapshot.states().flat_map(|state| state.plain_transitions()).map(|(_, weight, _)| weight))
        .try_for_each(|weight| cost(weight).map(drop))?;

    for state in snapshot.states() {
        let id = state.id();
        for (letter, weight, target) in state.plain_transitions() {
            let symbol = &symbols[letter as usize];
            writeln!(out, "{id}\t{target}\t{symbol}\t{symbol}{}", cost(weight)?)?;
        }
        if state.is_open() {
            writeln!(out, "{id}\t{id}\t{OPEN}\t{OPEN}")?;
        }
        if state.null() != Coefficient::ZERO {
            writeln!(out, "{id}{}", cost(state.null())?)?;
        }
    }
    Ok(())
}

pub(super) fn write_symbols(snapshot: &Snapshot, out: &mut dyn Write) -> Result<()> {
    let open = (snapshot.counts().open > 0).then(|| OPEN.to_owned());
    let symbols = ["<eps>".to_owned()].into_iter().chain(symbols(snapshot)?).chain(open);
    Ok(symbols.enumerate().try_for_each(|(number, symbol)| writeln!(out, "{symbol}\t{number}"))?)
}

/// Other tools read words from the left, and would silently accept the mirror image.
pub(super) fn require_left(snapshot: &Snapshot, format: Format) -> Result<(), Error> {
    if snapshot.engine.store.direction == Direction::Left {
        return Ok(());
    }
    Err(format
        .refuses("an automaton that reads words from the right")
        .with_help("use --direction left, or --format json"))
}

/// Names with blanks, and those that the tools reserve, are written as quoted letters.
fn symbols(snapshot: &Snapshot) -> Result<Vec<String>> {
    let symbol = |name: &str| {
        let is_reserved = name.len() > 1 && name.starts_with(['<', '@', '\'']);
        let symbol = if is_reserved || name.contains(|c: char| c.is_whitespace() || c.is_control()) {
            quoted(name).replace(' ', "\\u{20}")
        } else {
            name.to_owned()
        };
        if symbol.len() > LONGEST_SYMBOL {
            return Err(Format::Att
                .refuses(format_args!("a letter with a name as long as `{}`", clip(&symbol, 24)))
                .with_help("name the letters with --alphabet"));
        }
        Ok(symbol)
    };
    snapshot.alphabet().letters().map(symbol).collect()
}

fn exact_cost(weight: &Weight) -> Option<f64> {
    i32::try_from(weight.to_integer()?)
        .ok()
        .filter(|cost| (-GREATEST_COST..=GREATEST_COST).contains(cost))
        .map(f64::from)
}

fn negative_logarithm(weight: &Weight) -> Option<f64> {
    let value = weight.to_rational().filter(|value| *value > RBig::ZERO)?;
    // Scaling by a power of two first keeps numbers past the range of floats.
    let shift = value.log2_est() as isize;
    let power = RBig::from(2u8).pow(shift.abs());
    let scaled = if shift < 0 { value * power } else { value / power };
    Some(0.0 - (scaled.to_f64().value().ln() + shift as f64 * std::f64::consts::LN_2))
}
