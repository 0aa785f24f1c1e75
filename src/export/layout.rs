//! Places a diagram's boxes and arrows, for the formats that draw it themselves.

use graphlay::{
    Direction, Edge, Effort, GraphBuilder, LabelReservation, LayoutOptions, Node, Point, RankConstraint, Rect, Size,
};

use super::Format;
use super::diagram::{Arrow, Diagram};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::text::grouped;
use crate::explore::Snapshot;

/// Past these a picture is not read, and takes long to lay out.
const MOST_STATES: usize = 150;
const MOST_BOXES: usize = 250;
const MOST_ARROWS: usize = 400;
/// The arrows beyond two a box. Dense graphs are the slowest to lay out.
const SPARE_ARROWS: usize = 120;
/// Up to this many arrows, the layout is worth a longer search.
const FEW_ARROWS: usize = 100;

/// The width of a character and the height of a line, in pixels.
pub(super) const COLUMN: f64 = 7.8;
pub(super) const LINE: f64 = 17.0;
const MARGIN: f64 = 12.0;

/// A diagram with places in pixels, from the top left corner.
pub(super) struct Picture {
    pub(super) diagram: Diagram,
    pub(super) size: Size,
    pub(super) boxes: Vec<Rect>,
    /// Each arrow's corners, and the middle of its label.
    pub(super) arrows: Vec<(Vec<Point>, Point)>,
    /// The arrow into the initial state.
    pub(super) start: Vec<Point>,
    pub(super) caption: Point,
}

impl Picture {
    /// `columns` measures a text as the format will set it.
    pub(super) fn of(snapshot: &Snapshot, format: Format, columns: impl Fn(&str) -> usize) -> Result<Self> {
        let too_large = |count: usize, what: &str, most: usize| {
            let fewer = (snapshot.terms.len() * most / count * 3 / 4).clamp(1, 50);
            let help = format!("set --max-states {fewer} or a lower --max-depth, or use --format dot");
            Error::new(
                ErrorKind::Format,
                format!("{} {what} are too many to read as {format}; the most is {most}", grouped(count)),
            )
            .with_help(help)
        };
        let check = |count: usize, what: &str, most: usize| {
            if count > most { Err(too_large(count, what, most)) } else { Ok(()) }
        };
        check(snapshot.terms.len(), "states", MOST_STATES)?;
        let diagram = Diagram::of(snapshot)?;
        check(diagram.boxes.len(), "states and function nodes", MOST_BOXES)?;
        check(diagram.arrows.len(), "arrows", MOST_ARROWS.min(SPARE_ARROWS + 2 * diagram.boxes.len()))?;

        let width = |text: &str| COLUMN * columns(text) as f64;
        let mut graph = GraphBuilder::new();
        let sizes = diagram.boxes.iter().map(|shape| {
            Size::new(
                shape.lines.iter().map(|line| width(line)).fold(24.0, f64::max) + 22.0,
                LINE * shape.lines.len() as f64 + 16.0,
            )
        });
        let nodes: Vec<_> = sizes.map(|size| graph.add_box(size)).collect();
        let start = graph.add_node(Node { size: Size::new(2.0, 2.0), rank: RankConstraint::First, ..Node::default() });
        let depth = |index: usize| snapshot.state(index).map(|state| state.depth());
        for arrow in &diagram.arrows {
            let goes_back = matches!((depth(arrow.from), depth(arrow.to)), (Some(from), Some(to)) if (from, arrow.from) > (to, arrow.to));
            let label_size = Some(Size::new(width(&arrow.label) + 6.0, LINE));
            graph.add_edge(Edge {
                label_size,
                reverse_for_ranking: goes_back,
                ..Edge::new(nodes[arrow.from], nodes[arrow.to])
            });
        }
        graph.connect(start, nodes[0]);
        let graph = graph.build();

        // Long terms stack well and chain badly, so both directions are tried for the shape nearer a page's.
        let layouts = [Direction::LeftRight, Direction::TopBottom]
            .map(|direction| graphlay::layout(&graph, &options(direction, diagram.arrows.len())));
        let cost = |layout: &graphlay::Layout| {
            (layout.bounds.max.x - layout.bounds.min.x).max(1.5 * (layout.bounds.max.y - layout.bounds.min.y))
        };
        let layout = layouts.into_iter().flatten().min_by(|left, right| cost(left).total_cmp(&cost(right)));
        let layout = layout
            .ok_or_else(|| format.refuses("this automaton: it could not be laid out").with_help("use --format dot"))?;

        let label_size = |arrow: &Arrow| Size::new(width(&arrow.label), LINE);
        let anchor = |(arrow, route): (&Arrow, &graphlay::EdgeRoute)| match route.points[..] {
            [_, one, other, _] if arrow.from == arrow.to => {
                beside_loop(layout.nodes[arrow.from].center, [one, other], label_size(arrow))
            }
            _ => route.label_anchor.or(route.points.first().copied()).unwrap_or_default(),
        };
        let anchors: Vec<Point> = diagram.arrows.iter().zip(&layout.edges).map(anchor).collect();
        let labels =
            diagram.arrows.iter().zip(&anchors).map(|(arrow, &anchor)| Rect::from_center(anchor, label_size(arrow)));
        let bounds = labels.fold(layout.bounds, Rect::union);
        let moved = |point: Point| Point::new(point.x - bounds.min.x + MARGIN, point.y - bounds.min.y + MARGIN);
        let corners = |route: &graphlay::EdgeRoute| route.points.iter().copied().map(moved).collect();
        let (caption_width, caption_height) =
            diagram.caption.as_ref().map_or((0.0, 0.0), |caption| (width(caption), LINE + MARGIN));
        let size = Size::new(
            (bounds.max.x - bounds.min.x).max(caption_width) + 2.0 * MARGIN,
            bounds.max.y - bounds.min.y + caption_height + 2.0 * MARGIN,
        );
        Ok(Picture {
            size,
            boxes: layout.nodes[..nodes.len()]
                .iter()
                .map(|node| Rect::from_center(moved(node.center), node.size))
                .collect(),
            arrows: layout.edges.iter().zip(anchors).map(|(route, anchor)| (corners(route), moved(anchor))).collect(),
            start: corners(&layout.edges[diagram.arrows.len()]),
            caption: Point::new(size.width / 2.0, size.height - MARGIN - LINE / 2.0),
            diagram,
        })
    }
}

/// The middle of a loop's label, outside its `outer` side. graphlay leaves this room, but in a drawing from
/// top to bottom it offsets the label by its height instead of its width.
fn beside_loop(state: Point, outer: [Point; 2], label: Size) -> Point {
    const GAP: f64 = 6.0;
    let middle = Point::new(outer[0].x.midpoint(outer[1].x), outer[0].y.midpoint(outer[1].y));
    if (outer[0].x - outer[1].x).abs() < 1.0 {
        Point::new(middle.x + (GAP + label.width / 2.0).copysign(middle.x - state.x), middle.y)
    } else {
        Point::new(middle.x, middle.y + (GAP / 2.0 + label.height / 2.0).copysign(middle.y - state.y))
    }
}

fn options(direction: Direction, arrows: usize) -> LayoutOptions {
    let mut options = LayoutOptions::layered_default();
    options.direction = direction;
    options.effort = if arrows > FEW_ARROWS { Effort::Fast } else { Effort::Balanced };
    options.labels.reservation = LabelReservation::Always;
    (options.spacing.layer_gap, options.spacing.node_gap, options.spacing.dummy_gap) = (56.0, 34.0, 26.0);
    options.self_loops.size = 18.0;
    options
}

/// The middle of each of a box's lines.
pub(super) fn line_centres(place: Rect, lines: usize) -> impl Iterator<Item = Point> {
    let centre = Point::new(place.min.x.midpoint(place.max.x), place.min.y.midpoint(place.max.y));
    (0..lines).map(move |line| Point::new(centre.x, centre.y + LINE * (line as f64 - (lines - 1) as f64 / 2.0)))
}

/// One step of a path.
pub(super) enum Stroke {
    Line(Point),
    /// A curve that bends round the first point and ends at the second.
    Bend(Point, Point),
}

/// The path after the first corner, with the others rounded.
pub(super) fn strokes(corners: &[Point]) -> Vec<Stroke> {
    const RADIUS: f64 = 8.0;
    let near = |corner: Point, other: Point| {
        let share = (RADIUS / (other.x - corner.x).hypot(other.y - corner.y)).min(0.45);
        Point::new(corner.x + share * (other.x - corner.x), corner.y + share * (other.y - corner.y))
    };
    let bends = corners
        .windows(3)
        .flat_map(|turn| [Stroke::Line(near(turn[1], turn[0])), Stroke::Bend(turn[1], near(turn[1], turn[2]))]);
    bends.chain(corners.last().copied().map(Stroke::Line)).collect()
}
