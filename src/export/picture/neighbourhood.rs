//! The few nodes around one state of an automaton that is too large to draw.

use indexmap::IndexSet;

use crate::explore::Snapshot;
use crate::explore::graph::Walk;

/// The states that are shown leading to the centre.
const SOURCES: usize = 2;

/// The centre, the first nodes that lead to it, and those that it leads to, nearest first. There are at most
/// `most` of them, with about two arrows each.
pub(super) fn around(snapshot: &Snapshot, centre: usize, most: usize) -> IndexSet<usize> {
    let distinct = |(_, edges): (usize, Vec<(usize, _)>)| {
        let targets: IndexSet<u32> = edges.into_iter().map(|(target, _)| target as u32).collect();
        targets.into_iter().collect::<Box<[u32]>>()
    };
    let targets: Vec<_> = Walk::new(snapshot).map(distinct).collect();
    let leads = |from: usize, to: usize| targets[from].contains(&(to as u32));
    let sources = |to: usize| (0..targets.len()).filter(move |&from| from != to && leads(from, to));

    let (mut chosen, mut arrows) = (IndexSet::from([centre]), 0);
    let mut add = |node: usize, chosen: &mut IndexSet<usize>| {
        let more: usize =
            chosen.iter().map(|&other| usize::from(leads(node, other)) + usize::from(leads(other, node))).sum();
        let fits = chosen.len() < most && arrows + more <= 2 * most && chosen.insert(node);
        arrows += if fits { more } else { 0 };
        fits
    };
    for source in sources(centre).take(SOURCES) {
        // A function node is shown with the state that leads to it.
        let path = std::iter::successors(Some(source), |&node| {
            sources(node).next().filter(|_| snapshot.state(node).is_none())
        });
        path.take(most / 4).for_each(|node| _ = add(node, &mut chosen));
    }
    let mut reached = IndexSet::from([centre]);
    let mut next = 0;
    while let Some(&node) = reached.get_index(next) {
        for target in targets[node].iter().map(|&target| target as usize) {
            if chosen.contains(&target) || add(target, &mut chosen) {
                reached.insert(target);
            }
        }
        next += 1;
    }
    chosen
}
