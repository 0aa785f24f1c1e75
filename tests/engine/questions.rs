//! Emptiness, inclusion, equivalence, minimisation and the listing of words.

mod languages;
mod reduction;
mod scripts;

use std::collections::HashSet;

use derivata::analysis::{Comparison, Vacancy, Witness};
use derivata::support::SupportKind::Maybe;
use derivata::{Direction, Limits, Options, Stop};

use crate::oracle::{Ring, trees};
use crate::{explored, under, words};

#[test]
fn a_witness_is_a_shortest_word_that_differs() {
    for ring in Ring::BUILT_IN {
        let trees: Vec<_> = trees(ring, if ring == Ring::Bool { ring.functions() } else { &[] }, 7).take(300).collect();
        for triple in trees.chunks(3) {
            let [first, second, shared] = [0, 1, 2].map(|index| triple[index].text());
            let (left, right) = (format!("{shared}.{first}"), format!("{shared}.{second}"));
            let answer = ring.options().equivalence(&left, &right, Limits::new().max_states(300)).unwrap();
            let weights = |word: &str| {
                [0, 1].map(|index| {
                    ring.show(
                        crate::oracle::Tree::Product([triple[2].clone(), triple[index].clone()].into())
                            .weight(ring, word),
                    )
                })
            };
            let shortest = words("ab", 5).into_iter().find(|word| weights(word)[0] != weights(word)[1]);
            assert_eq!(
                answer.word.as_ref().map(String::len).filter(|&length| length <= 5),
                shortest.map(|word| word.len()),
                "{left} {right}"
            );
            if let Some(word) = &answer.word {
                assert_eq!([answer.left, answer.right].map(|weight| weight.unwrap().to_string()), weights(word));
            }
        }
    }
}

#[test]
fn emptiness_follows_the_definition_of_the_series() {
    for ring in Ring::BUILT_IN {
        for (tree, index) in trees(ring, ring.functions(), 10).zip(0..200) {
            let options = ring.options().direction(Direction::ALL[index % 2]);
            let answer = options.emptiness(&tree.text(), Witness::Shortest, Limits::new().max_states(300)).unwrap();
            let first = words("ab", 5).into_iter().find(|word| tree.weight(ring, word) != ring.zero());
            assert_eq!(answer.word.clone().filter(|word| word.len() <= 5), first, "{}", tree.text());
            let weight = answer.word.map(|word| ring.show(tree.weight(ring, &word)));
            assert_eq!(answer.weight.map(|weight| weight.to_string()), weight, "{}", tree.text());
        }
    }
}

#[test]
fn weights_that_cancel_leave_an_expression_empty() {
    let ask = |text| Options::new().emptiness(text, Witness::Any, Limits::new()).unwrap();
    assert_eq!(ask("a*.a* + [-1]*>([2]*>a+[-1]*>a.a)*").verdict, Vacancy::Empty);
    assert_eq!(ask("a*.a* + [-1]*>(1+[2]*>a+[3]*>a.a.a*)").word.as_deref(), Some("aaa"));
    assert_eq!(ask("Min(a*.a*.b,[2]*>a*)").verdict, Vacancy::Empty);
    assert!(Options::new().inclusion("[2]*>a", "a", Witness::Any, Limits::new()).is_err());
}

#[test]
fn a_series_is_compared_from_the_right_if_asked() {
    let (left, right) = ("Max([ab]*.a.[ab]{30},b)", "[ab]*.a.[ab]{30}+b");
    let compare = |direction| {
        Options::new().direction(direction).equivalence(left, right, Limits::new().max_states(500)).unwrap().verdict
    };
    assert_eq!([Direction::Left, Direction::Right].map(compare), [Comparison::Unknown, Comparison::Equivalent]);
}

#[test]
fn semiring_laws_are_proved() {
    for ring in [Ring::Bool, Ring::Nat, Ring::Int, Ring::Rational] {
        let texts: Vec<_> = trees(ring, &[], 6).take(120).map(|tree| tree.text()).collect();
        for pair in texts.chunks(2) {
            let (e, f) = (format!("(a.{})", pair[0]), format!("({}.b)", pair[1]));
            for (left, right) in [
                (format!("({e}+{f})*"), format!("{e}*.({f}.{e}*)*")),
                (format!("({e}.{f})*"), format!("1+{e}.({f}.{e})*.{f}")),
            ] {
                assert_eq!(
                    ring.options().equivalence(&left, &right, Limits::new()).unwrap().verdict,
                    Comparison::Equivalent,
                    "{left} {right}"
                );
            }
        }
    }
}

#[test]
fn the_search_is_lazy_and_admits_what_it_cannot_tell() {
    let (large, limits) = ("(a+b)*.a.(a+b){40}", Limits::new().max_states(1000));
    assert_eq!(Options::new().equivalence(large, &format!("{large}+b"), &limits).unwrap().word.as_deref(), Some("b"));
    let answer = Options::new().equivalence("Max(a*.a*,a*)", "a*.a*", &limits).unwrap();
    assert_eq!((answer.verdict, answer.stop), (Comparison::Unknown, Some(Stop::MaxStates)));
}

#[test]
fn the_minimum_has_one_state_for_each_residual() {
    let ring = Ring::Bool;
    for tree in trees(ring, ring.functions(), 12).take(300) {
        let automaton = explored(&ring.options().support(Maybe), &tree.text(), Limits::new());
        let (whole, minimal) = (automaton.snapshot(), automaton.snapshot().minimize(Limits::new()).unwrap());
        if whole.counts().states > 9 {
            continue;
        }
        let tests = words("ab", whole.counts().states);
        let residual = |snapshot: &derivata::Snapshot, start: usize| -> Vec<bool> {
            let step = |id: usize, letter: char| {
                snapshot.state(id)?.successors().iter().find(|(name, _)| name.starts_with(letter)).map(|&(_, id)| id)
            };
            let accepts = |id: usize| snapshot.state(id).unwrap().final_weight().unwrap().to_string() == "true";
            tests.iter().map(|word| word.chars().try_fold(start, step).is_some_and(accepts)).collect()
        };
        let residuals: HashSet<_> =
            whole.states().map(|state| residual(&whole, state.id())).filter(|words| words.contains(&true)).collect();
        assert_eq!(minimal.counts().states, residuals.len().max(1), "{}", tree.text());
        assert_eq!(residual(&minimal, 0), residual(&whole, 0));
    }
}

#[test]
fn minus_has_as_many_states_as_in_foma() {
    let automaton = explored(&under(Maybe), "((a+b+c)*.a.(a+b+c){11})&Not((a+b+c)*.b.(a+b+c){10})", Limits::new());
    assert_eq!(
        [automaton.snapshot(), automaton.snapshot().minimize(Limits::new()).unwrap()]
            .map(|snapshot| snapshot.counts().states),
        [354_294, 4096]
    );
    assert!(explored(&under(Maybe), "a.a.a", Limits::new().max_depth(1)).snapshot().minimize(Limits::new()).is_err());
}

#[test]
fn words_come_in_length_order() {
    for ring in Ring::BUILT_IN {
        for (tree, &support) in trees(ring, ring.functions(), 9).take(80).zip(ring.supports().iter().cycle()) {
            let expected = words("ab", 5)
                .into_iter()
                .map(|word| (word.clone(), tree.weight(ring, &word)))
                .filter(|&(_, weight)| weight != ring.zero());
            let listed = ring
                .options()
                .support(support)
                .automaton(&tree.text())
                .unwrap()
                .words(12, Limits::new().max_depth(5))
                .unwrap();
            assert_eq!(
                listed.words.into_iter().map(|(word, weight)| (word, weight.to_string())).collect::<Vec<_>>(),
                expected.take(12).map(|(word, weight)| (word, ring.show(weight))).collect::<Vec<_>>(),
                "{}",
                tree.text()
            );
        }
    }
}
