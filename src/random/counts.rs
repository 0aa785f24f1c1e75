//! Counts the trees of a grammar by size and class, and draws one by those counts.
//!
//! The counts are floats, scaled so that they never overflow. That makes each choice exact to about
//! twelve digits, and uses only operations that round alike on every machine.

use super::grammar::{Grammar, Rule, Symbol};

/// Counts past this are scaled down.
const CROWDED: f64 = 1e60;

pub(super) struct Counts {
    /// `rows[k][tuple][n]`: the sequences of k + 1 trees with these classes and n nodes in all.
    rows: Vec<Vec<Vec<f64>>>,
    size: usize,
}

impl Counts {
    pub(super) fn new(grammar: &Grammar, size: usize) -> Self {
        let classes = grammar.rules.len();
        let mut counts = Counts {
            rows: (1..=grammar.arity).map(|length| vec![vec![0.0; size + 1]; classes.pow(length as u32)]).collect(),
            size,
        };
        let mut per_node = 1.0;
        for nodes in 1..=size {
            for (class, rules) in grammar.rules.iter().enumerate() {
                counts.rows[0][class][nodes] =
                    per_node * rules.iter().map(|rule| counts.ways(rule, nodes)).sum::<f64>();
            }
            for length in 1..grammar.arity {
                for tuple in 0..counts.rows[length].len() {
                    let (first, rest) = (
                        &counts.rows[0][tuple % classes][1..nodes],
                        &counts.rows[length - 1][tuple / classes][1..nodes],
                    );
                    counts.rows[length][tuple][nodes] =
                        first.iter().zip(rest.iter().rev()).map(|(first, rest)| first * rest).sum();
                }
            }
            // Weighing every node less leaves the odds among trees of one size as they are.
            let (mut total, step) = (counts.total(nodes), 1.0 - 1.0 / (nodes + 1) as f64);
            if total > CROWDED {
                let mut factor = 1.0;
                while total > 1.0 {
                    (factor, total) = (factor * step, total / std::f64::consts::E);
                }
                per_node *= factor;
                for row in counts.rows.iter_mut().flatten() {
                    row.iter_mut()
                        .take(nodes + 1)
                        .zip(std::iter::successors(Some(1.0), |power| Some(power * factor)))
                        .for_each(|(count, power)| *count *= power);
                }
            }
        }
        counts
    }

    pub(super) fn size(&self) -> usize {
        self.size
    }

    pub(super) fn is_empty(&self) -> bool {
        self.total(self.size) == 0.0
    }

    fn total(&self, nodes: usize) -> f64 {
        self.rows[0].iter().map(|row| row[nodes]).sum()
    }

    fn ways(&self, rule: &Rule, nodes: usize) -> f64 {
        match rule.symbol.arity() {
            0 if nodes == 1 => rule.choices,
            0 => 0.0,
            arity => self.rows[arity - 1][rule.operands][nodes - 1],
        }
    }

    /// The symbols of a tree in prefix order.
    pub(super) fn draw(&self, grammar: &Grammar, uniform: &mut dyn FnMut() -> f64) -> Vec<Symbol> {
        let classes = grammar.rules.len();
        let class =
            pick(uniform() * self.total(self.size), (0..classes).map(|class| (class, self.rows[0][class][self.size])));
        let (mut symbols, mut pending) = (Vec::with_capacity(self.size), vec![(1, class, self.size)]);
        while let Some((length, tuple, nodes)) = pending.pop() {
            if length == 1 {
                let rules = grammar.rules[tuple].iter().map(|rule| (rule, self.ways(rule, nodes)));
                let rule = pick(uniform() * rules.clone().map(|(_, ways)| ways).sum::<f64>(), rules);
                symbols.push(rule.symbol);
                pending.extend((rule.symbol.arity() > 0).then_some((rule.symbol.arity(), rule.operands, nodes - 1)));
                continue;
            }
            let (first, rest) = (&self.rows[0][tuple % classes], &self.rows[length - 2][tuple / classes]);
            // Lopsided splits are the likely ones, so both ends are tried first.
            let splits = (0..nodes - 1).map(|turn| if turn % 2 == 0 { 1 + turn / 2 } else { nodes - 1 - turn / 2 });
            let split = pick(
                uniform() * self.rows[length - 1][tuple][nodes],
                splits.map(|split| (split, first[split] * rest[nodes - split])),
            );
            pending.extend([(length - 1, tuple / classes, nodes - split), (1, tuple % classes, split)]);
        }
        symbols
    }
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
