//! Levels to hold: a constraint that keeps some nodes on the levels that they are given, as far as the edges allow.

use crate::geometry::axes::LeftRight;
use crate::layout::flow::graph::FlowGraph;
use crate::support::network_simplex::NetworkSimplex;

/// What it costs to move a held node by a level. It outweighs the lengths of all edges.
const MOVE: i64 = 1 << 36;
/// What a new level between two held ones costs. It moves all below it, but keeps every order.
const NEW_LEVEL: i64 = MOVE * 5 / 2;

/// The default holds nothing.
#[derive(Default)]
pub struct HeldLevels {
    /// From the top. Nodes beyond its end are not held.
    pub levels: Vec<Option<usize>>,
    pub count: usize,
}

impl HeldLevels {
    pub fn of_node(&self, node: usize) -> Option<usize> {
        self.levels.get(node).copied().flatten()
    }

    /// Pulls each held node's point to its level. The levels are the `count` points from `first` on.
    pub(super) fn hold(
        &self,
        graph: &FlowGraph,
        simplex: &mut NetworkSimplex,
        first: usize,
        point_of: impl Fn(usize) -> usize,
    ) {
        // Least lengths ask for empty levels, which are not among the held ones.
        let has_empty = graph.edges.iter().any(|edge| edge.constraints.is_set() && edge.constraints.min_length > 1);
        for level in first + 1..first + self.count {
            simplex.separate(level - 1, level, 1);
            simplex.shorten(level - 1, level, if has_empty { 1 } else { NEW_LEVEL });
        }
        for (node, &level) in self.levels.iter().enumerate() {
            if let Some(level) = level {
                simplex.align(first + level, point_of(node), 0, LeftRight::both(MOVE));
            }
        }
    }
}
