//! A picture that needs no Graphviz. Classes and `data-` attributes let a page restyle it and find its parts.

use std::io::Write;

use graphlay::{Point, Rect};

use super::choices::Choices;
use super::curve::Curve;
use super::diagram::{Diagram, Shape, StubKind};
use super::layout::{Drawing, Entry, LABEL_HEIGHT, insets, line_centres};
use super::notation::{COLUMN, Notation};
use crate::base::error::Result;
use crate::base::text::visible;
use crate::explore::Snapshot;
use crate::export::Format;

const INK: &str = "#1f2937";

pub(super) fn write(snapshot: &Snapshot, choices: &Choices, out: &mut dyn Write) -> Result<()> {
    let drawing = Drawing::of(&Diagram::new(snapshot, choices, Notation::Plain)?, Format::Svg)?;
    let (Point { x, y }, width, height) = (drawing.bounds.min, drawing.bounds.width(), drawing.bounds.height());
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="{x} {y} {width} {height}" data-layout="{}" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="13" text-anchor="middle" fill="{INK}">"#,
        drawing.layout
    )?;
    let (support, expression) = (escaped(snapshot.engine.support.name), escaped(&snapshot.engine.understood(200)));
    writeln!(out, "<title>The {support} automaton of {expression}</title>")?;
    writeln!(
        out,
        r#"<defs><marker id="derivata-tip" viewBox="0 0 10 8" refX="9.5" refY="4" markerWidth="9" markerHeight="7" markerUnits="userSpaceOnUse" orient="auto"><path class="tip" d="M0 0L10 4L0 8L2 4z"/></marker></defs>"#
    )?;
    writeln!(out, r#"<rect class="paper" x="{x}" y="{y}" width="{width}" height="{height}" fill="white"/>"#)?;
    for (stub, route) in drawing.stubs() {
        let (class, dots) = match stub.kind {
            StubKind::Initial => ("initial", ""),
            StubKind::Final => ("final", ""),
            StubKind::Onward => ("onward", r#" stroke-dasharray="2 2""#),
        };
        let label = stub.label.as_ref().map(|label| text(route.label, label)).unwrap_or_default();
        writeln!(out, r#"<g class="arrow {class}"{dots}>{}{label}</g>"#, path(&route.curve))?;
    }
    for ((from, arrow), route) in drawing.arrows() {
        writeln!(out, r#"<g class="arrow" data-from="{from}" data-to="{}">{}</g>"#, arrow.to, path(&route.curve))?;
    }
    // Labels come after all the lines, which they interrupt.
    for ((from, arrow), route) in drawing.arrows() {
        let width = Notation::Plain.width(&arrow.label);
        let (x, y) = (route.label.x - width / 2.0, route.label.y - LABEL_HEIGHT / 2.0);
        let backing =
            format!(r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{LABEL_HEIGHT}" fill="white"/>"#);
        let label = text(route.label, &arrow.label);
        writeln!(out, r#"<g class="label" data-from="{from}" data-to="{}">{backing}{label}</g>"#, arrow.to)?;
    }
    drawing.shapes.iter().try_for_each(|(shape, frame)| write_shape(shape, *frame, out))?;
    for Entry { state, term, at } in &drawing.legend {
        let number = format!("{state}: ");
        let start = Point::new(at.x + COLUMN - Notation::Plain.width(&number), at.y);
        writeln!(out, r#"<g class="legend" text-anchor="start">{}</g>"#, text(start, &(number + term)))?;
    }
    if let Some((caption, centre)) = &drawing.caption {
        writeln!(out, r#"<g class="caption" font-style="italic">{}</g>"#, text(*centre, caption))?;
    }
    Ok(writeln!(out, "</svg>")?)
}

fn write_shape(shape: &Shape, frame: Rect, out: &mut dyn Write) -> std::io::Result<()> {
    let (class, fill) = match (shape.is_state, shape.is_open) {
        (false, _) => ("function", "#fdf6e3"),
        (true, true) => ("state open", "white"),
        (true, false) => ("state", "#eef3fb"),
    };
    write!(out, r#"<g class="{class}" data-node="{}">"#, shape.node)?;
    for &inset in insets(shape) {
        let dashes = if inset == 0.0 && (shape.is_open || !shape.is_state) { r#" stroke-dasharray="5 3""# } else { "" };
        let (x, y) = (frame.min.x + inset, frame.min.y + inset);
        let (width, height) = (frame.width() - 2.0 * inset, frame.height() - 2.0 * inset);
        let paint = format!(r#"fill="{fill}" stroke="{INK}"{dashes}"#);
        if shape.is_round {
            let Point { x, y } = frame.center();
            write!(out, r#"<circle cx="{x:.1}" cy="{y:.1}" r="{:.1}" {paint}/>"#, width / 2.0)?;
        } else {
            let radius = if shape.is_state { 10.0 - inset } else { 0.0 };
            write!(
                out,
                r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" rx="{radius}" {paint}/>"#
            )?;
        }
    }
    for (line, centre) in shape.lines.iter().zip(line_centres(frame, shape.lines.len())) {
        write!(out, "{}", text(centre, line))?;
    }
    writeln!(out, "</g>")
}

fn path(curve: &Curve) -> String {
    let at = |point: Point| format!("{:.1} {:.1}", point.x, point.y);
    let steps = curve.spelled(
        |start| format!("M{}", at(start)),
        |controls, end| match controls {
            Some([one, other]) => format!("C{} {} {}", at(one), at(other), at(end)),
            None => format!("L{}", at(end)),
        },
    );
    format!(r#"<path d="{steps}" fill="none" stroke="{INK}" marker-end="url(#derivata-tip)"/>"#)
}

fn text(centre: Point, content: &str) -> String {
    format!(r#"<text x="{:.1}" y="{:.1}">{}</text>"#, centre.x, centre.y + 4.5, escaped(content))
}

fn escaped(text: &str) -> String {
    visible(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
