//! The engine takes shortcuts for the properties that a support declares. Without them it runs the plain equations.

use std::collections::{BTreeSet, HashSet};

use derivata::random::Recipe;
use derivata::study::Study;
use derivata::support::{
    Algebra, Broken, Build, Coefficient, Det, FunctionId, GradComb, GradLin, LinComb, Maybe, MultiLin, Support,
    SupportKind, Term, Value,
};
use derivata::weight::{Boolean, Integer};
use derivata::{Automaton, Limits, Options};

use rand::SeedableRng;
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;

use crate::oracle::{OPERATORS, Ring, trees};
use crate::{EXTDIST, explored, json, under};

pub(crate) struct Plain<S>(S);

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

fn built<S: Support<Weights: Default>>(expression: &str, limits: &Limits) -> String {
    let automaton = Automaton::<S>::new(&expression.parse().unwrap()).unwrap();
    automaton.explore(limits).unwrap();
    json(&automaton)
}

fn compare<S: Support<Weights: Default>>(ring: Ring) {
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
    if ring == Ring::Bool {
        check(&format!("(a.b+a)****.b+(a***.b**)**.a{}", "*".repeat(90)), Limits::new().max_states(30));
        check("[abc]*.[ab]{400}+(a.a)*.c*.a{300}", Limits::new().max_states(500));
    }
    // More parts than one row unfolds.
    let summands: Vec<String> = (0..7000).map(|n| format!("(a+b.b).'{n}'")).collect();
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

/// Plans need the same terms to recur, and deriving ahead needs a long automaton.
#[test]
fn long_and_narrow_automata_are_the_same() {
    fn check<S: Support<Weights: Default>>(expressions: &[&str]) {
        for expression in expressions {
            let limits = Limits::new().max_states(700);
            assert!(built::<S>(expression, &limits) == built::<Plain<S>>(expression, &limits), "{expression}");
        }
    }
    let cycles =
        ["(a{7})*+(a{8})*+(a{9})*", "(a{11})*.b+(a{41})*.c", "((a.b){13})*+((a.b){17})*", "(a{19})*&Not((a{23})*+b)"];
    check::<Maybe>(&cycles);
    check::<Det<Boolean>>(&cycles);
    check::<LinComb<Boolean>>(&cycles[3..]);
    let weighted = [
        EXTDIST,
        "Max(Min(a*.a*.a*,([-1]*>a)*.a*),([2]*>a)*+b)",
        "Max(a*.a*+[-300]*>a*,(a.b)*.(a.b)*)",
        "Prod(([2]*>a+[3]*>b)*.b*,b*)",
        "Prod(a{600},([-1]*>a)*.(a.(a+b))*)",
        "Max((a.(a*+b*))*.a*,0).b",
    ];
    check::<LinComb<Integer>>(&weighted);
    check::<MultiLin<Integer>>(&weighted);
    check::<Det<Integer>>(&weighted);
    check::<GradComb<Integer>>(&["(a*.a*.b)*", "(Max(a*.a*,b)+a*.a*).b"]);
}

/// Some arguments are vectors and others have rows. Other letters forget the coefficients, keep them, or lead back to
/// calls that were made on the way.
#[test]
fn orbits_are_the_same() {
    let counter = "(a+b)*.(a+[-1]*>b).(a+b)*";
    for expression in [
        "Max(a*.a*,[3]*>(a*.a*.a*)+b,a*.a*)".into(),
        "Min(a*.a*.b,(a.a.a)*.c+(a.a)*.b,[7]*>a*)".into(),
        "Prod(a*.a*+b,a{500}.b*)".into(),
        "Max(a*.a*.b.(a+b),0)".into(),
        "Max((a+c)*.(a+c)*,b*)".into(),
        "Max(a*.a*+[-400]*>a*,b)+Min(a*.a*.c,a*)".into(),
        "Max(Min(a*.a*,[500]*>a*),a*.a*.a*.a*.a*.a*)".into(),
        format!("Max({counter},0)"),
        format!("Max({counter}+[900]*>(a+b)*,(a+b)*.c)"),
        format!("ExtDist({counter},[2]*>{counter}.c)"),
    ] {
        let limits = Limits::new().max_states(1300);
        let plain = built::<Plain<LinComb<Integer>>>(&expression, &limits);
        assert!(built::<LinComb<Integer>>(&expression, &limits) == plain, "{expression}");
    }
}

#[test]
fn scouts_leave_no_trace() {
    for expression in [EXTDIST, "Max(a*.a*.b+b*.b*.a,c*.c*)"] {
        for limits in [Limits::new().max_states(45_000), Limits::new().max_depth(20_000)] {
            let [alone, shared] = [1, 3].map(|threads| {
                let automaton = explored(&under(SupportKind::LinComb), expression, limits.clone().threads(threads));
                let weights: Vec<_> =
                    automaton.snapshot().states().map(|state| state.final_weight().unwrap()).collect();
                (automaton.snapshot().counts(), weights)
            });
            assert!(alone == shared, "{expression}");
        }
    }
}

/// Heads are remembered up to 256 leaves, 1,024 heads and a depth of 48.
#[test]
fn heads_are_the_same_on_both_sides_of_their_edges() {
    let nested = |depth| {
        format!("{}a{}", "(b.".repeat(depth) + &"(".repeat(depth), "+c)*.a".repeat(depth) + &")*".repeat(depth))
    };
    let expressions = [23, 25, 47, 49].map(nested).into_iter();
    let expressions = expressions.chain([127, 129].map(|count| format!("((a+b.b*)*.c?){{{count}}}.(a+b)")));
    for expression in expressions.chain([1020, 1030].map(|count| format!("(1*){{{count}}}.a*.(b+Not(a))"))) {
        let limits = Limits::new().max_states(40);
        let plain = built::<Plain<LinComb<Boolean>>>(&expression, &limits);
        assert!(built::<LinComb<Boolean>>(&expression, &limits) == plain, "{expression}");
    }
}

/// A word's suffixes are made in one run, or one by one as the derivatives of other words.
#[test]
fn a_product_is_one_term_however_it_was_made() {
    let words = random_words(300, 70, &['a', 'b'], 3);
    let halves = words.iter().map(|word| format!("(({})+0).(({})+0)", &word[5..30], &word[30..]));
    let expression =
        format!("{}+c.({})", words.join("+"), halves.map(|half| format!("c.{half}")).collect::<Vec<_>>().join("+"));
    let suffixes: HashSet<&str> = words.iter().flat_map(|word| (1..=70).map(|start| &word[start..])).collect();
    let states = explored(&under(SupportKind::Set), &expression, Limits::new()).snapshot().counts().states;
    assert_eq!(states, 2 + suffixes.len());
}

/// The sum of so many letters of their own, each followed by `suffix`.
fn others(count: usize, suffix: &str) -> String {
    (0..count).map(|index| format!("'{index}'{suffix}")).collect::<Vec<_>>().join("+")
}

#[test]
fn sets_are_the_same_on_both_sides_of_their_edges() {
    for count in [20, 31, 33, 56, 60, 64, 70, 190, 224, 230, 248, 252] {
        for suffix in ["", "*", ".a.b", ".(a+b)*"] {
            let expression = format!("{}+(a+b)*.a.(a+b){{4}}.c.c", others(count, suffix));
            let limits = Limits::new();
            assert!(
                built::<Maybe>(&expression, &limits) == built::<Plain<Maybe>>(&expression, &limits),
                "{expression}"
            );
        }
        let alone = format!("{}+(a+b)*.a.(a+b){{5}}", others(count, "*"));
        let states = explored(&under(SupportKind::Maybe), &alone, Limits::new()).snapshot().counts().states;
        assert_eq!(states, 1 + count + (1 << 6), "beside {count} stars");
    }
}

/// Stars take every place, so the other states are slices: of few summands or many, in wide levels or in a cycle.
#[test]
fn slices_are_the_same_on_both_sides_of_their_edge() {
    let tails = |count: usize| (1..=count).map(|power| format!("+a*.b{{{power}}}")).collect::<String>();
    let cycles = [0, 29, 30].map(|count| format!("(a{{5}})*+(a{{8}})*+(a{{9}})*{}", tails(count)));
    for rest in cycles.into_iter().chain(["(a+b)*.a.(a+b.c*){4}+(a.b+b.b.a)*.Not(c)".into()]) {
        let (expression, limits) = (format!("c.({})+{rest}", others(256, "*")), Limits::new());
        assert!(built::<Maybe>(&expression, &limits) == built::<Plain<Maybe>>(&expression, &limits), "{rest}");
        let plain = built::<Plain<Det<Boolean>>>(&expression, &limits);
        assert!(built::<Det<Boolean>>(&expression, &limits) == plain, "{rest}");
    }
}

#[test]
fn calls_are_the_same_on_both_sides_of_their_edges() {
    fn check<S: Support<Weights: Default>>(functions: &[&str], arguments: &[&str]) {
        for (function, letters) in functions.iter().flat_map(|name| [1, 5, 6, 61, 62].map(|count| (name, count))) {
            for arity in [2, 3, 4, 7, 9] {
                let arguments: Vec<&str> = arguments.iter().copied().cycle().skip(letters).take(arity).collect();
                let expression = format!("{}+{function}({})", others(letters, ""), arguments.join(","));
                let limits = Limits::new().max_states(60);
                assert!(built::<S>(&expression, &limits) == built::<Plain<S>>(&expression, &limits), "{expression}");
            }
        }
    }
    let boolean = ["[abc]*.a.[abc]*", "Not([abc]*.b.c)", "[abc]*.[ab].[abc]?", "(a+b.c+'0')*", "Not(0)"];
    check::<Maybe>(&["And", "Or"], &boolean);
    let weighted = ["([2]*>a+[-1]*>b+c)*", "[abc]*.a.[abc]*", "([3]*>a+b+[3]*>c+'0')*", "[abc].[ab]*"];
    check::<LinComb<Integer>>(&["Prod", "Max"], &weighted);
    check::<MultiLin<Integer>>(&["Prod"], &weighted);
}

fn random_words(count: usize, length: usize, letters: &[char], seed: u64) -> Vec<String> {
    let mut random = StdRng::seed_from_u64(seed);
    (0..count).map(|_| (0..length).map(|_| letters.choose(&mut random).unwrap()).collect()).collect()
}

/// A state of the search for some words is the set of the rests of those that have begun.
#[test]
fn large_sums_that_share_their_summands_stay_one_state_each() {
    for (count, length) in [(70, 9), (140, 9), (300, 11), (700, 10), (2600, 12)] {
        let words = random_words(count, length, &['a', 'b'], count as u64);
        let (mut states, mut seen, mut next) = (vec![BTreeSet::<&str>::new()], HashSet::from([BTreeSet::new()]), 0);
        while let Some(state) = states.get(next).cloned() {
            for letter in ['a', 'b'] {
                let rests = state.iter().copied().chain(words.iter().map(String::as_str));
                let target: BTreeSet<&str> = rests.filter_map(|rest| rest.strip_prefix(letter)).collect();
                states.extend(seen.insert(target.clone()).then_some(target));
            }
            next += 1;
        }
        let expression = format!("(a+b)*.({})", words.join("+"));
        for (support, threads) in [(SupportKind::Maybe, 1), (SupportKind::Maybe, 4), (SupportKind::Det, 2)] {
            let snapshot = explored(&under(support), &expression, Limits::new().threads(threads)).snapshot();
            let accepting = snapshot.states().map(|state| state.final_weight().unwrap().to_string() == "true");
            assert!(accepting.eq(states.iter().map(|state| state.contains(""))), "{count} words under {support}");
        }
    }
}

/// Each word of the second list is a rest of one in the first, so a summand is often added to a sum that has it.
#[test]
fn a_very_large_sum_holds_each_summand_once() {
    let long = random_words(2500, 14, &['a', 'b'], 1);
    let rests: Vec<&str> = long.iter().enumerate().map(|(index, word)| &word[1 + index % 6..]).collect();
    let expression = format!("(a+b)*.({}+{})", long.join("+"), rests.join("+"));
    let limits = Limits::new().max_states(90);
    assert!(built::<Maybe>(&expression, &limits) == built::<Plain<Maybe>>(&expression, &limits));
}

#[test]
fn large_sums_give_the_same_automata() {
    let sum = |seed| random_words(200, 8, &['a', 'b'], seed).join("+");
    let (first, second) = (sum(1), sum(2));
    for expression in [
        format!("(a+b)*.({first})+(a*.b)*.({second}).a"),
        format!("(a.({first})+a.({second})+b)*"),
        format!("((a+b)*.({first}))&Not((a+b)*.({second}))"),
    ] {
        let limits = Limits::new().max_states(60);
        assert!(built::<Maybe>(&expression, &limits) == built::<Plain<Maybe>>(&expression, &limits));
        assert!(built::<Det<Boolean>>(&expression, &limits) == built::<Plain<Det<Boolean>>>(&expression, &limits));
    }
}

/// A study does not sort an automaton of up to 1,024 states, yet the order decides where a cap on states falls.
#[test]
fn a_study_counts_what_an_exploration_does() {
    let sampler = Recipe::new(40).sampler(&Options::new()).unwrap();
    let mut expressions: Vec<String> = (0..40).map(|index| sampler.draw(5, index).unwrap()).collect();
    expressions.extend([1022, 1023, 1100].map(|count| format!("(a+b)*.a.(a+b){{{count}}}")));
    expressions.push("(a.b.c+b.a)*:(c.a+a.a.b)*:(a.c.c.b+b)*:(a.b.a.b.c)*:(c.c.b.a)*:(b.c.a)*".into());
    let caps = [3, 7, 1024, 1025, 1500].map(|states| Limits::new().max_states(states));
    for limits in caps.into_iter().chain([Limits::new().max_depth(2)]) {
        let options = under(SupportKind::Set);
        let study = Study::new(options.clone(), limits.clone()).supports([SupportKind::Set]);
        for row in study.rows(&expressions).unwrap() {
            let snapshot = explored(&options, &row.expression, limits.clone()).snapshot();
            let counts = snapshot.counts();
            let expected = (Some(snapshot.status()), Some(counts.states), Some(counts.transitions), Some(counts.depth));
            assert_eq!((row.status, row.states, row.transitions, row.depth), expected, "{}", row.expression);
        }
    }
}
