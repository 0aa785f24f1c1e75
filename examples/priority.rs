//! A monad of your own: a derivative is a list of terms, in the order in which a greedy matcher tries them.

use derivata::support::{Algebra, Coefficient, Monad, Reached, Term};
use derivata::{AnySupport, Checker, Identities, Limits, Options};

struct Priority;

impl Monad for Priority {
    type Value = Vec<(Coefficient, Term)>;
    type Data = ();
    /// For each way to read the word, best first: whether a match ends there.
    type Outcome = Vec<bool>;
    const NAME: &'static str = "priority";

    fn zero(&self) -> Self::Value {
        Vec::new()
    }

    fn pure(&self, _: &mut Algebra<'_>, term: Term) -> Self::Value {
        vec![(Coefficient::ONE, term)]
    }

    fn plus(&self, _: &mut Algebra<'_>, left: Self::Value, right: Self::Value) -> Self::Value {
        [left, right].concat()
    }

    fn times(&self, algebra: &mut Algebra<'_>, list: Self::Value, factor: Term) -> Self::Value {
        list.into_iter().map(|(weight, term)| (weight, algebra.product(term, factor))).collect()
    }

    fn weigh_left(&self, algebra: &mut Algebra<'_>, first: Coefficient, list: Self::Value) -> Self::Value {
        list.into_iter().map(|(weight, term)| (algebra.scalars().mul(first, weight), term)).collect()
    }

    fn states(&self, _: &mut Algebra<'_>, list: &Self::Value, (): &(), _: Option<u32>) -> Vec<Reached<()>> {
        list.iter().map(|&(weight, term)| (weight, term, ())).collect()
    }

    fn outcome(&self, algebra: &mut Algebra<'_>, reached: Vec<Reached<()>>) -> Vec<bool> {
        reached.into_iter().map(|(_, term, ())| algebra.null(term) != Coefficient::ZERO).collect()
    }
}

fn main() -> derivata::Result<()> {
    // The trivial identities keep a sum in the order in which it is written.
    let options = Options::new().with_support(AnySupport::monad(|| Priority)).identities(Identities::Trivial);
    Checker::new(&options).coefficients(["2"]).assert();

    for (expression, expected) in [("a+a.b", [true, false]), ("a.b+a", [false, true]), ("a*.a", [false, true])] {
        let ways = options.automaton(expression)?.run::<Priority>("a", Limits::new())?;
        assert_eq!(ways, expected);
        println!("after a, {expression} {}", if ways[0] { "stops at once" } else { "first tries to go on" });
    }
    Ok(())
}
