//! What keeps its meaning but is probably a slip, and what is ordinary.

use derivata::{Expr, Syntax};

fn warnings(text: &str, syntax: Syntax) -> Vec<String> {
    Expr::parse_with(text, syntax, None).unwrap_or_else(|error| panic!("{text}: {error}")).warnings().to_vec()
}

#[test]
fn a_slip_gets_one_warning_with_its_fix() {
    let monadic: &[(&str, &[&str])] = &[
        (
            "--alphabet",
            &["(0+1)*011", "10*1", "0*1*", "(0|1)*", "{0,1}*", "(0+1)(0+1)", "[01]*.1", "a0", "(0+1)^*", "(0 + 1)*"],
        ),
        ("empty word", &["a+λ", r"a+\lambda", "a+ɛ", "a+eps", "epsilon+a"]),
        ("empty series", &["a+φ", "a+ø", "a+empty"]),
        ("*>", &["[2]*a", "[12]*(a+b)", "a*[2]"]),
        ("--syntax regex", &["(a|b)+c", "a+b|c"]),
        ("Not(E)", &["not a", "not (a)", "rev(ab)", "~a*", "!(a+b)*"]),
        ("E&F", &["a* and b"]),
        ("E+F", &["a or b"]),
        ("'#'", &["a#b", "ab#"]),
        ("study", &["a*.b\n(a+b)*\nb.b\n"]),
        ("quotes", &["'(a+b)*'"]),
        ("power", &["aⁿbⁿ"]),
        ("dot", &[r"\exy", "{a,b}*{c}"]),
    ];
    let regex: &[(&str, &[&str])] = &[
        ("--syntax extended", &["[ab]*&~(.*aa.*)", "~(ab)", ".*a.*&.*b.*", "(a|b)*&(aa)*", "a*&b*"]),
        ("possessive", &["a*+b", r"\d++"]),
        ("slashes", &["/ab+/gi"]),
        ("Python", &["r'ab'"]),
        ("[[:alpha:]]", &["[:alpha:]+"]),
        ("a power", &["a^2", "a$b", "a^*", "$5|b", "(ab)^2"]),
        ("a dot", &["Σ*a"]),
        ("()", &["(a|ε)b"]),
        ("repeat", &["a{2", "a{n}"]),
        ("boundaries", &[r"\<a\>"]),
        (r"\x20", &[r"(?x)[ \t]"]),
    ];
    for (syntax, cases) in [(Syntax::Monadic, monadic), (Syntax::Regex, regex)] {
        for (fix, text) in cases.iter().flat_map(|(fix, texts)| texts.iter().map(move |text| (fix, text))) {
            let found = warnings(text, syntax);
            assert!(found.len() == 1 && found[0].contains(fix), "{text}: {found:?}");
        }
    }
}

#[test]
fn ordinary_input_gets_none() {
    let monadic = [
        "(1+a).0+b*.1",
        "(0+1)*.1?",
        "(a+1)(b+1)",
        "(α+λ)*.φ",
        "søn+øl",
        "[ab]*a",
        "[12]*.a+[2].a",
        "a|b|c",
        "and+or+not+knot",
        "¬a*+~(a*)+(~a)*",
        "a.b # note\n+c.\n(d\ne)# note",
        r"\ea",
        "'+'",
        "2⊙a+1⊙b",
    ];
    let regex = [
        "q=[a-z]+&p=[0-9]+",
        r"(\w+)=(.*)&(\w+)=(.*)",
        "R&D",
        ".*&.*",
        "~/a",
        "/usr/[a-z]+/",
        "a+?",
        "(α|ε)",
        r"\bab\b",
    ];
    monadic.into_iter().for_each(|text| assert_eq!(warnings(text, Syntax::Monadic), [""; 0], "{text}"));
    regex.into_iter().for_each(|text| assert_eq!(warnings(text, Syntax::Regex), [""; 0], "{text}"));
}
