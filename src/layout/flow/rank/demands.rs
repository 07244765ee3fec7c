//! What a ranking has to meet, as least distances between points. The first points are the nodes.

use crate::geometry::axes::{UpDown, UpOrDown};
use crate::layout::flow::graph::{FlowGraph, Level};
use crate::layout::flow::orient::{Contraction, Orientation};

/// What a level of an edge's length costs, where a tie-break costs 1. Less would let ties outweigh a real edge.
const EDGE_WEIGHT: i64 = 1024;

/// The lower point must be at least `length` below the upper one, and each level between them costs `weight`.
#[derive(Clone, Copy)]
pub struct Demand {
    pub ends: UpDown<usize>,
    pub length: i64,
    pub weight: i64,
}

pub struct Demands {
    pub list: Vec<Demand>,
    pub points: usize,
    /// Two more points, for the first and the last level, hold all nodes between them.
    pub is_framed: bool,
}

impl Demands {
    /// For a graph without constraints about levels.
    pub fn of_edges(graph: &FlowGraph, orientation: &Orientation) -> Self {
        let mut list: Vec<Demand> =
            orientation.demands(graph).into_iter().map(|ends| Demand { ends, length: 1, weight: 0 }).collect();
        // The demands after those of the edges are not drawn, so their length is free.
        let mut surplus = vec![0; graph.nodes.len()];
        for demand in &list[..graph.proper_edges().count()] {
            surplus[demand.ends.up] += 1;
            surplus[demand.ends.down] -= 1;
        }
        // A node that could be anywhere between its neighbours goes up, next to the decision that leads to it.
        for (demand, (_, edge)) in list.iter_mut().zip(graph.proper_edges()) {
            demand.weight = edge.weighted(EDGE_WEIGHT) + i64::from(surplus[demand.ends.down] == 0);
        }
        Self { list, points: graph.nodes.len(), is_framed: false }
    }

    /// `orientation` is that of the contracted graph.
    pub fn of_contraction(whole: &FlowGraph, contraction: &Contraction, orientation: &Orientation) -> Self {
        let count = whole.nodes.len();
        let mut list = Vec::new();
        let mut demand = |up: usize, down: usize, length: i64, weight: i64| {
            list.push(Demand { ends: UpDown::new(up, down), length, weight });
        };
        let mut is_below_another = vec![false; count];
        for (index, edge) in contraction.graph.proper_edges() {
            let ends = orientation.ends(&contraction.graph, index);
            is_below_another[ends.down] = true;
            let length = edge.constraints.min_length.max(usize::from(edge.main));
            demand(ends.up, ends.down, length as i64, edge.weighted(EDGE_WEIGHT));
        }

        let leader_on = |level: Level| whole.nodes.iter().position(|node| node.level == level);
        let top = leader_on(Level::First).unwrap_or(count);
        let bottom = leader_on(Level::Last).unwrap_or(count + 1);
        demand(top, bottom, 0, 1);
        for node in (0..count).filter(|&node| contraction.leader_of[node] == node) {
            match whole.nodes[node].level {
                Level::Border(UpOrDown::Up) => demand(node, top, 1, 1),
                Level::Border(UpOrDown::Down) => demand(bottom, node, 1, 1),
                Level::First | Level::Last => {}
                Level::Any | Level::Shared(_) => {
                    // What nothing holds down goes to the top.
                    demand(top, node, 0, i64::from(!is_below_another[node]));
                    demand(node, bottom, 0, 0);
                }
            }
        }
        Self { list, points: count + 2, is_framed: true }
    }
}
