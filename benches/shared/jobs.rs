//! A seeded generator of varied jobs, to find the shapes on which Derivata loses.

use rand::RngExt;
use rand::rngs::StdRng;

use super::workloads::{Tree, Workload, anything, seeded, suffix, words};

type Draw = fn(&mut StdRng, u8) -> Tree;

const KINDS: [(&str, Draw); 7] = [
    ("dictionary", dictionary),
    ("counter", counter),
    ("classes", classes),
    ("stars", stars),
    ("intersection", intersection),
    ("lexer", lexer),
    ("random", |random, last| {
        let size = random.random_range(300..3000);
        any(random, last, size)
    }),
];

/// The kind and the job. Its number of states is not known, and is given as 0.
pub(crate) fn job(seed: u64) -> (&'static str, Workload) {
    let (mut random, (kind, draw)) = (seeded(seed), KINDS[seed as usize % KINDS.len()]);
    let last_letter = b"bbcdhz"[random.random_range(0..6)];
    (kind, Workload { tree: draw(&mut random, last_letter), last_letter, states: 0 })
}

fn class(random: &mut StdRng, last: u8) -> Tree {
    let ends = [(); 2].map(|()| random.random_range(b'a'..=last));
    Tree::Letters(ends[0].min(ends[1]), ends[0].max(ends[1]))
}

fn star(inner: Tree) -> Tree {
    Tree::Star(inner.into())
}

/// The words alone, at the end of a text, or any number of them.
fn dictionary(random: &mut StdRng, last: u8) -> Tree {
    let (count, length) = (random.random_range(3000..30_000), random.random_range(8..30));
    let words = words(random, count, length / 2..=length, b'a'..=last);
    match random.random_range(0..3) {
        0 => words,
        1 => Tree::Product(vec![anything(last), words]),
        _ => star(words),
    }
}

fn counter(random: &mut StdRng, last: u8) -> Tree {
    match random.random_range(0..3) {
        0 => suffix(last, b'a', random.random_range(14..19)),
        1 => {
            Tree::Product(vec![anything(last), Tree::Power(class(random, last).into(), random.random_range(500..4000))])
        }
        _ => Tree::Sum(
            (0..4).map(|_| star(Tree::Power(Tree::Letters(b'a', last).into(), random.random_range(10..40)))).collect(),
        ),
    }
}

fn classes(random: &mut StdRng, last: u8) -> Tree {
    let (count, length) = (random.random_range(1..12), random.random_range(10..30));
    let patterns = (0..count).map(|_| Tree::Product((0..length).map(|_| class(random, last)).collect()));
    Tree::Product(vec![anything(last), Tree::Sum(patterns.collect())])
}

fn stars(random: &mut StdRng, last: u8) -> Tree {
    (0..random.random_range(10..80)).fold(class(random, last), |inner, _| {
        let (before, after) = (words(random, 1, 1..=3, b'a'..=last), words(random, 2, 1..=4, b'a'..=last));
        Tree::Product(vec![before, star(Tree::Sum(vec![inner, class(random, last)])), after])
    })
}

/// Texts that hold some words and lack others.
fn intersection(random: &mut StdRng, last: u8) -> Tree {
    let parts = (0..random.random_range(6..14)).map(|index| {
        let holding = Tree::Product(vec![anything(last), words(random, 1, 4..=9, b'a'..=last), anything(last)]);
        if index > 0 && random.random_bool(0.3) { Tree::Not(holding.into()) } else { holding }
    });
    Tree::And(parts.collect())
}

/// A run of keywords, names and numbers of fixed widths, each closed by the last letter.
fn lexer(random: &mut StdRng, last: u8) -> Tree {
    let keywords = random.random_range(1000..12_000);
    let mut tokens = vec![words(random, keywords, 4..=20, b'a'..=last)];
    for _ in 0..random.random_range(2..12) {
        let width = Tree::Power(class(random, last).into(), random.random_range(1..8));
        tokens.push(Tree::Product(vec![words(random, 1, 1..=3, b'a'..=last), star(class(random, last)), width]));
    }
    star(Tree::Product(vec![Tree::Sum(tokens), Tree::Letters(last, last)]))
}

fn any(random: &mut StdRng, last: u8, size: usize) -> Tree {
    if size <= 2 {
        let letter = random.random_range(b'a'..=last);
        return Tree::Letters(letter, letter);
    }
    let (choice, left) = (random.random_range(0..10), random.random_range(1..size - 1));
    let mut sides = || vec![any(random, last, left), any(random, last, size - 1 - left)];
    match choice {
        0 => star(any(random, last, size - 1)),
        1..=3 => Tree::Sum(sides()),
        _ => Tree::Product(sides()),
    }
}
