//! Opens each point that stands for several nodes into a near-square block of cells.

use super::{Cell, Points};

/// Each node's cell. Whatever comes after a block in an axis's order moves on, so no pair changes sides.
pub fn open(points: &Points, mut corners: Vec<Cell>) -> Vec<Cell> {
    let extents = |point: usize| {
        let count = points.nodes[point].len();
        let columns = (count - 1).isqrt() + 1;
        [columns, count.div_ceil(columns)]
    };
    for axis in [0, 1] {
        let mut shift = 0;
        for point in (0..corners.len()).map(|rank| points.ranked(axis, rank)) {
            corners[point][axis] += shift;
            shift += extents(point)[axis] as i64 - 1;
        }
    }
    let mut cells = vec![[0; 2]; points.nodes.items().len()];
    for (point, [column, row]) in corners.into_iter().enumerate() {
        let columns = extents(point)[0];
        for (place, &node) in points.nodes[point].iter().enumerate() {
            cells[node] = [column + (place % columns) as i64, row + (place / columns) as i64];
        }
    }
    cells
}
