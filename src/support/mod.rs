//! The monads in which derivatives live.
//!
//! The derivative is written once, and a support supplies the operations that differ. There are two ways to write one:
//!
//! - a [`Support`] works on the engine's own [`Value`], a linear combination, and runs at full speed;
//! - a [`Monad`] has a value type of its own, and its states may carry data.
//!
//! | Support | A derivative is |
//! | --- | --- |
//! | [`Maybe`] | at most one term (Brzozowski) |
//! | [`Set`] | a set of terms (Antimirov) |
//! | [`LinComb`] | a linear combination of terms (Lombardy and Sakarovitch) |
//! | [`GradComb`] | a linear combination of terms and of functions applied to such derivatives |
//! | [`GradLin`] | the same, with products that distribute over it |
//! | [`MultiLin`] | a linear combination, over which `And` and `Prod` distribute too |
//! | [`Det`] | one term with one weight (Mohri) |
//! | [`Broken`] | a linear combination of terms that are broken at their leading sums |
//! | [`Capture`] | a set of paths, which act on the bindings of groups |

mod broken;
mod capture;
mod det;
mod gradcomb;
mod gradlin;
mod kind;
mod lincomb;
mod linear;
mod maybe;
mod monad;
mod multilin;
mod operations;
mod properties;
mod set;

pub use broken::Broken;
pub use capture::{Bindings, Capture, Path};
pub use det::Det;
pub use gradcomb::GradComb;
pub use gradlin::GradLin;
pub use kind::SupportKind;
pub(crate) use kind::Visitor;
pub use lincomb::LinComb;
pub use linear::{Build, Support};
pub use maybe::Maybe;
pub use monad::{Monad, Reached};
pub(crate) use monad::{unit, weighed};
pub use multilin::MultiLin;
pub(crate) use operations::Operations;
pub use properties::{Calls, Products, Properties, Settling, Sums};
pub use set::Set;

pub use crate::store::{Coefficient, FunctionId, Operands, Term, Value};
pub use crate::term::{Algebra, Scalars, Summands, TermView};
