//! A LaTeX document with one `tikzpicture`, which needs no other package and can be copied into a paper.

use std::io::Write;

use graphlay::Point;
use unicode_normalization::UnicodeNormalization;

use super::Format;
use super::layout::{COLUMN, Picture, Stroke, line_centres, strokes};
use crate::base::error::Result;
use crate::explore::Snapshot;

/// Points to a pixel, so that a character of the 10-point typewriter font fills a column.
const SCALE: f64 = 5.25 / COLUMN;
/// TeX has no longer dimension, in points.
const LONGEST: f64 = 16_000.0;

pub(super) fn write(snapshot: &Snapshot, out: &mut dyn Write) -> Result<()> {
    let picture = Picture::of(snapshot, Format::Tikz, |text| text.chars().map(|c| set(c).1).sum())?;
    let (width, height) = (picture.size.width * SCALE, picture.size.height * SCALE);
    if width.max(height) > LONGEST {
        return Err(Format::Tikz
            .refuses("a picture larger than TeX's largest page")
            .with_help("set a lower --max-states or --max-depth, or use --format svg"));
    }
    let at = |point: Point| format!("({:.1},{:.1})", point.x, point.y);
    let arrow = |corners: &[Point]| {
        let steps = strokes(corners).into_iter().map(|stroke| match stroke {
            Stroke::Line(to) => format!(" -- {}", at(to)),
            Stroke::Bend(round, to) => format!(" .. controls {} .. {}", at(round), at(to)),
        });
        format!(
            "\\draw[-stealth] {}{};",
            corners.first().copied().map(at).unwrap_or_default(),
            steps.collect::<String>()
        )
    };
    let label = |style: &str, centre: Point, text: &str| {
        format!("\\node{style} at {} {{{}}};", at(centre), text.chars().map(|c| set(c).0).collect::<String>())
    };

    writeln!(
        out,
        "\\documentclass{{article}}\n\\usepackage[paperwidth={:.0}pt,paperheight={:.0}pt,margin=0pt]{{geometry}}",
        width + 2.0,
        height + 2.0
    )?;
    writeln!(out, "\\usepackage{{tikz}}\n\\pagestyle{{empty}}\n\\begin{{document}}\n\\noindent")?;
    writeln!(
        out,
        "\\begin{{tikzpicture}}[x={SCALE:.4}pt,y=-{SCALE:.4}pt,font=\\ttfamily\\fontsize{{10}}{{12}}\\selectfont,"
    )?;
    writeln!(
        out,
        "  every node/.style={{inner sep=0pt,text height=7pt,text depth=2pt}},\n  state/.style={{rounded corners=6pt}},final/.style={{double,double distance=1.2pt}}]"
    )?;
    writeln!(out, "\\useasboundingbox (0,0) rectangle ({:.1},{:.1});", picture.size.width, picture.size.height)?;
    for (shape, place) in picture.diagram.boxes.iter().zip(&picture.boxes) {
        let styles = [(shape.is_state, "state"), (shape.is_final, "final"), (shape.is_dashed, "dashed")];
        let styles: Vec<&str> = styles.into_iter().filter_map(|(applies, style)| applies.then_some(style)).collect();
        writeln!(out, "\\draw[{}] {} rectangle {};", styles.join(","), at(place.min), at(place.max))?;
        for (line, centre) in shape.lines.iter().zip(line_centres(*place, shape.lines.len())) {
            writeln!(out, "{}", label("", centre, line))?;
        }
    }
    writeln!(out, "{}", arrow(&picture.start))?;
    picture.arrows.iter().try_for_each(|(corners, _)| writeln!(out, "{}", arrow(corners)))?;
    for (edge, &(_, centre)) in picture.diagram.arrows.iter().zip(&picture.arrows) {
        writeln!(out, "{}", label("[fill=white,inner sep=1pt]", centre, &edge.label))?;
    }
    if let Some(caption) = &picture.diagram.caption {
        writeln!(out, "{}", label("", picture.caption, caption))?;
    }
    Ok(writeln!(out, "\\end{{tikzpicture}}\n\\end{{document}}")?)
}

/// From α to ω. The omicron has no command.
const GREEK: [&str; 25] = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "varepsilon",
    "zeta",
    "eta",
    "theta",
    "iota",
    "kappa",
    "lambda",
    "mu",
    "nu",
    "xi",
    "mathit{o}",
    "pi",
    "rho",
    "varsigma",
    "sigma",
    "tau",
    "upsilon",
    "varphi",
    "chi",
    "psi",
    "omega",
];
const ACCENTS: [(char, &str); 6] =
    [('\u{300}', "`"), ('\u{301}', "'"), ('\u{302}', "^"), ('\u{303}', "~"), ('\u{308}', "\""), ('\u{327}', "c")];

/// ASCII source that sets the character in the typewriter font, and the columns that it takes.
/// What the standard fonts lack is shown by its code point.
fn set(c: char) -> (String, usize) {
    match c {
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '~' | '%' | '"' | '`' => {
            (format!("\\symbol{{{}}}", u32::from(c)), 1)
        }
        '-' | '<' | '>' | ',' => (format!("{c}{{}}"), 1),
        ' ' => ("\\ ".into(), 1),
        '!'..='~' => (c.into(), 1),
        'α'..='ω' => (format!("$\\{}$", GREEK[c as usize - 'α' as usize]), 1),
        '∅' => ("$\\emptyset$".into(), 1),
        '…' => ("...".into(), 3),
        _ => {
            if let [base @ ('a'..='z' | 'A'..='Z'), mark] = c.nfd().collect::<Vec<_>>()[..]
                && let Some((_, accent)) = ACCENTS.iter().find(|&&(other, _)| other == mark)
            {
                return (format!("\\{accent}{{{base}}}"), 1);
            }
            let code = format!("(U+{:04X})", u32::from(c));
            let columns = code.len();
            (code, columns)
        }
    }
}
