//! The expected values in `fixtures/`.

use derivata::{Limits, Options, Stop};
use serde_json::Value;

pub(crate) fn cases(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

pub(crate) fn options_of(case: &Value, support: &str) -> Options {
    Options::new()
        .support(support.parse().unwrap())
        .weights(Some(case["weights"].as_str().unwrap().parse().unwrap()))
        .identities(case["identities"].as_str().unwrap_or("linear").parse().unwrap())
        .alphabet(Some(case["alphabet"].as_str().unwrap().parse().unwrap()))
}

fn check(text: &str) {
    for case in cases(text) {
        let expression = case["expression"].as_str().unwrap();
        for (support, expected) in case["automata"].as_object().unwrap() {
            let automaton = options_of(&case, support).automaton(expression).unwrap();
            for (word, weight) in case["words"].as_object().unwrap() {
                let (found, weight) = (automaton.weight(word).unwrap().to_string(), weight.as_str().unwrap());
                if case["weights"] == "real" {
                    let (found, weight): (f64, f64) = (found.parse().unwrap(), weight.parse().unwrap());
                    assert!((found - weight).abs() <= 1e-12 * weight.abs(), "{expression} {support} {word}");
                } else {
                    assert_eq!(found, weight, "{expression} {support} {word}");
                }
            }
            let stop =
                automaton.explore(Limits::new().max_depth(case["max_depth"].as_u64().unwrap() as usize)).unwrap();
            assert_eq!(serde_json::json!(automaton.snapshot().levels()), expected["levels"], "{expression} {support}");
            assert_eq!(stop == Stop::Complete, expected["complete"], "{expression} {support}");
        }
    }
}

#[test]
fn named_cases_have_their_weights_and_levels() {
    check(include_str!("../../fixtures/named.jsonl"));
}

#[test]
fn random_cases_have_their_weights_and_levels() {
    check(include_str!("../../fixtures/random.jsonl"));
}

#[test]
fn the_constructions_have_their_weights_and_levels() {
    check(include_str!("../../fixtures/constructions.jsonl"));
}
