//! The spellings of PCRE and Python, `&` and `~`, references, and the names of classes.

use derivata::{ErrorKind, Expr, Limits, Options, Syntax};
use regex::Regex;

fn read(pattern: &str, syntax: Syntax) -> String {
    Expr::parse_with(pattern, syntax, None).unwrap_or_else(|error| panic!("{pattern}: {error}")).to_string()
}

#[test]
fn pcre_and_python_spell_the_same_things() {
    let alike = [
        (r"\Aa\Z", "a"),
        (r"[\w-.]", r"[\w\-.]"),
        (r"[a-\d][+-\s]", r"[a\-\d][+\-\s]"),
        ("[[][^[]", r"\[[^\[]"),
        (r"[\b\<]", r"[\x08<]"),
        ("a{,3}b{,}", "a{0,3}b{0,}"),
        ("{a{b}{}c{1", r"\{a\{b\}\{\}c\{1"),
        (r"\Qa.*\E.\Q(", r"a\.\*.\("),
        ("a(?#note)*", "a*"),
        (r"\e\cA\0\012\101\o{102}\x9\N{U+43}", r"\x1b\x01\x00\nAB\tC"),
        (r"\ud83d\ude00[\ud83d\ude00]\é", "😀😀é"),
        (r"\N\p{^Lu}", r"[^\n]\P{Lu}"),
        (r"(?a)\w[\d\s]", r"(?-u)\w[\d\s]"),
        (r"(?x)[#] [ ]", "# "),
        (r"\h[\h-]", r"[\t\p{Zs}][\t\p{Zs}-]"),
        (r"\R", r"\r\n|[\n-\r\x85\u2028\u2029]"),
        ("(?'x'a)(?P<x>b)", "ab"),
        ("e\u{301}[a\u{300}-\u{36f}]", r"é[a\u0300-\u036f]"),
    ];
    for (foreign, own) in alike {
        let answer = Options::new().syntax(Syntax::Regex).equivalence(foreign, own, Limits::new());
        let answer = answer.unwrap_or_else(|error| panic!("{foreign}: {error}"));
        assert_eq!(answer.verdict.to_string(), "equivalent", "{foreign}");
    }
}

#[test]
fn groups_count_once_there_is_a_reference() {
    assert_eq!(read("(a)(?<x>b)", Syntax::Regex), "a.b");
    assert_eq!(read(r"(a)(?:b)(c)\1", Syntax::Regex), r"(?<1>a).b.(?<2>c).\k<1>");
    for reference in [r"\1", r"\k<x>", r"\k{x}", r"\k'x'", "(?P=x)", r"\g1", r"\g{1}", r"\g{-1}", r"\g{x}"] {
        assert_eq!(read(&format!("^(?P<x>a){reference}$"), Syntax::Regex), r"(?<x>a).\k<x>");
    }
    assert_eq!(read(r"(a)~(b)\1", Syntax::Extended), r"(?<1>a).Not(b).\k<1>");
}

#[test]
fn extended_patterns_intersect_and_complement() {
    assert_eq!(read("ab&~cd*&e|~~f", Syntax::Extended), "a.b&Not(c).d*&e+Not(Not(f))");
    assert_eq!(read(r"\&[~]", Syntax::Extended), read("&~", Syntax::Regex));
    let ours = Options::new().syntax(Syntax::Extended).automaton("~(a*)&~(.*bb)&..?.?").unwrap();
    let [first, second, third] = ["^a*$", "^.*bb$", "^..?.?$"].map(|pattern| Regex::new(pattern).unwrap());
    for word in crate::words("ab€\n", 4) {
        let expected = !first.is_match(&word) && !second.is_match(&word) && third.is_match(&word);
        assert_eq!(ours.weight(&word).unwrap().to_string(), expected.to_string(), "{word:?}");
    }
    // A complement has the characters that the pattern does not name.
    let answer = Options::new().syntax(Syntax::Extended).equivalence("~(a*)", r"[^\s\S]", Limits::new()).unwrap();
    assert_eq!(answer.verdict.to_string(), "different");
}

#[test]
fn what_has_no_meaning_is_refused_by_name() {
    let cases = [
        ("a(?!b)", "--syntax extended"),
        ("(?>a)", "atomic"),
        ("(a)(?1)", "call of a group"),
        ("(a)?(?(1)b|c)", "conditional"),
        (r"(?i)(a)\1", "ignore case"),
        (r"(a)\1\b", "inner anchor"),
        ("*.txt", ".*"),
        ("[^]", "(?s:.)"),
        (r"\N{DASH}", "number"),
        ("[b-a]", "range"),
        ("a&", "each side"),
        ("a~", "missing after `~`"),
    ];
    for (pattern, hint) in cases {
        let error = Expr::parse_with(pattern, Syntax::Extended, None).expect_err(pattern);
        assert!(error.kind() == ErrorKind::Syntax && error.to_string().contains(hint), "{pattern}: {error}");
    }
}

#[test]
fn nested_pluses_share_and_piled_stars_do_not_escape_the_limit() {
    let options = Options::new().syntax(Syntax::Regex);
    let nested = options.automaton(&format!("{}ab{}", "(".repeat(25), ")+".repeat(25))).unwrap();
    assert_eq!(nested.weight("abab").unwrap().to_string(), "true");
    let deep = format!("{}^a{}", "(b|".repeat(4000), ")*".repeat(4000));
    for text in [format!("a{}", "*".repeat(100_000)), deep] {
        assert!(options.automaton(&text).unwrap_err().message().contains("the nesting"));
    }
}

#[test]
fn sets_of_letters_have_short_exact_names() {
    let automaton = Options::new().syntax(Syntax::Regex).automaton(r"\w+@[^@]\.com\d\s\p{Greek}").unwrap();
    let alphabet = automaton.alphabet();
    let label = |pattern: &str| {
        let (wanted, probes) = (Regex::new(pattern).unwrap(), "acom@.7 α\u{375}-");
        let names = probes.matches(|c: char| wanted.is_match(&c.to_string()));
        alphabet.label(names.map(|probe| alphabet.letters_of(probe).unwrap()[0].unwrap())).unwrap()
    };
    for name in [r"\w", "[^@]", r"\p{Greek}", r"[\w.]", r"[\w--cmo]", r"[^\w@]", r"[\w--\d]", r"\.", "[cm]"] {
        let found = label(name);
        let answer = Options::new().syntax(Syntax::Regex).equivalence(&found, name, Limits::new()).unwrap();
        assert!(found.len() <= name.len() && answer.verdict.to_string() == "equivalent", "{found} for {name}");
    }
    assert_eq!(Options::new().automaton("a+b").unwrap().alphabet().label(["a", "b"]), None);
}
