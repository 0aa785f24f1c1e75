//! Terms as expressions and as mathematics. Both follow the printer, so all three always agree.

use std::sync::Arc;

use ahash::AHashMap;

use super::print::Part;
use super::{Algebra, Printer, Terms};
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

impl Algebra<'_> {
    /// The letters of the automaton.
    pub fn alphabet(&self) -> &Arc<Alphabet> {
        &self.store.alphabet
    }

    /// The term as a value to match on. [`term`](Self::term) is the way back.
    pub fn expr(&self, term: Term) -> Expr {
        Transcriber::new(self.store).expr(term)
    }
}

/// Makes expressions of terms. A part that several terms share is made once.
pub(crate) struct Transcriber<'a> {
    printer: Printer<'a>,
    alphabet: &'a Arc<Alphabet>,
    known: AHashMap<Part, Expr>,
}

impl<'a> Transcriber<'a> {
    pub(crate) fn new(store: &'a Terms) -> Self {
        let alphabet = &store.alphabet;
        Transcriber { printer: Printer::new(store, alphabet), alphabet, known: AHashMap::new() }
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
