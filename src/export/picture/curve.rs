//! Paths made of cubic Bézier pieces.

use graphlay::Point;

/// A piece's start, its two controls and its end.
pub(super) type Cubic = [Point; 4];

#[derive(Clone, Default)]
pub(super) struct Curve(pub(super) Vec<Cubic>);

pub(super) fn between(from: Point, to: Point, share: f64) -> Point {
    Point::new(from.x + share * (to.x - from.x), from.y + share * (to.y - from.y))
}

pub(super) fn distance(from: Point, to: Point) -> f64 {
    ((to.x - from.x).powi(2) + (to.y - from.y).powi(2)).sqrt()
}

/// The unit vector from one point to another.
pub(super) fn heading(from: Point, to: Point) -> Point {
    let length = distance(from, to).max(f64::EPSILON);
    Point::new((to.x - from.x) / length, (to.y - from.y) / length)
}

/// A point moved along `heading`, and then to its left.
pub(super) fn moved(point: Point, heading: Point, ahead: f64, aside: f64) -> Point {
    Point::new(point.x + ahead * heading.x + aside * heading.y, point.y + ahead * heading.y - aside * heading.x)
}

/// The piece's two parts at `t`, by de Casteljau's construction.
fn split([a, b, c, d]: Cubic, t: f64) -> (Cubic, Cubic) {
    let (ab, bc, cd) = (between(a, b, t), between(b, c, t), between(c, d, t));
    let (abc, bcd) = (between(ab, bc, t), between(bc, cd, t));
    let middle = between(abc, bcd, t);
    ([a, ab, abc, middle], [middle, bcd, cd, d])
}

fn straight(from: Point, to: Point) -> Cubic {
    [from, between(from, to, 1.0 / 3.0), between(from, to, 2.0 / 3.0), to]
}

/// The rest of a piece from where it first leaves a region.
fn leaving(piece: Cubic, is_inside: impl Fn(Point) -> bool) -> Cubic {
    const STEPS: u32 = 16;
    let is_in = |t: f64| is_inside(split(piece, t).1[0]);
    let mut outside = (1..STEPS).map(|step| f64::from(step) / f64::from(STEPS)).find(|&t| !is_in(t)).unwrap_or(1.0);
    let mut inside = outside - 1.0 / f64::from(STEPS);
    for _ in 0..10 {
        let middle = inside.midpoint(outside);
        *(if is_in(middle) { &mut inside } else { &mut outside }) = middle;
    }
    split(piece, outside).1
}

impl Curve {
    pub(super) fn line(from: Point, to: Point) -> Self {
        Curve(vec![straight(from, to)])
    }

    /// What is left of a piece outside the regions in which it starts and ends.
    pub(super) fn clipped(piece: Cubic, in_source: impl Fn(Point) -> bool, in_target: impl Fn(Point) -> bool) -> Self {
        let reversed = |[a, b, c, d]: Cubic| [d, c, b, a];
        Curve(vec![reversed(leaving(reversed(leaving(piece, in_source)), in_target))])
    }

    /// Straight lines through the corners, which are rounded.
    pub(super) fn rounded(corners: &[Point]) -> Self {
        const RADIUS: f64 = 22.0;
        let [first, .., last] = *corners else { return Curve::default() };
        let near = |corner: Point, other: Point| between(corner, other, (RADIUS / distance(corner, other)).min(0.48));
        let (mut pieces, mut at) = (Vec::new(), first);
        for turn in corners.windows(3) {
            let (before, after) = (near(turn[1], turn[0]), near(turn[1], turn[2]));
            pieces.push(straight(at, before));
            pieces.push([before, between(before, turn[1], 0.67), between(after, turn[1], 0.67), after]);
            at = after;
        }
        pieces.push(straight(at, last));
        Curve(pieces)
    }

    /// Points along the curve, both ends among them, about `gap` apart.
    pub(super) fn points(&self, gap: f64) -> impl Iterator<Item = Point> {
        let of_piece = move |&piece: &Cubic| {
            let length: f64 = piece.windows(2).map(|pair| distance(pair[0], pair[1])).sum();
            let steps = (length / gap).ceil().max(1.0) as u32;
            (1..=steps).map(move |step| split(piece, f64::from(step) / f64::from(steps)).1[0])
        };
        self.0.first().map(|piece| piece[0]).into_iter().chain(self.0.iter().flat_map(of_piece))
    }

    /// The start, then for each piece its controls, unless it is straight, and its end.
    pub(super) fn spelled(
        &self,
        start: impl Fn(Point) -> String,
        piece: impl Fn(Option<[Point; 2]>, Point) -> String,
    ) -> String {
        let pieces = self.0.iter().map(|&[a, b, c, d]| {
            let is_straight = distance(a, b) + distance(b, c) + distance(c, d) < distance(a, d) + 0.01;
            piece((!is_straight).then_some([b, c]), d)
        });
        self.0.first().map(|first| start(first[0])).into_iter().chain(pieces).collect()
    }
}
