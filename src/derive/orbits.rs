//! Runs ahead through calls in which a letter changes only the coefficients of some arguments.
//!
//! Such an argument is a vector under a plan, so it needs no rows, and the call over it is its heir: a step is one
//! sparse product and one probe. The calls are a table with one tuple a step, which is filled argument by argument.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::Deriver;
use super::buffers::Packed;
use super::packed::{LONGEST, draft_collected};
use super::plans::{Plan, is_light, is_weighted};
use super::tuples::MOST_LETTERS;
use crate::base::stop::Stop;
use crate::store::node::Shape;
use crate::store::{Kind, Layer, Node, Signature, Term, Value};
use crate::support::{Calls, Sums};
use crate::syntax::Letter;
use crate::term::{Draft, Identities};

/// An argument that keeps its terms.
struct Vector {
    place: usize,
    plan: Arc<Plan>,
    /// Its payload at each step, and the length of one.
    payloads: Vec<u32>,
    length: usize,
}

/// A call's derivatives by the powers of one letter.
struct Orbit<'a> {
    signature: &'a Signature,
    /// The payload of each call, from the first on, and the length of one. All other arguments have rows.
    tuples: Vec<u32>,
    length: usize,
    vectors: Vec<Vector>,
}

impl Orbit<'_> {
    /// The calls that get rows: all but the last.
    fn steps(&self) -> usize {
        self.tuples.len() / self.length - 1
    }

    fn shorten(&mut self, steps: usize) {
        self.tuples.truncate((steps + 1) * self.length);
    }
}

impl<'a> Deriver<'a> {
    /// Publishes the rows of up to `reach` calls from this one on, and counts the new ones. `None` if it has no orbit.
    pub(super) fn follow_orbit(&mut self, call: Term, letter: Letter, reach: usize) -> Result<Option<usize>, Stop> {
        let Some(mut orbit) = self.orbit(self.algebra.store.node(call), letter, reach) else { return Ok(None) };
        let (calls, letters) = (self.intern_orbit(call, &mut orbit), self.letters as usize);
        let mut targets = vec![Value::ZERO; orbit.steps() * letters];
        for other in 0..self.letters {
            let mut put = |step: usize, target: Value| targets[step * letters + other as usize] = target;
            if other == letter {
                calls[1..].iter().enumerate().for_each(|(step, &next)| put(step, Value::pure(next)));
            } else if self.derive_orbit(&orbit, other, put).is_none() {
                return Ok(None);
            }
        }
        for (&call, targets) in calls.iter().zip(targets.chunks_exact(letters)) {
            (0..).zip(targets).for_each(|(letter, &target)| self.push(letter, Draft::ready(target)));
            self.end_row(Draft::ready(Value::pure(call)), Layer::Part);
        }
        let fresh = self.publish()?;
        self.poll(targets.len() * orbit.length).map(|()| Some(fresh))
    }

    fn orbit(&mut self, call: Node<'_>, letter: Letter, reach: usize) -> Option<Orbit<'a>> {
        let (store, length) = (self.algebra.store, call.shape().length());
        let signature = store.weights.signature(call.function());
        let is_fit = self.properties.sums == Sums::Combined
            && self.properties.calls_of(signature.is_multilinear) == Calls::Spelled
            && store.identities == Identities::Linear
            && self.letters as usize <= MOST_LETTERS
            && call.operands().any(|argument| store.node(argument).kind() == Kind::WeightedSum);
        let mut tuple = is_fit.then(|| vec![0; length])?;
        call.copy_to(&mut tuple);
        let mut orbit = Orbit { signature, tuples: tuple.repeat(reach + 1), length, vectors: Vec::new() };
        for (place, argument) in call.operands().enumerate() {
            let walked = self.walk(&mut orbit, place, letter);
            match (walked < orbit.steps()).then(|| self.vector(argument, place, letter, orbit.steps())).flatten() {
                Some(vector) => {
                    orbit.shorten(vector.payloads.len() / vector.length - 1);
                    orbit.vectors.push(vector);
                }
                None => orbit.shorten(walked),
            }
        }
        (orbit.steps() > 0 && !orbit.vectors.is_empty() && !store.has_mere_values.load(Relaxed)).then_some(orbit)
    }

    /// Fills in one argument along its rows, and says for how many steps it has them.
    fn walk(&self, orbit: &mut Orbit<'_>, place: usize, letter: Letter) -> usize {
        let (store, mut term, steps) = (self.algebra.store, Term(orbit.tuples[place]), orbit.steps());
        let mut is_fixed = false;
        for step in 0..steps {
            if !is_fixed {
                let next = store.part_row(term).map(|row| row.get(letter).node());
                let Some(next) = next.filter(|&next| next != Term::ZERO || !orbit.signature.is_absorbing) else {
                    return step;
                };
                (is_fixed, term) = (next == term, next);
            }
            orbit.tuples[(step + 1) * orbit.length + place] = term.0;
        }
        steps
    }

    /// The argument as a vector, for as many of the steps as it stays a weighted sum of all its terms.
    fn vector(&mut self, argument: Term, place: usize, letter: Letter, steps: usize) -> Option<Vector> {
        let (store, Packed { plans, pairs, table, .. }) = (self.algebra.store, &mut self.packed);
        let sum = Some(store.node(argument)).filter(|sum| sum.kind() == Kind::WeightedSum)?;
        let length = Some(sum.shape().length()).filter(|&length| length <= LONGEST)?;
        let mut payloads = Vec::with_capacity((steps + 1) * length);
        payloads.resize(length, 0);
        sum.copy_to(&mut payloads);
        let plan = Arc::clone(plans.of(store, Some(payloads.as_chunks().0).filter(|first| is_light(first))?)?);
        let round = plan.round(letter)?;
        for step in 0..steps {
            table.clear();
            round.multiply(&store.weights, payloads[step * length..].as_chunks().0, pairs, table);
            if table.len() < length || !is_light(table.as_chunks().0) || !is_weighted(table.as_chunks().0) {
                break;
            }
            payloads.extend_from_slice(table);
        }
        self.algebra.work += steps * plan.size;
        Some(Vector { place, plan, payloads, length })
    }

    /// Interns the vectors into their tuples, and gives the calls.
    fn intern_orbit(&mut self, first: Term, orbit: &mut Orbit<'_>) -> Vec<Term> {
        let (steps, mut calls) = (orbit.steps(), Vec::with_capacity(orbit.steps() + 1));
        calls.push(first);
        for (index, &Vector { place, ref payloads, length, .. }) in orbit.vectors.iter().enumerate() {
            let (sums, later) =
                (payloads[length..][..steps * length].chunks_exact(length), &mut orbit.tuples[orbit.length..]);
            if index + 1 == orbit.vectors.len() {
                self.algebra.intern_calls(sums, later.chunks_exact_mut(orbit.length), place, &mut calls);
            } else {
                let drafts: Vec<Draft> = sums.map(|sum| draft_collected(&mut self.algebra, sum)).collect();
                self.algebra.resolve(&drafts, |step, sum| later[step * orbit.length + place] = sum.node().0);
            }
        }
        calls
    }

    /// Gives each call's derivative by another letter, unless an argument leads to something that is no term.
    fn derive_orbit(&mut self, orbit: &Orbit<'_>, letter: Letter, put: impl FnMut(usize, Value)) -> Option<()> {
        let (store, steps, length) = (self.algebra.store, orbit.steps(), orbit.length);
        let (mut tuples, mut drafts) = (orbit.tuples[..steps * length].to_vec(), Vec::with_capacity(steps));
        for place in 0..length - 1 {
            if let Some(vector) = orbit.vectors.iter().find(|vector| vector.place == place) {
                self.derive_vector(vector, letter, steps, &mut drafts);
                self.algebra.resolve(&drafts, |step, next| tuples[step * length + place] = next.node().0);
                continue;
            }
            let mut last = None;
            for argument in tuples[place..].iter_mut().step_by(length) {
                let next = match last {
                    Some((earlier, next)) if earlier == *argument => next,
                    _ => store.part_row(Term(*argument))?.get(letter).node().0,
                };
                (last, *argument) = (Some((*argument, next)), next);
            }
        }
        if store.has_mere_values.load(Relaxed) {
            return None;
        }
        drafts.clear();
        let mut last: (&[u32], _) = (&[], Draft::ready(Value::ZERO));
        for tuple in tuples.chunks_exact(length) {
            if orbit.signature.vanishes(&tuple[..length - 1]) {
                last = (tuple, Draft::ready(Value::ZERO));
            } else if !tuple.iter().eq(last.0) {
                last = (tuple, self.algebra.draft_node(Shape::new(Kind::Call, length), tuple));
            }
            drafts.push(last.1);
        }
        self.algebra.resolve(&drafts, put);
        Some(())
    }

    fn derive_vector(&mut self, vector: &Vector, letter: Letter, steps: usize, drafts: &mut Vec<Draft>) {
        let (store, Packed { pairs, table, payload: earlier, .. }) = (self.algebra.store, &mut self.packed);
        let (step, mut last) = (vector.plan.step(letter), Draft::ready(Value::ZERO));
        drafts.clear();
        earlier.clear();
        for payload in vector.payloads.chunks_exact(vector.length).take(steps) {
            table.clear();
            step.inspect(|step| step.multiply(&store.weights, payload.as_chunks().0, pairs, table));
            if !table.iter().eq(&*earlier) {
                last = draft_collected(&mut self.algebra, table);
                std::mem::swap(table, earlier);
            }
            drafts.push(last);
        }
    }
}
