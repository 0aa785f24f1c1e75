//! SMT-LIB scripts, against the standard's definitions. `tests/interop/test_z3.py` compares random ones with Z3.

use derivata::analysis::{Comparison, Witness};
use derivata::{ErrorKind, Limits, Options, Syntax};

fn options() -> Options {
    Options::new().syntax(Syntax::Smtlib)
}

fn script(commands: &str) -> String {
    format!("(set-logic QF_S) ; a comment with a ) and a \"\n(declare-fun |x| () String)\n{commands}\n(check-sat)")
}

fn shortest(formula: &str) -> Option<String> {
    let script = script(&format!("(assert {formula})"));
    let answer = options().emptiness(&script, Witness::Shortest, Limits::new());
    answer.unwrap_or_else(|error| panic!("{formula}: {error}")).word
}

#[test]
fn each_operator_has_its_meaning() {
    let (yes, no) = (["", "a", "b", "aa", "ab", "ba", "aaa", "z"], "\u{30000}");
    for (formula, expected) in [
        (r#"(str.in_re x (re.++ (re.opt (str.to_re "a")) (re.range "a" "b")))"#, "a b aa ab"),
        (r#"(str.in_re x (re.diff (re.+ re.allchar) (re.* (str.to_re "a")) (str.to_re "b")))"#, "ab ba z"),
        (r#"(str.in_re x (re.comp (re.union re.none (re.++ re.all (str.to_re "a")))))"#, " b ab z"),
        (r#"(str.in_re x (re.inter ((_ re.^ 2) re.allchar) ((_ re.loop 1 5) (str.to_re "a"))))"#, "aa"),
        (r#"(str.in_re x (re.union ((_ re.loop 2 1) re.all) (re.range "b" "a") (re.range "aa" "z")))"#, "-"),
        (r#"(str.in.re x (re.loop (str.to.re "a") 2))"#, "aa aaa"),
        (r#"(xor (= x "a") (< 0 (str.len x) 2) (distinct x "" "z"))"#, "a aa ab ba aaa z"),
        ("(=> (>= (str.len x) 1) (> 3 (str.len x)) (= (- 3 1) (str.len x)))", " aa ab ba aaa"),
        (r#"(ite (<= (str.len x) 1) (= x "b") (= (str.len x) (str.len "abc")))"#, "b aaa"),
        ("(or (< (str.len x) 0) (= (str.len x) (- 1)) (not (> (str.len x) (- 2))))", "-"),
        (
            r#"(let ((r (str.to_re "a"))) (let ((r (re.+ r)) (s r)) (= (str.in_re x r) (str.in_re x s))))"#,
            " a b ab ba z",
        ),
        (r#"(! (str.in_re x (ite (str.in_re "b" re.allchar) re.allchar re.none)) :named one)"#, "a b z"),
    ] {
        let automaton = options().automaton(&script(&format!("(assert {formula})"))).unwrap();
        let accepts = |word: &&str| automaton.weight(word).unwrap().to_string() == "true";
        let accepted: Vec<_> = yes.into_iter().chain([no]).filter(accepts).collect();
        assert_eq!(if accepted.is_empty() { "-".into() } else { accepted.join(" ") }, expected, "{formula}");
    }
}

#[test]
fn names_are_resolved_in_any_order() {
    let named = script(
        r#"(declare-const R RegLan) (declare-const S RegLan)
        (define-fun twice ((r RegLan)) RegLan (re.++ r r))
        (define-fun word () String (str.++ "a" "b"))
        (assert (str.in_re x R))
        (assert (and (= R S) (= (twice (twice (str.to_re word))) S)))"#,
    );
    let answer = options().equivalence(&named, &script(r#"(assert (= x "abababab"))"#), Limits::new()).unwrap();
    assert_eq!(answer.verdict, Comparison::Equivalent);
}

#[test]
fn a_script_without_the_variable_is_every_word_or_none() {
    let stars = r#"(re.* (re.union (str.to_re "a") (str.to_re "b")))"#;
    for (formula, holds) in [
        (format!(r#"(= {stars} (re.* (re.++ (re.* (str.to_re "a")) (re.* (str.to_re "b")))))"#), true),
        (format!(r#"(= {stars} (re.++ (re.* (str.to_re "a")) (re.* (str.to_re "b"))))"#), false),
        (format!(r#"(distinct {stars} re.all re.none)"#), true),
        (format!(r#"(str.in_re "abc" {stars})"#), false),
        (r#"(= re.allchar (re.range "\u{0}" "\u{2ffff}"))"#.to_owned(), true),
        (r#"(= re.allchar (re.range "\u{0}" "\u{2fffe}"))"#.to_owned(), false),
    ] {
        let automaton = options().automaton(&format!("(assert {formula})")).unwrap();
        assert_eq!(
            ["", "xyz"].map(|word| automaton.weight(word).unwrap().to_string()),
            [holds; 2].map(|b| b.to_string())
        );
    }
}

#[test]
fn strings_have_the_standards_escapes_and_alphabet() {
    for (written, word) in [
        (r#""a""b""#, "a\"b"),
        (r#""\u0041\u{42}\u{00043}\u{2FFFF}""#, "ABC\u{2ffff}"),
        (r#""\u{30000}\u{}\u004\n\u{000041}\u{+41}""#, r"\u{30000}\u{}\u004\n\u{000041}\u{+41}"),
        (r#""e\u{301}""#, "e\u{301}"),
        ("\"e\u{301}\"", "e\u{301}"),
        ("(_ char #x7a)", "z"),
        (r#""\u{d800}""#, "\u{10d800}"),
    ] {
        assert_eq!(shortest(&format!("(= x {written})")).as_deref(), Some(word));
    }
    let outside = |ranges| shortest(&format!("(str.in_re x (re.diff re.allchar {ranges}))"));
    assert_eq!(outside(r#"(re.range "\u{0}" "\u{2ffff}")"#), None);
    assert_eq!(outside(r#"(re.range "\u{0}" "\u{2fffe}")"#).as_deref(), Some("\u{2ffff}"));
    assert_eq!(
        outside(r#"(re.range "\u{0}" "\u{d7ff}") (re.range "\u{e000}" "\u{2ffff}")"#).as_deref(),
        Some("\u{10d800}")
    );
    let warnings = |text| options().automaton(&script(&format!("(assert (= x \"{text}\"))"))).unwrap().warnings().len();
    assert_eq!(["plain", "é", r"\x41", r"\u{dfff}"].map(warnings), [0, 1, 1, 1]);
}

#[test]
fn anything_else_is_refused_by_name_and_place() {
    for (commands, place) in [
        (r#"(assert (str.contains x "a"))"#, "str.contains"),
        (r#"(assert (= (str.++ x "a") "ba"))"#, "str.++"),
        ("(assert (str.in_re x (str.to_re x)))", "str.to_re"),
        ("(assert (> (+ 1 (str.len x)) 2))", "+"),
        ("(assert (str.in_re x ((_ re.twice 2) re.all)))", "(_ re.twice 2)"),
        ("(assert (forall ((y String)) true))", "forall"),
        ("(assert (not true false))", "not"),
        ("(assert (< (str.len x) 1.5))", "1.5"),
        ("(assert (< (str.len x) 99999999999999999999))", "99999999999999999999"),
        ("(assert (< (str.len x) 999999999))", "<"),
        ("(assert re.all)", "re.all"),
        ("(declare-const y String) (assert (= x y))", "y"),
        ("(declare-const n Int) (assert (= n (str.len x)))", "n"),
        ("(declare-const R RegLan) (assert (str.in_re x R))", "R"),
        ("(declare-const R RegLan) (assert (= R (re.* R)))", "R"),
        ("(declare-const x String)", "x"),
        ("(declare-fun f (String) String)", "f"),
        ("(define-fun p () Bool re.all) (assert p)", "Bool"),
        ("(push 1)", "push"),
        ("(check-sat) (assert true)", "(assert true)"),
        (r#"(assert (= x "a))"#, "\""),
        ("(assert true))", ")"),
    ] {
        let script = script(commands);
        let error = options().automaton(&script).expect_err(commands);
        assert_eq!(&script[error.span().expect(commands)], place, "{error}");
    }
}

#[test]
fn deep_and_doubling_scripts_end_at_a_limit() {
    let nested = |depth| format!("{}(= x \"a\"){}", "(not ".repeat(depth), ")".repeat(depth));
    assert_eq!(shortest(&nested(4000)).as_deref(), Some("a"));
    let error = options().automaton(&script(&format!("(assert {})", nested(100_000)))).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooLarge);
    let doubling: String = (0..60).map(|n| format!("(define-fun s{} () String (str.++ s{n} s{n}))", n + 1)).collect();
    let error =
        options().automaton(&script(&format!("(define-fun s0 () String \"ab\") {doubling} (assert (= x s60))")));
    assert_eq!(error.unwrap_err().kind(), ErrorKind::TooLarge);
}
