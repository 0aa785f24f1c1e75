//! A LaTeX document with one `tikzpicture`, which needs no other package and can be copied into a paper.

use std::io::Write;

use graphlay::{Point, Rect, Size};

use super::choices::Choices;
use super::curve::Curve;
use super::diagram::{Diagram, StubKind};
use super::layout::{Drawing, Entry, insets, line_centres};
use super::notation::{COLUMN, Notation, POINTS};
use super::typeset::FONT;
use crate::base::error::Result;
use crate::explore::Snapshot;
use crate::export::Format;

/// TeX has no longer dimension, in points.
const LONGEST: f64 = 16_000.0;

const STYLES: &str = r">=stealth,
  every node/.style={inner sep=0pt,text height=6.3pt,text depth=1.8pt},
  state/.style={rounded corners=6pt},final/.style={rounded corners=4.2pt},
  function/.style={densely dashed},open/.style={densely dashed},
  letter/.style={fill=white,inner sep=0.3pt},onward/.style={densely dotted}";

pub(super) fn write(snapshot: &Snapshot, choices: &Choices, out: &mut dyn Write) -> Result<()> {
    let drawing = Drawing::of(&Diagram::new(snapshot, choices, Notation::Tex)?, Format::Tikz)?;
    let (corner, width, height) =
        (drawing.bounds.min, drawing.bounds.width() * POINTS, drawing.bounds.height() * POINTS);
    if width.max(height) > LONGEST {
        return Err(Format::Tikz
            .refuses("a picture larger than TeX's largest page")
            .with_help("use --labels numbers, a lower --max-states or --max-depth, or --format svg"));
    }
    let at = |point: Point| format!("({:.1},{:.1})", (point.x - corner.x) * POINTS, (point.y - corner.y) * POINTS);
    let path = |curve: &Curve| {
        curve.spelled(at, |controls, end| match controls {
            Some([one, other]) => format!(" .. controls {} and {} .. {}", at(one), at(other), at(end)),
            None => format!(" -- {}", at(end)),
        })
    };
    let node = |style: &str, centre: Point, text: &str| format!("\\node{style} at {} {{{text}}};", at(centre));

    let paper = format!("paperwidth={:.0}pt,paperheight={:.0}pt,margin=0pt", width + 2.0, height + 2.0);
    writeln!(out, "\\documentclass{{article}}\n\\usepackage[{paper}]{{geometry}}")?;
    writeln!(out, "\\usepackage{{tikz}}\n\\pagestyle{{empty}}\n\\begin{{document}}\n\\noindent")?;
    writeln!(out, "\\begin{{tikzpicture}}[x=1pt,y=-1pt,font=\\fontsize{{{FONT}}}{{11}}\\selectfont,{STYLES}]")?;
    writeln!(out, "\\useasboundingbox (0,0) rectangle {};", at(drawing.bounds.max))?;
    for (shape, frame) in &drawing.shapes {
        for &inset in insets(shape) {
            let frame =
                Rect::from_center(frame.center(), Size::new(frame.width() - 2.0 * inset, frame.height() - 2.0 * inset));
            let outline = match shape.is_round {
                true => format!("{} circle[radius={:.1}pt]", at(frame.center()), frame.width() * POINTS / 2.0),
                false => format!("{} rectangle {}", at(frame.min), at(frame.max)),
            };
            let style = match shape.is_state {
                false => "function",
                true if inset > 0.0 => "state,final",
                true if shape.is_open => "state,open",
                true => "state",
            };
            writeln!(out, "\\draw[{style}] {outline};")?;
        }
        for (line, centre) in shape.lines.iter().zip(line_centres(*frame, shape.lines.len())) {
            writeln!(out, "{}", node("", centre, line))?;
        }
    }
    for (stub, route) in drawing.stubs() {
        writeln!(
            out,
            "\\draw[->{}] {};",
            if stub.kind == StubKind::Onward { ",onward" } else { "" },
            path(&route.curve)
        )?;
        stub.label.iter().try_for_each(|label| writeln!(out, "{}", node("", route.label, label)))?;
    }
    drawing.arrows().try_for_each(|(_, route)| writeln!(out, "\\draw[->] {};", path(&route.curve)))?;
    drawing
        .arrows()
        .try_for_each(|((_, arrow), route)| writeln!(out, "{}", node("[letter]", route.label, &arrow.label)))?;
    for Entry { state, term, at } in &drawing.legend {
        let number = node("[anchor=east]", *at, &format!("{state}:"));
        writeln!(out, "{number} {}", node("[anchor=west]", Point::new(at.x + COLUMN, at.y), term))?;
    }
    if let Some((caption, centre)) = &drawing.caption {
        writeln!(out, "{}", node("", *centre, caption))?;
    }
    Ok(writeln!(out, "\\end{{tikzpicture}}\n\\end{{document}}")?)
}
