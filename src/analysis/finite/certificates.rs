//! Where a prefix and a pump are looked for, and the states that they reach.

use ahash::AHashSet;

use super::answer::Example;
use super::budget::Budget;
use super::flow::WIDE;
use super::model::Signs;
use super::orbit::Orbits;
use super::pumps::Trial;
use super::sites::{Holder, sites};
use crate::analysis::trail::Trail;
use crate::base::error::Result;
use crate::base::stop::Stop;
use crate::store::{Term, Value};
use crate::syntax::Letter;

/// The words `prefix·pumpⁿ` in reading order.
pub(super) struct Certificate {
    pub(super) prefix: Vec<Letter>,
    pub(super) pump: Vec<Letter>,
    pub(super) reason: String,
}

/// The short words that are tried beside a pump that has a reason.
const SHORT_PUMPS: Letter = 14;
/// The longest end of a state's word that is tried as its pump.
const LONGEST_SUFFIX: usize = 8;
const EXAMPLES: usize = 4;

/// Tries `pump` and the short words on the states that `prefix` reaches.
pub(super) fn after_word(
    prefix: &[Letter],
    pump: &[Letter],
    orbits: &mut Orbits,
    budget: &mut Budget<'_, '_>,
) -> Result<Option<Certificate>> {
    let initial = budget.initial_states();
    let states = prefix.iter().try_fold(initial, |states, &letter| budget.successors(&states, letter))?;
    first_pump(prefix, &states, vec![pump.to_vec()], orbits, budget)
}

/// Tries the first `count` states, ever fewer of them, each with the ends of its word and the short words.
pub(super) fn among_states(count: usize, budget: &mut Budget<'_, '_>) -> Result<Option<Certificate>> {
    let (mut states, mut orbits) = (Trail::new(), Orbits::new(budget.left() / 256));
    budget.initial_states().into_iter().for_each(|state| _ = states.reach(state, None, None));
    let (mut index, mut next_trial) = (0, 0);
    while let Some(&state) = states.get(index).filter(|_| index < count) {
        if index == next_trial {
            let word = states.word(index);
            let suffixes = (1..=LONGEST_SUFFIX.min(word.len())).map(|length| word[word.len() - length..].to_vec());
            if let Some(certificate) = first_pump(&word, &[state], suffixes.collect(), &mut orbits, budget)? {
                return Ok(Some(certificate));
            }
            next_trial += 1 + index / 8;
        }
        if states.len() < count {
            for (letter, value) in budget.deriver.row(state)?.entries() {
                budget.leaves([value]).into_iter().for_each(|next| _ = states.reach(next, Some(index), Some(letter)));
            }
        }
        index += 1;
    }
    Ok(None)
}

fn first_pump(
    prefix: &[Letter],
    states: &[Term],
    mut pumps: Vec<Vec<Letter>>,
    orbits: &mut Orbits,
    budget: &mut Budget<'_, '_>,
) -> Result<Option<Certificate>> {
    let short: Vec<_> = short_words(budget.model.engine.letters).filter(|word| !pumps.contains(word)).collect();
    pumps.extend(short);
    let sites = states.iter().map(|&state| sites(state, budget)).collect::<Result<Vec<_>, _>>()?;
    for pump in pumps {
        for sites in &sites {
            if let Some(holder) = (Trial { pump: &pump, orbits, budget }).prove(sites)? {
                return Ok(Some(Certificate { prefix: prefix.to_vec(), pump, reason: reason(holder, budget) }));
            }
        }
    }
    Ok(None)
}

fn reason(holder: Holder, budget: &Budget<'_, '_>) -> String {
    let sum = match holder {
        Holder::State => "the state",
        Holder::Head => "the sum before a factor",
        Holder::Argument(..) => "an argument",
        Holder::Frame => "an operand",
    };
    match (budget.model.signs, holder == Holder::State && budget.model.is_factored()) {
        (Signs::Costs, true) => "under the pump two coefficients of the state have different slopes".into(),
        (Signs::Costs, false) => format!("under the pump a coefficient of {sum} has a slope other than zero"),
        (_, true) => "the pump's minimal polynomial on the state divides no xᵏ·(xⁿ − c)".into(),
        _ => {
            format!("the pump's minimal polynomial on {sum} is not a power of x times distinct cyclotomic polynomials")
        }
    }
}

/// Words in length order.
fn short_words(letters: Letter) -> impl Iterator<Item = Vec<Letter>> {
    (1..=SHORT_PUMPS).filter(move |_| letters > 0).map(move |mut rank| {
        let mut word = Vec::new();
        while rank > 0 {
            word.insert(0, (rank - 1) % letters);
            rank = (rank - 1) / letters;
        }
        word
    })
}

impl Certificate {
    /// The first new state of each of the first powers. With `is_wary`, it ends at a state too wide to derive quickly.
    pub(super) fn show(
        &self,
        is_wary: bool,
        examples: &mut Vec<Example>,
        budget: &mut Budget<'_, '_>,
    ) -> Result<(), Stop> {
        let (store, mut printer) = (budget.model.store, budget.model.engine.printer());
        let (mut states, mut seen, mut measured) = (budget.initial_states(), AHashSet::new(), AHashSet::new());
        for power in 0..16 * EXAMPLES {
            for &letter in if power == 0 { &self.prefix } else { &self.pump } {
                let parts = store.below(states.iter().copied(), |part, _| is_wary && measured.insert(part));
                if parts.into_iter().any(|part| store.node(part).children().nth(WIDE).is_some()) {
                    return Ok(());
                }
                states = budget.successors(&states, letter)?;
            }
            let first = states.iter().copied().find(|state| !seen.contains(state));
            seen.extend(states.iter().copied());
            examples.extend(first.map(|term| Example { power, term: printer.elided(Value::pure(term), 200) }));
            if examples.len() == EXAMPLES {
                break;
            }
        }
        Ok(())
    }
}
