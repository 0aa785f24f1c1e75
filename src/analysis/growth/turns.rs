//! Shares one cap on time among several measurements.

use crate::base::error::Result;
use crate::base::limits::Limits;

/// Gives each item an equal part of the time that those before it have left.
pub(crate) fn in_turn<T, U>(
    items: impl IntoIterator<Item = T>,
    limits: &Limits,
    mut measure: impl FnMut(T, Limits) -> Result<U>,
) -> Result<Vec<U>> {
    let (items, watch): (Vec<T>, _) = (items.into_iter().collect(), limits.watch());
    let share = |waiting: u32| limits.clone().timeout(watch.remaining().map(|time| time / waiting));
    (1..=items.len() as u32).rev().zip(items).map(|(waiting, item)| measure(item, share(waiting))).collect()
}
