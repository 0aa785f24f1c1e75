//! A pattern as it is written, with its anchors and all its groups.

use std::ops::{Index, IndexMut, Range};
use std::sync::Arc;

use regex_syntax::hir::Look;

use crate::base::error::{Error, ErrorKind};
use crate::syntax::class::Ranges;

pub(super) type Id = usize;

#[derive(Clone)]
pub(super) enum Piece {
    Empty,
    Character(char),
    /// No character, or several.
    Set(Arc<Ranges>),
    Anchor(Look),
    Chain(Vec<Id>),
    Choice(Vec<Id>),
    All(Vec<Id>),
    Not(Id),
    Star(Id),
    Repeat {
        inner: Id,
        min: u32,
        max: Option<u32>,
    },
    /// Groups count from 0 here.
    Group(usize, Id),
    Reference(usize),
}

impl Piece {
    pub(super) fn of_set(ranges: Arc<Ranges>) -> Self {
        match *ranges {
            [(first, last)] if first == last => Piece::Character(first),
            _ => Piece::Set(ranges),
        }
    }

    pub(super) fn children(&self) -> &[Id] {
        match self {
            Piece::Empty | Piece::Character(_) | Piece::Set(_) | Piece::Anchor(_) | Piece::Reference(_) => &[],
            Piece::Chain(parts) | Piece::Choice(parts) | Piece::All(parts) => parts,
            Piece::Not(inner) | Piece::Star(inner) | Piece::Repeat { inner, .. } | Piece::Group(_, inner) => {
                std::slice::from_ref(inner)
            }
        }
    }
}

pub(super) struct Group<'a> {
    pub(super) name: Option<&'a str>,
    pub(super) is_referenced: bool,
}

/// Children come before their parents.
pub(super) struct Tree<'a> {
    pub(super) text: &'a Arc<str>,
    pub(super) groups: Vec<Group<'a>>,
    pieces: Vec<(Piece, Range<usize>)>,
}

impl<'a> Tree<'a> {
    pub(super) fn new(text: &'a Arc<str>) -> Self {
        Tree { text, groups: Vec::new(), pieces: Vec::with_capacity(text.len().min(1024)) }
    }

    pub(super) fn len(&self) -> usize {
        self.pieces.len()
    }

    pub(super) fn add(&mut self, piece: Piece, span: Range<usize>) -> Id {
        self.pieces.push((piece, span));
        self.pieces.len() - 1
    }

    /// One part stands for itself; several are joined by `make`.
    pub(super) fn join(&mut self, parts: Vec<Id>, span: Range<usize>, make: fn(Vec<Id>) -> Piece) -> Id {
        match parts[..] {
            [only] => only,
            _ => self.add(make(parts), span),
        }
    }

    pub(super) fn span(&self, id: Id) -> Range<usize> {
        self.pieces[id].1.clone()
    }

    pub(super) fn group_name(&self, number: usize) -> Box<str> {
        self.groups[number].name.map_or_else(|| (number + 1).to_string().into(), Box::from)
    }

    pub(super) fn error(&self, span: Range<usize>, message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Syntax, message).at(self.text, span)
    }
}

impl Index<Id> for Tree<'_> {
    type Output = Piece;

    fn index(&self, id: Id) -> &Piece {
        &self.pieces[id].0
    }
}

impl IndexMut<Id> for Tree<'_> {
    fn index_mut(&mut self, id: Id) -> &mut Piece {
        &mut self.pieces[id].0
    }
}
