//! All that an order must keep to, besides arcs pointing down.

use super::precedence::Precedence;
use crate::layout::axes::UpDown;
use crate::layout::flow::graph::FlowGraph;
use crate::layout::flow::layered_graph::LayeredGraph;
use crate::layout::flow::orient::Orientation;
use crate::layout::flow::settings::Aim;
use crate::model::budget::Budget;

/// What finding the precedence may use of the budget. It takes any time only where wishes contradict each other.
const PRECEDENCE_SHARE: f64 = 0.3;

pub struct Constraints {
    /// The first and last level that each vertex may take.
    pub levels: Vec<UpDown<usize>>,
    pub precedence: Precedence,
}

impl Constraints {
    /// No vertex may change its level.
    pub fn on_fixed_levels(graph: &FlowGraph, layered: &LayeredGraph, budget: &Budget) -> Self {
        let levels = layered.levels.iter().copied().map(UpDown::both).collect();
        Self { levels, precedence: Precedence::new(graph, layered, budget) }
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
        let reserved = usize::from(orientation.terminals.is_some());
        let mut levels = vec![UpDown::new(reserved, layered.level_count() - 1 - reserved); layered.levels.len()];
        // Wishes about order were resolved for the present levels.
        let ordered =
            graph.edges.iter().filter(|edge| edge.order.is_some()).flat_map(|edge| [edge.source, edge.target]);
        let junctions = graph.nodes.len()..layered.levels.len();
        let terminals = orientation.terminals.into_iter().flat_map(|ends| [ends.up, ends.down]);
        for vertex in ordered.chain(junctions).chain(terminals) {
            levels[vertex] = fixed.levels[vertex];
        }
        Self { levels, ..fixed }
    }

    /// Mends a row that breaks a constraint, and otherwise leaves it. Every row that a move changes passes through here.
    #[inline]
    pub fn enforce(&self, level: usize, row: &mut Vec<u32>) {
        self.precedence.enforce(level, row);
    }
}
