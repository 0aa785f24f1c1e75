//! Operations on whole values, from which supports are made.

use smallvec::SmallVec;

use super::Algebra;
use crate::store::{Coefficient, Term, Value};
use crate::weight::WeightKind;

/// What one choice takes until all are combined.
const CHOICE_BYTES: usize = 24;

impl Algebra<'_> {
    /// One term for each choice of a summand from each hole, with the product of their coefficients.
    pub fn distribute(&mut self, holes: &[Value], mut build: impl FnMut(&mut Self, &[Term]) -> Term) -> Value {
        if holes.contains(&Value::ZERO) {
            return Value::ZERO;
        }
        let store = self.store;
        let mut rests: SmallVec<[_; 4]> = holes.iter().map(|&hole| store.summands(hole)).collect();
        let mut chosen: SmallVec<[Term; 8]> = SmallVec::new();
        // The product of the coefficients before each hole.
        let mut weights: SmallVec<[Coefficient; 8]> = SmallVec::from_slice(&[Coefficient::ONE]);
        let mut parts: SmallVec<[(Coefficient, Value); 8]> = SmallVec::new();
        loop {
            let place = chosen.len();
            if place == holes.len() {
                parts.push((weights[place], Value::pure(build(self, &chosen))));
                if self.is_capped(place, CHOICE_BYTES * parts.len()) {
                    return Value::ZERO;
                }
            } else if let Some((weight, summand)) = rests[place].next() {
                chosen.push(self.to_term(Value::pure(summand)));
                weights.push(store.weights.mul(weights[place], weight));
                continue;
            } else {
                rests[place] = store.summands(holes[place]);
            }
            weights.pop();
            if chosen.pop().is_none() {
                return self.combine(&parts);
            }
        }
    }

    /// One term, from the terms that the holes spell.
    pub fn spell_into(&mut self, holes: &[Value], build: impl FnOnce(&mut Self, &[Term]) -> Term) -> Value {
        let terms: SmallVec<[Term; 8]> = holes.iter().map(|&hole| self.to_term(hole)).collect();
        Value::pure(build(self, &terms))
    }

    /// The term that the value spells, without the common factor of its coefficients, and that factor as its weight.
    pub fn factored(&mut self, value: Value) -> Value {
        let (store, term) = (self.store, self.to_term(value));
        let summands = if self.is_trivial() { store.summands(value) } else { store.atoms(term) };
        if summands.len() == 0 || summands.clone().any(|(weight, _)| weight == Coefficient::ONE && self.is_coprime()) {
            return Value::pure(term);
        }
        let mut summands: SmallVec<[_; 16]> = summands.collect();
        let is_ordered =
            matches!(store.weights.kind, Some(WeightKind::Tropical | WeightKind::Arctic)) || self.is_coprime();
        if !is_ordered || self.is_trivial() {
            self.order().sort(store, &mut summands, |&(_, summand)| summand);
        }
        let mut weights: SmallVec<[_; 16]> = summands.iter().map(|&(weight, _)| weight).collect();
        self.work += weights.iter().map(|&weight| 8 + store.weights.work_on(weight)).sum::<usize>();
        let factor = store.weights.arithmetic.factor(&mut weights);
        if factor == Coefficient::ONE {
            return Value::pure(term);
        }
        let parts: SmallVec<[_; 16]> =
            weights.into_iter().zip(summands).map(|(weight, (_, summand))| (weight, Value::pure(summand))).collect();
        let rest = self.sum_to_term(&parts);
        self.combine(&[(factor, Value::pure(rest))])
    }

    /// Whether coefficients among which one is the semiring's one have no other common factor.
    fn is_coprime(&self) -> bool {
        matches!(
            self.store.weights.kind,
            Some(WeightKind::Bool | WeightKind::Nat | WeightKind::Mod(_) | WeightKind::Real)
        )
    }

    /// What a recursive `rule` gives for `term`, without recursion and with every result remembered under `name`.
    ///
    /// The rule asks its last argument for the results of strictly smaller terms. While one is not known yet it
    /// gets `None`, should return `None` too, and is run again later.
    pub fn rewrite(
        &mut self,
        name: &'static str,
        term: Term,
        mut rule: impl FnMut(&mut Self, Term, &mut dyn FnMut(Term) -> Option<Value>) -> Option<Value>,
    ) -> Value {
        if let Some(&value) = self.local.rewritten.get(&(name, term)) {
            return value;
        }
        let mut known = std::mem::take(&mut self.local.rewritten);
        let mut pending = vec![term];
        while let Some(&next) = pending.last() {
            let waiting = pending.len();
            let result = known.get(&(name, next)).copied().or_else(|| {
                rule(self, next, &mut |part| {
                    let result = known.get(&(name, part)).copied();
                    pending.extend(result.is_none().then_some(part));
                    result
                })
            });
            if self.is_capped(16, 32 * known.capacity() + 4 * pending.len()) || self.is_sound().is_err() {
                break;
            }
            if pending.len() == waiting {
                known.insert((name, next), result.unwrap_or(Value::pure(next)));
                pending.pop();
            }
        }
        let value = known.get(&(name, term)).copied().unwrap_or(Value::ZERO);
        self.local.rewritten = known;
        value
    }
}
