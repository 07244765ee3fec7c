//! Phase 3, order: orders each level to reduce crossings, and moves vertices between levels where that helps.
//!
//! Source: barycentre sweeps (Sugiyama and others, 1981) give the starts. Where Gansner and others (1993) then
//! transpose neighbours, a local search here reinserts whole vertices; see `insertion.rs` and `branches.rs`.
//! Needs: a layered graph. Given a seed, it keeps that order and searches only for what the seed leaves open.
//! Guarantees: the constraints hold, every arc still points down, and no level is empty. Without a seed, the request's
//! order is returned unless another has fewer crossings or a more central main path.

mod arrangement;
mod branches;
mod centring;
mod constraints;
mod improve;
mod insertion;
mod ordering_graph;
mod precedence;
mod request_order;
mod search;
mod seed;
mod seeded;
mod stage;
mod sweeps;
mod two_layer;

pub use constraints::Constraints;
pub use ordering_graph::OrderingGraph;
pub use seed::Seed;

use arrangement::Order;

use super::dominators::Dominators;
use super::flat;
use super::graph::FlowGraph;
use super::layered_graph::{LayeredGraph, Rows};
use super::orient::Orientation;
use super::settings::{Aim, Settings};
use crate::geometry::axes::UpDown;
use crate::support::budget::Budget;

pub struct Ordered {
    /// With the levels that the search chose.
    pub layered: LayeredGraph,
    pub rows: Rows,
    /// `None` if there was no budget for them.
    pub dominators: Option<UpDown<Dominators>>,
    /// Edges whose `order` was not kept.
    pub overruled: Vec<usize>,
    /// They are not counted if a seed left nothing open.
    pub crossings: u64,
    /// Edges that have left the course that the seed gave them.
    pub displaced: Vec<usize>,
}

pub fn reduce_crossings(
    graph: &FlowGraph,
    orientation: &Orientation,
    mut layered: LayeredGraph,
    seed: Option<&Seed>,
    aim: Aim,
    settings: &Settings,
    budget: &Budget,
) -> Ordered {
    let mut constraints = Constraints::new(graph, orientation, &layered, aim, budget);
    if let Some(seed) = seed {
        constraints.pin(seed.placed_nodes(), &layered);
    }
    let mut dominators = Dominators::both_ways(&layered, budget).ok();
    let mut ordering = OrderingGraph::new(graph, &layered, &constraints, settings.style.node_gap);
    if aim.is_narrow {
        ordering.nest_arcs(&layered.levels);
    }
    let mut displaced_arcs = Vec::new();
    let Order { mut rows, levels, crossings } = budget.sharing(ordering.search_share(), |budget| match seed {
        Some(seed) => seeded::complete(seed, graph, &layered, &ordering, &mut displaced_arcs, budget),
        None => search::afresh(&ordering, &layered.levels, dominators.as_ref(), aim.effort, settings.seed, budget),
    });
    let displaced = displaced_arcs.iter().map(|&arc| layered.arcs[arc as usize].edge).collect();

    layered.levels = levels;
    layered.remove_empty_rows(graph, &mut rows);
    if !layered.arches.is_empty() {
        flat::find_bridges(graph, &mut layered, &mut rows);
        // That has numbered the vertices anew.
        if dominators.is_some() {
            dominators = Dominators::both_ways(&layered, budget).ok();
        }
    }
    Ordered { layered, rows, dominators, overruled: constraints.precedence.overruled, crossings, displaced }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::flow::fixtures::cases;

    fn place(rows: &Rows, level: usize, key: usize) -> usize {
        rows[level].iter().position(|&other| other as usize == key).unwrap()
    }

    /// Compares all pairs of segments.
    fn count_crossings(layered: &LayeredGraph, rows: &Rows) -> u64 {
        let place_of_arc = |arc: usize, level: usize| {
            let ends = layered.arcs[arc].ends;
            let end = [ends.up, ends.down].into_iter().find(|&end| layered.levels[end] == level);
            place(rows, level, end.unwrap_or(layered.levels.len() + arc)) as i64
        };
        let mut crossings = 0;
        for lower in 1..rows.len() {
            let mut segments: Vec<UpDown<i64>> = Vec::new();
            for arc in 0..layered.arcs.len() {
                let passed = layered.dummy_levels(arc);
                if (passed.start..=passed.end).contains(&lower) {
                    let new = UpDown::new(place_of_arc(arc, lower - 1), place_of_arc(arc, lower));
                    crossings += segments.iter().filter(|old| (old.up - new.up) * (old.down - new.down) < 0).count();
                    segments.push(new);
                }
            }
        }
        crossings as u64
    }

    #[test]
    fn arcs_point_down_and_each_level_holds_just_its_items() {
        for case in cases() {
            let Ordered { layered, rows, .. } = case.ordered();
            let mut expected = vec![Vec::new(); rows.len()];
            for (vertex, &level) in layered.levels.iter().enumerate() {
                expected[level].push(vertex as u32);
            }
            assert!(!expected.contains(&Vec::new()), "case {}: an empty level", case.seed);
            for (index, arc) in layered.arcs.iter().enumerate() {
                assert!(layered.levels[arc.ends.up] < layered.levels[arc.ends.down], "case {}", case.seed);
                for level in layered.dummy_levels(index) {
                    expected[level].push((layered.levels.len() + index) as u32);
                }
            }
            for (mut row, expected) in rows.into_iter().zip(expected) {
                row.sort_unstable();
                assert_eq!(row, expected, "case {}", case.seed);
            }
        }
    }

    #[test]
    fn the_request_s_order_gives_way_only_to_fewer_crossings() {
        for mut case in cases().filter(|case| case.graph.main_path.is_empty() && case.work == u64::MAX) {
            let searched = case.ordered();
            let (orientation, layered) = (case.ranked().orientation, case.layered());
            case.work = 0;
            let requested =
                reduce_crossings(&case.graph, &orientation, layered, None, case.aim(), &case.settings, &case.budget());
            let after = count_crossings(&searched.layered, &searched.rows);
            let before = count_crossings(&requested.layered, &requested.rows);
            assert!(after < before || searched.rows == requested.rows, "case {}: {after} for {before}", case.seed);
        }
    }

    #[test]
    fn nodes_keep_the_order_of_their_columns() {
        for mut case in cases() {
            case.add_columns();
            let Ordered { rows, .. } = case.ordered();
            for row in rows {
                let nodes = row.iter().filter_map(|&key| case.graph.nodes.get(key as usize));
                assert!(nodes.map(|node| node.column).is_sorted(), "case {}", case.seed);
            }
        }
    }

    #[test]
    fn nodes_keep_the_order_and_the_levels_of_a_seed() {
        for case in cases() {
            let (orientation, layered) = (case.ranked().orientation, case.layered());
            let levels = layered.levels.clone();
            // Every third node is left open, and the others stand against the request's order.
            let node_xs = (0..case.graph.nodes.len()).map(|node| (node % 3 > 0).then_some(-(node as f64))).collect();
            let mut arc_xs = crate::support::lists::Lists::new();
            for _ in &layered.arcs {
                arc_xs.push([]);
            }
            let seed = Seed { node_xs, arc_xs, added: vec![0] };
            let budget = case.budget();
            let ordered =
                reduce_crossings(&case.graph, &orientation, layered, Some(&seed), case.aim(), &case.settings, &budget);
            for a in seed.placed_nodes() {
                for b in seed.placed_nodes().filter(|&b| b < a && levels[a] == levels[b]) {
                    let level = ordered.layered.levels[a];
                    assert!(place(&ordered.rows, level, a) < place(&ordered.rows, level, b), "case {}", case.seed);
                }
            }
        }
    }
}
