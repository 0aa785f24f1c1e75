//! Finds the function that each written call means.

use crate::base::error::{Error, ErrorKind, Result};
use crate::base::text::{clip, nearest};
use crate::function::{Arity, Function, OfExtremes};
use crate::syntax::{Expr, Node};
use crate::weight::{Semiring, WeightKind};

/// A function of one automaton, at one number of arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FunctionId(pub(crate) u32);

/// What the identities need to know of a function.
#[derive(Clone)]
pub(crate) struct Signature {
    pub(crate) name: String,
    pub(crate) arity: usize,
    /// A call is `0` if any argument is.
    pub(crate) is_absorbing: bool,
    /// A call is `0` if all its arguments are.
    pub(crate) keeps_zero: bool,
    pub(crate) is_built_in: bool,
    pub(crate) of_extremes: Option<OfExtremes>,
}

impl super::Coefficients {
    /// The function of a call that [`resolve`] has seen.
    pub(crate) fn function(&self, written: &str, arity: Option<usize>) -> FunctionId {
        let found = self.signatures.iter().position(|signature| {
            same_name(&signature.name, written) && arity.is_none_or(|arity| arity == signature.arity)
        });
        FunctionId(found.expect("every call was resolved") as u32)
    }
}

fn same_name(left: &str, right: &str) -> bool {
    left.chars().flat_map(char::to_lowercase).eq(right.chars().flat_map(char::to_lowercase))
}

type Resolved<V> = (Vec<Signature>, Vec<Function<V>>);

/// The functions that `exprs` call, indexed by [`FunctionId`]. Names match in any case.
pub(crate) fn resolve<R: Semiring>(
    ring: &R,
    defined: &[Function<R::Value>],
    exprs: &[Expr],
) -> Result<Resolved<R::Value>> {
    let (mut signatures, mut functions): Resolved<R::Value> = Default::default();
    let mut known = if defined.is_empty() { Vec::new() } else { all_functions(ring, defined)? };
    for expr in exprs {
        for (id, node) in expr.nodes() {
            let Node::Call(name, arguments) = node else { continue };
            let arity = arguments.len();
            if signatures.iter().any(|signature| signature.arity == arity && same_name(&signature.name, name)) {
                continue;
            }
            if known.is_empty() {
                known = all_functions(ring, defined)?;
            }
            let index = known.iter().position(|function| same_name(function.name(), name));
            let index = index.ok_or_else(|| expr.blame(id, unknown(ring, name, &known)))?;
            let function = &known[index];
            if !function.arity().admits(arity) {
                let error = Error::new(
                    ErrorKind::Function,
                    format!("{} takes {}, not {arity}", function.name(), function.arity()),
                );
                return Err(expr.blame(id, error.with_help(format!("call it with {}", function.arity()))));
            }
            signatures.push(Signature {
                name: function.name().to_owned(),
                arity,
                is_absorbing: function.is_absorbing(),
                keeps_zero: function.call(&vec![ring.zero(); arity]).is_ok_and(|value| value == ring.zero()),
                is_built_in: index < known.len() - defined.len(),
                of_extremes: function.of_extremes,
            });
            functions.push(function.clone());
        }
    }
    Ok((signatures, functions))
}

/// The semiring's functions, `Prod`, then the user's.
fn all_functions<R: Semiring>(ring: &R, defined: &[Function<R::Value>]) -> Result<Vec<Function<R::Value>>> {
    let mut known = ring.functions();
    let ring = ring.clone();
    let product = move |factors: &[R::Value]| {
        factors[1..].iter().fold(factors[0].clone(), |product, factor| ring.mul(&product, factor))
    };
    known.push(Function::new("Prod", Arity::AtLeast(1), product).absorbing());
    for function in defined {
        if let Some(other) = known.iter().find(|other| same_name(other.name(), function.name())) {
            return Err(Error::new(ErrorKind::Function, format!("the function {} is already defined", other.name()))
                .with_help("choose another name"));
        }
        known.push(function.clone());
    }
    Ok(known)
}

fn unknown<R: Semiring>(ring: &R, name: &str, known: &[Function<R::Value>]) -> Error {
    let kinds: Vec<String> = WeightKind::with_function(name).iter().map(WeightKind::to_string).collect();
    let here: Vec<&str> = known.iter().map(Function::name).collect();
    if let Some(first) = kinds.first() {
        return Error::new(ErrorKind::Function, format!("the weights {} have no function {name}", ring.name()))
            .with_help(format!(
                "{name} belongs to {}: use --weights {first}, or one of {}",
                kinds.join(", "),
                here.join(", ")
            ));
    }
    let mut everywhere: Vec<String> = here
        .iter()
        .map(|&name| name.to_owned())
        .chain(WeightKind::functions().iter().map(|(_, name)| name.clone()))
        .collect();
    everywhere.sort();
    everywhere.dedup();
    let name = clip(name, 40);
    let help = match nearest(&name, everywhere.iter().map(String::as_str)) {
        Some(meant) => format!("did you mean {meant}?"),
        None => format!("the functions are {}; add your own with --define '{name}(x,y)=x+y'", everywhere.join(", ")),
    };
    Error::new(ErrorKind::Function, format!("unknown function {name}")).with_help(help)
}
