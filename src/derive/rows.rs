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
//! merges rows that are already there. Rows are drafted first and published together: see `term::draft`.
//! `steps` and `unfold` are shortcuts to the same rows.

use super::steps::Steps;
use super::unfold::Part;
use crate::base::limits::Watch;
use crate::base::stop::Stop;
use crate::store::{Coefficient, FunctionId, Kind, Node, Row, Term, Value};
use crate::support::{Operations, Sums};
use crate::syntax::Letter;
use crate::term::{Algebra, Draft, Identities, Terms};

/// What happens to an operand's derivative before it is added.
#[derive(Clone, Copy)]
pub(super) enum Then {
    Keep,
    Times(Term),
    WeighRight(Coefficient),
}

#[derive(Clone, Copy)]
pub(super) struct Operand<'a> {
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
    pub(super) operands: Vec<Operand<'a>>,
    /// Whether stars and products are derived by [`unfold`](Self::unfold), and what it has yet to look at.
    unfolds: bool,
    pub(super) unfolding: Vec<Part>,
    /// The letters that it reached, with their weights and what follows them.
    pub(super) leaves: Vec<(Letter, Coefficient, Term)>,
    /// For each letter, the parts of the sum being built.
    parts: Vec<Vec<(Coefficient, Value)>>,
    touched: Vec<Letter>,
    arguments: Vec<Value>,
    steps: Steps,
    /// The entries of the rows that are not published yet.
    drafts: Vec<(Letter, Draft)>,
    /// The terms of those rows, and where each ends.
    drafted: Vec<(Term, usize)>,
    entries: Vec<(Letter, Value)>,
}

/// What one part of a row takes in all the buffers that it passes.
const PART_BYTES: usize = 48;
/// How far below a batch of terms missing rows are batched too.
const BATCHED_DEPTH: usize = 3;
/// The derivatives of arguments that are laid out at a time.
const TABLED_ARGUMENTS: usize = 1024;

impl<'a> Deriver<'a> {
    pub(crate) fn new(store: &'a Terms, support: Operations, letters: Letter, watch: &'a Watch) -> Self {
        Deriver {
            algebra: Algebra::new(store),
            support,
            letters,
            watch,
            held: 0,
            pending: Vec::new(),
            operands: Vec::new(),
            unfolds: support.distributes() && store.identities == Identities::Linear && !store.weights.rounds,
            unfolding: Vec::new(),
            leaves: Vec::new(),
            parts: Vec::new(),
            touched: Vec::new(),
            arguments: Vec::new(),
            steps: Steps::default(),
            drafts: Vec::new(),
            drafted: Vec::new(),
            entries: Vec::new(),
        }
    }

    /// Counts `work` steps, and checks the caps from time to time.
    #[inline]
    pub(crate) fn poll(&mut self, work: usize) -> Result<(), Stop> {
        self.poll_gathering(work, 0)
    }

    /// Checks the caps now, as if `bytes` more were in use.
    pub(crate) fn check_holding(&self, bytes: usize) -> Result<(), Stop> {
        self.watch.check(self.algebra.store.bytes() + self.held + self.scratch_bytes() + bytes)
    }

    fn scratch_bytes(&self) -> usize {
        12 * (self.unfolding.capacity() + self.leaves.capacity()) + size_of::<Operand<'_>>() * self.operands.capacity()
    }

    /// [`poll`](Self::poll) while a row that may be very wide gathers this many parts.
    #[inline]
    pub(super) fn poll_gathering(&mut self, work: usize, parts: usize) -> Result<(), Stop> {
        self.algebra.work += work;
        self.algebra.poll(self.watch, self.held + PART_BYTES * parts)
    }

    /// The derivatives of `term`. A cap may stop it midway, and the rows finished by then are kept.
    #[inline]
    pub(crate) fn row(&mut self, term: Term) -> Result<Row<'a>, Stop> {
        self.poll(8)?;
        self.algebra.store.row(term).map_or_else(|| self.new_row(term), Ok)
    }

    fn new_row(&mut self, term: Term) -> Result<Row<'a>, Stop> {
        self.pending.clear();
        self.pending.push(term);
        self.discard();
        while let Some(&next) = self.pending.last() {
            if self.draft(next)? {
                self.pending.pop();
                self.publish()?;
            }
        }
        Ok(self.algebra.store.row(term).expect("it was just published"))
    }

    /// Derives together those of `terms` that need little else, which is faster than one by one.
    pub(crate) fn prepare(&mut self, terms: &[Term]) -> Result<(), Stop> {
        self.pending.clear();
        self.pending.extend(terms);
        self.discard();
        self.prepare_pending(0, BATCHED_DEPTH)
    }

    /// Derives the pending terms from `start` on, and takes them off.
    fn prepare_pending(&mut self, start: usize, depth: usize) -> Result<(), Stop> {
        let end = self.pending.len();
        self.draft_all(start..end)?;
        if self.pending.len() > end && depth > 0 {
            self.pending[end..].sort_unstable_by_key(|term| term.address());
            let mut previous = None;
            self.pending.extract_if(end.., |&mut term| previous.replace(term) == Some(term)).for_each(drop);
            self.prepare_pending(end, depth - 1)?;
            self.draft_all(start..end)?;
        }
        self.pending.truncate(start);
        Ok(())
    }

    fn draft_all(&mut self, range: std::ops::Range<usize>) -> Result<(), Stop> {
        for index in range {
            self.draft(self.pending[index])?;
            if self.algebra.has_many_drafts() {
                self.publish()?;
            }
        }
        self.publish()
    }

    fn publish(&mut self) -> Result<(), Stop> {
        self.algebra.settle();
        let mut start = 0;
        for &(term, end) in &self.drafted {
            self.entries.clear();
            self.entries
                .extend(self.drafts[start..end].iter().map(|&(letter, draft)| (letter, self.algebra.settled(draft))));
            self.algebra.publish(term, &self.entries)?;
            start = end;
        }
        self.discard();
        Ok(())
    }

    #[inline]
    fn discard(&mut self) {
        self.drafts.clear();
        self.drafted.clear();
        self.algebra.forget_drafts();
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

    /// Drafts the row unless it is known. False after stacking the operands that have no row yet.
    #[inline]
    fn draft(&mut self, term: Term) -> Result<bool, Stop> {
        let store = self.algebra.store;
        let node = store.node(term);
        if node.has_row() {
            return Ok(true);
        }
        if self.support.properties.sums == Sums::Spelled
            && let Some(unions) = node.places().and_then(|places| self.steps.of(store, places, self.letters))
        {
            for (letter, &union) in (0..).zip(unions).filter(|(_, union)| !union.is_empty()) {
                self.drafts.push((letter, self.algebra.draft(|algebra| Value::pure(algebra.sum_of(union).node()))));
            }
        } else if !self.draft_by_equations(term, node)? {
            return Ok(false);
        }
        self.drafted.push((term, self.drafts.len()));
        self.poll(8).map(|()| true)
    }

    fn draft_by_equations(&mut self, term: Term, node: Node<'a>) -> Result<bool, Stop> {
        let waiting = self.pending.len();
        self.operands.clear();
        self.leaves.clear();
        match node.kind() {
            Kind::Product | Kind::Star if self.unfolds => self.unfold(term)?,
            Kind::Zero | Kind::One => {}
            Kind::Letter => self.drafts.push((node.letter(), Draft::ready(Value::pure(Term::ONE)))),
            Kind::Sum | Kind::WeightedSum => {
                node.summands().for_each(|(weight, summand)| self.need(weight, summand, Then::Keep))
            }
            Kind::Plus => [node.first(), node.second()]
                .into_iter()
                .for_each(|operand| self.need(Coefficient::ONE, operand, Then::Keep)),
            Kind::Call => {
                node.arguments().for_each(|argument| self.need(Coefficient::ONE, argument.node(), Then::Keep))
            }
            Kind::Product => self.need_factors(term)?,
            Kind::Star => self.need(node.null(), node.first(), Then::Times(term)),
            Kind::LeftWeight => self.need(node.weight(), node.first(), Then::Keep),
            Kind::RightWeight => self.need(Coefficient::ONE, node.first(), Then::WeighRight(node.weight())),
            Kind::Application | Kind::Scaled => unreachable!("only terms are derived"),
        }
        if self.pending.len() > waiting {
            return self.poll(8).map(|()| false);
        }
        if node.kind() == Kind::Call { self.apply(term, node) } else { self.add() }.map(|()| true)
    }

    #[inline(always)]
    pub(super) fn need(&mut self, weight: Coefficient, operand: Term, then: Then) {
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
            self.poll_gathering(if weight == Coefficient::ONE { 2 } else { 64 }, 2 * self.operands.len())?;
        }
    }

    #[inline]
    fn gather(&mut self, letter: Letter, weight: Coefficient, value: Value) {
        if letter as usize >= self.parts.len() {
            self.parts.resize_with(letter as usize + 1, Vec::new);
        }
        let parts = &mut self.parts[letter as usize];
        if parts.is_empty() {
            self.touched.push(letter);
        }
        parts.push((weight, value));
    }

    /// Sums the leaves and the operands' derivatives, for the letters that start one of them.
    #[inline]
    fn add(&mut self) -> Result<(), Stop> {
        self.touched.drain(..).for_each(|letter| self.parts[letter as usize].clear());
        let mut gathered = self.leaves.len();
        while let Some((letter, weight, follower)) = self.leaves.pop() {
            self.gather(letter, weight, Value::pure(follower));
        }
        for index in 0..self.operands.len() {
            let Operand { weight, row, then } = self.operands[index];
            for (letter, value) in row.entries() {
                let value = match then {
                    Then::Keep => value,
                    Then::Times(factor) => (self.support.times)(&mut self.algebra, value, factor),
                    Then::WeighRight(weight) => (self.support.weigh_right)(&mut self.algebra, value, weight),
                };
                self.gather(letter, weight, value);
            }
            gathered += row.width();
            self.algebra.work += row.width();
            self.algebra.poll(self.watch, self.held + 12 * gathered)?;
        }
        self.touched.sort_unstable();
        let mut last: (&[(Coefficient, Value)], Draft) = (&[], Draft::ready(Value::ZERO));
        for &letter in &self.touched {
            let parts = &self.parts[letter as usize][..];
            // Letters that behave alike are summed once.
            if parts != last.0 {
                last = (parts, self.support.draft(&mut self.algebra, |algebra| (self.support.sum)(algebra, parts)));
                self.algebra.poll(self.watch, self.held + 12 * gathered)?;
            }
            if !last.1.is_zero() {
                self.drafts.push((letter, last.1));
            }
        }
        Ok(())
    }

    /// Applies the function to the operands' derivatives. One that moves zero, like `Not`, needs every letter.
    #[inline]
    fn apply(&mut self, call: Term, node: Node<'a>) -> Result<(), Stop> {
        let function = node.function();
        let widest = self.operands.iter().fold(0, |widest, operand| operand.row.width().max(widest));
        if 2 * widest < self.letters as usize && self.algebra.store.weights.signature(function).keeps_zero {
            return self.apply_sparsely(function);
        }
        // The call's own arguments, then their derivatives by a run of letters.
        let arity = self.operands.len();
        let run = (TABLED_ARGUMENTS / arity).max(1) as Letter;
        let mut first = 0;
        while first < self.letters {
            let letters = first..self.letters.min(first + run);
            self.arguments.clear();
            self.arguments.resize(arity * (1 + letters.len()), Value::ZERO);
            let (own, table) = self.arguments.split_at_mut(arity);
            for (place, (operand, argument)) in self.operands.iter().zip(node.arguments()).enumerate() {
                own[place] = argument;
                operand.row.copy_to(letters.clone(), &mut table[place..], arity);
            }
            for (letter, arguments) in letters.clone().zip(table.chunks_exact(arity)) {
                let moved = arguments
                    .iter()
                    .zip(&*own)
                    .fold(0, |moved, (new, old)| moved | new.node().address() ^ old.node().address());
                let draft = if moved == 0 && self.support.calls_are_terms() {
                    Draft::ready(Value::pure(call))
                } else {
                    self.support.draft(&mut self.algebra, |algebra| (self.support.apply)(algebra, function, arguments))
                };
                if !draft.is_zero() {
                    self.drafts.push((letter, draft));
                }
            }
            self.poll(self.arguments.len())?;
            first = letters.end;
        }
        Ok(())
    }

    /// Only by the letters that start an operand.
    fn apply_sparsely(&mut self, function: FunctionId) -> Result<(), Stop> {
        let mut letters: Vec<Letter> =
            self.operands.iter().flat_map(|operand| operand.row.entries()).map(|(letter, _)| letter).collect();
        letters.sort_unstable();
        letters.dedup();
        letters.into_iter().try_for_each(|letter| {
            self.arguments.clear();
            self.arguments.extend(self.operands.iter().map(|operand| operand.row.get(letter)));
            let value = (self.support.apply)(&mut self.algebra, function, &self.arguments);
            self.drafts.extend((value != Value::ZERO).then_some((letter, Draft::ready(value))));
            self.poll(self.arguments.len())
        })
    }
}
