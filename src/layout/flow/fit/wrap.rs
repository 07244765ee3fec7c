//! Wraps wide levels into several.

use crate::layout::axes::UpDown;
use crate::layout::flow::graph::FlowGraph;
use crate::layout::flow::orient::Orientation;
use crate::model::lists::Lists;

/// The share of `nodeGap` that an edge takes in a row which it passes.
const EDGE_ROOM: f64 = 0.6;

pub struct Wrapper<'a> {
    pub graph: &'a FlowGraph,
    ranks: &'a [usize],
    /// How many edges leave each node going each way.
    degrees: Vec<UpDown<i64>>,
    node_gap: f64,
}

impl<'a> Wrapper<'a> {
    pub fn new(graph: &'a FlowGraph, orientation: &Orientation, ranks: &'a [usize], node_gap: f64) -> Self {
        let mut degrees = vec![UpDown::both(0); graph.nodes.len()];
        for (edge, _) in graph.proper_edges() {
            let ends = orientation.ends(graph, edge);
            degrees[ends.down].up += 1;
            degrees[ends.up].down += 1;
        }
        Self { graph, ranks, degrees, node_gap }
    }

    /// Ranks in which each level is split into rows of about `width`, counting the edges that have to pass them.
    pub fn ranks_within(&self, width: f64) -> Vec<usize> {
        let (ranks, degrees, gap) = (self.ranks, &self.degrees, self.node_gap);
        let mut levels =
            Lists::group(ranks.iter().max().map_or(0, |lowest| lowest + 1), ranks.iter().copied().zip(0..));
        let mut wrapped = vec![0; ranks.len()];
        // The edges that have left their upper end and not yet reached their lower one.
        let (mut row, mut open) = (0, 0);
        for level in 0..levels.len() {
            levels[level].sort_by_key(|&node| degrees[node].down - degrees[node].up);
            let (mut filled, mut leaving) = (0.0, 0);
            for &node in &levels[level] {
                let own = self.graph.nodes[node].size.width + gap;
                let passing = (open - degrees[node].up) as f64 * EDGE_ROOM * gap;
                // Where edges alone fill the width, rows of single nodes would only add height.
                if filled > 0.0 && filled + own - gap > (width - passing).max(width / 3.0) {
                    (row, filled, open, leaving) = (row + 1, 0.0, open + leaving, 0);
                }
                wrapped[node] = row;
                filled += own;
                open -= degrees[node].up;
                leaving += degrees[node].down;
            }
            (row, open) = (row + 1, open + leaving);
        }
        wrapped
    }
}
