//! An automaton as a [`petgraph`] graph.
//!
//! State `n` is the node with index `n`. In the graded supports, function nodes follow the states.
//! [`Snapshot::initial_states`] says where it starts.
//! Edges with the same source and label are added up.
//!
//! ```
//! use derivata::{Limits, Options, graph::petgraph};
//!
//! let automaton = Options::new().automaton("a.(b.c)*")?;
//! automaton.explore(Limits::new())?;
//! let graph = automaton.snapshot().to_petgraph()?;
//! assert_eq!(petgraph::algo::tarjan_scc(&graph).len(), 2);
//! # Ok::<(), derivata::Error>(())
//! ```

use std::sync::Arc;

use indexmap::IndexSet;
pub use petgraph;
use petgraph::graph::{DiGraph, NodeIndex};

use super::{Snapshot, Target};
use crate::base::error::Result;
use crate::store::{Coefficient, Kind, Node, Term, Value};
use crate::term::Order;
use crate::weight::Weight;

/// An automaton with weights of type `W`.
pub type Graph<W> = DiGraph<Vertex<W>, Edge<W>>;

/// A node of a [`Graph`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Vertex<W> {
    /// A state.
    #[non_exhaustive]
    State {
        /// The weight that it gives to the empty word.
        final_weight: W,
        /// Whether its edges are not known yet.
        is_open: bool,
    },
    /// A function of what its edges lead to. An argument with no edge is zero.
    #[non_exhaustive]
    Function {
        /// Its name.
        name: String,
        /// The number of its arguments.
        arity: usize,
    },
    /// Its one argument times a weight from the right. Only weights that do not commute need it.
    #[non_exhaustive]
    RightWeight {
        /// The weight.
        weight: W,
    },
}

/// What an [`Edge`] stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Label {
    /// From a state: the letter that is read.
    Letter(Arc<str>),
    /// From any other node: the place of the argument, counted from 0.
    Argument(usize),
}

/// One summand of a derivative.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Edge<W> {
    /// The letter or the argument.
    pub label: Label,
    /// The summand's coefficient.
    pub weight: W,
}

impl Snapshot {
    /// The states and their transitions as a [`Graph`].
    pub fn to_petgraph(&self) -> Result<Graph<Weight>> {
        self.graph(|weight| self.engine.store.weights.export(weight))
    }

    pub(crate) fn graph<W>(&self, convert: impl Fn(Coefficient) -> Result<W>) -> Result<Graph<W>> {
        let (mut graph, mut walk) = (Graph::new(), Walk::new(self));
        while let Some((source, edges)) = walk.next() {
            for index in graph.node_count()..walk.discovered() {
                graph.add_node(walk.vertex(index, &convert)?);
            }
            for (target, Edge { label, weight }) in edges {
                graph.add_edge(
                    NodeIndex::new(source),
                    NodeIndex::new(target),
                    Edge { label, weight: convert(weight)? },
                );
            }
        }
        Ok(graph)
    }
}

/// The nodes of the graph one at a time, each with its edges and their targets.
pub(crate) struct Walk<'a> {
    snapshot: &'a Snapshot,
    letters: Vec<Arc<str>>,
    order: Order,
    applications: IndexSet<Term, ahash::RandomState>,
    next: usize,
}

impl<'a> Walk<'a> {
    pub(crate) fn new(snapshot: &'a Snapshot) -> Self {
        let letters = snapshot.alphabet().letters().map(Arc::from).collect();
        Walk { snapshot, letters, order: Order::default(), applications: IndexSet::default(), next: 0 }
    }

    /// The states, and the function nodes that an edge has led to.
    fn discovered(&self) -> usize {
        self.snapshot.terms.len() + self.applications.len()
    }

    fn application(&self, index: usize) -> Node<'a> {
        self.snapshot.engine.store.node(self.applications[index - self.snapshot.terms.len()])
    }

    pub(crate) fn vertex<W>(&self, index: usize, convert: impl Fn(Coefficient) -> Result<W>) -> Result<Vertex<W>> {
        if let Some(state) = self.snapshot.state(index) {
            return Ok(Vertex::State { final_weight: convert(state.null())?, is_open: state.is_open() });
        }
        let node = self.application(index);
        Ok(match node.kind() {
            Kind::Scaled => Vertex::RightWeight { weight: convert(node.weight())? },
            _ => Vertex::Function {
                name: self.snapshot.engine.store.weights.signature(node.function()).name.clone(),
                arity: node.arguments().len(),
            },
        })
    }
}

impl Iterator for Walk<'_> {
    type Item = (usize, Vec<(usize, Edge<Coefficient>)>);

    fn next(&mut self) -> Option<Self::Item> {
        let source = Some(self.next).filter(|&next| next < self.discovered())?;
        self.next += 1;
        let values: Vec<(Label, Value)> = match self.snapshot.state(source) {
            Some(state) => state
                .derivatives()
                .map(|(letter, value)| (Label::Letter(Arc::clone(&self.letters[letter as usize])), value))
                .collect(),
            None => (0..).map(Label::Argument).zip(self.application(source).arguments()).collect(),
        };
        let mut edges = Vec::new();
        for (label, value) in values {
            for (weight, target) in self.snapshot.summands(value, &mut self.order) {
                let target = match target {
                    Target::State(id) => id,
                    Target::Application(term) => self.snapshot.terms.len() + self.applications.insert_full(term).0,
                };
                edges.push((target, Edge { label: label.clone(), weight }));
            }
        }
        Some((source, edges))
    }
}
