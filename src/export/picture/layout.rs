//! Gives a diagram's shapes, arrows, legend and caption their places, for the formats that draw it themselves.

use graphlay::{Point, Rect, Size};

use super::choices::{Labels, Layout};
use super::diagram::{Arrow, Diagram, Shape, Stub, StubKind};
use super::notation::{COLUMN, Notation};
use super::place::{FEW_LINKS, Layering, Places};
use super::route::{Route, Routes};
use super::sketch::{Link, Outline, Sketch, Spur};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::text::grouped;
use crate::export::Format;

/// Past these a picture is not read, and takes long to lay out.
const MOST_STATES: usize = 150;
const MOST_SHAPES: usize = 250;
const MOST_ARROWS: usize = 400;
/// The arrows beyond two a shape. Dense graphs are the slowest to lay out.
const SPARE_ARROWS: usize = 120;

/// The height of a line, in pixels.
pub(super) const LINE: f64 = 17.0;
pub(super) const LABEL_HEIGHT: f64 = 13.0;
const MARGIN: f64 = 10.0;
/// Boxes wider than this stack well and chain badly.
const WIDE: f64 = 220.0;

/// A diagram with places in pixels. They count from the first layout's corner, so that they outlast an expansion.
pub(super) struct Drawing {
    pub(super) bounds: Rect,
    pub(super) layout: Layout,
    pub(super) shapes: Vec<(Shape, Rect)>,
    routes: Routes,
    pub(super) legend: Vec<Entry>,
    pub(super) caption: Option<(String, Point)>,
}

/// A line of the legend. The number ends at `at`, and the term starts a column later.
pub(super) struct Entry {
    pub(super) state: usize,
    pub(super) term: String,
    pub(super) at: Point,
}

impl Drawing {
    pub(super) fn of(diagram: &Diagram<'_>, format: Format) -> Result<Self> {
        let shapes = few_shapes(diagram, format)?;
        let sketch = sketch(diagram, &shapes);
        let expanded = if diagram.choices.around.is_some() { &[] } else { &diagram.choices.expanded[..] };
        let expanded: Vec<usize> =
            expanded.iter().copied().filter(|&state| state < diagram.snapshot.states().len()).collect();
        let (places, routes) = arranged(diagram, &sketch, &expanded)
            .ok_or_else(|| format.refuses("this automaton: it could not be laid out").with_help("use --format dot"))?;

        let mut bounds = routes.bounds;
        let legend = legend(diagram, &mut bounds);
        let caption = diagram.caption().map(|caption| {
            let centre = Point::new(bounds.center().x, bounds.max.y + MARGIN + LINE / 2.0);
            bounds = bounds.union(Rect::from_center(centre, Size::new(diagram.notation.width(&caption), LINE)));
            (caption, centre)
        });
        let frames = sketch.outlines.iter().zip(&places.centres).map(|(outline, &centre)| outline.frame(centre, 0.0));
        Ok(Drawing {
            bounds: Rect {
                min: Point::new((bounds.min.x - MARGIN).floor(), (bounds.min.y - MARGIN).floor()),
                max: Point::new((bounds.max.x + MARGIN).ceil(), (bounds.max.y + MARGIN).ceil()),
            },
            layout: places.layout,
            shapes: shapes.into_iter().zip(frames).collect(),
            routes,
            legend,
            caption,
        })
    }

    /// Each arrow, with the node that it leaves.
    pub(super) fn arrows(&self) -> impl Iterator<Item = ((usize, &Arrow), &Route)> {
        let arrows = self.shapes.iter().flat_map(|(shape, _)| shape.arrows.iter().map(|arrow| (shape.node, arrow)));
        arrows.zip(&self.routes.links)
    }

    pub(super) fn stubs(&self) -> impl Iterator<Item = (&Stub, &Route)> {
        self.shapes.iter().flat_map(|(shape, _)| &shape.stubs).zip(&self.routes.spurs)
    }
}

fn few_shapes(diagram: &Diagram<'_>, format: Format) -> Result<Vec<Shape>> {
    let states = diagram.states().count();
    let check = |count: usize, what: &str, most: usize| {
        if count <= most {
            return Ok(());
        }
        let fewer = (states * most / count * 3 / 4).clamp(1, 50);
        let message = format!("{} {what} are too many to read as {format}; the most is {most}", grouped(count));
        Err(Error::new(ErrorKind::Format, message).with_help(format!(
            "set --max-states {fewer} or a lower --max-depth, draw one part with --around 0, or use --format dot"
        )))
    };
    check(states, "states", MOST_STATES)?;
    let shapes: Vec<Shape> = diagram.shapes().collect::<Result<_>>()?;
    check(shapes.len(), "states and function nodes", MOST_SHAPES)?;
    check(
        shapes.iter().map(|shape| shape.arrows.len()).sum(),
        "arrows",
        MOST_ARROWS.min(SPARE_ARROWS + 2 * shapes.len()),
    )?;
    Ok(shapes)
}

fn sketch(diagram: &Diagram<'_>, shapes: &[Shape]) -> Sketch {
    let width = |text: &String| diagram.notation.width(text);
    let label = |text: &String| Size::new(width(text) + 2.0, LABEL_HEIGHT);
    let place = |node: usize| shapes.partition_point(|shape| shape.node < node);
    let mut sketch = Sketch::default();
    for (at, shape) in shapes.iter().enumerate() {
        let text = shape.lines.iter().map(width).fold(0.0, f64::max);
        let size = match (shape.is_round, shape.is_state) {
            (true, _) => Size::new((text + 14.0).max(30.0), (text + 14.0).max(30.0)),
            (_, true) => Size::new(text + 20.0, LINE * shape.lines.len() as f64 + 13.0),
            _ => Size::new(text + 12.0, LINE + 6.0),
        };
        sketch.outlines.push(Outline { size, is_round: shape.is_round });
        sketch.links.extend(shape.arrows.iter().map(|arrow| Link {
            from: at,
            to: place(arrow.to),
            label: label(&arrow.label),
        }));
        for stub in &shape.stubs {
            let is_inward = stub.kind == StubKind::Initial;
            sketch.spurs.push(Spur { at, is_inward, label: stub.label.as_ref().map(label) });
            sketch.roots.extend(is_inward.then_some(at));
        }
    }
    if diagram.choices.around.is_some() || sketch.roots.is_empty() {
        sketch.roots = vec![place(diagram.choices.around.unwrap_or(0))];
    }
    sketch
}

/// Lays out what there was before the expansions in a few ways, takes the clearest, and adds the rest to it.
fn arranged(diagram: &Diagram<'_>, sketch: &Sketch, expanded: &[usize]) -> Option<(Places, Routes)> {
    let reached = sketch.reached(&[]);
    let unreached = (0..sketch.outlines.len()).filter(|node| !reached.contains(node));
    let old: Vec<usize> = sketch.reached(expanded).into_iter().chain(unreached).collect();
    let base = sketch.part(&old, expanded);
    let layouts = match (diagram.choices.layout, diagram.choices.labels) {
        (Some(layout), _) => vec![layout],
        (None, Labels::Terms) if old.len() < 3 || base.outlines.iter().any(|outline| outline.size.width > WIDE) => {
            vec![Layout::Down]
        }
        (None, _) if old.len() < 3 => vec![Layout::Right],
        (None, _) => vec![Layout::Down, Layout::Right],
    };
    let layerings =
        [Layering::ByLinks, Layering::ByLevel].into_iter().take(if base.links.len() > FEW_LINKS { 1 } else { 2 });
    // A screen is wider than high, and a page higher than wide.
    let aspect = if diagram.notation == Notation::Tex { 0.8 } else { 1.8 };
    let cost = |(_, routes): &(Places, Routes)| {
        routes.bounds.width().max(aspect * routes.bounds.height()) * (routes.cost as f64 + 100.0 * old.len() as f64)
    };
    let tries = layerings.flat_map(|layering| layouts.iter().map(move |&layout| (layout, layering)));
    let tries = tries.filter_map(|(layout, layering)| Places::layered(&base, layout, layering)).map(|places| {
        let routes = Routes::of(&base, &places);
        (places, routes)
    });
    let places = tries.min_by(|one, other| cost(one).total_cmp(&cost(other)))?.0.grown(sketch, &old, expanded);
    let routes = Routes::of(sketch, &places);
    Some((places, routes))
}

/// Sets the legend beside a tall drawing or under a wide one, in the columns that suit it, and widens `bounds`.
fn legend(diagram: &Diagram<'_>, bounds: &mut Rect) -> Vec<Entry> {
    const GAP: f64 = 24.0;
    let entries: Vec<_> = diagram.legend().collect();
    let Some((last, _)) = entries.last() else { return Vec::new() };
    let number = diagram.notation.width(&format!("{last}:"));
    let width = |column: &[(usize, String)]| {
        number + COLUMN + column.iter().map(|(_, term)| diagram.notation.width(term)).fold(0.0, f64::max)
    };
    let (mut corner, rows) = if bounds.height() > bounds.width() {
        let rows = ((bounds.height() / LINE) as usize).max(40);
        (Point::new(bounds.max.x + GAP, bounds.min.y), entries.len().div_ceil(entries.len().div_ceil(rows)))
    } else {
        let columns = (((bounds.width() + GAP) / (width(&entries) + GAP)) as usize).max(1);
        (Point::new(bounds.min.x, bounds.max.y + GAP / 2.0), entries.len().div_ceil(columns))
    };
    let mut legend = Vec::new();
    for column in entries.chunks(rows) {
        for (row, (state, term)) in column.iter().enumerate() {
            let at = Point::new(corner.x + number, corner.y + LINE * (row as f64 + 0.5));
            legend.push(Entry { state: *state, term: term.clone(), at });
        }
        *bounds = bounds.extend(Point::new(corner.x + width(column), corner.y + LINE * column.len() as f64));
        corner.x += width(column) + GAP;
    }
    legend
}

/// The middle of each of a shape's lines.
pub(super) fn line_centres(frame: Rect, lines: usize) -> impl Iterator<Item = Point> {
    let centre = frame.center();
    (0..lines).map(move |line| Point::new(centre.x, centre.y + LINE * (line as f64 - (lines - 1) as f64 / 2.0)))
}

/// How far inside its frame each of a shape's borders runs.
pub(super) fn insets(shape: &Shape) -> &'static [f64] {
    if shape.is_final { &[0.0, 3.0] } else { &[0.0] }
}
