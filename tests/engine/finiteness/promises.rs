//! Theorems follow from what a support declares, and from nothing else.

use derivata::analysis::Verdict::{self, Finite, Infinite, Unknown};
use derivata::operator::{Derivation, Hole, Operator};
use derivata::support::SupportKind::{Broken, GradLin, LinComb, MultiLin};
use derivata::support::{Algebra, Coefficient, Properties, Scalars, Sums, Support, Value};
use derivata::weight::Integer;
use derivata::{AnySupport, Arity, Limits, Options, Stop};

use super::checks::replay;
use crate::matrix::Matrices;
use crate::oracle::{OPERATORS, Ring, trees};
use crate::{size, under};

fn verdict(options: &Options, expression: &str) -> Verdict {
    let answer = options.automaton(expression).unwrap().finiteness(Limits::new().max_states(100)).unwrap();
    match answer.verdict {
        Finite => {
            assert_eq!(size(options, expression, Limits::new().max_states(50_000)).1, Stop::Complete, "{expression}")
        }
        Infinite => replay(options, expression, &answer),
        _ => {}
    }
    answer.verdict
}

/// Brzozowski's derivative with weights.
struct OneTerm<const DECLARES: bool>;

impl<const DECLARES: bool> Support for OneTerm<DECLARES> {
    type Weights = Integer;
    const NAME: &'static str = "one-term";
    const PROPERTIES: Properties = if DECLARES { Properties::LINEAR.sums(Sums::Spelled) } else { Properties::NONE };

    fn sum(algebra: &mut Algebra<'_>, parts: &[(Coefficient, Value)]) -> Value {
        Value::pure(algebra.sum_to_term(parts))
    }
}

#[test]
fn a_support_gets_the_arguments_of_its_properties() {
    let [declared, silent] = [AnySupport::of::<OneTerm<true>>(), AnySupport::of::<OneTerm<false>>()]
        .map(|support| Options::new().with_support(support));
    for (expression, known) in [("a*.a*", Infinite), ("([-2]*>a)*", Infinite), ("(a+b)*.a.(a+b){9}", Finite)] {
        assert_eq!([verdict(&declared, expression), verdict(&silent, expression)], [known, Unknown], "{expression}");
    }
    // Weights that pile up under the trivial identities have no certificate.
    for (identities, most) in [(derivata::Identities::Linear, 20), (derivata::Identities::Trivial, 50)] {
        let options = declared.clone().identities(identities);
        let verdicts =
            trees(Ring::Int, Ring::Int.functions(), 10).take(200).map(|tree| verdict(&options, &tree.text()));
        let unknown = verdicts.filter(|&verdict| verdict == Unknown).count();
        assert!(unknown < most, "{identities}: {unknown}");
    }
}

/// `E` again after each letter, and once more each time.
struct Echo;

impl Operator for Echo {
    fn name(&self) -> &str {
        "Echo"
    }

    fn arity(&self) -> Arity {
        Arity::Exactly(1)
    }

    fn null(&self, _: Scalars<'_>, operands: &[Coefficient]) -> Coefficient {
        operands[0]
    }

    fn derive(&self, d: &mut Derivation<'_, '_>) {
        let echo = d.operator();
        d.add(Coefficient::ONE, &[Hole::Kept(0)], move |algebra, terms| {
            let twice = algebra.product(terms[0], terms[0]);
            algebra.operation(echo, &[twice])
        });
    }
}

#[test]
fn no_theorem_covers_an_operator_or_a_rule_of_a_user() {
    let echo = Options::new().operator(Echo).identities(derivata::Identities::Trivial);
    assert_eq!(verdict(&echo, "Echo(a)"), Unknown);
    assert_eq!(echo.automaton("Echo(a)").unwrap().snapshot().finite_supports(), []);
    let spelled = AnySupport::from(LinComb).settled("spelled", |algebra, value| Value::pure(algebra.to_term(value)));
    assert_eq!(verdict(&Ring::Nat.options().with_support(spelled), "a*.a*"), Unknown);
}

#[test]
fn a_right_weight_that_does_not_commute_freezes_its_operand() {
    let options = under(GradLin).semiring(Matrices);
    let expression = "((a*.a*)<*[1 1;0 1]).b";
    assert_eq!(size(&options, expression, Limits::new().max_states(500)).1, Stop::MaxStates);
    assert_eq!(verdict(&options, expression), Unknown);
    assert_eq!(verdict(&options, "(a*.a*)<*[1 1;0 1]"), Finite);
}

#[test]
fn the_supports_that_are_named_are_finite() {
    let named = |expression: &str| Ring::Nat.options().automaton(expression).unwrap().snapshot().finite_supports();
    assert_eq!(named("Prod(([2]*>a)*,a*)"), [GradLin, MultiLin, Broken]);
    assert_eq!(named("Prod(([2]*>a)*,a*).b"), [MultiLin, Broken]);
    assert_eq!(named("Max(a*.a*,b).b"), []);
    for tree in trees(Ring::Nat, OPERATORS, 10).take(150) {
        for support in named(&tree.text()) {
            let (_, stop) = size(&Ring::Nat.options().support(support), &tree.text(), Limits::new().max_states(50_000));
            assert_eq!(stop, Stop::Complete, "{support}: {}", tree.text());
        }
    }
}
