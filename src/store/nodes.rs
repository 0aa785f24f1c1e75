//! Everything that one automaton has interned. Dropping it frees a few flat blocks.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use super::arena::Arena;
use super::node::{HEADER_WORDS, Shape};
use super::owners::Owners;
use super::parts::Summands;
use super::table::Table;
use super::universe::Universe;
use super::{Coefficient, Coefficients, Kind, Node, Row, Space, Term, Value};
use crate::base::stop::Stop;

const FIRST_SLOTS: usize = 1024;

/// Which of a term's rows is meant. They are one row, unless the store has two layers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layer {
    /// Its transitions as a state.
    State,
    /// Its derivatives as a part of another term.
    Part,
}

pub(crate) struct Store {
    pub(crate) arena: Arena,
    pub(crate) table: Table,
    pub(crate) universe: Universe,
    pub(super) owners: Owners,
    /// Whether sums can be bit sets.
    pub(crate) has_sets: bool,
    pub(crate) has_two_layers: bool,
    /// A term that no bit set holds, since a sum with it is not in normal form.
    pub(crate) apart: Option<Term>,
    /// Set before the first node that is not a term is published.
    pub(crate) has_mere_values: AtomicBool,
    /// Set before the first call that is an heir is published.
    pub(super) has_heir_calls: AtomicBool,
    pub(crate) weights: Coefficients,
    /// What the threads' caches hold.
    pub(crate) cache_bytes: AtomicUsize,
    /// Set for good once an allocation has failed. Terms made after that are wrong and are never published.
    pub(crate) is_exhausted: AtomicBool,
}

impl Store {
    /// It gives what `place` makes of the store, which is large and so should not be moved again. That must
    /// [`begin`](Self::begin) it.
    #[inline(always)]
    pub(crate) fn placed<T>(
        weights: Coefficients,
        has_sets: bool,
        has_two_layers: bool,
        place: impl FnOnce(Self) -> T,
    ) -> Result<T, Stop> {
        let table = Table::new(FIRST_SLOTS).ok_or(Stop::MaxMemory)?;
        Ok(place(Store {
            arena: Arena::default(),
            table,
            universe: Universe::new(),
            owners: Owners::default(),
            has_mere_values: false.into(),
            has_heir_calls: false.into(),
            has_sets,
            has_two_layers,
            apart: None,
            weights,
            cache_bytes: 0.into(),
            is_exhausted: false.into(),
        }))
    }

    /// Writes `0` and `1`, and gives the rest of their block.
    pub(crate) fn begin(&self) -> Result<Space, Stop> {
        let mut block = self.arena.block(2 * HEADER_WORDS).ok_or(Stop::MaxMemory)?;
        block.start += 2 * HEADER_WORDS as u32;
        for (term, kind, null) in
            [(Term::ZERO, Kind::Zero, Coefficient::ZERO), (Term::ONE, Kind::One, Coefficient::ONE)]
        {
            self.node(term).write(Shape::new(kind, 0), &[]);
            self.node(term).complete(Shape::new(kind, 0), null, true);
        }
        Ok(Space::filling(block))
    }

    #[inline(always)]
    pub(crate) fn node(&self, term: Term) -> Node<'_> {
        Node::new(self.arena.at(term.0), self)
    }

    /// The words that a node takes.
    #[inline(always)]
    pub(super) fn words_for(&self, payload_length: usize) -> u32 {
        (HEADER_WORDS + payload_length + usize::from(self.has_two_layers)).next_multiple_of(2) as u32
    }

    /// Starts fetching a node that will be read soon.
    #[inline(always)]
    pub(crate) fn prefetch(&self, term: Term) {
        self.arena.prefetch(term.0, HEADER_WORDS + 4);
    }

    /// The term's transitions, if they have been computed.
    #[inline(always)]
    pub(crate) fn row(&self, term: Term) -> Option<Row<'_>> {
        let memo = self.node(term).memo();
        (memo != 0).then(|| Row::read(memo, |address| self.arena.at(address)))
    }

    /// The term's derivatives as a part of another term, if they have been computed.
    #[inline(always)]
    pub(crate) fn part_row(&self, term: Term) -> Option<Row<'_>> {
        let memo = self.part_memo(self.node(term));
        (memo != 0).then(|| Row::read(memo, |address| self.arena.at(address)))
    }

    #[inline(always)]
    pub(crate) fn has_part_row(&self, node: Node<'_>) -> bool {
        self.part_memo(node) != 0
    }

    #[inline(always)]
    pub(super) fn part_memo(&self, node: Node<'_>) -> u32 {
        if self.has_two_layers { node.second_memo().get() } else { node.memo() }
    }

    /// The outermost summands of a value: terms and applications.
    #[inline]
    pub(crate) fn summands(&self, value: Value) -> Summands<'_> {
        if value.is_spread() { self.node(value.node()).summands() } else { Summands::single(value.node()) }
    }

    /// The term as a linear combination of terms that are not sums.
    #[inline]
    pub(crate) fn atoms(&self, term: Term) -> Summands<'_> {
        let node = self.node(term);
        if node.is_sum() { node.summands() } else { Summands::single(term) }
    }

    /// The nodes at or below `roots` that `is_new` admits, children first. It must admit each once.
    pub(crate) fn below(
        &self,
        roots: impl IntoIterator<Item = Term>,
        mut is_new: impl FnMut(Term, Node<'_>) -> bool,
    ) -> Vec<Term> {
        let mut order = Vec::new();
        let mut pending: Vec<(Term, bool)> = roots.into_iter().map(|root| (root, false)).collect();
        while let Some((term, is_finished)) = pending.pop() {
            let node = self.node(term);
            if is_finished {
                order.push(term);
            } else if is_new(term, node) {
                pending.push((term, true));
                pending.extend(node.children().map(|child| (child, false)));
            }
        }
        order
    }

    /// The applications within the values, inner ones first, each once.
    pub(crate) fn applications(&self, values: impl IntoIterator<Item = Value>) -> Vec<Term> {
        let mut seen = ahash::AHashSet::new();
        let mut nodes =
            self.below(values.into_iter().map(Value::node), |term, node| !node.is_term() && seen.insert(term));
        nodes.retain(|&term| !self.node(term).is_sum());
        nodes
    }

    /// Calls `visit` on each term at a leaf of the value, maybe more than once. It counts the outermost summands.
    #[inline]
    pub(crate) fn for_each_leaf(&self, value: Value, mut visit: impl FnMut(Term)) -> usize {
        if self.node(value.node()).is_term() {
            return self.summands(value).map(|(_, term)| visit(term)).fold(0, |count, ()| count + 1);
        }
        let arguments =
            self.applications([value]).into_iter().flat_map(|application| self.node(application).arguments());
        let summands = arguments.chain([value]).flat_map(|value| self.summands(value));
        summands.filter(|&(_, term)| self.node(term).is_term()).for_each(|(_, term)| visit(term));
        self.summands(value).len()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.arena.bytes() + self.table.bytes() + self.weights.arithmetic.bytes() + self.cache_bytes.load(Relaxed)
    }

    /// Whether every term made so far is right.
    #[inline]
    pub(crate) fn is_sound(&self) -> Result<(), Stop> {
        if self.is_exhausted.load(Relaxed) { Err(Stop::MaxMemory) } else { Ok(()) }
    }
}
