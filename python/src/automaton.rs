//! Lazy automata.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Mutex, MutexGuard, PoisonError};

use derivata::analysis::Growth;
use derivata::plot::Plot;
use derivata::{AnyAutomaton, Export, Loaded};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::calls::{parse, parse_given};
use crate::expr::Expr;
use crate::limits::Limits;
use crate::options::{Options, Source};
use crate::report::{Report, Scales};
use crate::snapshot::Snapshot;
use crate::summands::{Opened, opened};
use crate::weights::Codec;

type Object<'py> = Bound<'py, PyAny>;
type Weighed<'py> = (String, Object<'py>);

enum Origin {
    Made(Box<AnyAutomaton>),
    Loaded(Box<Loaded>),
}

#[pyclass(frozen, module = "derivata._native")]
pub(crate) struct Automaton {
    origin: Origin,
    codec: Codec,
    is_busy: AtomicBool,
    /// The states so far, once they were asked for. A new snapshot numbers all of them again.
    seen: Mutex<Option<derivata::Snapshot>>,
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
    fn made(inner: AnyAutomaton, codec: &Codec) -> Self {
        let origin = Origin::Made(inner.into());
        Automaton { origin, codec: codec.clone(), is_busy: false.into(), seen: None.into() }
    }

    fn loaded(loaded: Loaded, codec: &Codec) -> Self {
        let seen = Some(loaded.snapshot().clone()).into();
        Automaton { origin: Origin::Loaded(loaded.into()), codec: codec.clone(), is_busy: false.into(), seen }
    }

    fn inner(&self) -> &AnyAutomaton {
        match &self.origin {
            Origin::Made(automaton) => automaton,
            Origin::Loaded(loaded) => loaded.automaton(),
        }
    }

    fn seen(&self) -> MutexGuard<'_, Option<derivata::Snapshot>> {
        self.seen.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn occupy(&self) -> PyResult<Busy<'_>> {
        if self.is_busy.swap(true, SeqCst) {
            return Err(PyRuntimeError::new_err("another call is still exploring this automaton"));
        }
        Ok(Busy(&self.is_busy))
    }

    /// For a call that may explore. What a file held stays, since its states may be merged or out of turn.
    fn advance(&self) -> PyResult<Busy<'_>> {
        let busy = self.occupy()?;
        self.seen().take_if(|_| matches!(self.origin, Origin::Made(_)));
        Ok(busy)
    }

    fn view(&self, inner: derivata::Snapshot) -> Snapshot {
        Snapshot { inner, codec: self.codec.clone() }
    }
}

#[pymethods]
impl Automaton {
    #[new]
    fn new(py: Python<'_>, options: &Options, source: Source, limits: &Limits) -> PyResult<Self> {
        let inner = limits.run(py, |limits| match source {
            Source::Text(text) => options.inner.automaton_within(&text, limits),
            Source::Value(expr) => options.inner.build(&expr.0, limits),
        });
        Ok(Automaton::made(inner?, &options.codec))
    }

    #[staticmethod]
    fn load(py: Python<'_>, lent: &Options, path: PathBuf, encoding: Option<&str>, limits: &Limits) -> PyResult<Self> {
        let encoding = parse_given(encoding)?;
        Ok(Automaton::loaded(limits.run(py, |limits| lent.inner.load_encoded(path, encoding, limits))?, &lent.codec))
    }

    #[staticmethod]
    fn load_text(py: Python<'_>, lent: &Options, json: &str, limits: &Limits) -> PyResult<Self> {
        Ok(Automaton::loaded(limits.run(py, |limits| lent.inner.load_bytes(json.as_bytes(), limits))?, &lent.codec))
    }

    fn starting_at(&self, py: Python<'_>, expr: Expr, limits: &Limits) -> PyResult<Self> {
        Ok(Automaton::made(limits.run(py, |limits| self.inner().starting_at(&expr.0, limits))?, &self.codec))
    }

    /// The expression, the support, the weights, the letters and the warnings.
    fn setting(&self) -> (String, &str, &str, Vec<&str>, Vec<String>) {
        let inner = self.inner();
        let letters = inner.alphabet().letters().collect();
        (inner.expression(), inner.support(), inner.weights(), letters, inner.warnings().to_vec())
    }

    /// What a file chose, by keyword.
    fn stored_choices(&self) -> Vec<(&'static str, String)> {
        if let Origin::Loaded(loaded) = &self.origin { loaded.choices().into() } else { Vec::new() }
    }

    fn expr(&self) -> Expr {
        Expr(self.inner().expr().clone())
    }

    fn explore(&self, py: Python<'_>, limits: &Limits) -> PyResult<()> {
        let _busy = self.advance()?;
        limits.run(py, |limits| match &self.origin {
            Origin::Made(automaton) => automaton.explore(limits).map(drop),
            Origin::Loaded(loaded) => loaded.explore(limits).map(|snapshot| *self.seen() = Some(snapshot)),
        })
    }

    /// Repeats a search that expanded so many states and ended so.
    fn replay(&self, py: Python<'_>, expanded: usize, status: &str, limits: &Limits) -> PyResult<()> {
        let (_busy, status) = (self.advance()?, parse(status)?);
        limits.run(py, |limits| self.inner().replay(expanded, status, &limits))
    }

    fn snapshot(&self) -> PyResult<Snapshot> {
        let _busy = self.occupy()?;
        Ok(self.view(self.seen().get_or_insert_with(|| self.inner().snapshot()).clone()))
    }

    fn minimal(&self, py: Python<'_>, limits: &Limits) -> PyResult<Snapshot> {
        let _busy = self.advance()?;
        Ok(self.view(limits.run(py, |limits| self.inner().minimal(limits))?))
    }

    fn least_dimension(&self, py: Python<'_>, limits: &Limits) -> PyResult<usize> {
        let _busy = self.advance()?;
        limits.run(py, |limits| self.inner().least_dimension(limits))
    }

    fn minimal_size(&self, py: Python<'_>, limits: &Limits) -> PyResult<usize> {
        let _busy = self.advance()?;
        limits.run(py, |limits| self.inner().minimal_size(limits))
    }

    fn weigh<'py>(&self, py: Python<'py>, words: Vec<String>, limits: &Limits) -> PyResult<Vec<Object<'py>>> {
        let weights: Vec<_> =
            limits.run(py, |limits| words.iter().map(|word| self.inner().weight_within(word, &limits)).collect())?;
        weights.iter().map(|weight| self.codec.object(py, weight)).collect()
    }

    fn matches(&self, py: Python<'_>, word: &str, limits: &Limits) -> PyResult<Vec<BTreeMap<String, String>>> {
        limits.run(py, |limits| self.inner().matches(word, limits))
    }

    fn derive(&self, py: Python<'_>, word: &str, limits: &Limits) -> PyResult<String> {
        limits.run(py, |limits| self.inner().derive(word, limits)?.text())
    }

    /// The whole as an expression, the weight of the word, and the summands.
    fn derivative<'py>(
        &self,
        py: Python<'py>,
        word: &str,
        limits: &Limits,
    ) -> PyResult<(Expr, Object<'py>, Opened<'py>)> {
        let derivative = limits.run(py, |limits| self.inner().derive(word, limits))?;
        let summands = opened(py, &self.codec, derivative.summands())?;
        Ok((Expr(derivative.expr()), self.codec.object(py, derivative.weight())?, summands))
    }

    fn words<'py>(
        &self,
        py: Python<'py>,
        count: usize,
        limits: &Limits,
    ) -> PyResult<(Vec<Weighed<'py>>, Option<&'static str>)> {
        let found = limits.run(py, |limits| self.inner().words(count, limits))?;
        let words = found.words.into_iter().map(|(word, weight)| Ok((word, self.codec.object(py, &weight)?)));
        Ok((words.collect::<PyResult<_>>()?, found.stop.map(|stop| stop.name())))
    }

    fn finite(&self, py: Python<'_>, limits: &Limits) -> PyResult<Report> {
        let _busy = self.advance()?;
        limits.run(py, |limits| self.inner().finiteness(limits)).map(Report::of)
    }

    #[staticmethod]
    fn growth(py: Python<'_>, automata: Vec<Py<Automaton>>, along: Option<&str>, limits: &Limits) -> PyResult<Scales> {
        let _busy = automata.iter().map(|automaton| automaton.get().advance()).collect::<PyResult<Vec<_>>>()?;
        let series =
            limits.run(py, |limits| Growth::compare(automata.iter().map(|one| one.get().inner()), along, limits))?;
        Ok(Report::scales(series, |series, format, out| series[..].write(format, out), |series| Plot::growth(series)))
    }
}
