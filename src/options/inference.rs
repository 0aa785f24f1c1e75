//! Finds the weights that expressions need.

use super::Options;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::text::clip;
use crate::support::SupportKind;
use crate::syntax::{Expr, Node, NodeId};
use crate::weight::{Weight, WeightKind};

impl Options {
    pub(super) fn weights_for(&self, support: SupportKind, exprs: &[Expr]) -> Result<WeightKind> {
        let is_boolean_only = matches!(support, SupportKind::Maybe | SupportKind::Set);
        let refusal = |what: String| {
            Error::new(ErrorKind::Weights, format!("the support {support} takes only the weights bool, {what}"))
                .with_help("use --support lincomb, gradcomb or gradlin")
        };
        match self.weights {
            Some(kind) if is_boolean_only && kind != WeightKind::Bool => return Err(refusal(format!("not {kind}"))),
            Some(kind) => return Ok(kind),
            None => {}
        }
        let demands = demands(exprs)?;
        let fits = |kind: WeightKind| demands.iter().all(|demand| demand.kinds.contains(&kind));
        let numeric = demands.iter().find(|demand| !demand.kinds.contains(&WeightKind::Bool));
        if is_boolean_only {
            return numeric.map_or(Ok(WeightKind::Bool), |demand| {
                Err(demand.blame(refusal(format!("and {} is numeric", demand.what))))
            });
        }
        let is_defined =
            |name: &str| self.functions.iter().any(|function| function.name().to_lowercase() == name.to_lowercase());
        let calls_defined =
            exprs.iter().flat_map(Expr::nodes).any(|(_, node)| matches!(node, Node::Call(name, _) if is_defined(name)));
        if numeric.is_none() && !(calls_defined && fits(WeightKind::Nat)) {
            return Ok(WeightKind::Bool);
        }
        let numbers = [WeightKind::Nat, WeightKind::Int, WeightKind::Rational, WeightKind::Real];
        if let Some(kind) = numbers.into_iter().find(|&kind| fits(kind)) {
            return Ok(kind);
        }
        let odd = demands.iter().find(|demand| !demand.kinds.contains(&WeightKind::Real));
        match (odd, numeric) {
            (Some(odd), Some(numeric)) if odd.kinds.contains(&WeightKind::Bool) => {
                let message =
                    format!("{} is Boolean and {} is numeric, and no weights have both", odd.what, numeric.what);
                Err(odd.blame(
                    Error::new(ErrorKind::Weights, message)
                        .with_help("over numbers, use Min, Max or Prod, or a function of your own with --define"),
                ))
            }
            // Reading the expression names the weight that does not fit, and the weights that have it.
            _ => Ok(WeightKind::Rational),
        }
    }
}

/// A written weight or function that only some weights have.
struct Demand<'a> {
    what: String,
    kinds: Vec<WeightKind>,
    expr: &'a Expr,
    id: NodeId,
}

impl Demand<'_> {
    fn blame(&self, error: Error) -> Error {
        self.expr.blame(self.id, error)
    }
}

/// The first demand for each set of kinds. A function that no kind has is the user's, or is reported later.
fn demands(exprs: &[Expr]) -> Result<Vec<Demand<'_>>> {
    let mut demands: Vec<Demand<'_>> = Vec::new();
    let mut seen = ahash::AHashSet::new();
    for expr in exprs {
        for (id, node) in expr.nodes() {
            let (what, kinds) = match node {
                Node::LeftWeight(text, _) | Node::RightWeight(_, text) if seen.insert((true, text)) => {
                    text.parse::<Weight>().map_err(|error| expr.blame(id, error))?;
                    (format!("the weight {}", clip(text, 40)), WeightKind::with_weight(text))
                }
                Node::Call(name, _) if seen.insert((false, name)) => {
                    (format!("the function {}", clip(name, 40)), WeightKind::with_function(name))
                }
                _ => continue,
            };
            if !kinds.is_empty() && demands.iter().all(|demand| demand.kinds != kinds) {
                demands.push(Demand { what, kinds, expr, id });
            }
        }
    }
    Ok(demands)
}
