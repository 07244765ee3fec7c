//! The thesis's method: the drawing grows point by point, each beyond the box of those before it.

mod blocks;
mod fold;
mod place;
mod sequence;

use super::lattice::GridCell;
use super::points::Points;
use crate::support::budget::Budget;

pub struct Expansion {
    pub cells: Vec<GridCell>,
    pub edit_distance: f64,
    pub is_cheapest: bool,
}

pub fn snap(points: &Points, folds: bool, budget: &Budget) -> Expansion {
    let sequence = sequence::cheapest(points, points.cell, budget);
    let (cells, edit_distance) = place::in_sequence(points, &sequence.steps, points.cell);
    let mut cells = blocks::open(points, cells);
    if folds {
        let positions = points.for_each_node(|point, _| points.at[point]);
        for axis in 0..2 {
            fold::along(axis, &mut cells, &positions, points.cell);
        }
    }
    Expansion { cells, edit_distance, is_cheapest: sequence.is_cheapest }
}
