//! Phase 5, place: gives each entry its x, with edges as short and upright as the order allows, in little width.
//!
//! Source: network simplex on an auxiliary graph (Gansner and others, 1993, section 4.2), here over vertical blocks
//! as in Brandes and Köpf (2001).
//! Needs: a proper layering, and the sides of the ports. There may be goals to stay near, and columns to stay in.
//! Guarantees: entries keep their order and their separation, and the main path is one vertical line, unless a
//! node on it is pinned. So is a plain step, unless it crosses the main path or another. A long edge is vertical between
//! its first and last gap, except where it crosses one of those or another long edge. A format may ask for centred levels
//! in place of those lines.

mod afresh;
mod auxiliary;
mod blocks;
mod goals;
mod medians;
mod quick;
mod verticals;

pub use auxiliary::arcs_to_straighten;
pub use goals::Goals;

use blocks::Blocks;

use super::dominators::Dominators;
use super::ports::{Assigned, PortSides};
use super::proper::ProperLayering;
use super::settings::{Aim, Settings};
use crate::geometry::axes::{UpDown, UpOrDown};
use crate::support::budget::Budget;

/// A smaller gap between nodes cannot spare the fraction of a unit by which a pinned node on either side moves into it.
const GAP_FOR_FRACTIONS: f64 = 2.0;

pub struct PlacedEntries {
    /// For each entry.
    pub xs: Vec<f64>,
    /// The x of each column's walls, from the left.
    pub column_walls: Vec<f64>,
}

pub fn assign_x(
    assigned: &Assigned,
    is_straight: &[bool],
    dominators: Option<&UpDown<Dominators>>,
    goals: Option<&Goals>,
    aim: Aim,
    settings: &Settings,
    budget: &Budget,
) -> PlacedEntries {
    let Assigned { layering, sides, .. } = assigned;
    if settings.interior.centres_levels && goals.is_none() && layering.columns.is_empty() {
        return PlacedEntries { xs: centred_rows(layering), column_walls: Vec::new() };
    }
    let may_join = |upper: usize, lower: usize| goals.is_none_or(|goals| goals.may_join(layering, upper, lower));
    let above = verticals::find(layering, sides, aim, may_join);
    let mut blocks = Blocks::new(layering, sides, &above, &auxiliary::edges(layering, is_straight, sides, dominators));
    let placed = match goals {
        Some(goals) => goals.place(&blocks, layering, budget),
        None => afresh::place(&mut blocks, assigned, aim, settings.style.edges, budget),
    };
    let mut xs: Vec<f64> =
        blocks.of_entry.iter().enumerate().map(|(entry, &block)| placed.x(block) + blocks.shift(entry)).collect();
    if let Some(goals) = goals
        && layering.graph.has_pinned_nodes()
        && settings.style.node_gap >= GAP_FOR_FRACTIONS
    {
        goals.meet_fractions(&blocks, layering, &mut xs);
    }
    if !sides.fixed.ends.is_empty() {
        for arc in 0..layering.paths.len() {
            meet_port(layering, sides, arc, UpOrDown::Down, &mut xs);
            meet_port(layering, sides, arc, UpOrDown::Up, &mut xs);
        }
    }
    PlacedEntries { xs, column_walls: blocks.column_walls.iter().map(|&wall| placed.x(wall)).collect() }
}

/// Each entry's x, with every row as narrow as it can be, and its middle at 0.
fn centred_rows(layering: &ProperLayering) -> Vec<f64> {
    let mut xs = vec![0.0; layering.entries().len()];
    for row in (0..layering.rows.len()).map(|row| layering.rows.range(row)).filter(|row| !row.is_empty()) {
        let (first, last) = (row.start, row.end - 1);
        for entry in first..last {
            xs[entry + 1] = xs[entry] + layering.separation(entry).ceil();
        }
        let (left, right) = (-layering.entries()[first].reach.left, xs[last] + layering.entries()[last].reach.right);
        let middle = left.midpoint(right).round();
        for x in &mut xs[row] {
            *x -= middle;
        }
    }
    xs
}

/// Blocks are at whole xs, and ports need not be. A long edge that misses its port by less than a unit moves over.
fn meet_port(layering: &ProperLayering, sides: &PortSides, arc: usize, end: UpOrDown, xs: &mut [f64]) {
    let Some(fixed) = sides.fixed_end(arc, end) else { return };
    let port = xs[layering.ends_of(arc)[end]] + fixed.x;
    let line = xs[layering.next_to_end(arc, end)];
    if (line - port).abs() >= 1.0 {
        return;
    }
    let dummies = layering.dummies_of(arc);
    for step in 0..dummies.len() {
        let dummy = dummies[if end == UpOrDown::Up { step } else { dummies.len() - 1 - step }];
        if xs[dummy] != line {
            break;
        }
        xs[dummy] = port;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::axes::LeftOrRight;
    use crate::layout::flow::fixtures::{Case, cases};

    fn place(case: &Case, assigned: &Assigned, goals: Option<&Goals>) -> PlacedEntries {
        let is_straight = vec![false; assigned.layering.paths.len()];
        assign_x(assigned, &is_straight, None, goals, case.aim(), &case.settings, &case.budget())
    }

    fn assert_separated(case: &Case, layering: &ProperLayering, xs: &[f64]) {
        for left in 0..xs.len() {
            if let Some(right) = layering.beside(left, LeftOrRight::Right) {
                assert!(xs[right] - xs[left] >= layering.separation(left), "case {}, entry {left}", case.seed);
            }
        }
    }

    #[test]
    fn entries_keep_their_separation_and_the_main_path_is_one_line() {
        for case in cases() {
            case.placed(|Assigned { layering, .. }, xs| {
                assert_separated(&case, layering, xs);
                for (arc, path) in layering.layered.arcs.iter().zip(layering.paths.iter()) {
                    assert!(!arc.main || path.iter().all(|&entry| xs[entry] == xs[path[0]]), "case {}", case.seed);
                }
            });
        }
    }

    #[test]
    fn entries_stay_between_the_walls_of_their_columns() {
        for mut case in cases() {
            case.add_columns();
            case.placed(|assigned, _| {
                let layering = &assigned.layering;
                let PlacedEntries { xs, column_walls: walls } = place(&case, assigned, None);
                assert_separated(&case, layering, &xs);
                for (index, entry) in layering.entries().iter().enumerate() {
                    let column = layering.columns[index];
                    assert!(walls[column] < xs[index] - entry.reach.left, "case {}", case.seed);
                    assert!(xs[index] + entry.reach.right < walls[column + 1], "case {}", case.seed);
                }
                for (column, width) in case.graph.columns.iter().enumerate() {
                    assert!(walls[column + 1] - walls[column] >= *width, "case {}", case.seed);
                }
            });
        }
    }

    #[test]
    fn goals_that_leave_room_are_met() {
        for case in cases() {
            case.placed(|assigned, xs| {
                let wanted: Vec<f64> = xs.iter().map(|x| 2.0 * x + 500.0).collect();
                let goals = Goals { xs: wanted.iter().copied().map(Some).collect(), are_tidy: true };
                assert_eq!(place(&case, assigned, Some(&goals)).xs, wanted, "case {}", case.seed);
            });
        }
    }
}
