//! Wraps wide levels into several. That only lengthens edges, so each keeps its least length.

use std::ops::Range;

use crate::geometry::axes::UpDown;
use crate::layout::flow::graph::{FlowGraph, Level};
use crate::layout::flow::orient::Orientation;
use crate::support::lists::Lists;
use crate::support::sort::SharedSort;

/// The share of `nodeGap` that an edge takes in a row which it passes.
const EDGE_ROOM: f64 = 0.6;
/// Where edges alone fill the width, rows of single nodes would only add height. So nodes may always fill one part in so many.
const NODE_PARTS: f64 = 3.0;

pub struct Wrapper<'a> {
    graph: &'a FlowGraph,
    ranks: &'a [usize],
    /// How many edges leave each node going each way.
    degrees: Vec<UpDown<i64>>,
    /// The nodes that must keep their level: those that an option names, and the ends of flat edges.
    is_tied: Vec<bool>,
    node_gap: f64,
}

impl<'a> Wrapper<'a> {
    pub fn new(graph: &'a FlowGraph, orientation: &Orientation, ranks: &'a [usize], node_gap: f64) -> Self {
        let mut degrees = vec![UpDown::both(0); graph.nodes.len()];
        let mut is_tied: Vec<bool> = graph.nodes.iter().map(|node| node.level != Level::Any).collect();
        for (edge, _) in graph.proper_edges() {
            let ends = orientation.ends(graph, edge);
            if ranks[ends.up] == ranks[ends.down] {
                is_tied[ends.up] = true;
                is_tied[ends.down] = true;
            } else {
                degrees[ends.down].up += 1;
                degrees[ends.up].down += 1;
            }
        }
        Self { graph, ranks, degrees, is_tied, node_gap }
    }

    /// Sorts a level's nodes in the order in which they fill its rows. Returns the places of those that share one row.
    fn arrange(&self, nodes: &mut [usize]) -> Range<usize> {
        nodes.shared_sort_by_key(|&node| (!self.is_tied[node], self.degrees[node].down - self.degrees[node].up));
        let tied = nodes.partition_point(|&node| self.is_tied[node]);
        let has = |level: Level| nodes.iter().any(|&node| self.graph.nodes[node].level == level);
        match (has(Level::First), has(Level::Last)) {
            (true, true) => 0..nodes.len(),
            (false, true) => {
                nodes.rotate_left(tied);
                nodes.len() - tied..nodes.len()
            }
            (_, false) => 0..tied,
        }
    }

    /// Ranks in which each level is split into rows of about `width`, counting the edges that have to pass them.
    pub fn ranks_within(&self, width: f64) -> Vec<usize> {
        let Self { ranks, ref degrees, node_gap: gap, .. } = *self;
        let mut levels =
            Lists::group(ranks.iter().max().map_or(0, |lowest| lowest + 1), ranks.iter().copied().zip(0..));
        let mut wrapped = vec![0; ranks.len()];
        let mut row = 0;
        // The edges that have left their upper end and not yet reached their lower one.
        let mut open = 0;
        for level in 0..levels.len() {
            let tied = self.arrange(&mut levels[level]);
            let mut filled = 0.0;
            // The edges that leave the row at hand.
            let mut leaving = 0;
            for (place, &node) in levels[level].iter().enumerate() {
                let room = self.graph.nodes[node].size.width + gap;
                let passing = (open - degrees[node].up) as f64 * EDGE_ROOM * gap;
                let is_full = filled > 0.0 && filled + room - gap > (width - passing).max(width / NODE_PARTS);
                let is_tied_to_last = tied.start < place && place < tied.end;
                if is_full && !is_tied_to_last {
                    row += 1;
                    open += leaving;
                    filled = 0.0;
                    leaving = 0;
                }
                wrapped[node] = row;
                filled += room;
                open -= degrees[node].up;
                leaving += degrees[node].down;
            }
            row += 1;
            open += leaving;
        }
        wrapped
    }
}
