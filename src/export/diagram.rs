//! An automaton as boxes and arrows, with parallel edges merged.

use indexmap::IndexMap;
use petgraph::visit::EdgeRef;

use crate::error::{Result, clip};
use crate::explore::Snapshot;
use crate::explore::graph::{Label, Vertex};
use crate::syntax::print::letter_label;
use crate::term::{Coefficient, Coefficients};
use crate::weight::WeightKind;

/// Characters of a label before it is elided.
const TERM_WIDTH: usize = 56;
const NAME_WIDTH: usize = 24;
const WEIGHT_WIDTH: usize = 16;
const ARROW_WIDTH: usize = 48;

pub(super) struct Diagram {
    /// The states by number, then the function nodes.
    pub(super) boxes: Vec<Shape>,
    pub(super) arrows: Vec<Arrow>,
    pub(super) caption: Option<String>,
}

pub(super) struct Shape {
    pub(super) lines: Vec<String>,
    pub(super) is_state: bool,
    pub(super) is_dashed: bool,
    pub(super) is_final: bool,
}

pub(super) struct Arrow {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) label: String,
}

impl Diagram {
    pub(super) fn of(snapshot: &Snapshot) -> Result<Self> {
        let (weights, mut printer) = (&snapshot.engine.store.weights, snapshot.engine.printer());
        let graph = snapshot.graph(Ok)?;
        let function = |name: String| Shape { lines: vec![name], is_state: false, is_dashed: true, is_final: false };
        let boxes = graph.node_weights().enumerate().map(|(id, vertex)| match *vertex {
            Vertex::State { final_weight, is_open } => {
                let is_final = final_weight != Coefficient::ZERO;
                let mut lines =
                    vec![format!("{id}: {}", printer.elided(crate::term::Value::pure(snapshot.terms[id]), TERM_WIDTH))];
                if is_final && weights.kind != Some(WeightKind::Bool) {
                    lines.push(format!("final {}", clip(&weights.text(final_weight), WEIGHT_WIDTH)));
                }
                Shape { lines, is_state: true, is_dashed: is_open, is_final }
            }
            Vertex::Function { ref name, .. } => function(clip(name, NAME_WIDTH)),
            Vertex::RightWeight { weight } => function(weighted(weights, weight, "")),
        });
        let mut labels: IndexMap<(usize, usize), Vec<String>, ahash::RandomState> = IndexMap::default();
        for edge in graph.edge_references() {
            let name = match &edge.weight().label {
                Label::Letter(name) => letter_label(name),
                Label::Argument(place) => format!("#{}", place + 1),
            };
            labels.entry((edge.source().index(), edge.target().index())).or_default().push(weighted(
                weights,
                edge.weight().weight,
                &name,
            ));
        }
        let arrows = labels.into_iter().map(|((from, to), labels)| Arrow {
            from,
            to,
            label: clip(&labels.join(", "), ARROW_WIDTH),
        });
        Ok(Diagram { boxes: boxes.collect(), arrows: arrows.collect(), caption: super::incompleteness(snapshot) })
    }
}

/// `<k>what`, or `what` alone for the weight one.
pub(super) fn weighted(weights: &Coefficients, weight: Coefficient, what: &str) -> String {
    if weight == Coefficient::ONE {
        what.to_owned()
    } else {
        format!("<{}>{what}", clip(&weights.text(weight), WEIGHT_WIDTH))
    }
}
