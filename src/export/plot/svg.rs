//! Draws a figure as SVG, with each legend below its panel.

use std::ops::Range;

use plotters::coord::Shift;
use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint, Ranged};
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::figure::{Axis, BOUNDS_NOTE, Chart, Colour, Figure, Look, Mark, Shares};
use super::marks;
use crate::base::text::{clip, grouped, visible};

const FONT: &str = "sans-serif";
const WIDTH: u32 = 1000;
const TITLE_HEIGHT: u32 = 40;
const PANEL_HEIGHT: u32 = 370;
const LEGEND_LINE: u32 = 24;
/// From a panel's left edge to its vertical axis, and to its legend.
const GUTTER: u32 = 96;
const INDENT: i32 = 40;
const LINE_WIDTH: u32 = 2;
const GRID: RGBColor = RGBColor(228, 230, 234);

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<std::io::Error>>;
type Pixel = (i32, i32);

pub(super) fn render(figure: &Figure) -> Drawn<String> {
    let lines = figure.charts.iter().map(|chart| chart.curves.len() + usize::from(has_bounds(chart)));
    let lines = lines.chain(figure.shares.iter().map(|shares| shares.parts.len())).max().unwrap_or(0) as u32;
    let mut svg = String::new();
    let size = (WIDTH, TITLE_HEIGHT + PANEL_HEIGHT + lines * LEGEND_LINE + 10);
    draw(figure, &SVGBackend::with_string(&mut svg, size).into_drawing_area())?;
    Ok(svg)
}

fn draw(figure: &Figure, page: &Area<'_>) -> Drawn {
    page.fill(&WHITE)?;
    let (head, body) = page.split_vertically(TITLE_HEIGHT);
    let title = clip(&visible(&format!("{}{}", figure.subject, figure.title)), 105);
    head.draw_text(&title, &text(20, HPos::Center), (WIDTH as i32 / 2, TITLE_HEIGHT as i32 / 2))?;
    let halves = body.split_evenly((1, 2));
    let mut panels = halves.iter().map(|half| half.split_vertically(PANEL_HEIGHT));
    for (chart, (area, legend)) in figure.charts.iter().zip(&mut panels) {
        draw_chart(chart, &area, &legend)?;
    }
    for (shares, (area, legend)) in figure.shares.iter().zip(panels) {
        draw_shares(shares, &area, &legend)?;
    }
    page.present()
}

fn has_bounds(chart: &Chart) -> bool {
    chart.curves.iter().any(|curve| !curve.bounds.is_empty())
}

fn text(size: u32, anchor: HPos) -> TextStyle<'static> {
    TextStyle::from((FONT, size)).pos(Pos::new(anchor, VPos::Center))
}

fn colour([red, green, blue]: Colour) -> RGBColor {
    RGBColor(red, green, blue)
}

impl Ranged for &Axis {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (start, end): Pixel) -> i32 {
        start + (self.place(*value) * f64::from(end - start)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, _: Hint) -> Vec<f64> {
        self.ticks()
    }

    fn range(&self) -> Range<f64> {
        self.ends().0..self.ends().1
    }
}

fn tick(axis: &Axis, value: f64) -> String {
    let Some((digits, power)) = axis.scientific(value) else { return grouped(value) };
    let raised = |digit: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit.to_digit(10)? as usize);
    let power: String = power.to_string().chars().filter_map(raised).collect();
    if digits == 1.0 { format!("10{power}") } else { format!("{digits}×10{power}") }
}

/// Draws the axes, or only `x`, and gives the pixel of the area at which a point lies.
fn frame<'a>(area: &'a Area<'_>, x: &'a Axis, y: &'a Axis, has_y: bool) -> Drawn<impl Fn(&(f64, f64)) -> Pixel + 'a> {
    let mut builder = ChartBuilder::on(area);
    builder.margin(10).margin_right(30).x_label_area_size(48).y_label_area_size(GUTTER - 10);
    let mut chart = builder.build_cartesian_2d(x, y)?;
    let (x_tick, y_tick) = (|value: &f64| tick(x, *value), |value: &f64| tick(y, *value));
    let mut mesh = chart.configure_mesh();
    mesh.x_desc(x.title()).x_label_formatter(&x_tick).y_label_formatter(&y_tick).label_style((FONT, 17));
    mesh.light_line_style(TRANSPARENT).bold_line_style(GRID).axis_desc_style((FONT, 18));
    if has_y { mesh.y_desc(y.title()) } else { mesh.disable_y_axis().disable_y_mesh() }.draw()?;
    let ((left, top), coordinates) = (area.get_base_pixel(), chart.as_coord_spec().clone());
    Ok(move |point: &(f64, f64)| {
        let (x, y) = coordinates.translate(point);
        (x - left, y - top)
    })
}

fn draw_chart(chart: &Chart, area: &Area<'_>, legend: &Area<'_>) -> Drawn {
    let pixel = frame(area, &chart.x, &chart.y, true)?;
    for (index, curve) in chart.curves.iter().enumerate() {
        draw_line(area, &Look::of(index), curve.points.iter().map(&pixel).collect())?;
    }
    for (index, (curve, marks)) in chart.curves.iter().zip(marks::of(chart)).enumerate() {
        let look = Look::of(index);
        marks.iter().try_for_each(|point| draw_mark(area, &look, pixel(point), true))?;
        curve.bounds.iter().try_for_each(|point| draw_mark(area, &look, pixel(point), false))?;
        let (x, y) = entry(legend, index, &format!("{}: {}", clip(&visible(&curve.name), 20), curve.note))?;
        draw_line(legend, &look, vec![(x - 24, y), (x + 24, y)])?;
        draw_mark(legend, &look, (x, y), true)?;
    }
    if has_bounds(chart) {
        let look = Look { colour: [0; 3], ..Look::of(0) };
        draw_mark(legend, &look, entry(legend, chart.curves.len(), BOUNDS_NOTE)?, false)?;
    }
    Ok(())
}

/// Writes a line of a legend, and gives the centre of the place for its sample.
fn entry(legend: &Area<'_>, line: usize, label: &str) -> Drawn<Pixel> {
    let y = (line as u32 * LEGEND_LINE + LEGEND_LINE / 2) as i32;
    legend.draw_text(label, &text(17, HPos::Left), (GUTTER as i32, y))?;
    Ok((INDENT + 24, y))
}

fn draw_line(area: &Area<'_>, look: &Look, pixels: Vec<Pixel>) -> Drawn {
    let style = colour(look.colour).stroke_width(LINE_WIDTH);
    match look.dashes {
        None => area.draw(&PathElement::new(pixels, style)),
        Some((dash, gap)) => area.draw(&DashedPathElement::new(pixels, dash * LINE_WIDTH, gap * LINE_WIDTH, style)),
    }
}

fn draw_mark(area: &Area<'_>, look: &Look, (x, y): Pixel, is_filled: bool) -> Drawn {
    let (fill, outline) = (colour(look.colour).filled(), colour(look.colour).stroke_width(LINE_WIDTH));
    let Mark::Polygon { corners, turn } = look.mark else {
        return area.draw(&Circle::new((x, y), 5, if is_filled { fill } else { outline }));
    };
    let corner = |index: u32| {
        let (sin, cos) = f64::from(turn + index * 360 / corners).to_radians().sin_cos();
        let radius = if corners == 3 { 7.0 } else { 6.0 };
        (x - (radius * sin).round() as i32, y - (radius * cos).round() as i32)
    };
    if is_filled {
        area.draw(&Polygon::new((0..corners).map(corner).collect::<Vec<_>>(), fill))
    } else {
        area.draw(&PathElement::new((0..corners + 2).map(corner).collect::<Vec<_>>(), outline))
    }
}

fn draw_shares(shares: &Shares, area: &Area<'_>, legend: &Area<'_>) -> Drawn {
    let (x, y) = (Axis::percent(shares.title), Axis::percent(""));
    let (pixel, height) = (frame(area, &x, &y, false)?, 100.0 / shares.bars.len() as f64);
    let draw_box = |area: &Area<'_>, corners: [Pixel; 2], shade| {
        area.draw(&Rectangle::new(corners, colour(shade).filled()))?;
        area.draw(&Rectangle::new(corners, BLACK))
    };
    for (index, (name, parts)) in shares.bars.iter().enumerate() {
        let (middle, half, mut left) = (100.0 - (index as f64 + 0.5) * height, (0.35 * height).min(8.0), 0.0);
        let (x, y) = pixel(&(0.0, middle));
        area.draw_text(&clip(&visible(name), 10), &text(17, HPos::Right), (x - 8, y))?;
        for (&share, &(_, shade)) in parts.iter().zip(&shares.parts).filter(|(share, _)| **share > 0.0) {
            draw_box(area, [pixel(&(left, middle + half)), pixel(&(left + share, middle - half))], shade)?;
            if let Some((label, is_light)) = Shares::label(share, shade) {
                let style = text(17, HPos::Center).color(if is_light { &WHITE } else { &BLACK });
                area.draw_text(&label, &style, pixel(&(left + share / 2.0, middle)))?;
            }
            left += share;
        }
    }
    for (line, &(name, shade)) in shares.parts.iter().enumerate() {
        let (x, y) = entry(legend, line, name)?;
        draw_box(legend, [(x - 4, y - 7), (x + 22, y + 7)], shade)?;
    }
    Ok(())
}
