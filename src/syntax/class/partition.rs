//! The letters that a family of classes cuts Unicode into.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ahash::AHashMap;

use super::Ranges;
use crate::base::limits::Watch;
use crate::base::stop::Stop;

/// The largest sets of characters that no class tells apart.
#[derive(Debug)]
pub(super) struct Partition {
    /// Where each run of alike characters starts, with its part. The first starts at U+0000.
    runs: Vec<(char, u32)>,
    /// Parts count from 1, by their first characters. Part 0 is in no class.
    parts: u32,
}

impl Partition {
    /// Merges the two smallest partitions until one is left, so that a range is visited a logarithmic number of times.
    pub(super) fn of(classes: &[impl AsRef<Ranges>], watch: &Watch) -> Result<Self, Stop> {
        let mut partitions: Vec<Partition> = classes.iter().map(|class| Self::of_class(class.as_ref())).collect();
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
            // A range that touches the one before goes on with its run.
            if runs.pop_if(|run| run.0 == first).is_none() || runs.is_empty() {
                runs.push((first, 1));
            }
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

    /// The index of the part that has `c`.
    pub(super) fn part_of(&self, c: char) -> Option<u32> {
        self.runs[self.runs.partition_point(|run| run.0 <= c) - 1].1.checked_sub(1)
    }

    /// Each range of each part, in the order of their characters.
    pub(super) fn ranges(&self) -> impl Iterator<Item = (char, char, u32)> {
        self.runs.iter().enumerate().filter_map(|(index, &(first, part))| {
            let last = self.runs.get(index + 1).and_then(|next| (first..next.0).next_back()).unwrap_or(char::MAX);
            Some((first, last, part.checked_sub(1)?))
        })
    }

    /// The first character of each part, and whether it is the only one.
    pub(super) fn firsts(&self) -> Vec<(char, bool)> {
        let mut firsts: Vec<(char, bool)> = Vec::with_capacity(self.parts as usize);
        for (first, last, part) in self.ranges() {
            match firsts.get_mut(part as usize) {
                Some((_, is_alone)) => *is_alone = false,
                None => firsts.push((first, first == last)),
            }
        }
        firsts
    }
}
