//! How automata grow, and by what law.
//!
//! `levels` measures one automaton by depth, and `family` holds the counts of many, one for each value of a
//! `parameter`. The law of such counts comes from their `recurrence`, or else from the fit in `law`.

mod closed_form;
mod family;
mod law;
mod levels;
mod parameter;
mod polynomial;
mod recurrence;
mod turns;

pub use family::{Family, Member};
pub use law::Law;
pub use levels::{Growth, Level};
pub use parameter::Parameter;
pub use recurrence::Recurrence;
pub(crate) use turns::in_turn;
