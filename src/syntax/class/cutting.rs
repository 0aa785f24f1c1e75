//! A partition that is quick to make for a small pattern with a large class.
//!
//! The patterns of a study differ inside ASCII and share classes such as `\w` beyond it. So the part beyond is cut
//! once, and in each pattern one character stands for each of its pieces.

use std::cell::RefCell;
use std::sync::Arc;

use super::Ranges;
use super::partition::Partition;
use crate::base::limits::Watch;
use crate::base::stop::Stop;

const BEYOND: char = '\u{80}';

/// Classes with fewer ranges in all are cut directly.
const FEW_RANGES: usize = 48;
/// The most classes of a remembered cut, and the most cuts that a thread remembers.
const CLASSES: usize = 16;
const REMEMBERED: usize = 64;

/// The letters of a family of classes, numbered by their first characters.
#[derive(Debug)]
pub(in crate::syntax) struct Cutting {
    /// Of every character, or with `tail`, of ASCII and the first character of each piece beyond.
    head: Partition,
    tail: Option<Arc<Tail>>,
    /// The first character of each letter, and whether it is the only one.
    pub(in crate::syntax) firsts: Vec<(char, bool)>,
}

/// How some classes cut the characters beyond ASCII.
#[derive(Debug)]
struct Tail {
    classes: Vec<Box<Ranges>>,
    partition: Partition,
    firsts: Vec<(char, bool)>,
}

/// The ranges that reach beyond ASCII. The first may start within it.
fn beyond(class: &Ranges) -> &Ranges {
    &class[class.partition_point(|&(_, last)| last < BEYOND)..]
}

impl Tail {
    fn of(classes: &[&Ranges], watch: &Watch) -> Result<Arc<Tail>, Stop> {
        thread_local! {
            static KNOWN: RefCell<Vec<Arc<Tail>>> = const { RefCell::new(Vec::new()) };
        }
        let is_same = |tail: &&Arc<Tail>| {
            let pairs = || tail.classes.iter().zip(classes);
            tail.classes.len() == classes.len()
                && pairs().all(|(known, class)| known.len() == class.len())
                && pairs().all(|(known, class)| **known == **class)
        };
        if let Some(tail) = KNOWN.with_borrow(|known| known.iter().find(is_same).cloned()) {
            return Ok(tail);
        }
        let clipped = |class: &&Ranges| class.iter().map(|&(first, last)| (first.max(BEYOND), last)).collect();
        let clipped: Vec<Box<Ranges>> = classes.iter().map(clipped).collect();
        let partition = Partition::of(&clipped, watch)?;
        let classes = classes.iter().map(|&class| class.into()).collect();
        let tail = Arc::new(Tail { classes, firsts: partition.firsts(), partition });
        KNOWN.with_borrow_mut(|known| {
            known.truncate(REMEMBERED - 1);
            known.insert(0, Arc::clone(&tail));
        });
        Ok(tail)
    }

    /// The class within ASCII, and the first character of each of its pieces beyond.
    fn reduced(&self, class: &Ranges) -> Box<Ranges> {
        let within = class.iter().take_while(|range| range.0 < BEYOND).map(|&(first, last)| (first, last.min('\x7f')));
        let firsts = self.firsts.iter().filter(|(first, _)| super::contains(class, *first));
        within.chain(firsts.map(|&(first, _)| (first, first))).collect()
    }
}

impl Cutting {
    pub(in crate::syntax) fn of(classes: &[&Ranges], watch: &Watch) -> Result<Self, Stop> {
        let tails: Vec<&Ranges> = classes.iter().map(|class| beyond(class)).filter(|tail| !tail.is_empty()).collect();
        if tails.len() > CLASSES || tails.iter().map(|tail| tail.len()).sum::<usize>() < FEW_RANGES {
            let head = Partition::of(classes, watch)?;
            return Ok(Cutting { firsts: head.firsts(), head, tail: None });
        }
        let tail = Tail::of(&tails, watch)?;
        let head = Partition::of(&classes.iter().map(|class| tail.reduced(class)).collect::<Vec<_>>(), watch)?;
        let mut firsts = head.firsts();
        for letter in tail.firsts.iter().filter(|(_, is_alone)| !is_alone).filter_map(|&(first, _)| head.part_of(first))
        {
            firsts[letter as usize].1 = false;
        }
        Ok(Cutting { head, tail: Some(tail), firsts })
    }

    pub(in crate::syntax) fn letter_of(&self, c: char) -> Option<u32> {
        match &self.tail {
            Some(tail) if c >= BEYOND => self.head.part_of(tail.firsts[tail.partition.part_of(c)? as usize].0),
            _ => self.head.part_of(c),
        }
    }

    /// Each range of each letter, in the order of their characters.
    pub(in crate::syntax) fn ranges(&self) -> Vec<(char, char, u32)> {
        let Some(tail) = &self.tail else { return self.head.ranges().collect() };
        let within = self.head.ranges().take_while(|range| range.0 < BEYOND);
        let mut ranges: Vec<_> = within.map(|(first, last, letter)| (first, last.min('\x7f'), letter)).collect();
        for (first, last, letter) in
            tail.partition.ranges().filter_map(|(first, last, _)| Some((first, last, self.letter_of(first)?)))
        {
            let joined = ranges.pop_if(|range| first == BEYOND && (range.1, range.2) == ('\x7f', letter));
            ranges.push((joined.map_or(first, |range| range.0), last, letter));
        }
        ranges
    }
}
