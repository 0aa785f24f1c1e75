//! An expression as text and as mathematics.

use std::fmt;

use super::Origin;
use crate::base::bounds::{self, TEXT_BYTES};
use crate::base::error::Result;
use crate::syntax::print::{self, Shape, Shapes};
use crate::syntax::{Expr, Node, latex};

struct Linked<'a>(&'a Expr);

impl<'a> Shapes for Linked<'a> {
    type Id = &'a Expr;

    fn shape(&mut self, part: &'a Expr) -> Shape<&'a Expr> {
        let digit_letters = matches!(&self.0.link().origin, Origin::Automaton(home) if home.has_digit_letters());
        match (&part.link().head, &part.link().origin) {
            (Node::Class(_), Origin::Pattern(Some(label))) => Shape::atom(label),
            (head, _) => head.shape(part.children().iter().collect(), digit_letters),
        }
    }
}

impl Expr {
    /// The text that parses back to an equal expression. It fails if that would take more than 16 MiB.
    ///
    /// The paper's notation has no classes, so a regex's class is printed as a regex has it.
    pub fn to_text(&self) -> Result<String> {
        let mut text = String::new();
        match print::print(&mut Linked(self), self, TEXT_BYTES, &mut text) {
            Some(_) => Ok(text),
            None => Err(bounds::exceeded("the expression, written out,", TEXT_BYTES >> 20, "MiB of text")),
        }
    }

    /// At most `most` characters of the text, and an ellipsis.
    pub fn elided(&self, most: usize) -> String {
        if self.0.is_read {
            self.print(self.root(), most, false, &str::to_owned)
        } else {
            print::elided(&mut Linked(self), self, most.min(TEXT_BYTES))
        }
    }

    /// LaTeX for the mathematics mode, about `most` characters wide and then cut with dots.
    /// It is ASCII and needs no package, and names never become commands.
    ///
    /// ```
    /// let expr: derivata::Expr = "[2]*>a*.b".parse()?;
    /// assert_eq!(expr.to_latex(80), r"\langle 2\rangle a^{*}\cdot b");
    /// # Ok::<(), derivata::Error>(())
    /// ```
    pub fn to_latex(&self, most: usize) -> String {
        latex::elided(&mut Linked(self), self, most)
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.elided(usize::MAX))
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Expr({})", self.elided(if self.0.is_read { usize::MAX } else { 10_000 }))
    }
}
