//! The constructors of derivatives' values, the monad's `bind`, and `toExp`.

use ahash::{AHashMap, AHashSet};
use smallvec::SmallVec;

use super::Algebra;
use crate::store::node::Shape;
use crate::store::{Coefficient, FunctionId, Kind, Term, Value};

/// Set in a value's memo, since the term that it spells may be `0`.
const SPELLED: u32 = 1;

impl Algebra<'_> {
    /// `k ▷ m ± …` for the parts `(k, m)`, with like summands collected.
    #[inline]
    pub fn combine(&mut self, parts: &[(Coefficient, Value)]) -> Value {
        if let &[(Coefficient::ONE, value)] = parts {
            return value;
        }
        if let Some(union) = self.unite::<false>(parts) {
            return union;
        }
        let mut summands = self.take_summands();
        for &(weight, value) in parts {
            self.gather(&mut summands, weight, self.store.summands(value));
        }
        self.collect(summands)
    }

    /// Turns each summand `s` into `change(toExp(s))`, and keeps its coefficient.
    #[inline]
    pub fn map(&mut self, value: Value, mut change: impl FnMut(&mut Self, Term) -> Term) -> Value {
        let parts = self.store.summands(value).map(|(weight, summand)| {
            let term = self.to_term(Value::pure(summand));
            (weight, Value::pure(change(self, term)))
        });
        let parts: SmallVec<[_; 8]> = parts.collect();
        self.combine(&parts)
    }

    /// The monad's bind: puts `then(term)` in the place of each term at a leaf of the value.
    pub fn bind(&mut self, value: Value, mut then: impl FnMut(&mut Self, Term) -> Value) -> Value {
        let mut bound: AHashMap<Term, Value> = AHashMap::new();
        let mut substitute = |algebra: &mut Self, bound: &AHashMap<Term, Value>, value: Value| {
            let parts = algebra.store.summands(value).map(|(weight, summand)| {
                (weight, bound.get(&summand).copied().unwrap_or_else(|| then(algebra, summand)))
            });
            let parts: Vec<_> = parts.collect();
            algebra.combine(&parts)
        };
        for application in self.store.applications([value]) {
            let node = self.store.node(application);
            let arguments: Vec<Value> = node.arguments().map(|argument| substitute(self, &bound, argument)).collect();
            let result = match node.kind() {
                Kind::Scaled => self.scale_right(arguments[0], node.weight()),
                _ => self.application(node.function(), &arguments),
            };
            bound.insert(application, result);
        }
        substitute(self, &bound, value)
    }

    /// The function applied to derivatives, as one summand. It is zero where the identities say so.
    pub fn application(&mut self, function: FunctionId, arguments: &[Value]) -> Value {
        let mut payload = std::mem::take(&mut self.local.payload);
        payload.clear();
        payload.extend(arguments.iter().map(|argument| argument.0));
        Value::pure(self.applied(Kind::Application, function, payload))
    }

    /// The whole value times `weight` from the right. Its terms stay as they are.
    pub fn scale_right(&mut self, value: Value, weight: Coefficient) -> Value {
        if self.store.weights.is_commutative
            || value == Value::ZERO
            || matches!(weight, Coefficient::ZERO | Coefficient::ONE)
        {
            self.combine(&[(weight, value)])
        } else {
            Value::pure(self.intern(Kind::Scaled, &[value.0, weight.0]))
        }
    }

    /// The paper's `toExp`: the term that the value spells.
    #[inline]
    pub fn to_term(&mut self, value: Value) -> Term {
        let node = self.store.node(value.node());
        if node.is_term() {
            return value.node();
        }
        if node.memo() == 0 {
            self.undrafted(|algebra| algebra.spell(value.node()));
        }
        Term(node.memo() & !SPELLED)
    }

    /// Spells inner values first, so that `to_term` never recurses.
    fn spell(&mut self, root: Term) {
        let store = self.store;
        let mut seen = AHashSet::new();
        for unspelled in store.below([root], |term, node| !node.is_term() && node.memo() == 0 && seen.insert(term)) {
            let node = store.node(unspelled);
            let term = match node.kind() {
                Kind::Application => self.call(node.function(), &node.arguments().collect::<Vec<_>>()),
                Kind::Scaled => {
                    let inner = self.to_term(Value::pure(node.first()));
                    self.right_weighted(inner, node.weight())
                }
                _ => {
                    let mut summands: Vec<_> = node.summands().collect();
                    if self.is_trivial() {
                        self.order().sort(store, &mut summands, |&(_, term)| term);
                    }
                    self.sum_to_term(
                        &summands.into_iter().map(|(weight, term)| (weight, Value::pure(term))).collect::<Vec<_>>(),
                    )
                }
            };
            if store.is_sound().is_err() {
                return;
            }
            node.set_memo(term.0 | SPELLED);
        }
    }

    /// The buffer that [`gather`](Self::gather) fills and [`collect`](Self::collect) takes back.
    #[inline]
    pub(super) fn take_summands(&mut self) -> Vec<u64> {
        let mut summands = std::mem::take(&mut self.local.summands);
        summands.clear();
        summands
    }

    #[inline]
    pub(super) fn gather(
        &self,
        into: &mut Vec<u64>,
        weight: Coefficient,
        summands: impl Iterator<Item = (Coefficient, Term)>,
    ) {
        summands.for_each(|(coefficient, term)| {
            into.push(u64::from(term.0) << 32 | u64::from(self.store.weights.mul(weight, coefficient).0));
        });
    }

    /// Collects like summands, drops those that vanish, and interns the rest.
    #[inline]
    pub(super) fn collect(&mut self, mut summands: Vec<u64>) -> Value {
        self.work += summands.len();
        summands.sort_unstable();
        let mut payload = std::mem::take(&mut self.local.payload);
        payload.clear();
        let mut is_weighted = false;
        for like in summands.chunk_by(|left, right| left >> 32 == right >> 32) {
            let coefficient = match *like {
                [only] => Coefficient(only as u32),
                [first, second] => self.store.weights.add(Coefficient(first as u32), Coefficient(second as u32)),
                _ => {
                    self.local.pairs.clear();
                    self.local
                        .pairs
                        .extend(like.iter().map(|&summand| (Coefficient::ONE, Coefficient(summand as u32))));
                    self.store.weights.dot(&self.local.pairs)
                }
            };
            if coefficient != Coefficient::ZERO {
                is_weighted |= coefficient != Coefficient::ONE;
                self.work += self.store.weights.work_on(coefficient);
                payload.extend([(like[0] >> 32) as u32, coefficient.0]);
            }
        }
        let value = match payload[..] {
            [] => Value::ZERO,
            _ if is_weighted => Value::spread(self.intern_last(Shape::new(Kind::WeightedSum, payload.len()), &payload)),
            [only, _] => Value(only),
            _ => {
                drop_coefficients(&mut payload);
                self.plain_sum(&mut payload)
            }
        };
        self.local.payload = payload;
        self.local.summands = summands;
        value
    }
}

/// Leaves the summands of `[summand, coefficient…]`.
#[inline]
fn drop_coefficients(payload: &mut Vec<u32>) {
    let count = payload.len() / 2;
    (1..count).for_each(|index| payload[index] = payload[2 * index]);
    payload.truncate(count);
}
