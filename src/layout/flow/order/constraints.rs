//! All that an order must keep to, besides arcs pointing down.

use std::ops::RangeInclusive;

use super::precedence::ItemPrecedence;
use crate::geometry::axes::UpDown;
use crate::layout::flow::graph::{FlowEdge, FlowGraph, Level};
use crate::layout::flow::layered_graph::{EdgeArcs, LayeredGraph, Rows};
use crate::layout::flow::orient::Orientation;
use crate::layout::flow::settings::Aim;
use crate::support::budget::Budget;
use crate::support::sort::SharedSort;

/// What finding the precedence may use of the budget. It takes any time only where constraints contradict each other.
const PRECEDENCE_SHARE: f64 = 0.3;

pub struct Constraints {
    /// The first and last level that each vertex may take.
    pub levels: Vec<UpDown<usize>>,
    pub precedence: ItemPrecedence,
    /// Each node's column, if there are any. A row has its nodes in the sequence of their columns.
    columns: Vec<usize>,
}

impl Constraints {
    /// No vertex may change its level.
    pub fn on_fixed_levels(graph: &FlowGraph, layered: &LayeredGraph, budget: &Budget) -> Self {
        let levels = layered.levels.iter().copied().map(UpDown::both).collect();
        let columns =
            if graph.columns.is_empty() { Vec::new() } else { graph.nodes.iter().map(|node| node.column).collect() };
        Self { levels, precedence: ItemPrecedence::new(graph, layered, budget), columns }
    }

    pub fn new(
        graph: &FlowGraph,
        orientation: &Orientation,
        layered: &LayeredGraph,
        aim: Aim,
        budget: &Budget,
    ) -> Self {
        let mut constraints = budget.sharing(PRECEDENCE_SHARE, |budget| Self::on_fixed_levels(graph, layered, budget));
        if aim.is_narrow {
            return constraints;
        }
        let nodes = 0..graph.nodes.len();
        let taken = nodes.clone().filter(|&node| !graph.is_border(node)).map(|node| layered.levels[node]);
        let reserved = usize::from(orientation.lone_terminals.is_some());
        let free = UpDown::new(taken.clone().min().unwrap_or(0) + reserved, taken.max().unwrap_or(0) - reserved);
        // Junctions and arches, which follow the nodes, stay where they are.
        constraints.levels[nodes.clone()].fill(free);

        let has_level_constraints = graph.has_level_constraints();
        for (edge, &edge_arcs) in graph.edges.iter().zip(&layered.edge_arcs) {
            if pins_its_ends(edge, edge_arcs, has_level_constraints) {
                constraints.pin(edge.ends(), layered);
            }
        }
        constraints.pin(nodes.filter(|&node| graph.nodes[node].level != Level::Any), layered);
        if let Some(terminals) = orientation.lone_terminals {
            constraints.pin([terminals.up, terminals.down], layered);
        }
        constraints
    }

    /// Keeps these vertices on their present levels.
    pub fn pin(&mut self, vertices: impl IntoIterator<Item = usize>, layered: &LayeredGraph) {
        for vertex in vertices {
            self.levels[vertex] = UpDown::both(layered.levels[vertex]);
        }
    }

    /// Mends a row that breaks a constraint, and otherwise leaves it. Every row that a move changes passes through here.
    #[inline]
    pub fn enforce(&self, level: usize, row: &mut Vec<u32>) {
        self.precedence.enforce(level, row);
        if !self.columns.is_empty() {
            self.sort_by_columns(row);
        }
    }

    pub fn enforce_all(&self, rows: &mut Rows) {
        for (level, row) in rows.iter_mut().enumerate() {
            self.enforce(level, row);
        }
    }

    /// Sorts the nodes of a row among the places that nodes have in it.
    fn sort_by_columns(&self, row: &mut [u32]) {
        let is_node = |key: u32| (key as usize) < self.columns.len();
        let mut nodes: Vec<u32> = row.iter().copied().filter(|&key| is_node(key)).collect();
        nodes.shared_sort_by_key(|&node| self.columns[node as usize]);
        for (key, node) in row.iter_mut().filter(|key| is_node(**key)).zip(nodes) {
            *key = node;
        }
    }

    /// The insertion positions in a row that lie in a vertex's column.
    #[inline]
    pub fn positions(&self, vertex: usize, row: &[u32]) -> RangeInclusive<usize> {
        let Some(column) = self.columns.get(vertex) else { return 0..=row.len() };
        let is_before = |&key: &u32| self.columns.get(key as usize).is_some_and(|other| other < column);
        let is_after = |&key: &u32| self.columns.get(key as usize).is_some_and(|other| other > column);
        let first = row.iter().rposition(is_before).map_or(0, |before| before + 1);
        let last = row.iter().position(is_after).unwrap_or(row.len());
        first..=last
    }
}

/// Whether moving an end of an edge to another level could break what is asked of the edge.
fn pins_its_ends(edge: &FlowEdge, edge_arcs: EdgeArcs, has_level_constraints: bool) -> bool {
    let is_length_asked =
        edge.constraints.is_set() && (edge.constraints.min_length > 1 || edge.constraints.weight > 1.0);
    // Such an outer route may lie on no cycle, and then no arc keeps its ends in order.
    let is_loose = has_level_constraints && edge_arcs == EdgeArcs::Outer;
    // The precedence was found for the present levels.
    edge.order.is_some() || is_length_asked || is_loose || matches!(edge_arcs, EdgeArcs::Arch(_))
}
