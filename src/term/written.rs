//! Terms as expressions and as mathematics. Both follow the printer, so all three always agree.

use std::sync::Arc;

use ahash::AHashMap;

use super::print::Part;
use super::{Printer, Terms};
use crate::store::{Coefficient, Term, Value};
use crate::syntax::print::{Shape, Shapes};
use crate::syntax::{Alphabet, Expr, latex};

/// The printer's shapes, with no part that is already text.
struct Structure<'a, 'b>(&'a mut Printer<'b>);

impl Shapes for Structure<'_, '_> {
    type Id = Part;

    fn shape(&mut self, part: Part) -> Shape<Part> {
        self.0.shape(part).map(|part| match part {
            Part::Copied(term) | Part::Summand(Coefficient::ONE, term) => Part::Whole(term),
            part => part,
        })
    }
}

impl Printer<'_> {
    /// LaTeX mathematics, cut after about `most` characters. A regex's classes are shown as they were written.
    pub(crate) fn latex(&mut self, value: Value, most: usize) -> String {
        self.is_view = true;
        latex::elided(&mut Structure(self), Part::Whole(value.node()), most)
    }
}

/// Makes expressions of terms. A part that several terms share is made once.
pub(crate) struct Writer<'a> {
    printer: Printer<'a>,
    alphabet: &'a Arc<Alphabet>,
    known: AHashMap<Part, Expr>,
}

impl<'a> Writer<'a> {
    pub(crate) fn new(store: &'a Terms, alphabet: &'a Arc<Alphabet>) -> Self {
        Writer { printer: Printer::new(store, alphabet), alphabet, known: AHashMap::new() }
    }

    pub(crate) fn expr(&mut self, term: Term) -> Expr {
        let mut pending = vec![(Part::Whole(term), None::<Shape<Part>>)];
        while let Some((part, shape)) = pending.pop() {
            if let Some(shape) = shape {
                let expr = Expr::of_shape(shape.map(|part| self.known[&part].clone()), self.alphabet);
                self.known.insert(part, expr);
            } else if !self.known.contains_key(&part) {
                let shape = Structure(&mut self.printer).shape(part);
                pending.push((part, Some(shape.clone())));
                shape.map(|part| pending.push((part, None)));
            }
        }
        self.known[&Part::Whole(term)].clone()
    }
}
