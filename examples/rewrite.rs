//! A simplification of your own, tried as a settling rule: `Max(E,0)` is `E` over the natural numbers.

use derivata::support::{Algebra, SupportKind, Term, TermView, Value};
use derivata::weight::WeightKind;
use derivata::{AnySupport, Checker, Limits, Options, Stop};

/// Once the call is gone, its argument's summands are states of their own, and its coefficients are weights.
fn simplify(algebra: &mut Algebra<'_>, term: Term) -> Value {
    if let TermView::Call(function, arguments) = algebra.view(term)
        && algebra.name(function) == "Max"
        && let [only] = arguments.filter(|&argument| argument != Term::ZERO).collect::<Vec<_>>()[..]
    {
        let TermView::Sum(summands) = algebra.view(only) else { return Value::pure(only) };
        return algebra.combine(&summands.map(|(weight, summand)| (weight, Value::pure(summand))).collect::<Vec<_>>());
    }
    Value::pure(term)
}

fn main() -> derivata::Result<()> {
    let plain = Options::new().weights(WeightKind::Nat);
    let rule =
        AnySupport::from(SupportKind::LinComb).settled("simplified", |algebra, value| algebra.bind(value, simplify));
    let simplified = plain.clone().with_support(rule);
    Checker::new(&simplified).coefficients(["2"]).function("Max", 2).assert();

    for (options, expected) in [(plain, Stop::MaxStates), (simplified, Stop::Complete)] {
        let automaton = options.automaton("Max(a*.a*,b)")?;
        assert_eq!(automaton.explore(Limits::new().max_states(1000))?, expected);
        println!("{}: {} states, {expected}", automaton.support(), automaton.snapshot().counts().states);
    }
    Ok(())
}
