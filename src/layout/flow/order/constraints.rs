//! All that an order must keep to, besides arcs pointing down.

use std::ops::RangeInclusive;

use super::precedence::Precedence;
use crate::geometry::axes::UpDown;
use crate::layout::flow::graph::{FlowEdge, FlowGraph, Level};
use crate::layout::flow::layered_graph::{EdgeArcs, LayeredGraph};
use crate::layout::flow::orient::Orientation;
use crate::layout::flow::settings::Aim;
use crate::support::budget::Budget;

/// What finding the precedence may use of the budget. It takes any time only where constraints contradict each other.
const PRECEDENCE_SHARE: f64 = 0.3;

pub struct Constraints {
    /// The first and last level that each vertex may take.
    pub levels: Vec<UpDown<usize>>,
    pub precedence: Precedence,
    /// Each node's swimlane, if there are any.
    lanes: Vec<usize>,
}

impl Constraints {
    /// No vertex may change its level.
    pub fn on_fixed_levels(graph: &FlowGraph, layered: &LayeredGraph, budget: &Budget) -> Self {
        let levels = layered.levels.iter().copied().map(UpDown::both).collect();
        let lanes = graph.nodes.iter().filter(|_| !graph.columns.is_empty()).map(|node| node.column).collect();
        Self { levels, precedence: Precedence::new(graph, layered, budget), lanes }
    }

    pub fn new(
        graph: &FlowGraph,
        orientation: &Orientation,
        layered: &LayeredGraph,
        aim: Aim,
        budget: &Budget,
    ) -> Self {
        let fixed = budget.sharing(PRECEDENCE_SHARE, |budget| Self::on_fixed_levels(graph, layered, budget));
        if aim.is_narrow {
            return fixed;
        }
        let terminals = orientation.lone_terminals(graph);
        let reserved = usize::from(terminals.is_some());
        let taken =
            graph.nodes.iter().zip(&layered.levels).filter(|(node, _)| !node.is_border()).map(|(_, &level)| level);
        let range = UpDown::new(taken.clone().min().unwrap_or(0) + reserved, taken.max().unwrap_or(0) - reserved);
        let mut levels = vec![range; layered.levels.len()];
        // Wishes about order were resolved for the present levels.
        let has_level_constraints = graph.has_level_constraints();
        let is_pinned = |(edge, edge_arcs): &(&FlowEdge, &EdgeArcs)| {
            let has_constraint =
                edge.constraints.is_set() && (edge.constraints.min_length > 1 || edge.constraints.weight > 1.0);
            // Without a cycle, no arc keeps an outer route's ends in order.
            let is_loose = has_level_constraints && **edge_arcs == EdgeArcs::Outer;
            edge.order.is_some() || has_constraint || is_loose || matches!(edge_arcs, EdgeArcs::Arch(_))
        };
        let ordered = graph.edges.iter().zip(&layered.edge_arcs).filter(is_pinned).flat_map(|(edge, _)| edge.ends());
        let ordered = ordered.chain((0..graph.nodes.len()).filter(|&node| graph.nodes[node].level != Level::Any));
        let ordered = ordered.chain((0..graph.nodes.len()).filter(|&node| graph.nodes[node].previous.is_some()));
        let junctions = graph.nodes.len()..layered.levels.len();
        let terminals = terminals.into_iter().flat_map(|ends| [ends.up, ends.down]);
        for vertex in ordered.chain(junctions).chain(terminals) {
            levels[vertex] = fixed.levels[vertex];
        }
        Self { levels, ..fixed }
    }

    /// Mends a row that breaks a constraint, and otherwise leaves it. Every row that a move changes passes through here.
    #[inline]
    pub fn enforce(&self, level: usize, row: &mut Vec<u32>) {
        self.precedence.enforce(level, row);
        if !self.lanes.is_empty() {
            let mut nodes: Vec<u32> = row.iter().copied().filter(|&key| (key as usize) < self.lanes.len()).collect();
            nodes.sort_by_key(|&node| self.lanes[node as usize]);
            row.iter_mut()
                .filter(|key| (**key as usize) < self.lanes.len())
                .zip(nodes)
                .for_each(|(key, node)| *key = node);
        }
    }

    /// The insertion positions in a row that lie in a vertex's swimlane.
    #[inline]
    pub fn positions(&self, vertex: usize, row: &[u32]) -> RangeInclusive<usize> {
        let Some(own) = self.lanes.get(vertex) else { return 0..=row.len() };
        let first = row
            .iter()
            .rposition(|&key| self.lanes.get(key as usize).is_some_and(|lane| lane < own))
            .map_or(0, |before| before + 1);
        first
            ..=row
                .iter()
                .position(|&key| self.lanes.get(key as usize).is_some_and(|lane| lane > own))
                .unwrap_or(row.len())
    }
}
