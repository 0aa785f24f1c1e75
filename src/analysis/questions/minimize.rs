//! The minimal automaton of a complete, deterministic one.
//!
//! States that reach no final one are dropped first, so that a missing transition and one to such a state
//! are alike. Then states and transitions refine each other, as in Valmari and Lehtinen's algorithm for
//! partial automata, in time O(m log n) whatever the alphabet.

use std::borrow::Borrow;

use ahash::AHashMap;

use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::{Limits, Watch};
use crate::base::stop::Stop;
use crate::explore::Snapshot;
use crate::store::Coefficient;
use crate::syntax::Letter;

/// The memory that minimising takes, at its peak.
const STATE_BYTES: usize = 64;
const TRANSITION_BYTES: usize = 32;

#[derive(Clone, Copy)]
struct Transition {
    source: u32,
    letter: Letter,
    target: u32,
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

impl Snapshot {
    /// The minimal automaton of the same language, with no sink. Each state shows the first term of its class.
    ///
    /// It needs a complete automaton of the support `maybe`, and fails at a cap on time or memory.
    ///
    /// ```
    /// use derivata::{Limits, Options, support::SupportKind};
    ///
    /// let automaton = Options::new().support(SupportKind::Maybe).automaton("(a.a)*+a.(a.a)*")?;
    /// automaton.explore(Limits::new())?;
    /// assert_eq!(automaton.snapshot().minimize(Limits::new())?.counts().states, 1);
    /// # Ok::<(), derivata::Error>(())
    /// ```
    pub fn minimize(&self, limits: impl Borrow<Limits>) -> Result<Snapshot> {
        if !self.engine.support.properties.is_deterministic() {
            let message =
                format!("only deterministic automata are minimised, and the support is {}", self.engine.support.name);
            return Err(Error::new(ErrorKind::Option, message).with_help("use --support maybe"));
        }
        if self.status() != Stop::Complete {
            let error = Error::new(
                ErrorKind::Option,
                format!("only a complete automaton can be minimised, and this one stopped ({})", self.status()),
            );
            return Err(error.with_help(format!("raise {}", self.status().flag().unwrap_or("the caps"))));
        }
        let (watch, counts) = (limits.borrow().watch(), self.counts());
        watch.check(
            self.engine.store.bytes() + STATE_BYTES * counts.states + TRANSITION_BYTES * counts.transitions as usize,
        )?;
        let classes = self.classes(&watch)?;
        let (mut firsts, mut numbers) = (AHashMap::new(), AHashMap::new());
        classes.iter().enumerate().for_each(|(id, class)| _ = firsts.entry(class).or_insert(id));
        let (mut states, mut depths, mut transitions) = (vec![0], vec![0], 0);
        numbers.extend(classes[0].map(|class| (class, 0)));
        let mut next = 0;
        while let Some(state) = states.get(next).and_then(|&id| self.state(id)) {
            for (_, _, target) in state.plain_transitions() {
                let Some(class) = classes[target] else { continue };
                transitions += 1;
                numbers.entry(class).or_insert_with(|| {
                    states.push(firsts[&classes[target]]);
                    depths.push(depths[next] + 1);
                    states.len() as u32 - 1
                });
            }
            next += 1;
        }
        let numbers =
            self.terms.iter().zip(&classes).filter_map(|(&term, class)| Some((term, numbers[class.as_ref()?])));
        Ok(self.quotient(states.iter().map(|&id| self.terms[id]).collect(), numbers.collect(), depths, transitions))
    }

    /// Each state's class, or `None` if it reaches no final state.
    fn classes(&self, watch: &Watch) -> Result<Vec<Option<u32>>, Stop> {
        let count = self.terms.len();
        let is_final: Vec<bool> = self.states().map(|state| state.null() != Coefficient::ZERO).collect();
        let all = self.states().flat_map(|state| {
            state.plain_transitions().map(move |(letter, _, target)| Transition {
                source: state.id() as u32,
                letter,
                target: target as u32,
            })
        });
        let mut incoming = Incoming::new(all.collect(), count);
        let mut is_live = is_final.clone();
        let mut pending: Vec<u32> = (0..count as u32).filter(|&state| is_final[state as usize]).collect();
        while let Some(state) = pending.pop() {
            let sources = incoming.transitions[incoming.of(state)].iter().map(|transition| transition.source);
            pending.extend(sources.filter(|&source| !std::mem::replace(&mut is_live[source as usize], true)));
        }
        incoming.transitions.retain(|transition| is_live[transition.target as usize]);
        let incoming = Incoming::new(incoming.transitions, count);

        let mut states = Partition::by_key(count, |state| is_final[state].into());
        let mut bundles = Partition::by_key(incoming.transitions.len(), |index| incoming.transitions[index].letter);
        // The bundles start as all transitions of a letter, so the first block has nothing to add.
        let (mut next_block, mut next_bundle) = (1, 0);
        while next_bundle < bundles.blocks.len() {
            bundles
                .block(next_bundle)
                .iter()
                .for_each(|&index| states.mark(incoming.transitions[index as usize].source));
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
}
