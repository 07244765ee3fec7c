//! Gives each node a level, so that edges are as short as possible in total (Gansner, Koutsofios, North and Vo, 1993).
//!
//! Guarantees: every arc points down, and no level is empty.

use super::graph::FlowGraph;
use super::layered_graph::close_up;
use super::network_simplex::NetworkSimplex;
use super::orient::Orientation;
use crate::model::budget::Budget;
use crate::model::lists::Lists;

/// Large enough that the tie-break hardly ever outweighs an edge.
const EDGE_WEIGHT: i64 = 1024;

pub fn shortest(chart: &FlowGraph, orientation: &Orientation, budget: &Budget) -> Vec<usize> {
    let arcs = orientation.arcs(chart);
    let mut tension = NetworkSimplex::new(chart.nodes.len());
    arcs.iter().for_each(|&[upper, lower]| tension.separate(upper, lower, 1));
    // The arcs after the edges' own are not drawn, so their length is free.
    let drawn = &arcs[..chart.proper_edges().count()];
    let mut surplus = vec![0; chart.nodes.len()];
    drawn
        .iter()
        .for_each(|&[upper, lower]| (surplus[upper], surplus[lower]) = (surplus[upper] + 1, surplus[lower] - 1));
    // A node that could be anywhere between its neighbours goes up, next to the decision that leads to it.
    drawn
        .iter()
        .for_each(|&[upper, lower]| tension.shorten(upper, lower, EDGE_WEIGHT + i64::from(surplus[lower] == 0)));
    let mut ranks = match tension.solve(budget) {
        Some(optimum) => {
            let top = optimum.positions.iter().copied().min().unwrap_or(0);
            optimum.positions.iter().map(|&position| (position - top) as usize).collect()
        }
        None => quick(chart.nodes.len(), &arcs),
    };
    close_up(&mut ranks);
    ranks
}

/// Longest paths from the top; then each node with more arcs out than in drops as far as it can.
fn quick(count: usize, arcs: &[[usize; 2]]) -> Vec<usize> {
    let below = Lists::group(count, arcs.iter().map(|&arc| arc.into()));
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
