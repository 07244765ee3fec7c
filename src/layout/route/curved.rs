//! The curved style: an orthogonal route whose corners are as round as the nodes inside them allow.

use super::scene::Scene;
use crate::geometry::path::Path;
use crate::geometry::{Point, between, distance};

/// Tried in turn.
const RADII: [f64; 4] = [28.0, 16.0, 8.0, 4.0];
const MARGIN: f64 = 2.0;
/// An arrowhead stays on a straight piece.
const ARROWHEAD: f64 = 8.0;

pub fn rounded(scene: &Scene, route: &Path) -> Path {
    let points: Vec<Point> = route.steps().map(|(point, _)| point).collect();
    let radii: foldhash::HashMap<[u64; 2], f64> = (points.windows(3).enumerate())
        .map(|(place, three)| {
            let legs = [three[0], three[2]].map(|end| distance(three[1], end));
            let most = if place + 3 == points.len() { legs[1] - ARROWHEAD } else { f64::MAX };
            let is_clear = |&radius: &f64| {
                let reach = radius.min(legs[0] / 2.0).min(legs[1] / 2.0);
                // The arc stays between its corner and the line through its middle.
                let [from, to] = [0, 1].map(|leg| between(three[1], three[2 * leg], 0.6 * reach / legs[leg]));
                scene.is_clear([from, to], MARGIN, [usize::MAX; 2]) && scene.border_crossings(&[from, to]) == 0
            };
            (
                three[1].map(f64::to_bits),
                RADII.into_iter().map(|radius| radius.min(most).max(MARGIN)).find(is_clear).unwrap_or(MARGIN),
            )
        })
        .collect();
    route.with_round_corners(|corner| radii.get(&corner.map(f64::to_bits)).copied().unwrap_or(0.0))
}
