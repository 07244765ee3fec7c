//! Opens each point that stands for several nodes into a near-square block of cells.

use crate::layout::grid::lattice::GridCell;
use crate::layout::grid::points::Points;

/// Each node's cell. Whatever comes after a block in an axis's order moves on, so no pair changes sides.
pub fn open(points: &Points, mut corners: Vec<GridCell>) -> Vec<GridCell> {
    for axis in [0, 1] {
        let mut shift = 0;
        for point in (0..corners.len()).map(|rank| points.ranked(axis, rank)) {
            corners[point][axis] += shift;
            shift += points.block(point)[axis] as i64 - 1;
        }
    }
    points.for_each_node(|point, place| {
        [0, 1].map(|axis| corners[point][axis] + points.place_in_block(point, place)[axis] as i64)
    })
}
