//! The tables of other spellings: LaTeX's commands, and the signs of typeset mathematics.

use std::sync::LazyLock;

use ahash::AHashMap;
use unicode_normalization::UnicodeNormalization;

use crate::base::text::upright;

/// The functions whose names are refused in small letters, where they would read as a product.
pub(super) const FUNCTIONS: [&str; 12] =
    ["Not", "And", "Or", "Impl", "Xor", "Prod", "ExtDist", "ExtMult", "Min", "Max", "Mean", "GeomMean"];

/// The operators. In small letters they are a product, with a warning.
const OPERATORS: [&str; 3] = ["Shuffle", "Infiltrate", "Rev"];

/// The built-in function or operator with this name, in any case.
pub(super) fn function(name: &str) -> Option<&'static str> {
    FUNCTIONS.into_iter().chain(OPERATORS).find(|known| known.eq_ignore_ascii_case(name))
}

/// What a command of LaTeX does.
#[derive(Clone, Copy)]
pub(super) enum Command {
    Sign(&'static str),
    /// Its argument is read as if it stood alone.
    Font,
    Overline,
    Fraction,
}

/// Each plain spelling, and the commands that mean it.
const SIGNS: [(&str, &str); 31] = [
    (" ", r", ; : ! > \ quad qquad enspace thinspace allowbreak displaystyle textstyle"),
    ("", "left right middle big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr"),
    ("ε", "epsilon varepsilon eps upepsilon upvarepsilon emptyword"),
    ("∅", "emptyset varnothing empty"),
    (".", "cdot cdotp centerdot circ bullet"),
    ("*", "ast star"),
    ("+", "cup lor vee"),
    ("|", "mid vert"),
    ("&", "cap land wedge &"),
    ("∖", "setminus smallsetminus backslash"),
    ("¬", "neg lnot"),
    ("~", "sim"),
    ("→", "to rightarrow longrightarrow Rightarrow Longrightarrow implies"),
    ("⊙", "odot"),
    ("⧢", "shuffle"),
    ("↑", "uparrow"),
    ("<", "langle"),
    (">", "rangle"),
    ("⦃", "{ lbrace"),
    ("}", "} rbrace"),
    ("≤", "le leq leqslant"),
    ("≥", "ge geq geqslant"),
    ("∞", "infty"),
    ("∁", "complement"),
    ("⊤", "top intercal"),
    ("…", "dots ldots cdots"),
    ("Max", "max"),
    ("Min", "min"),
    ("ℓ", "ell"),
    ("'#'", "#"),
    ("'$'", "$"),
];

const GREEK: &str = "alpha α beta β gamma γ delta δ zeta ζ eta η theta θ iota ι kappa κ lambda λ mu μ nu ν xi ξ pi π \
    rho ρ sigma σ tau τ upsilon υ phi ϕ varphi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Pi Π Sigma Σ \
    varSigma Σ Phi Φ Psi Ψ Omega Ω";

const FONTS: &str = "mathrm mathtt mathsf mathit mathbf mathbb mathbbm mathds mathcal mathnormal boldsymbol bm text textrm \
    texttt textsf textit textbf mbox operatorname mathop mathbin mathord ensuremath underline rm tt sf bf it";

static COMMANDS: LazyLock<AHashMap<&str, Command>> = LazyLock::new(|| {
    let signs = SIGNS.into_iter().map(|(sign, names)| (names, Command::Sign(sign)));
    let others =
        [(FONTS, Command::Font), ("overline", Command::Overline), ("frac tfrac dfrac nicefrac", Command::Fraction)];
    let listed = signs.chain(others).flat_map(|(names, command)| names.split(' ').map(move |name| (name, command)));
    let greek = GREEK.split(' ').step_by(2).zip(GREEK.split(' ').skip(1).step_by(2).map(Command::Sign));
    listed.chain(greek).chain([(" ", Command::Sign(" "))]).collect()
});

pub(super) fn command(name: &str) -> Option<Command> {
    COMMANDS.get(name).copied()
}

/// Every command's name, to suggest one for a misspelling.
pub(super) fn commands() -> impl Iterator<Item = &'static str> {
    COMMANDS.keys().copied()
}

/// The sign that a superscript raises.
pub(super) fn raised(c: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻".chars().zip("0123456789+-".chars()).find(|&(high, _)| high == c).map(|(_, low)| low)
}

/// The plain spelling of a sign from a PDF, a word processor or a wide keyboard.
pub(super) fn typeset(c: char) -> Option<String> {
    Some(match c {
        '∪' | '⋃' | '∨' => "+".into(),
        '∩' | '⋂' | '∧' => "&".into(),
        '∣' | '│' | '¦' => "|".into(),
        '∘' | '◦' | '•' | '・' => ".".into(),
        '⁎' | '﹡' | '✱' | '★' => "*".into(),
        '⟨' | '〈' | '‹' => "<".into(),
        '⟩' | '〉' | '›' => ">".into(),
        '⇒' | '⟹' | '⟶' => "→".into(),
        '∼' | '˜' => "~".into(),
        '￢' => "¬".into(),
        'ˆ' => "^".into(),
        '∶' => ":".into(),
        '⧵' => "∖".into(),
        '⩽' => "≤".into(),
        '⩾' => "≥".into(),
        '∑' => "Σ".into(),
        'Ø' | '⌀' => "∅".into(),
        // The invisible signs of application and product, in text copied from MathML.
        '\u{2061}' | '\u{2062}' => " ".into(),
        '¼'..='¾' | '⅐'..='⅞' => [c].into_iter().nfkc().map(|c| if c == '⁄' { '/' } else { c }).collect(),
        '！'..='～' if !c.is_alphabetic() && !matches!(c, '＇' | '＃' | '＼') => [c].into_iter().nfkc().collect(),
        _ if upright(c) != c => upright(c).into(),
        _ => return None,
    })
}
