//! Phase 2, rank: gives each node a level, so that edges are as short as possible in total.
//!
//! Source: the network simplex ranking of Gansner and others (1993), section 2.3.
//! Needs: an orientation without cycles.
//! Guarantees: every oriented edge points down, the terminals are alone on their levels, and no level is empty.

use super::graph::FlowGraph;
use super::layered_graph::remove_empty_levels;
use super::network_simplex::NetworkSimplex;
use super::orient::Orientation;
use crate::layout::axes::UpDown;
use crate::model::budget::Budget;
use crate::model::lists::Lists;

/// What a level of an edge's length costs, where the tie-break costs 1. Less would let ties outweigh a real edge.
pub const EDGE_WEIGHT: i64 = 1024;

pub fn shortest_edges(graph: &FlowGraph, orientation: &Orientation, budget: &Budget) -> Vec<usize> {
    let demands = orientation.demands(graph);
    let mut simplex = NetworkSimplex::new(graph.nodes.len());
    demands.iter().for_each(|ends| simplex.separate(ends.up, ends.down, 1));
    // The demands after the edges' own are not drawn, so their length is free.
    let drawn = &demands[..graph.proper_edges().count()];
    let mut surplus = vec![0; graph.nodes.len()];
    for ends in drawn {
        surplus[ends.up] += 1;
        surplus[ends.down] -= 1;
    }
    // A node that could be anywhere between its neighbours goes up, next to the decision that leads to it.
    for (ends, (_, edge)) in drawn.iter().zip(graph.proper_edges()) {
        simplex.shorten(ends.up, ends.down, edge.weighted(EDGE_WEIGHT) + i64::from(surplus[ends.down] == 0));
    }
    let mut ranks = match simplex.solve(budget) {
        Some(optimum) => {
            let top = optimum.positions.iter().copied().min().unwrap_or(0);
            optimum.positions.iter().map(|&position| (position - top) as usize).collect()
        }
        None => longest_paths(graph.nodes.len(), &demands),
    };
    remove_empty_levels(&mut ranks, []);
    ranks
}

/// The quick form: longest paths from the top; then each node with more edges out than in drops as far as it can.
fn longest_paths(count: usize, demands: &[UpDown<usize>]) -> Vec<usize> {
    let below = Lists::group(count, demands.iter().map(|ends| (ends.up, ends.down)));
    let order = below.topological_order();
    let (mut ranks, mut entering) = (vec![0; count], vec![0; count]);
    for &node in &order {
        for &lower in &below[node] {
            ranks[lower] = ranks[lower].max(ranks[node] + 1);
            entering[lower] += 1;
        }
    }
    for &node in order.iter().rev().filter(|&&node| below[node].len() > entering[node]) {
        ranks[node] = below[node].iter().map(|&lower| ranks[lower] - 1).min().unwrap_or(0);
    }
    ranks
}
