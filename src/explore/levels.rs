//! Where the levels of a search end. That is a bit for each state, since a narrow automaton has a level for every few.

use crate::store::universe::bits;

#[derive(Clone, Default)]
pub(super) struct Levels {
    /// For 64 numbers each: those at which a level ends, and how many end before them.
    blocks: Vec<(u64, u32)>,
    count: u32,
    last_end: usize,
}

impl Levels {
    /// The levels up to a first one of so many states.
    pub(super) fn new(end: usize) -> Self {
        let mut levels = Levels::default();
        levels.push(end);
        levels
    }

    /// Adds a level that is not empty.
    #[inline]
    pub(super) fn push(&mut self, end: usize) {
        self.blocks.resize(end / 64 + 1, (0, self.count));
        self.blocks[end / 64].0 |= 1 << (end % 64);
        (self.count, self.last_end) = (self.count + 1, end);
    }

    pub(super) fn count(&self) -> usize {
        self.count as usize
    }

    pub(super) fn last_end(&self) -> usize {
        self.last_end
    }

    /// The levels that end before this state. A state past the last end is one level deeper.
    pub(super) fn depth(&self, state: usize) -> usize {
        let within = |&(ends, before): &(u64, u32)| before + (ends << (63 - state % 64)).count_ones();
        self.blocks.get(state / 64).map_or(self.count, within) as usize
    }

    pub(super) fn ends(&self) -> impl Iterator<Item = usize> + '_ {
        self.blocks
            .iter()
            .enumerate()
            .flat_map(|(block, &(ends, _))| bits(ends).map(move |bit| 64 * block + bit as usize))
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.blocks[..])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_depth_counts_the_ends_up_to_the_state() {
        let ends = [1, 2, 63, 64, 65, 127, 400, 448];
        let mut levels = Levels::default();
        ends.iter().for_each(|&end| levels.push(end));
        assert!(levels.ends().eq(ends));
        for state in 0..600 {
            assert_eq!(levels.depth(state), ends.partition_point(|&end| end <= state), "{state}");
        }
    }
}
