//! The engine takes shortcuts for the properties that a support declares. Without them it runs the plain equations.

use derivata::support::{
    Algebra, Broken, Build, Coefficient, Det, FunctionId, GradComb, GradLin, LinComb, Maybe, MultiLin, Support, Term,
    Value,
};
use derivata::weight::{Boolean, Integer};
use derivata::{Automaton, Limits};

use crate::json;
use crate::oracle::{OPERATORS, Ring, trees};

struct Plain<S>(S);

impl<S: Support> Support for Plain<S> {
    type Weights = S::Weights;
    const NAME: &'static str = S::NAME;

    fn sum(algebra: &mut Algebra<'_>, parts: &[(Coefficient, Value)]) -> Value {
        S::sum(algebra, parts)
    }

    fn weigh_right(algebra: &mut Algebra<'_>, value: Value, weight: Coefficient) -> Value {
        S::weigh_right(algebra, value, weight)
    }

    fn apply(algebra: &mut Algebra<'_>, function: FunctionId, arguments: &[Value]) -> Value {
        S::apply(algebra, function, arguments)
    }

    fn times(algebra: &mut Algebra<'_>, value: Value, factor: Term) -> Value {
        S::times(algebra, value, factor)
    }

    fn fill(algebra: &mut Algebra<'_>, holes: &[Value], build: Build<'_>) -> Value {
        S::fill(algebra, holes, build)
    }

    fn settle(algebra: &mut Algebra<'_>, value: Value) -> Value {
        S::settle(algebra, value)
    }
}

fn compare<S: Support<Weights: Default>>(ring: Ring) {
    fn built<S: Support<Weights: Default>>(expression: &str, limits: &Limits) -> String {
        let automaton = Automaton::<S>::new(&expression.parse().unwrap()).unwrap();
        automaton.explore(limits).unwrap();
        json(&automaton)
    }
    let check = |expression: &str, limits: Limits| {
        assert!(built::<S>(expression, &limits) == built::<Plain<S>>(expression, &limits), "{expression}");
    };
    trees(ring, ring.functions(), 20)
        .take(150)
        .chain(trees(ring, OPERATORS, 16).take(80))
        .for_each(|tree| check(&tree.text(), Limits::new().max_states(30)));
    check(&format!("{}a{}", "(".repeat(12), ")*.b".repeat(12)), Limits::new().max_states(30));
    check("Prod((a*.(b+1).(a+b)*){15},(a+b)*).(1+c)", Limits::new().max_states(8));
    check("(a*.(b+1)){40}+(b*.a*){30}", Limits::new().max_depth(2));
    // More parts than one row unfolds.
    let summands: Vec<String> = (0..2000).map(|n| format!("(a+b.b).'{n}'")).collect();
    check(&format!("(b*.({})).c", summands.join("+")), Limits::new().max_depth(1));
}

#[test]
fn shortcuts_give_the_same_automata() {
    compare::<Maybe>(Ring::Bool);
    compare::<LinComb<Boolean>>(Ring::Bool);
    compare::<LinComb<Integer>>(Ring::Int);
    compare::<GradLin<Integer>>(Ring::Int);
    compare::<GradComb<Integer>>(Ring::Int);
    compare::<MultiLin<Integer>>(Ring::Int);
    compare::<Det<Boolean>>(Ring::Bool);
    compare::<Det<Integer>>(Ring::Int);
    compare::<Broken<Boolean>>(Ring::Bool);
}
