//! Other spellings, and bad input.

mod spellings;
mod warnings;

use derivata::support::SupportKind;
use derivata::{ErrorKind, Expr, Function, Limits, Options, Syntax};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

fn term(expression: &str) -> String {
    Options::new()
        .automaton(expression)
        .unwrap_or_else(|error| panic!("{expression}: {error}"))
        .snapshot()
        .state(0)
        .unwrap()
        .term()
        .unwrap()
}

#[test]
fn spellings_agree() {
    let alike: &[&[&str]] = &[
        &["a.b+c", "ab|c", "a·b + c", "a⋅b\u{a0}+c", "c+(a.b)"],
        &["a->b->c", "Impl(a,Impl(b,c))", "a→b→c"],
        &["a&b&c", "a And b And c", "And(a,b,c)"],
        &["Not(a)*", "¬a*", "(Not a)*"],
        &["[2]*>a", "<2>a", "2⊙a", "[2]*>(a+[0]*>b)", "[2]∗>a"],
        &["[-1]*>a", "[−1]*>a"],
        &["a<*[2]", "a⊙2"],
        &["Mean(a,b)", "/*/(a,b)"],
        &["GeomMean(a,b)", "/**/(a,b)"],
        &["ExtDist(a,b)", "EXTDIST(a,b)"],
        &["1", "ε", "Ɛ", "\\e", "@epsilon", "0*", "a{0}"],
        &["0", "∅", "\\z", "@empty_set", "a.0", "And(a,0)"],
        &["a+b+c", "[abc]", "[a-c]"],
        &["a.(1+a.(1+a))", "a{1,3}"],
        &["a.a.a*", "a{2,}"],
        &["é", "e\u{301}"],
    ];
    for spellings in alike {
        spellings[1..].iter().for_each(|spelling| assert_eq!(term(spelling), term(spellings[0]), "{spelling}"));
    }
}

#[test]
fn errors_name_the_cause_and_the_fix() {
    let plain = Options::new;
    let nat = || plain().weights(Some("nat".parse().unwrap()));
    let regex = || plain().syntax(Syntax::Regex);
    let cases = [
        (plain(), "a.(b", ErrorKind::Syntax, "column 3"),
        (plain(), "[2]a", ErrorKind::Syntax, "[2]*>E"),
        (regex(), r"(?P<x>a)\k<y>", ErrorKind::Syntax, "back-reference"),
        (plain(), "a+", ErrorKind::Syntax, "--syntax regex"),
        (plain(), "(a+)b", ErrorKind::Syntax, "--syntax regex"),
        (plain(), "\\d", ErrorKind::Syntax, "--syntax regex"),
        (plain(), "[0,5]*>a", ErrorKind::Weights, "decimal comma"),
        (plain(), "ExtDsit(a,b)", ErrorKind::Function, "did you mean ExtDist"),
        (plain(), "max(a)", ErrorKind::Syntax, "`Max(`"),
        (plain(), "Not(a,b)", ErrorKind::Function, "1 argument"),
        (nat(), "Mean(a,b)", ErrorKind::Function, "--weights rational"),
        (nat(), "[-1]*>a", ErrorKind::Weights, "int"),
        (plain().support(SupportKind::Maybe), "[2]*>a", ErrorKind::Weights, "--support lincomb"),
        (nat(), "b.(a*)*", ErrorKind::Improper, "a*"),
        (plain().alphabet(Some("ab".parse().unwrap())), "a.c", ErrorKind::Alphabet, "--alphabet"),
        (regex(), "a(?=b)", ErrorKind::Syntax, "look-around"),
        (regex(), "(a)\\2", ErrorKind::Syntax, "reference"),
        (plain(), &"(".repeat(1_000_000), ErrorKind::TooLarge, "limit"),
        (regex(), &"(".repeat(1_000_000), ErrorKind::TooLarge, "limit"),
        (plain(), "a{4000000000}", ErrorKind::TooLarge, "limit"),
        (plain(), "((a{1000}){1000}){1000}", ErrorKind::TooLarge, "limit"),
        (regex(), "((a{1000}){1000}){1000}", ErrorKind::TooLarge, "limit"),
        (plain(), "[1e999999999]*>a", ErrorKind::TooLarge, "limit"),
    ];
    let wrong: Vec<String> = cases
        .iter()
        .map(|(options, expression, kind, hint)| (options.automaton(expression).unwrap_err(), kind, hint))
        .filter(|(error, kind, hint)| error.kind() != **kind || !error.to_string().contains(*hint))
        .map(|(error, ..)| format!("{:?}: {error}", error.kind()))
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn defined_functions_are_exact() {
    let weigh = |definition: &str, weights: &str| {
        let options =
            Options::new().weights(Some(weights.parse().unwrap())).function(Function::define(definition).unwrap());
        options.automaton("F([7]*>a,[2]*>a)").unwrap().weight("a").map(|weight| weight.to_string())
    };
    assert_eq!(weigh("F(x,y)=min(x,3)*y", "nat").unwrap(), "6");
    assert_eq!(weigh("F(x,y)=if(y==0,0,x/y)-1/3", "rational").unwrap(), "19/6");
    assert_eq!(weigh("F(x,y)=abs(y-x)+max(x,y,10)*(x>y)", "nat").unwrap(), "15");
    for definition in ["F(x,y)=y-x", "F(x,y)=x/(y-2)", "F(x,y)=x/(y+1)"] {
        let error = weigh(definition, "nat").unwrap_err();
        assert!(error.kind() == ErrorKind::Arithmetic && error.message().contains("F(7,2)"), "{error}");
    }
}

#[test]
fn a_float_that_overflows_is_an_error() {
    let automaton = Options::new().weights(Some("real".parse().unwrap())).automaton("Max(([1e200]*>a)*)").unwrap();
    assert_eq!(automaton.weight("aa").unwrap_err().kind(), ErrorKind::Arithmetic);
    assert_eq!(automaton.explore(Limits::new()).unwrap_err().kind(), ErrorKind::Arithmetic);
}

#[test]
fn scrambled_text_is_read_or_refused_with_its_place() {
    let pieces: Vec<&str> =
        "a b é ' ( ) [ ] { } , * + . | & ? -> *> <* < > 2 0 1 -1/2 Max( Not ¬ ⊙ \\ \\e /*/ ^ - e\u{301} \n"
            .split(' ')
            .collect();
    let (mut random, mut read) = (rand::rngs::StdRng::seed_from_u64(5), 0);
    for _ in 0..30_000 {
        let text: String = (0..random.random_range(1..7)).map(|_| *pieces.choose(&mut random).unwrap()).collect();
        match text.parse::<Expr>() {
            Ok(expr) => {
                assert_eq!(expr.to_string().parse::<Expr>().unwrap().to_string(), expr.to_string(), "{text}");
                read += 1;
            }
            Err(_) if text.trim().is_empty() => {}
            Err(error) => assert!(error.span().is_some() && error.report().contains('^'), "{text}: {error}"),
        }
    }
    assert!(read > 1000);
}

#[test]
fn one_call_of_a_definition_is_bounded() {
    let definitions = ["S(x)=x*x+1/3".into(), format!("F(x)={}", ["x/(x+1)-x/(x+1)"; 400].join("+"))];
    let options =
        definitions.iter().fold(Options::new(), |options, text| options.function(Function::define(text).unwrap()));
    let automaton = options.automaton(&format!("F({}[3/7]*>a*{})", "S(".repeat(15), ")".repeat(15))).unwrap();
    assert!(automaton.weight("").unwrap_err().to_string().contains("too large for so many steps"));
}
