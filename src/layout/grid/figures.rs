//! What lets a caller compare methods.

use super::lattice::{GridCell, Lattice};
use super::points::Points;
use crate::geometry::{distance, round2};
use crate::model::options::GridMethod;
use crate::model::stats::GridStats;
use crate::support::fenwick::FenwickTree;

pub fn stats(method: GridMethod, points: &Points, cells: &[GridCell], lattice: Lattice) -> GridStats {
    let [columns, rows] = [0, 1].map(|axis| {
        let lines = cells.iter().map(|cell| cell[axis]);
        lines.clone().max().zip(lines.min()).map_or(0, |(last, first)| (last - first + 1) as u64)
    });
    let sent = points.for_each_node(|point, _| points.sent[point]);
    let movements = sent.iter().zip(cells).map(|(&from, &cell)| distance(from, lattice.point(cell)));
    GridStats {
        method,
        budget_exhausted: false,
        cell: lattice.cell,
        columns,
        rows,
        mean_movement: round2(movements.clone().sum::<f64>() / cells.len().max(1) as f64),
        largest_movement: round2(movements.fold(0.0, f64::max)),
        side_changes: if matches!(method, GridMethod::Nearest | GridMethod::Tiles) {
            (0..2).map(|axis| side_changes(points, cells, axis)).sum()
        } else {
            0
        },
        optimal: None,
        edit_distance: None,
        touching: None,
    }
}

/// The pairs whose order along an axis was strictly one way and is now strictly the other.
fn side_changes(points: &Points, cells: &[GridCell], axis: usize) -> u64 {
    let mut lines: Vec<i64> = cells.iter().map(|cell| cell[axis]).collect();
    lines.sort_unstable();
    lines.dedup();
    // In loops of their own, the cache misses overlap.
    let mut nodes = Vec::with_capacity(cells.len());
    for point in (0..points.at.len()).map(|rank| points.ranked(axis, rank)) {
        nodes.extend(points.nodes[point].iter().map(|&node| (points.sent[point][axis], node)));
    }
    let moves: Vec<(f64, i64)> = nodes.into_iter().map(|(from, node)| (from, cells[node][axis])).collect();
    let mut seen = FenwickTree::sums(lines.len());
    let mut count = 0;
    let mut ranks = Vec::new();
    for level in moves.chunk_by(|a, b| a.0 == b.0).rev() {
        ranks.clear();
        ranks.extend(level.iter().map(|&(_, to)| lines.partition_point(|&line| line < to)));
        count += ranks.iter().map(|&rank| seen.before(rank)).sum::<i64>();
        for &rank in ranks.iter() {
            seen.add(rank, 1);
        }
    }
    count as u64
}
