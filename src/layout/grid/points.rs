//! The distinct points of the input, ranked along both axes.

use crate::model::geometry::Point;
use crate::model::lists::Lists;

/// Points are numbered in (x, y) order.
pub struct Points {
    pub at: Vec<Point>,
    /// The nodes at each point, in request order.
    pub nodes: Lists,
    /// The points in (y, x) order, and each point's place in that.
    pub by_y: Vec<usize>,
    pub y_ranks: Vec<usize>,
}

impl Points {
    pub fn merge(positions: &[Point]) -> Self {
        let mut order: Vec<usize> = (0..positions.len()).collect();
        order.sort_by(|&a, &b| {
            positions[a][0].total_cmp(&positions[b][0]).then(positions[a][1].total_cmp(&positions[b][1]))
        });
        let (mut at, mut nodes) = (Vec::new(), Lists::new());
        for same in order.chunk_by(|&a, &b| positions[a] == positions[b]) {
            at.push(positions[same[0]]);
            nodes.push(same.iter().copied());
        }
        let mut by_y: Vec<usize> = (0..at.len()).collect();
        by_y.sort_by(|&a, &b| at[a][1].total_cmp(&at[b][1]));
        let mut y_ranks = vec![0; at.len()];
        by_y.iter().enumerate().for_each(|(rank, &point)| y_ranks[point] = rank);
        Self { at, nodes, by_y, y_ranks }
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
