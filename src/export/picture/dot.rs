//! Graphviz's DOT, streamed. Final states are doubled, and open ones and function nodes dashed.

use std::io::Write;

use super::choices::{Choices, Labels, Layout};
use super::diagram::{Diagram, StubKind};
use super::notation::Notation;
use crate::base::error::Result;
use crate::explore::Snapshot;

pub(super) fn write(snapshot: &Snapshot, choices: &Choices, out: &mut dyn Write) -> Result<()> {
    let diagram = Diagram::new(snapshot, choices, Notation::Plain)?;
    writeln!(
        out,
        "digraph derivata {{\n  rankdir={};",
        if choices.layout == Some(Layout::Down) { "TB" } else { "LR" }
    )?;
    if choices.labels == Labels::Numbers {
        // Graphviz limits the length of one quoted string, and joins several.
        write!(out, "  fontname=\"monospace\";\n  label=\"\\n\"")?;
        diagram.legend().try_for_each(|(state, term)| write!(out, "\n    + \"{state}: {}\\l\"", escaped(&term)))?;
        writeln!(out, "{};", diagram.caption().map(|caption| format!("\n    + \"{caption}\"")).unwrap_or_default())?;
        writeln!(out, "  node [shape=circle, width=0.4, margin=0.02, fontname=\"monospace\"];")?;
    } else {
        diagram.caption().into_iter().try_for_each(|caption| writeln!(out, "  label=\"{caption}\";"))?;
        writeln!(out, "  node [shape=box, style=rounded, fontname=\"monospace\"];")?;
    }
    writeln!(out, "  edge [fontname=\"monospace\"];")?;
    let name = |node: usize| {
        node.checked_sub(snapshot.states().len()).map_or_else(|| node.to_string(), |function| format!("f{function}"))
    };
    for shape in diagram.shapes() {
        let shape = shape?;
        let (node, label) =
            (name(shape.node), shape.lines.iter().map(|line| escaped(line)).collect::<Vec<_>>().join("\\n"));
        let style = match (shape.is_state, shape.is_open) {
            (false, _) => ", shape=box, style=dashed",
            (true, true) => ", style=\"rounded,dashed\"",
            (true, false) => "",
        };
        writeln!(out, "  {node} [label=\"{label}\"{style}{}];", if shape.is_final { ", peripheries=2" } else { "" })?;
        for stub in &shape.stubs {
            let label = escaped(stub.label.as_deref().unwrap_or_default());
            let (end, edge) = match stub.kind {
                StubKind::Initial => (format!("start_{node}"), format!("start_{node} -> {node}")),
                StubKind::Final => (format!("final_{node}"), format!("{node} -> final_{node}")),
                StubKind::Onward => (format!("onward_{node}"), format!("{node} -> onward_{node} [style=dotted]")),
            };
            writeln!(out, "  {end} [shape=none, label=\"{label}\", width=0, height=0, margin=0.02];\n  {edge};")?;
        }
        for arrow in &shape.arrows {
            writeln!(out, "  {node} -> {} [label=\"{}\"];", name(arrow.to), escaped(&arrow.label))?;
        }
    }
    Ok(writeln!(out, "}}")?)
}

/// Graphviz reads backslash escapes and HTML entities in a label.
fn escaped(text: &str) -> String {
    let escaped = crate::base::text::visible(text).replace('\\', "\\\\").replace('"', "\\\"");
    if text.contains(';') { escaped.replace('&', "&amp;") } else { escaped }
}
