//! Products in normal form. Under the linear identities one is a list of its factors, which is built from its end.

use super::Algebra;
use crate::store::heirs::Factors;
use crate::store::node::Shape;
use crate::store::{Coefficient, Kind, Term};

/// Products of shorter products are quicker to make again than to remember.
const SHORTEST_REMEMBERED: usize = 8;
const LONGEST_RUN: usize = 64;

impl Algebra<'_> {
    /// `left.right`.
    #[inline]
    pub fn product(&mut self, left: Term, right: Term) -> Term {
        match (left, right) {
            (Term::ZERO, _) | (_, Term::ZERO) => Term::ZERO,
            (Term::ONE, other) | (other, Term::ONE) => other,
            _ if self.is_trivial() || self.store.node(left).kind() != Kind::Product => self.pair(left, right, &[]),
            _ => self.append(left, right),
        }
    }

    /// Takes some of the last factors off, and puts them in front of `rest`. It is one step between looks at the caps.
    pub(super) fn prepend_some(&mut self, factors: &mut &[Term], mut rest: Term) -> Term {
        let store = self.store;
        let is_cheap = |&&factor: &&Term| {
            let node = store.node(factor);
            !matches!(node.kind(), Kind::Zero | Kind::One | Kind::Product)
                && matches!(node.null(), Coefficient::ZERO | Coefficient::ONE)
        };
        let length = factors.iter().rev().take(LONGEST_RUN).take_while(is_cheap).count();
        if length == 0 || rest == Term::ZERO {
            return factors.split_off_last().map_or(rest, |&last| self.product(last, rest));
        }
        let mut run;
        (*factors, run) = factors.split_at(factors.len() - length);
        while let Some(&last) = run.split_off_last() {
            rest = if rest == Term::ONE { last } else { self.pair(last, rest, run) };
        }
        rest
    }

    /// The commonest node. `earlier` are the factors that will be put in front of it.
    #[inline(always)]
    fn pair(&mut self, left: Term, right: Term, earlier: &[Term]) -> Term {
        self.work += 2;
        self.store
            .heir(right, Shape::PRODUCT, &[left.0, right.0])
            .unwrap_or_else(|| self.intern_pair(left, right, earlier))
    }

    #[inline(never)]
    fn intern_pair(&mut self, left: Term, right: Term, earlier: &[Term]) -> Term {
        self.intern_before(Shape::PRODUCT, &[left.0, right.0], Factors::new(earlier))
    }

    /// Rebuilds the factors of `left` in front of `right`. Nested stars append the same factor to every
    /// suffix of one product, which remembering makes linear.
    fn append(&mut self, left: Term, right: Term) -> Term {
        let (mut suffixes, mut factors) = std::mem::take(&mut self.local.suffixes);
        let mut suffix = left;
        let (mut product, mut length) = loop {
            let node = self.store.node(suffix);
            if node.kind() != Kind::Product {
                break (self.pair(suffix, right, &factors), 1);
            }
            if let Some(&product) = self.local.products.get(&(suffix, right)) {
                break (product, SHORTEST_REMEMBERED);
            }
            suffixes.push(suffix);
            factors.push(node.first());
            suffix = node.second();
        };
        while let Some((suffix, factor)) = suffixes.pop().zip(factors.pop()) {
            product = self.pair(factor, product, &factors);
            length += 1;
            if length >= SHORTEST_REMEMBERED {
                self.local.products.insert((suffix, right), product);
            }
        }
        self.local.suffixes = (suffixes, factors);
        product
    }
}
