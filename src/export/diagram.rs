//! See `picture`.

use crate::base::text::clip;
use crate::store::{Coefficient, Coefficients};

const WEIGHT_WIDTH: usize = 16;

/// `<k>what`, or `what` alone for the weight one.
pub(super) fn weighted(weights: &Coefficients, weight: Coefficient, what: &str) -> String {
    if weight == Coefficient::ONE {
        what.to_owned()
    } else {
        format!("<{}>{what}", clip(&weights.text(weight), WEIGHT_WIDTH))
    }
}
