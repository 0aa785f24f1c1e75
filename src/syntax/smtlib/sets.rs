//! The sets of strings that a script builds. A formula is one too: the values of the variable that satisfy it.
//!
//! Those that speak of the variable become the expression. The others are decided here.

use std::ops::{Range, RangeInclusive};
use std::rc::Rc;

use super::items::CHARACTERS;
use crate::base::error::Result;
use crate::base::limits::Watch;
use crate::language::{Language, Languages};
use crate::syntax::{ExprBuilder, Node, NodeId};

pub(super) type SetId = usize;

pub(super) const NONE: SetId = 0;
pub(super) const ANY: SetId = 1;
pub(super) const ALL: SetId = 2;

/// The theory counts the surrogates as characters, and text cannot hold them. Each is written as the
/// private-use character that is `STAND_IN` above it.
pub(super) const SURROGATES: RangeInclusive<u32> = 0xd800..=0xdfff;
const STAND_IN: u32 = 0x10_0000;

pub(super) enum Set {
    Word(Rc<[u32]>),
    Range(u32, u32),
    Concat(Vec<SetId>),
    Union(Vec<SetId>),
    Inter(Vec<SetId>),
    /// The strings that an odd number have.
    Odd(Vec<SetId>),
    Comp(SetId),
    Loop(SetId, u32, Option<u32>),
}

impl Set {
    fn parts(&self) -> &[SetId] {
        match self {
            Set::Word(_) | Set::Range(..) => &[],
            Set::Concat(parts) | Set::Union(parts) | Set::Inter(parts) | Set::Odd(parts) => parts,
            Set::Comp(inner) | Set::Loop(inner, ..) => std::slice::from_ref(inner),
        }
    }
}

pub(super) struct Sets {
    /// Parts come before what they make up.
    table: Vec<(Set, Range<usize>)>,
    pub(super) store: Languages,
    /// The languages of the first sets.
    languages: Vec<Language>,
    /// Where the sets that are added now were written.
    pub(super) span: Range<usize>,
}

impl Sets {
    pub(super) fn new(watch: &Watch) -> Self {
        let constants = [Set::Union(Vec::new()), Set::Range(0, CHARACTERS - 1), Set::Loop(ANY, 0, None)];
        let table = constants.into_iter().map(|set| (set, 0..0)).collect();
        Sets { table, store: Languages::new(CHARACTERS, watch), languages: Vec::new(), span: 0..0 }
    }

    pub(super) fn add(&mut self, set: Set) -> SetId {
        self.store.held += 128 + size_of_val(set.parts());
        self.table.push((set, self.span.clone()));
        self.table.len() - 1
    }

    /// A conjunction or a disjunction. One whose parts are all constant is [`ALL`] or [`NONE`].
    pub(super) fn connect(&mut self, is_conjunction: bool, mut parts: Vec<SetId>) -> SetId {
        let (unit, zero) = if is_conjunction { (ALL, NONE) } else { (NONE, ALL) };
        parts.retain(|&part| part != unit);
        match *parts {
            _ if parts.contains(&zero) => zero,
            [] => unit,
            [only] => only,
            _ => self.add(if is_conjunction { Set::Inter(parts) } else { Set::Union(parts) }),
        }
    }

    pub(super) fn negate(&mut self, formula: SetId) -> SetId {
        match formula {
            NONE => ALL,
            ALL => NONE,
            _ => self.add(Set::Comp(formula)),
        }
    }

    pub(super) fn xor(&mut self, mut parts: Vec<SetId>) -> SetId {
        let is_negated = parts.iter().filter(|&&part| part == ALL).count() % 2 == 1;
        parts.retain(|&part| part != ALL && part != NONE);
        let odd = if parts.len() > 1 { self.add(Set::Odd(parts)) } else { parts.pop().unwrap_or(NONE) };
        if is_negated { self.negate(odd) } else { odd }
    }

    pub(super) fn contains(&mut self, set: SetId, word: &[u32]) -> Result<bool> {
        let language = self.language(set)?;
        Ok(self.store.accepts(language, word)?)
    }

    pub(super) fn are_equal(&mut self, left: SetId, right: SetId) -> Result<bool> {
        let (left, right) = (self.language(left)?, self.language(right)?);
        let difference = self.store.differing(left, right);
        Ok(self.store.is_empty(difference)?)
    }

    fn language(&mut self, id: SetId) -> Result<Language> {
        let store = &mut self.store;
        while self.languages.len() <= id {
            store.poll()?;
            let set = &self.table[self.languages.len()].0;
            let parts: Vec<Language> = set.parts().iter().map(|&part| self.languages[part]).collect();
            self.languages.push(match *set {
                Set::Word(ref word) => {
                    let letters: Vec<_> = word.iter().map(|&code| store.class(Some(code..code + 1))).collect();
                    store.product(letters.into_iter())?
                }
                Set::Range(first, last) => store.class(Some(first..last + 1)),
                Set::Concat(_) => store.product(parts.into_iter())?,
                Set::Union(_) => store.union(&parts),
                Set::Inter(_) => store.meet(&parts),
                Set::Odd(_) => parts.into_iter().fold(Language::ZERO, |odd, part| store.differing(odd, part)),
                Set::Comp(_) => store.not(parts[0]),
                Set::Loop(_, min, max) => store.repeat(parts[0], min, max),
            });
        }
        Ok(self.languages[id])
    }

    /// Adds the nodes of `root` and of no other set, so that only its characters make the alphabet.
    pub(super) fn write(&mut self, root: SetId, builder: &mut ExprBuilder) -> Result<()> {
        let mut is_needed = vec![false; root + 1];
        is_needed[root] = true;
        for id in (0..=root).rev() {
            if is_needed[id] {
                let set = &self.table[id].0;
                let universe = matches!(set, Set::Comp(_)).then_some(&ALL);
                set.parts().iter().chain(universe).for_each(|&part| is_needed[part] = true);
            }
        }
        let mut nodes: Vec<NodeId> = vec![0; root + 1];
        for (id, (set, span)) in self.table[..=root].iter().enumerate().filter(|&(id, _)| is_needed[id]) {
            self.store.poll()?;
            let mut parts: Vec<NodeId> = set.parts().iter().map(|&part| nodes[part]).collect();
            let call = |name: &str, arguments: &[NodeId]| Node::Call(name.into(), arguments.into());
            if let Set::Word(word) = set {
                for &code in word.iter() {
                    self.store.poll()?;
                    parts.push(builder.letter(character(code).encode_utf8(&mut [0; 4]), span.clone())?);
                }
            }
            let node = match (set, &*parts) {
                (Set::Comp(_), _) => call("And", &[nodes[ALL], builder.add(call("Not", &parts), span.clone())?]),
                (Set::Loop(_, 0, None), _) => Node::Star(parts[0]),
                (&Set::Loop(_, min, max), _) => Node::Repeat { inner: parts[0], min, max },
                (&Set::Range(first, last), _) if first == last => Node::Letter(character(first).to_string().into()),
                (&Set::Range(first, last), _) => Node::Class(class(first, last)),
                (_, &[only]) => {
                    nodes[id] = only;
                    continue;
                }
                (Set::Word(_), []) => Node::One,
                (_, []) => Node::Zero,
                (Set::Word(_) | Set::Concat(_), _) => Node::Product(parts.into()),
                (Set::Union(_), _) => Node::Sum(parts.into()),
                (Set::Inter(_), _) => call("And", &parts),
                (Set::Odd(_), _) => call("Xor", &parts),
            };
            nodes[id] = builder.add(node, span.clone())?;
        }
        Ok(())
    }
}

fn character(code: u32) -> char {
    char::from_u32(code).or(char::from_u32(STAND_IN + code)).expect("only a surrogate is no character")
}

fn class(first: u32, last: u32) -> Box<[(char, char)]> {
    let (low, high) = (*SURROGATES.start(), *SURROGATES.end());
    let plain = (
        if SURROGATES.contains(&first) { high + 1 } else { first },
        if SURROGATES.contains(&last) { low - 1 } else { last },
    );
    let ranges = [plain, (first.max(low), last.min(high))].into_iter().filter(|(first, last)| first <= last);
    ranges.map(|(first, last)| (character(first), character(last))).collect()
}
