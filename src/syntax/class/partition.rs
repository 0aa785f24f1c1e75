//! The letters that a family of classes cuts Unicode into.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ahash::AHashMap;

use super::Ranges;
use crate::base::limits::{Limits, Watch};
use crate::base::stop::Stop;

/// The largest sets of characters that no class tells apart.
#[derive(Debug)]
pub(in crate::syntax) struct Partition {
    /// Where each run of alike characters starts, with its part. The first starts at U+0000.
    runs: Vec<(char, u32)>,
    /// Parts count from 1, by their first characters. Part 0 is in no class.
    parts: u32,
}

/// The parts of a few classes.
pub(in crate::syntax) fn partition(classes: &[&Ranges]) -> Vec<Vec<(char, char)>> {
    Partition::of(classes, &Limits::new().watch()).map(|partition| partition.parts()).unwrap_or_default()
}

impl Partition {
    /// Merges the two smallest partitions until one is left, so that a range is visited a logarithmic number of times.
    pub(in crate::syntax) fn of(classes: &[&Ranges], watch: &Watch) -> Result<Self, Stop> {
        let mut partitions: Vec<Partition> = classes.iter().map(|class| Self::of_class(class)).collect();
        let mut queue: BinaryHeap<_> = partitions.iter().map(|each| Reverse(each.runs.len())).zip(0..).collect();
        while let Some((_, first)) = queue.pop() {
            let smallest = std::mem::replace(&mut partitions[first], Partition { runs: Vec::new(), parts: 0 });
            let Some((_, second)) = queue.pop() else { return Ok(smallest) };
            if smallest.runs.len() > 64 {
                watch.check(0)?;
            }
            partitions[second] = smallest.merged(&partitions[second]);
            queue.push((Reverse(partitions[second].runs.len()), second));
        }
        Ok(Self::of_class(&[]))
    }

    fn of_class(ranges: &Ranges) -> Self {
        let mut runs = Vec::with_capacity(2 * ranges.len() + 1);
        runs.push(('\0', 0));
        for &(first, last) in ranges {
            runs.pop_if(|run| run.0 == first);
            runs.push((first, 1));
            runs.extend((last..=char::MAX).nth(1).map(|after| (after, 0)));
        }
        Partition { runs, parts: u32::from(!ranges.is_empty()) }
    }

    fn merged(&self, other: &Partition) -> Partition {
        let mut numbers = AHashMap::with_capacity((self.parts + other.parts + 2) as usize);
        numbers.insert((0, 0), 0);
        let mut runs = Vec::with_capacity(self.runs.len() + other.runs.len());
        let (mut left, mut right) = (&self.runs[..], &other.runs[..]);
        loop {
            let fresh = numbers.len() as u32;
            runs.push((left[0].0.max(right[0].0), *numbers.entry((left[0].1, right[0].1)).or_insert(fresh)));
            let next = [left, right].map(|runs| runs.get(1).map_or(u32::MAX, |run| run.0.into()));
            if next == [u32::MAX; 2] {
                return Partition { runs, parts: numbers.len() as u32 - 1 };
            }
            (left, right) = (&left[usize::from(next[0] <= next[1])..], &right[usize::from(next[1] <= next[0])..]);
        }
    }

    pub(in crate::syntax) fn len(&self) -> usize {
        self.parts as usize
    }

    /// The index of the part that has `c`.
    pub(in crate::syntax) fn part_of(&self, c: char) -> Option<u32> {
        self.runs[self.runs.partition_point(|run| run.0 <= c) - 1].1.checked_sub(1)
    }

    /// Each range of each part, in the order of their characters.
    pub(in crate::syntax) fn ranges(&self) -> impl Iterator<Item = (char, char, u32)> {
        self.runs.iter().enumerate().filter_map(|(index, &(first, part))| {
            let last = self.runs.get(index + 1).and_then(|next| (first..next.0).next_back()).unwrap_or(char::MAX);
            Some((first, last, part.checked_sub(1)?))
        })
    }

    pub(in crate::syntax) fn parts(&self) -> Vec<Vec<(char, char)>> {
        let mut parts = vec![Vec::new(); self.len()];
        self.ranges().for_each(|(first, last, part)| parts[part as usize].push((first, last)));
        parts
    }
}
