//! The constructors of terms. Each applies the identities, so every term is in normal form.

use std::sync::atomic::Ordering::Relaxed;

use smallvec::SmallVec;

use super::{Algebra, Identities};
use crate::store::node::Shape;
use crate::store::{Coefficient, FunctionId, Kind, Role, Term, Value};

impl Algebra<'_> {
    #[inline]
    pub(super) fn is_trivial(&self) -> bool {
        self.store.identities == Identities::Trivial
    }

    /// The letter at this place in the alphabet.
    pub fn letter(&mut self, letter: u32) -> Term {
        if letter < self.store.alphabet.len() { self.intern(Kind::Letter, &[letter]) } else { Term::ZERO }
    }

    /// `inner*`, unless the weight that `inner` gives to the empty word has no star.
    pub fn star(&mut self, inner: Term) -> Option<Term> {
        let store = self.store;
        store.weights.arithmetic.star(self.null(inner))?;
        let is_absorbed = store.identities == Identities::Strong
            && store.has_sets
            && matches!(store.node(inner).kind(), Kind::One | Kind::Star);
        Some(match inner {
            Term::ZERO => Term::ONE,
            _ if is_absorbed => inner,
            _ => self.intern(Kind::Star, &[inner.0]),
        })
    }

    /// `[weight]*>term`.
    pub fn left_weighted(&mut self, weight: Coefficient, term: Term) -> Term {
        if self.is_trivial() {
            self.weighted(Kind::LeftWeight, term, weight)
        } else {
            self.sum_to_term(&[(weight, Value::pure(term))])
        }
    }

    /// `term<*[weight]`.
    pub fn right_weighted(&mut self, term: Term, weight: Coefficient) -> Term {
        self.weighted(Kind::RightWeight, term, weight)
    }

    fn weighted(&mut self, kind: Kind, term: Term, weight: Coefficient) -> Term {
        match (term, weight) {
            (Term::ZERO, _) | (_, Coefficient::ZERO) => Term::ZERO,
            (_, Coefficient::ONE) => term,
            _ => self.intern(kind, &[term.0, weight.0]),
        }
    }

    /// `function(toExp(m), …)`.
    #[inline]
    pub fn call(&mut self, function: FunctionId, arguments: &[Value]) -> Term {
        if self.store.identities == Identities::Strong {
            return self.undrafted(|algebra| algebra.strong_call(function, arguments));
        }
        let mut payload = std::mem::take(&mut self.local.payload);
        payload.clear();
        if self.store.has_mere_values.load(Relaxed) {
            payload.extend(arguments.iter().map(|&argument| self.to_term(argument).0));
        } else {
            payload.extend(arguments.iter().map(|argument| argument.node().0));
        }
        self.applied(Kind::Call, function, payload)
    }

    /// An operator on these operands, after its laws, or a group around its one operand.
    #[inline]
    pub fn operation(&mut self, operator: FunctionId, operands: &[Term]) -> Term {
        let store = self.store;
        let simpler = match store.weights.signature(operator).role {
            Role::Operator => self.undrafted(|algebra| store.constructor(operator).simplify(algebra, operands)),
            _ => operands.contains(&Term::ZERO).then_some(Term::ZERO),
        };
        simpler.unwrap_or_else(|| {
            let payload: SmallVec<[u32; 4]> = operands.iter().map(|term| term.0).chain([operator.0]).collect();
            self.intern_last(Shape::new(Kind::Operation, payload.len()), &payload)
        })
    }

    /// `\k<x>` for the group `x`.
    pub fn reference(&mut self, group: FunctionId) -> Term {
        self.operation(FunctionId(group.0 + 1), &[])
    }

    /// A mark that reads only the empty word, with which a monad can note where an open group ends.
    pub fn group_end(&mut self, group: FunctionId) -> Term {
        self.operation(FunctionId(group.0 + 2), &[])
    }

    /// The state that carries the monad's datum with this number.
    pub(crate) fn state(&mut self, term: Term, datum: u32) -> Term {
        self.intern(Kind::State, &[term.0, datum])
    }

    /// Interns a call or an application, unless the identities make it zero. Takes back the payload buffer.
    #[inline]
    pub(super) fn applied(&mut self, kind: Kind, function: FunctionId, mut payload: Vec<u32>) -> Term {
        let is_zero = self.store.weights.signature(function).vanishes(&payload);
        payload.push(function.0);
        let term = if is_zero { Term::ZERO } else { self.intern_last(Shape::new(kind, payload.len()), &payload) };
        self.local.payload = payload;
        term
    }

    /// `[k]*>toExp(m) + …` for the parts `(k, m)`. It stores no combination on the way.
    #[inline]
    pub fn sum_to_term(&mut self, parts: &[(Coefficient, Value)]) -> Term {
        if let &[(Coefficient::ONE, value)] = parts {
            return self.to_term(value);
        }
        if self.is_trivial() {
            return self.nested_sum(parts);
        }
        if let Some(union) = self.unite::<true>(parts) {
            return union.node();
        }
        let mut summands = self.take_summands();
        for &(weight, value) in parts {
            let term = self.to_term(value);
            self.gather(&mut summands, weight, self.store.atoms(term));
        }
        if let Some(everything) = self.store.everything()
            && summands.contains(&(u64::from(everything.0) << 32 | u64::from(Coefficient::ONE.0)))
        {
            self.local.summands = summands;
            return everything;
        }
        self.collect(summands).node()
    }

    fn nested_sum(&mut self, parts: &[(Coefficient, Value)]) -> Term {
        parts.iter().fold(Term::ZERO, |sum, &(weight, value)| {
            let term = self.to_term(value);
            match (sum, self.left_weighted(weight, term)) {
                (Term::ZERO, other) | (other, Term::ZERO) => other,
                (left, right) => self.intern(Kind::Plus, &[left.0, right.0]),
            }
        })
    }
}
