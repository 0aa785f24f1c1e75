//! Finds the weights that expressions need.

use super::{AnySupport, AnyWeights, Options};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::text::clip;
use crate::store::same_name;
use crate::syntax::{Expr, Node, NodeId};
use crate::weight::{Weight, WeightKind};

impl Options {
    pub(super) fn weights_under(&self, support: &AnySupport, exprs: &[Expr]) -> Result<AnyWeights> {
        let chosen = self.own_weights.clone().or(self.weights.map(AnyWeights::BuiltIn));
        let Some(only) = &support.weights else {
            return chosen.map_or_else(|| self.infer(exprs).map(AnyWeights::BuiltIn), Ok);
        };
        let refusal = |what: String| {
            Error::new(ErrorKind::Weights, format!("the support {support} takes only the weights {only}, {what}"))
                .with_help("use --support lincomb, gradcomb or gradlin")
        };
        match chosen {
            Some(chosen) if chosen.to_string() != only.to_string() => Err(refusal(format!("not {chosen}"))),
            None if matches!(only, AnyWeights::BuiltIn(WeightKind::Bool)) => {
                demands(exprs)?.iter().find(|demand| demand.is_numeric()).map_or(Ok(only.clone()), |demand| {
                    Err(demand.blame(refusal(format!("and {} is numeric", demand.what))))
                })
            }
            _ => Ok(only.clone()),
        }
    }

    fn infer(&self, exprs: &[Expr]) -> Result<WeightKind> {
        let mut demands = demands(exprs)?;
        let is_defined = |name: &str| self.functions.iter().any(|function| same_name(function.name(), name));
        let calls_defined = exprs
            .iter()
            .flat_map(Expr::labelled_nodes)
            .any(|(_, node)| matches!(node, Node::Call(name, _) if is_defined(name)));
        let counts = calls_defined && demands.iter().all(|demand| demand.kinds.contains(&WeightKind::Nat));
        if !demands.iter().any(Demand::is_numeric) && !counts {
            return Ok(WeightKind::Bool);
        }
        demands.retain(|demand| !demand.is_a_hint);
        let fits = |kind: WeightKind| demands.iter().all(|demand| demand.kinds.contains(&kind));
        let numeric = demands.iter().find(|demand| demand.is_numeric());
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
    /// `Not` and `And` suggest `bool`, and exist over all weights.
    is_a_hint: bool,
    expr: &'a Expr,
    id: NodeId,
}

impl Demand<'_> {
    fn is_numeric(&self) -> bool {
        !self.kinds.contains(&WeightKind::Bool)
    }

    fn blame(&self, error: Error) -> Error {
        self.expr.blame(self.id, error)
    }
}

/// The first demand for each set of kinds. A function that no kind has is the user's, or is reported later.
fn demands(exprs: &[Expr]) -> Result<Vec<Demand<'_>>> {
    let mut demands: Vec<Demand<'_>> = Vec::new();
    let mut seen = ahash::AHashSet::new();
    for expr in exprs {
        for (id, node) in expr.labelled_nodes() {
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
            let is_a_hint = matches!(node, Node::Call(name, _) if same_name(name, "Not") || same_name(name, "And"));
            if !kinds.is_empty()
                && demands.iter().all(|demand| (&demand.kinds, demand.is_a_hint) != (&kinds, is_a_hint))
            {
                demands.push(Demand { what, kinds, is_a_hint, expr, id });
            }
        }
    }
    Ok(demands)
}
