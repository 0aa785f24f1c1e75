//! The checker's random expressions, and the ways to make one smaller.

use std::fmt;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::Rng;

/// A construct, as the texts before, between and after its parts.
#[derive(Clone)]
pub(super) struct Symbol(Vec<String>);

impl Symbol {
    fn new(texts: &[&str]) -> Self {
        Symbol(texts.iter().map(|&text| text.to_owned()).collect())
    }

    /// A construct that is listed more often is drawn more often.
    pub(super) fn rational() -> Vec<Symbol> {
        let leaves = ["a", "a", "a", "b", "b", "1", "a", "b", "1", "0"].map(|leaf| Symbol::new(&[leaf]));
        let binary = ["+", "+", ".", ".", "."].map(|sign| Symbol::new(&["(", sign, ")"]));
        leaves.into_iter().chain(binary).chain([(); 2].map(|()| Symbol::new(&["(", ")*"]))).collect()
    }

    pub(super) fn weights(weight: &str) -> [Symbol; 2] {
        [Symbol::new(&[&format!("([{weight}]*>"), ")"]), Symbol::new(&["(", &format!("<*[{weight}])")])]
    }

    pub(super) fn call(name: &str, arity: usize) -> Symbol {
        let commas = std::iter::repeat_n(",".to_owned(), arity.saturating_sub(1));
        Symbol([format!("{name}(")].into_iter().chain(commas).chain([")".to_owned()]).collect())
    }

    fn arity(&self) -> usize {
        self.0.len() - 1
    }
}

#[derive(Clone)]
pub(super) struct Tree {
    symbol: Symbol,
    parts: Vec<Tree>,
}

impl Tree {
    /// A tree of exactly `size` symbols.
    pub(super) fn random(symbols: &[Symbol], size: usize, random: &mut ChaCha8Rng) -> Tree {
        let mut below = |bound: usize| random.next_u32() as usize % bound;
        let fits = |symbol: &&Symbol| symbol.arity() < size && (symbol.arity() == 0) == (size == 1);
        let fitting: Vec<&Symbol> = symbols.iter().filter(fits).collect();
        let symbol = fitting[below(fitting.len())].clone();
        let mut sizes = vec![1; symbol.arity()];
        (1 + sizes.len()..size).for_each(|_| sizes[below(symbol.arity())] += 1);
        Tree { symbol, parts: sizes.into_iter().map(|size| Tree::random(symbols, size, random)).collect() }
    }

    /// The trees in which one subtree gives way to a leaf or to one of its parts.
    pub(super) fn smaller(&self) -> Vec<Tree> {
        if self.parts.is_empty() {
            return Vec::new();
        }
        let mut smaller = ["a", "b", "1"].map(|leaf| Tree { symbol: Symbol::new(&[leaf]), parts: Vec::new() }).to_vec();
        smaller.extend_from_slice(&self.parts);
        for (place, part) in self.parts.iter().enumerate() {
            for part in part.smaller() {
                let mut whole = self.clone();
                whole.parts[place] = part;
                smaller.push(whole);
            }
        }
        smaller
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.symbol.0[0])?;
        self.parts.iter().zip(&self.symbol.0[1..]).try_for_each(|(part, after)| write!(f, "{part}{after}"))
    }
}
