//! The levels of the earlier drawing, and their hold on the ranking.

use crate::geometry::axes::LeftRight;
use crate::layout::flow::graph::FlowGraph;
use crate::support::network_simplex::NetworkSimplex;

/// What it costs to move a known node by a level. It outweighs the lengths of all edges.
const MOVE: i64 = 1 << 36;
/// What a new level between two previous ones costs. It moves all below it, but keeps every order.
const NEW_LEVEL: i64 = MOVE * 5 / 2;

pub struct PreviousLevels {
    /// From the top.
    pub of_node: Vec<Option<usize>>,
    pub count: usize,
}

impl PreviousLevels {
    /// Nodes were on one level if they stood side by side. They need not be in line, as after dragging.
    pub fn of(graph: &FlowGraph) -> Self {
        let known = graph.nodes.iter().enumerate().filter(|(_, node)| !node.is_border());
        let mut known: Vec<_> = known.filter_map(|(index, node)| Some((index, node.previous?.rect))).collect();
        known.sort_by(|a, b| a.1.centre()[1].total_cmp(&b.1.centre()[1]));
        let (mut levels, mut first) = (Self { of_node: vec![None; graph.nodes.len()], count: 0 }, None);
        for (node, rect) in known {
            let is_beside = |(y, height): (f64, f64)| rect.centre()[1] - y < (0.45 * (height + rect.height)).max(1.0);
            if !first.is_some_and(is_beside) {
                (first, levels.count) = (Some((rect.centre()[1], rect.height)), levels.count + 1);
            }
            levels.of_node[node] = Some(levels.count - 1);
        }
        levels
    }

    /// Pulls each known node's `point` to its level. The levels are the `count` points from `first` on.
    pub fn hold(&self, graph: &FlowGraph, simplex: &mut NetworkSimplex, first: usize, point: impl Fn(usize) -> usize) {
        // The earlier drawing does not show the empty levels that least lengths asked for.
        let has_empty = graph.edges.iter().any(|edge| edge.constraints.is_set() && edge.constraints.min_length > 1);
        for level in (first..first + self.count).skip(1) {
            simplex.separate(level - 1, level, 1);
            simplex.shorten(level - 1, level, if has_empty { 1 } else { NEW_LEVEL });
        }
        for (node, level) in self.of_node.iter().enumerate().filter_map(|(node, level)| Some((node, (*level)?))) {
            simplex.align(first + level, point(node), 0, LeftRight::both(MOVE));
        }
    }
}
