//! Growth tables and their laws.

mod family;
mod plots;

use derivata::analysis::{Family, Growth, Law, Parameter};
use derivata::random::Recipe;
use derivata::support::SupportKind::{Broken, GradComb, LinComb, Maybe};
use derivata::support::{Algebra, Coefficient, Support, Value};
use derivata::weight::Boolean;
use derivata::{AnySupport, Export, Format, Identities, Limits, Options};

use crate::{EXTDIST, under};

fn growth(expression: &str, depth: usize) -> Growth {
    under(LinComb).automaton(expression).unwrap().growth(Limits::new().max_depth(depth).max_states(100_000)).unwrap()
}

#[test]
fn the_laws_are_named() {
    let law = |growth: Growth| serde_json::to_string(&growth.law).unwrap();
    assert_eq!(law(growth(EXTDIST, 30)), r#"{"kind":"polynomial","degree":1}"#);
    assert_eq!(law(growth("ExtDist((a+b)*.a.(a+b)*,(a+b)*.b.(a+b)*)", 30)), r#"{"kind":"polynomial","degree":2}"#);
    assert_eq!(law(growth("Max((a+b)*.b.([2]*>a+[2]*>b)*,1)", 30)), r#"{"kind":"exponential","base":2.0}"#);
    assert_eq!(
        law(under(GradComb).automaton(EXTDIST).unwrap().growth(Limits::new()).unwrap()),
        r#"{"kind":"bounded"}"#
    );
}

#[test]
fn a_level_has_the_sizes_of_its_terms() {
    // The state at depth d is Max([2^d]*>([2]*>a)*,0), of six symbols.
    let levels = growth("Max(([2]*>a)*,0)", 40).levels;
    for (depth, level) in levels.iter().enumerate().take(40).skip(1) {
        assert_eq!((level.new_states, level.total_states, level.transitions), (1, depth + 1, 1));
        assert_eq!((level.largest_size, level.mean_size, level.coefficient_bits), (6, 6.0, depth as u64 + 1));
    }
}

#[test]
fn sizes_along_a_word_saturate() {
    let automaton = under(Maybe).identities(Identities::Trivial).automaton("(a*.a*)*.(a*)*").unwrap();
    let levels = automaton.growth_along("aa", Limits::new().max_depth(100)).unwrap().levels;
    assert!(levels.is_sorted_by_key(|level| level.largest_size));
    assert_eq!(levels[100].largest_size, u64::MAX);
}

#[test]
fn a_degree_comes_from_the_recurrence() {
    // A state holds how often each letter has come, so there are C(d+k, k) by depth d.
    for letters in 2..=5 {
        let all = ["a", "b", "c", "d", "e"][..letters].join("+");
        let counters: Vec<String> = all.split('+').map(|letter| format!("({all})*.{letter}.({all})*")).collect();
        let growth = growth(&format!("Max({})", counters.join(",")), 2 * letters + 5);
        let binomial = |n: i64, k: i64| (1..=k).fold(1, |product, i| product * (n - k + i) / i);
        let order = letters as i64 + 1;
        let signed: Vec<_> = (1..=order).map(|k| (binomial(order, k) * (k % 2 * 2 - 1)).to_string()).collect();
        let json: serde_json::Value = serde_json::from_str(&growth.render(Format::Json).unwrap()).unwrap();
        let (law, recurrence) = (&json["series"][0]["law"], &json["series"][0]["recurrence"]);
        assert_eq!(law["degree"], letters);
        assert_eq!(recurrence["coefficients"], serde_json::json!(signed));
        assert_eq!((&recurrence["from"], &recurrence["confirmed"]), (&order.into(), &4.into()));
        assert_eq!(recurrence["generating_function"], format!("1/(1 - x)^{order}"));
        assert!(growth.render(Format::Summary).unwrap().contains("conjecture"));
    }
}

#[test]
fn a_recurrence_foretells_later_totals() {
    let options = Options::new().weights(Some("nat".parse().unwrap()));
    let sampler = Recipe::new(14).function("Max", 2).sampler(&options).unwrap();
    let mut found = 0;
    for index in 0..150 {
        let automaton = options.automaton(&sampler.draw(2, index).unwrap()).unwrap();
        let measure = |depth| automaton.growth(Limits::new().max_depth(depth).max_states(3000)).unwrap();
        let Some(recurrence) = measure(24).recurrence else { continue };
        let later = measure(40).levels;
        let totals: Vec<i64> =
            later.iter().filter(|level| !level.partial).map(|level| level.total_states as i64).collect();
        let holds = |depth: usize| {
            let earlier = recurrence.coefficients.iter().zip(totals[..depth].iter().rev());
            earlier.map(|(factor, total)| i64::try_from(factor).unwrap() * total).sum::<i64>() == totals[depth]
        };
        assert!((recurrence.from..totals.len()).all(holds), "{automaton:?}");
        assert!(recurrence.from == recurrence.coefficients.len() || !holds(recurrence.from - 1), "{automaton:?}");
        found += 1;
    }
    assert!(found >= 10, "{found}");
}

#[test]
fn a_complete_automaton_has_no_recurrence() {
    let growth = under(Maybe).automaton("(a+b)*.a.(a+b){10}").unwrap().growth(Limits::new()).unwrap();
    assert_eq!((growth.law, &growth.recurrence), (Law::Bounded, &None));
    assert!(growth.render(Format::Summary).unwrap().contains("finite, 2,048 states"));
}

#[test]
fn the_first_level_is_the_start_value() {
    let automaton = under(Broken).automaton("a.a+b.c*+c").unwrap();
    let counts = |growth: Growth| growth.levels.iter().map(|level| level.new_states).collect::<Vec<_>>();
    // It starts from a.a, b.c* and c, which lead to a, c* and 1.
    assert_eq!(counts(automaton.growth(Limits::new()).unwrap()), [3, 3]);
    assert_eq!(counts(automaton.growth_along("b", Limits::new()).unwrap())[..2], [3, 1]);
}

/// Brzozowski's construction, written as a user would.
struct Whole;

impl Support for Whole {
    type Weights = Boolean;
    const NAME: &'static str = "=whole";

    fn sum(algebra: &mut Algebra<'_>, parts: &[(Coefficient, Value)]) -> Value {
        Value::pure(algebra.sum_to_term(parts))
    }
}

#[test]
fn a_support_of_ones_own_is_compared() {
    let choices = [Options::new().with_support(AnySupport::of::<Whole>()), under(LinComb)];
    let automata = choices.iter().map(|options| options.automaton("(a+b)*.a.(a+b){3}").unwrap());
    let series = Growth::compare(automata, None, Limits::new()).unwrap();
    assert!(series.render(Format::Svg).unwrap().contains("=whole: finite, 16 states"));
    let families = Family::compare(&choices, "(a+b)*.a.(a+b){n}", &"n=3".parse().unwrap(), Limits::new()).unwrap();
    assert!(families.render(Format::Csv).unwrap().ends_with("'=whole,3,16,32,complete\nlincomb,3,5,9,complete\n"));
}

#[test]
fn all_supports_are_those_that_fit() {
    let names = |expression, family: Option<&Parameter>| {
        let each = Options::new().under_all_supports(expression, family).unwrap();
        each.iter().map(|options| options.chosen_support().to_string()).collect::<Vec<_>>().join(" ")
    };
    let weighted = "lincomb gradcomb gradlin multilin det broken";
    assert_eq!(names("[2]*>a{n}", Some(&"n=1..3".parse().unwrap())), weighted);
    assert_eq!(names("a*", None), format!("maybe set {weighted}"));
}
