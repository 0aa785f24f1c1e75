//! The words that groups bind, as the nodes of one trie: a word grows by a letter, and is compared, in constant time.

use dashmap::DashMap;

/// What the list and the table take for each word.
const WORD_BYTES: usize = 72;

/// Words are ordered by length and then by a digest of their letters, so not by which thread made them first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Word {
    length: usize,
    digest: u64,
    /// Its place in the trie plus one, or 0 for the empty word.
    id: usize,
}

impl Word {
    pub(super) fn len(self) -> usize {
        self.length
    }
}

#[derive(Clone, Copy, Default)]
struct Node {
    length: usize,
    last: u32,
    parent: usize,
    /// A shorter prefix, at a distance of the form 2^k - 1. Any prefix is then logarithmically many steps away.
    jump: usize,
}

#[derive(Default)]
pub(super) struct Words {
    nodes: boxcar::Vec<Node>,
    children: DashMap<(usize, u32), usize, ahash::RandomState>,
}

impl Words {
    fn node(&self, id: usize) -> Node {
        id.checked_sub(1).map_or_else(Node::default, |index| self.nodes[index])
    }

    pub(super) fn followed_by(&self, word: Word, letter: u32) -> Word {
        let id = *self.children.entry((word.id, letter)).or_insert_with(|| {
            let near = self.node(word.id).jump;
            let far = self.node(near).jump;
            let [near_length, far_length] = [near, far].map(|id| self.node(id).length);
            let jump = if word.length - near_length == near_length - far_length { far } else { word.id };
            1 + self.nodes.push(Node { length: word.length + 1, last: letter, parent: word.id, jump })
        });
        let digest = (word.digest.rotate_left(29) ^ u64::from(letter)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        Word { length: word.length + 1, digest, id }
    }

    /// The letter at this place, counted from 0.
    pub(super) fn letter(&self, word: Word, place: usize) -> Option<u32> {
        let mut node = Some(self.node(word.id)).filter(|node| place < node.length)?;
        while node.length > place + 1 {
            node =
                Some(self.node(node.jump)).filter(|far| far.length > place).unwrap_or_else(|| self.node(node.parent));
        }
        Some(node.last)
    }

    pub(super) fn letters(&self, word: Word) -> Vec<u32> {
        let prefixes = std::iter::successors(Some(self.node(word.id)), |node| Some(self.node(node.parent)));
        let mut letters: Vec<u32> = prefixes.take(word.length).map(|node| node.last).collect();
        letters.reverse();
        letters
    }

    pub(super) fn bytes(&self) -> usize {
        WORD_BYTES * self.nodes.count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_letter_of_every_prefix_is_found() {
        let (words, mut word) = (Words::default(), Word::default());
        for length in 0..300 {
            assert!((0..=length).all(|place| words.letter(word, place) == (place < length).then_some(place as u32)));
            assert_eq!(words.letters(word), (0..length as u32).collect::<Vec<_>>());
            assert_eq!(words.followed_by(word, 7), words.followed_by(word, 7));
            word = words.followed_by(word, length as u32);
        }
    }
}
