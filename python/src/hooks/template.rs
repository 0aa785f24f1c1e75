//! The derivative that an operator writes: an expression in which numbered references stand for holes.

use derivata::{Expr, View};
use pyo3::prelude::*;

use crate::calls::{raised, refusal};

/// The built-in calls that are linear in each argument.
const LINEAR: [&str; 4] = ["And", "Prod", "Shuffle", "Infiltrate"];

/// The outermost summands, each with the weights in front of it.
pub(super) fn summands(expr: &Expr) -> Vec<(Vec<&str>, &Expr)> {
    let (mut found, mut pending) = (Vec::new(), vec![(Vec::new(), expr)]);
    while let Some((mut weights, part)) = pending.pop() {
        match part.view() {
            View::Zero => {}
            View::Sum(parts) => pending.extend(parts.iter().rev().map(|part| (weights.clone(), part))),
            View::LeftWeight(weight, inner) => {
                weights.push(weight);
                pending.push((weights, inner));
            }
            _ => found.push((weights, part)),
        }
    }
    found
}

fn number(part: &Expr) -> Option<usize> {
    if let View::Reference(name) = part.view() { name.parse().ok() } else { None }
}

/// The holes of a summand. It is refused unless it is linear in each, since it would then weigh words wrongly.
pub(super) fn holes(summand: &Expr, name: &str, operators: &[String]) -> PyResult<Vec<usize>> {
    summand.try_fold(|part, below: &[Vec<usize>]| {
        let mut holes: Vec<usize> = below.concat();
        let is_linear = match part.view() {
            View::Product(_) | View::LeftWeight(..) | View::RightWeight(..) => true,
            View::Call(called, _) => LINEAR.contains(&called) || operators.iter().any(|known| known == called),
            _ => holes.is_empty(),
        };
        holes.sort_unstable();
        let fault = if holes.windows(2).any(|pair| pair[0] == pair[1]) {
            "uses one result of d() twice in a summand; call d() for each use"
        } else if !is_linear && !holes.is_empty() {
            "has d() inside a sum, a star or a function; multiply sums out, and keep d() in products and operators"
        } else {
            holes.extend(number(part));
            return Ok(holes);
        };
        Err(refusal(format!("the derivative of {name} {fault}")))
    })
}

pub(super) fn filled(summand: &Expr, filling: impl Fn(usize) -> Option<Expr>) -> PyResult<Expr> {
    let fill = |part: &Expr, below: &[Expr]| {
        number(part).and_then(&filling).map_or_else(|| part.with_children(below.iter().cloned()), Ok)
    };
    summand.try_fold(fill).map_err(raised)
}

pub(super) fn mirrored(expr: &Expr) -> PyResult<Expr> {
    let mirror = |part: &Expr, below: &[Expr]| match part.view() {
        View::Product(_) => Ok(Expr::product(below.iter().rev().cloned())),
        View::LeftWeight(weight, _) => below[0].right_weight(weight),
        View::RightWeight(_, weight) => below[0].left_weight(weight),
        _ => part.with_children(below.iter().cloned()),
    };
    expr.try_fold(mirror).map_err(raised)
}
