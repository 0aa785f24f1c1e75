//! Writes a figure as a LaTeX document, whose pictures and tables can each be copied into a paper.

use std::io::{Result, Write};

use super::figure::{Axis, BOUNDS_NOTE, Chart, Colour, Figure, Look, Mark, Point, Shares};
use super::marks;
use super::tables::Table;
use crate::base::text::{clip, grouped};
use crate::syntax::latex::verbatim;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[a4paper,margin=15mm]{geometry}
\usepackage{booktabs,pgfplots}
\pgfplotsset{compat=1.16}
\pagestyle{empty}
\begin{document}
\begin{center}";

const PANEL: &str = r"\begin{tikzpicture}[baseline=(current axis.north)]
\begin{axis}[scale only axis,width=62mm,height=50mm,font=\small,grid style={black!12},clip=false,scaled ticks=false,
  minor tick style={draw=none},legend cell align=left,
  legend style={at={(0,0)},xshift=-10mm,yshift=-11mm,anchor=north west,draw=none,font=\footnotesize},";

pub(super) fn write(figure: &Figure, out: &mut dyn Write) -> Result<()> {
    writeln!(out, "{PREAMBLE}\n{}{}\\par\\medskip", typed(&figure.subject), words(&figure.title))?;
    figure.charts.iter().try_for_each(|chart| write_chart(chart, out))?;
    figure.shares.iter().try_for_each(|shares| write_shares(shares, out))?;
    writeln!(out, "\\end{{center}}")?;
    figure.tables.iter().filter(|table| !table.rows[0].is_empty()).try_for_each(|table| write_table(table, out))?;
    writeln!(out, "\\end{{document}}")
}

fn write_axis(name: char, axis: &Axis, out: &mut dyn Write) -> Result<()> {
    let label = |&tick: &f64| match axis.scientific(tick) {
        None => format!("{{{}}}", grouped(tick)),
        Some((1.0, power)) => format!("$10^{{{power}}}$"),
        Some((digits, power)) => format!("${digits}\\cdot10^{{{power}}}$"),
    };
    let ((low, high), ticks, mode) = (axis.ends(), axis.ticks(), if axis.is_log() { "log" } else { "normal" });
    let labels = ticks.iter().map(label).collect::<Vec<_>>().join(",");
    let ticks = ticks.iter().map(f64::to_string).collect::<Vec<_>>().join(",");
    writeln!(out, "  {name}label={{{}}},{name}mode={mode},{name}min={low},{name}max={high:.2},", words(&axis.title()))?;
    writeln!(out, "  {name}tick={{{ticks}}},{name}ticklabels={{{labels}}},{name}majorgrids,")
}

fn colour([red, green, blue]: Colour) -> String {
    format!("{{rgb,255:red,{red};green,{green};blue,{blue}}}")
}

fn mark(look: &Look, is_filled: bool) -> String {
    let (shape, size, turn) = match look.mark {
        Mark::Circle => (if is_filled { "" } else { "o" }, 1.7, 0),
        Mark::Polygon { corners: 3, turn } => ("triangle", 2.4, turn),
        Mark::Polygon { turn, .. } => ("square", 1.5, turn + 45),
    };
    format!("mark={shape}{},mark size={size}pt,mark options={{solid,rotate={turn}}}", if is_filled { "*" } else { "" })
}

fn write_chart(chart: &Chart, out: &mut dyn Write) -> Result<()> {
    writeln!(out, "{PANEL}")?;
    write_axis('x', &chart.x, out)?;
    write_axis('y', &chart.y, out)?;
    writeln!(out, "]")?;
    let plot = |out: &mut dyn Write, style: &str, points: &[Point]| {
        let number = |axis: &Axis, value: f64| (value.max(axis.ends().0) * 1e3).round() / 1e3;
        let points: Vec<_> =
            points.iter().map(|&(x, y)| format!("({},{})", number(&chart.x, x), number(&chart.y, y))).collect();
        let lines = points.chunks(8).map(|line| line.join(" ")).collect::<Vec<_>>().join("\n  ");
        if points.is_empty() {
            Ok(())
        } else {
            writeln!(out, "\\addplot[forget plot,{style}] coordinates {{\n  {lines}}};")
        }
    };
    for (index, (curve, marks)) in chart.curves.iter().zip(marks::of(chart)).enumerate() {
        let look = Look::of(index);
        let dashes = look.dashes.map(|(dash, gap)| format!(",dash pattern=on {dash}pt off {gap}pt"));
        let ink = format!("color={}", colour(look.colour));
        let line = format!("{ink},thick{}", dashes.unwrap_or_default());
        plot(out, &line, &curve.points)?;
        plot(out, &format!("{ink},only marks,{}", mark(&look, true)), &marks)?;
        plot(out, &format!("{ink},only marks,{}", mark(&look, false)), &curve.bounds)?;
        let entry = words(&format!("{}: {}", clip(&curve.name, 20), curve.note));
        writeln!(out, "\\addlegendimage{{{line},{}}}\\addlegendentry{{{entry}}}", mark(&look, true))?;
    }
    if chart.curves.iter().any(|curve| !curve.bounds.is_empty()) {
        writeln!(out, "\\addlegendimage{{only marks,mark=o}}\\addlegendentry{{{BOUNDS_NOTE}}}")?;
    }
    // A logarithmic axis without any plot loses its range.
    plot(out, "draw=none", &[(chart.x.ends().0, chart.y.ends().0)])?;
    writeln!(out, "\\end{{axis}}\n\\end{{tikzpicture}}\\hspace{{2mm}}")
}

fn write_shares(shares: &Shares, out: &mut dyn Write) -> Result<()> {
    writeln!(out, "{PANEL}")?;
    write_axis('x', &Axis::percent(shares.title), out)?;
    let bars = shares.bars.len().max(1) as f64;
    writeln!(out, "  ymin=0,ymax={bars},y dir=reverse,ytick=\\empty]")?;
    for (index, (name, parts)) in shares.bars.iter().enumerate() {
        let (middle, half, mut left) = (index as f64 + 0.5, (0.08 * bars).min(0.35), 0.0);
        writeln!(out, "\\node[left] at (0,{middle}) {{{}}};", words(&clip(name, 10)))?;
        for (&share, &(_, shade)) in parts.iter().zip(&shares.parts).filter(|(share, _)| **share > 0.0) {
            let (label, is_light) = Shares::label(share, shade).unwrap_or_default();
            let (right, top, bottom) = (left + share, middle - half, middle + half);
            write!(out, "\\draw[fill={}] ({left:.2},{top:.2}) rectangle ({right:.2},{bottom:.2})", colour(shade))?;
            writeln!(out, " node[midway,text={}] {{{label}}};", if is_light { "white" } else { "black" })?;
            left = right;
        }
    }
    for &(name, shade) in &shares.parts {
        writeln!(out, "\\addlegendimage{{area legend,fill={}}}\\addlegendentry{{{name}}}", colour(shade))?;
    }
    writeln!(out, "\\addplot[forget plot,draw=none] coordinates {{(0,0)}};\n\\end{{axis}}\n\\end{{tikzpicture}}")
}

fn write_table(table: &Table, out: &mut dyn Write) -> Result<()> {
    let columns = table.rows[0].len();
    let line = |row: &Vec<String>| row.iter().map(|cell| words(cell)).collect::<Vec<_>>().join(" & ");
    writeln!(out, "\n\\begin{{center}}\\small\n\\begin{{tabular}}{{{}}}", "r".repeat(columns))?;
    if let Some(caption) = table.caption {
        writeln!(out, "\\multicolumn{{{columns}}}{{c}}{{{caption}}} \\\\")?;
    }
    writeln!(out, "\\toprule\n{} \\\\\n\\midrule", line(&table.rows[0]))?;
    table.rows[1..].iter().try_for_each(|row| writeln!(out, "{} \\\\", line(row)))?;
    writeln!(out, "\\bottomrule\n\\end{{tabular}}\n\\end{{center}}")
}

/// Text in the document's own font, but for the characters that this lacks.
fn words(text: &str) -> String {
    let set = |c: char| match c {
        '≥' => "$\\geq$".into(),
        '%' => "\\%".into(),
        _ if c.is_ascii_alphanumeric() || " ,.:()-+/".contains(c) => c.to_string(),
        _ => typed(&c.to_string()),
    };
    text.split("2^64").map(|part| part.chars().map(set).collect()).collect::<Vec<String>>().join("$2^{64}$")
}

/// Any text in the typewriter font. One name is cut at 40 characters, so it is set in pieces.
fn typed(text: &str) -> String {
    let characters: Vec<char> = text.chars().collect();
    characters.chunks(32).map(|piece| format!("${}$", verbatim(&String::from_iter(piece)))).collect()
}
