//! Lists every proper tree, by backtracking over its nodes in postfix order.

use std::borrow::Borrow;

use ahash::AHashSet;

use super::recipe::{Recipe, check_size};
use super::symbols::{Stock, Symbol};
use crate::base::error::Result;
use crate::base::limits::{Limits, Watch};
use crate::options::Options;
use crate::store::{Coefficient, Term};
use crate::syntax::{Expr, Letter, Syntax};
use crate::term::lower;

/// Steps between two looks at the caps.
const STRIDE: u32 = 256;

impl Recipe {
    /// Every expression that the [`sampler`](Self::sampler) could draw, once each, always in the same order.
    ///
    /// A cap on time or memory ends the list with an error.
    ///
    /// ```
    /// use derivata::{Limits, Options, Result, random::Recipe};
    ///
    /// let all = || Recipe::new(1).enumerate(&Options::new(), Limits::new())?.up_to(3);
    /// assert_eq!(all()?.count(), 2 + 2 + 10);
    /// let sums: Vec<String> = all()?.distinct(true).collect::<Result<_>>()?;
    /// assert!(sums.contains(&"a+b".into()) && !sums.contains(&"b+a".into()));
    /// # Ok::<(), derivata::Error>(())
    /// ```
    pub fn enumerate(&self, options: &Options, limits: impl Borrow<Limits>) -> Result<Enumeration> {
        let stock = self.stock(options)?;
        let letters = |symbol| if symbol == Symbol::Letter { stock.model.alphabet().len() } else { 1 };
        let nodes = stock.symbols.iter().flat_map(|&symbol| (0..letters(symbol)).map(move |letter| (symbol, letter)));
        let enumeration = Enumeration {
            nodes: nodes.collect(),
            stock,
            fewest: Vec::new(),
            size: self.size,
            largest: self.size,
            path: Vec::new(),
            candidate: 0,
            nulls: Vec::new(),
            taken: Vec::new(),
            forms: None,
            watch: limits.borrow().watch(),
            steps: 0,
        };
        enumeration.up_to(self.size)
    }
}

/// The expressions of a [`Recipe`], one at a time. It holds only the current tree, unless it is
/// [`distinct`](Self::distinct).
pub struct Enumeration {
    stock: Stock,
    /// What a node can be.
    nodes: Vec<(Symbol, Letter)>,
    /// `fewest[n]`: the fewest nodes that have n operands in all.
    fewest: Vec<usize>,
    size: usize,
    largest: usize,
    /// The nodes chosen so far, and the one to try after them.
    path: Vec<usize>,
    candidate: usize,
    /// The weights for the empty word of the trees that are no operand yet, and of those that are.
    nulls: Vec<Coefficient>,
    taken: Vec<Coefficient>,
    forms: Option<AHashSet<Term>>,
    watch: Watch,
    steps: u32,
}

impl Enumeration {
    /// Goes on with each larger size, up to this one.
    pub fn up_to(mut self, size: usize) -> Result<Self> {
        check_size(size)?;
        self.largest = self.largest.max(size);
        self.fewest = vec![0];
        for operands in 1..self.largest {
            let arities = self.stock.symbols.iter().map(|symbol| symbol.arity()).filter(|&arity| arity > 0);
            let fewer = arities.filter_map(|arity| Some(self.fewest[operands.checked_sub(arity)?])).min();
            self.fewest.push(fewer.unwrap_or(usize::MAX).saturating_add(1));
        }
        Ok(self)
    }

    /// Keeps only the first, and so a smallest, expression of each normal form under the options' identities.
    /// The forms are remembered, up to the memory cap.
    pub fn distinct(mut self, is_distinct: bool) -> Self {
        self.forms = is_distinct.then(AHashSet::new);
        self
    }

    /// The name of the weights under which the expressions are proper.
    pub fn weights(&self) -> &str {
        self.stock.model.weights()
    }

    fn advance(&mut self) -> Result<Option<String>> {
        while self.size <= self.largest {
            if self.steps.is_multiple_of(STRIDE) {
                // A set that doubles holds both its tables for a moment.
                let forms = self.forms.as_ref().map_or(0, |forms| 3 * (size_of::<Term>() + 1) * forms.capacity());
                self.watch.check(self.stock.model.engine.store.bytes() + forms)?;
            }
            self.steps = self.steps.wrapping_add(1);
            if self.path.len() == self.size {
                let text = self.stock.print(self.path.iter().map(|&node| self.nodes[node]), false);
                self.retreat();
                if self.is_new(&text)? {
                    return Ok(Some(text));
                }
            } else if self.candidate == self.nodes.len() {
                self.retreat();
            } else if self.extend().is_none() {
                self.candidate += 1;
            }
        }
        Ok(None)
    }

    /// Adds the candidate, if it is proper and a tree of the size can follow.
    fn extend(&mut self) -> Option<()> {
        let symbol = self.nodes[self.candidate].0;
        let (waiting, left) = (self.nulls.len().checked_sub(symbol.arity())?, self.size - self.path.len() - 1);
        // Every tree but the root must still become an operand of one of the nodes that are left.
        if self.fewest[waiting + left] > left {
            return None;
        }
        let null = symbol.null(self.stock.weights(), &self.nulls[waiting..])?;
        self.taken.extend(self.nulls.drain(waiting..));
        self.nulls.push(null);
        self.path.push(std::mem::take(&mut self.candidate));
        Some(())
    }

    /// Takes back the last node, or with none goes on to the next size.
    fn retreat(&mut self) {
        let Some(node) = self.path.pop() else {
            (self.size, self.candidate) = (self.size + 1, 0);
            return;
        };
        self.nulls.pop();
        self.nulls.extend(self.taken.drain(self.taken.len() - self.nodes[node].0.arity()..));
        self.candidate = node + 1;
    }

    fn is_new(&mut self, text: &str) -> Result<bool> {
        let Some(forms) = &mut self.forms else { return Ok(true) };
        let engine = &self.stock.model.engine;
        let expr = Expr::parse_with(text, Syntax::Monadic, Some(&engine.alphabet))?;
        Ok(forms.insert(lower(&engine.store, &expr, &self.watch)?))
    }
}

impl Iterator for Enumeration {
    type Item = Result<String>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().inspect_err(|_| self.size = usize::MAX).transpose()
    }
}

impl std::fmt::Debug for Enumeration {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Enumeration(up to size {}, {})", self.largest, self.weights())
    }
}
