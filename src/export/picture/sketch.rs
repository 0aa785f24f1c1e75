//! A diagram without its texts: the sizes of things, and what joins them.

use graphlay::{Point, Rect, Size};
use indexmap::IndexSet;

use super::curve::distance;

#[derive(Clone, Default)]
pub(super) struct Sketch {
    pub(super) outlines: Vec<Outline>,
    pub(super) links: Vec<Link>,
    pub(super) spurs: Vec<Spur>,
    /// The nodes from which levels are counted.
    pub(super) roots: Vec<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Outline {
    pub(super) size: Size,
    pub(super) is_round: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) label: Size,
}

/// A short arrow with a node at one end only.
#[derive(Clone, Copy)]
pub(super) struct Spur {
    pub(super) at: usize,
    pub(super) is_inward: bool,
    pub(super) label: Option<Size>,
}

impl Outline {
    pub(super) fn contains(self, centre: Point, point: Point, margin: f64) -> bool {
        if self.is_round {
            return distance(centre, point) <= self.size.width / 2.0 + margin;
        }
        (point.x - centre.x).abs() <= self.size.width / 2.0 + margin
            && (point.y - centre.y).abs() <= self.size.height / 2.0 + margin
    }

    pub(super) fn frame(self, centre: Point, margin: f64) -> Rect {
        Rect::from_center(centre, Size::new(self.size.width + 2.0 * margin, self.size.height + 2.0 * margin))
    }

    /// The point of a wide box's middle line that is nearest to `x`. Arrows aim at that line.
    pub(super) fn anchor(self, centre: Point, x: f64) -> Point {
        let reach = (self.size.width - self.size.height).max(0.0) / 2.0;
        Point::new(x.clamp(centre.x - reach, centre.x + reach), centre.y)
    }
}

impl Sketch {
    pub(super) fn targets(&self, node: usize) -> impl Iterator<Item = usize> {
        self.links.iter().filter(move |link| link.from == node).map(|link| link.to)
    }

    pub(super) fn sources(&self, node: usize) -> impl Iterator<Item = usize> {
        self.links.iter().filter(move |link| link.to == node).map(|link| link.from)
    }

    /// The nodes that the roots lead to, breadth first. No link that leaves `ends` is followed.
    pub(super) fn reached(&self, ends: &[usize]) -> Vec<usize> {
        let mut found: IndexSet<usize> = self.roots.iter().copied().collect();
        let mut next = 0;
        while let Some(&node) = found.get_index(next) {
            found.extend(self.targets(node).filter(|_| !ends.contains(&node)));
            next += 1;
        }
        found.into_iter().collect()
    }

    /// These nodes alone, in this order, without the links that leave `ends`.
    pub(super) fn part(&self, nodes: &[usize], ends: &[usize]) -> Sketch {
        let place = |node: usize| nodes.iter().position(|&other| other == node);
        let sources = nodes.iter().filter(|node| !ends.contains(node));
        let links = sources.flat_map(|&node| self.links.iter().filter(move |link| link.from == node));
        Sketch {
            outlines: nodes.iter().map(|&node| self.outlines[node]).collect(),
            links: links
                .filter_map(|&link| Some(Link { from: place(link.from)?, to: place(link.to)?, ..link }))
                .collect(),
            spurs: self.spurs.iter().filter_map(|&spur| Some(Spur { at: place(spur.at)?, ..spur })).collect(),
            roots: self.roots.iter().filter_map(|&root| place(root)).collect(),
        }
    }
}
