//! Verdicts against the fixtures and against exhaustion, and certificates replayed on the plain equations.

mod arguments;
mod checks;
mod laws;
mod promises;

use derivata::analysis::Verdict;
use derivata::support::SupportKind::{Broken, Det, GradComb, GradLin, LinComb, Maybe, MultiLin, Set};
use derivata::{Function, Identities, Limits};

use crate::cases::{cases, options_of};
use crate::oracle::{OPERATORS, Ring};
use checks::{Setting, replay};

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

#[test]
fn lincomb_over_nat_is_decided() {
    let mut setting = Setting::new(Ring::Nat, LinComb);
    setting.options = setting.options.function(Function::define("Both(x,y)=min(x*y,2)+1").unwrap());
    let [finite, infinite, unknown] = setting.survey(&Ring::Nat.functions()[1..], 1500);
    assert!(finite > 500 && infinite > 100 && unknown == 0, "{finite} {infinite} {unknown}");
    let [_, infinite, unknown] = setting.survey(&[("Both", 2), ("Max", 2)], 400);
    assert!(infinite > 30 && unknown == 0, "{infinite} {unknown}");
}

#[test]
fn maybe_with_the_trivial_identities_is_decided() {
    for functions in [&[], Ring::Bool.functions()] {
        let setting = Setting::new(Ring::Bool, Maybe).identities(Identities::Trivial);
        let [finite, infinite, unknown] = setting.survey(functions, 400);
        assert!(finite > 50 && infinite > 50 && unknown == 0, "{finite} {infinite} {unknown}");
    }
}

/// Each verdict is checked, and few are left open.
fn survey_all(identities: Identities, functions: impl Fn(Ring) -> &'static [(&'static str, usize)], count: usize) {
    let mut all_infinite = 0;
    for ring in [Ring::Nat, Ring::Int, Ring::Rational, Ring::Tropical, Ring::Arctic] {
        let mut totals = [0; 3];
        for support in [LinComb, GradComb, GradLin, MultiLin, Det, Broken] {
            let verdicts = Setting::new(ring, support).identities(identities).survey(functions(ring), count);
            (0..3).for_each(|index| totals[index] += verdicts[index]);
        }
        let [finite, infinite, unknown] = totals;
        assert!(finite > count && infinite > 2 * unknown, "{ring:?}: {totals:?}");
        all_infinite += infinite;
    }
    assert!(all_infinite > count, "{all_infinite}");
}

#[test]
fn verdicts_on_functions_are_never_wrong() {
    survey_all(Identities::Linear, Ring::functions, 120);
}

#[test]
fn verdicts_on_operators_are_never_wrong() {
    survey_all(Identities::Linear, |_| OPERATORS, 50);
}

#[test]
fn verdicts_under_other_identities_are_never_wrong() {
    survey_all(Identities::Trivial, Ring::functions, 50);
    survey_all(Identities::Strong, |_| &[("Max", 2), ("Min", 2), ("Prod", 2)], 50);
}

#[test]
fn finite_semirings_have_finite_automata() {
    for identities in [Identities::Linear, Identities::Strong, Identities::Trivial] {
        for (ring, support) in [(Ring::Bool, Set), (Ring::Bool, Det), (Ring::Mod6, GradComb), (Ring::Mod6, Broken)] {
            assert_eq!(Setting::new(ring, support).identities(identities).survey(ring.functions(), 40), [40, 0, 0]);
        }
    }
}
