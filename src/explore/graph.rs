//! An automaton as a [`petgraph`] graph.
//!
//! State `n` is the node with index `n`. In the graded supports, function nodes follow the states.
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
use crate::error::Result;
use crate::term::{Coefficient, Kind, Order, Term, Value};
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
        let store = &self.engine.store;
        let mut graph = Graph::new();
        for state in self.states() {
            graph.add_node(Vertex::State { final_weight: convert(state.null())?, is_open: state.is_open() });
        }
        let mut order = Order::default();
        let mut applications: IndexSet<Term, ahash::RandomState> = IndexSet::default();
        let mut connect = |graph: &mut Graph<W>,
                           applications: &mut IndexSet<Term, _>,
                           source: usize,
                           label: Label,
                           value: Value|
         -> Result<()> {
            for (weight, target) in self.summands(value, &mut order) {
                let target = match target {
                    Target::State(id) => id,
                    Target::Application(term) => {
                        let (index, is_new) = applications.insert_full(term);
                        let node = store.node(term);
                        if is_new {
                            graph.add_node(match node.kind() {
                                Kind::Scaled => Vertex::RightWeight { weight: convert(node.weight())? },
                                _ => Vertex::Function {
                                    name: store.weights.signature(node.function()).name.clone(),
                                    arity: node.arguments().len(),
                                },
                            });
                        }
                        self.terms.len() + index
                    }
                };
                graph.add_edge(
                    NodeIndex::new(source),
                    NodeIndex::new(target),
                    Edge { label: label.clone(), weight: convert(weight)? },
                );
            }
            Ok(())
        };
        let letters: Vec<Arc<str>> = self.alphabet().letters().map(Arc::from).collect();
        for state in self.states() {
            for (letter, value) in state.derivatives() {
                connect(
                    &mut graph,
                    &mut applications,
                    state.id(),
                    Label::Letter(Arc::clone(&letters[letter as usize])),
                    value,
                )?;
            }
        }
        let mut index = 0;
        while let Some(&application) = applications.get_index(index) {
            for (place, argument) in store.node(application).arguments().enumerate() {
                connect(&mut graph, &mut applications, self.terms.len() + index, Label::Argument(place), argument)?;
            }
            index += 1;
        }
        Ok(graph)
    }
}
