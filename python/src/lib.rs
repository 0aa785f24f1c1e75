//! The module `derivata._native`: a thin caller of the library, which the Python files make pleasant.

mod automaton;
mod calls;
mod options;
mod report;
mod weights;

#[pyo3::pymodule(name = "_native")]
mod native {
    #[pymodule_export]
    use crate::automaton::{Automaton, Snapshot};
    #[pymodule_export]
    use crate::options::{Limits, Options};
    #[pymodule_export]
    use crate::report::Report;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
