//! Random patterns of several kinds, each against the `regex` crate.

use std::collections::HashMap;

use derivata::{AnyAutomaton, Options, Syntax};
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use regex::Regex;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

fn pattern(size: usize, random: &mut StdRng, leaf: &mut impl FnMut(&mut StdRng) -> String) -> String {
    if size <= 1 {
        return leaf(random);
    }
    let split = random.random_range(1..size);
    match random.random_range(0..7) {
        0 | 1 => format!("({}|{})", pattern(split, random, leaf), pattern(size - split, random, leaf)),
        2 | 3 => {
            let repeat = ["*", "+", "?", "{2}", "{0,3}", "{1,4}", "{3,}", "{0}"].choose(random).unwrap();
            format!("(?:{}){repeat}", pattern(size - 1, random, leaf))
        }
        _ => pattern(split, random, leaf) + &pattern(size - split, random, leaf),
    }
}

fn ours(pattern: &str) -> AnyAutomaton {
    Options::new().syntax(Syntax::Regex).automaton(pattern).unwrap_or_else(|error| panic!("{pattern:?}: {error}"))
}

/// How many of the words match.
fn agree(pattern: &str, peer: &Regex, words: &[String]) -> usize {
    let ours = ours(pattern);
    let matches = |word: &&String| {
        assert_eq!(ours.weight(word).unwrap().to_string(), peer.is_match(word).to_string(), "{word:?} in {pattern:?}");
        peer.is_match(word)
    };
    words.iter().filter(matches).count()
}

fn whole(pattern: &str) -> Regex {
    Regex::new(&format!(r"\A(?:{pattern})\z")).unwrap()
}

#[test]
fn all_of_unicode_matches_as_it_is_typed() {
    let unmarked = || ('\u{80}'..=char::MAX).filter(|&c| !is_combining_mark(c));
    // What composition would replace or join, since a uniform draw hardly meets it.
    let fragile = unmarked().take_while(|&c| c < '\u{30000}').filter(|&c| ![c].into_iter().nfc().eq([c]));
    let fragile: Vec<char> = fragile.collect();
    let all: Vec<char> = unmarked().collect();
    let (mut random, mut matched) = (StdRng::seed_from_u64(11), 0);
    for _ in 0..300 {
        let pools = [&fragile[..], &fragile[..150], &all, &['\u{1100}', '\u{1161}', '가', 'K', 'Å', 'Ω']];
        let mut letters: Vec<char> = pools.iter().map(|pool| *pool.choose(&mut random).unwrap()).collect();
        letters.extend(letters[0].to_string().nfc().chain(['\u{1100}', '\u{1161}']).filter(|&c| !is_combining_mark(c)));
        let pattern = pattern(4, &mut random, &mut |random| {
            let [first, second] = [(); 2].map(|()| *letters.choose(random).unwrap());
            match random.random_range(0..5) {
                0 => format!("[{}-{}]", first.min(second), first.max(second)),
                1 => format!("[^{first}{second}]"),
                2 => format!("(?i:{first})"),
                _ => first.into(),
            }
        });
        matched += agree(&pattern, &whole(&pattern), &crate::words(&String::from_iter(&letters), 2));
    }
    assert!(matched > 1000);
}

#[test]
fn anchors_hold_anywhere() {
    let leaves = [
        &["a", "b", "[ab]", "", "^", "$", r"\A", r"\z"][..],
        &["a", r"\n", r"\r", "(?s:.)", "(?m:^)", "(?m:$)", "(?mR:^)", "(?mR:$)", "$"],
        &["a", "-", ".", "[aé]", r"\b", r"\B", r"(?-u:\b)", r"\b{start}", r"\b{end}", r"\b{end-half}", "^"],
    ];
    let mut random = StdRng::seed_from_u64(12);
    for (leaves, letters) in leaves.into_iter().zip(["ab", "a\n\r", "aé-"]) {
        let (words, mut matched) = (crate::words(letters, 4), 0);
        for _ in 0..200 {
            let pattern = pattern(7, &mut random, &mut |random| (*leaves.choose(random).unwrap()).into());
            matched += agree(&pattern, &whole(&pattern), &words);
        }
        assert!(matched > 300, "{matched}");
    }
}

#[test]
fn anchors_keep_the_number_of_matches() {
    let counting = Options::new().syntax(Syntax::Regex).weights(Some("nat".parse().unwrap()));
    let count = |pattern: &str, word: &str| counting.automaton(pattern).unwrap().weight(word).unwrap().to_string();
    assert_eq!(count(r".*\b.*", "ab cd"), "4");
    assert_eq!(count(r".*\B.*", "ab cd"), "2");
    assert_eq!(count("a?(^a|a)a?", "aa"), "3");
}

/// What the `regex` crate reads means the same here, however odd it looks.
#[test]
fn scrambled_patterns_keep_the_meaning_of_the_regex_crate() {
    let pieces = r"a a b A - & ~ # , 1 2 ( ) ( ) [ [ ] ] { } ^ $ . * + ? | \ \d \b \x61 \] (?i) (?x) (?: (?P<n> (?-u) [:alpha:] {1} {1,2} && --";
    let pieces: Vec<&str> = pieces.split(' ').chain([" ", " "]).collect();
    let words = crate::words("abA1-] ", 2);
    let (mut random, mut read) = (StdRng::seed_from_u64(13), 0);
    for _ in 0..6000 {
        let pattern: String = (0..random.random_range(1..9)).map(|_| *pieces.choose(&mut random).unwrap()).collect();
        if Regex::new(&pattern).is_ok() {
            // The line end closes a comment, and is then ignored.
            let end = if pattern.contains("(?x)") { "(?x)\n" } else { "" };
            agree(&pattern, &whole(&format!("{pattern}{end}")), &words);
            read += 1;
        } else if let Err(error) = derivata::Expr::parse_with(&pattern, Syntax::Regex, None) {
            assert!(error.span().is_some() && error.report().contains('^'), "{pattern}: {error}");
        }
    }
    assert!(read > 1000);
}

#[test]
fn scrambled_classes_end_where_the_regex_crate_ends_them() {
    let (words, pieces) =
        (crate::words("a!-[]&^", 2), ["[", "[", "]", "]", "-", "-", "!", "a", "&", "^", r"\]", "[:alpha:]"]);
    let (mut random, mut read) = (StdRng::seed_from_u64(14), 0);
    for _ in 0..4000 {
        let members: String = (0..random.random_range(1..8)).map(|_| *pieces.choose(&mut random).unwrap()).collect();
        let pattern = format!("[{members}]");
        if Regex::new(&pattern).is_ok() {
            agree(&pattern, &whole(&pattern), &words);
            read += 1;
        }
    }
    assert!(read > 1000);
}

/// Two characters are one letter just if no class tells them apart, and a letter's name is its characters.
#[test]
fn letters_are_the_coarsest_cut() {
    let classes = [r"\w", r"\d", r"\W", r"\p{Lu}", r"\p{Greek}", "[^a]", ".", "é", r"\x80", r"[a-\x81]", r"[\w.]", "a"];
    let probes: Vec<String> =
        ('\0'..'\u{400}').chain("٣中\u{d7ff}\u{e000}\u{10ffff}".chars()).map(String::from).collect();
    let peers = classes.map(whole);
    let mut random = StdRng::seed_from_u64(15);
    for _ in 0..40 {
        let chosen: Vec<usize> = (0..3).map(|_| random.random_range(0..classes.len())).collect();
        let automaton = ours(&chosen.iter().map(|&index| classes[index]).collect::<String>());
        let (mut letters, mut memberships) = (HashMap::new(), HashMap::new());
        for probe in &probes {
            let membership: Vec<bool> = chosen.iter().map(|&index| peers[index].is_match(probe)).collect();
            let letter = automaton.alphabet().letters_of(probe).unwrap()[0];
            assert_eq!(letter.is_some(), membership.contains(&true));
            assert_eq!(*letters.entry(membership.clone()).or_insert(letter), letter);
            assert_eq!(*memberships.entry(letter).or_insert(membership.clone()), membership);
        }
        for name in automaton.alphabet().letters().filter(|name| name.chars().count() > 1) {
            let is_named = |probe: &&String| automaton.alphabet().letters_of(probe).unwrap()[0] == Some(name);
            let peer = whole(name);
            assert!(probes.iter().all(|probe| peer.is_match(probe) == is_named(&probe)));
        }
    }
}
