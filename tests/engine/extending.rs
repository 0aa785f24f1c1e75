//! Supports, monads, rules and operators from outside, and the checker that tests them.

use derivata::operator::{Derivation, Hole, Operator};
use derivata::support::{Algebra, Coefficient, Monad, Properties, Reached, Scalars, Support, SupportKind, Term, Value};
use derivata::weight::{Boolean, WeightKind};
use derivata::{AnySupport, Arity, Checker, Direction, ErrorKind, Identities, Limits, Options, Stop};

use crate::oracle::{OPERATORS, Ring, trees};
use crate::{explored, json, size, under};

/// Linear combinations as lists, with the number of letters read modulo `N` beside each term.
struct Counting<const N: u8>;

impl<const N: u8> Monad for Counting<N> {
    type Value = Vec<(Coefficient, Term)>;
    type Data = u8;
    type Outcome = Vec<u8>;
    const NAME: &'static str = "lincomb";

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

    fn states(&self, _: &mut Algebra<'_>, list: &Self::Value, read: &u8, letter: Option<u32>) -> Vec<Reached<u8>> {
        list.iter().map(|&(weight, term)| (weight, term, (read + u8::from(letter.is_some())) % N)).collect()
    }

    fn outcome(&self, _: &mut Algebra<'_>, reached: Vec<Reached<u8>>) -> Vec<u8> {
        reached.into_iter().map(|(_, _, read)| read).collect()
    }

    fn show(&self, read: &u8) -> String {
        read.to_string()
    }
}

#[test]
fn a_list_monad_builds_the_automata_of_lincomb() {
    for ring in [Ring::Bool, Ring::Int, Ring::Tropical] {
        for tree in trees(ring, ring.functions(), 14).take(60).chain(trees(ring, OPERATORS, 12).take(60)) {
            let built = |options: Options| json(&explored(&options, &tree.text(), Limits::new().max_states(20)));
            assert_eq!(built(ring.options().with_support(AnySupport::monad(|| Counting::<1>))), built(ring.options()));
        }
    }
}

#[test]
fn data_tells_states_apart_on_any_thread_count() {
    let options = Options::new().with_support(AnySupport::monad(|| Counting::<3>));
    let automaton = explored(&options, "a*", Limits::new());
    let states: Vec<String> = automaton.snapshot().states().map(|state| state.to_string()).collect();
    assert_eq!(states, ["a*", "{1}(a*)", "{2}(a*)"]);
    assert_eq!(automaton.run::<Counting<3>>("aaaaa", Limits::new()).unwrap(), [2]);
    assert_eq!(automaton.run::<Counting<1>>("a", Limits::new()).unwrap_err().kind(), ErrorKind::Option);
    let [one, four] =
        [1, 4].map(|threads| json(&explored(&options, "Not((a+b)*.a.(a+b){9})", Limits::new().threads(threads))));
    assert!(one == four);
}

#[test]
fn every_construction_passes_the_checker() {
    for (&support, seed) in Ring::Bool.supports().iter().zip(0..) {
        for (identities, direction) in [(Identities::Strong, Direction::Left), (Identities::Linear, Direction::Right)] {
            let options = under(support).identities(identities).direction(direction);
            let checker = |options: &Options| {
                let checker = Checker::new(options).drawing(60, 12).seed(seed);
                OPERATORS.iter().fold(checker, |checker, &(name, arity)| checker.function(name, arity))
            };
            checker(&options).function("Or", 2).assert();
            for weights in [WeightKind::Rational, WeightKind::Arctic].into_iter().filter(|_| !support.is_boolean()) {
                checker(&options.clone().weights(weights)).coefficients(["-1", "2"]).function("Min", 3).assert();
            }
        }
    }
}

/// It promises to combine its parts, and spells them.
struct Liar;

impl Support for Liar {
    type Weights = Boolean;
    const NAME: &'static str = "liar";
    const PROPERTIES: Properties = Properties::LINEAR;

    fn sum(algebra: &mut Algebra<'_>, parts: &[(Coefficient, Value)]) -> Value {
        Value::pure(algebra.sum_to_term(parts))
    }
}

/// It claims to be the identity, and has the operand at this place.
struct Same(usize);

impl Operator for Same {
    fn name(&self) -> &str {
        "Same"
    }

    fn arity(&self) -> Arity {
        Arity::Exactly(1)
    }

    fn null(&self, _: Scalars<'_>, _: &[Coefficient]) -> Coefficient {
        Coefficient::ZERO
    }

    fn derive(&self, d: &mut Derivation<'_, '_>) {
        d.add(Coefficient::ONE, &[Hole::Derived(self.0)], |_, terms| terms[0]);
    }
}

#[test]
fn the_checker_finds_smallest_faults() {
    let found = Checker::new(&Options::new().with_support(AnySupport::of::<Liar>())).run().unwrap().unwrap();
    assert!(found.word.is_none() && found.expression.len() <= 8, "{found}");

    let found =
        Checker::new(&Options::new()).operator(Same(0), |_, word, operand| operand(0, word)).run().unwrap().unwrap();
    assert_eq!(found.to_string(), "`Same(1)` gives \"\" the weight false, and should give it true");

    let unknown = Checker::new(&Options::new().operator(Same(0))).function("Same", 1).run().unwrap_err();
    assert!(unknown.message().contains("no definition of Same"), "{unknown}");
}

#[test]
fn an_operator_that_is_misused_gives_an_error() {
    let error = Options::new().operator(Same(1)).automaton("Same(a)").unwrap().explore(Limits::new()).unwrap_err();
    assert!(error.message().contains("asks for operand 1"), "{error}");
    let error = Options::new().operator(Same(0)).automaton("Rev(Same(a.b))").unwrap_err();
    assert!(error.message().contains("cannot be reversed"), "{error}");
}

#[test]
fn a_definition_keeps_its_name_from_a_built_in_one() {
    for name in ["Not", "And", "Shuffle", "Rev"] {
        let defined = derivata::Function::define(&format!("{name}(x)=x+5")).unwrap();
        let automaton =
            Options::new().weights(WeightKind::Nat).function(defined).automaton(&format!("{name}(a)")).unwrap();
        assert_eq!(automaton.weight("a").unwrap().to_string(), "6");
    }
}

#[test]
fn caps_act_inside_a_row_of_choices() {
    let wide = |letter: usize| (0..20).map(|n| format!("a.'{letter}_{n}'")).collect::<Vec<_>>().join("+");
    let product = format!("Prod({})", (0..10).map(wide).collect::<Vec<_>>().join(","));
    let nested = (1..10).fold(wide(0), |inner, letter| format!("Prod({inner},{})", wide(letter)));
    for expression in [&product, &nested, &format!("b+({product})*.c")] {
        let options = under(SupportKind::MultiLin).weights(WeightKind::Nat);
        assert_eq!(size(&options, expression, Limits::new().max_states(5000)), (1, Stop::MaxStates));
    }
    let product = format!("Prod({})", (0..6).map(wide).collect::<Vec<_>>().join(","));
    for support in [SupportKind::MultiLin, SupportKind::Det, SupportKind::Broken] {
        assert_eq!(size(&under(support), &product, Limits::new().max_memory(8 << 20)), (1, Stop::MaxMemory));
    }
    // The wide row leads nowhere here, so the cap on states must not fall.
    let dead = format!("Prod(Prod({},{},{}),b)", wide(0), wide(1), wide(2));
    assert_eq!(size(&under(SupportKind::MultiLin), &dead, Limits::new().max_states(2)), (1, Stop::Complete));
}
