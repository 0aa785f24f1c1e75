//! A fixed set of states.

use std::io::Write;
use std::path::Path;

use derivata::graph::petgraph::visit::EdgeRef;
use derivata::graph::{Label, Vertex};
use derivata::{Export, Format, Labels, Layout, Picture, State};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;

use crate::calls::{interruptibly, parse, parse_given, raised, refusal};
use crate::expr::Expr;
use crate::limits::Limits;
use crate::report::Report;
use crate::summands::{Opened, opened};
use crate::weights::Codec;

type Object<'py> = Bound<'py, PyAny>;

#[pyclass(frozen, module = "derivata._native")]
pub(crate) struct Snapshot {
    pub(crate) inner: derivata::Snapshot,
    pub(crate) codec: Codec,
}

impl Snapshot {
    fn find(&self, id: usize) -> PyResult<State<'_>> {
        self.inner.state(id).ok_or_else(|| PyIndexError::new_err(format!("there is no state {id}")))
    }

    fn like(&self, inner: derivata::Snapshot) -> Self {
        Snapshot { inner, codec: self.codec.clone() }
    }
}

#[pymethods]
impl Snapshot {
    fn status(&self) -> &'static str {
        self.inner.status().name()
    }

    fn counts(&self) -> (usize, u64, usize, usize) {
        let counts = self.inner.counts();
        (counts.states, counts.transitions, counts.open, counts.depth)
    }

    fn levels(&self) -> Vec<usize> {
        self.inner.levels()
    }

    fn initial<'py>(&self, py: Python<'py>) -> PyResult<Vec<(Object<'py>, usize)>> {
        let states = self.inner.initial_states().map_err(raised)?;
        states.iter().map(|(weight, id)| Ok((self.codec.object(py, weight)?, *id))).collect()
    }

    /// The term, the depth, the final weight, whether it is open, and the successors.
    fn state<'py>(&self, py: Python<'py>, id: usize) -> PyResult<Object<'py>> {
        let state = self.find(id)?;
        let (term, weight) = (state.term().map_err(raised)?, state.final_weight().map_err(raised)?);
        let weight = self.codec.object(py, &weight)?;
        (term, state.depth(), weight, state.is_open(), state.successors()).into_bound_py_any(py)
    }

    fn expr(&self, id: usize) -> PyResult<Expr> {
        Ok(Expr(self.find(id)?.expr()))
    }

    fn exprs(&self, py: Python<'_>) -> PyResult<Vec<Expr>> {
        interruptibly(py, |cancel| Ok(self.inner.exprs().take_while(|_| !cancel.is_cancelled()).map(Expr).collect()))
    }

    /// A letter for each summand, and the summands.
    fn transitions<'py>(&self, py: Python<'py>, id: usize) -> PyResult<(Vec<&str>, Opened<'py>)> {
        let (letters, summands) = self.find(id)?.transitions().map_err(raised)?.into_iter().unzip();
        Ok((letters, opened(py, &self.codec, Ok(summands))?))
    }

    fn finite_supports(&self) -> Vec<&'static str> {
        self.inner.finite_supports().into_iter().map(|kind| kind.name()).collect()
    }

    fn minimize(&self, py: Python<'_>, limits: &Limits) -> PyResult<Snapshot> {
        limits.run(py, |limits| self.inner.minimize(limits)).map(|inner| self.like(inner))
    }

    fn reduce(&self, py: Python<'_>, limits: &Limits) -> PyResult<Snapshot> {
        limits.run(py, |limits| self.inner.reduce(limits)).map(|inner| self.like(inner))
    }

    fn expand(&self, py: Python<'_>, ids: Vec<usize>, limits: &Limits) -> PyResult<Snapshot> {
        let mut snapshot = self.inner.clone();
        limits.run(py, |limits| ids.into_iter().try_for_each(|id| snapshot.expand(id, &limits)))?;
        Ok(self.like(snapshot))
    }

    /// The names of the function nodes, and each edge's ends, label and weight.
    fn graph<'py>(&self, py: Python<'py>) -> PyResult<(Vec<String>, Vec<Object<'py>>)> {
        let graph = interruptibly(py, |_| self.inner.to_petgraph())?;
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
            (edge.source().index(), edge.target().index(), label, self.codec.object(py, &edge.weight().weight)?)
                .into_bound_py_any(py)
        });
        Ok((functions.collect(), edges.collect::<PyResult<_>>()?))
    }

    fn report(&self) -> Report {
        Report::of(self.inner.clone())
    }

    fn starts_plainly(&self) -> bool {
        self.inner.starts_plainly()
    }

    /// The labels, the layout, the centre, and the states that were expanded out of turn.
    fn styled(
        &self,
        picture: (Option<String>, Option<String>, Option<usize>, Vec<usize>),
        spell: bool,
    ) -> PyResult<Report> {
        let (labels, layout, around, expanded) = picture;
        let (labels, layout) = (parse_given::<Labels>(labels)?, parse_given::<Layout>(layout)?);
        let is_picture = labels.is_some() || layout.is_some() || around.is_some();
        if is_picture && spell {
            return Err(refusal("spell_classes is for att and fado, and the other choices are for pictures".into()));
        }
        let snapshot = self.inner.clone();
        Ok(Report::of(Styled { snapshot, labels, layout, around, expanded, is_picture, spell }))
    }

    /// How what a format holds differs from the automaton.
    fn caveats(&self, format: &str, spell: bool) -> PyResult<Vec<String>> {
        let format = parse(format)?;
        Ok(if spell { self.inner.spelled().caveats(format) } else { self.inner.caveats(format) })
    }
}

struct Styled {
    snapshot: derivata::Snapshot,
    labels: Option<Labels>,
    layout: Option<Layout>,
    around: Option<usize>,
    expanded: Vec<usize>,
    is_picture: bool,
    spell: bool,
}

impl Styled {
    fn with<T>(&self, format: Format, work: impl FnOnce(&dyn Export) -> T) -> T {
        if self.spell {
            work(&self.snapshot.spelled())
        } else if self.is_picture || matches!(format, Format::Dot | Format::Svg | Format::Tikz) {
            let picture = Picture::of(&self.snapshot).labels(self.labels.unwrap_or_default()).layout(self.layout);
            work(&picture.around(self.around).expanded(&self.expanded))
        } else {
            work(&self.snapshot)
        }
    }
}

impl Export for Styled {
    fn write(&self, format: Format, out: &mut dyn Write) -> derivata::Result<()> {
        self.with(format, |result| result.write(format, out))
    }

    fn save(&self, format: Format, path: &Path) -> derivata::Result<()> {
        self.with(format, |result| result.save(format, path))
    }
}
