//! Puts the points on the grid in the order of a sequence.
//!
//! Guarantees: distinct cells, since each point opens a new column or row, and no pair changes sides.

use std::collections::BTreeSet;

use super::sequence::{ExpansionStep, snap};
use crate::layout::grid::lattice::GridCell;
use crate::layout::grid::points::Points;

/// Each point's cell, and the sequence's cost.
pub fn in_sequence(points: &Points, steps: &[ExpansionStep], cell: f64) -> (Vec<GridCell>, f64) {
    let mut cells = vec![[0; 2]; points.at.len()];
    let mut placed: [BTreeSet<usize>; 2] = Default::default();
    let mut cost = 0.0;
    for &ExpansionStep { point, axis } in steps {
        cells[point] = match placed[axis].last().map(|&rank| points.ranked(axis, rank)) {
            None => points.at[point].map(|coordinate| points.round(coordinate)),
            Some(outermost) => {
                let (offset, error) = snap(points.at[outermost], points.at[point], axis, cell);
                cost += error;
                let mut wanted = [cells[outermost][0] + offset[0], cells[outermost][1] + offset[1]];
                let across = 1 - axis;
                let rank = points.rank(1 - axis, point);
                let line = |&rank: &usize| cells[points.ranked(across, rank)][across];
                let before = placed[across].range(..rank).next_back().map_or(i64::MIN, line);
                let after = placed[across].range(rank..).next().map_or(i64::MAX, line);
                wanted[across] = wanted[across].clamp(before, after);
                wanted
            }
        };
        for (axis, ranks) in placed.iter_mut().enumerate() {
            ranks.insert(points.rank(axis, point));
        }
    }
    (cells, cost)
}
