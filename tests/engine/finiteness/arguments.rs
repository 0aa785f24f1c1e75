//! Each argument on an expression that it decides, beside one that only looks alike.

use derivata::analysis::Verdict::{self, Finite, Infinite};
use derivata::support::SupportKind::{self, Broken, Det, GradComb, GradLin, LinComb, Maybe, MultiLin};
use derivata::{Direction, Identities, Limits, Options};
use rand::SeedableRng;
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;

use super::checks::Setting;
use crate::oracle::Ring;
use crate::{EXTDIST, under};

fn expect(setting: &Setting, cases: &[(&str, Verdict)]) {
    for &(expression, verdict) in cases {
        assert_eq!(setting.answer(expression, 2000).verdict, verdict, "{expression}");
    }
}

fn expect_of(ring: Ring, support: SupportKind, cases: &[(&str, Verdict)]) {
    expect(&Setting::new(ring, support), cases);
}

#[test]
fn signs_and_zeros_are_taken_into_account() {
    let cases = [
        ("Max(([-1]*>a)*,a*)", Finite),
        ("Max(([-1]*>a)*.([-1]*>a)*,a*)", Infinite),
        ("Max(([2]*>a.[1/2]*>b)*,a*)", Finite),
        ("Prod(([2]*>a)*,a.a.a)", Finite),
        ("Prod(([2]*>a)*,(a.a.a)*)", Infinite),
        ("Prod(([-2]*>a)*,a.a.a.(a*+[-1]*>a.a*))", Finite),
    ];
    expect_of(Ring::Rational, LinComb, &cases);
    let heads = ["(a*.a*.b)*+[2]*>b", "(([1/2]*>a)*+a*).b", "(([1/2]*>a.b)*+(a.b)*).b", "(([-2]*>a)*+[3]*>a*).b.b"];
    expect_of(Ring::Rational, GradComb, &heads.map(|expression| (expression, Infinite)));
    expect_of(Ring::Rational, GradComb, &[("([1/2]*>a)*.b", Finite)]);
    let right = under(GradComb).direction(Direction::Right).automaton(&format!("{EXTDIST}.c*")).unwrap();
    assert_eq!(right.finiteness(Limits::new()).unwrap().verdict, Finite);
}

#[test]
fn a_call_that_is_cancelled_does_not_pump() {
    let cases = [
        ("(Max(([-2]*>a)*,b).b)*", Infinite),
        ("Min(Max(([-2]*>a)*,b)+Max(([-2]*>a)*,a*),b)", Infinite),
        ("Min(a*.Max(([-2]*>a)*,b),b)", Infinite),
        // The second call catches up with the first after one letter, or after three.
        ("Min(Max(([2]*>a)*,b)+[-1]*>Max([2]*>a.([2]*>a)*,b),b)", Finite),
        ("Min(Max(([2]*>a)*,0)+[-1]*>a.a.a.Max([8]*>([2]*>a)*,0),b)", Finite),
        ("Min(Max(([2]*>a)*,0)+[-1]*>a.a.a.Max([4]*>([2]*>a)*,0),b)", Infinite),
        ("Min(Max(a*.a*,0)+[-1]*>a.a.Max(a*.a*+[2]*>a*,0),b)", Finite),
    ];
    for support in [LinComb, MultiLin, Det, Broken] {
        expect_of(Ring::Int, support, &cases);
    }
    expect_of(Ring::Int, GradLin, &[("(Max(([2]*>a)*,0)+[-1]*>a.a.Max([4]*>([2]*>a)*,0)).b", Infinite)]);
    expect_of(Ring::Int, GradComb, &[("(Max(([2]*>a)*,0)+[-1]*>a.a.Max([4]*>([2]*>a)*,0)).b", Finite)]);
}

/// Calls and heads that are few enough to meet often, started at different times and with opposite signs.
#[test]
fn verdicts_among_rivals_are_never_wrong() {
    const SUMS: [&str; 8] = [
        "([2]*>a)*",
        "[2]*>([2]*>a)*",
        "[4]*>([2]*>a)*",
        "a*.a*",
        "a*.a*+a*",
        "a*.a*+[2]*>a*",
        "([2]*>a+b)*",
        "([2]*>a)*+a",
    ];
    let (mut random, mut verdicts) = (StdRng::seed_from_u64(1), Vec::new());
    for round in 0..900 {
        let mut pick = |choices: &[&'static str]| *choices.choose(&mut random).unwrap();
        let (family, frame) = (pick(&["2", "a*.a*"]), pick(&["Max(S,0)", "Max(S,0).b", "(S).b", "Min(Max(S,0),0)"]));
        let sums: Vec<&str> = SUMS.into_iter().filter(|sum| sum.contains(family)).collect();
        let mut part = || {
            let frozen = frame.replace('S', pick(&sums));
            format!("{}{frozen}", pick(&["", "", "a.", "a.a.", "a*.", "(1+[-1]*>a).", "b*.", "[1/2]*>"]))
        };
        let sum = format!("{}+[-1]*>({})", part(), part());
        let expression =
            pick(&["Min(X,b)", "(X).b", "X", "Min(X,b)*", "Prod(X,a*)", "Shuffle(X,a)"]).replace('X', &sum);
        let identities =
            [Identities::Linear, Identities::Linear, Identities::Strong, Identities::Trivial][round / 6 % 4];
        let setting = Setting::new(Ring::Rational, Ring::Rational.supports()[round % 6]).identities(identities);
        if setting.options.automaton(&expression).is_ok() {
            verdicts.push(setting.answer(&expression, 40).verdict);
        }
    }
    let [finite, infinite] =
        [Finite, Infinite].map(|verdict| verdicts.iter().filter(|&&other| other == verdict).count());
    assert!(finite > 100 && infinite > 300, "{finite} {infinite} of {}", verdicts.len());
}

#[test]
fn costs_grow_where_a_slope_is_not_zero() {
    for (ring, up, down) in [(Ring::Tropical, "1", "-1"), (Ring::Arctic, "-1", "1")] {
        let cases = [
            ("Max(([U]*>a)*,a*)", Infinite),
            ("Max(([U]*>a.[D]*>b)*,a*)", Finite),
            ("Max(a*.([U]*>a)*,b)", Finite),
            ("Max(a*.([D]*>a)*,b)", Infinite),
            // The free cycle covers the even lengths alone, or all of them.
            ("Max((a.a)*.b*.(a.[U]*>a)*+a.(a.[U]*>a)*,b)", Infinite),
            ("Max(a*.(a.[U]*>a)*+a.(a.[U]*>a)*,b)", Finite),
            ("Prod(([U]*>a)*,a.a)", Finite),
            ("Prod(Max(([U]*>a)*,b),Min(([U]*>a)*,b))", Infinite),
        ];
        for (expression, verdict) in cases {
            expect_of(ring, LinComb, &[(&expression.replace('U', up).replace('D', down), verdict)]);
        }
    }
    expect_of(Ring::Tropical, GradComb, &[("(([1]*>a)*+a*).b", Infinite), ("([-3]*>(([1]*>a)*.b)+b).b", Finite)]);
}

#[test]
fn sums_that_are_never_collected_grow_with_their_paths() {
    let cases = [("a*.a*", Infinite), ("(a+a)*", Finite), ("(a+a.a)*", Infinite), ("a*.b*", Finite)];
    let calls = [("Not(a*.a*)", Infinite), ("(a*.a*)&(a.a)", Finite), ("(a*.a*)&(a.a)*", Infinite)];
    expect(&Setting::new(Ring::Bool, Maybe).identities(Identities::Trivial), &[&cases[..], &calls].concat());
}

#[test]
fn det_is_finite_for_twins() {
    let cases = [("([1]*>a)*.b+([1]*>a)*.a", Finite), ("([1]*>a)*.b+([2]*>a)*.a", Infinite), ("a*.a*", Finite)];
    expect_of(Ring::Tropical, Det, &cases);
    expect_of(Ring::Int, Det, &[("([2]*>a)*+([-2]*>a)*", Finite), ("([2]*>a)*+a*", Infinite), ("a*.a*", Infinite)]);
    for ring in [Ring::Tropical, Ring::Arctic, Ring::Nat] {
        let answer = Setting::new(ring, Det).answer("([2]*>a+[3]*>b)*.a.(a+[2]*>b){8}", 60);
        assert!(answer.verdict == Finite && answer.reason.starts_with("twins"), "{answer:?}");
    }
}

#[test]
fn a_call_that_distributes_or_collapses_freezes_nothing() {
    let cases = [
        ("Prod(([2]*>a)*,a*)", Finite),
        ("Prod(Max(a*,b),([2]*>a)*)", Finite),
        ("Prod(Max(a*.a*,b),a.a)", Finite),
        ("Prod(Max(a*.a*,b),a*)", Infinite),
        ("Max(Shuffle(a*,a*),b)", Infinite),
        ("Max(Not(0).Not(0),b)", Infinite),
    ];
    for support in [MultiLin, Broken] {
        expect_of(Ring::Nat, support, &cases);
    }
    expect_of(Ring::Nat, GradLin, &[("Max(a*.a*,b)", Finite), ("Shuffle(Max(a*.a*,b),b)", Infinite)]);
    expect_of(Ring::Nat, GradComb, &[("Shuffle(a*.a*,b)", Infinite)]);
    for ring in [Ring::Nat, Ring::Int, Ring::Tropical] {
        let cases = [("Max(([2]*>a)*+b,([2]*>a)*+[2]*>b)", Finite), ("Max(([2]*>a)*+b,a*)", Infinite)];
        expect(&Setting::new(ring, LinComb).identities(Identities::Strong), &cases);
    }
}

#[test]
fn large_expressions_are_decided_in_little_memory() {
    let letters = |each: &str| (0..5000).map(|n| format!("'{n}'{each}")).collect::<Vec<_>>().join(",");
    let cases = [
        (format!("Max({})", letters("")), [Finite, Finite]),
        (format!("Max({})", letters("*")), [Finite, Finite]),
        (format!("Max(a*.a*,{})", letters("")), [Infinite, Finite]),
        (format!("Max(a*.a*,{}).b", letters("")), [Infinite, Infinite]),
        ("Max((a{3000})*.(a{3000})*,b)".into(), [Infinite, Finite]),
        ("Max((a?){9000},b)".into(), [Finite, Finite]),
    ];
    for (expression, verdicts) in cases {
        for (support, verdict) in [LinComb, GradComb].into_iter().zip(verdicts) {
            let answer = under(support).automaton(&expression).unwrap().finiteness(Limits::new().max_memory(40 << 20));
            assert_eq!(answer.unwrap().verdict, verdict, "{support} {}", &expression[..16]);
        }
    }
    let chain = Options::new().automaton("Max((a*){9000},b)").unwrap();
    assert_eq!(chain.finiteness(Limits::new().max_memory(40 << 20)).unwrap().verdict, Infinite);
}
