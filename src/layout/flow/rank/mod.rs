//! Phase 2, rank: gives each node a level, so that edges are as short as possible in total.
//!
//! Source: the network simplex ranking of Gansner and others (1993), section 2.3.
//! Needs: an orientation of the skeleton without cycles. There may be levels to hold.
//! Guarantees: without constraints about levels, every oriented edge points down, the terminals are alone on their
//! levels, and no level is empty. With them, each node's constraint holds, and each edge with a say spans its least
//! length unless its ends share a level; then an edge may be flat, and a back edge may lie on no cycle.

mod demands;
mod held;

pub use held::HeldLevels;

use demands::Demands;

use super::graph::FlowGraph;
use super::layered_graph::remove_empty_levels;
use super::orient::{Orientation, Skeleton};
use crate::support::budget::Budget;
use crate::support::lists::Lists;
use crate::support::network_simplex::NetworkSimplex;

/// Of the whole graph.
pub struct Ranking {
    pub orientation: Orientation,
    pub ranks: Vec<usize>,
}

pub fn shortest_edges(skeleton: &Skeleton, orientation: Orientation, held: &HeldLevels, budget: &Budget) -> Ranking {
    let graph = skeleton.whole;
    let demands = match &skeleton.contraction {
        Some(contraction) => Demands::of_contraction(graph, contraction, &orientation),
        None => Demands::of_edges(graph, &orientation),
    };
    let point_of = |node: usize| skeleton.contraction.as_ref().map_or(node, |contraction| contraction.leader_of[node]);

    let mut simplex = NetworkSimplex::new(demands.points + held.count);
    held.hold(graph, &mut simplex, demands.points, point_of);
    for demand in &demands.list {
        simplex.separate(demand.ends.up, demand.ends.down, demand.length);
        simplex.shorten(demand.ends.up, demand.ends.down, demand.weight);
    }
    let positions = match simplex.solve(budget) {
        Some(optimum) => optimum.positions,
        None => longest_paths(&demands, |node| held.of_node(node)),
    };

    let of_nodes = (0..graph.nodes.len()).map(|node| positions[point_of(node)]);
    let top = of_nodes.clone().min().unwrap_or(0);
    let mut ranks: Vec<usize> = of_nodes.map(|position| (position - top) as usize).collect();
    if skeleton.contraction.is_none() {
        remove_empty_levels(&mut ranks, []);
        return Ranking { orientation, ranks };
    }
    // The skeleton lacks some edges, so the ranks tell which way each points.
    let is_back = graph.edges.iter().map(|edge| ranks[edge.source] > ranks[edge.target]).collect();
    Ranking { orientation: Orientation { is_back, ..orientation }, ranks }
}

/// Ranks in which the nodes that are not held get new levels, right below the nodes that lead to them. Their edges then
/// cross less, but the held levels move apart. `None` unless just some nodes are held, and nothing else constrains them.
pub fn between_held_levels(graph: &FlowGraph, orientation: &Orientation, held: &HeldLevels) -> Option<Vec<usize>> {
    /// New levels between two held ones.
    const ROOM: usize = 4;
    if held.count == 0 || !held.levels.contains(&None) || graph.has_level_constraints() {
        return None;
    }
    let spread_level = |node: usize| Some((held.of_node(node)? + 1) * (ROOM + 1));
    let positions = longest_paths(&Demands::of_edges(graph, orientation), spread_level);
    let mut ranks: Vec<usize> = positions.into_iter().map(|position| position as usize).collect();
    remove_empty_levels(&mut ranks, []);
    Some(ranks)
}

/// The quick form: each point's position by the longest path from the top. A held node is no higher than its level.
fn longest_paths(demands: &Demands, held_level: impl Fn(usize) -> Option<usize>) -> Vec<i64> {
    let Demands { list, points, is_framed } = demands;
    let order = Lists::group(*points, list.iter().map(|demand| (demand.ends.up, demand.ends.down))).topological_order();
    let leaving = Lists::group(*points, list.iter().enumerate().map(|(index, demand)| (demand.ends.up, index)));
    // A frame's upper border takes the position above the first level.
    let first = i64::from(*is_framed);
    let mut positions: Vec<i64> =
        (0..*points).map(|point| held_level(point).map_or(0, |level| first + level as i64)).collect();
    let mut entering = vec![0; *points];
    for &point in &order {
        for demand in leaving[point].iter().map(|&index| list[index]) {
            positions[demand.ends.down] = positions[demand.ends.down].max(positions[point] + demand.length);
            entering[demand.ends.down] += 1;
        }
    }
    if *is_framed {
        // The frame's demands would count as edges below.
        return positions;
    }
    // A node with more edges out than in shortens them in total by dropping as far as it can.
    for &point in order.iter().rev() {
        if held_level(point).is_none() && leaving[point].len() > entering[point] {
            let limits = leaving[point].iter().map(|&index| positions[list[index].ends.down] - list[index].length);
            positions[point] = limits.min().unwrap_or(0);
        }
    }
    positions
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::flow::fixtures::cases;
    use crate::layout::flow::graph::Level;
    use crate::layout::flow::orient::break_cycles;

    #[test]
    fn edges_point_down_terminals_are_alone_and_no_level_is_empty() {
        for case in cases() {
            let Ranking { orientation, ranks } = case.ranked();
            for (edge, _) in case.graph.proper_edges() {
                let ends = orientation.ends(&case.graph, edge);
                assert!(ranks[ends.up] < ranks[ends.down], "case {}, edge {edge}", case.seed);
            }
            let last = *ranks.iter().max().unwrap();
            assert!((0..last).all(|level| ranks.contains(&level)), "case {}", case.seed);
            if let Some(terminals) = orientation.terminals {
                for (node, &rank) in ranks.iter().enumerate() {
                    assert_eq!((rank == 0, rank == last), (node == terminals.up, node == terminals.down));
                }
            }
        }
    }

    #[test]
    fn constraints_about_levels_hold() {
        for mut case in cases() {
            let mut random = case.random();
            for node in &mut case.graph.nodes {
                let levels = [Level::First, Level::Last, Level::Shared(0), Level::Shared(1)];
                node.level = levels.get(random.below(12)).copied().unwrap_or(Level::Any);
            }
            for edge in &mut case.graph.edges {
                edge.constraints.min_length = random.below(4);
            }
            let ranks = case.ranked().ranks;
            let nodes = &case.graph.nodes;
            let share_level = |a: usize, b: usize| nodes[a].level != Level::Any && nodes[a].level == nodes[b].level;
            for a in 0..nodes.len() {
                for b in 0..nodes.len() {
                    let is_no_lower =
                        nodes[a].level == Level::First || nodes[b].level == Level::Last || share_level(a, b);
                    assert!(!is_no_lower || ranks[a] <= ranks[b], "case {}, nodes {a} and {b}", case.seed);
                }
            }
            for (_, edge) in case.graph.proper_edges() {
                let is_long_enough = ranks[edge.source].abs_diff(ranks[edge.target]) >= edge.constraints.min_length;
                assert!(is_long_enough || share_level(edge.source, edge.target), "case {}", case.seed);
            }
        }
    }

    #[test]
    fn held_levels_win_over_shorter_edges() {
        for case in cases() {
            // Each node gets a level to itself, in an order that its edges allow.
            let shortest = case.ranked().ranks;
            let mut nodes: Vec<usize> = (0..shortest.len()).collect();
            nodes.sort_by_key(|&node| shortest[node]);
            let levels = (0..nodes.len()).map(|node| nodes.iter().position(|&other| other == node)).collect();
            let held = HeldLevels { levels, count: nodes.len() };
            let skeleton = Skeleton::of(&case.graph);
            let ranks = shortest_edges(&skeleton, break_cycles(&skeleton, None), &held, &case.budget()).ranks;
            assert_eq!(ranks.into_iter().map(Some).collect::<Vec<_>>(), held.levels, "case {}", case.seed);
        }
    }
}
