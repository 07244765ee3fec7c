//! Undoes the stretch of expansion by joining neighbouring columns or rows.
//!
//! Guarantees: cells stay distinct, no pair changes sides, and no gap shrinks below its whole cells in the input.

use foldhash::{HashSet, HashSetExt};

use crate::geometry::Point;
use crate::layout::grid::lattice::GridCell;

pub fn along(axis: usize, cells: &mut [GridCell], positions: &[Point], cell: f64) {
    let before = cells.to_vec();
    let mut order: Vec<usize> = (0..cells.len()).collect();
    order.sort_unstable_by_key(|&node| before[node][axis]);
    let mut taken = HashSet::with_capacity(cells.len());
    // The last line before and after folding.
    let mut last: Option<(i64, i64)> = None;
    // The most that any node so far lies beyond its input position, in cells. Keeping this up, and not only the gap
    // between neighbours, stops a row of small gaps from folding into one line.
    let mut lead = f64::NEG_INFINITY;
    for nodes in order.chunk_by(|&a, &b| before[a][axis] == before[b][axis]) {
        let old = before[nodes[0]][axis];
        let inputs = nodes.iter().map(|&node| positions[node][axis] / cell);
        let new = last.map_or(old, |(last_old, last_new)| {
            let wanted = (inputs.clone().fold(f64::INFINITY, f64::min) + lead + 1e-9).floor() as i64;
            let nearest = wanted.clamp(last_new, last_new + old - last_old);
            nearest + i64::from(nodes.iter().any(|&node| taken.contains(&(nearest, before[node][1 - axis]))))
        });
        for &node in nodes {
            cells[node][axis] = new;
            taken.insert((new, before[node][1 - axis]));
        }
        lead = inputs.map(|input| new as f64 - input).fold(lead, f64::max);
        last = Some((old, new));
    }
}
