//! Finds the function, the operator or the group that each written name means.

use std::sync::Arc;

use crate::base::error::{Error, ErrorKind, Result};
use crate::base::text::{clip, nearest};
use crate::function::{Arity, Function};
use crate::operator::{Infiltrate, Operator, Shuffle};
use crate::store::{Logic, Role, Signature, same_name};
use crate::syntax::{Expr, Node};
use crate::weight::{Semiring, WeightKind};

/// What the names in some expressions mean. The lists are indexed by [`FunctionId`](crate::store::FunctionId).
pub(super) struct Vocabulary<V> {
    pub(super) signatures: Vec<Signature>,
    pub(super) functions: Vec<Option<Function<V>>>,
    pub(super) operators: Vec<Option<Arc<dyn Operator>>>,
}

enum Meaning<V> {
    Function(Function<V>),
    Operator(Arc<dyn Operator>),
    Mirror,
}

struct Entry<V> {
    meaning: Meaning<V>,
    alias: Option<&'static str>,
    is_built_in: bool,
}

impl<V: 'static> Entry<V> {
    fn name(&self) -> &str {
        match &self.meaning {
            Meaning::Function(function) => function.name(),
            Meaning::Operator(operator) => operator.name(),
            Meaning::Mirror => "Rev",
        }
    }

    fn arity(&self) -> Arity {
        match &self.meaning {
            Meaning::Function(function) => function.arity(),
            Meaning::Operator(_) if self.is_built_in => Arity::AtLeast(2),
            Meaning::Operator(operator) => operator.arity(),
            Meaning::Mirror => Arity::Exactly(1),
        }
    }

    fn answers_to(&self, written: &str) -> bool {
        same_name(self.name(), written) || self.alias.is_some_and(|alias| same_name(alias, written))
    }

    /// Refuses a call that does not fit.
    fn check(&self, ring: &impl Semiring, count: usize) -> Result<()> {
        let (name, arity) = (self.name(), self.arity());
        if !arity.admits(count) {
            let error = Error::new(ErrorKind::Function, format!("{name} takes {arity}, not {count}"));
            return Err(error.with_help(format!("call it with {arity}")));
        }
        let must_commute = match &self.meaning {
            Meaning::Function(_) => false,
            Meaning::Operator(operator) => operator.needs_commutative_weights(),
            Meaning::Mirror => true,
        };
        if must_commute && !ring.is_commutative() {
            let message = format!("{name} needs weights that commute, and {} does not say that it does", ring.name());
            return Err(Error::new(ErrorKind::Weights, message));
        }
        Ok(())
    }
}

impl<V: Clone + PartialEq + 'static> Vocabulary<V> {
    /// If it `is_open`, a user's code may build terms, so what no expression calls is there too, at its usual arity.
    pub(super) fn of<R: Semiring<Value = V>>(
        ring: &R,
        functions: &[Function<V>],
        operators: &[Arc<dyn Operator>],
        exprs: &[Expr],
        is_open: bool,
    ) -> Result<Self> {
        let mut vocabulary = Vocabulary { signatures: Vec::new(), functions: Vec::new(), operators: Vec::new() };
        let is_extended = is_open || !functions.is_empty() || !operators.is_empty();
        let mut known = if is_extended { entries(ring, functions, operators)? } else { Vec::new() };
        let (mut groups, mut calls) = (ahash::AHashSet::new(), ahash::AHashSet::new());
        for expr in exprs {
            for (id, node) in expr.labelled_nodes() {
                match node {
                    Node::Group(name, _) | Node::Reference(name) if groups.insert(name) => {
                        for role in [Role::Group, Role::Reference, Role::GroupEnd] {
                            vocabulary.push(Signature { name: name.to_string(), role, ..Signature::default() }, None);
                        }
                    }
                    Node::Call(name, arguments) if calls.insert((name, arguments.len())) => {
                        if known.is_empty() {
                            known = entries(ring, functions, operators)?;
                        }
                        let entry = known.iter().find(|entry| entry.answers_to(name));
                        let entry = entry.ok_or_else(|| expr.blame(id, unknown(ring, name, &known)))?;
                        entry.check(ring, arguments.len()).map_err(|error| expr.blame(id, error))?;
                        vocabulary.add(ring, entry, arguments.len());
                    }
                    _ => {}
                }
            }
        }
        for entry in known.iter().filter(|entry| is_open && entry.check(ring, entry.arity().usual()).is_ok()) {
            vocabulary.add(ring, entry, entry.arity().usual());
        }
        Ok(vocabulary)
    }

    fn add<R: Semiring<Value = V>>(&mut self, ring: &R, entry: &Entry<V>, count: usize) {
        let (name, &Entry { alias, is_built_in, .. }) = (entry.name(), entry);
        let arity = if is_built_in && matches!(entry.meaning, Meaning::Operator(_)) { 2 } else { count };
        if self.signatures.iter().any(|signature| signature.arity == arity && signature.answers_to(name)) {
            return;
        }
        let first = self.signatures.iter().position(|signature| signature.answers_to(name));
        let first = first.unwrap_or(self.signatures.len()) as u32;
        let signature = Signature { name: name.to_owned(), alias, arity, first, is_built_in, ..Signature::default() };
        let signature = match &entry.meaning {
            Meaning::Mirror => Signature { role: Role::Mirror, ..signature },
            Meaning::Operator(_) => Signature { role: Role::Operator, ..signature },
            Meaning::Function(function) => Signature {
                is_absorbing: function.is_absorbing(),
                keeps_zero: function.call(&vec![ring.zero(); arity]).is_ok_and(|value| value == ring.zero()),
                is_multilinear: function.is_multilinear,
                symmetry: function.symmetry,
                of_extremes: function.of_extremes,
                logic: [("Not", Logic::Not), ("And", Logic::And), ("Or", Logic::Or)]
                    .into_iter()
                    .find(|&(own, _)| own == name && WeightKind::of(ring) == Some(WeightKind::Bool))
                    .map(|(_, logic)| logic),
                ..signature
            },
        };
        self.push(signature, Some(&entry.meaning));
    }

    fn push(&mut self, signature: Signature, meaning: Option<&Meaning<V>>) {
        self.signatures.push(signature);
        self.functions.push(if let Some(Meaning::Function(function)) = meaning {
            Some(function.clone())
        } else {
            None
        });
        self.operators.push(if let Some(Meaning::Operator(operator)) = meaning {
            Some(operator.clone())
        } else {
            None
        });
    }
}

/// The semiring's functions and `Prod`, the user's, and then what every semiring has unless its name is taken.
fn entries<R: Semiring>(
    ring: &R,
    functions: &[Function<R::Value>],
    operators: &[Arc<dyn Operator>],
) -> Result<Vec<Entry<R::Value>>> {
    let entry = |meaning, is_built_in| Entry { meaning, alias: None, is_built_in };
    let mut known: Vec<_> =
        ring.functions().into_iter().map(|function| entry(Meaning::Function(function), true)).collect();
    let product_place = known.len();
    known.push(entry(Meaning::Function(product(ring.clone())), true));
    let functions = functions.iter().cloned().map(Meaning::Function);
    for own in functions.chain(operators.iter().cloned().map(Meaning::Operator)).map(|meaning| entry(meaning, false)) {
        if let Some(other) = known.iter().find(|other| other.answers_to(own.name())) {
            return Err(Error::new(ErrorKind::Function, format!("the function {} is already defined", other.name()))
                .with_help("choose another name"));
        }
        known.push(own);
    }
    if !known.iter().any(|entry| entry.answers_to("And")) {
        known[product_place].alias = Some("And");
    }
    let (zero, one) = (ring.zero(), ring.one());
    let not =
        Function::new("Not", Arity::Exactly(1), move |x: &[R::Value]| if x[0] == zero { &one } else { &zero }.clone());
    let operators: [Arc<dyn Operator>; 2] = [Arc::new(Shuffle), Arc::new(Infiltrate)];
    for common in [Meaning::Function(not), Meaning::Mirror].into_iter().chain(operators.map(Meaning::Operator)) {
        let common = entry(common, true);
        if !known.iter().any(|entry| entry.answers_to(common.name())) {
            known.push(common);
        }
    }
    Ok(known)
}

fn product<R: Semiring>(ring: R) -> Function<R::Value> {
    let is_commutative = ring.is_commutative();
    let body = move |factors: &[R::Value]| {
        factors[1..].iter().fold(factors[0].clone(), |product, factor| ring.mul(&product, factor))
    };
    let product = Function::new("Prod", Arity::AtLeast(1), body).absorbing();
    if is_commutative { product.multilinear().commutative() } else { product }
}

fn unknown<R: Semiring>(ring: &R, name: &str, known: &[Entry<R::Value>]) -> Error {
    if name.starts_with(['{', '<']) {
        let message = format!("`{}` belongs to a state, and no expression can start with it", clip(name, 40));
        return Error::new(ErrorKind::Function, message).with_help("follow the state in its own automaton");
    }
    let kinds: Vec<String> = WeightKind::with_function(name).iter().map(WeightKind::to_string).collect();
    let here: Vec<&str> = known.iter().map(Entry::name).collect();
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
