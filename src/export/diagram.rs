//! An automaton as boxes and arrows, with parallel edges merged.

use indexmap::IndexMap;

use crate::base::error::Result;
use crate::base::text::clip;
use crate::explore::Snapshot;
use crate::explore::graph::{Label, Vertex, Walk};
use crate::store::{Coefficient, Coefficients, Value};
use crate::syntax::print::letter_label;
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
        let mut diagram = Diagram { boxes: Vec::new(), arrows: Vec::new(), caption: super::incompleteness(snapshot) };
        for_each_box(snapshot, |_, shape, arrows| {
            diagram.boxes.push(shape);
            diagram.arrows.extend(arrows);
            Ok(())
        })?;
        Ok(diagram)
    }
}

/// Gives `visit` each box in turn, with its index and the arrows that leave it.
pub(super) fn for_each_box(
    snapshot: &Snapshot,
    mut visit: impl FnMut(usize, Shape, Vec<Arrow>) -> Result<()>,
) -> Result<()> {
    let (weights, mut printer, mut walk) =
        (&snapshot.engine.store.weights, snapshot.engine.printer(), Walk::new(snapshot));
    let function = |name: String| Shape { lines: vec![name], is_state: false, is_dashed: true, is_final: false };
    while let Some((from, edges)) = walk.next() {
        let shape = match walk.vertex(from, Ok)? {
            Vertex::State { final_weight, is_open } => {
                let is_final = final_weight != Coefficient::ZERO;
                let mut lines =
                    vec![format!("{from}: {}", printer.elided(Value::pure(snapshot.terms[from]), TERM_WIDTH))];
                if is_final && weights.kind != Some(WeightKind::Bool) {
                    lines.push(format!("final {}", clip(&weights.text(final_weight), WEIGHT_WIDTH)));
                }
                Shape { lines, is_state: true, is_dashed: is_open, is_final }
            }
            Vertex::Function { name, .. } => function(clip(&name, NAME_WIDTH)),
            Vertex::RightWeight { weight } => function(weighted(weights, weight, "")),
        };
        let mut labels: IndexMap<usize, Vec<String>, ahash::RandomState> = IndexMap::default();
        for (to, edge) in edges {
            let name = match &edge.label {
                Label::Letter(name) => letter_label(name),
                Label::Argument(place) => format!("#{}", place + 1),
            };
            labels.entry(to).or_default().push(weighted(weights, edge.weight, &name));
        }
        let arrows =
            labels.into_iter().map(|(to, labels)| Arrow { from, to, label: clip(&labels.join(", "), ARROW_WIDTH) });
        visit(from, shape, arrows.collect())?;
    }
    Ok(())
}

/// `<k>what`, or `what` alone for the weight one.
pub(super) fn weighted(weights: &Coefficients, weight: Coefficient, what: &str) -> String {
    if weight == Coefficient::ONE {
        what.to_owned()
    } else {
        format!("<{}>{what}", clip(&weights.text(weight), WEIGHT_WIDTH))
    }
}
