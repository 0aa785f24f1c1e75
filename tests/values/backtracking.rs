//! Matching with captures, straight from the definition. It shares nothing with the engine but the parser.

use std::collections::{BTreeMap, BTreeSet};

use derivata::{Expr, View};

pub(crate) type Bindings = BTreeMap<String, String>;
/// Where a match has got to, in bytes, and what it has bound.
type Ways = BTreeSet<(usize, Bindings)>;

pub(crate) fn matches(expr: &Expr, word: &str) -> BTreeSet<Bindings> {
    let ways = go_on(expr, word, Ways::from([(0, Bindings::new())]));
    ways.into_iter().filter(|(end, _)| *end == word.len()).map(|(_, bindings)| bindings).collect()
}

fn go_on(expr: &Expr, word: &str, ways: Ways) -> Ways {
    ways.into_iter().flat_map(|(start, bindings)| from(expr, word, start, bindings)).collect()
}

fn from(expr: &Expr, word: &str, start: usize, bindings: Bindings) -> Ways {
    let here = Ways::from([(start, bindings.clone())]);
    let over = |text: &str| word[start..].starts_with(text).then(|| (start + text.len(), bindings.clone()));
    match expr.view() {
        View::Zero => Ways::new(),
        View::One => here,
        View::Letter(name) => over(name).into_iter().collect(),
        View::Class(ranges) => {
            let next = word[start..].chars().next().filter(|c| ranges.iter().any(|(a, z)| (a..=z).contains(&c)));
            next.and_then(|c| over(&c.to_string())).into_iter().collect()
        }
        View::Reference(name) => bindings.get(name).and_then(|text| over(text)).into_iter().collect(),
        View::Sum(summands) => summands.iter().flat_map(|summand| go_on(summand, word, here.clone())).collect(),
        View::Product(factors) => factors.iter().fold(here, |ways, factor| go_on(factor, word, ways)),
        View::Group(name, inner) => {
            let bind = |(end, mut bindings): (usize, Bindings)| {
                bindings.insert(name.to_owned(), word[start..end].to_owned());
                (end, bindings)
            };
            go_on(inner, word, here).into_iter().map(bind).collect()
        }
        View::Star(inner) => {
            let rounds = go_on(inner, word, here.clone()).into_iter().filter(|(end, _)| *end > start).collect();
            &here | &go_on(expr, word, rounds)
        }
        View::Repeat(inner, min, max) => {
            let least = (0..min).fold(here, |ways, _| go_on(inner, word, ways));
            match max {
                None => go_on(&inner.star(), word, least),
                Some(max) => (min..max).fold(least, |ways, _| &ways | &go_on(inner, word, ways.clone())),
            }
        }
        // A complement has no captures below it.
        View::Call("Not", [inner]) => {
            let ends = (start..=word.len()).filter(|&end| word.is_char_boundary(end));
            ends.filter(|&end| matches(inner, &word[start..end]).is_empty())
                .map(|end| (end, bindings.clone()))
                .collect()
        }
        other => panic!("the definition has no {other:?}"),
    }
}
