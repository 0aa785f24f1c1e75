//! Schedules rows. Every row is remembered in the store.
//!
//! Summands and arguments recur, so deriving a state mostly merges rows that are already there. Rows are drafted
//! first and published together: see `term::draft`.

use super::Scheme;
use super::buffers::{Finish, Gathered, Outcome, Packed};
use super::equations::derivative;
use crate::base::limits::Watch;
use crate::base::stop::Stop;
use crate::operator::Moves;
use crate::store::{Coefficient, Kind, Layer, Node, Row, Term, Value};
use crate::support::Properties;
use crate::syntax::Letter;
use crate::term::{Algebra, Draft, Identities, Terms};

pub(crate) struct Deriver<'a> {
    pub(crate) algebra: Algebra<'a>,
    pub(super) scheme: &'a Scheme,
    pub(super) properties: Properties,
    pub(super) letters: Letter,
    pub(crate) watch: &'a Watch,
    /// The caller's memory, which counts towards the cap.
    pub(crate) held: usize,
    /// The cap on states. A row that is sure to have more targets is not built.
    pub(crate) max_states: usize,
    /// The state whose row is being derived, unless a batch is.
    pub(super) source: Option<Term>,
    pub(super) gathered: Gathered<'a>,
    /// Whether stars and products are derived by [`unfold`](Self::unfold).
    unfolds: bool,
    /// For each letter, the parts of the sum being built.
    pub(super) parts: Vec<Vec<(Coefficient, Value)>>,
    pub(super) touched: Vec<Letter>,
    pub(super) arguments: Vec<Value>,
    pub(super) moves: Moves,
    pub(super) packed: Packed,
    /// The entries of the rows that are not published yet.
    pub(super) drafts: Vec<(Letter, Draft)>,
    /// The terms of those rows, and where each ends.
    pub(super) drafted: Vec<(Draft, Layer, usize)>,
}

/// How far below a batch of terms missing rows are batched too.
const BATCHED_DEPTH: usize = 3;

impl<'a> Deriver<'a> {
    pub(crate) fn new(store: &'a Terms, scheme: &'a Scheme, letters: Letter, watch: &'a Watch) -> Self {
        let (mut algebra, properties) = (Algebra::new(store), scheme.support.properties);
        algebra.caps = Some((watch, 0));
        Deriver {
            algebra,
            scheme,
            properties,
            letters,
            watch,
            held: 0,
            max_states: usize::MAX,
            source: None,
            gathered: Gathered::default(),
            unfolds: properties.distributes() && store.identities != Identities::Trivial && !store.weights.rounds,
            parts: Vec::new(),
            touched: Vec::new(),
            arguments: Vec::new(),
            moves: Moves::default(),
            packed: Packed::default(),
            drafts: Vec::new(),
            drafted: Vec::new(),
        }
    }

    /// Counts `work` steps, and checks the caps from time to time.
    #[inline]
    pub(crate) fn poll(&mut self, work: usize) -> Result<(), Stop> {
        self.algebra.work += work;
        if self.algebra.is_due() { self.checkpoint() } else { Ok(()) }
    }

    #[cold]
    fn checkpoint(&mut self) -> Result<(), Stop> {
        let held = self.held + self.gathered.bytes();
        self.algebra.caps = Some((self.watch, held));
        self.algebra.checkpoint(self.watch, held)
    }

    /// Checks the caps now, as if `bytes` more were in use.
    pub(crate) fn check_holding(&self, bytes: usize) -> Result<(), Stop> {
        self.watch.check(self.algebra.store.bytes() + self.held + self.gathered.bytes() + bytes)
    }

    /// The transitions of `term` as a state. A cap may stop it midway, and the rows finished by then are kept.
    #[inline(always)]
    pub(crate) fn row(&mut self, term: Term) -> Result<Row<'a>, Stop> {
        self.poll(8)?;
        self.algebra.store.row(term).map_or_else(|| self.new_row(term), Ok)
    }

    #[inline(never)]
    fn new_row(&mut self, term: Term) -> Result<Row<'a>, Stop> {
        let (store, scheme) = (self.algebra.store, self.scheme);
        self.begin(Some(term), &[term]);
        while let Some(&next) = self.gathered.pending.last().filter(|_| scheme.monad.is_none()) {
            if self.draft(next, next == term)? {
                self.gathered.pending.pop();
                self.publish()?;
            }
        }
        if let Some(row) = store.row(term) {
            return Ok(row);
        }
        if let Some(monad) = &scheme.monad {
            for letter in 0..self.letters {
                let value = monad.step(&mut self.algebra, scheme, term, letter)?;
                self.settle(letter, value)?;
            }
        } else {
            let row = store.part_row(term).expect("it was just published");
            row.entries().try_for_each(|(letter, value)| self.settle(letter, value))?;
        }
        self.end_row(Draft::ready(Value::pure(term)), Layer::State);
        self.publish()?;
        Ok(store.row(term).expect("it was just published"))
    }

    fn settle(&mut self, letter: Letter, value: Value) -> Result<(), Stop> {
        let value = self.scheme.settle(&mut self.algebra, value);
        self.push(letter, Draft::ready(value));
        self.poll(8)
    }

    #[inline]
    pub(super) fn begin(&mut self, source: Option<Term>, terms: &[Term]) {
        self.source = source;
        self.algebra.cut_short = None;
        self.gathered.pending.clear();
        self.gathered.pending.extend(terms);
        self.discard();
    }

    /// Derives together those of `states` that need little else, which is faster than one by one.
    pub(crate) fn prepare(&mut self, states: &[Term]) -> Result<(), Stop> {
        if self.scheme.monad.is_some() {
            return Ok(());
        }
        self.begin(None, states);
        match self.prepare_pending(0, BATCHED_DEPTH) {
            // Which state meets that cap is found when each is derived on its own.
            Err(Stop::MaxStates) => Ok(()),
            result => result,
        }
    }

    /// Derives the pending terms from `start` on, and takes them off.
    fn prepare_pending(&mut self, start: usize, depth: usize) -> Result<(), Stop> {
        let end = self.gathered.pending.len();
        self.draft_all(start..end)?;
        let pending = &mut self.gathered.pending;
        if pending.len() > end && depth > 0 {
            pending[end..].sort_unstable_by_key(|term| term.address());
            let mut previous = None;
            pending.extract_if(end.., |&mut term| previous.replace(term) == Some(term)).for_each(drop);
            self.prepare_pending(end, depth - 1)?;
            self.draft_all(start..end)?;
        }
        self.gathered.pending.truncate(start);
        Ok(())
    }

    fn draft_all(&mut self, range: std::ops::Range<usize>) -> Result<(), Stop> {
        let (store, are_states) = (self.algebra.store, range.start == 0);
        if self.algebra.likely_base != Term::ZERO {
            store.prefetch_links(&self.gathered.pending[range.clone()]);
        }
        for index in range {
            self.draft(self.gathered.pending[index], are_states)?;
            if self.algebra.has_many_drafts() {
                self.publish()?;
            }
        }
        self.publish().map(drop)
    }

    #[inline(always)]
    pub(super) fn end_row(&mut self, source: Draft, layer: Layer) {
        self.drafted.push((source, layer, self.drafts.len()));
    }

    /// It gives the number of rows that were unknown.
    pub(super) fn publish(&mut self) -> Result<usize, Stop> {
        self.algebra.intern_drafts();
        self.algebra.is_sound()?;
        let (mut start, mut fresh) = (0, 0);
        for &(source, layer, end) in &self.drafted {
            fresh += usize::from(self.algebra.publish(source, layer, &self.drafts[start..end])?);
            start = end;
        }
        self.discard();
        Ok(fresh)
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
        self.algebra.is_sound().map(|()| term)
    }

    /// The derivative of a value by one letter.
    pub(crate) fn bind(&mut self, value: Value, letter: Letter) -> Result<Value, Stop> {
        let store = self.algebra.store;
        if let Some(sum) = self.as_one_sum(value, 0)? {
            return Ok(self.row(sum)?.get(letter));
        }
        let mut leaves = Vec::new();
        store.for_each_leaf(value, |leaf| leaves.push(leaf));
        leaves.into_iter().try_for_each(|leaf| self.row(leaf).map(drop))?;
        let bound =
            self.algebra.bind(value, |_, leaf| store.row(leaf).expect("every leaf was just derived").get(letter));
        store.is_sound().map(|()| bound)
    }

    #[inline]
    pub(super) fn push(&mut self, letter: Letter, draft: Draft) {
        if !draft.is_zero() {
            self.drafts.push((letter, draft));
        }
    }

    /// Drafts the row unless it is known. False after stacking the operands that have no row yet.
    #[inline]
    fn draft(&mut self, term: Term, is_state: bool) -> Result<bool, Stop> {
        let store = self.algebra.store;
        let node = store.node(term);
        if store.has_part_row(node) || (is_state && node.has_row()) {
            return Ok(true);
        }
        let source = Draft::ready(Value::pure(term));
        match self.draft_packed(source, node, is_state) {
            Outcome::Drafted => {}
            Outcome::Unfit if self.draft_by_equations(term, node)? => self.end_row(source, Layer::Part),
            _ => return self.poll(8).map(|()| false),
        }
        self.poll(8).map(|()| true)
    }

    #[inline(never)]
    fn draft_by_equations(&mut self, term: Term, node: Node<'a>) -> Result<bool, Stop> {
        let waiting = self.gathered.pending.len();
        self.gathered.clear();
        match node.kind() {
            Kind::Product | Kind::Star
                if self.unfolds
                    && let Some(leaves) = self.leaves_of(term) =>
            {
                if self.draft_leaves(leaves) {
                    return Ok(true);
                }
            }
            Kind::Product | Kind::Star if self.unfolds => self.unfold(term)?,
            Kind::Product if self.algebra.store.identities != Identities::Trivial => self.follow_factors(term)?,
            Kind::Star if self.algebra.store.identities != Identities::Trivial && self.follow_stars(term) => {}
            Kind::Sum | Kind::WeightedSum if self.follow_sum(term, node)? => {}
            _ => _ = derivative(self, term),
        }
        if self.gathered.pending.len() > waiting {
            return Ok(false);
        }
        match self.gathered.finish {
            Finish::Add => self.merge(),
            Finish::Apply => self.apply_rows(term, node),
            Finish::Operate => self.operate_rows(node),
        }
        .map(|()| true)
    }
}
