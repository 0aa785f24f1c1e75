//! A store, with the rules that its terms follow.

use std::cmp::Ordering;
use std::ops::Deref;
use std::sync::Arc;

use parking_lot::Mutex;

use super::algebra::Local;
use super::{Algebra, Direction, Identities, Scalars};
use crate::base::stop::Stop;
use crate::store::{Coefficient, Coefficients, FunctionId, Logic, Role, Space, Store, Term, Value};
use crate::syntax::Alphabet;
use crate::weight::WeightKind;

/// What terms need to know of an operator.
pub(crate) trait Constructor: Send + Sync {
    fn null(&self, scalars: Scalars<'_>, operands: &[Coefficient]) -> Coefficient;
    fn simplify(&self, algebra: &mut Algebra<'_>, operands: &[Term]) -> Option<Term>;
    fn is_reversible(&self) -> bool;
}

/// What states carry beside their terms, by number.
pub(crate) trait Data: Send + Sync {
    fn null(&self, datum: u32) -> Coefficient;
    fn compare(&self, left: u32, right: u32) -> Ordering;
    fn text(&self, datum: u32) -> String;
    fn reads_groups(&self) -> bool;
}

/// Everything that decides what a term is, beside the weights.
pub(crate) struct Rules {
    pub(crate) identities: Identities,
    pub(crate) direction: Direction,
    pub(crate) alphabet: Arc<Alphabet>,
    /// By [`FunctionId`].
    pub(crate) constructors: Vec<Option<Arc<dyn Constructor>>>,
    pub(crate) data: Option<Arc<dyn Data>>,
    /// Whether a state's transitions differ from its term's derivatives.
    pub(crate) settles: bool,
}

pub(crate) struct Terms {
    store: Store,
    pub(crate) identities: Identities,
    pub(crate) direction: Direction,
    pub(crate) alphabet: Arc<Alphabet>,
    constructors: Vec<Option<Arc<dyn Constructor>>>,
    pub(crate) data: Option<Arc<dyn Data>>,
    /// The buffers and unfilled blocks of threads that have finished, for the next ones.
    pub(super) idle: Mutex<Vec<(Space, Local)>>,
}

impl Terms {
    pub(crate) fn new(weights: Coefficients, rules: Rules) -> Result<Box<Self>, Stop> {
        let Rules { identities, direction, alphabet, constructors, data, settles } = rules;
        let has_sets = weights.kind == Some(WeightKind::Bool) && identities != Identities::Trivial;
        let mut terms = Store::placed(weights, has_sets, settles, |store| {
            Box::new(Terms { store, identities, direction, alphabet, constructors, data, idle: Mutex::default() })
        })?;
        *terms.idle.get_mut() = vec![(terms.begin()?, Local::default())];
        // A sum that `Not(0)` absorbed would lose the bindings of its groups.
        if identities == Identities::Strong
            && terms.weights.find(|signature| signature.role == Role::Group).is_none()
            && let Some(not) = terms.weights.find(|signature| signature.logic == Some(Logic::Not))
        {
            let everything = Algebra::new(&terms).call(not, &[Value::ZERO]);
            terms.store.apart = Some(everything);
        }
        Ok(terms)
    }

    /// `Not(0)`, where the identities have laws for it.
    pub(crate) fn everything(&self) -> Option<Term> {
        self.store.apart
    }

    pub(super) fn constructor(&self, operator: FunctionId) -> &dyn Constructor {
        self.constructors[operator.0 as usize].as_deref().expect("the signature is an operator's")
    }

    pub(crate) fn data(&self) -> &dyn Data {
        self.data.as_deref().expect("only a monad makes states with data")
    }
}

impl Deref for Terms {
    type Target = Store;

    #[inline(always)]
    fn deref(&self) -> &Store {
        &self.store
    }
}
