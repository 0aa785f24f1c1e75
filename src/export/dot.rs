//! Graphviz's DOT. States are rounded, final ones doubled, and open ones and function nodes dashed.

use std::io::Write;

use super::diagram::Diagram;
use crate::error::Result;
use crate::explore::Snapshot;

pub(super) fn write(snapshot: &Snapshot, out: &mut dyn Write) -> Result<()> {
    let diagram = Diagram::of(snapshot)?;
    writeln!(out, "digraph derivata {{\n  rankdir=LR;")?;
    if let Some(caption) = &diagram.caption {
        writeln!(out, "  label=\"{caption}\";")?;
    }
    writeln!(out, "  node [shape=box, style=rounded, fontname=\"monospace\"];\n  edge [fontname=\"monospace\"];")?;
    writeln!(out, "  start [shape=point];\n  start -> 0;")?;
    let name = |index: usize| {
        if diagram.boxes[index].is_state { index.to_string() } else { format!("f{}", index - snapshot.terms.len()) }
    };
    for (index, shape) in diagram.boxes.iter().enumerate() {
        let label = shape.lines.iter().map(|line| escaped(line)).collect::<Vec<_>>().join("\\n");
        let style = match (shape.is_state, shape.is_dashed) {
            (false, _) => ", style=dashed",
            (true, true) => ", style=\"rounded,dashed\"",
            (true, false) => "",
        };
        writeln!(
            out,
            "  {} [label=\"{label}\"{style}{}];",
            name(index),
            if shape.is_final { ", peripheries=2" } else { "" }
        )?;
    }
    for arrow in &diagram.arrows {
        writeln!(out, "  {} -> {} [label=\"{}\"];", name(arrow.from), name(arrow.to), escaped(&arrow.label))?;
    }
    Ok(writeln!(out, "}}")?)
}

/// Graphviz reads backslash escapes and HTML entities in a label.
fn escaped(text: &str) -> String {
    let escaped = crate::text::visible(text).replace('\\', "\\\\").replace('"', "\\\"");
    if text.contains(';') { escaped.replace('&', "&amp;") } else { escaped }
}
