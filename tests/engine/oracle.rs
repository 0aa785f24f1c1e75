//! Random trees, and their series by the definition. It shares no code and no arithmetic with the engine.

use derivata::Options;
use derivata::support::SupportKind;
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

/// A 2×2 matrix by rows, a fraction in the first two places, or a number in the first.
pub(crate) type Number = [i128; 4];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Ring {
    Bool,
    Nat,
    Int,
    Rational,
    Tropical,
    Mod6,
    Matrix,
    Arctic,
}

const INFINITY: i128 = i128::MAX;

fn whole(value: i128) -> Number {
    [value, 1, 0, 0]
}

fn fraction(numerator: i128, denominator: i128) -> Number {
    let (mut divisor, mut rest) = (numerator.abs(), denominator);
    while rest != 0 {
        (divisor, rest) = (rest, divisor % rest);
    }
    [numerator / divisor, denominator / divisor, 0, 0]
}

impl Ring {
    pub(crate) const BUILT_IN: [Ring; 7] =
        [Ring::Bool, Ring::Nat, Ring::Int, Ring::Rational, Ring::Tropical, Ring::Mod6, Ring::Arctic];

    pub(crate) fn options(self) -> Options {
        let name = format!("{self:?}").replace('6', ":6");
        Options::new().weights(Some(name.parse().unwrap())).alphabet(Some("ab".parse().unwrap()))
    }

    pub(crate) fn supports(self) -> &'static [SupportKind] {
        &SupportKind::ALL[if self == Ring::Bool { 0 } else { 2 }..8]
    }

    pub(crate) fn zero(self) -> Number {
        match self {
            Ring::Matrix => [0; 4],
            Ring::Tropical => whole(INFINITY),
            Ring::Arctic => whole(-INFINITY),
            _ => whole(0),
        }
    }

    pub(crate) fn one(self) -> Number {
        match self {
            Ring::Matrix => [1, 0, 0, 1],
            Ring::Tropical | Ring::Arctic => whole(0),
            _ => whole(1),
        }
    }

    pub(crate) fn add(self, x: Number, y: Number) -> Number {
        match self {
            Ring::Bool => whole(x[0] | y[0]),
            Ring::Tropical => whole(x[0].min(y[0])),
            Ring::Arctic => whole(x[0].max(y[0])),
            Ring::Mod6 => whole((x[0] + y[0]) % 6),
            Ring::Matrix => [0, 1, 2, 3].map(|place| x[place] + y[place]),
            _ => fraction(x[0] * y[1] + y[0] * x[1], x[1] * y[1]),
        }
    }

    pub(crate) fn mul(self, x: Number, y: Number) -> Number {
        match self {
            Ring::Tropical | Ring::Arctic if x == self.zero() || y == self.zero() => self.zero(),
            Ring::Tropical | Ring::Arctic => whole(x[0] + y[0]),
            Ring::Mod6 => whole(x[0] * y[0] % 6),
            Ring::Matrix => {
                [(0, 0), (0, 1), (2, 0), (2, 1)].map(|(row, column)| x[row] * y[column] + x[row + 1] * y[column + 2])
            }
            _ => fraction(x[0] * y[0], x[1] * y[1]),
        }
    }

    fn star(self, x: Number) -> Option<Number> {
        match self {
            Ring::Bool => Some(self.one()),
            Ring::Tropical => (x[0] >= 0).then(|| self.one()),
            Ring::Arctic => (x[0] <= 0).then(|| self.one()),
            Ring::Rational => (x[0].abs() < x[1]).then(|| fraction(x[1], x[1] - x[0])),
            _ => (x == self.zero()).then(|| self.one()),
        }
    }

    pub(crate) fn call(self, name: &str, arguments: &[Number]) -> Number {
        let order = |x: &Number, y: &Number| (x[0] * y[1]).cmp(&(y[0] * x[1]));
        let least = || arguments.iter().copied().min_by(order).unwrap();
        let greatest = || arguments.iter().copied().max_by(order).unwrap();
        let sum = || arguments.iter().fold(self.zero(), |sum, &x| self.add(sum, x));
        match name {
            "Not" if arguments[0] == self.zero() => self.one(),
            "Not" => self.zero(),
            "Impl" => whole((arguments[0][0] <= arguments[1][0]).into()),
            "Xor" => whole(arguments.iter().map(|x| x[0]).sum::<i128>() % 2),
            "Min" => least(),
            "Max" | "Or" => greatest(),
            "ExtDist" => self.add(greatest(), self.mul(whole(-1), least())),
            "ExtMult" => self.mul(greatest(), least()),
            "Mean" => self.mul(sum(), fraction(1, arguments.len() as i128)),
            "Prod" | "And" => arguments.iter().fold(self.one(), |product, &x| self.mul(product, x)),
            "Both" => whole((arguments[0][0] * arguments[1][0]).min(2) + 1),
            "Transpose" => [0, 2, 1, 3].map(|place| arguments[0][place]),
            _ => unreachable!("{name}"),
        }
    }

    pub(crate) fn show(self, x: Number) -> String {
        match self {
            Ring::Bool => (x[0] == 1).to_string(),
            Ring::Matrix => format!("{} {};{} {}", x[0], x[1], x[2], x[3]),
            _ if x[0] == INFINITY => "inf".into(),
            _ if x[0] == -INFINITY => "-inf".into(),
            _ if x[1] == 1 => x[0].to_string(),
            _ => format!("{}/{}", x[0], x[1]),
        }
    }

    pub(crate) fn read(self, text: &str) -> Number {
        match text {
            "true" | "false" => whole((text == "true").into()),
            "inf" => whole(INFINITY),
            "-inf" => whole(-INFINITY),
            _ => {
                let mut number = whole(0);
                number
                    .iter_mut()
                    .zip(text.split([' ', ';', '/']))
                    .for_each(|(place, part)| *place = part.parse().unwrap());
                number
            }
        }
    }

    fn weights(self) -> &'static [&'static str] {
        match self {
            Ring::Bool => &["true", "true", "false"],
            Ring::Nat | Ring::Mod6 => &["2", "3", "2", "0"],
            Ring::Int | Ring::Tropical | Ring::Arctic => &["-1", "2", "1"],
            Ring::Rational => &["1/2", "-1/3", "2"],
            Ring::Matrix => &["1 1;0 1", "0 1;1 0", "0 1;0 0", "2 0;1 1"],
        }
    }

    pub(crate) fn functions(self) -> &'static [(&'static str, usize)] {
        match self {
            Ring::Bool => &[("Not", 1), ("And", 2), ("Or", 2), ("Impl", 2), ("Xor", 3)],
            Ring::Nat | Ring::Int => &[("Prod", 2), ("Max", 2), ("Min", 2), ("ExtDist", 3), ("ExtMult", 2), ("Max", 1)],
            Ring::Rational => &[("Prod", 2), ("Mean", 2), ("Max", 2), ("ExtDist", 2)],
            Ring::Tropical | Ring::Arctic => &[("Prod", 2), ("Min", 2), ("Max", 2)],
            Ring::Mod6 => &[("Prod", 2)],
            Ring::Matrix => &[("Prod", 2), ("Transpose", 1)],
        }
    }
}

/// What all weights that commute have.
pub(crate) const OPERATORS: &[(&str, usize)] =
    &[("Shuffle", 2), ("Shuffle", 3), ("Infiltrate", 2), ("Rev", 1), ("Not", 1), ("And", 2)];

#[derive(Clone, Debug)]
pub(crate) enum Tree {
    Leaf(char),
    Sum(Box<[Tree; 2]>),
    Product(Box<[Tree; 2]>),
    Star(Box<Tree>),
    Left(&'static str, Box<Tree>),
    Right(Box<Tree>, &'static str),
    Call(&'static str, Vec<Tree>),
}

/// Proper trees of about `size` nodes, the same on every run.
pub(crate) fn trees(
    ring: Ring,
    functions: &'static [(&'static str, usize)],
    size: usize,
) -> impl Iterator<Item = Tree> {
    let mut random = StdRng::seed_from_u64(size as u64 * 100 + ring as u64);
    std::iter::repeat_with(move || Tree::random(ring, functions, size, &mut random))
}

impl Tree {
    fn random(ring: Ring, functions: &[(&'static str, usize)], size: usize, random: &mut StdRng) -> Tree {
        if size <= 1 {
            return Tree::Leaf(*b"aaaaaaabbbbb110".choose(random).unwrap() as char);
        }
        let (choice, split) = (random.random_range(0..14), random.random_range(1..size));
        let (weight, function) = (*ring.weights().choose(random).unwrap(), functions.choose(random));
        let mut part = |size| Tree::random(ring, functions, size, random);
        match (choice, function) {
            (0..3, _) => Tree::Sum([part(split), part(size - 1 - split)].into()),
            (3..7, _) => match part(size - 1) {
                inner if ring.star(inner.weight(ring, "")).is_some() => Tree::Star(inner.into()),
                inner => Tree::Star(Tree::Product([part(1).or_letter(), inner].into()).into()),
            },
            (7, _) => Tree::Left(weight, part(size - 1).into()),
            (8, _) => Tree::Right(part(size - 1).into(), weight),
            (9..11, Some(&(name, arity))) => {
                Tree::Call(name, (0..arity).map(|_| part(size / arity - usize::from(arity == 1))).collect())
            }
            _ => Tree::Product([part(split), part(size - 1 - split)].into()),
        }
    }

    fn or_letter(self) -> Tree {
        if matches!(self, Tree::Leaf('b')) { self } else { Tree::Leaf('a') }
    }

    pub(crate) fn weight(&self, ring: Ring, word: &str) -> Number {
        let over_splits = |first: usize, left: &Tree, right: &Tree| {
            (first..=word.len()).fold(ring.zero(), |sum, at| match left.weight(ring, &word[..at]) {
                head if head == ring.zero() => sum,
                head => ring.add(sum, ring.mul(head, right.weight(ring, &word[at..]))),
            })
        };
        match self {
            Tree::Leaf('1') if word.is_empty() => ring.one(),
            Tree::Leaf(letter) if word == letter.to_string() => ring.one(),
            Tree::Leaf(_) => ring.zero(),
            Tree::Sum(parts) => ring.add(parts[0].weight(ring, word), parts[1].weight(ring, word)),
            Tree::Product(parts) => over_splits(0, &parts[0], &parts[1]),
            Tree::Star(inner) => {
                let star = ring.star(inner.weight(ring, "")).unwrap();
                if word.is_empty() { star } else { ring.mul(star, over_splits(1, inner, self)) }
            }
            Tree::Left(weight, inner) => ring.mul(ring.read(weight), inner.weight(ring, word)),
            Tree::Right(inner, weight) => ring.mul(inner.weight(ring, word), ring.read(weight)),
            Tree::Call("Rev", inner) => inner[0].weight(ring, &word.chars().rev().collect::<String>()),
            Tree::Call(name @ ("Shuffle" | "Infiltrate"), operands) => {
                // Each letter goes to a set of operands, which for a shuffle has one member.
                let sets: Vec<u32> =
                    (1..1u32 << operands.len()).filter(|set| *name != "Shuffle" || set.count_ones() == 1).collect();
                (0..sets.len().pow(word.len() as u32)).fold(ring.zero(), |sum, deal| {
                    let gets = |operand: usize, at: usize| {
                        sets[deal / sets.len().pow(at as u32) % sets.len()] >> operand & 1 == 1
                    };
                    let hand = |operand| {
                        word.char_indices().filter(|&(at, _)| gets(operand, at)).map(|(_, c)| c).collect::<String>()
                    };
                    let weights = operands.iter().enumerate().map(|(operand, tree)| tree.weight(ring, &hand(operand)));
                    ring.add(sum, weights.fold(ring.one(), |product, weight| ring.mul(product, weight)))
                })
            }
            Tree::Call(name, arguments) => {
                ring.call(name, &arguments.iter().map(|argument| argument.weight(ring, word)).collect::<Vec<_>>())
            }
        }
    }

    pub(crate) fn text(&self) -> String {
        match self {
            Tree::Leaf(letter) => letter.to_string(),
            Tree::Sum(parts) => format!("({}+{})", parts[0].text(), parts[1].text()),
            Tree::Product(parts) => format!("({}.{})", parts[0].text(), parts[1].text()),
            Tree::Star(inner) => format!("({})*", inner.text()),
            Tree::Left(weight, inner) => format!("([{weight}]*>{})", inner.text()),
            Tree::Right(inner, weight) => format!("({}<*[{weight}])", inner.text()),
            Tree::Call(name, arguments) => {
                format!("{name}({})", arguments.iter().map(Tree::text).collect::<Vec<_>>().join(","))
            }
        }
    }
}
