//! An automaton as shapes and arrows with their texts. Parallel edges are merged.

use ahash::AHashMap;
use indexmap::{IndexMap, IndexSet};

use super::choices::{Choices, Labels};
use super::neighbourhood;
use super::notation::Notation;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::text::grouped;
use crate::explore::Snapshot;
use crate::explore::graph::{Edge, Label, Vertex, Walk};
use crate::store::Coefficient;
use crate::term::Printer;
use crate::weight::{Weight, WeightKind};

/// Characters of a text before it is elided.
const TERM_WIDTH: usize = 56;
const LEGEND_WIDTH: usize = 90;
const ARROW_WIDTH: usize = 48;

/// A state or a function node.
pub(super) struct Shape {
    /// Its index in [`Snapshot::to_petgraph`].
    pub(super) node: usize,
    pub(super) lines: Vec<String>,
    pub(super) is_state: bool,
    pub(super) is_round: bool,
    pub(super) is_open: bool,
    pub(super) is_final: bool,
    pub(super) arrows: Vec<Arrow>,
    pub(super) stubs: Vec<Stub>,
}

pub(super) struct Arrow {
    pub(super) to: usize,
    pub(super) label: String,
}

/// A short arrow with a shape at one end only.
pub(super) struct Stub {
    pub(super) kind: StubKind,
    pub(super) label: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum StubKind {
    Initial,
    Final,
    /// Stands for the arrows that leave a neighbourhood.
    Onward,
}

/// Makes each shape when it is asked for, so that a large automaton can be streamed.
pub(super) struct Diagram<'a> {
    pub(super) snapshot: &'a Snapshot,
    pub(super) choices: &'a Choices,
    pub(super) notation: Notation,
    /// The initial states, with the weights that are worth writing.
    initial: AHashMap<usize, Option<String>>,
    /// The nodes of a neighbourhood.
    shown: Option<IndexSet<usize>>,
}

impl<'a> Diagram<'a> {
    pub(super) fn new(snapshot: &'a Snapshot, choices: &'a Choices, notation: Notation) -> Result<Self> {
        if let Some(state) = choices.around.filter(|&state| snapshot.state(state).is_none()) {
            return Err(Error::new(ErrorKind::Option, format!("there is no state {state} to draw"))
                .with_help(format!("the states so far are 0 to {}", snapshot.states().len() - 1)));
        }
        let most = if choices.labels == Labels::Terms { 9 } else { 20 };
        let shown = choices.around.map(|centre| neighbourhood::around(snapshot, centre, most));
        let one = snapshot.engine.store.weights.export(Coefficient::ONE)?;
        let written = |(weight, state): (Weight, usize)| (state, (weight != one).then(|| weight.to_string()));
        let initial = snapshot.initial_states()?.into_iter().map(written).collect();
        Ok(Diagram { snapshot, choices, notation, initial, shown })
    }

    fn shows(&self, node: usize) -> bool {
        self.shown.as_ref().is_none_or(|shown| shown.contains(&node))
    }

    pub(super) fn states(&self) -> impl Iterator<Item = usize> {
        (0..self.snapshot.states().len()).filter(|&state| self.shows(state))
    }

    /// The line that marks a picture as partial.
    pub(super) fn caption(&self) -> Option<String> {
        let part = self.choices.around.map(|centre| {
            format!(
                "around state {centre}: {} of {} states",
                self.states().count(),
                grouped(self.snapshot.states().len())
            )
        });
        let parts: Vec<_> = part.into_iter().chain(crate::export::incompleteness(self.snapshot)).collect();
        (!parts.is_empty()).then(|| self.notation.words(&parts.join("; ")))
    }

    /// Each state with its term, if the shapes hold only numbers.
    pub(super) fn legend(&self) -> impl Iterator<Item = (usize, String)> {
        let mut printer = self.snapshot.engine.printer();
        let states = self.states().take_while(|_| self.choices.labels == Labels::Numbers);
        states.map(move |state| (state, self.term(&mut printer, state, LEGEND_WIDTH)))
    }

    fn term(&self, printer: &mut Printer<'_>, state: usize, width: usize) -> String {
        self.snapshot.state(state).map(|state| self.notation.term(printer, state.value(), width)).unwrap_or_default()
    }

    /// The states by number, then the function nodes.
    pub(super) fn shapes(&self) -> impl Iterator<Item = Result<Shape>> {
        let (mut printer, mut walk) = (self.snapshot.engine.printer(), Walk::new(self.snapshot));
        std::iter::from_fn(move || {
            let (node, edges) = walk.find(|&(node, _)| self.shows(node))?;
            Some(walk.vertex(node, Ok).map(|vertex| {
                let mut shape = self.shape(&mut printer, node, vertex);
                if let Some(weight) = self.initial.get(&node) {
                    shape.stubs.push(self.stub(StubKind::Initial, weight.clone()));
                }
                if edges.iter().any(|&(to, _)| !self.shows(to)) {
                    shape.stubs.push(Stub { kind: StubKind::Onward, label: Some(self.notation.words("…")) });
                }
                Shape { arrows: self.arrows(edges), ..shape }
            }))
        })
    }

    /// The text of a weight that is worth writing.
    fn weight(&self, weight: Coefficient) -> Option<String> {
        (weight != Coefficient::ONE).then(|| self.snapshot.engine.store.weights.text(weight))
    }

    fn stub(&self, kind: StubKind, weight: Option<String>) -> Stub {
        Stub { kind, label: weight.map(|weight| self.notation.weight(&weight)) }
    }

    fn shape(&self, printer: &mut Printer<'_>, node: usize, vertex: Vertex<Coefficient>) -> Shape {
        let (weights, notation) = (&self.snapshot.engine.store.weights, self.notation);
        let (mut lines, mut stubs) = (Vec::new(), Vec::new());
        let is_state = matches!(vertex, Vertex::State { .. });
        let is_round = is_state && self.choices.labels == Labels::Numbers;
        let (mut is_open, mut is_final) = (false, false);
        match vertex {
            Vertex::State { final_weight, is_open: is_unexplored } => {
                (is_open, is_final) = (is_unexplored, final_weight != Coefficient::ZERO);
                if is_round {
                    lines.push(node.to_string());
                    stubs.extend(
                        Some(self.stub(StubKind::Final, self.weight(final_weight)))
                            .filter(|stub| is_final && stub.label.is_some()),
                    );
                } else {
                    lines.push(format!("{node}: {}", self.term(printer, node, TERM_WIDTH)));
                    if is_final && weights.kind != Some(WeightKind::Bool) {
                        lines.push(format!("final {}", notation.weight(&weights.text(final_weight))));
                    }
                }
            }
            Vertex::Function { name, .. } => lines.push(notation.function(&name)),
            Vertex::RightWeight { weight } => lines.push(notation.weighted(&weights.text(weight), "")),
        }
        Shape { node, lines, is_state, is_round, is_open, is_final, arrows: Vec::new(), stubs }
    }

    fn arrows(&self, edges: Vec<(usize, Edge<Coefficient>)>) -> Vec<Arrow> {
        let mut merged: IndexMap<usize, Vec<Edge<Coefficient>>, ahash::RandomState> = IndexMap::default();
        edges
            .into_iter()
            .filter(|&(to, _)| self.shows(to))
            .for_each(|(to, edge)| merged.entry(to).or_default().push(edge));
        merged.into_iter().map(|(to, edges)| Arrow { to, label: self.label(&edges) }).collect()
    }

    /// The letters of a regex that have the same weight become one class.
    fn label(&self, edges: &[Edge<Coefficient>]) -> String {
        let notation = self.notation;
        let mut by_weight: IndexMap<Coefficient, Vec<&str>, ahash::RandomState> = IndexMap::default();
        for edge in edges {
            if let Label::Letter(name) = &edge.label {
                by_weight.entry(edge.weight).or_default().push(name);
            }
        }
        let class =
            |(weight, names): (_, Vec<&str>)| Some((weight, notation.class(&self.snapshot.alphabet().label(names)?)));
        let classes: Vec<_> = by_weight.into_iter().map_while(class).collect();
        let singles =
            edges.iter().take(if classes.is_empty() { edges.len() } else { 0 }).map(|edge| match &edge.label {
                Label::Letter(name) => (edge.weight, notation.letter(name)),
                Label::Argument(place) => (edge.weight, notation.words(&format!("#{}", place + 1))),
            });
        let weighted = |(weight, name): (_, String)| match self.weight(weight) {
            Some(weight) => notation.weighted(&weight, &name),
            None => name,
        };
        notation.listed(classes.into_iter().chain(singles).map(weighted), ARROW_WIDTH)
    }
}
