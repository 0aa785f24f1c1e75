//! A complete automaton without function nodes, as tables that can be rewritten.

use ahash::AHashMap;

use super::refine::{self, Transition};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::Watch;
use crate::base::stop::Stop;
use crate::explore::Snapshot;
use crate::store::{Coefficient, Coefficients, Term, Value};
use crate::syntax::Letter;
use crate::weight::{RBig, Weight};

/// Letters, targets and weights, in that order. The start's letter is 0.
pub(super) type Edges = Vec<(Letter, usize, Coefficient)>;

pub(super) struct Linear {
    pub(super) terms: Vec<Term>,
    pub(super) finals: Vec<Coefficient>,
    pub(super) start: Edges,
    pub(super) rows: Vec<Edges>,
}

/// What a state and a transition take here, in the algorithms on these tables, and in their result.
const BYTES: (usize, usize) = (256, 96);

impl Snapshot {
    /// Fails unless no state is open.
    pub(super) fn expect_complete(&self, done: &str) -> Result<()> {
        if self.status() == Stop::Complete {
            return Ok(());
        }
        let message = format!("only a complete automaton can be {done}, and this one stopped ({})", self.status());
        Err(Error::new(ErrorKind::Option, message)
            .with_help(format!("raise {}", self.status().flag().unwrap_or("the caps"))))
    }
}

impl Linear {
    pub(super) fn of(snapshot: &Snapshot, watch: &Watch) -> Result<Self> {
        let (store, counts) = (&snapshot.engine.store, snapshot.counts());
        let bytes = store.bytes() + BYTES.0 * counts.states + BYTES.1 * counts.transitions as usize;
        let mut rows = Vec::new();
        for state in snapshot.states() {
            if state.id().is_multiple_of(1024) {
                watch.check(bytes)?;
            }
            let mut summands = state.derivatives().flat_map(|(_, value)| store.summands(value));
            if summands.any(|(_, term)| !store.node(term).is_term()) {
                let error = Error::new(ErrorKind::Option, "an automaton with function nodes is not linear");
                return Err(error.with_help("use --support lincomb or multilin"));
            }
            rows.push(state.plain_transitions().map(|(letter, weight, target)| (letter, target, weight)).collect());
        }
        let start =
            store.summands(snapshot.start).filter_map(|(weight, term)| Some((0, snapshot.number(term)?, weight)));
        Ok(Linear {
            terms: snapshot.terms.to_vec(),
            finals: snapshot.states().map(|state| state.null()).collect(),
            start: collected(start, &store.weights),
            rows,
        })
    }

    /// Each state's class under the coarsest bisimulation.
    pub(super) fn bisimilar(&self, weights: &Coefficients, watch: &Watch) -> Result<Vec<u32>, Stop> {
        let ends: Vec<u32> = self.finals.iter().map(|weight| weight.0).collect();
        let transitions = (0..).zip(&self.rows).flat_map(|(source, row)| {
            row.iter().map(move |&(label, target, _)| Transition { source, label, target: target as u32 })
        });
        let mut work = 0;
        refine::bisimilar(&ends, transitions.collect(), |state, class| {
            work += 1 + self.rows[state].len();
            if work > 1 << 12 {
                work = 0;
                watch.check(0)?;
            }
            let edges =
                self.rows[state].iter().map(|&(letter, target, weight)| (letter, class(target) as usize, weight));
            Ok(collected(edges, weights))
        })
    }

    /// Leads each edge to the state that `redirect` names, with the weight that it gives.
    pub(super) fn redirect(
        &mut self,
        weights: &Coefficients,
        mut redirect: impl FnMut(Option<usize>, usize, Coefficient) -> Result<(usize, Coefficient)>,
    ) -> Result<()> {
        let rows = self.rows.iter_mut().enumerate().map(|(source, row)| (Some(source), row));
        for (source, row) in rows.chain([(None, &mut self.start)]) {
            for (_, target, weight) in row.iter_mut() {
                (*target, *weight) = redirect(source, *target, *weight)?;
            }
            *row = collected(row.iter().copied(), weights);
        }
        Ok(())
    }

    /// The states that the start reaches, numbered breadth first.
    pub(super) fn snapshot(&self, original: &Snapshot, watch: &Watch) -> Result<Snapshot> {
        let mut deriver = original.engine.deriver(watch);
        let weights = &original.engine.store.weights;
        let mut value = |edges: &[(Letter, usize, Coefficient)]| -> Result<Value> {
            deriver.poll(8 * edges.len())?;
            edges.iter().try_for_each(|&(.., weight)| weights.check(weight))?;
            let parts: Vec<_> =
                edges.iter().map(|&(_, target, weight)| (weight, Value::pure(self.terms[target]))).collect();
            Ok(deriver.algebra.combine(&parts))
        };
        let mut is_reached = vec![false; self.terms.len()];
        let mut reach = |edges: &Edges, depth: u32, order: &mut Vec<(usize, u32)>| {
            let targets = edges.iter().map(|&(_, target, _)| target);
            order.extend(
                targets
                    .filter(|&target| !std::mem::replace(&mut is_reached[target], true))
                    .map(|target| (target, depth)),
            );
        };
        let (mut order, mut states) = (Vec::new(), Vec::new());
        reach(&self.start, 0, &mut order);
        while let Some(&(state, depth)) = order.get(states.len()) {
            reach(&self.rows[state], depth + 1, &mut order);
            let row =
                self.rows[state].chunk_by(|left, right| left.0 == right.0).map(|edges| Ok((edges[0].0, value(edges)?)));
            states.push((self.terms[state], self.finals[state], row.collect::<Result<_>>()?));
        }
        let start = value(&self.start)?;
        original.engine.store.is_sound()?;
        Ok(if states.is_empty() {
            original.rewired(start, vec![(Term::ZERO, Coefficient::ZERO, Vec::new())], vec![0])
        } else {
            original.rewired(start, states, order.into_iter().map(|(_, depth)| depth).collect())
        })
    }
}

/// Sorts edges, adds up those with one letter and target, and drops the zeros.
fn collected(edges: impl Iterator<Item = (Letter, usize, Coefficient)>, weights: &Coefficients) -> Edges {
    let mut edges: Edges = edges.collect();
    edges.sort_by_key(|&(letter, target, _)| (letter, target));
    let sums = edges.chunk_by(|left, right| (left.0, left.1) == (right.0, right.1)).map(|like| match like {
        &[only] => only,
        _ => {
            (like[0].0, like[0].1, weights.dot(&like.iter().map(|edge| (edge.2, Coefficient::ONE)).collect::<Vec<_>>()))
        }
    });
    sums.filter(|&(.., weight)| weight != Coefficient::ZERO).collect()
}

/// For each state, the first of its class.
pub(super) fn firsts<C: Eq + std::hash::Hash>(classes: &[C]) -> Vec<usize> {
    let mut firsts = AHashMap::new();
    classes.iter().enumerate().map(|(state, class)| *firsts.entry(class).or_insert(state)).collect()
}

/// A weight that is an exact number.
pub(super) fn number(weights: &Coefficients, weight: Coefficient) -> Result<RBig> {
    Ok(weights.export(weight)?.to_rational().expect("the weights are exact numbers"))
}

/// A number that the weights have.
pub(super) fn coefficient(weights: &Coefficients, number: RBig) -> Coefficient {
    let weight = if number.is_int() { Weight::Integer(number.into_parts().0) } else { Weight::Rational(number) };
    weights.arithmetic.import(&weight).expect("the weights have this number")
}
