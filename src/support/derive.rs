//! The derivative, for every support and by all letters in one pass.
//!
//! ```text
//! d(0) = d(1) = zero          d(b) = pure(1) if b is the letter, else zero
//! d(E+F) = d(E) ± d(F)        d(E.F) = d(E) ⋉ F  ±  Null(E) ▷ d(F)
//! d(E*) = Null(E)* ▷ (d(E) ⋉ E*)
//! d([k]*>E) = k ▷ d(E)        d(E<*[k]) = d(E) ◁ k
//! d(f(E,…)) = f ⋇ (d(E),…)
//! ```
//!
//! Every row is remembered in the store. Summands and arguments recur, so deriving a state mostly
//! merges rows that are already there.

use super::Operations;
use crate::limits::{Stop, Watch};
use crate::syntax::Letter;
use crate::term::{Algebra, Coefficient, FunctionId, Identities, Kind, Row, Store, Term, Value};

/// What happens to an operand's derivative before it is added.
#[derive(Clone, Copy)]
enum Then {
    Keep,
    Times(Term),
    WeighRight(Coefficient),
}

#[derive(Clone, Copy)]
struct Operand<'a> {
    weight: Coefficient,
    row: Row<'a>,
    then: Then,
}

pub(crate) struct Deriver<'a> {
    pub(crate) algebra: Algebra<'a>,
    support: Operations,
    letters: Letter,
    watch: &'a Watch,
    /// The caller's memory, which counts towards the cap.
    pub(crate) held: usize,
    /// Terms whose rows are needed, the next on top. Terms get too deep to recurse on.
    pending: Vec<Term>,
    operands: Vec<Operand<'a>>,
    /// For each letter, the parts of the sum being built.
    parts: Vec<Vec<(Coefficient, Value)>>,
    touched: Vec<Letter>,
    arguments: Vec<Value>,
    entries: Vec<(Letter, Value)>,
}

impl<'a> Deriver<'a> {
    pub(crate) fn new(store: &'a Store, support: Operations, letters: Letter, watch: &'a Watch) -> Self {
        Deriver {
            algebra: Algebra::new(store),
            support,
            letters,
            watch,
            held: 0,
            pending: Vec::new(),
            operands: Vec::new(),
            parts: Vec::new(),
            touched: Vec::new(),
            arguments: Vec::new(),
            entries: Vec::new(),
        }
    }

    /// Counts `work` steps, and checks the caps from time to time.
    #[inline]
    pub(crate) fn poll(&mut self, work: usize) -> Result<(), Stop> {
        self.algebra.work += work;
        self.algebra.poll(self.watch, self.held)
    }

    /// The derivatives of `term`. A cap may stop it midway, and the rows finished by then are kept.
    #[inline]
    pub(crate) fn row(&mut self, term: Term) -> Result<Row<'a>, Stop> {
        self.poll(8)?;
        self.pending.clear();
        let mut next = term;
        loop {
            match self.try_row(next)? {
                Some(row) if self.pending.is_empty() => return Ok(row),
                _ => next = self.pending.pop().unwrap_or(term),
            }
            self.poll(8)?;
        }
    }

    /// `toExp` of the derivative by one letter. It is linear in the term, in every support.
    pub(crate) fn step(&mut self, term: Term, letter: Letter) -> Result<Term, Stop> {
        let value = self.row(term)?.get(letter);
        self.spell(value)
    }

    /// `toExp`.
    pub(crate) fn spell(&mut self, value: Value) -> Result<Term, Stop> {
        let term = self.algebra.to_term(value);
        self.algebra.store.is_sound().map(|()| term)
    }

    /// The derivative of a value by one letter.
    pub(crate) fn bind(&mut self, value: Value, letter: Letter) -> Result<Value, Stop> {
        let store = self.algebra.store;
        let mut leaves = Vec::new();
        store.for_each_leaf(value, |leaf| leaves.push(leaf));
        leaves.into_iter().try_for_each(|leaf| self.row(leaf).map(drop))?;
        let bound =
            self.algebra.bind(value, |_, leaf| store.row(leaf).expect("every leaf was just derived").get(letter));
        store.is_sound().map(|()| bound)
    }

    /// The row, or `None` after stacking the term again below the operands that have no row yet.
    #[inline]
    fn try_row(&mut self, term: Term) -> Result<Option<Row<'a>>, Stop> {
        let store = self.algebra.store;
        if let Some(row) = store.row(term) {
            return Ok(Some(row));
        }
        let node = store.node(term);
        self.pending.push(term);
        let waiting = self.pending.len();
        self.operands.clear();
        self.entries.clear();
        match node.kind() {
            Kind::Zero | Kind::One => {}
            Kind::Letter => self.entries.push((node.letter(), Value::pure(Term::ONE))),
            Kind::Sum | Kind::WeightedSum => {
                node.summands().for_each(|(weight, summand)| self.need(weight, summand, Then::Keep))
            }
            Kind::Plus | Kind::Call => {
                node.children().for_each(|operand| self.need(Coefficient::ONE, operand, Then::Keep))
            }
            Kind::Product => self.need_factors(term)?,
            Kind::Star => self.need(node.null(), node.first(), Then::Times(term)),
            Kind::LeftWeight => self.need(node.weight(), node.first(), Then::Keep),
            Kind::RightWeight => self.need(Coefficient::ONE, node.first(), Then::WeighRight(node.weight())),
            Kind::Application | Kind::Scaled => unreachable!("only terms are derived"),
        }
        if self.pending.len() > waiting {
            return Ok(None);
        }
        self.pending.pop();
        if node.kind() == Kind::Call {
            self.apply(node.function())?
        } else {
            self.add()?
        }
        self.algebra.publish(term, &self.entries).map(Some)
    }

    #[inline]
    fn need(&mut self, weight: Coefficient, operand: Term, then: Then) {
        match self.algebra.store.row(operand) {
            Some(row) => self.operands.push(Operand { weight, row, then }),
            None => self.pending.push(operand),
        }
    }

    /// Unrolls `d(E.F)` along nullable factors, so that deriving a product does not derive its suffixes.
    fn need_factors(&mut self, mut product: Term) -> Result<(), Stop> {
        let store = self.algebra.store;
        let mut weight = Coefficient::ONE;
        loop {
            let (first, rest) = (store.node(product).first(), store.node(product).second());
            self.need(weight, first, Then::Times(rest));
            let null = store.node(first).null();
            weight = store.weights.mul(weight, null);
            if null == Coefficient::ZERO || weight == Coefficient::ZERO {
                return Ok(());
            }
            if store.identities == Identities::Trivial || store.node(rest).kind() != Kind::Product {
                self.need(weight, rest, Then::Keep);
                return Ok(());
            }
            product = rest;
            self.poll(if weight == Coefficient::ONE { 2 } else { 64 })?;
        }
    }

    /// Sums the operands' derivatives, for the letters that start one of them.
    #[inline]
    fn add(&mut self) -> Result<(), Stop> {
        self.touched.drain(..).for_each(|letter| self.parts[letter as usize].clear());
        let mut gathered = 0;
        for index in 0..self.operands.len() {
            let Operand { weight, row, then } = self.operands[index];
            for (letter, value) in row.entries() {
                let value = match then {
                    Then::Keep => value,
                    Then::Times(factor) => (self.support.times)(&mut self.algebra, value, factor),
                    Then::WeighRight(weight) => (self.support.weigh_right)(&mut self.algebra, value, weight),
                };
                if letter as usize >= self.parts.len() {
                    self.parts.resize_with(letter as usize + 1, Vec::new);
                }
                let parts = &mut self.parts[letter as usize];
                if parts.is_empty() {
                    self.touched.push(letter);
                }
                parts.push((weight, value));
            }
            gathered += row.width();
            self.algebra.work += row.width();
            self.algebra.poll(self.watch, self.held + 12 * gathered)?;
        }
        self.touched.sort_unstable();
        let mut last: (&[(Coefficient, Value)], Value) = (&[], Value::ZERO);
        for &letter in &self.touched {
            let parts = &self.parts[letter as usize][..];
            // Letters that behave alike are summed once.
            if parts != last.0 {
                last = (parts, (self.support.sum)(&mut self.algebra, parts));
                self.algebra.poll(self.watch, self.held + 12 * gathered)?;
            }
            if last.1 != Value::ZERO {
                self.entries.push((letter, last.1));
            }
        }
        Ok(())
    }

    /// Applies the function to the operands' derivatives. One that moves zero, like `Not`, needs every letter.
    #[inline]
    fn apply(&mut self, function: FunctionId) -> Result<(), Stop> {
        let widest = self.operands.iter().map(|operand| operand.row.width()).max().unwrap_or(0);
        if 2 * widest >= self.letters as usize || !self.algebra.store.weights.signature(function).keeps_zero {
            return (0..self.letters).try_for_each(|letter| self.apply_by(function, letter));
        }
        let mut letters: Vec<Letter> =
            self.operands.iter().flat_map(|operand| operand.row.entries()).map(|(letter, _)| letter).collect();
        letters.sort_unstable();
        letters.dedup();
        letters.into_iter().try_for_each(|letter| self.apply_by(function, letter))
    }

    #[inline]
    fn apply_by(&mut self, function: FunctionId, letter: Letter) -> Result<(), Stop> {
        self.arguments.clear();
        self.arguments.extend(self.operands.iter().map(|operand| operand.row.get(letter)));
        let value = (self.support.apply)(&mut self.algebra, function, &self.arguments);
        if value != Value::ZERO {
            self.entries.push((letter, value));
        }
        self.poll(self.arguments.len())
    }
}
