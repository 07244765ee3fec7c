//! Cells in near-linear time for the nodes that the search did not reach. In blocks of doubling size, those still
//! waiting take the free cells nearest to them.

use super::board::{Board, FREE};
use super::windows::NodeInCell;
use crate::geometry::{Point, distance};
use crate::layout::grid::lattice::GridCell;
use crate::support::sort::SharedSort;

/// `waiting` has a point once for each cell that it lacks.
pub fn assign_all(nodes: &mut Vec<NodeInCell>, mut board: Board, points: &[Point], waiting: &[usize]) {
    let mut waiting: Vec<(GridCell, usize)> =
        waiting.iter().map(|&point| (board.nearest(points[point].map(|at| at.round() as i64)), point)).collect();
    let mut level = 0;
    while !waiting.is_empty() {
        let block = |&(cell, _): &(GridCell, usize)| cell.map(|line| line >> level);
        waiting.shared_sort_by_key(block);
        let mut still_waiting = Vec::new();
        for group in waiting.chunk_by_mut(|a, b| block(a) == block(b)) {
            let centre =
                [0, 1].map(|axis| group.iter().map(|(cell, _)| cell[axis] as f64).sum::<f64>() / group.len() as f64);
            let reach = 1.5 * (1i64 << level) as f64;
            let off_centre = |cell: &GridCell| distance(cell.map(|line| line as f64), centre);
            let mut free = Vec::new();
            for row in board.lines(1, centre[1], reach) {
                board.scan(row, board.lines(0, centre[0], reach), |column, lot| {
                    if lot == FREE {
                        free.push([column, row]);
                    }
                });
            }
            free.retain(|cell| off_centre(cell) <= reach);
            if free.len() > group.len() {
                free.select_nth_unstable_by(group.len(), |a, b| off_centre(a).total_cmp(&off_centre(b)).then(a.cmp(b)));
                free.truncate(group.len());
            }
            let (assigned, rest) = group.split_at_mut(free.len());
            in_strips(assigned, |&(_, point)| points[point]);
            in_strips(&mut free, |cell| cell.map(|line| line as f64));
            for (&(_, point), cell) in assigned.iter().zip(free) {
                board.take(cell, nodes.len());
                nodes.push(NodeInCell { point, at: points[point], cell });
            }
            still_waiting.extend_from_slice(rest);
        }
        waiting = still_waiting;
        level += 1;
    }
}

/// Sorts into upright strips, each from the top, so that two equally large sets pair up by their place.
fn in_strips<T>(items: &mut [T], at: impl Fn(&T) -> Point) {
    let by = |axis: usize, a: &T, b: &T| {
        at(a)[axis].total_cmp(&at(b)[axis]).then(at(a)[1 - axis].total_cmp(&at(b)[1 - axis]))
    };
    items.shared_sort_by(|a, b| by(0, a, b));
    for strip in items.chunks_mut(items.len().isqrt().max(1)) {
        strip.shared_sort_by(|a, b| by(1, a, b));
    }
}
