//! Levels to hold: a constraint that keeps some nodes on the levels that they are given, as far as the edges allow.

use crate::geometry::axes::LeftRight;
use crate::layout::flow::graph::FlowGraph;
use crate::support::network_simplex::NetworkSimplex;

/// What it costs to move a held node by a level. It outweighs the lengths of all edges.
const MOVE: i64 = 1 << 36;
/// What a new level between two held ones costs. It moves all below it, but keeps every order.
const NEW_LEVEL: i64 = MOVE * 5 / 2;

/// The same between two levels with pinned nodes, where the height for it would have to be squeezed out of the gaps.
const NEW_LEVEL_BETWEEN_PINNED: i64 = 16 * MOVE;
/// What it costs to move all pinned nodes by a level. More could overflow.
const MOVE_ALL_PINNED: i64 = 1 << 56;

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
        let pinned = (0..self.levels.len()).filter(|&node| graph.nodes[node].is_pinned);
        let pinned_levels: Vec<usize> = pinned.filter_map(|node| self.levels[node]).collect();
        let first_pinned = pinned_levels.iter().copied().min().unwrap_or(0);
        let last_pinned = pinned_levels.iter().copied().max().unwrap_or(0);
        for level in 1..self.count {
            let cost = if has_empty {
                1
            } else if first_pinned < level && level <= last_pinned {
                NEW_LEVEL_BETWEEN_PINNED
            } else {
                NEW_LEVEL
            };
            simplex.separate(first + level - 1, first + level, 1);
            simplex.shorten(first + level - 1, first + level, cost);
        }
        for (node, &level) in self.levels.iter().enumerate() {
            if let Some(level) = level {
                let cost =
                    if graph.nodes[node].is_pinned { MOVE_ALL_PINNED / pinned_levels.len() as i64 } else { MOVE };
                simplex.align(first + level, point_of(node), 0, LeftRight::both(cost));
            }
        }
    }
}
