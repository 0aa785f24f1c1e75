//! Automata and their snapshots.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use derivata::graph::petgraph::visit::EdgeRef;
use derivata::graph::{Label, Vertex};
use derivata::{AnyAutomaton, Export, Format};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyIndexError, PyRuntimeError};
use pyo3::prelude::*;

use crate::calls::{interruptibly, raised};
use crate::options::Limits;
use crate::report::Report;
use crate::weights::to_python;

type Object<'py> = Bound<'py, PyAny>;
type Weighed<'py> = (String, Object<'py>);

#[pyclass(frozen, module = "derivata._native")]
pub(crate) struct Automaton {
    inner: AnyAutomaton,
    is_busy: AtomicBool,
}

/// Marks an automaton as being explored. Waiting for that could not be interrupted, and from a callable it
/// would never end, so other calls that need its states are refused meanwhile.
struct Busy<'a>(&'a AtomicBool);

impl Drop for Busy<'_> {
    fn drop(&mut self) {
        self.0.store(false, SeqCst);
    }
}

impl Automaton {
    pub(crate) fn new(inner: AnyAutomaton) -> Self {
        Automaton { inner, is_busy: false.into() }
    }

    fn occupy(&self) -> PyResult<Busy<'_>> {
        if self.is_busy.swap(true, SeqCst) {
            return Err(PyRuntimeError::new_err("another call is still exploring this automaton"));
        }
        Ok(Busy(&self.is_busy))
    }
}

#[pymethods]
impl Automaton {
    /// The expression, the support, the weights and the letters.
    fn setting(&self) -> (String, &str, &str, Vec<&str>) {
        (self.inner.expression(), self.inner.support(), self.inner.weights(), self.inner.alphabet().letters().collect())
    }

    fn explore(&self, py: Python<'_>, limits: &Limits) -> PyResult<()> {
        let _busy = self.occupy()?;
        limits.run(py, |limits| self.inner.explore(limits)).map(drop)
    }

    fn snapshot(&self) -> PyResult<Snapshot> {
        self.occupy().map(|_busy| Snapshot(self.inner.snapshot()))
    }

    fn weigh<'py>(&self, py: Python<'py>, words: Vec<String>, limits: &Limits) -> PyResult<Vec<Object<'py>>> {
        let weights: Vec<_> =
            limits.run(py, |limits| words.iter().map(|word| self.inner.weight_within(word, &limits)).collect())?;
        weights.iter().map(|weight| to_python(py, weight)).collect()
    }

    fn derive(&self, py: Python<'_>, word: &str, limits: &Limits) -> PyResult<String> {
        limits.run(py, |limits| self.inner.derive(word, limits)?.text())
    }

    fn words<'py>(
        &self,
        py: Python<'py>,
        count: usize,
        limits: &Limits,
    ) -> PyResult<(Vec<Weighed<'py>>, Option<&'static str>)> {
        let found = limits.run(py, |limits| self.inner.words(count, limits))?;
        let words = found.words.into_iter().map(|(word, weight)| Ok((word, to_python(py, &weight)?)));
        Ok((words.collect::<PyResult<_>>()?, found.stop.map(|stop| stop.name())))
    }

    fn finite(&self, py: Python<'_>, limits: &Limits) -> PyResult<Report> {
        let _busy = self.occupy()?;
        limits.run(py, |limits| self.inner.finiteness(limits)).map(Report::of)
    }

    #[staticmethod]
    fn growth(py: Python<'_>, automata: Vec<Py<Automaton>>, along: Option<&str>, limits: &Limits) -> PyResult<Report> {
        let _busy = automata.iter().map(|automaton| automaton.get().occupy()).collect::<PyResult<Vec<_>>>()?;
        let series: Vec<_> = limits.run(py, |limits| {
            let automata = automata.iter().map(|automaton| &automaton.get().inner);
            automata
                .map(|automaton| {
                    along.map_or_else(|| automaton.growth(&limits), |word| automaton.growth_along(word, &limits))
                })
                .collect()
        })?;
        Ok(Report::of(Series(series)))
    }
}

struct Series(Vec<derivata::analysis::Growth>);

impl Export for Series {
    fn write(&self, format: Format, out: &mut dyn std::io::Write) -> derivata::Result<()> {
        self.0[..].write(format, out)
    }
}

#[pyclass(frozen, module = "derivata._native")]
pub(crate) struct Snapshot(derivata::Snapshot);

#[pymethods]
impl Snapshot {
    fn status(&self) -> &'static str {
        self.0.status().name()
    }

    fn counts(&self) -> (usize, u64, usize, usize) {
        let counts = self.0.counts();
        (counts.states, counts.transitions, counts.open, counts.depth)
    }

    fn levels(&self) -> Vec<usize> {
        self.0.levels()
    }

    /// The term, the depth, the final weight, whether it is open, and the successors.
    fn state<'py>(&self, py: Python<'py>, id: usize) -> PyResult<Object<'py>> {
        let state = self.0.state(id).ok_or_else(|| PyIndexError::new_err(format!("there is no state {id}")))?;
        let (term, weight) = (state.term().map_err(raised)?, state.final_weight().map_err(raised)?);
        (term, state.depth(), to_python(py, &weight)?, state.is_open(), state.successors()).into_bound_py_any(py)
    }

    fn minimize(&self, py: Python<'_>, limits: &Limits) -> PyResult<Snapshot> {
        limits.run(py, |limits| self.0.minimize(limits)).map(Snapshot)
    }

    fn expand(&self, py: Python<'_>, ids: Vec<usize>, limits: &Limits) -> PyResult<Snapshot> {
        let mut snapshot = self.0.clone();
        limits.run(py, |limits| ids.into_iter().try_for_each(|id| snapshot.expand(id, &limits)))?;
        Ok(Snapshot(snapshot))
    }

    /// The names of the function nodes, and each edge's ends, label and weight.
    fn graph<'py>(&self, py: Python<'py>) -> PyResult<(Vec<String>, Vec<Object<'py>>)> {
        let graph = interruptibly(py, |_| self.0.to_petgraph())?;
        let functions = graph
            .node_weights()
            .filter_map(|vertex| if let Vertex::Function { name, .. } = vertex { Some(name.clone()) } else { None });
        let edges = graph.edge_references().map(|edge| {
            let label = match &edge.weight().label {
                Label::Letter(name) => (&**name).into_bound_py_any(py)?,
                Label::Argument(place) => place.into_bound_py_any(py)?,
                _ => py.None().into_bound(py),
            };
            py.check_signals()?;
            (edge.source().index(), edge.target().index(), label, to_python(py, &edge.weight().weight)?)
                .into_bound_py_any(py)
        });
        Ok((functions.collect(), edges.collect::<PyResult<_>>()?))
    }

    fn report(&self) -> Report {
        Report::of(self.0.clone())
    }
}
