//! Prints terms and values so that they parse back.

use ahash::AHashMap;

use super::{Direction, Identities, Order, Terms};
use crate::base::bounds::TEXT_BYTES;
use crate::base::error::{Error, ErrorKind, Result};
use crate::store::{Coefficient, Kind, Role, Term, Value};
use crate::syntax::Alphabet;
use crate::syntax::print::{self, Shape, Shapes};

/// This many equal factors in a row print as a power.
const SHORTEST_POWER: u32 = 4;
/// Summands of at most this size are printed once and copied after that.
const LARGEST_COPIED: u64 = 128;
const MOST_COPIED: usize = 1 << 12;

pub(crate) struct Printer<'a> {
    store: &'a Terms,
    alphabet: &'a Alphabet,
    pub(crate) order: Order,
    /// Whether the text is for people, who are shown a regex's classes instead of their letters.
    pub(super) is_view: bool,
    copies: AHashMap<(Term, bool), Shape<Part>>,
    /// For a product that starts with a long run of one factor: its length, and what follows it.
    runs: AHashMap<Term, (u32, Term)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Part {
    Whole(Term),
    /// A summand with its coefficient. One of a value may be a sum, and then keeps its parentheses.
    Summand(Coefficient, Term),
    Copied(Term),
    Power(Term, u32),
}

impl<'a> Printer<'a> {
    pub(crate) fn new(store: &'a Terms, alphabet: &'a Alphabet) -> Self {
        Printer {
            store,
            alphabet,
            order: Order::default(),
            is_view: false,
            copies: AHashMap::new(),
            runs: AHashMap::new(),
        }
    }

    /// At most `most` characters, and an ellipsis.
    pub(crate) fn elided(&mut self, value: Value, most: usize) -> String {
        self.is_view = true;
        print::elided(self, Part::Whole(value.node()), most)
    }

    /// Replaces `text` by the whole print, unless that would be too long to read back.
    pub(crate) fn write(&mut self, value: Value, text: &mut String) -> Result<()> {
        text.clear();
        self.is_view = false;
        match print::print(self, Part::Whole(value.node()), TEXT_BYTES, text) {
            Some(_) => Ok(()),
            None => Err(Error::new(
                ErrorKind::TooLarge,
                format!("written out, a term takes more than {} MiB", TEXT_BYTES >> 20),
            )),
        }
    }

    pub(crate) fn exact(&mut self, value: Value) -> Result<String> {
        let mut text = String::new();
        self.write(value, &mut text).map(|()| text)
    }

    /// A stored left weight is a written right one in the mirror image, and the other way round.
    fn weighted(&self, is_left: bool, weight: Coefficient, inner: Part) -> Shape<Part> {
        let weight = self.store.weights.text(weight);
        if is_left == (self.store.direction == Direction::Left) {
            Shape::LeftWeight(weight, inner)
        } else {
            Shape::RightWeight(inner, weight)
        }
    }

    fn class_label(&self, term: Term) -> Option<&str> {
        let letter = |(weight, atom): (Coefficient, Term)| {
            let node = self.store.node(atom);
            (weight == Coefficient::ONE && node.kind() == Kind::Letter).then(|| node.letter())
        };
        let is_candidate = self.is_view && matches!(self.store.node(term).kind(), Kind::Letter | Kind::Sum);
        is_candidate.then(|| self.alphabet.class_label(self.store.atoms(term).map(letter))).flatten()
    }

    fn whole(&mut self, term: Term) -> Shape<Part> {
        if let Some(label) = self.class_label(term) {
            return Shape::atom(label);
        }
        let node = self.store.node(term);
        let mut parts = node.children().map(Part::Whole);
        match node.kind() {
            Kind::Zero => Shape::zero(self.alphabet.has_digit_letters()),
            Kind::One => Shape::one(self.alphabet.has_digit_letters()),
            Kind::Letter => Shape::letter(self.alphabet.name(node.letter())),
            Kind::Sum | Kind::WeightedSum => {
                let mut summands: Vec<_> = node.summands().collect();
                self.order.sort(self.store, &mut summands, |&(_, term)| term);
                match summands[..] {
                    [(weight, only)] => self.weighted(true, weight, Part::Whole(only)),
                    _ => Shape::Sum(summands.into_iter().map(|(weight, term)| Part::Summand(weight, term)).collect()),
                }
            }
            Kind::Plus => Shape::Sum(parts.collect()),
            Kind::Product => {
                let mut factors =
                    if self.store.identities != Identities::Trivial { self.factors(term) } else { parts.collect() };
                if self.store.direction == Direction::Right {
                    factors.reverse();
                }
                if let [only] = factors[..] { self.shape(only) } else { Shape::Product(factors) }
            }
            Kind::Star => Shape::Star(Part::Whole(node.first())),
            Kind::LeftWeight | Kind::RightWeight | Kind::Scaled => self.weighted(
                node.kind() == Kind::LeftWeight,
                node.weight(),
                parts.next().expect("a weight has an operand"),
            ),
            Kind::Call | Kind::Application => {
                Shape::Call(self.store.weights.signature(node.function()).name.clone(), parts.collect())
            }
            Kind::Operation => {
                let signature = self.store.weights.signature(node.function());
                match (signature.role, &signature.name) {
                    (Role::Group, name) => Shape::Group(name.clone(), Part::Whole(node.first())),
                    (Role::Reference, name) => Shape::Reference(name.clone()),
                    (Role::GroupEnd, name) => Shape::Call(format!("</{name}>"), Vec::new()),
                    (_, name) => Shape::Call(name.clone(), parts.collect()),
                }
            }
            Kind::State => match self.store.data().text(node.datum()) {
                text if text.is_empty() => self.whole(node.first()),
                text => Shape::Call(format!("{{{text}}}"), parts.collect()),
            },
        }
    }

    fn factors(&mut self, mut product: Term) -> Vec<Part> {
        let mut factors = Vec::new();
        while product != Term::ONE {
            let (factor, _) = self.split(product);
            let (count, rest) = self.run(product, factor);
            if count >= SHORTEST_POWER {
                factors.push(Part::Power(factor, count));
            } else {
                factors.extend((0..count).map(|_| Part::Whole(factor)));
            }
            product = rest;
        }
        factors
    }

    fn split(&self, product: Term) -> (Term, Term) {
        let node = self.store.node(product);
        if node.kind() == Kind::Product { (node.first(), node.second()) } else { (product, Term::ONE) }
    }

    /// Every suffix of a long power may be a state, so some are remembered as shortcuts to its end.
    fn run(&mut self, product: Term, factor: Term) -> (u32, Term) {
        const STRIDE: u32 = 32;
        let (mut count, mut rest) = (0, product);
        let mut milestones = Vec::new();
        while self.split(rest).0 == factor {
            if let Some(&(more, end)) = self.runs.get(&rest) {
                (count, rest) = (count + more, end);
                break;
            }
            if count % STRIDE == STRIDE - 1 {
                milestones.push((rest, count));
            }
            (count, rest) = (count + 1, self.split(rest).1);
        }
        self.runs.extend(milestones.into_iter().map(|(suffix, before)| (suffix, (count - before, rest))));
        (count, rest)
    }

    fn copied(&mut self, term: Term) -> Shape<Part> {
        if let Some(shape) = self.copies.get(&(term, self.is_view)) {
            return shape.clone();
        }
        let mut text = String::new();
        if self.order.sizes.remembered(self.store, term) <= LARGEST_COPIED
            && let Some(level) = print::print(self, Part::Whole(term), 1024, &mut text)
        {
            if self.copies.len() >= MOST_COPIED {
                self.copies.clear();
            }
            return self.copies.entry((term, self.is_view)).or_insert(Shape::Printed(text.into(), level)).clone();
        }
        self.whole(term)
    }
}

impl Shapes for Printer<'_> {
    type Id = Part;

    fn shape(&mut self, part: Part) -> Shape<Part> {
        match part {
            Part::Whole(term) => self.whole(term),
            Part::Copied(term) => self.copied(term),
            Part::Summand(Coefficient::ONE, term) if self.store.node(term).is_sum() => {
                Shape::Summand(Part::Copied(term))
            }
            Part::Summand(Coefficient::ONE, term) => self.copied(term),
            Part::Summand(weight, term) => self.weighted(true, weight, Part::Copied(term)),
            Part::Power(factor, count) => Shape::Repeat { inner: Part::Whole(factor), min: count, max: Some(count) },
        }
    }
}
