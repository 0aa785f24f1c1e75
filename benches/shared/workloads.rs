//! The workloads. The Boolean ones are trees, so that every peer is given the same expression.

use std::ops::RangeInclusive;

use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

pub(crate) const EXTDIST: &str = "ExtDist(a*.b*+b*.a*,b*.a*.b*,a*.b*.a*)";
/// Infinite automata over `nat`.
pub(crate) const WEIGHTED: [(&str, &str); 3] = [
    ("extdist", EXTDIST),
    ("balance", "ExtDist((a+b)*.a.(a+b)*,(a+b)*.b.(a+b)*)"),
    ("binary", "Max((a+b)*.b.([2]*>a+[2]*>b)*,1)"),
];
pub(crate) const BOOLEAN: [&str; 5] = ["suffix", "cycles", "contains", "minus", "search"];

#[derive(Clone)]
pub(crate) enum Tree {
    /// Any letter from the first to the second.
    Letters(u8, u8),
    Word(String),
    Sum(Vec<Tree>),
    Product(Vec<Tree>),
    And(Vec<Tree>),
    Star(Box<Tree>),
    Power(Box<Tree>, u32),
    Not(Box<Tree>),
}

pub(crate) struct Workload {
    pub(crate) tree: Tree,
    pub(crate) last_letter: u8,
    pub(crate) states: usize,
}

pub(crate) fn anything(last: u8) -> Tree {
    Tree::Star(Tree::Letters(b'a', last).into())
}

/// The words with `letter` at `distance` letters before their end.
pub(crate) fn suffix(last: u8, letter: u8, distance: u32) -> Tree {
    Tree::Product(vec![
        anything(last),
        Tree::Letters(letter, letter),
        Tree::Power(Tree::Letters(b'a', last).into(), distance),
    ])
}

pub(crate) fn seeded(seed: u64) -> StdRng {
    StdRng::seed_from_u64(seed)
}

/// The sum of random words.
pub(crate) fn words(
    random: &mut StdRng,
    count: usize,
    length: RangeInclusive<usize>,
    letters: RangeInclusive<u8>,
) -> Tree {
    let mut word = || {
        let letters = (0..random.random_range(length.clone())).map(|_| random.random_range(letters.clone()));
        Tree::Word(letters.map(char::from).collect())
    };
    Tree::Sum((0..count).map(|_| word()).collect())
}

/// Any text, then one of `count` words.
pub(crate) fn search(count: usize) -> Tree {
    Tree::Product(vec![anything(b'b'), words(&mut seeded(1), count, 40..=40, b'a'..=b'b')])
}

pub(crate) fn boolean(name: &str) -> Workload {
    let cycle = |length| Tree::Star(Tree::Power(Tree::Letters(b'a', b'a').into(), length).into());
    let containing = |letter| Tree::Product(vec![anything(b'p'), Tree::Letters(letter, letter), anything(b'p')]);
    let (tree, last_letter, states) = match name {
        "suffix" => (suffix(b'b', b'a', 19), b'b', 1 << 20),
        "cycles" => (Tree::Sum([2, 3, 5, 7, 11, 13, 17].map(cycle).into()), b'a', 510_510),
        "contains" => (Tree::And((b'a'..=b'p').map(containing).collect()), b'p', 1 << 16),
        "minus" => (Tree::And(vec![suffix(b'c', b'a', 11), Tree::Not(suffix(b'c', b'b', 10).into())]), b'c', 354_294),
        "search" => (search(3000), b'b', 87_590),
        _ => panic!("no workload is called {name}"),
    };
    Workload { tree, last_letter, states }
}

/// How a tool writes each construct.
struct Notation {
    brackets: [&'static str; 2],
    sum: &'static str,
    product: &'static str,
    power: fn(u32) -> String,
    /// Joins a part of an intersection, and one that is complemented.
    and: [&'static str; 2],
}

impl Tree {
    pub(crate) fn monadic(&self) -> String {
        self.written(&Notation {
            brackets: ["(", ")"],
            sum: "+",
            product: ".",
            power: |count| format!("{{{count}}}"),
            and: ["&", "&Not"],
        })
    }

    /// `None` if it has an intersection.
    pub(crate) fn regex(&self) -> Option<String> {
        let text = self.written(&Notation {
            brackets: ["(?:", ")"],
            sum: "|",
            product: "",
            power: |count| format!("{{{count}}}"),
            and: ["&", "&"],
        });
        (!text.contains('&')).then_some(text)
    }

    pub(crate) fn foma(&self) -> String {
        self.written(&Notation {
            brackets: ["[", "]"],
            sum: "|",
            product: " ",
            power: |count| format!("^{count}"),
            and: [" & ", " - "],
        })
    }

    fn written(&self, notation: &Notation) -> String {
        let group = |text: String| format!("{}{text}{}", notation.brackets[0], notation.brackets[1]);
        let all = |parts: &[Tree], sign: &str| {
            group(parts.iter().map(|part| part.written(notation)).collect::<Vec<_>>().join(sign))
        };
        match self {
            Tree::Letters(first, last) if first == last => char::from(*first).into(),
            Tree::Letters(first, last) => {
                all(&(*first..=*last).map(|letter| Tree::Letters(letter, letter)).collect::<Vec<_>>(), notation.sum)
            }
            Tree::Word(word) => group(word.chars().map(String::from).collect::<Vec<_>>().join(notation.product)),
            Tree::Sum(parts) => all(parts, notation.sum),
            Tree::Product(parts) => all(parts, notation.product),
            Tree::And(parts) => group(parts[1..].iter().fold(parts[0].written(notation), |text, part| {
                text + notation.and[usize::from(matches!(part, Tree::Not(_)))] + &part.written(notation)
            })),
            Tree::Star(inner) => group(inner.written(notation) + "*"),
            Tree::Power(inner, count) => group(inner.written(notation) + &(notation.power)(*count)),
            Tree::Not(inner) => group(inner.written(notation)),
        }
    }
}
