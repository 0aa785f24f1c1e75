//! The library, against the fixtures, the paper, the definition of a series, and the `regex` crate.

mod cases;
mod errors;
mod exploration;
mod extending;
mod finiteness;
mod growth;
mod matrix;
mod monad;
mod oracle;
mod paper;
mod questions;
mod random;
mod regex;
mod series;
mod shortcuts;

use derivata::support::SupportKind;
use derivata::{AnyAutomaton, Export, Format, Limits, Options, Stop};

const EXTDIST: &str = "ExtDist(a*.b*+b*.a*,b*.a*.b*,a*.b*.a*)";

fn under(support: SupportKind) -> Options {
    Options::new().support(support)
}

fn explored(options: &Options, expression: &str, limits: Limits) -> AnyAutomaton {
    let automaton = options.automaton(expression).unwrap_or_else(|error| panic!("{expression}: {error}"));
    automaton.explore(limits).unwrap_or_else(|error| panic!("{expression}: {error}"));
    automaton
}

fn size(options: &Options, expression: &str, limits: Limits) -> (usize, Stop) {
    let snapshot = explored(options, expression, limits).snapshot();
    (snapshot.counts().states, snapshot.status())
}

fn json(automaton: &AnyAutomaton) -> String {
    automaton.snapshot().render(Format::Json).unwrap()
}

/// Every word up to a length, shortest first.
fn words(letters: &str, longest: usize) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut index = 0;
    while words[index].chars().count() < longest {
        let word = words[index].clone();
        words.extend(letters.chars().map(|letter| format!("{word}{letter}")));
        index += 1;
    }
    words
}
