//! A picture that needs no Graphviz. Classes and `data-` attributes let a page restyle it and find its parts.

use std::fmt::Write as _;
use std::io::Write;

use graphlay::Point;
use unicode_width::UnicodeWidthStr;

use super::Format;
use super::diagram::Arrow;
use super::layout::{COLUMN, Picture, Stroke, line_centres, strokes};
use crate::base::error::Result;
use crate::base::text::visible;
use crate::explore::Snapshot;

const INK: &str = "#1f2937";

pub(super) fn write(snapshot: &Snapshot, out: &mut dyn Write) -> Result<()> {
    let picture = Picture::of(snapshot, Format::Svg, |text| visible(text).width())?;
    let (width, height) = (picture.size.width.ceil(), picture.size.height.ceil());
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="13" text-anchor="middle" fill="{INK}">"#
    )?;
    writeln!(
        out,
        "<title>The {} automaton of {}</title>",
        escaped(snapshot.engine.support.name),
        escaped(&snapshot.engine.understood(200))
    )?;
    writeln!(
        out,
        r#"<defs><marker id="derivata-tip" viewBox="0 0 10 8" refX="10" refY="4" markerWidth="10" markerHeight="8" markerUnits="userSpaceOnUse" orient="auto"><path class="tip" d="M0 0L10 4L0 8L2 4z"/></marker></defs>"#
    )?;
    writeln!(out, r#"<rect class="paper" width="{width}" height="{height}" fill="white"/>"#)?;
    writeln!(out, r#"<g class="arrow">{}</g>"#, path(&picture.start))?;
    let ends = |arrow: &Arrow| format!(r#"data-from="{}" data-to="{}""#, arrow.from, arrow.to);
    let arrows = || picture.diagram.arrows.iter().zip(&picture.arrows);
    for (arrow, (corners, _)) in arrows() {
        writeln!(out, r#"<g class="arrow" {}>{}</g>"#, ends(arrow), path(corners))?;
    }
    // Labels come after all the lines, which they interrupt.
    for (arrow, &(_, centre)) in arrows() {
        let width = COLUMN * visible(&arrow.label).width() as f64 + 4.0;
        let (x, y) = (centre.x - width / 2.0, centre.y - 7.0);
        let backing = format!(r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="14" fill="white"/>"#);
        writeln!(out, r#"<g class="label" {}>{backing}{}</g>"#, ends(arrow), text(centre, &arrow.label))?;
    }
    for (index, (shape, place)) in picture.diagram.boxes.iter().zip(&picture.boxes).enumerate() {
        let (class, radius, fill) = match (shape.is_state, shape.is_dashed) {
            (false, _) => ("function", 0.0, "#fdf6e3"),
            (true, true) => ("state open", 10.0, "white"),
            (true, false) => ("state", 10.0, "#eef3fb"),
        };
        let dashes = if shape.is_dashed { r#" stroke-dasharray="5 3""# } else { "" };
        write!(out, r#"<g class="{class}" data-node="{index}">"#)?;
        for inset in if shape.is_final { &[0.0, 3.0][..] } else { &[0.0] } {
            let (x, y, width, height) = (
                place.min.x + inset,
                place.min.y + inset,
                place.max.x - place.min.x - 2.0 * inset,
                place.max.y - place.min.y - 2.0 * inset,
            );
            write!(
                out,
                r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" rx="{}" fill="{fill}" stroke="{INK}"{dashes}/>"#,
                radius - inset
            )?;
        }
        for (line, centre) in shape.lines.iter().zip(line_centres(*place, shape.lines.len())) {
            write!(out, "{}", text(centre, line))?;
        }
        writeln!(out, "</g>")?;
    }
    if let Some(caption) = &picture.diagram.caption {
        writeln!(out, r#"<g class="caption" font-style="italic">{}</g>"#, text(picture.caption, caption))?;
    }
    Ok(writeln!(out, "</svg>")?)
}

fn path(corners: &[Point]) -> String {
    let mut steps = corners.first().map(|first| format!("M{:.1} {:.1}", first.x, first.y)).unwrap_or_default();
    for stroke in strokes(corners) {
        let _ = match stroke {
            Stroke::Line(to) => write!(steps, "L{:.1} {:.1}", to.x, to.y),
            Stroke::Bend(round, to) => write!(steps, "Q{:.1} {:.1} {:.1} {:.1}", round.x, round.y, to.x, to.y),
        };
    }
    format!(r#"<path d="{steps}" fill="none" stroke="{INK}" marker-end="url(#derivata-tip)"/>"#)
}

fn text(centre: Point, content: &str) -> String {
    format!(r#"<text x="{:.1}" y="{:.1}">{}</text>"#, centre.x, centre.y + 4.5, escaped(content))
}

fn escaped(text: &str) -> String {
    visible(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
