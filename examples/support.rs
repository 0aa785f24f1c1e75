//! A support of your own: `lincomb`, except that a derivative with many terms is kept as one.

use derivata::support::{Algebra, Coefficient, LinComb, Support, Value};
use derivata::weight::Boolean;
use derivata::{Automaton, Expr, Limits};

/// Between Antimirov's automaton and Brzozowski's.
struct Narrow<const WIDTH: usize>;

impl<const WIDTH: usize> Support for Narrow<WIDTH> {
    type Weights = Boolean;
    const NAME: &'static str = "narrow";

    fn sum(algebra: &mut Algebra<'_>, parts: &[(Coefficient, Value)]) -> Value {
        if parts.len() > WIDTH { Value::pure(algebra.sum_to_term(parts)) } else { algebra.combine(parts) }
    }
}

fn report<S: Support<Weights = Boolean>>(name: &str, expr: &Expr) -> derivata::Result<()> {
    let automaton = Automaton::<S>::new(expr)?;
    automaton.explore(Limits::new())?;
    let counts = automaton.snapshot().counts();
    println!("{name}: {} states, {} transitions", counts.states, counts.transitions);
    Ok(())
}

fn main() -> derivata::Result<()> {
    let expr = "(a+b)*.(a.a+a.b.a+a.b.b).(a+b){4}".parse()?;
    report::<Narrow<1>>("width 1", &expr)?;
    report::<Narrow<2>>("width 2", &expr)?;
    report::<LinComb<Boolean>>("lincomb", &expr)
}
