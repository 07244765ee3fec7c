//! Phase 2, rank: gives each node a level, so that edges are as short as possible in total.
//!
//! Source: the network simplex ranking of Gansner and others (1993), section 2.3.
//! Needs: an orientation without cycles.
//! Guarantees: every oriented edge points down, the terminals are alone on their levels, and no level is empty.

use super::graph::FlowGraph;
use super::layered_graph::remove_empty_levels;
use super::orient::Orientation;
use super::update::levels::PreviousLevels;
use crate::geometry::axes::UpDown;
use crate::support::budget::Budget;
use crate::support::lists::Lists;
use crate::support::network_simplex::NetworkSimplex;

/// What a level of an edge's length costs, where the tie-break costs 1. Less would let ties outweigh a real edge.
pub const EDGE_WEIGHT: i64 = 1024;

pub fn shortest_edges(graph: &FlowGraph, orientation: &Orientation, budget: &Budget) -> Vec<usize> {
    let demands = orientation.demands(graph);
    let previous = PreviousLevels::of(graph);
    let mut simplex = NetworkSimplex::new(graph.nodes.len() + previous.count);
    previous.hold(graph, &mut simplex, graph.nodes.len(), |node| node);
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
            let positions = &optimum.positions[..graph.nodes.len()];
            let top = positions.iter().copied().min().unwrap_or(0);
            positions.iter().map(|&position| (position - top) as usize).collect()
        }
        None => longest_paths(&previous.of_node, &demands),
    };
    remove_empty_levels(&mut ranks, []);
    ranks
}

/// For an update: new nodes get levels of their own, right below the nodes that lead to them. Their edges then cross
/// less, but more of the drawing moves. `None` if no node is new.
pub fn between_previous_levels(graph: &FlowGraph, orientation: &Orientation) -> Option<Vec<usize>> {
    /// New levels between two previous ones.
    const ROOM: usize = 4;
    let previous: Vec<_> =
        PreviousLevels::of(graph).of_node.into_iter().map(|level| Some((level? + 1) * (ROOM + 1))).collect();
    let mut ranks = previous.contains(&None).then(|| longest_paths(&previous, &orientation.demands(graph)))?;
    remove_empty_levels(&mut ranks, []);
    Some(ranks)
}

/// The quick form: longest paths from the top; then each node with more edges out than in drops as far as it can.
/// A node with a `previous` level is no higher than that, and does not drop.
fn longest_paths(previous: &[Option<usize>], demands: &[UpDown<usize>]) -> Vec<usize> {
    let count = previous.len();
    let below = Lists::group(count, demands.iter().map(|ends| (ends.up, ends.down)));
    let order = below.topological_order();
    let (mut ranks, mut entering) = (Vec::from_iter(previous.iter().map(|level| level.unwrap_or(0))), vec![0; count]);
    for &node in &order {
        for &lower in &below[node] {
            ranks[lower] = ranks[lower].max(ranks[node] + 1);
            entering[lower] += 1;
        }
    }
    for &node in order.iter().rev().filter(|&&node| previous[node].is_none() && below[node].len() > entering[node]) {
        ranks[node] = below[node].iter().map(|&lower| ranks[lower] - 1).min().unwrap_or(0);
    }
    ranks
}
