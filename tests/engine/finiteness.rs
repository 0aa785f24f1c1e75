//! Verdicts against the fixtures and against exhaustion, and certificates replayed.

use std::collections::HashSet;

use derivata::analysis::{Finiteness, Verdict};
use derivata::support::SupportKind::{self, GradComb, GradLin, LinComb};
use derivata::{Direction, Function, Limits, Options, Stop};

use crate::cases::{cases, options_of};
use crate::oracle::{Ring, trees};
use crate::{EXTDIST, size, under};

/// Walks the certificate's words, and requires new states in each of two late stretches of powers.
fn replay(options: &Options, expression: &str, answer: &Finiteness) {
    let mut snapshot = options.automaton(expression).unwrap().snapshot();
    let (mut states, mut seen, mut counts) = (HashSet::from([0]), HashSet::new(), Vec::new());
    for power in 0..=12 {
        for letter in if power == 0 { &answer.prefix } else { &answer.pump }.as_ref().unwrap().chars() {
            states.iter().for_each(|&state| snapshot.expand(state, Limits::new()).unwrap());
            let successors = states.iter().flat_map(|&state| snapshot.state(state).unwrap().successors());
            states = successors.filter(|(name, _)| name.starts_with(letter)).map(|(_, target)| target).collect();
            // An explosion shows as much, and would take long to follow.
            if states.len() > 300 {
                return;
            }
        }
        seen.extend(states.iter().copied());
        counts.push(seen.len());
    }
    assert!(counts[12] > counts[9] && counts[9] > counts[6], "{expression}: {answer:?} reaches {counts:?}");
    assert!(answer.examples.len() >= 3, "{expression}: {answer:?}");
}

#[test]
fn the_fixtures_get_their_verdicts() {
    for case in cases(include_str!("../../fixtures/finiteness.jsonl")) {
        let (options, expression) =
            (options_of(&case, case["support"].as_str().unwrap()), case["expression"].as_str().unwrap());
        let answer = options.automaton(expression).unwrap().finiteness(Limits::new().max_states(100_000)).unwrap();
        assert_eq!(answer.verdict.name(), case["verdict"], "{expression}");
        if answer.verdict == Verdict::Infinite {
            replay(&options, expression, &answer);
        }
    }
}

/// The numbers of finite, infinite and unknown verdicts, each checked.
fn survey(options: &Options, ring: Ring, functions: &'static [(&'static str, usize)], count: usize) -> [usize; 3] {
    let mut verdicts = [0; 3];
    for expression in
        [9, 14].into_iter().flat_map(|size| trees(ring, functions, size).take(count / 2)).map(|tree| tree.text())
    {
        let limits = Limits::new().threads(1).max_memory(16 << 20);
        let answer = options.automaton(&expression).unwrap().finiteness(limits.clone().max_states(300)).unwrap();
        match answer.verdict {
            Verdict::Finite => assert_eq!(
                size(options, &expression, limits.max_states(50_000)).1,
                Stop::Complete,
                "{expression}: {answer:?}"
            ),
            Verdict::Infinite => replay(options, &expression, &answer),
            _ => assert!(answer.stop.is_some(), "{expression}: {answer:?}"),
        }
        verdicts[Verdict::ALL.iter().position(|&verdict| verdict == answer.verdict).unwrap()] += 1;
    }
    verdicts
}

#[test]
fn lincomb_over_nat_is_decided() {
    let options = Ring::Nat.options().function(Function::define("Both(x,y)=min(x*y,2)+1").unwrap());
    let [finite, infinite, unknown] = survey(&options, Ring::Nat, &Ring::Nat.functions()[1..], 3000);
    assert!(finite > 1000 && infinite > 200 && unknown == 0, "{finite} {infinite} {unknown}");
    let [_, infinite, unknown] = survey(&options, Ring::Nat, &[("Both", 2), ("Max", 2)], 600);
    assert!(infinite > 50 && unknown == 0, "{infinite} {unknown}");
}

#[test]
fn other_verdicts_are_never_wrong() {
    for ring in [Ring::Nat, Ring::Int, Ring::Rational] {
        for support in [LinComb, GradComb, GradLin] {
            let [finite, infinite, unknown] = survey(&ring.options().support(support), ring, ring.functions(), 500);

            assert!(finite > 200 && infinite > unknown, "{ring:?} {support}: {finite} {infinite} {unknown}");
        }
    }
    for ring in [Ring::Bool, Ring::Mod6, Ring::Tropical] {
        assert_eq!(survey(&ring.options(), ring, ring.functions(), 200)[1], 0);
    }
}

#[test]
fn signs_and_zeros_are_taken_into_account() {
    let verdict = |support: SupportKind, expression: &str| {
        under(support).automaton(expression).unwrap().finiteness(Limits::new().max_states(2000)).unwrap().verdict
    };
    assert_eq!(verdict(LinComb, "Max(([-1]*>a)*,a*)"), Verdict::Finite);
    assert_eq!(verdict(LinComb, "Max(([-1]*>a)*.([-1]*>a)*,a*)"), Verdict::Infinite);
    assert_eq!(verdict(LinComb, "Max(([2]*>a.[1/2]*>b)*,a*)"), Verdict::Finite);
    assert_eq!(verdict(LinComb, "Prod(([2]*>a)*,a.a.a)"), Verdict::Finite);
    assert_eq!(verdict(LinComb, "Prod(([2]*>a)*,(a.a.a)*)"), Verdict::Infinite);
    assert_eq!(verdict(GradComb, "(a*.a*.b)*+[2]*>c"), Verdict::Infinite);
    for frozen in ["(([1/2]*>a)*+a*).b", "(([1/2]*>a.b)*+(a.b)*).b", "(([-2]*>a)*+[3]*>a*).b.b"] {
        assert_eq!(verdict(GradComb, frozen), Verdict::Infinite, "{frozen}");
    }
    assert_eq!(verdict(GradComb, "([1/2]*>a)*.b"), Verdict::Finite);
    let right = under(GradComb).direction(Direction::Right).automaton(&format!("{EXTDIST}.c*")).unwrap();
    assert_eq!(right.finiteness(Limits::new()).unwrap().verdict, Verdict::Finite);
}
