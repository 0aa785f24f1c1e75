//! Takes expressions apart. Every walk keeps its own stack, and meets a shared part once.

use std::convert::Infallible;

use ahash::AHashMap;

use crate::syntax::{Expr, Node, NodeId, Parts};

/// The outermost construct of an [`Expr`], to `match` on.
///
/// A weight is given as it prints, since an expression belongs to no semiring yet:
/// [`Semiring::parse`](crate::weight::Semiring::parse) or `parse::<Weight>()` gives its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum View<'a> {
    /// `0`, the empty series.
    Zero,
    /// `1`, the empty word.
    One,
    /// A letter, by its name.
    Letter(&'a str),
    /// A regex's class: sorted, disjoint ranges of characters, ends included.
    Class(&'a [(char, char)]),
    /// `E+F+…`, of two or more. A summand with a coefficient is a [`LeftWeight`](Self::LeftWeight).
    Sum(&'a [Expr]),
    /// `E.F.…`, of two or more.
    Product(&'a [Expr]),
    /// `E*`
    Star(&'a Expr),
    /// `E{min,max}`, or `E{min,}` with no `max`. `E?` is `E{0,1}`.
    Repeat(&'a Expr, u32, Option<u32>),
    /// `[k]*>E`
    LeftWeight(&'a str, &'a Expr),
    /// `E<*[k]`
    RightWeight(&'a Expr, &'a str),
    /// A function or an operator, by its name: `E&F` is `And`, and `E:F` is `Shuffle`.
    Call(&'a str, &'a [Expr]),
    /// `(?<name>E)`
    Group(&'a str, &'a Expr),
    /// `\k<name>`
    Reference(&'a str),
}

impl Expr {
    /// The outermost construct and its parts. Nothing is copied.
    pub fn view(&self) -> View<'_> {
        let children = self.children();
        match &self.link().head {
            Node::Zero => View::Zero,
            Node::One => View::One,
            Node::Letter(name) => View::Letter(name),
            Node::Class(ranges) => View::Class(ranges),
            Node::Sum(_) => View::Sum(children),
            Node::Product(_) => View::Product(children),
            Node::Star(_) => View::Star(&children[0]),
            &Node::Repeat { min, max, .. } => View::Repeat(&children[0], min, max),
            Node::LeftWeight(weight, _) => View::LeftWeight(weight, &children[0]),
            Node::RightWeight(_, weight) => View::RightWeight(&children[0], weight),
            Node::Call(name, _) => View::Call(name, children),
            Node::Group(name, _) => View::Group(name, &children[0]),
            Node::Reference(name) => View::Reference(name),
        }
    }

    /// The expressions directly below this one, from left to right.
    pub fn children(&self) -> &[Expr] {
        self.link().children()
    }

    /// The letters, constants, weights and operators, with shared parts and repeats written out: `a.b*` has 4.
    /// It takes no walk, and stops at `u64::MAX`.
    pub fn size(&self) -> u64 {
        self.link().size
    }

    /// Each distinct part once, children first and so the expression itself last.
    pub fn subterms(&self) -> Vec<Expr> {
        self.distinct().into_iter().map(|(part, _)| part.clone()).collect()
    }

    /// Computes a value from the leaves up. `visit` gets each distinct part once, with the values of its children.
    ///
    /// ```
    /// use derivata::{Expr, View};
    ///
    /// let height = |part: &Expr, below: &[u32]| {
    ///     below.iter().max().unwrap_or(&0) + u32::from(matches!(part.view(), View::Star(_)))
    /// };
    /// assert_eq!("(a*.b)*+c*".parse::<Expr>()?.fold(height), 2);
    /// # Ok::<(), derivata::Error>(())
    /// ```
    pub fn fold<T: Clone>(&self, mut visit: impl FnMut(&Expr, &[T]) -> T) -> T {
        let Ok(value) = self.try_fold(|part, below| Ok::<T, Infallible>(visit(part, below)));
        value
    }

    /// A [`fold`](Self::fold) that ends at the first error.
    pub fn try_fold<T: Clone, E>(&self, mut visit: impl FnMut(&Expr, &[T]) -> Result<T, E>) -> Result<T, E> {
        let (mut values, mut below) = (Vec::<T>::new(), Vec::new());
        for (part, children) in self.distinct() {
            below.clear();
            below.extend(children.iter().map(|&child| values[child as usize].clone()));
            values.push(visit(part, &below)?);
        }
        Ok(values.pop().expect("an expression is a part of itself"))
    }

    /// The distinct parts, each with the places of its children in this list.
    pub(super) fn distinct(&self) -> Vec<(&Expr, Parts)> {
        let mut parts = Vec::new();
        let (mut by_address, mut by_structure) = (AHashMap::<usize, NodeId>::new(), AHashMap::new());
        let mut pending = vec![(self, false)];
        while let Some((part, is_ready)) = pending.pop() {
            if is_ready {
                let children: Parts = part.children().iter().map(|child| by_address[&child.address()]).collect();
                let id = *by_structure.entry((&part.link().head, children.clone())).or_insert_with(|| {
                    parts.push((part, children));
                    parts.len() as NodeId - 1
                });
                by_address.insert(part.address(), id);
            } else if !by_address.contains_key(&part.address()) {
                pending.push((part, true));
                pending.extend(part.children().iter().rev().map(|child| (child, false)));
            }
        }
        parts
    }
}
