//! Which edges may merge: those that are drawn alike, so that a trunk loses nothing of any.

use std::collections::BTreeMap;

use super::graph::{FlowGraph, Look};
use crate::geometry::shape::Arrow;
use crate::graph::ResolvedGraph;
use crate::model::options::Merge;
use crate::support::lists::NONE;

/// Gives each end of each edge its look, or none if it must stay apart.
pub fn mark(graph: &mut FlowGraph, resolved: &ResolvedGraph, merge: Merge) {
    if merge == Merge::Never {
        return;
    }
    let mut numbers = BTreeMap::new();
    for (edge, own) in graph.edges.iter_mut().zip(&resolved.edges) {
        let (count, arrows) = (numbers.len() as u32, own.arrows());
        let look = Look(*numbers.entry(own.line_style()).or_insert(count));
        // On a trunk without a direction, a reader could get from one branch to another.
        let is_undirected = (arrows[0] == Arrow::None) == (arrows[1] == Arrow::None);
        for (end, node) in edge.ends().into_iter().enumerate() {
            let has_better_way = is_undirected && merge == Merge::Auto && graph.nodes[node].may_grow == [true; 2];
            edge.looks[end] = Some(look).filter(|_| edge.labels()[2 * end].is_none() && !has_better_way);
        }
    }
    keep_parallel_edges_apart(graph);
}

/// Edges that shared both ends would hide each other.
fn keep_parallel_edges_apart(graph: &mut FlowGraph) {
    let (mut last_source, mut wired) = (vec![NONE; graph.nodes.len()], foldhash::HashSet::default());
    for &index in graph.outgoing().items() {
        let edge = &mut graph.edges[index];
        let is_parallel = std::mem::replace(&mut last_source[edge.target], edge.source) == edge.source;
        let has_own_ports =
            !edge.constraints.ports.contains(&None) && wired.insert((edge.ends(), edge.constraints.ports));
        if is_parallel && !has_own_ports {
            edge.looks = [None, edge.looks[1].filter(|_| edge.constraints.ports[0].is_none())];
        }
    }
}
