//! What has been drawn so far, on a coarse grid, so that the next line or label can keep clear of it.

use ahash::AHashMap;
use graphlay::{Point, Rect};

use super::curve::Curve;
use super::sketch::Outline;

/// The side of a cell, in pixels.
const CELL: f64 = 4.0;

/// What it costs to draw over a cell that holds each thing.
pub(super) const NODE: u32 = 2000;
const LABEL: u32 = 60;
const LINE: u32 = 10;
const NEAR_NODE: u32 = 8;
const NEAR_LINE: u32 = 3;

#[derive(Default)]
pub(super) struct Canvas {
    cells: AHashMap<(i32, i32), u32>,
    pub(super) bounds: Option<Rect>,
}

fn cell(point: Point) -> (i32, i32) {
    ((point.x / CELL).floor() as i32, (point.y / CELL).floor() as i32)
}

fn cells(area: Rect) -> impl Iterator<Item = (i32, i32)> {
    let ((left, top), (right, bottom)) = (cell(area.min), cell(area.max));
    (left..=right).flat_map(move |x| (top..=bottom).map(move |y| (x, y)))
}

impl Canvas {
    fn mark(&mut self, cell: (i32, i32), cost: u32) {
        let held = self.cells.entry(cell).or_default();
        *held = cost.max(*held);
    }

    fn cover(&mut self, area: Rect) {
        self.bounds = Some(self.bounds.map_or(area, |bounds| bounds.union(area)));
    }

    pub(super) fn add_node(&mut self, outline: Outline, centre: Point) {
        const CLEARANCE: f64 = 9.0;
        self.cover(outline.frame(centre, 0.0));
        for (x, y) in cells(outline.frame(centre, CLEARANCE)) {
            let middle = Point::new((f64::from(x) + 0.5) * CELL, (f64::from(y) + 0.5) * CELL);
            if outline.contains(centre, middle, CLEARANCE) {
                self.mark((x, y), if outline.contains(centre, middle, 2.0) { NODE } else { NEAR_NODE });
            }
        }
    }

    pub(super) fn add_line(&mut self, curve: &Curve) {
        for point in curve.points(CELL / 2.0) {
            self.cover(Rect::from_point(point));
            let (x, y) = cell(point);
            (x - 1..=x + 1).for_each(|x| (y - 1..=y + 1).for_each(|y| self.mark((x, y), NEAR_LINE)));
            self.mark((x, y), LINE);
        }
    }

    pub(super) fn add_label(&mut self, area: Rect) {
        self.cover(area);
        cells(area).for_each(|cell| self.mark(cell, LABEL));
    }

    /// The cost of a line, but for its points that `is_home` excuses from meeting a node. `None` past `most`.
    pub(super) fn line_cost(&self, curve: &Curve, is_home: impl Fn(Point) -> bool, most: u32) -> Option<u32> {
        curve.points(CELL).try_fold(0, |total, point| {
            let cost = match self.cells.get(&cell(point)) {
                Some(&(NODE | NEAR_NODE)) if is_home(point) => 0,
                held => held.copied().unwrap_or(0),
            };
            // Each step costs one, so that the shorter of two clear lines wins.
            Some(total + cost + 1).filter(|&total| total < most)
        })
    }

    pub(super) fn label_cost(&self, area: Rect) -> u32 {
        let cost = |&held| if held == NEAR_NODE { 1 } else { held };
        cells(area).filter_map(|cell| self.cells.get(&cell).map(cost)).sum()
    }
}
