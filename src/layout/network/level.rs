//! Makes edges level or upright that nearly are, since a slight slant looks like a mistake.
//!
//! Nodes that such edges join form a row or a column, which gets one coordinate. Boxes may then be too near.

use super::distances::{NetworkSpring, ShortestPaths};
use super::model::{Hold, Network, NetworkSettings};
use crate::geometry::{Point, distance};

/// An edge is nearly level if it rises by less than this share of its length.
const NEARLY_LEVEL: f64 = 0.09;
/// An orthogonal route has two bends unless it is level, which is worth a longer move.
const NEARLY_LEVEL_IF_ORTHOGONAL: f64 = 0.25;

pub fn level(network: &Network, centres: &mut [Point], settings: &NetworkSettings) {
    let tolerance = if settings.is_orthogonal { NEARLY_LEVEL_IF_ORTHOGONAL } else { NEARLY_LEVEL };
    let is_free = |node: usize| network.nodes[node].hold == Hold::Free && !network.nodes[node].is_group;
    for axis in 0..2 {
        let mut springs = Vec::new();
        let mut total_length = 0.0;
        for link in network.links.iter().filter(|link| is_free(link.from) && is_free(link.to)) {
            let (from, to) = (centres[link.from], centres[link.to]);
            if (from[axis] - to[axis]).abs() < tolerance * distance(from, to) {
                springs.push(NetworkSpring { from: link.from, to: link.to, length: 1.0 });
                total_length += distance(from, to);
            }
        }
        let longest_move = tolerance * total_length / springs.len().max(1) as f64;
        for row in ShortestPaths::new(centres.len(), &springs).components() {
            let mean = row.iter().map(|&node| centres[node][axis]).sum::<f64>() / row.len() as f64;
            // A long row may be a gentle curve or slope, which is no mistake.
            if row.iter().all(|&node| (centres[node][axis] - mean).abs() <= longest_move) {
                for node in row {
                    centres[node][axis] = mean;
                }
            }
        }
    }
}
