//! The derivative by a word under each support, as text and as the value that it is, and the word's matches.

use axum::Json;
use derivata::{Alphabet, AnyAutomaton, Direction, Successor, Summand};
use serde_json::{Value, json};

use super::query::{Query, with_warnings};
use super::queue::Budget;
use super::refusal::Refusal;

const DERIVATIVE_WIDTH: usize = 4000;
const TERM_WIDTH: usize = 240;
/// The summands of one value that are shown, at every depth together, and the deepest application.
const SUMMANDS: usize = 40;
const NESTING: usize = 6;
const MATCHES: usize = 50;

pub(super) fn derive(query: &Query, budget: &Budget) -> Result<Json<Value>, Refusal> {
    let (first, automata) = query.under_each(budget)?;
    let word = match query.step {
        Some(step) => read_part(first.alphabet(), &query.word, step, query.direction()?, budget),
        None => &query.word,
    };
    let answer = |automaton: AnyAutomaton, left: usize| -> derivata::Result<Value> {
        let derivative = automaton.derive(word, budget.share(left))?;
        let one = automaton.starting_at(&derivata::Expr::one(), budget.share(left))?.weight("")?;
        let mut tree = Tree { one, room: SUMMANDS };
        Ok(json!({
            "support": automaton.support(),
            "derivative": derivative.elided(DERIVATIVE_WIDTH),
            "weight": derivative.weight(),
            "summands": tree.value(&derivative.summands()?, 0)?,
        }))
    };
    let supports = automata.map(|(support, automaton, left)| {
        let answer = automaton.and_then(|automaton| answer(automaton, left).map_err(Refusal::of("word")));
        answer.unwrap_or_else(|refusal| json!({"support": support, "error": refusal}))
    });
    Ok(with_warnings(json!({"word": word, "supports": supports.collect::<Vec<_>>()}), first.warnings()))
}

pub(super) fn matches(query: &Query, budget: &Budget) -> Result<Json<Value>, Refusal> {
    let automaton = query.automaton(budget)?;
    let matches = automaton.matches(&query.word, budget.share(1))?;
    let (shown, more) = matches.split_at(matches.len().min(MATCHES));
    Ok(with_warnings(json!({"word": query.word, "matches": shown, "more": more.len()}), automaton.warnings()))
}

/// The part of a written word that holds the first `step` letters to be read.
fn read_part<'a>(alphabet: &Alphabet, word: &'a str, step: usize, direction: Direction, budget: &Budget) -> &'a str {
    let letters = alphabet.letters_of(word).unwrap_or_default();
    if step >= letters.len() {
        return word;
    }
    let (before, after) = letters.split_at(if direction == Direction::Left { step } else { letters.len() - step });
    let spells = |text: &str, letters: &[Option<&str>]| alphabet.letters_of(text).is_ok_and(|read| read == letters);
    let cuts = word.char_indices().map(|(cut, _)| cut).chain([word.len()]).take_while(|_| !budget.is_overdrawn());
    let mut halves = cuts.skip(before.len()).map(|cut| word.split_at(cut));
    match halves.find(|(start, end)| spells(start, before) && spells(end, after)) {
        Some((start, _)) if direction == Direction::Left => start,
        Some((_, end)) => end,
        None => word,
    }
}

struct Tree {
    one: derivata::weight::Weight,
    /// The summands that may still be shown.
    room: usize,
}

impl Tree {
    fn value(&mut self, summands: &[Summand<'_>], depth: usize) -> derivata::Result<Vec<Value>> {
        let mut shown = Vec::new();
        for (index, summand) in summands.iter().enumerate() {
            if self.room == 0 || depth > NESTING {
                shown.push(json!({"more": summands.len() - index}));
                break;
            }
            self.room -= 1;
            let mut object = match &summand.target {
                Successor::Application(application) => {
                    let arguments = application.arguments()?;
                    let mut values = Vec::new();
                    for argument in arguments.iter().take(SUMMANDS) {
                        values.push(self.value(argument, depth + 1)?);
                    }
                    values.extend(
                        (arguments.len() > SUMMANDS).then(|| vec![json!({"more": arguments.len() - SUMMANDS})]),
                    );
                    json!({"function": application.function(), "args": values})
                }
                _ => json!({"term": summand.elided(TERM_WIDTH)}),
            };
            if summand.weight != self.one {
                object["weight"] = json!(summand.weight);
            }
            shown.push(object);
        }
        Ok(shown)
    }
}
