//! The AT&T text format, as OpenFst's `fstcompile` and foma's `read att` take it.
//!
//! It has no comments, so each open state is marked by a loop on the symbol `<open>`. It has one initial state without
//! a weight, so any other start becomes a new state.

use std::collections::BTreeMap;
use std::io::Write;

use dashu_base::EstimatedLog2;
use smallvec::SmallVec;

use super::letters::Letters;
use super::{Format, initial_states, require_plain};
use crate::base::error::{Error, Result};
use crate::base::text::clip;
use crate::explore::{Snapshot, State};
use crate::store::Coefficient;
use crate::syntax::Letter;
use crate::syntax::print::quoted;
use crate::term::Direction;
use crate::weight::{RBig, Weight, WeightKind};

const OPEN: &str = "<open>";
/// foma reads lines of up to 1,024 bytes, and a line has each symbol twice.
const LONGEST_SYMBOL: usize = 480;
/// OpenFst's standard weights are 32-bit floats, which hold the integers up to this one.
const GREATEST_COST: i32 = 1 << 24;

pub(super) fn write(snapshot: &Snapshot, letters: &Letters, format: Format, out: &mut dyn Write) -> Result<()> {
    require_plain(snapshot, format)?;
    require_left(snapshot, format)?;
    let (symbols, weights) = (letters.written(symbol)?, &snapshot.engine.store.weights);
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
    let start = (!snapshot.starts_plainly()).then(|| Row::of_start(snapshot));
    // The first line names the initial state, so no other state may take its place.
    if start.as_ref().is_some_and(Row::is_empty) {
        return Ok(());
    }
    let shift = usize::from(start.is_some());
    let rows = || start.clone().into_iter().chain(snapshot.states().map(Row::of));
    for row in rows() {
        row.transitions
            .iter()
            .map(|&(_, weight, _)| weight)
            .chain(row.null)
            .try_for_each(|weight| cost(weight).map(drop))?;
    }

    for (id, row) in rows().enumerate() {
        for (letter, weight, target) in row.transitions {
            let (target, cost) = (target + shift, cost(weight)?);
            symbols[letter as usize]
                .iter()
                .try_for_each(|symbol| writeln!(out, "{id}\t{target}\t{symbol}\t{symbol}{cost}"))?;
        }
        if row.is_open {
            writeln!(out, "{id}\t{id}\t{OPEN}\t{OPEN}")?;
        }
        if let Some(null) = row.null {
            writeln!(out, "{id}{}", cost(null)?)?;
        }
    }
    Ok(())
}

/// What the format holds of one state.
#[derive(Clone)]
struct Row {
    transitions: SmallVec<[(Letter, Coefficient, usize); 4]>,
    /// The final weight, unless it is zero.
    null: Option<Coefficient>,
    is_open: bool,
}

impl Row {
    fn of(state: State<'_>) -> Self {
        let null = Some(state.null()).filter(|&null| null != Coefficient::ZERO);
        Row { transitions: state.plain_transitions().collect(), null, is_open: state.is_open() }
    }

    /// The sum of the initial states, each times its weight.
    fn of_start(snapshot: &Snapshot) -> Self {
        let weights = &snapshot.engine.store.weights;
        let (mut sums, mut null, mut is_open) = (BTreeMap::new(), Coefficient::ZERO, false);
        for (id, factor) in initial_states(snapshot) {
            let state = snapshot.state(id).expect("the start's states exist");
            for (letter, weight, target) in state.plain_transitions() {
                let sum = sums.entry((letter, target)).or_insert(Coefficient::ZERO);
                *sum = weights.add(*sum, weights.mul(factor, weight));
            }
            null = weights.add(null, weights.mul(factor, state.null()));
            is_open |= state.is_open();
        }
        let transitions = sums.into_iter().filter(|&(_, sum)| sum != Coefficient::ZERO);
        Row {
            transitions: transitions.map(|((letter, target), sum)| (letter, sum, target)).collect(),
            null: Some(null).filter(|&null| null != Coefficient::ZERO),
            is_open,
        }
    }

    fn is_empty(&self) -> bool {
        self.transitions.is_empty() && self.null.is_none() && !self.is_open
    }
}

pub(super) fn write_symbols(snapshot: &Snapshot, letters: &Letters, out: &mut dyn Write) -> Result<()> {
    let open = (snapshot.counts().open > 0).then(|| OPEN.to_owned());
    let symbols = ["<eps>".to_owned()].into_iter().chain(letters.written(symbol)?.into_iter().flatten()).chain(open);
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
fn symbol(name: &str) -> Result<String> {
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
