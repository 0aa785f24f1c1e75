//! The store of terms. Each distinct one is made once, and its number follows from the order of the calls alone.

use std::ops::Range;

use ahash::AHashMap;
use indexmap::IndexSet;
use smallvec::SmallVec;

use super::lengths::{ENDLESS, Lengths};
use crate::base::limits::Watch;
use crate::base::stop::Stop;

/// A term of one store.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Language(u32);

impl Language {
    pub(crate) const ZERO: Self = Language(0);
    pub(crate) const ONE: Self = Language(1);
    /// Any one letter.
    pub(crate) const ANY: Self = Language(2);
    /// Every word.
    pub(crate) const ALL: Self = Language(3);
}

pub(super) type Members = SmallVec<[Language; 4]>;

/// The count of a repeat without an upper one.
pub(super) const UNBOUNDED: u32 = u32::MAX;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Zero,
    One,
    /// Sorted ranges of letters that do not touch.
    Class(Box<[Range<u32>]>),
    Concat(Language, Language),
    Repeat(Language, u32, u32),
    /// Sorted, like the next.
    Union(Members),
    Meet(Members),
    Not(Language),
    Shuffle(Language, Language),
    Infiltrate(Language, Language),
}

impl Node {
    pub(super) fn children(&self) -> Members {
        match *self {
            Node::Zero | Node::One | Node::Class(_) => Members::new(),
            Node::Repeat(inner, ..) | Node::Not(inner) => Members::from_slice(&[inner]),
            Node::Concat(left, right) | Node::Shuffle(left, right) | Node::Infiltrate(left, right) => {
                Members::from_slice(&[left, right])
            }
            Node::Union(ref members) | Node::Meet(ref members) => members.clone(),
        }
    }
}

/// Consecutive letters that have the same derivative.
#[derive(Clone, Copy)]
pub(crate) struct Run {
    pub(crate) start: u32,
    pub(crate) end: u32,
    pub(crate) target: Language,
}

pub(super) struct Facts {
    pub(super) lengths: Lengths,
    /// No word is shorter, by the lengths or by what searches have learnt. [`ENDLESS`] if there is none.
    pub(super) floor: u64,
    /// Whether a word of the floor's length is known to exist.
    pub(super) is_floor_reached: bool,
    /// A hash that ignores counts and complements. Terms that share it may well include each other.
    pub(super) outline: u32,
    /// The factors of a concatenation, up to 255.
    pub(super) factors: u8,
    /// Where its derivatives are in `runs`.
    pub(super) row: Option<(usize, u32)>,
}

/// Terms over the letters below a number, with what is known of each.
pub(crate) struct Languages {
    pub(super) letters: u32,
    nodes: IndexSet<Node, ahash::RandomState>,
    facts: Vec<Facts>,
    pub(super) runs: Vec<Run>,
    pub(super) mirrors: AHashMap<Language, Language>,
    /// Steps so far. Searches share their effort by it and not by the clock, so that answers repeat.
    pub(super) work: u64,
    /// Work past this counts as the state cap.
    pub(super) allowance: u64,
    next_check: u64,
    listed_bytes: usize,
    /// The callers' memory, which counts towards the cap.
    pub(crate) held: usize,
    watch: Watch,
}

/// A term's node, facts and slots, with the room that growing tables leave.
const TERM_BYTES: usize = 160;
const CHECK_PERIOD: u64 = 1 << 13;

fn mix(left: u32, right: u32) -> u32 {
    (left.rotate_left(13) ^ right).wrapping_mul(0x9e37_79b1).wrapping_add(1)
}

impl Languages {
    pub(crate) fn new(letters: u32, watch: &Watch) -> Self {
        let mut languages = Languages {
            letters,
            nodes: IndexSet::default(),
            facts: Vec::new(),
            runs: Vec::new(),
            mirrors: AHashMap::new(),
            work: 0,
            allowance: u64::MAX,
            next_check: 0,
            listed_bytes: 0,
            held: 0,
            watch: watch.clone(),
        };
        let any = Node::Class(std::iter::once(0..letters).collect());
        for node in [Node::Zero, Node::One, any, Node::Repeat(Language::ANY, 0, UNBOUNDED)] {
            let lengths = languages.measure(&node);
            languages.insert(node, lengths);
        }
        languages
    }

    pub(super) fn node(&self, term: Language) -> &Node {
        &self.nodes[term.0 as usize]
    }

    pub(super) fn facts(&self, term: Language) -> &Facts {
        &self.facts[term.0 as usize]
    }

    pub(super) fn facts_mut(&mut self, term: Language) -> &mut Facts {
        &mut self.facts[term.0 as usize]
    }

    pub(super) fn lengths(&self, term: Language) -> Lengths {
        self.facts(term).lengths
    }

    pub(crate) fn has_empty_word(&self, term: Language) -> bool {
        self.lengths(term).least == 0
    }

    /// The term as the members of a union.
    pub(super) fn alternatives(&self, term: Language) -> Members {
        match self.node(term) {
            Node::Zero => Members::new(),
            Node::Union(members) => members.clone(),
            _ => Members::from_slice(&[term]),
        }
    }

    /// The first factor and the rest.
    pub(super) fn split_first(&self, term: Language) -> (Language, Language) {
        if let &Node::Concat(head, tail) = self.node(term) { (head, tail) } else { (term, Language::ONE) }
    }

    /// The term as a repeat, of one copy if it is none.
    pub(super) fn counted(&self, term: Language) -> (Language, u32, u32) {
        if let &Node::Repeat(inner, min, max) = self.node(term) { (inner, min, max) } else { (term, 1, 1) }
    }

    pub(crate) fn poll(&mut self) -> Result<(), Stop> {
        self.spend(1)
    }

    /// Counts work, and checks the caps from time to time.
    pub(crate) fn spend(&mut self, work: usize) -> Result<(), Stop> {
        self.work += work as u64;
        if self.work < self.next_check {
            return Ok(());
        }
        if self.work > self.allowance {
            return Err(Stop::MaxStates);
        }
        let rows = size_of::<Run>() * self.runs.capacity();
        self.watch.check(TERM_BYTES * self.facts.len() + rows + self.listed_bytes + self.held)?;
        self.next_check = self.work + CHECK_PERIOD;
        Ok(())
    }

    /// The node's term, or a constant if its lengths show that it is one.
    pub(super) fn intern(&mut self, node: Node) -> Language {
        self.work += 8;
        if let Some(index) = self.nodes.get_index_of(&node) {
            return Language(index as u32);
        }
        match self.measure(&node) {
            Lengths { least, most, .. } if least > most => Language::ZERO,
            Lengths { most: 0, .. } => Language::ONE,
            Lengths { full: Some((0, ENDLESS)), .. } => Language::ALL,
            lengths => self.insert(node, lengths),
        }
    }

    fn insert(&mut self, node: Node, lengths: Lengths) -> Language {
        let outline = |term: Language| self.facts(term).outline;
        let outline = match &node {
            Node::Zero | Node::One | Node::Not(_) => 0,
            Node::Class(_) => mix(1, self.facts.len() as u32),
            &Node::Repeat(inner, ..) => outline(inner),
            &(Node::Concat(left, right) | Node::Shuffle(left, right) | Node::Infiltrate(left, right)) => {
                mix(outline(left), outline(right))
            }
            Node::Union(members) | Node::Meet(members) => {
                members.iter().fold(0, |sum: u32, &member| sum.wrapping_add(outline(member)))
            }
        };
        let factors = match node {
            Node::Concat(left, right) => self.facts(left).factors.saturating_add(self.facts(right).factors),
            _ => 1,
        };
        self.listed_bytes += match &node {
            Node::Class(ranges) => size_of_val(&**ranges),
            Node::Union(members) | Node::Meet(members) => size_of::<Language>() * members.capacity(),
            _ => 0,
        };
        let (floor, is_floor_reached) = (lengths.least, lengths.least == 0);
        self.facts.push(Facts { lengths, floor, is_floor_reached, outline, factors, row: None });
        Language(self.nodes.insert_full(node).0 as u32)
    }

    fn measure(&self, node: &Node) -> Lengths {
        let of = |term: &Language| self.lengths(*term);
        match node {
            Node::Zero => Lengths::OF_ZERO,
            Node::One => Lengths::OF_ONE,
            Node::Class(ranges) => Lengths::of_class(ranges.first() == Some(&(0..self.letters))),
            Node::Concat(left, right) | Node::Shuffle(left, right) => of(left).then(of(right)),
            Node::Infiltrate(left, right) => of(left).overlaid(of(right)),
            &Node::Repeat(ref inner, min, max) => {
                of(inner).repeated(min.into(), if max == UNBOUNDED { ENDLESS } else { max.into() })
            }
            Node::Union(members) => members.iter().map(of).fold(Lengths::OF_ZERO, Lengths::or),
            Node::Meet(members) => members.iter().map(of).fold(of(&Language::ALL), Lengths::and),
            Node::Not(inner) => of(inner).complement(),
        }
    }
}
