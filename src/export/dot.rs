//! Graphviz's DOT. States are rounded, final ones doubled, and open ones and function nodes dashed.

use std::io::Write;

use super::diagram::for_each_box;
use crate::base::error::Result;
use crate::explore::Snapshot;

pub(super) fn write(snapshot: &Snapshot, out: &mut dyn Write) -> Result<()> {
    writeln!(out, "digraph derivata {{\n  rankdir=LR;")?;
    if let Some(caption) = super::incompleteness(snapshot) {
        writeln!(out, "  label=\"{caption}\";")?;
    }
    writeln!(out, "  node [shape=box, style=rounded, fontname=\"monospace\"];\n  edge [fontname=\"monospace\"];")?;
    writeln!(out, "  start [shape=point];\n  start -> 0;")?;
    let name = |index: usize| {
        index.checked_sub(snapshot.terms.len()).map_or_else(|| index.to_string(), |function| format!("f{function}"))
    };
    for_each_box(snapshot, |index, shape, arrows| {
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
        for arrow in arrows {
            writeln!(out, "  {} -> {} [label=\"{}\"];", name(arrow.from), name(arrow.to), escaped(&arrow.label))?;
        }
        Ok(())
    })?;
    Ok(writeln!(out, "}}")?)
}

/// Graphviz reads backslash escapes and HTML entities in a label.
fn escaped(text: &str) -> String {
    let escaped = crate::base::text::visible(text).replace('\\', "\\\\").replace('"', "\\\"");
    if text.contains(';') { escaped.replace('&', "&amp;") } else { escaped }
}
