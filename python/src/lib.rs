//! The module `derivata._native`: a thin caller of the library, which the Python files make pleasant.

mod automaton;
mod calls;
mod checker;
mod expr;
mod hooks;
mod limits;
mod options;
mod questions;
mod random;
mod report;
mod snapshot;
mod study;
mod summands;
mod weights;

#[pyo3::pymodule(name = "_native")]
mod native {
    #[pymodule_export]
    use crate::automaton::Automaton;
    #[pymodule_export]
    use crate::checker::check;
    #[pymodule_export]
    use crate::expr::Expr;
    #[pymodule_export]
    use crate::limits::Limits;
    #[pymodule_export]
    use crate::options::{Options, read_file, supports};
    #[pymodule_export]
    use crate::questions::{emptiness, equivalence, family, first_member, inclusion};
    #[pymodule_export]
    use crate::random::{Enumeration, random};
    #[pymodule_export]
    use crate::report::Report;
    #[pymodule_export]
    use crate::snapshot::Snapshot;
    #[pymodule_export]
    use crate::study::{Study, plot_study};
    #[pymodule_export]
    use crate::weights::{read_number, write_number};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
