//! Emptiness, inclusion, equivalence, words and the lazy minimum over `bool`, against the plain automaton.

use derivata::analysis::{Comparison, Containment, Vacancy, Witness};
use derivata::support::SupportKind::{Det, Maybe};
use derivata::{Direction, Export, Format, Limits, Options, Snapshot, Stop, Syntax};
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::{explored, under, words};

/// An expression that is rich in what the search simplifies: counts, classes and Boolean operators.
fn drawn(size: usize, random: &mut StdRng) -> String {
    if size <= 1 {
        let leaves =
            ["a", "a", "a", "b", "b", "c", "[ab]", "[bc]", "[abc]", "[abc]", "[abc]*", "[abc]*", "a*", "1", "0"];
        return leaves[random.random_range(0..leaves.len())].to_owned();
    }
    let split = random.random_range(1..size);
    let (min, more) = (random.random_range(0..4), random.random_range(0..3));
    let form = *[
        "E.F",
        "E.F",
        "E.F",
        "E.F",
        "E+F",
        "E+F",
        "E&F",
        "E&Not(F)",
        "Not(E)",
        "E*",
        "E{}",
        "E{}",
        "E{,}",
        "Xor(E,F)",
        "Shuffle(E,F)",
        "Infiltrate(E,F)",
        "Rev(E)",
    ]
    .choose(random)
    .unwrap();
    let first = drawn(if form.contains('F') { split } else { size - 1 }, random);
    let second = if form.contains('F') { drawn(size - split, random) } else { String::new() };
    let form = form.replace("{}", &format!("{{{min},{}}}", min + more)).replace("{,}", &format!("{{{min},}}"));
    form.replace('E', &format!("({first})")).replace('F', &format!("({second})"))
}

fn expressions(seed: u64) -> impl Iterator<Item = String> {
    let mut random = StdRng::seed_from_u64(seed);
    std::iter::repeat_with(move || drawn(random.random_range(3..14), &mut random))
}

fn options() -> Options {
    under(Maybe).alphabet(Some("abc".parse().unwrap()))
}

/// The complete automaton, if it is small.
fn plain(options: &Options, expression: &str) -> Option<Snapshot> {
    Some(explored(options, expression, Limits::new().max_states(500)).snapshot())
        .filter(|all| all.status() == Stop::Complete)
}

/// States are numbered breadth first and by letter, so the first final one is reached by the first word.
fn first_word(automaton: &Snapshot) -> Option<String> {
    let mut reaching = vec![String::new()];
    for state in automaton.states() {
        if state.final_weight().unwrap().to_string() == "true" {
            return Some(reaching.swap_remove(state.id()));
        }
        for (letter, target) in state.successors() {
            if target == reaching.len() {
                reaching.push(format!("{}{letter}", reaching[state.id()]));
            }
        }
    }
    None
}

fn accepts(expression: &str, word: &str) -> bool {
    options().automaton(expression).unwrap().weight(word).unwrap().to_string() == "true"
}

#[test]
fn each_question_has_the_plain_automatons_answer() {
    let (mut empty, mut nonempty) = (0, 0);
    for ((left, right), index) in expressions(1).zip(expressions(2)).zip(0..900) {
        let asking = options().direction(Direction::ALL[index % 2]);
        let ask = |witness| match index % 3 {
            0 => {
                let answer = asking.emptiness(&format!("({left})&({right})"), witness, Limits::new()).unwrap();
                (answer.verdict == Vacancy::Empty, answer.word)
            }
            1 => {
                let answer = asking.inclusion(&left, &right, witness, Limits::new()).unwrap();
                (answer.verdict == Containment::Subset, answer.word)
            }
            _ => {
                let answer =
                    asking.equivalence_with(&left, &format!("{left}+{right}"), witness, Limits::new()).unwrap();
                (answer.verdict == Comparison::Equivalent, answer.word)
            }
        };
        let witnesses =
            [format!("And({left},{right})"), format!("And({left},Not({right}))"), format!("And({right},Not({left}))")];
        let witnesses = &witnesses[index % 3];
        let Some(expected) = plain(&options(), witnesses).as_ref().map(first_word) else { continue };
        assert_eq!(ask(Witness::Shortest), (expected.is_none(), expected.clone()), "{witnesses}");
        let (is_proved, word) = ask(Witness::Any);
        assert_eq!(
            (is_proved, word.map(|word| accepts(witnesses, &word))),
            (expected.is_none(), expected.as_ref().map(|_| true))
        );
        *if is_proved { &mut empty } else { &mut nonempty } += 1;
    }
    assert!(empty > 200 && nonempty > 200, "{empty} {nonempty}");
}

#[test]
fn words_are_all_listed_in_order_and_end_with_the_language() {
    let candidates = words("abc", 5);
    for expression in expressions(3).take(300) {
        let automaton = options().automaton(&expression).unwrap();
        let expected: Vec<_> =
            candidates.iter().filter(|word| automaton.weight(word).unwrap().to_string() == "true").collect();
        let found = automaton.words(1000, Limits::new().max_depth(5)).unwrap();
        assert_eq!(found.words.iter().map(|(word, _)| word).collect::<Vec<_>>(), expected, "{expression}");
        let Some(longer) = plain(&options(), &format!("({expression})&[abc]{{6,}}")).as_ref().map(first_word) else {
            continue;
        };
        assert!(longer.is_none() || found.stop == Some(Stop::MaxDepth), "{expression}");
        let further = automaton.words(expected.len() + 1, Limits::new()).unwrap();
        assert_eq!(further.words.get(expected.len()).map(|(word, _)| word), longer.as_ref(), "{expression}");
        assert_eq!(further.stop, longer.is_none().then_some(Stop::Complete), "{expression}");
    }
}

#[test]
fn the_lazy_minimum_is_the_minimum_of_the_whole_automaton() {
    let mut compared = 0;
    for (expression, index) in expressions(4).zip(0..900) {
        let options = options().direction(Direction::ALL[index % 2]).support([Maybe, Maybe, Det][index % 3]);
        let Some(whole) = plain(&options, &expression).filter(|whole| whole.counts().states > 2) else { continue };
        // The whole automaton is past this cap.
        let limits = Limits::new().max_states(whole.counts().states - 1);
        let Ok(lazy) = options.automaton(&expression).unwrap().minimal(limits) else { continue };
        let expected = whole.minimize(Limits::new()).unwrap();
        assert_eq!(lazy.render(Format::Json).unwrap(), expected.render(Format::Json).unwrap(), "{expression}");
        compared += 1;
    }
    assert!(compared > 200, "{compared}");
}

#[test]
fn a_window_around_a_letter_is_minimised_without_its_subsets() {
    for (width, states) in [(14, 135), (40, 902)] {
        let automaton =
            under(Maybe).syntax(Syntax::Regex).automaton(&format!(".{{0,{width}}}a.{{0,{width}}}")).unwrap();
        assert_eq!(automaton.minimal(Limits::new().max_states(5000)).unwrap().counts().states, states);
    }
}

#[test]
fn families_that_determinise_badly_take_linearly_many_states() {
    for n in [100, 1000] {
        let limits = Limits::new().max_states(10 * n);
        for (family, shortest) in [
            ("[ab]*.a.[ab]{N}", Some(n + 1)),
            ("[ab]*.a.a.[ab]{N} & Not([ab]*.a.[ab]{N})", None),
            ("[abc]*.a.[abc]{N} & [abc]*.b.[abc]{N}", None),
            ("[ab]{N}.a.a.[ab]* & Not([ab]{N}.a.[ab]*)", None),
            ("[ab]*.a.[ab]{N}.c* & Not([ab]*.b.[ab]{N}.c*) & Not([abc]*.c) & Not([ab]*)", None),
            ("Not([ab]*.a.[ab]{N}) & Not([ab]*.b.[ab]{N}) & [ab]{N}.[ab]{1,}", None),
            ("([ab]*.a){N} & ([ab]*.a){N}{2} & ([ab]*.a){N}{3}", Some(3 * n)),
        ] {
            let expression = family.replace("{N}", &format!("{{{n}}}"));
            let answer = Options::new().emptiness(&expression, Witness::Shortest, &limits).unwrap();
            assert_eq!((answer.stop, answer.word.map(|word| word.len())), (None, shortest), "{expression}");
            let first = Options::new().automaton(&expression).unwrap().words(1, &limits).unwrap();
            assert_eq!(first.words.first().map(|(word, _)| word.len()), shortest, "{expression}");
            assert_eq!(first.stop, shortest.is_none().then_some(Stop::Complete), "{expression}");
        }
    }
}

#[test]
fn long_words_and_long_lists_fit_in_memory_that_is_linear_in_them() {
    let limits = Limits::new().max_memory(48 << 20);
    for weights in ["bool", "nat", "int", "mod:6"] {
        let options = Options::new().weights(Some(weights.parse().unwrap()));
        for (expression, piece, copies) in [("(a+b)*.a{20000}", "a", 20_000), ("(a+b)*.(a.b){10000}", "ab", 10_000)] {
            let found = options.automaton(expression).unwrap().words(1, &limits).unwrap();
            assert!(found.words[0].0 == piece.repeat(copies), "{expression} over {weights}");
        }
        let found = options.automaton("a*").unwrap().words(2000, &limits).unwrap();
        assert!(found.words.iter().map(|(word, _)| word.len()).eq(0..2000));
    }
}

#[test]
fn a_cap_leaves_the_answer_unknown() {
    let primes = "(a{7})* & (a{11})* & (a{13})*.a{5} & a{1,}";
    let ask = |limits: Limits| Options::new().emptiness(primes, Witness::Shortest, limits).unwrap();
    assert_eq!(ask(Limits::new()).word.map(|word| word.len()), (1..).find(|n| n % 77 == 0 && n % 13 == 5));
    for (limits, stop) in [
        (Limits::new().max_states(50), Stop::MaxStates),
        (Limits::new().max_depth(50), Stop::MaxDepth),
        (Limits::new().max_memory(1000), Stop::MaxMemory),
        (Limits::new().timeout(std::time::Duration::ZERO), Stop::Timeout),
    ] {
        let answer = ask(limits);
        assert_eq!((answer.verdict, answer.stop), (Vacancy::Unknown, Some(stop)));
    }
}

#[test]
fn a_users_function_is_left_to_the_derivatives() {
    let nand = derivata::Function::new("Nand", derivata::Arity::Exactly(2), |x: &[derivata::weight::Weight]| {
        derivata::weight::Weight::Bool(x.iter().any(|x| x.to_string() == "false"))
    });
    let options = Options::new().weights(Some("bool".parse().unwrap())).function(nand);
    let empty = |text| options.emptiness(text, Witness::Shortest, Limits::new()).unwrap();
    assert_eq!(empty("Not(Nand(a*,a.a.a*))").word.as_deref(), Some("aa"));
    assert_eq!(empty("Nand(a*,a*)").verdict, Vacancy::Empty);
    let subset = |left, right| options.inclusion(left, right, Witness::Any, Limits::new()).unwrap();
    assert_eq!(subset("a.a*", "Nand(1,a*)").verdict, Containment::Subset);
    assert_eq!(subset("Nand(1,a*)", "a").word.as_deref(), Some("aa"));
}

#[test]
fn an_answer_names_its_alphabet() {
    let compare = |options: Options| options.equivalence("Not(a*)", "0", Limits::new()).unwrap();
    let (narrow, wide) = (compare(Options::new()), compare(options()));
    assert_eq!((narrow.verdict, &*narrow.alphabet), (Comparison::Equivalent, &["a".to_owned()][..]));
    assert_eq!((wide.word.as_deref(), wide.alphabet.len()), (Some("b"), 3));
    assert!(wide.render(Format::Summary).unwrap().contains("alphabet  a b c"));
}
