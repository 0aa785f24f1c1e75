//! The regex syntax against the `regex` crate.

mod dialects;
mod peer;

use derivata::support::SupportKind;
use derivata::{Limits, Options, Syntax};
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

fn pattern(size: usize, random: &mut StdRng) -> String {
    if size <= 1 {
        return (*[
            "a",
            "b",
            "K",
            "é",
            ".",
            "\\.",
            "\\w",
            "\\d",
            "\\s",
            "[^a]",
            "[a-k]",
            "\\p{Lu}",
            "",
            "'",
            "[\\w&&[^b]]",
        ]
        .choose(random)
        .unwrap())
        .into();
    }
    let split = random.random_range(1..size);
    match random.random_range(0..7) {
        0 | 1 => format!("(?:{}|{})", pattern(split, random), pattern(size - split, random)),
        2 | 3 => format!(
            "({}){}",
            pattern(size - 1, random),
            ["*", "+", "?", "{2}", "{1,3}", "{2,}", "+?"].choose(random).unwrap()
        ),
        4 => format!("(?i:{})", pattern(size - 1, random)),
        _ => pattern(split, random) + &pattern(size - split, random),
    }
}

#[test]
fn whole_words_match_as_in_the_regex_crate() {
    let (mut random, mut matched) = (StdRng::seed_from_u64(3), 0);
    for &support in SupportKind::ALL.iter().cycle().take(150) {
        let pattern = pattern(7, &mut random);
        let (peer, ours) = (
            regex::Regex::new(&format!("^(?:{pattern})$")).unwrap(),
            Options::new().support(support).syntax(Syntax::Regex).automaton(&pattern).unwrap(),
        );
        for word in crate::words("abkKÉ7. '\n", 3) {
            assert_eq!(
                ours.weight(&word).unwrap().to_string(),
                peer.is_match(&word).to_string(),
                "{word:?} in {pattern}"
            );
            matched += usize::from(peer.is_match(&word));
        }
    }
    assert!(matched > 5000);
}

#[test]
fn characters_that_act_alike_are_one_letter() {
    let options = Options::new().syntax(Syntax::Regex);
    assert_eq!(options.automaton(r"\w+@\w+\.com").unwrap().alphabet().letters().len(), 6);
    let address = options.automaton(r"\w+@\w+\.com").unwrap().derive("x@", Limits::new()).unwrap();
    assert_eq!(address.elided(80), r"\w.\w*.'.'.c.o.m");
    assert!(address.text().unwrap().parse::<derivata::Expr>().is_ok());
    let automaton = crate::explored(&options, "[b-y]*z", Limits::new());
    assert_eq!(automaton.snapshot().state(0).unwrap().successors(), [("[b-y]", 0), ("z", 1)]);
}

#[test]
fn accents_are_composed_only_for_a_pattern_that_has_some() {
    for (pattern, word) in [(r"\u{2126}", "\u{2126}"), (r"\p{L}\p{M}", "e\u{301}"), (".", "\u{958}"), ("é", "e\u{301}")]
    {
        let automaton = Options::new().syntax(Syntax::Regex).automaton(pattern).unwrap();
        assert_eq!(automaton.weight(word).unwrap().to_string(), "true", "{pattern}");
    }
}
