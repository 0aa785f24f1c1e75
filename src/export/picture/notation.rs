//! How a picture's texts are written, and how wide they come out.

use unicode_normalization::UnicodeNormalization;
use unicode_width::UnicodeWidthStr;

use crate::base::text::{clip, visible};
use crate::store::Value;
use crate::syntax::print::letter_label;
use crate::term::Printer;

/// The width of a typewriter character in pixels.
pub(super) const COLUMN: f64 = 7.8;
/// Points to a pixel, so that a character of TeX's 9-point typewriter font fills a column.
pub(super) const POINTS: f64 = 4.725 / COLUMN;

/// Characters of a text before it is elided.
const NAME_WIDTH: usize = 24;
const WEIGHT_WIDTH: usize = 16;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Notation {
    /// As on the command line.
    Plain,
    /// LaTeX source for running text, with terms as mathematics.
    Tex,
}

impl Notation {
    /// Words of our own.
    pub(super) fn words(self, text: &str) -> String {
        match self {
            Notation::Plain => text.to_owned(),
            Notation::Tex => format!("\\texttt{{{}}}", text.chars().map(|c| set(c).0).collect::<String>()),
        }
    }

    pub(super) fn term(self, printer: &mut Printer<'_>, value: Value, most: usize) -> String {
        self.words(&printer.elided(value, most))
    }

    pub(super) fn letter(self, name: &str) -> String {
        self.words(&letter_label(name))
    }

    pub(super) fn function(self, name: &str) -> String {
        self.words(&clip(name, NAME_WIDTH))
    }

    pub(super) fn weight(self, weight: &str) -> String {
        self.words(&clip(weight, WEIGHT_WIDTH))
    }

    /// `<k>what`, where `what` is in this notation already.
    pub(super) fn weighted(self, weight: &str, what: &str) -> String {
        match self {
            Notation::Plain => format!("<{}>{what}", self.weight(weight)),
            Notation::Tex => format!("$\\langle${}$\\rangle${what}", self.weight(weight)),
        }
    }

    /// The parts with commas, as many as fill about `columns`.
    pub(super) fn listed(self, parts: impl Iterator<Item = String>, columns: usize) -> String {
        let mut text = String::new();
        for part in parts {
            if text.is_empty() {
                text = part;
            } else if self.width(&text) + self.width(&part) < COLUMN * columns as f64 {
                text = format!("{text}, {part}");
            } else {
                return format!("{text}, {}", self.words("…"));
            }
        }
        text
    }

    /// In pixels.
    pub(super) fn width(self, text: &str) -> f64 {
        COLUMN * visible(text).width() as f64
    }
}

/// From α to ω. The omicron has no command.
const GREEK: [&str; 25] = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "varepsilon",
    "zeta",
    "eta",
    "theta",
    "iota",
    "kappa",
    "lambda",
    "mu",
    "nu",
    "xi",
    "mathit{o}",
    "pi",
    "rho",
    "varsigma",
    "sigma",
    "tau",
    "upsilon",
    "varphi",
    "chi",
    "psi",
    "omega",
];
const ACCENTS: [(char, &str); 6] =
    [('\u{300}', "`"), ('\u{301}', "'"), ('\u{302}', "^"), ('\u{303}', "~"), ('\u{308}', "\""), ('\u{327}', "c")];

/// ASCII source that sets the character in the typewriter font, and the columns that it takes.
/// What the standard fonts lack is shown by its code point.
fn set(c: char) -> (String, usize) {
    match c {
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '~' | '%' | '"' | '`' => {
            (format!("\\symbol{{{}}}", u32::from(c)), 1)
        }
        '-' | '<' | '>' | ',' => (format!("{c}{{}}"), 1),
        ' ' => ("\\ ".into(), 1),
        '!'..='~' => (c.into(), 1),
        'α'..='ω' => (format!("$\\{}$", GREEK[c as usize - 'α' as usize]), 1),
        '∅' => ("$\\emptyset$".into(), 1),
        '…' => ("...".into(), 3),
        _ => {
            if let [base @ ('a'..='z' | 'A'..='Z'), mark] = c.nfd().collect::<Vec<_>>()[..]
                && let Some((_, accent)) = ACCENTS.iter().find(|&&(other, _)| other == mark)
            {
                return (format!("\\{accent}{{{base}}}"), 1);
            }
            let code = format!("(U+{:04X})", u32::from(c));
            let columns = code.len();
            (code, columns)
        }
    }
}
