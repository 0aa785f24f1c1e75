//! Terms as values: building, taking apart, printing, and starting again.

mod backtracking;
mod captures;

use std::collections::{BTreeSet, HashSet};

use derivata::support::{Set, SupportKind};
use derivata::{
    AnyAutomaton, Automaton, Direction, ErrorKind, Export, Expr, Format, Identities, Limits, Options, Successor,
    Summand, Syntax, View,
};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

fn read(text: &str) -> Expr {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn explored(options: &Options, text: &str, depth: usize) -> AnyAutomaton {
    let automaton = options.automaton(text).unwrap();
    automaton.explore(Limits::new().max_depth(depth)).unwrap();
    automaton
}

fn drawn(random: &mut StdRng, depth: u32) -> Expr {
    let choice = random.random_range(if depth == 0 { 0..4 } else { 2..15 });
    let mut next = || drawn(random, depth - 1);
    match choice {
        0 => Expr::zero(),
        1 => Expr::one(),
        2 => 'a'.into(),
        3 => Expr::letter(["id", "0", "É", "e\u{301}", "'", "\n", "ε"][random.random_range(0..7)]).unwrap(),
        4 => next() + next(),
        5 => next() * next(),
        6 => next() & next(),
        7 => !next(),
        8 => next().star(),
        9 => -2 * next(),
        10 => next().right_weight("1/3").unwrap(),
        11 => next().repeat(depth / 2, [None, Some(2)][depth as usize % 2]).unwrap(),
        12 => Expr::call("Impl", [next(), next()]).unwrap(),
        13 => Expr::call(["And", "Shuffle"][depth as usize % 2], [next(), next(), next()]).unwrap(),
        _ => Expr::product([next(), Expr::sum([next(), next(), next()]), next()]),
    }
}

#[test]
fn what_is_built_prints_and_parses_back_equal() {
    let mut random = StdRng::seed_from_u64(1);
    let (mut values, mut texts) = (HashSet::new(), HashSet::new());
    for _ in 0..2000 {
        let expr = drawn(&mut random, 4);
        let text = expr.to_text().unwrap();
        assert_eq!(read(&text), expr);
        assert_eq!(read(&text).size(), expr.size());
        assert_eq!(expr.fold(|part, below: &[Expr]| part.with_children(below.to_vec()).unwrap()), expr);
        values.extend([read(&text), expr]);
        texts.insert(text);
    }
    assert_eq!(values.len(), texts.len());
}

#[test]
fn views_show_every_construct() {
    let [a, b, c] = ['a', 'b', 'c'].map(Expr::from);
    let all = [a.clone(), b.clone(), c.clone()];
    assert_eq!(read("(a+b)+c").view(), View::Sum(&all));
    assert_eq!((&a * &b * &c).view(), View::Product(&all));
    assert_ne!(read("a.(b.c)"), read("a.b.c"));
    assert_ne!(read("a+b"), read("b+a"));
    assert_eq!(read("a&b&c").view(), View::Call("And", &all));
    assert_eq!(read("<-1/2>a").view(), View::LeftWeight("-1/2", &a));
    assert_eq!((&a * 3).view(), View::RightWeight(&a, "3"));
    assert_eq!(read("a?").view(), View::Repeat(&a, 0, Some(1)));
    assert_eq!(a.group("x").unwrap().view(), View::Group("x", &a));
    assert_eq!(Expr::parse_with("[a-cx]", Syntax::Regex, None).unwrap().view(), View::Class(&[('a', 'c'), ('x', 'x')]));
    assert_eq!([Expr::sum([]), Expr::product([])], [read("0"), read("1")]);
}

#[test]
fn a_repeat_is_as_large_as_what_it_stands_for() {
    for (short, long) in [("a*{3}", "a*.a*.a*"), ("a?", "1+a"), ("a{2,}", "a.a.a*"), ("a{1,3}", "a.(1+a.(1+a))")] {
        assert_eq!(read(short).size(), read(long).size(), "{short}");
    }
    assert_eq!([read("a{0}").size(), read("Max([2]*>a,b.c+1)").size()], [1, 8]);
}

#[test]
fn constructors_refuse_what_would_not_parse_back() {
    let a = Expr::from('a');
    let refused = [
        Expr::letter(""),
        Expr::call("max", [a.clone()]),
        Expr::call("Max(a)+Max", [a.clone()]),
        Expr::call("Max", []),
        Expr::class([('z', 'a')]),
        Expr::reference("x>"),
        a.left_weight("2]*>[3"),
        a.right_weight(""),
        a.repeat(3, 2),
        a.repeat(u32::MAX, None),
        a.with_children([a.clone()]),
    ];
    for result in refused {
        assert!(result.is_err(), "{result:?}");
    }
    let error = Automaton::<Set>::new(&Expr::call("Nt", [a]).unwrap()).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Function, None));
}

#[test]
fn deep_terms_take_no_stack() {
    let walk = || {
        let deep = || (0..20_000).fold(Expr::from('a'), |inner, _| !(Expr::from('b') * inner));
        let (left, right) = (deep(), deep());
        assert!(left == right);
        assert_eq!(left.fold(|_, below: &[u32]| below.iter().max().map_or(0, |depth| depth + 1)), 40_000);
        assert_eq!(left.to_string().len(), 140_001);
        assert!(left.to_latex(usize::MAX).len() > 140_000);
        let automaton = Automaton::<Set>::new(&left).unwrap();
        assert!(automaton.snapshot().state(0).unwrap().expr() == right);

        let long = (0..100_000).fold(Expr::one(), |sum, _| sum + Expr::from('a'));
        assert_eq!(long.children().len(), 100_001);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(walk).unwrap().join().unwrap();
}

#[test]
fn shared_terms_are_walked_once() {
    let tower = || (0..200).fold(Expr::from('a'), |part, _| Expr::call("Xor", [part.clone(), !part]).unwrap());
    let (left, right) = (tower(), tower());
    assert!(left == right);
    assert_eq!(left.size(), u64::MAX);
    assert_eq!((&left + &right).subterms().len(), 402);
    assert!(left.elided(50).ends_with('…') && left.to_latex(50).ends_with(r"\ldots"));
    assert_eq!(left.to_text().unwrap_err().kind(), ErrorKind::TooLarge);

    let automaton = Automaton::<Set>::new(&left).unwrap();
    assert!(automaton.weight("aa").unwrap());
    assert!(automaton.snapshot().state(0).unwrap().expr() == right);

    let power = (0..100).fold(Expr::from('a'), |part, _| &part * &part);
    assert_eq!(Automaton::<Set>::new(&power).unwrap_err().kind(), ErrorKind::TooLarge);
}

/// The terms at most `depth` letters from a state, found through its successors.
fn future(automaton: &AnyAutomaton, start: usize, depth: usize) -> BTreeSet<String> {
    let snapshot = automaton.snapshot();
    let mut reached = BTreeSet::from([start]);
    for _ in 0..depth {
        let next: Vec<_> = reached.iter().flat_map(|&id| snapshot.state(id).unwrap().successors()).collect();
        reached.extend(next.into_iter().map(|(_, id)| id));
    }
    reached.into_iter().map(|id| snapshot.state(id).unwrap().term().unwrap()).collect()
}

#[test]
fn a_term_starts_the_future_of_its_state() {
    let cases = [
        (Syntax::Monadic, "[2]*>a.(b*.b*.c<*[3])*+Max(a{5},(a+b)*.a*)", SupportKind::LinComb),
        (Syntax::Monadic, "ExtDist(a*.b*+b*.a*,b*.a*.b*,a*.b*.a*).c", SupportKind::GradComb),
        (Syntax::Monadic, "Not(a.b)+c.(a.(b.a))*", SupportKind::Maybe),
        (Syntax::Regex, r"\w+@[^@é]{2,3}\.(com|\d)", SupportKind::Set),
    ];
    for (syntax, text, support) in cases {
        for direction in [Direction::Left, Direction::Right] {
            for identities in [Identities::Linear, Identities::Trivial] {
                let options = Options::new().syntax(syntax).support(support).direction(direction);
                let options = options.identities(identities);
                let automaton = explored(&options, text, 4);
                let snapshot = automaton.snapshot();
                for (state, term) in snapshot.states().zip(snapshot.exprs()).filter(|(state, _)| state.depth() <= 2) {
                    assert_eq!(term.to_string(), state.term().unwrap());
                    assert_eq!(read(&state.term().unwrap()), state.expr());
                    let weights = automaton.weights().parse::<derivata::weight::WeightKind>().unwrap();
                    let chosen = options.clone().weights(weights).build(&term, Limits::new());
                    for again in [automaton.starting_at(&term, Limits::new()).unwrap(), chosen.unwrap()] {
                        again.explore(Limits::new().max_depth(2)).unwrap();
                        assert!(again.alphabet().letters().eq(automaton.alphabet().letters()));
                        assert_eq!(future(&again, 0, 2), future(&automaton, state.id(), 2), "{text} at {term}");
                    }
                }
            }
        }
    }
}

#[test]
fn parts_of_a_regex_keep_their_classes() {
    let automaton = explored(&Options::new().syntax(Syntax::Regex), r"a[b-y]+ \d", 1);
    let term = automaton.snapshot().state(1).unwrap().expr();
    let accepts = |expr: &Expr, word| Automaton::<Set>::new(expr).unwrap().weight(word).unwrap();
    assert!(accepts(&term, "kk 7") && !accepts(&term, "kk7"));

    // `k` cuts one of the term's letters in two.
    let longer = Expr::from('k') * &term;
    assert!(accepts(&longer, "kck 7") && !accepts(&longer, "cck 7"));
    let again = automaton.starting_at(&longer, Limits::new()).unwrap();
    assert_eq!(["kck 7", "cck 7"].map(|word| again.weight(word).unwrap().to_string()), ["true", "false"]);
    assert_eq!(read(&again.expression()), again.snapshot().state(0).unwrap().expr());

    let part = &automaton.expr().children()[1];
    assert!(accepts(part, "by") && !accepts(part, "b y"));
    assert!(accepts(&!Expr::class([('a', 'f')]).unwrap(), "g"));
}

/// The summands as the JSON format has them.
fn as_json(summands: &[Summand<'_>]) -> serde_json::Value {
    let each = summands.iter().map(|Summand { weight, target, .. }| match target {
        Successor::State(state) => serde_json::json!({"weight": weight, "state": state.id()}),
        Successor::Term(term) => serde_json::json!({"weight": weight, "term": term.to_string()}),
        Successor::Application(call) => {
            let arguments: Vec<_> = call.arguments().unwrap().iter().map(|argument| as_json(argument)).collect();
            serde_json::json!({"weight": weight, "function": call.function(), "args": arguments})
        }
        _ => unreachable!(),
    });
    each.collect()
}

#[test]
fn transitions_and_derivatives_come_apart_as_in_json() {
    for support in [SupportKind::LinComb, SupportKind::GradComb] {
        let automaton = explored(&Options::new().support(support), "[2]*>Max(a*.a*,Min(a.b,a*))+[3]*>a.(a+b)*", 3);
        let snapshot = automaton.snapshot();
        let json: serde_json::Value = serde_json::from_str(&snapshot.render(Format::Json).unwrap()).unwrap();
        for state in snapshot.states() {
            for letter in ["a", "b"] {
                let by_letter = state.transitions().unwrap().into_iter().filter(|&(by, _)| by == letter);
                let summands: Vec<_> = by_letter.map(|(_, summand)| summand).collect();
                let written = json["states"][state.id()]["next"].get(letter).cloned();
                assert_eq!(as_json(&summands), written.unwrap_or(serde_json::json!([])));
            }
        }
        let derivative = automaton.derive("aa", Limits::new()).unwrap();
        let json: serde_json::Value = serde_json::from_str(&derivative.render(Format::Json).unwrap()).unwrap();
        assert_eq!(as_json(&derivative.summands().unwrap()), json["summands"]);
        let rest = automaton.starting_at(&derivative.expr(), Limits::new()).unwrap();
        assert_eq!(rest.weight("a").unwrap(), automaton.weight("aaa").unwrap());
    }
}

#[test]
fn mathematics_raises_stars_and_keeps_names_as_text() {
    let latex = |text| read(text).to_latex(200);
    assert_eq!(
        latex("([-1/2]*>a+1)**.é{2,3}"),
        r"((\langle -1/2\rangle a+\varepsilon )^{*})^{*}\cdot \acute{e}^{2..3}"
    );
    assert_eq!(latex(r"My_f('\\end{%')"), r"\mathrm{My{\_}f}(\mathtt{{\backslash}end{\{}{\%}})");
    assert_eq!(read("(a.b.c.d)*").to_latex(4), r"(a\cdot b\ldots");
    let automaton = explored(&Options::new().syntax(Syntax::Regex), r"\w*a", 0);
    assert_eq!(automaton.snapshot().state(0).unwrap().to_latex(80), r"\mathtt{{\backslash}w}^{*}\cdot a");
}

#[test]
fn a_stored_expression_keeps_its_sharing_and_its_alphabet() {
    let sent = |expr: &Expr| serde_json::from_str::<Expr>(&serde_json::to_string(expr).unwrap()).unwrap();
    let mut random = StdRng::seed_from_u64(3);
    for expr in (0..200).map(|_| drawn(&mut random, 4)) {
        assert_eq!([sent(&expr), sent(&read(&expr.to_string()))], [expr.clone(), expr]);
    }
    let tower = (0..20_000).fold(Expr::from('a'), |part, _| part.star() + &part);
    assert!(sent(&tower) == tower);

    let closed = Options::new().alphabet(Some("ab".parse().unwrap()));
    for (options, text) in [(closed, "a.Not(a)"), (Options::new().syntax(Syntax::Regex), r"a\w+ [^b]")] {
        let automaton = explored(&options, text, 1);
        for expr in [automaton.expr().clone(), automaton.snapshot().state(1).unwrap().expr()] {
            let [here, there] = [expr.clone(), sent(&expr)].map(|expr| {
                let automaton = Options::new().build(&expr, Limits::new()).unwrap();
                automaton.explore(Limits::new()).unwrap();
                let weights = ["bé c", "ab c"].map(|word| automaton.weight(word).ok());
                (automaton.snapshot().render(Format::Summary).unwrap(), weights)
            });
            assert_eq!(here, there);
        }
    }
    let stored = serde_json::to_string(&(Expr::from('a') + Expr::from('b'))).unwrap();
    for damaged in ["[0,2]", "[0]"] {
        assert!(serde_json::from_str::<Expr>(&stored.replace("[0,1]", damaged)).is_err());
    }
}

#[test]
fn a_rule_can_build_calls_that_the_expression_lacks() {
    let twice = derivata::AnySupport::from(SupportKind::Set).settled("twice", |algebra, value| {
        let term = algebra.to_term(value);
        let expr = algebra.expr(term);
        let expr = if matches!(expr.view(), View::Call(..)) { expr } else { !!expr };
        derivata::support::Value::pure(algebra.term(&expr).unwrap())
    });
    assert_eq!(future(&explored(&Options::new().with_support(twice), "a*", 2), 0, 2), ["Not(Not(a*))".into()].into());
}

#[test]
fn expanding_a_copy_leaves_the_original_and_the_search_alone() {
    let automaton = explored(&Options::new(), "(a+b)*.a.(a+b){6}+b.b.c{3}", 1);
    let first = automaton.snapshot();
    let (before, mut grown) = (first.render(Format::Json).unwrap(), first.clone());
    automaton.explore(Limits::new()).unwrap();
    while let Some(id) = grown.states().filter(|state| state.is_open()).last().map(|state| state.id()) {
        let earlier = grown.clone();
        grown.expand(id, Limits::new()).unwrap();
        assert!(earlier.state(id).unwrap().is_open() && grown.exprs().len() == grown.levels().iter().sum::<usize>());
    }
    let edges = |snapshot: &derivata::Snapshot| -> BTreeSet<String> {
        let next = snapshot.states().flat_map(|state| state.successors().into_iter().map(move |next| (state, next)));
        next.map(|(state, (letter, id))| format!("{state} {letter} {}", snapshot.state(id).unwrap())).collect()
    };
    let whole = automaton.snapshot();
    assert_eq!(
        (grown.counts().states, grown.counts().transitions),
        (whole.counts().states, whole.counts().transitions)
    );
    assert_eq!((grown.status(), edges(&grown)), (whole.status(), edges(&whole)));
    assert_eq!(first.render(Format::Json).unwrap(), before);
}
