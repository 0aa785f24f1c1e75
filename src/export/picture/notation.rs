//! How a picture's texts are written, and how wide they come out.

use unicode_width::UnicodeWidthStr;

use super::typeset;
use crate::base::text::{clip, visible};
use crate::store::Value;
use crate::syntax::latex;
use crate::syntax::print::letter_label;
use crate::term::Printer;

/// The width of a typewriter character in pixels.
pub(super) const COLUMN: f64 = 7.8;
/// Points to a pixel, in TeX.
pub(super) const POINTS: f64 = 0.6;

/// Characters of a text before it is elided.
const NAME_WIDTH: usize = 24;
const CLASS_WIDTH: usize = 40;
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
            Notation::Tex => text.replace('#', r"\#").replace('…', r"$\ldots$"),
        }
    }

    fn either(self, plain: impl FnOnce() -> String, mathematics: impl FnOnce() -> String) -> String {
        if self == Notation::Plain { plain() } else { format!("${}$", mathematics()) }
    }

    pub(super) fn term(self, printer: &mut Printer<'_>, value: Value, most: usize) -> String {
        match self {
            Notation::Plain => printer.elided(value, most),
            Notation::Tex => format!("${}$", printer.latex(value, most)),
        }
    }

    pub(super) fn letter(self, name: &str) -> String {
        self.either(|| letter_label(name), || latex::letter(name))
    }

    /// A set of characters, as a regex writes it.
    pub(super) fn class(self, label: &str) -> String {
        self.either(|| clip(label, CLASS_WIDTH), || latex::letter(label))
    }

    pub(super) fn function(self, name: &str) -> String {
        let name = clip(name, NAME_WIDTH);
        self.either(|| name.clone(), || latex::verbatim(&name).replacen("mathtt", "mathrm", 1))
    }

    pub(super) fn weight(self, weight: &str) -> String {
        let weight = clip(weight, WEIGHT_WIDTH);
        self.either(|| weight.clone(), || latex::weight(&weight))
    }

    /// `<k>what`, where `what` is in this notation already.
    pub(super) fn weighted(self, weight: &str, what: &str) -> String {
        let weight = clip(weight, WEIGHT_WIDTH);
        self.either(|| format!("<{weight}>"), || format!(r"\langle {}\rangle", latex::weight(&weight))) + what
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
        match self {
            Notation::Plain => COLUMN * visible(text).width() as f64,
            Notation::Tex => typeset::points(text) / POINTS,
        }
    }
}
