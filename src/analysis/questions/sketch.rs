//! The words that an expression gives a weight other than zero, as a regular language.
//!
//! That language is exact where no sum or product of weights can vanish. Elsewhere it has those words and more.

use dashu_base::Sign;
use smallvec::SmallVec;

use crate::base::error::Result;
use crate::base::limits::Watch;
use crate::explore::Engine;
use crate::language::{Language, Languages};
use crate::store::{Coefficient, Role};
use crate::syntax::{Expr, Node};
use crate::weight::WeightKind;

/// A language, and whether every word of it has a weight.
type Part = (Language, bool);

pub(super) struct Sketch<'a> {
    engine: &'a Engine,
    pub(super) store: Languages,
    /// The language of each expression, from left to right whatever the engine's direction.
    pub(super) roots: Vec<Language>,
    pub(super) is_exact: bool,
}

impl<'a> Sketch<'a> {
    pub(super) fn of(engine: &'a Engine, watch: &Watch) -> Result<Self> {
        let is_exact = !matches!(engine.store.weights.kind, None | Some(WeightKind::Real | WeightKind::Mod(_)));
        let mut sketch = Sketch { engine, store: Languages::new(engine.letters, watch), roots: Vec::new(), is_exact };
        sketch.store.held = engine.store.bytes();
        for expr in &engine.exprs {
            let (root, is_exact) = sketch.read(expr)?;
            sketch.roots.push(root);
            sketch.is_exact &= is_exact;
        }
        Ok(sketch)
    }

    fn read(&mut self, expr: &Expr) -> Result<Part> {
        let (alphabet, weights) = (&self.engine.alphabet, &self.engine.store.weights);
        let mut parts: Vec<Part> = Vec::new();
        for (_, node) in expr.nodes() {
            let children = node.children().iter().map(|&child| parts[child as usize]);
            let mut is_exact = children.clone().all(|(_, is_exact)| is_exact) && self.is_exact;
            let children: SmallVec<[Language; 4]> = children.map(|(language, _)| language).collect();
            let store = &mut self.store;
            store.spend(if let Node::Class(ranges) = node { ranges.len() } else { 1 })?;
            let language = match node {
                Node::Zero => Some(Language::ZERO),
                Node::One => Some(Language::ONE),
                Node::Letter(name) => Some(store.class(alphabet.find(name).map(|letter| letter..letter + 1))),
                Node::Class(ranges) => Some(store.class(alphabet.letters_in(ranges).map(|letter| letter..letter + 1))),
                Node::Sum(_) => Some(store.union(&children)),
                Node::Product(_) => Some(store.product(children.into_iter())?),
                Node::Star(_) => Some(store.repeat(children[0], 0, None)),
                &Node::Repeat { min, max, .. } => Some(store.repeat(children[0], min, max)),
                Node::LeftWeight(text, _) | Node::RightWeight(_, text) => {
                    let weight = weights.arithmetic.parse(text).expect("the expression was lowered");
                    let is_negative = weights.export(weight)?.to_rational().is_some_and(|k| k.sign() == Sign::Negative);
                    is_exact &= !(is_negative && weights.kind.is_some_and(WeightKind::is_exact_number));
                    Some(if weight == Coefficient::ZERO { Language::ZERO } else { children[0] })
                }
                Node::Group(..) => Some(children[0]),
                Node::Reference(_) => None,
                Node::Call(name, _) => self.call(name, &children, &mut is_exact)?,
            };
            parts.push(language.map_or((Language::ALL, false), |language| (language, is_exact)));
        }
        Ok(parts[expr.root() as usize])
    }

    /// `None` where any word may have a weight.
    fn call(&mut self, name: &str, arguments: &[Language], is_exact: &mut bool) -> Result<Option<Language>> {
        let (weights, store) = (&self.engine.store.weights, &mut self.store);
        let function = weights.find_function(name, Some(arguments.len())).or(weights.find_function(name, None));
        let Some(signature) = function.map(|function| weights.signature(function)) else { return Ok(None) };
        let (name, is_built_in) = (signature.name.to_lowercase(), signature.is_built_in && weights.kind.is_some());
        // The tropical zero is the greatest weight. Every other is the least of those that an exact sketch has.
        let (narrowing, widening) =
            if weights.kind == Some(WeightKind::Tropical) { ("max", "min") } else { ("min", "max") };
        Ok(Some(match (if is_built_in { &*name } else { "" }, arguments) {
            ("and" | "prod", _) => store.meet(arguments),
            ("or" | "mean", _) => store.union(arguments),
            ("shuffle" | "infiltrate", _) => {
                arguments.iter().fold(Language::ONE, |left, &right| store.interleave(left, right, name == "infiltrate"))
            }
            ("rev", &[inner]) => store.mirror(inner)?,
            ("not", &[inner]) if *is_exact => store.not(inner),
            ("impl", &[premise, conclusion]) if *is_exact => {
                let parts = [store.not(premise), conclusion];
                store.union(&parts)
            }
            ("xor", _) if *is_exact => arguments.iter().fold(Language::ZERO, |odd, &next| store.differing(odd, next)),
            (name, _) if *is_exact && (name == narrowing || name == "extmult") => store.meet(arguments),
            (name, _) if name == widening => store.union(arguments),
            _ if signature.role == Role::Function && signature.keeps_zero => {
                *is_exact = false;
                store.union(arguments)
            }
            _ => return Ok(None),
        }))
    }
}
