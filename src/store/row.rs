//! A term's derivatives by all letters. A state's row is its transitions.

use std::ops::Range;

use super::sync::{AtomicU32, Ordering::Relaxed};
use super::{Letter, Value};

/// Stored as a length, then either a value for every letter or the letters followed by their values, whichever is
/// shorter. A row within the first two letters is just their two values, and its memo is odd.
#[derive(Clone, Copy, Default)]
pub(crate) struct Row<'a> {
    /// Empty when every letter has a value.
    letters: &'a [AtomicU32],
    values: &'a [AtomicU32],
}

const SPARSE: u32 = 1;
const PAIR: u32 = 1;

impl<'a> Row<'a> {
    /// `at` gives the words from an address on.
    #[inline(always)]
    pub(crate) fn read(memo: u32, at: impl FnOnce(u32) -> &'a [AtomicU32]) -> Self {
        let words = at(memo & !PAIR);
        if memo & PAIR != 0 {
            return Row { letters: &[], values: &words[..2] };
        }
        let header = words[0].load(Relaxed);
        let length = (header >> 1) as usize;
        let (letters, rest) = words[1..].split_at(if header & SPARSE == 0 { 0 } else { length });
        Row { letters, values: &rest[..length] }
    }

    /// The even number of words that these entries take. They are sorted by letter, and none is zero.
    #[inline(always)]
    pub(crate) fn words_for<T>(entries: &[(Letter, T)]) -> usize {
        match entries.last() {
            Some(&(last @ 2.., _)) => (1 + (last as usize + 1).min(2 * entries.len())).next_multiple_of(2),
            _ => 2,
        }
    }

    /// Fills the zeroed `words` at an even address, and gives the row's memo.
    #[inline(always)]
    pub(crate) fn write<T: Copy>(
        address: u32,
        words: &[AtomicU32],
        entries: &[(Letter, T)],
        value: impl Fn(T) -> Value,
    ) -> u32 {
        let dense_length = entries.last().map_or(0, |&(last, _)| last + 1);
        let is_pair = dense_length <= 2;
        if !is_pair && dense_length as usize > 2 * entries.len() {
            words[0].store((entries.len() as u32) << 1 | SPARSE, Relaxed);
            for (index, &(letter, entry)) in entries.iter().enumerate() {
                words[1 + index].store(letter, Relaxed);
                words[1 + entries.len() + index].store(value(entry).0, Relaxed);
            }
            return address;
        }
        words[0].store(if is_pair { 0 } else { dense_length << 1 }, Relaxed);
        let values = &words[usize::from(!is_pair)..];
        entries.iter().for_each(|&(letter, entry)| values[letter as usize].store(value(entry).0, Relaxed));
        address | if is_pair { PAIR } else { 0 }
    }

    #[inline(always)]
    pub(crate) fn get(self, letter: Letter) -> Value {
        let index = if self.letters.is_empty() { letter as usize } else { search(self.letters, letter) };
        self.values.get(index).map_or(Value::ZERO, |word| Value(word.load(Relaxed)))
    }

    /// Writes the derivatives by `letters` to every `stride`th place of `column`, which holds zeros.
    #[inline]
    pub(crate) fn copy_to(self, letters: Range<Letter>, column: &mut [Value], stride: usize) {
        if self.letters.is_empty() {
            let end = self.values.len().min(letters.end as usize);
            for (index, word) in self.values.get(letters.start as usize..end).unwrap_or_default().iter().enumerate() {
                column[index * stride] = Value(word.load(Relaxed));
            }
        } else {
            letters.enumerate().for_each(|(index, letter)| column[index * stride] = self.get(letter));
        }
    }

    /// The derivatives that are not zero, by letter.
    #[inline]
    pub(crate) fn entries(self) -> impl Iterator<Item = (Letter, Value)> + use<'a> {
        let entries = self.values.iter().enumerate();
        let entries = entries.map(move |(index, value)| (self.letter_at(index), Value(value.load(Relaxed))));
        entries.filter(|&(_, value)| value != Value::ZERO)
    }

    /// The letter of each index below the width.
    #[inline(always)]
    pub(crate) fn letter_at(self, index: usize) -> Letter {
        self.letters.get(index).map_or(index as Letter, |letter| letter.load(Relaxed))
    }

    /// At least the number of entries.
    #[inline]
    pub(crate) fn width(self) -> usize {
        self.values.len()
    }
}

/// The letter's index, or one past all.
#[inline(never)]
fn search(letters: &[AtomicU32], letter: Letter) -> usize {
    letters.binary_search_by_key(&letter, |word| word.load(Relaxed)).unwrap_or(letters.len())
}
