//! Counts the trees of a grammar by size and class, and draws one by those counts.
//!
//! The counts are floats, scaled so that they never overflow. That makes each choice exact to about
//! twelve digits, and uses only operations that round alike on every machine.

use indexmap::IndexSet;

use super::grammar::{Grammar, Rule};
use super::symbols::Symbol;

/// Counts past this are scaled down.
const CROWDED: f64 = 1e60;

pub(super) struct Counts {
    /// `rows[row][n]`: the sequences of trees with given classes and n nodes in all. Those of one tree come first.
    rows: Vec<Vec<f64>>,
    /// `row_of[k][tuple]`: the row of k + 1 trees with these classes. Their order does not change the count.
    row_of: Vec<Vec<usize>>,
    /// What each node of a tree weighs in the counts.
    per_node: f64,
    size: usize,
}

impl Counts {
    pub(super) fn new(grammar: &Grammar, size: usize) -> Self {
        let classes = grammar.rules.len();
        let (row_of, parts) = shared_rows(classes, grammar.arity);
        let mut counts = Counts { rows: vec![vec![0.0; size + 1]; classes + parts.len()], row_of, per_node: 1.0, size };
        // The rows of single trees from right to left, so that a convolution reads both its rows forwards.
        let mut mirrored = vec![vec![0.0; size + 1]; classes];
        for nodes in 1..=size {
            for (class, rules) in grammar.rules.iter().enumerate() {
                let count = counts.per_node * rules.iter().map(|rule| counts.ways(rule, nodes)).sum::<f64>();
                (counts.rows[class][nodes], mirrored[class][size - nodes]) = (count, count);
            }
            for (row, &(first, rest)) in (classes..).zip(&parts) {
                counts.rows[row][nodes] = dot(&mirrored[first][size + 1 - nodes..size], &counts.rows[rest][1..nodes]);
            }
            if counts.total(nodes) > CROWDED {
                counts.scale_down(nodes);
                for (mirror, row) in mirrored.iter_mut().zip(&counts.rows) {
                    mirror.copy_from_slice(row);
                    mirror.reverse();
                }
            }
        }
        counts
    }

    /// Weighing every node less leaves the odds among trees of one size as they are.
    fn scale_down(&mut self, nodes: usize) {
        let (mut factor, mut total, step) = (1.0, self.total(nodes), 1.0 - 1.0 / (nodes + 1) as f64);
        while total > 1.0 {
            (factor, total) = (factor * step, total / std::f64::consts::E);
        }
        self.per_node *= factor;
        for row in &mut self.rows {
            let powers = std::iter::successors(Some(1.0), |power| Some(power * factor));
            row.iter_mut().take(nodes + 1).zip(powers).for_each(|(count, power)| *count *= power);
        }
    }

    pub(super) fn size(&self) -> usize {
        self.size
    }

    pub(super) fn is_empty(&self) -> bool {
        self.total(self.size) == 0.0
    }

    fn total(&self, nodes: usize) -> f64 {
        self.row_of[0].iter().map(|&row| self.rows[row][nodes]).sum()
    }

    fn row(&self, length: usize, tuple: usize) -> &[f64] {
        &self.rows[self.row_of[length - 1][tuple]]
    }

    fn ways(&self, rule: &Rule, nodes: usize) -> f64 {
        match rule.symbol.arity() {
            0 if nodes == 1 => rule.choices,
            0 => 0.0,
            arity => self.row(arity, rule.operands)[nodes - 1],
        }
    }

    /// The symbols of a tree in prefix order.
    pub(super) fn draw(&self, grammar: &Grammar, uniform: &mut dyn FnMut() -> f64) -> Vec<Symbol> {
        let classes = grammar.rules.len();
        let class =
            pick(uniform() * self.total(self.size), (0..classes).map(|class| (class, self.rows[class][self.size])));
        let (mut symbols, mut pending) = (Vec::with_capacity(self.size), vec![(1, class, self.size)]);
        while let Some((length, tuple, nodes)) = pending.pop() {
            if length == 1 {
                let rules = grammar.rules[tuple].iter().map(|rule| (rule, self.ways(rule, nodes)));
                let rule = pick(uniform() * self.rows[tuple][nodes] / self.per_node, rules);
                symbols.push(rule.symbol);
                pending.extend((rule.symbol.arity() > 0).then_some((rule.symbol.arity(), rule.operands, nodes - 1)));
                continue;
            }
            let (first, rest) = (self.row(1, tuple % classes), self.row(length - 1, tuple / classes));
            // Lopsided splits are the likely ones, so both ends are tried first.
            let splits = (0..nodes - 1).map(|turn| if turn % 2 == 0 { 1 + turn / 2 } else { nodes - 1 - turn / 2 });
            let split = pick(
                uniform() * self.row(length, tuple)[nodes],
                splits.map(|split| (split, first[split] * rest[nodes - split])),
            );
            pending.extend([(length - 1, tuple / classes, nodes - split), (1, tuple % classes, split)]);
        }
        symbols
    }
}

/// The row of each tuple of classes, and for each row of several trees its least class and the row of the others.
fn shared_rows(classes: usize, arity: usize) -> (Vec<Vec<usize>>, Vec<(usize, usize)>) {
    let mut bags: IndexSet<Vec<usize>> = IndexSet::new();
    let mut row = |length: u32, tuple: usize| {
        let mut bag: Vec<usize> = (0..length).map(|place| tuple / classes.pow(place) % classes).collect();
        bag.sort_unstable();
        bags.insert_full(bag).0
    };
    let row_of =
        (1..=arity as u32).map(|length| (0..classes.pow(length)).map(|tuple| row(length, tuple)).collect()).collect();
    let rest = |bag: &[usize]| bags.get_index_of(&bag[1..]).expect("shorter tuples come first");
    (row_of, bags.iter().skip(classes).map(|bag| (bag[0], rest(bag))).collect())
}

/// Keeps several sums, so that no addition waits for the one before.
fn dot(left: &[f64], right: &[f64]) -> f64 {
    const LANES: usize = 16;
    let ((left, left_end), (right, right_end)) = (left.as_chunks::<LANES>(), right.as_chunks::<LANES>());
    let mut sums = [0.0; LANES];
    for (left, right) in left.iter().zip(right) {
        for lane in 0..LANES {
            sums[lane] += left[lane] * right[lane];
        }
    }
    sums.iter().sum::<f64>() + left_end.iter().zip(right_end).map(|(left, right)| left * right).sum::<f64>()
}

/// The item in whose share `point` falls. Rounding may put it just past the last.
fn pick<T>(mut point: f64, shares: impl Iterator<Item = (T, f64)>) -> T {
    let mut last = None;
    for (item, share) in shares.filter(|(_, share)| *share > 0.0) {
        if point < share {
            return item;
        }
        (point, last) = (point - share, Some(item));
    }
    last.expect("only what was counted is drawn")
}
