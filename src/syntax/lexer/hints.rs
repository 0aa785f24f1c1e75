//! What to tell someone whose sign has no meaning in the monadic syntax.

use super::spellings;
use crate::base::text::nearest;
use crate::syntax::warnings::TRY_REGEX;

const DIFFERENCE: &str = "the difference of two languages is E&Not(F), or E∖F";
const NAME_DIGITS: &str = "if digits are letters, name them with --alphabet";

/// The hint for `c`, which `follows_operand` or stands where one should start. `rest` comes after it.
pub(super) fn for_sign(c: char, follows_operand: bool, rest: &str) -> String {
    let quote = format!("to use it as a letter, quote it: '{}'", c.escape_debug());
    let rest = rest.trim_start();
    match c {
        '0'..='9' => format!("write a weight as [{c}]*>E, a power as E{{{c}}}, and the letter as '{c}'; {NAME_DIGITS}"),
        '$' if follows_operand => format!("words match whole, so leave an anchor out; {TRY_REGEX}"),
        '$' => format!("the empty word is written 1 or ε; {quote}"),
        '^' => {
            format!("words match whole, so leave an anchor out; a power follows its expression, as in a^3; {TRY_REGEX}")
        }
        '>' => "a left weight is written [k]*>E or <k>E".into(),
        ']' => "remove it, or add its `[`".into(),
        '-' if follows_operand => format!("{DIFFERENCE}; over numbers, write E+[-1]*>F; an implication is E->F"),
        '-' => "a negative weight is written [-1]*>E, and a complement Not(E)".into(),
        '%' => format!("{DIFFERENCE}; a comment starts with #"),
        '/' if follows_operand => {
            "a fraction is a weight, as in [1/2]*>E, and there is no quotient of expressions".into()
        }
        '/' => format!("leave out the slashes around a pattern; {TRY_REGEX}"),
        '=' if rest.starts_with('>') => "an implication is written E->F".into(),
        '=' | '≡' | '≠' | '≔' => "give an expression alone, without a name; `equiv` compares two".into(),
        '⊆' | '⊂' | '⊇' | '⊃' => "give an expression alone; `subset` compares two".into(),
        '∈' | '∊' => "the empty word is written 1 or ε; `weight` tells whether a word belongs".into(),
        '"' | '“' | '”' | '`' | '´' | '′' => {
            "a letter's name stands in single quotes, as in 'id', and an expression in none".into()
        }
        ';' => "a product is written E.F and a sum E+F; `study` takes several expressions, one a line".into(),
        '×' | '⊗' => "a product is written E.F, a weight [k]*>E, and the product of weights Prod(E,F)".into(),
        '⊕' | '△' | '∆' | '⊻' => "a sum is written E+F, and the symmetric difference Xor(E,F)".into(),
        '↔' | '⇔' | '⟺' => "an equivalence is written Not(Xor(E,F))".into(),
        '∥' | '‖' | '⊔' => "a shuffle is written E:F, and a sum E+F".into(),
        '∁' => "a complement is written Not(E)".into(),
        '⊤' | '⊥' => "every word is Not(0), and no word is 0".into(),
        '…' => "write the expression out; a repeat is E{2,5}, and a range of letters [a-z]".into(),
        '_' => format!("an index follows a letter, as in a_1; {quote}"),
        _ => quote,
    }
}

/// The hint for `\name`.
pub(super) fn for_escape(name: &str, follows_operand: bool) -> String {
    match name {
        "oplus" | "triangle" => for_sign('⊕', true, ""),
        "times" | "otimes" => for_sign('×', true, ""),
        "parallel" | "sqcup" | "|" => for_sign('∥', true, ""),
        "in" => for_sign('∈', true, ""),
        "bot" => for_sign('⊥', true, ""),
        "subset" | "subseteq" => for_sign('⊆', true, ""),
        "iff" | "leftrightarrow" | "Leftrightarrow" => for_sign('↔', true, ""),
        "bar" | "overline" => "a complement is written Not(E) or \\overline{E}".into(),
        "sum" | "bigcup" | "prod" => "write the terms out; any one letter of the alphabet is Σ".into(),
        "\\" => "write one backslash, as in \\epsilon".into(),
        "k" => "a back-reference is written \\k<name>".into(),
        _ if name.starts_with(|c: char| c.is_ascii_digit()) => {
            format!("a back-reference is written \\k<name>; {TRY_REGEX}")
        }
        _ if name.len() > 2 => match nearest(name, spellings::commands()) {
            Some(command) => format!("did you mean `\\{command}`?"),
            None => "write this command of LaTeX out in plain signs, with a blank after each command".into(),
        },
        _ if follows_operand => format!("{DIFFERENCE}; {TRY_REGEX}"),
        _ => format!("the empty word is \\e, and the empty series \\z; {TRY_REGEX}"),
    }
}

/// The hint for a name with a capital, and no arguments.
pub(super) fn for_capital(name: &str, follows_operand: bool) -> String {
    let capital = name.chars().next().unwrap_or_default();
    match name {
        "Λ" | "Ε" | "Eps" | "Epsilon" => "the empty word is written 1 or ε".into(),
        "Φ" | "Empty" => "the empty series is written 0 or ∅".into(),
        "U" if follows_operand => "a union is written E+F or E∪F".into(),
        "Ш" => "a shuffle is written E:F".into(),
        _ if spellings::function(name).is_some() => format!("write its arguments in parentheses: {name}(E,F)"),
        _ => format!(
            "a capital starts a function's name: write {name}(E), quote the letter as '{capital}', or name it with --alphabet"
        ),
    }
}
