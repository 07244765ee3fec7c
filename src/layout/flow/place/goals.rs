//! Where the entries of an update were. Placement moves nodes least, and after them the edges that passed their rows.

use super::auxiliary::SEGMENT;
use super::blocks::Blocks;
use crate::geometry::axes::LeftRight;
use crate::geometry::direction::Direction;
use crate::layout::flow::layered_graph::Item;
use crate::layout::flow::proper::ProperLayering;
use crate::layout::flow::update::rows::PreviousRows;
use crate::support::budget::Budget;

/// What a unit away from the previous x costs. Each outweighs all that comes after it.
const NODE_HOLD: i64 = 1 << 24;
const EDGE_HOLD: i64 = 1 << 12;

/// Each block's x, and what to add to it for the earlier frame.
pub fn near_previous_xs(
    blocks: &Blocks,
    layering: &ProperLayering,
    previous: &[Option<f64>],
    budget: &Budget,
) -> (Vec<i64>, f64) {
    let known = previous.iter().enumerate().filter_map(|(entry, x)| Some((entry, (*x)? - blocks.shift(entry))));
    let is_node = |entry: usize| layering.entries()[entry].is_node;
    // Blocks are whole units apart, and the earlier frame need not begin at one. Most nodes tell where it does.
    let mut fractions: Vec<f64> =
        known.clone().filter(|&(entry, _)| is_node(entry)).map(|(_, x)| (x + 0.25).rem_euclid(1.0)).collect();
    fractions.sort_by(f64::total_cmp);
    let fraction = fractions.get(fractions.len() / 2).map_or(0.0, |fraction| fraction - 0.25);
    let goals = known.map(|(entry, x)| (blocks.of_entry[entry], x, if is_node(entry) { NODE_HOLD } else { EDGE_HOLD }));
    let lanes = blocks
        .column_walls
        .iter()
        .zip(&layering.graph.wall_goals)
        .filter_map(|(&side, x)| Some((side, (*x)?, EDGE_HOLD)));
    let mut goals: Vec<(usize, i64, i64)> =
        goals.chain(lanes).map(|(block, x, weight)| (block, (x - fraction).round() as i64, weight)).collect();
    goals.sort_by_key(|&(.., weight)| weight);

    let (mut simplex, origin) = (blocks.problem(1, SEGMENT), blocks.count + 2);
    goals.iter().for_each(|&(block, x, weight)| simplex.align(origin, block, x, LeftRight::both(weight)));
    let Some(optimum) = simplex.solve(budget) else { return (blocks.pushed(&goals), fraction) };
    let mut xs: Vec<i64> = optimum.positions.iter().map(|x| x - optimum.positions[origin]).collect();
    let mut is_held = vec![false; origin];
    goals.iter().for_each(|&(block, ..)| is_held[block] = true);
    blocks.move_to_medians(&mut xs, |block| is_held[block]);
    (xs, fraction)
}

/// For each entry. A dummy vertex has none where its edge did not pass the row vertically, unless it is a label.
pub fn previous_xs(layering: &ProperLayering, direction: Direction) -> Vec<Option<f64>> {
    let (graph, entries) = (layering.graph, layering.entries());
    let previous = PreviousRows::new(graph, layering.rows.len(), |node| layering.row_of(layering.vertex_entries[node]));
    let mut ys: Vec<Option<f64>> = previous.of_row.iter().map(|row| row.map(|(y, _)| y)).collect();
    let mut xs = vec![None; entries.len()];
    for (index, entry) in entries.iter().enumerate() {
        match entry.item {
            Item::Vertex(vertex) if !graph.is_border(vertex) => {
                xs[index] = graph.nodes.get(vertex).and_then(|node| node.previous).map(|previous| previous.goal[0]);
            }
            Item::Dummy(arc) if entry.is_label && entry.reach.left > 0.0 => {
                let edge = layering.edge_of(arc);
                let label = previous.course(edge, direction).and(edge.previous.as_ref()).and_then(|route| route.label);
                if let Some([x, y]) = label.map(|centre| direction.unturn(centre)) {
                    (xs[index], ys[entry.row]) = (Some(x), Some(y));
                }
            }
            _ => {}
        }
    }
    for arc in (0..layering.paths.len()).filter(|&arc| !layering.dummies_of(arc).is_empty()) {
        let Some(mut course) = previous.course(layering.edge_of(arc), direction) else { continue };
        for &entry in layering.dummies_of(arc) {
            let passing = ys[entries[entry].row].and_then(|y| course.at(y));
            xs[entry] = xs[entry].or(passing.filter(|&(_, is_vertical)| is_vertical).map(|(x, _)| x));
        }
    }
    xs
}
