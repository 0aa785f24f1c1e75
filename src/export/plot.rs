//! The growth of the states and of the largest term, as an SVG plot.

use std::io::Write;

use plotters::coord::Shift;
use plotters::coord::ranged1d::{AsRangedCoord, ValueFormatter};
use plotters::prelude::*;

use super::Format;
use crate::analysis::{Growth, Law, Level};
use crate::base::error::Result;
use crate::base::stop::Stop;
use crate::base::text::{clip, grouped, visible};

/// Okabe and Ito's colours, which stay apart under colour blindness.
const COLOURS: [RGBColor; 5] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
];
const MOST_POINTS: usize = 500;
const FONT: &str = "sans-serif";

type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

struct Panel {
    name: &'static str,
    value: fn(&Level) -> f64,
    law: fn(&Growth) -> Law,
}

const PANELS: [Panel; 2] = [
    Panel { name: "total states", value: |level| level.total_states as f64, law: |growth| growth.law },
    Panel { name: "largest term size", value: |level| level.largest_size as f64, law: |growth| growth.size_law },
];

pub(super) fn write(series: &[Growth], out: &mut dyn Write) -> Result<()> {
    let mut svg = String::new();
    draw(series, &SVGBackend::with_string(&mut svg, (1000, 420)).into_drawing_area())
        .map_err(|error| Format::Svg.refuses(format_args!("this plot: {error}")))?;
    Ok(out.write_all(svg.as_bytes())?)
}

fn draw(series: &[Growth], page: &DrawingArea<SVGBackend<'_>, Shift>) -> Drawn {
    page.fill(&WHITE)?;
    let Some(first) = series.first() else { return page.present() };
    let along = first.along.as_ref().map(|word| format!(", along {}", clip(word, 20))).unwrap_or_default();
    let body =
        page.titled(&visible(&format!("{} over {}{along}", clip(&first.expression, 80), first.weights)), (FONT, 20))?;
    for (area, panel) in body.split_evenly((1, 2)).iter().zip(&PANELS) {
        let greatest = series.iter().flat_map(|growth| &growth.levels).map(panel.value).fold(2.0, f64::max);
        if series.iter().any(|growth| matches!((panel.law)(growth), Law::Exponential { .. })) {
            draw_panel(series, area, panel, (1.0..3.0 * greatest).log_scale(), &format!("{} (log scale)", panel.name))?;
        } else {
            draw_panel(series, area, panel, 0.0..greatest * (1.1 + 0.1 * series.len() as f64), panel.name)?;
        }
    }
    page.present()
}

fn draw_panel<Y>(
    series: &[Growth],
    area: &DrawingArea<SVGBackend<'_>, Shift>,
    panel: &Panel,
    range: Y,
    axis: &str,
) -> Drawn
where
    Y: AsRangedCoord<Value = f64, CoordDescType: ValueFormatter<f64>>,
{
    let depths = series.iter().map(|growth| growth.levels.len() - 1).max().unwrap_or(0).max(1);
    let mut chart = ChartBuilder::on(area)
        .margin(14)
        .margin_right(26)
        .x_label_area_size(42)
        .y_label_area_size(84)
        .build_cartesian_2d(0..depths, range)?;
    let number = |value: &f64| match value {
        1e7.. => format!("{value:.1e}"),
        _ if value.fract() == 0.0 => grouped(value),
        _ => String::new(),
    };
    let mut mesh = chart.configure_mesh();
    mesh.x_desc(depth_name(&series[0]))
        .y_desc(axis)
        .label_style((FONT, 17))
        .x_labels(8)
        .y_labels(8)
        .y_label_formatter(&number)
        // With no light lines at all, plotters overflows while it looks for their step.
        .max_light_lines(1)
        .light_line_style(TRANSPARENT)
        .bold_line_style(RGBColor(228, 230, 234))
        .draw()?;
    for (index, (growth, colour)) in series.iter().zip(COLOURS.into_iter().cycle()).enumerate() {
        let whole: Vec<&Level> = growth.levels.iter().filter(|level| !level.partial).collect();
        let sampled = whole.iter().step_by(whole.len().div_ceil(MOST_POINTS).max(1)).chain(whole.last());
        let mut points: Vec<(usize, f64)> = sampled.map(|level| (level.depth, (panel.value)(level).max(1.0))).collect();
        let is_complete = growth.status == Stop::Complete;
        // A complete automaton keeps its total at every later depth.
        points.extend(
            points.last().filter(|_| is_complete && panel.name == PANELS[0].name).map(|&(_, total)| (depths, total)),
        );
        let style = colour.stroke_width(3);
        let label = format!(
            "{}: {}{}",
            visible(&growth.support),
            (panel.law)(growth),
            if is_complete { "" } else { ", estimated" }
        );
        // Later lines have shorter dashes, so that equal ones all show.
        let dash = (36 >> index.min(4)) as u32;
        let line = match index {
            0 => chart.draw_series(LineSeries::new(points, style))?,
            _ => chart.draw_series(DashedLineSeries::new(points, dash, 24 - dash, style))?,
        };
        line.label(label).legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], style));
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperLeft)
        .label_font((FONT, 16))
        .background_style(WHITE.mix(0.85))
        .draw()
}

pub(super) fn depth_name(growth: &Growth) -> &'static str {
    if growth.along.is_some() { "power" } else { "depth" }
}
