//! A store, with the rules that its terms follow.

use std::ops::Deref;

use parking_lot::Mutex;

use super::algebra::Local;
use super::{Direction, Identities};
use crate::base::stop::Stop;
use crate::store::{Coefficients, Store};
use crate::weight::WeightKind;

pub(crate) struct Terms {
    store: Store,
    pub(crate) identities: Identities,
    pub(crate) direction: Direction,
    /// The buffers and unfilled blocks of threads that have finished, for the next ones.
    pub(super) idle: Mutex<Vec<Local>>,
}

impl Terms {
    pub(crate) fn new(weights: Coefficients, identities: Identities, direction: Direction) -> Result<Self, Stop> {
        let has_sets = weights.kind == Some(WeightKind::Bool) && identities != Identities::Trivial;
        let (store, block) = Store::new(weights, has_sets)?;
        Ok(Terms { store, identities, direction, idle: Mutex::new(vec![Local::filling(block)]) })
    }
}

impl Deref for Terms {
    type Target = Store;

    #[inline(always)]
    fn deref(&self) -> &Store {
        &self.store
    }
}
