//! Places the marks of curves. Curves that run together take turns, so that each can be seen.

use super::figure::{Chart, Curve, Point, Quantity};

/// The most marks along one line.
const MARKS: f64 = 24.0;
/// Curves are compared at this many places, and run together where they are within this part of the height.
const PROBES: u32 = 32;
const NEAR: f64 = 0.03;

/// The marks of each curve.
pub(super) fn of(chart: &Chart) -> Vec<Vec<Point>> {
    let mut turns: Vec<usize> = Vec::new();
    for curve in &chart.curves {
        let earlier = chart.curves.iter().zip(&turns);
        let taken: Vec<usize> =
            earlier.filter(|(other, _)| run_together(chart, curve, other)).map(|(_, &turn)| turn).collect();
        turns.extend((0..).find(|turn| !taken.contains(turn)));
    }
    let cycle = turns.iter().max().map_or(1.0, |&last| last as f64 + 1.0);
    // Where the axis counts steps, marks stay on whole ones if there are enough for every turn.
    let (steps, spacing) = (chart.x.ends().1 - chart.x.ends().0, cycle.max(2.0) / MARKS);
    let gap = match chart.x.quantity {
        Quantity::Step if steps >= 3.0 * cycle => (spacing * steps / cycle).round().max(1.0) / steps,
        Quantity::Step => (spacing * steps).ceil() / steps / cycle,
        _ => spacing / cycle,
    };
    let marks = |(curve, turn): (&Curve, usize)| {
        let places = (0..).map(|round| (f64::from(round) * cycle + turn as f64) * gap);
        let point = |place| Some((chart.x.value(place), chart.y.value(height(chart, curve, place)?)));
        let marks: Vec<Point> = places.take_while(|&place| place <= 1.0 + 1e-9).filter_map(point).collect();
        if marks.is_empty() { curve.points.last().copied().into_iter().collect() } else { marks }
    };
    chart.curves.iter().zip(turns).map(marks).collect()
}

fn run_together(chart: &Chart, one: &Curve, other: &Curve) -> bool {
    let gap = |place| Some((height(chart, one, place)? - height(chart, other, place)?).abs());
    let gaps: Vec<f64> = (0..=PROBES).filter_map(|probe| gap(f64::from(probe) / f64::from(PROBES))).collect();
    4 * gaps.iter().filter(|&&gap| gap < NEAR).count() > gaps.len()
}

/// How high the drawn line is at a place along the chart, if it gets there.
fn height(chart: &Chart, curve: &Curve, place: f64) -> Option<f64> {
    let drawn = |&(x, y): &Point| (chart.x.place(x), chart.y.place(y));
    let passed = curve.points.partition_point(|point| drawn(point).0 <= place + 1e-9);
    let (left, low) = drawn(curve.points[..passed].last()?);
    match curve.points.get(passed).map(drawn) {
        Some((right, high)) => Some(low + (high - low) * (place - left) / (right - left)),
        None => (place <= left + 1e-9).then_some(low),
    }
}
