//! The coarsest partition of an automaton's states into those that behave alike.

use std::hash::Hash;

use ahash::AHashMap;

use crate::base::limits::Watch;
use crate::base::stop::Stop;

/// The memory that [`classes`] takes, at its peak.
pub(super) fn bytes(states: usize, transitions: usize) -> usize {
    64 * states + 32 * transitions
}

#[derive(Clone, Copy)]
pub(super) struct Transition {
    pub(super) source: u32,
    /// A letter, or a letter with a weight.
    pub(super) label: u32,
    pub(super) target: u32,
}

/// Transitions sorted by target, with where each target's begin.
struct Incoming {
    transitions: Vec<Transition>,
    starts: Vec<usize>,
}

impl Incoming {
    fn new(mut transitions: Vec<Transition>, states: usize) -> Self {
        transitions.sort_unstable_by_key(|transition| transition.target);
        let mut starts = vec![0; states + 1];
        transitions.iter().for_each(|transition| starts[transition.target as usize + 1] += 1);
        (0..states).for_each(|state| starts[state + 1] += starts[state]);
        Incoming { transitions, starts }
    }

    fn of(&self, state: u32) -> std::ops::Range<usize> {
        self.starts[state as usize]..self.starts[state as usize + 1]
    }
}

/// Numbers in blocks. Each block is a stretch of `members`, with its marked ones in front.
struct Partition {
    members: Vec<u32>,
    /// Each number's block, and its place in `members`.
    homes: Vec<(u32, u32)>,
    blocks: Vec<Block>,
    touched: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Block {
    start: u32,
    unmarked: u32,
    end: u32,
}

impl Partition {
    /// The numbers below `count`, in one block for each key.
    fn by_key(count: usize, key: impl Fn(usize) -> u32) -> Self {
        let mut members: Vec<u32> = (0..count as u32).collect();
        members.sort_by_key(|&member| key(member as usize));
        let (mut homes, mut blocks, mut start) = (vec![(0, 0); count], Vec::new(), 0);
        for alike in members.chunk_by(|&left, &right| key(left as usize) == key(right as usize)) {
            alike
                .iter()
                .zip(start..)
                .for_each(|(&member, place)| homes[member as usize] = (blocks.len() as u32, place));
            blocks.push(Block { start, unmarked: start, end: start + alike.len() as u32 });
            start += alike.len() as u32;
        }
        Partition { members, homes, blocks, touched: Vec::new() }
    }

    fn block(&self, index: usize) -> &[u32] {
        &self.members[self.blocks[index].start as usize..self.blocks[index].end as usize]
    }

    /// Marks a number that is not marked yet.
    fn mark(&mut self, member: u32) {
        let (index, place) = self.homes[member as usize];
        let block = &mut self.blocks[index as usize];
        if block.unmarked == block.start {
            self.touched.push(index);
        }
        self.members.swap(place as usize, block.unmarked as usize);
        self.homes[self.members[place as usize] as usize].1 = place;
        self.homes[member as usize].1 = block.unmarked;
        block.unmarked += 1;
    }

    /// Parts the marked from the unmarked. The smaller side becomes a new block.
    fn split(&mut self) {
        while let Some(index) = self.touched.pop() {
            let Block { start, unmarked, end } = self.blocks[index as usize];
            let mut sides =
                [(start, unmarked), (unmarked, end)].map(|(start, end)| Block { start, unmarked: start, end });
            sides.sort_by_key(|side| side.end - side.start);
            self.blocks[index as usize] = sides[1];
            if sides[0].start < sides[0].end {
                (sides[0].start..sides[0].end)
                    .for_each(|place| self.homes[self.members[place as usize] as usize].0 = self.blocks.len() as u32);
                self.blocks.push(sides[0]);
            }
        }
    }
}

/// The class of each state of a deterministic automaton, or `None` if it reaches no final state. `ends` tells the
/// final weights apart, and is 0 where there is none.
///
/// Those states are dropped first, so that a missing transition and one to such a state are alike. Then states and
/// transitions refine each other, as in Valmari and Lehtinen's algorithm, in time O(m log n) whatever the alphabet.
pub(super) fn classes(ends: &[u32], transitions: Vec<Transition>, watch: &Watch) -> Result<Vec<Option<u32>>, Stop> {
    let count = ends.len();
    let mut incoming = Incoming::new(transitions, count);
    let mut is_live = ends.iter().map(|&end| end != 0).collect::<Vec<_>>();
    let mut pending: Vec<u32> = (0..count as u32).filter(|&state| is_live[state as usize]).collect();
    while let Some(state) = pending.pop() {
        let sources = incoming.transitions[incoming.of(state)].iter().map(|transition| transition.source);
        pending.extend(sources.filter(|&source| !std::mem::replace(&mut is_live[source as usize], true)));
    }
    incoming.transitions.retain(|transition| is_live[transition.target as usize]);
    let incoming = Incoming::new(incoming.transitions, count);

    let mut states = Partition::by_key(count, |state| ends[state]);
    let mut bundles = Partition::by_key(incoming.transitions.len(), |index| incoming.transitions[index].label);
    // The bundles start as all transitions of a letter, so the first block has nothing to add.
    let (mut next_block, mut next_bundle) = (1, 0);
    while next_bundle < bundles.blocks.len() {
        bundles.block(next_bundle).iter().for_each(|&index| states.mark(incoming.transitions[index as usize].source));
        states.split();
        next_bundle += 1;
        if next_bundle.is_multiple_of(256) {
            watch.check(0)?;
        }
        while next_block < states.blocks.len() {
            states
                .block(next_block)
                .iter()
                .flat_map(|&state| incoming.of(state))
                .for_each(|index| bundles.mark(index as u32));
            bundles.split();
            next_block += 1;
        }
    }
    Ok(states.homes.iter().zip(is_live).map(|(&(block, _), is_live)| is_live.then_some(block)).collect())
}

/// The class of each state under the coarsest bisimulation. `behaviour` says what a state does, given the classes.
///
/// Only the sources of states that have changed class are looked at again, and those are the smaller side of a split.
pub(super) fn bisimilar<B: Clone + Default + Eq + Hash>(
    ends: &[u32],
    transitions: Vec<Transition>,
    mut behaviour: impl FnMut(usize, &dyn Fn(usize) -> u32) -> Result<B, Stop>,
) -> Result<Vec<u32>, Stop> {
    let incoming = Incoming::new(transitions, ends.len());
    let mut states = Partition::by_key(ends.len(), |state| ends[state]);
    let mut behaviours = vec![B::default(); ends.len()];
    let mut doubted: Vec<u32> = (0..ends.len() as u32).collect();
    while !doubted.is_empty() {
        let mut changed: AHashMap<B, Vec<u32>> = AHashMap::new();
        for state in doubted.drain(..) {
            let now = behaviour(state as usize, &|state| states.homes[state].0)?;
            if now != behaviours[state as usize] {
                changed.entry(now.clone()).or_default().push(state);
                behaviours[state as usize] = now;
            }
        }
        let before = states.blocks.len();
        for alike in changed.into_values() {
            alike.into_iter().for_each(|state| states.mark(state));
            states.split();
        }
        let moved = (before..states.blocks.len()).flat_map(|block| states.block(block));
        doubted.extend(moved.flat_map(|&state| incoming.of(state)).map(|index| incoming.transitions[index].source));
        doubted.sort_unstable();
        doubted.dedup();
    }
    Ok(states.homes.into_iter().map(|(block, _)| block).collect())
}
