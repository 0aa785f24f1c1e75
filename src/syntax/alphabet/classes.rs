//! The letters of a regex: the sets of characters that it cannot tell apart.

use std::sync::OnceLock;

use ahash::AHashMap;
use parking_lot::Mutex;

use super::Letter;
use crate::base::bounds::{self, LETTERS};
use crate::base::error::Result;
use crate::base::limits::Watch;
use crate::syntax::class::{self, Cutting, Ranges};
use crate::syntax::{Expr, Node, NodeId, Syntax};

/// The classes that views name. Finding the letters of each takes a pass over the alphabet.
const LABELLED: usize = 64;

#[derive(Debug)]
pub(super) struct Classes {
    cutting: Cutting,
    pub(super) exprs: Vec<Expr>,
    parts: OnceLock<Vec<Vec<(char, char)>>>,
    /// The first written classes, by their letters.
    written_labels: OnceLock<AHashMap<Vec<Letter>, String>>,
    short_names: Mutex<AHashMap<Vec<Letter>, String>>,
}

impl Classes {
    pub(super) fn of(exprs: &[Expr], watch: &Watch) -> Result<Self> {
        let (mut singles, mut classes) = (Vec::new(), Vec::new());
        for expr in exprs {
            for (_, node) in expr.labelled_nodes() {
                match node {
                    Node::Letter(name) => singles.extend(name.parse().ok().map(|c| [(c, c)])),
                    Node::Class(ranges) => classes.push(&**ranges),
                    // A complement has the characters that are not written, too.
                    Node::Call(name, _) if expr.syntax() == Syntax::Extended && **name == *"Not" => {
                        classes.push(class::EVERYTHING)
                    }
                    _ => {}
                }
            }
        }
        if singles.len() > 2 * LETTERS {
            return Err(bounds::exceeded("the alphabet", LETTERS, "letters"));
        }
        classes.extend(singles.iter().map(|single| &single[..]));
        Ok(Classes {
            cutting: Cutting::of(&classes, watch)?,
            exprs: exprs.to_vec(),
            parts: OnceLock::new(),
            written_labels: OnceLock::new(),
            short_names: Mutex::default(),
        })
    }

    pub(super) fn len(&self) -> usize {
        self.cutting.firsts.len()
    }

    /// The characters of each letter.
    pub(super) fn parts(&self) -> &[Vec<(char, char)>] {
        self.parts.get_or_init(|| class::parts(self.ranges()))
    }

    pub(super) fn ranges(&self) -> Vec<(char, char, Letter)> {
        self.cutting.ranges()
    }

    pub(super) fn letter_of(&self, c: char) -> Option<Letter> {
        self.cutting.letter_of(c)
    }

    /// The letter that is `c` and nothing else.
    pub(super) fn alone(&self, c: char) -> Option<Letter> {
        self.letter_of(c).filter(|&letter| self.cutting.firsts[letter as usize].1)
    }

    /// A character of the letter that is easy to read and type.
    pub(super) fn example(&self, letter: Letter) -> char {
        let ranges = &self.parts()[letter as usize];
        let first_in = |(low, high): (char, char)| {
            let (first, _) = ranges.get(ranges.partition_point(|&(_, last)| last < low))?;
            (*first <= high).then_some(low.max(*first))
        };
        [('a', 'z'), ('0', '9'), ('!', '~'), (' ', ' ')].into_iter().find_map(first_in).unwrap_or(ranges[0].0)
    }

    /// The letters of a written class, in order. It walks the shorter of the two lists.
    pub(super) fn letters_in(&self, ranges: &Ranges) -> Vec<Letter> {
        if ranges.len() > self.len() {
            let letters = (0..).zip(&self.cutting.firsts);
            return letters.filter(|(_, first)| class::contains(ranges, first.0)).map(|(letter, _)| letter).collect();
        }
        let letters_between = |&(low, high): &(char, char)| {
            self.cutting.firsts.partition_point(|first| first.0 < low)
                ..self.cutting.firsts.partition_point(|first| first.0 <= high)
        };
        ranges.iter().flat_map(letters_between).map(|letter| letter as Letter).collect()
    }

    fn written(&self) -> impl Iterator<Item = (String, &Ranges)> {
        fn class<'a>(expr: &'a Expr) -> impl Fn((NodeId, &'a Node)) -> Option<(String, &'a Ranges)> {
            |(id, node)| {
                if let Node::Class(ranges) = node { Some((expr.class_label(id, ranges), &**ranges)) } else { None }
            }
        }
        self.exprs.iter().flat_map(|expr| expr.labelled_nodes().filter_map(class(expr))).take(LABELLED)
    }

    pub(super) fn written_label(&self, letters: impl Iterator<Item = Option<Letter>>) -> Option<&str> {
        let labels = self
            .written_labels
            .get_or_init(|| self.written().map(|(label, ranges)| (self.letters_in(ranges), label)).collect());
        if labels.is_empty() {
            return None;
        }
        let mut letters: Vec<Letter> = letters.collect::<Option<_>>()?;
        letters.sort_unstable();
        labels.get(&letters).map(String::as_str)
    }

    pub(super) fn short_name(&self, letters: &[Letter]) -> String {
        let name = || {
            let ranges = class::union(letters.iter().flat_map(|&letter| self.parts()[letter as usize].iter().copied()));
            let written: Vec<_> = self.written().collect();
            class::short_name(&ranges, &written.iter().map(|(label, ranges)| (&**label, *ranges)).collect::<Vec<_>>())
        };
        self.short_names.lock().entry(letters.to_vec()).or_insert_with(name).clone()
    }
}
