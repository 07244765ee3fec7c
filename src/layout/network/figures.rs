//! The stats of a finished drawing.

use super::distances::{NetworkSpring, ShortestPaths};
use super::model::Network;
use super::segments;
use super::stress::StressSum;
use crate::geometry::{Point, distance};
use crate::model::drawing::RoutedEdge;

/// Searches from every node are made if they take no more steps than this, which is about 20 ms.
const MOST_STEPS: usize = 4_000_000;
/// Beyond that, there are searches from at least this many.
const FEWEST_SOURCES: usize = 4;

/// Over the pairs of nodes that a path joins, at the scale that suits the drawing best. In a large graph it is found from
/// the pairs of every so many nodes. It has four decimals.
pub fn stress(network: &Network, centres: &[Point]) -> f64 {
    let springs: Vec<NetworkSpring> =
        network.links.iter().map(|link| NetworkSpring { from: link.from, to: link.to, length: link.length }).collect();
    let mut paths = ShortestPaths::new(centres.len(), &springs);
    let sources = (MOST_STEPS / paths.work().max(1)).max(FEWEST_SOURCES);
    let mut sum = StressSum::default();
    for source in (0..centres.len()).step_by(centres.len().div_ceil(sources).max(1)) {
        for reached in &paths.search(source)[1..] {
            let drawn = distance(centres[source], centres[reached.node]);
            sum.add(drawn / reached.distance, 1.0, 1.0);
        }
    }
    (sum.normalised() * 1e4).round() / 1e4
}

pub fn crossings(edges: &[RoutedEdge]) -> u64 {
    let pieces = edges.iter().flat_map(|edge| edge.points.windows(2));
    segments::crossings(pieces.map(|pair| [pair[0], pair[1]]).collect())
}
