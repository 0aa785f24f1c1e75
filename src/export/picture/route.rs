//! Draws links, loops and spurs between nodes that have their places. Each takes the cheapest of a few shapes.

use std::cell::LazyCell;

use graphlay::{Point, Rect, Size};

use super::canvas::{Canvas, NODE};
use super::choices::Layout;
use super::curve::{Curve, between, distance, heading, moved};
use super::place::Places;
use super::sketch::{Link, Sketch, Spur};

/// How far an arc's controls may lie from its chord, in pixels.
const BENDS: [f64; 9] = [10.0, 20.0, 32.0, 46.0, 62.0, 82.0, 108.0, 140.0, 190.0];
const SPUR: f64 = 20.0;
const SLANT: f64 = std::f64::consts::FRAC_1_SQRT_2;
/// The ways out of a node as `(ahead, aside)` of the layout's direction, the best for a loop first.
const WAYS: [(f64, f64); 8] =
    [(0., 1.), (0., -1.), (1., 0.), (SLANT, SLANT), (SLANT, -SLANT), (-SLANT, SLANT), (-SLANT, -SLANT), (-1., 0.)];

/// A line, and the middle of its label.
#[derive(Clone, Default)]
pub(super) struct Route {
    pub(super) curve: Curve,
    pub(super) label: Point,
}

pub(super) struct Routes {
    pub(super) links: Vec<Route>,
    pub(super) spurs: Vec<Route>,
    pub(super) bounds: Rect,
    /// Grows with the lines' length, and with all that they cross.
    pub(super) cost: u64,
}

struct Router<'a> {
    sketch: &'a Sketch,
    places: &'a Places,
    canvas: Canvas,
    cost: u64,
}

impl Routes {
    /// Links that can be straight go first. Loops and spurs follow, then the links that must bend, then labels.
    pub(super) fn of(sketch: &Sketch, places: &Places) -> Self {
        let mut router = Router { sketch, places, canvas: Canvas::default(), cost: 0 };
        for (&outline, &centre) in sketch.outlines.iter().zip(&places.centres) {
            router.canvas.add_node(outline, centre);
        }
        let (loops, mut others): (Vec<_>, Vec<_>) =
            sketch.links.iter().copied().enumerate().partition(|(_, link)| link.from == link.to);
        let length = |link: &Link| distance(places.centres[link.from], places.centres[link.to]);
        others.sort_by(|(_, one), (_, other)| length(one).total_cmp(&length(other)));
        let (direct, bent): (Vec<_>, Vec<_>) = others.iter().partition(|(_, link)| router.is_in_sight(*link));

        let guides = LazyCell::new(|| places.guides(sketch));
        let mut links = vec![Route::default(); sketch.links.len()];
        for &(index, link) in direct {
            links[index].curve = router.link(link, || guides.get(index).cloned());
        }
        let mut spurs = vec![Route::default(); sketch.spurs.len()];
        let (inward, outward): (Vec<_>, Vec<_>) = sketch.spurs.iter().enumerate().partition(|(_, spur)| spur.is_inward);
        inward.into_iter().for_each(|(index, &spur)| spurs[index] = router.spur(spur));
        loops.into_iter().for_each(|(index, link)| links[index] = router.own_loop(link));
        outward.into_iter().for_each(|(index, &spur)| spurs[index] = router.spur(spur));
        for &(index, link) in bent {
            links[index].curve = router.link(link, || guides.get(index).cloned());
        }
        for (index, link) in others {
            links[index].label = router.label(&links[index].curve, link.label);
        }
        let bounds = router.canvas.bounds.unwrap_or(Rect::from_point(Point::default()));
        Routes { links, spurs, bounds, cost: router.cost }
    }
}

impl Router<'_> {
    /// Tells the points within `margin` of a node.
    fn inside(&self, node: usize, margin: f64) -> impl Fn(Point) -> bool + use<> {
        let (outline, centre) = (self.sketch.outlines[node], self.places.centres[node]);
        move |point| outline.contains(centre, point, margin)
    }

    fn anchor(&self, node: usize, x: f64) -> Point {
        self.sketch.outlines[node].anchor(self.places.centres[node], x)
    }

    fn forward(&self) -> Point {
        if self.places.layout == Layout::Down { Point::new(0.0, 1.0) } else { Point::new(1.0, 0.0) }
    }

    /// Whether no node lies on the straight line between the link's ends.
    fn is_in_sight(&self, link: Link) -> bool {
        let [from, to] = [link.from, link.to].map(|node| self.places.centres[node]);
        let piece = Curve::line(from, to).0[0];
        let line = Curve::clipped(piece, self.inside(link.from, 0.0), self.inside(link.to, 0.0));
        self.line_cost(&line, [link.from, link.to], NODE).is_some()
    }

    fn line_cost(&self, curve: &Curve, ends: [usize; 2], most: u32) -> Option<u32> {
        let [near_source, near_target] = ends.map(|node| self.inside(node, 12.0));
        let [in_source, in_target] = ends.map(|node| self.inside(node, -2.0));
        let is_home = |point| (near_source(point) || near_target(point)) && !in_source(point) && !in_target(point);
        self.canvas.line_cost(curve, is_home, most)
    }

    /// A straight line or an arc, or the layout's own corners where every arc would meet a node.
    fn link(&mut self, link: Link, guide: impl FnOnce() -> Option<Vec<Point>>) -> Curve {
        let ends = [link.from, link.to];
        let [from, to] = ends.map(|node| self.places.centres[node].x);
        let is_two_way = self.sketch.targets(link.to).any(|target| target == link.from);
        let is_wide = ends.iter().any(|&node| !self.sketch.outlines[node].is_round);
        let middle = from.midpoint(to);
        let sides = [f64::MAX, f64::MIN].into_iter().filter(|_| is_wide);
        let aims =
            [[from.midpoint(middle), to.midpoint(middle)], [to, from]].into_iter().take(1 + usize::from(is_wide));
        let mut best = (u32::MAX, Curve::default());
        for (rank, [from, to]) in (0..).zip(aims.chain(sides.map(|side| [side, side]))) {
            let (start, end) = (self.anchor(link.from, from), self.anchor(link.to, to));
            // Both of a pair bend to their own left, and so away from each other.
            let bends = BENDS.into_iter().flat_map(|bend| [bend, -bend]).skip(2 * usize::from(is_two_way));
            for bend in (!is_two_way).then_some(0.0).into_iter().chain(bends) {
                let price = 4 * rank + (bend.abs() / 4.0) as u32 + if bend == 0.0 { 0 } else { 12 };
                let price = price + if is_two_way && bend < 0.0 { 30 } else { 0 };
                let control = |share| moved(between(start, end, share), heading(start, end), 0.0, bend);
                let piece = [start, control(0.25), control(0.75), end];
                let curve = Curve::clipped(piece, self.inside(link.from, 0.0), self.inside(link.to, 0.0));
                if let Some(cost) = self.line_cost(&curve, ends, best.0.saturating_sub(price)) {
                    best = (cost + price, curve);
                }
            }
        }
        if best.0 >= NODE
            && let Some(curve) = guide().map(|corners| Curve::rounded(&corners)).filter(|curve| !curve.0.is_empty())
            && let Some(cost) = self.line_cost(&curve, ends, best.0)
        {
            best = (cost, curve);
        }
        self.cost += u64::from(best.0);
        self.canvas.add_line(&best.1);
        best.1
    }

    /// The best way out of a node. `draw` gives a way's curve and its outer end, from a point inside the node.
    fn outgrowth(
        &mut self,
        node: usize,
        ways: impl Iterator<Item = (f64, f64)>,
        label: Option<Size>,
        draw: impl Fn(Point, Point) -> (Curve, Point),
    ) -> Route {
        let (centre, inside) = (self.places.centres[node], self.inside(node, 0.0));
        let routes = (0..).zip(ways).map(|(rank, (ahead, aside))| {
            let way = moved(Point::default(), self.forward(), ahead, aside);
            let from = self.anchor(node, centre.x + 1e6 * way.x);
            let border =
                Curve::clipped(Curve::line(from, moved(from, way, 200.0, 0.0)).0[0], &inside, |_| false).0[0][0];
            let (curve, tip) = draw(border, way);
            let route = Route { curve, label: beside(tip, way, label.unwrap_or_default()) };
            let cost = self.line_cost(&route.curve, [node; 2], u32::MAX).unwrap_or_default();
            (
                3 * rank + cost + label.map_or(0, |size| self.canvas.label_cost(Rect::from_center(route.label, size))),
                route,
            )
        });
        let (cost, route) = routes.min_by_key(|&(cost, _)| cost).unwrap_or_default();
        self.cost += u64::from(cost);
        self.canvas.add_line(&route.curve);
        label.into_iter().for_each(|size| self.canvas.add_label(Rect::from_center(route.label, size)));
        route
    }

    fn own_loop(&mut self, link: Link) -> Route {
        let inside = self.inside(link.from, 0.0);
        self.outgrowth(link.from, WAYS.into_iter(), Some(link.label), |border, way| {
            let at = |ahead, aside| moved(border, way, ahead, aside);
            let piece = [at(-8.0, 3.0), at(30.0, 24.0), at(30.0, -24.0), at(-8.0, -3.0)];
            (Curve::clipped(piece, &inside, &inside), at(20.5, 0.0))
        })
    }

    fn spur(&mut self, spur: Spur) -> Route {
        let first = if spur.is_inward { WAYS[7] } else { WAYS[2] };
        let ways = [first].into_iter().chain(WAYS.into_iter().filter(|&way| way != first));
        self.outgrowth(spur.at, ways, spur.label, |border, way| {
            let tip = moved(border, way, SPUR, 0.0);
            (if spur.is_inward { Curve::line(tip, border) } else { Curve::line(border, tip) }, tip)
        })
    }

    /// The middle of a label beside its line, or on it where it would be in the way or seem another's.
    fn label(&mut self, curve: &Curve, size: Size) -> Point {
        let points: Vec<Point> = curve.points(2.0).collect();
        let shares = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.12, 0.88];
        let candidates = (0..).zip(shares).flat_map(|(rank, share)| {
            let index = ((points.len() - 1) as f64 * share) as usize;
            let (point, along) = (points[index], heading(points[index], points[(index + 1).min(points.len() - 1)]));
            let [left, right] = [1.0, -1.0].map(|side| beside(point, moved(Point::default(), along, 0.0, side), size));
            [(left, 0), (right, 2), (point, 30)].map(|(centre, price)| (centre, price + 5 * rank))
        });
        let cost = |(centre, price): (Point, u32)| {
            let roomy = Rect::from_center(centre, Size::new(size.width + 8.0, size.height + 4.0));
            let cost =
                self.canvas.label_cost(Rect::from_center(centre, size)) + self.canvas.label_cost(roomy).min(NODE) / 2;
            (price + cost, centre)
        };
        let (cost, centre) = candidates.map(cost).min_by_key(|&(cost, _)| cost).unwrap_or_default();
        self.cost += u64::from(cost) / 8;
        self.canvas.add_label(Rect::from_center(centre, size));
        centre
    }
}

/// The middle of a label that just clears the line through `point` across `way`.
fn beside(point: Point, way: Point, size: Size) -> Point {
    moved(point, way, 2.0 + (size.width * way.x.abs() + size.height * way.y.abs()) / 2.0, 0.0)
}
