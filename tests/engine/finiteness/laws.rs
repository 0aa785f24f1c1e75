//! The proved law of the largest coefficient, against the coefficients that words give.

use derivata::analysis::{CoefficientLaw, Verdict};
use derivata::support::SupportKind::GradComb;
use derivata::{Export, Format, Limits, Options};

use crate::oracle::{Ring, trees};
use crate::{EXTDIST, under};

fn law(options: &Options, expression: &str) -> Option<CoefficientLaw> {
    options.automaton(expression).unwrap().finiteness(Limits::new().max_states(2000)).unwrap().coefficients
}

#[test]
fn known_expressions_get_their_law() {
    let named = |expression| law(&Ring::Nat.options(), expression).map(|law| law.to_string());
    for (expression, degree) in [
        (EXTDIST, 1),
        // The coefficients are binomials.
        ("Max((a*){6},b)", 5),
        ("Max((a*){120},b)", 119),
        ("Max(a*.a*.b.b*.b*.b*,b)", 3),
        ("Max(a*.a*+b*.b*,(a*){3})", 2),
        ("Max(Shuffle(a*.a*,b*.b*),b)", 2),
        // The paths of the other argument keep it alive, and do not count.
        ("Prod(a*.a*,a*.a*.a*)", 2),
        ("Prod(a*.a*.b.([2]*>b)*,a*)", 1),
        // The faster call is out of reach, or is not.
        ("Min(a*.a*,b).Max(([2]*>a)*,b)", 1),
        ("ExtDist(a*.a*,a*+a.a*.a*+b).b.Max((a*){4},b)", 3),
    ] {
        assert_eq!(named(expression), Some(format!("polynomial of degree {degree}")), "{expression}");
    }
    for expression in ["Max(([2]*>a)*,a*)", "Min((a+a.a)*,a*)", "Min(a*.a*,a.a).Max(([2]*>a)*,b)"] {
        assert_eq!(named(expression).as_deref(), Some("exponential"), "{expression}");
    }
    assert_eq!(named("Max(([2]*>a){40},a*)").as_deref(), Some("bounded"));
    assert_eq!(named("Max(Min(a*.a*,b),b)"), None);
    assert_eq!(named("ExtDist(a*.a*,a*+a.a*.a*).Max(([2]*>a)*,b)"), None);
    assert_eq!(law(&under(GradComb), "Max(a*.a*,b).b"), None);
}

#[test]
fn the_law_is_written() {
    let answer = Options::new().automaton("Max(a*.a*.a*,b)").unwrap().finiteness(Limits::new()).unwrap();
    assert!(answer.render(Format::Json).unwrap().contains(r#""coefficients":{"kind":"polynomial","degree":2}"#));
    assert!(answer.render(Format::Summary).unwrap().contains("polynomial of degree 2"));
}

/// Over one letter few states lie at each depth, so great depths tell a degree from the next.
#[test]
fn laws_agree_with_measured_coefficients() {
    let (options, mut kinds) = (Ring::Nat.options(), std::collections::BTreeSet::new());
    let drawn = trees(Ring::Nat, Ring::Nat.functions(), 16).take(1500);
    let drawn = drawn.map(|tree| tree.text().replace('b', "a").replace("Max", "ExtMult"));
    // Higher degrees are too rare to be drawn.
    for expression in drawn.chain(["Max(a*.(a.a)*.a*,a)", "Min((a*){4}+a*,a*)"].map(String::from)) {
        let automaton = options.automaton(&expression).unwrap();
        let answer = automaton.finiteness(Limits::new().max_states(2000)).unwrap();
        let Some(law) = answer.coefficients.filter(|_| answer.verdict == Verdict::Infinite) else { continue };
        let levels = options.automaton(&expression).unwrap().growth(Limits::new().max_depth(256)).unwrap().levels;
        let bits = |depth: usize| levels[..=depth].iter().map(|level| level.coefficient_bits).max().unwrap();
        // From depth 32 to 256, a polynomial gains three bits for each degree.
        let gain = bits(256) - bits(32);
        match law {
            CoefficientLaw::Polynomial { degree, .. } => {
                assert!(gain.abs_diff(3 * u64::from(degree)) <= 1, "{expression}")
            }
            _ => assert!(law == CoefficientLaw::Exponential && gain > 24, "{expression}: {law}"),
        }
        kinds.insert(law);
    }
    assert!(kinds.len() >= 4, "{kinds:?}");
}
