//! The distinct points of the input, ranked along both axes.

use super::lattice::Lattice;
use crate::geometry::Point;
use crate::support::lists::Lists;
use crate::support::sort::SharedSort;

/// Points are numbered in (x, y) order.
pub struct Points {
    pub sent: Vec<Point>,
    /// From the origin, in square cells of this size.
    pub at: Vec<Point>,
    pub cell: f64,
    /// The nodes at each point, in request order.
    pub nodes: Lists,
    /// The points in (y, x) order, and each point's place in that.
    pub by_y: Vec<usize>,
    pub y_ranks: Vec<usize>,
}

impl Points {
    pub fn merge(positions: &[Point], lattice: Lattice) -> Self {
        // The keys move with their indices, since looking them up would miss the cache.
        let mut order: Vec<(Point, usize)> = positions.iter().copied().zip(0..).collect();
        order.shared_sort_by(|(a, _), (b, _)| a[0].total_cmp(&b[0]).then_with(|| a[1].total_cmp(&b[1])));
        let mut at = Vec::with_capacity(order.len());
        let mut nodes = Lists::new();
        for same in order.chunk_by(|a, b| a.0 == b.0) {
            at.push(same[0].0);
            nodes.push(same.iter().map(|&(_, node)| node));
        }
        let mut by_y: Vec<(f64, usize)> = at.iter().map(|at| at[1]).zip(0..).collect();
        by_y.shared_sort_by(|a, b| a.0.total_cmp(&b.0));
        let by_y: Vec<usize> = by_y.into_iter().map(|(_, point)| point).collect();
        let mut y_ranks = vec![0; at.len()];
        for (rank, &point) in by_y.iter().enumerate() {
            y_ranks[point] = rank;
        }
        Self {
            at: at.iter().map(|&at| lattice.squared(at)).collect(),
            sent: at,
            cell: lattice.cell.width,
            nodes,
            by_y,
            y_ranks,
        }
    }

    /// The line nearest to a coordinate of `at`.
    pub fn round(&self, at: f64) -> i64 {
        (at / self.cell).round() as i64
    }

    /// A value for each node, from its point and its place among the nodes there.
    pub fn for_each_node<T: Clone + Default>(&self, value: impl Fn(usize, usize) -> T) -> Vec<T> {
        let mut values = vec![T::default(); self.nodes.items().len()];
        for (point, nodes) in self.nodes.iter().enumerate() {
            for (place, &node) in nodes.iter().enumerate() {
                values[node] = value(point, place);
            }
        }
        values
    }

    /// The columns and rows of the near-square block that a point's nodes form.
    pub fn block(&self, point: usize) -> [usize; 2] {
        let count = self.nodes[point].len();
        let columns = (count - 1).isqrt() + 1;
        [columns, count.div_ceil(columns)]
    }

    pub fn place_in_block(&self, point: usize, place: usize) -> [usize; 2] {
        let [columns, _] = self.block(point);
        [place % columns, place / columns]
    }

    /// A point's place in the order of `axis`.
    pub fn rank(&self, axis: usize, point: usize) -> usize {
        if axis == 0 { point } else { self.y_ranks[point] }
    }

    /// The point at a place in the order of `axis`.
    pub fn ranked(&self, axis: usize, rank: usize) -> usize {
        if axis == 0 { rank } else { self.by_y[rank] }
    }
}
