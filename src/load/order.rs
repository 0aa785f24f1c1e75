//! Finds an order in which `expand` gives the stored states their stored numbers.
//!
//! Any state will do next whose new targets are just the next stored states, at their depth: whichever was really
//! expanded then can still add the rest of its targets later.

use ahash::{AHashMap, AHashSet};

use super::outline::{Digest, StoredState};
use crate::base::error::Result;
use crate::base::limits::Limits;
use crate::derive::Deriver;
use crate::explore::Snapshot;
use crate::store::{Term, Value};
use crate::term::Printer;

/// The states that the search had expanded before it first numbered one differently from the file, if it does.
pub(super) fn in_turn(snapshot: &Snapshot, stored: &[StoredState]) -> Option<usize> {
    let mut printer = snapshot.engine.printer();
    let stray = snapshot.states().zip(stored).position(|(state, stored)| {
        state.depth() != stored.depth as usize || digest(&mut printer, state.value()).ok() != Some(stored.term)
    })?;
    snapshot.states().position(|state| state.successors().iter().any(|&(_, target)| target >= stray))
}

/// Expands the open states that the file has closed, and lists them in order. It stops where none fits.
pub(super) fn expand_by_hand(snapshot: &mut Snapshot, stored: &[StoredState], limits: &Limits) -> Result<Vec<Term>> {
    let is_due = |snapshot: &Snapshot, id: usize| {
        stored.get(id).is_some_and(|state| !state.open) && snapshot.state(id).is_some_and(|state| state.is_open())
    };
    let mut unfiled: Vec<usize> = (0..snapshot.terms.len()).rev().filter(|&id| is_due(snapshot, id)).collect();
    let mut order = Vec::new();
    if unfiled.is_empty() {
        return Ok(order);
    }
    let (engine, watch) = (snapshot.engine.clone(), limits.watch());
    let (mut deriver, mut printer) = (engine.deriver(&watch), engine.printer());
    let mut known: AHashSet<Term> = snapshot.terms.iter().copied().collect();
    // Each state waits under the first target that it would add.
    let mut waiting: AHashMap<Digest, Vec<usize>> = AHashMap::new();
    while let Some(id) = unfiled.pop() {
        watch.check(0)?;
        let (term, count) = (snapshot.terms[id], snapshot.terms.len());
        let targets = new_targets(&mut deriver, term, &known)?;
        let digests =
            targets.iter().map(|&target| digest(&mut printer, Value::pure(target))).collect::<Result<Vec<_>>>()?;
        let next = stored.iter().skip(count).take(targets.len()).map(|state| (state.term, state.depth));
        if !next.eq(digests.iter().map(|&digest| (digest, stored[id].depth.saturating_add(1)))) {
            waiting.entry(digests[0]).or_default().push(id);
            continue;
        }
        snapshot.expand(id, limits)?;
        order.push(term);
        known.extend(targets);
        unfiled.extend((count..snapshot.terms.len()).rev().filter(|&id| is_due(snapshot, id)));
        // Those that waited for a state that is there now, or for the one that comes next.
        let woken = stored.iter().skip(count).take(digests.len() + 1).filter(|_| !digests.is_empty());
        unfiled.extend(woken.filter_map(|state| waiting.remove(&state.term)).flatten());
    }
    Ok(order)
}

/// The targets that expanding `term` would add, in their order.
fn new_targets(deriver: &mut Deriver<'_>, term: Term, known: &AHashSet<Term>) -> Result<Vec<Term>> {
    let (store, mut targets, mut seen) = (deriver.algebra.store, Vec::new(), AHashSet::new());
    for (_, value) in deriver.row(term)?.entries() {
        let before = targets.len();
        store
            .for_each_leaf(value, |leaf| targets.extend((!known.contains(&leaf) && seen.insert(leaf)).then_some(leaf)));
        deriver.algebra.order().sort(store, &mut targets[before..], |&term| term);
    }
    Ok(targets)
}

fn digest(printer: &mut Printer<'_>, value: Value) -> Result<Digest> {
    printer.exact(value).map(|text| Digest::of(&text))
}
