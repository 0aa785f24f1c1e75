//! Handles, and the layout of a node in the arena.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use super::cells::Memo;
use super::owners::Kinds;
use super::parts::{Operands, Summands};
use super::{Coefficient, FunctionId, Letter, Places, Store};

/// A term in normal form: equal terms of one automaton are equal handles.
///
/// A handle's number depends on which thread came first, so a [`Support`](crate::support::Support)
/// must not let its hash decide anything.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term(pub(crate) u32);

impl Term {
    /// The empty series.
    pub const ZERO: Term = Term(0);
    /// The empty word.
    pub const ONE: Term = Term(HEADER_WORDS as u32);

    /// For sorting where the order is never seen.
    pub(crate) fn address(self) -> u32 {
        self.0
    }
}

/// A derivative: a linear combination of terms and, in the graded supports, of applications.
///
/// Addresses are even. An even value is that one node with weight one, and an odd one stands for the
/// summands of the node before it, so a combination and the sum that it spells are stored once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Value(pub(crate) u32);

impl Value {
    /// The combination of nothing.
    pub const ZERO: Value = Value(0);

    /// The monad's unit. `pure(0)` is zero.
    pub const fn pure(term: Term) -> Value {
        Value(term.0)
    }

    pub(crate) fn spread(combination: Term) -> Value {
        Value(combination.0 | u32::from(combination != Term::ZERO))
    }

    pub(crate) fn is_spread(self) -> bool {
        self.0 & 1 == 1
    }

    /// The node behind the value, which need not be a term.
    pub(crate) fn node(self) -> Term {
        Term(self.0 & !1)
    }
}

/// What a node is, and so what its payload holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Zero,
    One,
    /// `[letter]`
    Letter,
    /// `[summand…]` by address, a set of [`Places`], or a [`Link`]: a combination whose coefficients are all one.
    Sum,
    /// `[summand, coefficient…]`, by address.
    WeightedSum,
    /// `[left, right]`. Under the linear identities the left is never a product.
    Product,
    /// `[inner]`
    Star,
    /// `[inner, coefficient]`
    RightWeight,
    /// `[argument…, function]`
    Call,
    /// `[left, right]`, under the trivial identities.
    Plus,
    /// `[inner, coefficient]`, under the trivial identities.
    LeftWeight,
    /// `[value…, function]`: a function applied to derivatives.
    Application,
    /// `[value, coefficient]`: a derivative times a weight that does not commute.
    Scaled,
    /// `[operand…, function]`: an operator, a group, a reference or a group's end, by its signature's role.
    Operation,
    /// `[term, datum]`: a state of a monad that carries data. It is never a part of another term.
    State,
}

const KINDS: [Kind; 16] = {
    use Kind::*;
    [
        Zero,
        One,
        Letter,
        Sum,
        WeightedSum,
        Product,
        Star,
        RightWeight,
        Call,
        Plus,
        LeftWeight,
        Application,
        Scaled,
        Operation,
        State,
        Sum,
    ]
};
/// The second code of [`Kind::Sum`].
const SET_OF_PLACES: u32 = 15;

/// The kind, three flags and the payload's length.
const SHAPE: usize = 0;
/// The weight of the empty word.
const NULL: usize = 1;
/// A term's row of derivatives, or the term that a value spells. 0 until it is known.
const MEMO: usize = 2;
/// Owned by the search: whether the term is a state, and which.
const MARK: usize = 3;
pub(crate) const HEADER_WORDS: usize = 4;

const ONLY_A_VALUE: u32 = 1 << 4;
/// A product of letters alone.
const PLAIN_WORD: u32 = 1 << 5;
/// Of a sum: it is a [`Link`].
const LINKED: u32 = 1 << 6;
/// Of any other node: the one after it is its heir. See `heirs`.
const HAS_HEIR: u32 = LINKED;
const LENGTH_SHIFT: u32 = 7;
pub(crate) const LONGEST_PAYLOAD: usize = (u32::MAX >> LENGTH_SHIFT) as usize;

/// The mark of a term that is not a state.
pub(crate) const UNSEEN: u32 = u32::MAX;

/// A node's kind and the length of its payload.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Shape(pub(crate) u32);

impl Shape {
    pub(crate) const PRODUCT: Shape = Shape(2 << LENGTH_SHIFT | Kind::Product as u32);

    /// A length from [`LONGEST_PAYLOAD`] on is refused when the node is interned.
    #[inline]
    pub(crate) fn new(kind: Kind, length: usize) -> Self {
        Shape((length.min(LONGEST_PAYLOAD) as u32) << LENGTH_SHIFT | kind as u32)
    }

    #[inline]
    pub(crate) fn of_places(length: usize) -> Self {
        Shape((length as u32) << LENGTH_SHIFT | SET_OF_PLACES)
    }

    pub(super) fn of_link(length: usize) -> Self {
        Shape(Shape::new(Kind::Sum, length).0 | LINKED)
    }

    #[inline]
    pub(crate) fn kind(self) -> Kind {
        KINDS[(self.0 & 15) as usize]
    }

    #[inline]
    pub(crate) fn is_set(self) -> bool {
        self.0 & 15 == SET_OF_PLACES
    }

    #[inline]
    pub(crate) fn is_linked(self) -> bool {
        self.0 & (LINKED | 15) == LINKED | Kind::Sum as u32
    }

    #[inline]
    pub(crate) fn length(self) -> usize {
        (self.0 >> LENGTH_SHIFT) as usize
    }
}

/// Runs `body` in code made for this length of a payload, if it is a common one.
#[inline(always)]
pub(crate) fn unrolled<T>(length: usize, body: impl FnOnce(usize) -> T) -> T {
    match length {
        2 => body(2),
        3 => body(3),
        4 => body(4),
        6 => body(6),
        _ => body(length),
    }
}

/// A large Boolean sum: `[own summand…, base, count, hash, chain]`. See `links`.
#[derive(Clone, Copy)]
pub(crate) struct Link<'a> {
    /// By address. The base has none of them.
    pub(super) own: &'a [AtomicU32],
    /// Another such sum, or `0`.
    pub(crate) base: Term,
    /// Of all summands.
    pub(super) count: u32,
    pub(super) hash: u32,
    /// The number of the links from here on, and the kinds of those after this one.
    pub(super) depth: u8,
    pub(super) later_kinds: Kinds,
}

impl<'a> Link<'a> {
    /// The summands that the base lacks.
    pub(crate) fn own(self) -> Summands<'a> {
        Summands::Plain(self.own.iter())
    }
}

/// A view of one node.
#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    header: &'a [AtomicU32; HEADER_WORDS],
    rest: &'a [AtomicU32],
    store: &'a Store,
}

impl<'a> Node<'a> {
    #[inline]
    pub(crate) fn new(words: &'a [AtomicU32], store: &'a Store) -> Self {
        let (header, rest) = words.split_first_chunk().expect("a node has a header");
        Node { header, rest, store }
    }

    /// Writes the node's shape and payload. It stays private until the table publishes it.
    #[inline(always)]
    pub(crate) fn write(self, shape: Shape, payload: &[u32]) {
        self.header[SHAPE].store(shape.0, Relaxed);
        self.header[MEMO].store(0, Relaxed);
        self.header[MARK].store(UNSEEN, Relaxed);
        self.rest[..payload.len()].iter().zip(payload).for_each(|(word, &value)| word.store(value, Relaxed));
    }

    #[inline(always)]
    pub(crate) fn complete(self, shape: Shape, null: Coefficient, is_term: bool) {
        self.header[NULL].store(null.0, Relaxed);
        let is_letter = |term| self.store.node(term).kind() == Kind::Letter;
        let is_word = shape == Shape::PRODUCT
            && self.store.has_sets
            && is_letter(self.first())
            && (is_letter(self.second()) || self.store.node(self.second()).is_plain_word());
        let flags = if is_term { 0 } else { ONLY_A_VALUE } | if is_word { PLAIN_WORD } else { 0 };
        self.header[SHAPE].store(shape.0 | flags, Relaxed);
    }

    #[inline]
    pub(crate) fn shape(self) -> Shape {
        Shape(self.header[SHAPE].load(Relaxed) & !(ONLY_A_VALUE | PLAIN_WORD))
    }

    /// Whether it is a product of letters alone, in a store that has sets.
    #[inline]
    pub(super) fn is_plain_word(self) -> bool {
        self.header[SHAPE].load(Relaxed) & PLAIN_WORD != 0
    }

    /// For a product or a weighted sum that is not published yet.
    #[inline(always)]
    pub(super) fn note_heir(self) {
        self.header[SHAPE].store(self.header[SHAPE].load(Relaxed) | HAS_HEIR, Relaxed);
    }

    #[inline(always)]
    pub(super) fn has_heir(self) -> bool {
        self.shape().0 & HAS_HEIR != 0 && !self.shape().is_linked()
    }

    /// The parts of a large Boolean sum.
    #[inline]
    pub(crate) fn link(self) -> Option<Link<'a>> {
        Shape(self.header[SHAPE].load(Relaxed)).is_linked().then(|| {
            let (own, tail) = self.payload().split_last_chunk().expect("a link has its tail");
            let [base, count, hash, chain] = tail.each_ref().map(|word| word.load(Relaxed));
            let [_, depth, kinds, _] = chain.to_le_bytes();
            Link { own, base: Term(base), count, hash, depth, later_kinds: Kinds(kinds) }
        })
    }

    /// A link's last word is odd, so no other sum has its payload.
    #[inline(always)]
    pub(crate) fn is(self, shape: Shape, payload: &[u32]) -> bool {
        // A difference is too rare to stop early for.
        let difference = |all, words: &[AtomicU32], values: &[u32]| {
            words.iter().zip(values).fold(all, |all, (word, value)| all | word.load(Relaxed) ^ value)
        };
        (self.shape().0 ^ shape.0) & !HAS_HEIR == 0 && {
            let ((blocks, words), (others, values)) =
                (self.rest[..payload.len()].as_chunks::<8>(), payload.as_chunks::<8>());
            let rest = difference(0, words, values);
            blocks.iter().zip(others).fold(rest, |all, (words, values)| difference(all, words, values)) == 0
        }
    }

    /// Fills `payload`, which is as long as the node's.
    #[inline(always)]
    pub(crate) fn copy_to(self, payload: &mut [u32]) {
        self.rest[..payload.len()].iter().zip(payload).for_each(|(word, value)| *value = word.load(Relaxed));
    }

    #[inline]
    pub(crate) fn kind(self) -> Kind {
        self.shape().kind()
    }

    #[inline]
    pub(crate) fn is_sum(self) -> bool {
        matches!(self.kind(), Kind::Sum | Kind::WeightedSum)
    }

    /// Whether it is a term that a sum holds as it is: neither `0` nor a sum.
    #[inline(always)]
    pub(crate) fn is_atom(self) -> bool {
        const OPENED: u32 =
            1 << Kind::Zero as u32 | 1 << Kind::Sum as u32 | 1 << Kind::WeightedSum as u32 | 1 << SET_OF_PLACES;
        const ATOMS: u32 = !OPENED & ((1 << ONLY_A_VALUE) - 1);
        ATOMS >> (self.header[SHAPE].load(Relaxed) & (ONLY_A_VALUE | 15)) & 1 == 1
    }

    /// False for applications, and for combinations that are not a sum in normal form.
    #[inline]
    pub(crate) fn is_term(self) -> bool {
        self.header[SHAPE].load(Relaxed) & ONLY_A_VALUE == 0
    }

    #[inline]
    pub(crate) fn null(self) -> Coefficient {
        Coefficient(self.header[NULL].load(Relaxed))
    }

    /// The word after the payload, which a node has only in a store with two layers. `0` and `1` have none, and
    /// their one row serves both layers.
    #[inline]
    pub(super) fn second_memo(self) -> Memo<'a> {
        match self.payload().len() {
            0 => self.first_memo(),
            length => Memo(&self.rest[length]),
        }
    }

    #[inline(always)]
    pub(super) fn first_memo(self) -> Memo<'a> {
        Memo(&self.header[MEMO])
    }

    #[inline(always)]
    pub(crate) fn memo(self) -> u32 {
        self.first_memo().get()
    }

    /// Whether the term has its transitions.
    #[inline]
    pub(crate) fn has_row(self) -> bool {
        self.memo() != 0
    }

    #[inline]
    pub(crate) fn set_memo(self, memo: u32) {
        self.first_memo().set(memo);
    }

    #[inline]
    pub(crate) fn mark(self) -> &'a AtomicU32 {
        &self.header[MARK]
    }

    #[inline]
    fn payload(self) -> &'a [AtomicU32] {
        &self.rest[..(self.header[SHAPE].load(Relaxed) >> LENGTH_SHIFT) as usize]
    }

    #[inline]
    fn word(self, index: usize) -> u32 {
        self.rest[index].load(Relaxed)
    }

    pub(crate) fn letter(self) -> Letter {
        self.word(0)
    }

    /// The left or only operand.
    #[inline]
    pub(crate) fn first(self) -> Term {
        Term(self.word(0))
    }

    #[inline]
    pub(crate) fn second(self) -> Term {
        Term(self.word(1))
    }

    /// The weight of a `LeftWeight`, `RightWeight` or `Scaled`, or the first of a `WeightedSum`.
    #[inline]
    pub(crate) fn weight(self) -> Coefficient {
        Coefficient(self.word(1))
    }

    /// The number of a `State`'s datum.
    pub(crate) fn datum(self) -> u32 {
        self.word(1)
    }

    #[inline]
    pub(crate) fn function(self) -> FunctionId {
        FunctionId(self.word(self.payload().len() - 1))
    }

    /// The operands of a `Call`, an `Operation`, an `Application` or a `Scaled`.
    #[inline]
    pub(crate) fn arguments(self) -> impl DoubleEndedIterator<Item = Value> + ExactSizeIterator + use<'a> {
        let payload = self.payload();
        payload[..payload.len() - 1].iter().map(|word| Value(word.load(Relaxed)))
    }

    /// The summands of a sum that is stored as a bit set.
    #[inline]
    pub(crate) fn places(self) -> Option<Places> {
        self.shape().is_set().then(|| Places::read(self.payload(), |word| word.load(Relaxed)))
    }

    /// The summands of a sum or a combination, in an order that must not become visible.
    #[inline(always)]
    pub(crate) fn summands(self) -> Summands<'a> {
        match self.places() {
            Some(places) => Summands::Set(places, self.store),
            None if let Some(link) = self.link() => {
                Summands::Linked(link.own.iter(), link.base, link.count, self.store)
            }
            None if self.kind() == Kind::WeightedSum => Summands::Weighted(self.payload().as_chunks().0.iter()),
            None => Summands::Plain(self.payload().iter()),
        }
    }

    /// The two sides of a `Plus`, or the operand of a `LeftWeight` with its weight.
    pub(crate) fn written_summands(self) -> Summands<'a> {
        match self.kind() {
            Kind::LeftWeight => Summands::Weighted(self.payload().as_chunks().0.iter()),
            _ => Summands::Plain(self.payload().iter()),
        }
    }

    /// The operands of a `Call` or an `Operation`.
    #[inline]
    pub(crate) fn operands(self) -> Operands<'a> {
        let payload = self.payload();
        Operands(payload[..payload.len() - 1].iter())
    }

    /// The nodes directly below this one.
    pub(crate) fn children(self) -> impl Iterator<Item = Term> + use<'a> {
        let payload = self.payload();
        let children = match self.kind() {
            Kind::Sum | Kind::WeightedSum => self.summands(),
            Kind::Zero | Kind::One | Kind::Product | Kind::Plus | Kind::Star => Summands::Plain(payload.iter()),
            _ => Summands::Plain(payload[..payload.len() - 1].iter()),
        };
        children.map(|(_, child)| Value(child.0).node())
    }

    /// The weights written in this node.
    pub(crate) fn coefficients(self) -> impl Iterator<Item = Coefficient> + use<'a> {
        let is_weighted =
            matches!(self.kind(), Kind::WeightedSum | Kind::LeftWeight | Kind::RightWeight | Kind::Scaled);
        self.payload()
            .iter()
            .skip(1)
            .step_by(2)
            .take_while(move |_| is_weighted)
            .map(|word| Coefficient(word.load(Relaxed)))
    }
}
