//! Phase 2, rank: gives each node a level, so that edges are as short as possible in total.
//!
//! Source: the network simplex ranking of Gansner and others (1993), section 2.3.
//! Needs: an orientation without cycles.
//! Guarantees: every oriented edge points down, the terminals are alone on their levels, and no level is empty.

use foldhash::{HashMap, HashMapExt};

use super::graph::{FlowGraph, FlowNode, Level};
use super::layered_graph::remove_empty_levels;
use super::orient::{self, Orientation};
use super::update::levels::PreviousLevels;
use crate::geometry::axes::{UpDown, UpOrDown};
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

/// From the top.
fn tier(level: Level) -> u8 {
    match level {
        Level::Border(UpOrDown::Up) => 0,
        Level::First => 1,
        Level::Any | Level::Shared(_) => 2,
        Level::Last => 3,
        Level::Border(UpOrDown::Down) => 4,
    }
}

/// Phases 1 and 2 for any graph. `rank` ranks one without constraints.
pub fn orient_and_rank(
    graph: &FlowGraph,
    budget: &Budget,
    rank: impl FnOnce(&Orientation) -> Vec<usize>,
) -> (Orientation, Vec<usize>) {
    if graph.has_level_constraints() {
        return with_constraints(graph, budget);
    }
    let orientation = orient::break_cycles(graph);
    let ranks = rank(&orientation);
    (orientation, ranks)
}

pub fn with_constraints(graph: &FlowGraph, budget: &Budget) -> (Orientation, Vec<usize>) {
    let (count, mut leaders) = (graph.nodes.len(), HashMap::new());
    let lead = |(index, node): (usize, &FlowNode)| {
        if node.level == Level::Any { index } else { *leaders.entry(node.level).or_insert(index) }
    };
    let leader_of: Vec<usize> = graph.nodes.iter().enumerate().map(lead).collect();
    let edges =
        graph.proper_edges().filter(|(_, edge)| edge.constraints.is_constraint || edge.main).map(|(_, edge)| {
            let [source, target] = edge.ends().map(|end| leader_of[end]);
            if tier(graph.nodes[source].level) > tier(graph.nodes[target].level) {
                edge.between(target, source)
            } else {
                edge.between(source, target)
            }
        });
    let main_path = graph.main_path.iter().map(|&node| leader_of[node]).collect();
    let nodes = graph.nodes.iter().map(|node| FlowNode { previous: node.previous, ..FlowNode::default() });
    let contracted = FlowGraph { nodes: nodes.collect(), edges: edges.collect(), main_path, ..FlowGraph::default() };
    let orientation = Orientation { is_back: orient::close_cycles(&contracted), terminals: None };

    // Each with its ends, its least length and its weight.
    let mut demands: Vec<(UpDown<usize>, usize, i64)> = Vec::new();
    let mut is_below_another = vec![false; count];
    for (index, edge) in contracted.proper_edges() {
        let ends = orientation.ends(&contracted, index);
        is_below_another[ends.down] = true;
        demands.push((ends, edge.constraints.min_length.max(edge.main.into()), edge.weighted(EDGE_WEIGHT)));
    }
    let [top, bottom] = [(Level::First, count), (Level::Last, count + 1)]
        .map(|(level, spare)| leaders.get(&level).copied().unwrap_or(spare));
    demands.push((UpDown::new(top, bottom), 0, 1));
    for node in (0..count).filter(|&node| leader_of[node] == node) {
        match graph.nodes[node].level {
            Level::Border(UpOrDown::Up) => demands.push((UpDown::new(node, top), 1, 1)),
            Level::Border(UpOrDown::Down) => demands.push((UpDown::new(bottom, node), 1, 1)),
            Level::First | Level::Last => {}
            // What nothing holds down goes to the top.
            _ => demands.extend([
                (UpDown::new(top, node), 0, (!is_below_another[node]).into()),
                (UpDown::new(node, bottom), 0, 0),
            ]),
        }
    }

    let previous = PreviousLevels::of(graph);
    let mut simplex = NetworkSimplex::new(count + 2 + previous.count);
    previous.hold(graph, &mut simplex, count + 2, |node| leader_of[node]);
    for &(ends, length, weight) in &demands {
        simplex.separate(ends.up, ends.down, length as i64);
        simplex.shorten(ends.up, ends.down, weight);
    }
    let positions = simplex
        .solve(budget)
        .map_or_else(|| constrained_longest_paths(&previous.of_node, &demands), |optimum| optimum.positions);
    let first = leader_of.iter().map(|&leader| positions[leader]).min().unwrap_or(0);
    let ranks: Vec<usize> = leader_of.iter().map(|&leader| (positions[leader] - first) as usize).collect();
    let is_back = graph.edges.iter().map(|edge| ranks[edge.source] > ranks[edge.target]).collect();
    (Orientation { is_back, terminals: None }, ranks)
}

/// The quick form. A node with a `previous` level is no higher than that. The top and the bottom follow the nodes.
fn constrained_longest_paths(previous: &[Option<usize>], demands: &[(UpDown<usize>, usize, i64)]) -> Vec<i64> {
    let count = previous.len() + 2;
    let below = Lists::group(count, demands.iter().map(|&(ends, length, _)| (ends.up, (ends.down, length as i64))));
    let mut positions: Vec<i64> =
        previous.iter().chain(&[None; 2]).map(|level| level.map_or(0, |level| level as i64 + 1)).collect();
    for node in Lists::group(count, demands.iter().map(|(ends, ..)| (ends.up, ends.down))).topological_order() {
        for &(lower, length) in &below[node] {
            positions[lower] = positions[lower].max(positions[node] + length);
        }
    }
    positions
}
