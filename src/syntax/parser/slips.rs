//! Expressions that are sound, but whose tokens suggest that another was meant.

use std::ops::Range;

use crate::syntax::lexer::{Lexer, Token};

type Place = Option<Range<usize>>;

/// Letters that books use for something else, their script, and what to write instead.
const LOOKALIKES: [(&str, Range<char>, &str); 8] = [
    ("λ", 'Ͱ'..'Ѐ', "for the empty word, write 1 or ε"),
    ("φϕ", 'Ͱ'..'Ѐ', "for the empty series, write 0 or ∅"),
    ("ɛ", 'ɐ'..'ʰ', "for the empty word, write 1 or ε"),
    ("ǫ", 'à'..'ɐ', "for the empty word, write 1 or ε"),
    ("є", 'Ѐ'..'Ԁ', "for the empty word, write 1 or ε"),
    ("ш", 'Ѐ'..'Ԁ', "for the shuffle, write E:F"),
    ("ø", 'à'..'ɐ', "for the empty series, write 0 or ∅"),
    ("ⁿᵐᵏⁱʲʷ", 'ʰ'..'ʱ', "a power is a number, as in a³ or a{3}, and any power is E*"),
];

/// What the tokens so far have shown.
#[derive(Default)]
pub(super) struct Slips {
    /// The first bare `0` or `1`.
    digit: Place,
    /// Whether the last operand is such a digit, with or without postfixes.
    follows_digit: bool,
    /// Whether such a digit stands in a product without a dot.
    has_digit_word: bool,
    has_letter: bool,
    /// Whether a list such as `[01]` has made `0` or `1` a letter.
    has_digit_letter: bool,
    /// Whether an operator is spelled in a way that Derivata does not print.
    is_handwritten: bool,
    plus: Place,
    has_bar: bool,
    lookalike: Option<(Range<usize>, char, usize)>,
}

impl Slips {
    /// [`see`](Self::see) for an ASCII letter.
    #[inline(always)]
    pub(super) fn see_letter(&mut self, follows_operand: bool) {
        self.is_handwritten |= follows_operand;
        self.has_digit_word |= follows_operand && self.follows_digit;
        (self.follows_digit, self.has_letter) = (false, true);
    }

    /// Takes note of the lexer's last token.
    #[inline(always)]
    pub(super) fn see(&mut self, token: &Token<'_>, lexer: &Lexer<'_>, follows_operand: bool) {
        let is_digit = matches!(token, Token::Zero | Token::One) && matches!(lexer.taken(), "0" | "1");
        if follows_operand && token.starts_operand() {
            self.is_handwritten = true;
            self.has_digit_word |= is_digit || self.follows_digit;
        }
        if !matches!(token, Token::Star | Token::Repeat(..)) {
            self.follows_digit = is_digit;
        }
        match token {
            _ if is_digit && self.digit.is_none() => self.digit = Some(lexer.span()),
            Token::Letter(name) => {
                self.has_letter = true;
                if !name.is_ascii() && self.lookalike.is_none() {
                    let found =
                        lexer.taken().parse().ok().zip(LOOKALIKES.iter().position(|row| row.0.contains(&**name)));
                    self.lookalike = found.map(|(c, row)| (lexer.span(), c, row));
                }
            }
            Token::Letters(ranges) => {
                self.has_letter = true;
                self.has_digit_letter |= ranges.iter().any(|range| range.contains(&'0') || range.contains(&'1'));
            }
            Token::Plus if lexer.taken() == "|" => self.has_bar = true,
            Token::Plus if self.plus.is_none() && lexer.written() == "+" => self.plus = Some(lexer.span()),
            Token::AnyWord(_) | Token::Reference(_) => self.has_letter = true,
            Token::OpenSet => self.is_handwritten = true,
            Token::Star | Token::Repeat(..) => self.is_handwritten |= lexer.taken().len() > 1,
            _ => {}
        }
    }

    pub(super) fn report(self, lexer: &mut Lexer<'_>, has_alphabet: bool) {
        if let Some(plus) = self.plus.filter(|_| self.has_bar) {
            let fix = "one or more is E{1,}; for the notation of programming languages, use --syntax regex";
            lexer.warnings.add(plus, "is read as the sum, just as `|` is", fix);
        }
        if has_alphabet {
            return;
        }
        // `(0+1)*`, spelled just so, is also a term that Derivata prints.
        let text = lexer.text();
        let is_handwritten = self.is_handwritten || self.has_bar || text.trim().contains(' ');
        let has_only_digits = !self.has_letter && is_handwritten && text.contains('0') && text.contains('1');
        if let Some(digit) = self.digit.filter(|_| self.has_digit_word || self.has_digit_letter || has_only_digits) {
            let reading = "is read as a constant: 0 is the empty series, and 1 the empty word";
            lexer.warnings.add(digit, reading, "for words of digits, use --alphabet 01");
        }
        if let Some((span, letter, row)) = self.lookalike {
            let (_, script, fix) = &LOOKALIKES[row];
            let is_in_word = letter == 'ø'
                && text.chars().zip(text.chars().skip(1)).any(|(left, right)| {
                    (left == letter && right.is_alphabetic()) || (right == letter && left.is_alphabetic())
                });
            if !is_in_word && !text.contains(|c| script.contains(&c) && c != letter && !"εϵΣ÷".contains(c)) {
                lexer.warnings.add(span, "is read as a letter", fix);
            }
        }
    }
}
