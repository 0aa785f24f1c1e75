//! What people paste from LaTeX, PDFs, books and other tools, and the hints for what has no one reading.

use derivata::{Alphabet, Expr, Syntax};

fn read(text: &str, alphabet: &str) -> derivata::Result<Expr> {
    let alphabet = (!alphabet.is_empty()).then(|| alphabet.parse::<Alphabet>().unwrap());
    Expr::parse_with(text, Syntax::Monadic, alphabet.as_ref())
}

fn assert_read(alphabet: &str, cases: &[(&str, &[&str])]) {
    for (printed, spellings) in cases {
        for spelling in *spellings {
            let expr = read(spelling, alphabet).unwrap_or_else(|error| panic!("{spelling}: {error}"));
            assert_eq!((&*expr.to_string(), expr.warnings()), (*printed, &[][..]), "{spelling}");
        }
    }
}

#[test]
fn operators_and_captures() {
    let cases = [
        ("a:b.c:d+e", "Shuffle(Shuffle(a,b.c),d)+e"),
        ("a⧢b", "Shuffle(a,b)"),
        ("a&:b↑c", "Infiltrate(Infiltrate(a,b),c)"),
        ("(a:b)&c+d:e", "Shuffle(a,b)&c+Shuffle(d,e)"),
        ("ab{T}*+(ab)ᵗ", "a.Rev(b)*+Rev(a.b)"),
        ("<2>a*{c}+bᶜ", "[2]*>Not(a*)+Not(b)"),
        (r"(?<x>a+b)*\k<x>", r"(?<x>a+b)*.\k<x>"),
        ("a∖b∖c", "And(a,Not(b),Not(c))"),
    ];
    for (text, meaning) in cases {
        assert_eq!(read(text, "").unwrap(), read(meaning, "").unwrap(), "{text}");
    }
    assert_eq!(read(r"(?<x>a)\k<x>", "").unwrap().to_string(), r"(?<x>a).\k<x>");
}

#[test]
fn latex_and_typeset_mathematics() {
    assert_read(
        "",
        &[
            ("a+1", &[r"a+\epsilon", r"a \cup \{\varepsilon\}", "𝑎+𝜀", "a∨𝟙", r"a\mid\mathbf{1}", "a＋ϵ"]),
            ("a+0", &[r"a+\emptyset", r"a+\varnothing", "a∪Ø", "a+{}", r"a+\{\}"]),
            (
                "a*.b*",
                &[r"$a^*b^*$", r"\(a^{\ast} \cdot b^\star\)", r"\mathtt{a}^*\,\mathtt{b}^{*}", "𝑎∗𝑏∗", "a{*}∘b*"],
            ),
            ("(a+b)*", &[r"\left(a+b\right)^*", "{a,b}*", r"\{a,\ b\}^*", "{(a+b)}^*", r"\bigl(a\ +\ b\bigr)^*"]),
            ("c.(a+b)*", &["c{a,b}*", r"c\{a,b\}^*", "c{(a+b)}^*", "{c}{a,b}*"]),
            ("a{12}", &["a^12", "a^{12}", "a¹²", "a^(12)"]),
            ("a{1,}", &["a^+", "a^{+}", "a⁺", "a{+}", r"a^{\geq 1}"]),
            ("a{0,2}", &["a{,2}", r"a^{\le 2}", "a^{0,2}"]),
            ("Not(a)", &["~a", "!a", r"\neg a", r"\overline{a}", "a^c", r"a^{\complement}", r"\mathrm{Not}(a)"]),
            ("Rev(a)", &["a^R", r"a^{\mathsf{T}}", "aᵀ", "a^t"]),
            ("a&b", &["a∩b", r"a \wedge b", "a&&b"]),
            ("a->b", &[r"a \Rightarrow b", "a⇒b"]),
            ("a+b", &["a Or b", r"$a~\cup~b$"]),
            ("[-inf]*>a", &["<-inf>a", "-inf⊙a"]),
            ("[-∞]*>a", &[r"-\infty \odot a", "⟨−∞⟩a"]),
            ("Max(a,b)", &[r"\max(a,b)", r"\operatorname{max}\left(a,b\right)", "𝙼𝚊𝚡(𝑎,𝑏)"]),
            ("[2]*>a", &["⟨2⟩a", r"\langle 2 \rangle a", r"2 \odot a"]),
            ("[1/2]*>a", &[r"\frac{1}{2} \odot a", "½⊙a", "[½]*>a"]),
            ("a<*[3]", &["a<3>", "(a⟨3⟩)", r"a \odot 3"]),
            ("a<*[2]<*[3]+a.[3]*>b", &["a<2><3>+a<3>b"]),
            ("α.'a_1'.'b_12'.'c₁'", &[r"\alpha a_1 b_{12} c₁"]),
            ("Not(0).a", &["@sigmaS a"]),
            ("'𝑎'.'\\\\cup'.ᵗ", &[r"'𝑎'.'\\cup'.ᵗ # \cup 'x"]),
        ],
    );
}

#[test]
fn the_alphabet_gives_signs_their_meaning() {
    assert_read("abc", &[("(a+b+c)*.a", &["Σ*a", r"\Sigma^* a", "[^]*a", "∑*(a)"]), ("b+c", &["[^a]"])]);
    assert_read("ABMx", &[("'A'.'B'*.('A'+'B')", &["AB*(A+B)"]), ("'A'.Max('B')", &["AMax(B)", "A Max(B)"])]);
    assert_read("ab#$:", &[("a.'#'.b.'$'.':'", &["a#b$:", "# note\na#b$:"])]);
    assert_read("{id,num,+}", &[("'id'.('+'.'num')*", &["id('+'num)*"])]);
    assert_read("01", &[("('0'+'1')*.'0'{2}.'1'", &["{0,1}^*0^{2}1"])]);
    assert_read("𝑎λ", &[("'𝑎'+λ", &["𝑎+λ"])]);
}

#[test]
fn each_refusal_has_the_hint_that_fits() {
    let cases = [
        ("a:b&c", "parentheses"),
        ("a&:b:c", "parentheses"),
        ("a:b And (c)", "parentheses"),
        ("a+b∖c", "parentheses"),
        ("a - b", "E&Not(F)"),
        (r"a* \ (aa)", "E&Not(F)"),
        ("a%b", "E&Not(F)"),
        ("a+$", "empty word"),
        ("a+Λ", "empty word"),
        ("^ab", "anchor"),
        ("Σ*", "--alphabet"),
        ("[^a]", "--alphabet"),
        ("A.B", "--alphabet"),
        ("a2", "--alphabet"),
        ("a U b", "union"),
        ("a^n", "--family"),
        ("a{n,m}", "--family"),
        (r"a^\omega", "finite"),
        ("a⁻¹", "inverse"),
        (r"a\cdto b", r"`\cdot`"),
        (r"a+\epsilom", r"`\epsilon`"),
        (r"a+\\epsilon", "one backslash"),
        ("E = ab", "capital"),
        ("e = ab", "without a name"),
        ("a.*b", "any letter"),
        ("[a+b]*", "parentheses"),
        ("a||b", "shuffle"),
        ("a⊕b", "Xor"),
        ("\"a\"", "single quotes"),
        ("{a,b)", "closes nothing"),
    ];
    for (text, hint) in cases {
        let error = read(text, "").expect_err(text);
        assert!(error.to_string().contains(hint), "{text}: {error}");
    }
    assert!(read("0^21", "01").unwrap_err().to_string().contains("braces"));
    for pile in ["*", "{c}", "*{T}", "?", "<*[1]"] {
        assert!(read(&format!("a{}", pile.repeat(20_000)), "").unwrap_err().message().contains("the nesting"));
    }
}

#[test]
fn a_place_counts_in_the_text_as_it_was_written() {
    assert_eq!(read(r"\mathtt{𝑎}² \cup \cup b", "").unwrap_err().span(), Some(17..21));
}

#[test]
fn scrambled_spellings_are_read_back_or_refused_with_their_place() {
    use rand::seq::IndexedRandom;
    use rand::{RngExt, SeedableRng};

    let pieces = r"a a b 𝑎 𝙼 A Σ λ id 0 1 2 ( ) { } } [ ] ^ * + , . : & ∖ ~ ! $ # _ ' ’ \ \{ \} \( \) \, \cup \left \mathrm{ \frac{ \overline{ \odot \epsilon ⟨ ⟩ <2> ² ⁺ ½ ᵗ {c} (?<x> \k<x> Max( @sigmaS";
    let pieces: Vec<&str> = pieces.split(' ').chain([" ", "\n", "\u{301}"]).collect();
    let (mut random, mut accepted) = (rand::rngs::StdRng::seed_from_u64(6), 0);
    for alphabet in ["", "a,b,A,id,#,1,:"].into_iter().cycle().take(100_000) {
        let text: String = (0..random.random_range(1..8)).map(|_| *pieces.choose(&mut random).unwrap()).collect();
        match read(&text, alphabet) {
            Ok(expr) => {
                assert_eq!(read(&expr.to_string(), "").unwrap().to_string(), expr.to_string(), "{text}");
                accepted += 1;
            }
            Err(_) if text.trim().is_empty() => {}
            Err(error) => assert!(error.span().is_some() && error.report().contains('^'), "{text}: {error}"),
        }
    }
    assert!(accepted > 5000);
}
