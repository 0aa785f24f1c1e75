//! The strong identities of calls.

use smallvec::SmallVec;

use super::Algebra;
use crate::function::Symmetry;
use crate::store::{Coefficient, FunctionId, Kind, Logic, Term, Value};

impl Algebra<'_> {
    /// `function(toExp(m), …)` in normal form. It interns at once.
    pub(super) fn strong_call(&mut self, function: FunctionId, arguments: &[Value]) -> Term {
        let (store, signature) = (self.store, self.store.weights.signature(function));
        let mut terms: SmallVec<[Term; 8]> = arguments.iter().map(|&argument| self.to_term(argument)).collect();
        let is_same_call = |term: Term| {
            let node = store.node(term);
            node.kind() == Kind::Call && store.weights.signature(node.function()).first == signature.first
        };
        match signature.logic {
            Some(Logic::Or) => {
                let parts: Vec<_> = terms.iter().map(|&term| (Coefficient::ONE, Value::pure(term))).collect();
                return self.sum_to_term(&parts);
            }
            Some(Logic::Not) if is_same_call(terms[0]) => return store.node(terms[0]).first(),
            _ => {}
        }
        if signature.symmetry == Symmetry::Lattice {
            for nested in std::mem::take(&mut terms) {
                if is_same_call(nested) { terms.extend(store.node(nested).operands()) } else { terms.push(nested) }
            }
            terms.sort_unstable_by_key(|term| term.address());
            terms.dedup();
            if signature.logic == Some(Logic::And) && terms.len() > 1 {
                terms.retain(|term| Some(*term) != store.everything());
            }
            if let [only] = terms[..] {
                return only;
            }
        }
        if signature.symmetry != Symmetry::None {
            self.order().sort(store, &mut terms, |&term| term);
        }
        let mut payload = std::mem::take(&mut self.local.payload);
        payload.clear();
        payload.extend(terms.iter().map(|term| term.0));
        // The number of arguments may have changed, so all of a lattice's calls share its first signature.
        let function = match signature.symmetry {
            Symmetry::Lattice => FunctionId(signature.first),
            _ => function,
        };
        self.applied(Kind::Call, function, payload)
    }
}
