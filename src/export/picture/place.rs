//! Where the nodes go: in layers by `graphlay`, or one by one beside those that are there already.

use std::collections::{BTreeSet, VecDeque};

use graphlay::{
    Direction, Edge, Effort, Graph, LabelReservation, LayoutOptions, Margins, Node, NodeId, Point, Rect, RoutingStyle,
    Shape, Size,
};

use super::choices::Layout;
use super::sketch::{Link, Sketch};

/// Up to this many links, a layout is worth a longer search.
pub(super) const FEW_LINKS: usize = 100;
const LAYER_GAP: f64 = 40.0;
const NODE_GAP: f64 = 36.0;
/// The room that a spur or a loop takes.
const SPUR_ROOM: f64 = 22.0;
/// The room on each side of a hub, for its fan of links.
const HUB_ROOM: f64 = 64.0;

pub(super) struct Places {
    pub(super) layout: Layout,
    pub(super) centres: Vec<Point>,
    /// For each link, corners that pass the other nodes, if the layout made room for all links.
    guides: Option<Vec<Vec<Point>>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layering {
    /// One layer for each distance from the roots.
    ByLevel,
    /// As many layers as it takes for every link to join two.
    ByLinks,
}

impl Places {
    pub(super) fn layered(sketch: &Sketch, layout: Layout, layering: Layering) -> Option<Self> {
        let hubs = if layering == Layering::ByLevel { hubs(sketch) } else { Vec::new() };
        let levels = levels(sketch, &hubs);
        let is_laid_out = |link: &&Link| {
            layering == Layering::ByLinks || link.from == link.to || levels[link.from].abs_diff(levels[link.to]) == 1
        };
        let edges = sketch.links.iter().filter(is_laid_out).map(|link| Edge {
            reverse_for_ranking: (levels[link.from], link.from) > (levels[link.to], link.to),
            // A hub gives way, and the chains that lead to it step aside early and then run straight.
            weight: if hubs.contains(&link.to) || hubs.contains(&link.from) {
                0.1
            } else {
                1.0 + (hubs.len().min(1) * levels[link.from]) as f64
            },
            ..edge(link)
        });
        let mut graph = Graph { nodes: nodes(sketch), edges: edges.collect() };
        for spur in sketch.spurs.iter().filter(|spur| !spur.is_inward) {
            graph.nodes[spur.at].margin = Margins { cross_neg: SPUR_ROOM, ..Margins::default() };
        }
        for hub in hubs {
            graph.nodes[hub].margin = Margins { cross_neg: HUB_ROOM, cross_pos: HUB_ROOM, ..Margins::default() };
        }
        let is_whole = graph.edges.len() == sketch.links.len();
        // One unseen source holds the roots together, so that none is set apart as isolated.
        if sketch.roots.len() > 1 {
            let source = NodeId(graph.nodes.len() as u32);
            graph.nodes.push(Node { size: Size::new(1.0, 1.0), ..Node::default() });
            graph.edges.extend(sketch.roots.iter().map(|&root| Edge::new(source, NodeId(root as u32))));
        }
        let placed = graphlay::layout(&graph, &options(layout, sketch)).ok()?;
        Some(Places {
            layout,
            centres: placed.nodes.iter().take(levels.len()).map(|node| node.center).collect(),
            guides: is_whole.then(|| placed.edges.into_iter().map(|route| route.points).collect()),
        })
    }

    /// These places for the nodes `old` of a larger sketch, and new ones for all that `expanded` leads to.
    pub(super) fn grown(self, sketch: &Sketch, old: &[usize], expanded: &[usize]) -> Self {
        let mut centres = vec![None; sketch.outlines.len()];
        old.iter().zip(self.centres).for_each(|(&node, centre)| centres[node] = Some(centre));
        // The second round finds only what a list in another order than the expansions' has left.
        for state in expanded.iter().copied().chain(sketch.reached(&[])) {
            let mut parents = VecDeque::from([state]);
            while let Some(parent) = parents.pop_front() {
                let children = place_children(sketch, self.layout, parent, &mut centres);
                parents.extend(children.into_iter().filter(|child| !expanded.contains(child)));
            }
        }
        Places {
            layout: self.layout,
            centres: centres.into_iter().map(Option::unwrap_or_default).collect(),
            guides: None,
        }
    }

    /// For each link, corners that pass the other nodes.
    pub(super) fn guides(&self, sketch: &Sketch) -> Vec<Vec<Point>> {
        self.guides.clone().unwrap_or_else(|| {
            let nodes = nodes(sketch).into_iter().zip(&self.centres);
            let nodes = nodes.map(|(node, &centre)| Node { position: Some(centre), ..node }).collect();
            let graph = Graph { nodes, edges: sketch.links.iter().map(edge).collect() };
            let routed = graphlay::reroute(&graph, &options(self.layout, sketch));
            routed.map(|routed| routed.edges.into_iter().map(|route| route.points).collect()).unwrap_or_default()
        })
    }
}

/// The nodes to which links come back from many deeper levels.
fn hubs(sketch: &Sketch) -> Vec<usize> {
    let levels = levels(sketch, &[]);
    let is_hub = |&node: &usize| {
        let deeper: BTreeSet<_> =
            sketch.sources(node).map(|source| levels[source]).filter(|&level| level > levels[node]).collect();
        deeper.len() >= 3 && !sketch.roots.contains(&node)
    };
    (0..levels.len()).filter(is_hub).collect()
}

/// Each node's distance from the roots plus one, but a hub lies amid its sources. What leads to the root of a
/// neighbourhood has the level 0.
fn levels(sketch: &Sketch, hubs: &[usize]) -> Vec<usize> {
    let mut levels = vec![0; sketch.outlines.len()];
    let mut pending: VecDeque<_> = sketch.roots.iter().map(|&root| (root, 1)).collect();
    let next_hub = |levels: &[usize]| {
        hubs.iter().filter(|&&hub| levels[hub] == 0).find_map(|&hub| {
            let mut known: Vec<_> =
                sketch.sources(hub).map(|source| levels[source]).filter(|&level| level > 0).collect();
            known.sort_unstable();
            known.get(known.len().saturating_sub(1) / 2).map(|median| (hub, median + 1))
        })
    };
    while let Some((node, level)) = pending.pop_front().or_else(|| next_hub(&levels)) {
        if levels[node] == 0 {
            levels[node] = level;
            pending
                .extend(sketch.targets(node).filter(|target| !hubs.contains(target)).map(|target| (target, level + 1)));
        }
    }
    levels
}

/// Spreads the targets that have no place yet one layer on, each at the free place nearest to its share.
fn place_children(sketch: &Sketch, layout: Layout, parent: usize, centres: &mut [Option<Point>]) -> Vec<usize> {
    // Turned, every layout runs down.
    let turn = |x: f64, y: f64| if layout == Layout::Down { (x, y) } else { (y, x) };
    let extent = |size: Size| turn(size.width, size.height);
    let Some((across, along)) = centres[parent].map(|centre| turn(centre.x, centre.y)) else { return Vec::new() };
    let links: Vec<_> = sketch.links.iter().filter(|link| link.from == parent && centres[link.to].is_none()).collect();
    let gap = links.iter().map(|link| extent(link.label).1 + 24.0).fold(LAYER_GAP + 10.0, f64::max);
    let slot = |link: &Link| extent(sketch.outlines[link.to].size).0.max(extent(link.label).0) + NODE_GAP + 8.0;
    let mut start = across - links.iter().map(|link| slot(link)).sum::<f64>() / 2.0;
    for link in &links {
        let outline = sketch.outlines[link.to];
        let least = along + (extent(sketch.outlines[parent].size).1 + extent(outline.size).1) / 2.0 + gap;
        let layers = centres.iter().flatten().map(|centre| turn(centre.x, centre.y).1);
        let layer =
            layers.filter(|layer| (least - 16.0..least + 32.0).contains(layer)).reduce(f64::min).unwrap_or(least);
        let wanted = start + slot(link) / 2.0;
        start += slot(link);
        let taken: Vec<Rect> = centres
            .iter()
            .zip(&sketch.outlines)
            .filter_map(|(&centre, other)| Some(other.frame(centre?, 0.0)))
            .collect();
        let shifts = (0..).flat_map(|step| [1.0, -1.0].map(|side| side * 8.0 * f64::from(step)));
        let mut candidates = shifts.map(|shift| Point::from(turn(wanted + shift, layer)));
        centres[link.to] = candidates
            .find(|&centre| taken.iter().all(|&other| !overlap(outline.frame(centre, NODE_GAP - 2.0), other)));
    }
    links.iter().map(|link| link.to).collect()
}

fn overlap(one: Rect, other: Rect) -> bool {
    one.min.x < other.max.x && other.min.x < one.max.x && one.min.y < other.max.y && other.min.y < one.max.y
}

fn nodes(sketch: &Sketch) -> Vec<Node> {
    let shape = |is_round| if is_round { Shape::Ellipse } else { Shape::default() };
    sketch
        .outlines
        .iter()
        .map(|outline| Node { size: outline.size, shape: shape(outline.is_round), ..Node::default() })
        .collect()
}

fn edge(link: &Link) -> Edge {
    Edge { label_size: Some(link.label), ..Edge::new(NodeId(link.from as u32), NodeId(link.to as u32)) }
}

fn options(layout: Layout, sketch: &Sketch) -> LayoutOptions {
    let mut options = LayoutOptions::layered_default();
    options.direction = if layout == Layout::Down { Direction::TopBottom } else { Direction::LeftRight };
    options.effort = if sketch.links.len() > FEW_LINKS { Effort::Fast } else { Effort::Balanced };
    options.routing.style = RoutingStyle::Diagonal;
    options.routing.bundle_parallel = false;
    options.labels.reservation = LabelReservation::Always;
    options.self_loops.size = SPUR_ROOM;
    let spacing = &mut options.spacing;
    (spacing.layer_gap, spacing.node_gap, spacing.reroute_node_gap) = (LAYER_GAP, NODE_GAP, NODE_GAP);
    (spacing.dummy_gap, spacing.edge_label_margin) = (20.0, 24.0);
    options
}
