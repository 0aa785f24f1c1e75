//! Capture groups, against the recorded cases and the definition.

use std::collections::BTreeSet;

use derivata::{AnyAutomaton, Direction, ErrorKind, Export, Expr, Format, Identities, Limits, Options, Stop, Syntax};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use crate::backtracking::{self, Bindings};

fn matches(automaton: &AnyAutomaton, word: &str) -> BTreeSet<Bindings> {
    let found = automaton.matches(word, Limits::new()).unwrap();
    let distinct = BTreeSet::from_iter(found.clone());
    assert_eq!(found.len(), distinct.len());
    distinct
}

fn regex(pattern: &str) -> AnyAutomaton {
    Options::new().syntax(Syntax::Regex).automaton(pattern).unwrap()
}

fn bound<const N: usize>(pairs: [(&str, &str); N]) -> BTreeSet<Bindings> {
    [pairs.into_iter().map(|(name, text)| (name.into(), text.into())).collect()].into()
}

#[test]
fn the_recorded_cases_match() {
    let cases: Vec<serde_json::Value> =
        include_str!("../../fixtures/captures.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(cases.len(), 85);
    for case in cases {
        let (text, alphabet) = (case["expression"].as_str().unwrap(), case["alphabet"].as_str().unwrap());
        let automaton = Options::new().alphabet(Some(alphabet.parse().unwrap())).automaton(text).unwrap();
        for (word, recorded) in case["matches"].as_object().unwrap() {
            let recorded: BTreeSet<Bindings> = serde_json::from_value(recorded.clone()).unwrap();
            assert_eq!(matches(&automaton, word), recorded, "{text} on {word}");
            assert_eq!(backtracking::matches(automaton.expr(), word), recorded, "{text} on {word}");
        }
    }
}

fn drawn(random: &mut StdRng, depth: u32) -> Expr {
    let (choice, name) =
        (random.random_range(if depth == 0 { 0..7 } else { 4..18 }), ["x", "y"][random.random_range(0..2)]);
    let mut next = || drawn(random, depth - 1);
    match choice {
        0 => Expr::one(),
        1 => "Not(0)".parse().unwrap(),
        2 => "Not(a.b*)".parse().unwrap(),
        3 | 4 => 'a'.into(),
        5 => 'b'.into(),
        6 => Expr::reference(name).unwrap(),
        7..=9 => next().group(name).unwrap(),
        10 => next().group(name).unwrap() * next() * Expr::reference(name).unwrap(),
        11 | 12 => next() + next(),
        13 | 14 => next() * next(),
        15 | 16 => next().star(),
        _ => next().repeat(depth % 2, [None, Some(2)][usize::from(name == "x")]).unwrap(),
    }
}

/// Whether the explored states accept the word.
fn accepts(automaton: &AnyAutomaton, word: &str) -> bool {
    let snapshot = automaton.snapshot();
    let state = |id| snapshot.state(id).unwrap();
    let reached = word.chars().fold(BTreeSet::from([0]), |reached, letter| {
        let next = reached.into_iter().flat_map(|id| state(id).successors());
        next.filter(|(by, _)| by.starts_with(letter)).map(|(_, id)| id).collect()
    });
    reached.into_iter().any(|id| state(id).final_weight().unwrap().to_string() == "true")
}

#[test]
fn matches_weights_states_and_words_follow_the_definition() {
    let spelled =
        |length: u32| (0..1 << length).map(move |bits| (0..length).rev().map(move |i| ['a', 'b'][bits >> i & 1]));
    let words: Vec<String> = (0..=4).flat_map(spelled).map(String::from_iter).collect();
    let (mut random, mut ambiguous) = (StdRng::seed_from_u64(2), 0);
    for round in 0..150 {
        let expr = drawn(&mut random, 3).group("x").unwrap() * drawn(&mut random, 2);
        let identities = [Identities::Linear, Identities::Trivial, Identities::Strong][round % 3];
        let options = Options::new().alphabet(Some("ab".parse().unwrap())).identities(identities);
        let automaton = options.automaton(&expr.to_string()).unwrap();
        automaton.explore(Limits::new().max_depth(4)).unwrap();
        let mut accepted = Vec::new();
        for word in &words {
            let defined = backtracking::matches(&expr, word);
            assert_eq!(matches(&automaton, word), defined, "{expr} on {word} under {identities}");
            assert_eq!(automaton.weight(word).unwrap().to_string(), (!defined.is_empty()).to_string());
            assert_eq!(accepts(&automaton, word), !defined.is_empty(), "{expr} on {word}");
            accepted.extend((!defined.is_empty()).then(|| word.clone()));
            ambiguous += usize::from(defined.len() > 1);
        }
        let listed = automaton.words(100, Limits::new().max_depth(4)).unwrap().words;
        assert_eq!(listed.into_iter().map(|(word, _)| word).collect::<Vec<_>>(), accepted, "{expr}");
    }
    assert!(ambiguous > 50, "{ambiguous}");
}

#[test]
fn a_reference_tells_the_characters_of_a_class_apart() {
    let twice = regex(r"(\w+) \1");
    assert_eq!(matches(&twice, "été été"), bound([("1", "été")]));
    assert!(matches(&twice, "ab ac").is_empty());
    assert_eq!(["ab ab", "ab ac"].map(|word| twice.weight(word).unwrap().to_string()), ["true", "false"]);
    let listed = regex(r"([ab])\1").words(9, Limits::new()).unwrap().words;
    assert_eq!(listed.iter().map(|(word, _)| word).collect::<Vec<_>>(), ["aa", "bb"]);

    let unwritten = Options::new().automaton(r"(?<x>Not(a)).\k<x>").unwrap();
    assert_eq!(matches(&unwritten, "bcbc"), bound([("x", "bc")]));
    assert_eq!(["cc", "bc"].map(|word| unwritten.weight(word).unwrap().to_string()), ["true", "false"]);
}

#[test]
fn without_a_reference_a_regex_has_groups_only_for_matching() {
    let automaton = regex(r"(?<user>\w+)@(?:x|(\w+))\.com");
    assert_eq!(automaton.support(), "lincomb");
    assert_eq!(matches(&automaton, "me@here.com"), bound([("user", "me"), ("2", "here")]));
    assert_eq!(matches(&regex("ab*"), "abb"), bound([]));
}

#[test]
fn a_long_word_is_matched_within_the_usual_caps() {
    let half: String = (0..100_000u32).map(|place| ['a', 'b'][place.count_ones() as usize % 2]).collect();
    let automaton = Options::new().automaton(r"(?<x>[ab]*).c.\k<x>").unwrap();
    let limits = Limits::new().max_states(100).max_memory(64 << 20);
    assert!(automaton.matches(&format!("{half}c{half}"), &limits).unwrap() == Vec::from_iter(bound([("x", &half)])));
    assert!(automaton.matches(&format!("{half}c{half}a"), &limits).unwrap().is_empty());
}

#[test]
fn too_many_bindings_meet_a_cap() {
    let stop = |text: &str, word: &str, limits: Limits| {
        Options::new().automaton(text).unwrap().matches(word, limits).unwrap_err().stop()
    };
    let long = "a".repeat(200_000);
    assert_eq!(stop("(?<x>a*).(?<y>a*)", &long, Limits::new().max_states(2000)), Some(Stop::MaxStates));
    assert_eq!(stop("((?<x>a)+(?<y>a*)+(?<z>a*))*", &long, Limits::new().max_memory(4 << 20)), Some(Stop::MaxMemory));
    let optional: String = (0..40).map(|group| format!("(?<x{group}>1)?")).collect();
    assert_eq!(stop(&optional, "", Limits::new().max_memory(4 << 20)), Some(Stop::MaxMemory));
}

#[test]
fn states_are_numbered_alike_on_any_threads() {
    let json = |threads| {
        let automaton = Options::new().automaton(r"((?<x>[abc]*).(?<y>[ab]*).\k<x>)*").unwrap();
        assert_eq!(automaton.explore(Limits::new().max_states(8000).threads(threads)).unwrap(), Stop::MaxStates);
        automaton.snapshot().render(Format::Json).unwrap()
    };
    assert!(json(1) == json(4));
}

#[test]
fn what_has_no_meaning_with_captures_is_refused() {
    for text in [r"Not((?<x>a))", r"(?<x>a).(\k<x>&a)", "(?<x>a):b", "Rev((?<x>a.b))", "[2]*>(?<x>a)"] {
        assert!(Options::new().automaton(text).is_err(), "{text}");
    }
    assert!(Options::new().direction(Direction::Right).automaton(r"(?<x>a).\k<x>").is_err());
    let weighted = Options::new().automaton("[2]*>a").unwrap();
    assert_eq!(weighted.matches("a", Limits::new()).unwrap_err().kind(), ErrorKind::Weights);
}
