//! Lays the far side of each tree over its near side. The two are packed as separate trees, and never meet.

use super::cell_forest::CellForest;
use crate::layout::packing::{Cells, Packing};
use crate::support::lists::Lists;

/// Moves each root and its copy to one x, as far left as the trees before them allow. No tree changes its shape.
/// `neighbours` are the adjacent cells within each side.
pub fn join_sides(plan: &CellForest, cells: &Cells, neighbours: &[[usize; 2]], packing: &mut Packing) {
    let (roots, copies) = plan.roots_and_copies();
    let lefts = &mut packing.lefts;
    // From here on, each cell's left side is counted from that of its root.
    let mut trees = vec![0; plan.count()];
    let mut root_lefts = vec![0; roots.len()];
    let mut tree = 0;
    let mut origin = 0;
    for cell in 0..plan.count() {
        if plan.is_root(cell) {
            tree = if cell == roots[0] || cell == copies[0] { 0 } else { tree + 1 };
            origin = lefts[cell];
        }
        trees[cell] = tree;
        lefts[cell] -= origin;
        root_lefts[tree] = root_lefts[tree].max(-lefts[cell]);
    }

    let pairs = neighbours.iter().filter(|&&[left, right]| trees[left] != trees[right]);
    let before = Lists::group(roots.len(), pairs.map(|&[left, right]| (trees[right], [left, right])));
    for tree in 0..roots.len() {
        for &[left, right] in &before[tree] {
            let free = root_lefts[trees[left]] + lefts[left] + cells.widths[left] + cells.gap;
            root_lefts[tree] = root_lefts[tree].max(free - lefts[right]);
        }
    }

    packing.breadth = 0;
    for cell in 0..plan.count() {
        lefts[cell] += root_lefts[trees[cell]];
        packing.breadth = packing.breadth.max(lefts[cell] + cells.widths[cell]);
    }
    // The contours were those of the sides next to each other. All cells are sure to include the outermost.
    packing.contours = [plan.forest.nodes().to_vec(), plan.forest.nodes().to_vec()];
}
