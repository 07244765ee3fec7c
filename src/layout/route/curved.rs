//! The curved style: an orthogonal route whose corners are as round as the nodes inside them allow.

use foldhash::HashMap;

use super::scene::Scene;
use crate::geometry::path::Path;
use crate::geometry::{Point, between, distance};
use crate::model::options::EdgeStyle;
use crate::support::lists::NONE;

/// Tried in turn.
const RADII: [f64; 4] = [28.0, 16.0, 8.0, 4.0];
/// Between an arc and a node. It is also the least radius, since routes keep that far from nodes if they can.
const MARGIN: f64 = 2.0;
/// An arrowhead stays on a straight piece.
const ARROWHEAD: f64 = 8.0;
/// An arc stays between its corner and the line that cuts its two legs at this share of its radius.
const BULGE: f64 = 0.6;

/// The path through a route's corners, which is round if that is the scene's style.
pub fn in_style(scene: &Scene, corners: &[Point]) -> Path {
    let route = Path::through(corners.iter().copied());
    if scene.style == EdgeStyle::Curved { rounded(scene, &route) } else { route }
}

fn rounded(scene: &Scene, route: &Path) -> Path {
    let points: Vec<Point> = route.steps().map(|(point, _)| point).collect();
    let mut radii = HashMap::default();
    for (place, three) in points.windows(3).enumerate() {
        let (before, corner, after) = (three[0], three[1], three[2]);
        let is_last = place + 3 == points.len();
        let most = if is_last { distance(corner, after) - ARROWHEAD } else { f64::MAX };
        let mut tried = RADII.into_iter().map(|radius| radius.min(most).max(MARGIN));
        let radius = tried.find(|&radius| is_arc_clear(scene, before, corner, after, radius)).unwrap_or(MARGIN);
        radii.insert(corner.map(f64::to_bits), radius);
    }
    route.with_round_corners(|corner| radii.get(&corner.map(f64::to_bits)).copied().unwrap_or(0.0))
}

fn is_arc_clear(scene: &Scene, before: Point, corner: Point, after: Point, radius: f64) -> bool {
    let reach = radius.min(distance(corner, before) / 2.0).min(distance(corner, after) / 2.0);
    let on_leg = |end: Point| between(corner, end, BULGE * reach / distance(corner, end));
    let chord = [on_leg(before), on_leg(after)];
    scene.is_clear(chord, MARGIN, [NONE; 2]) && scene.border_crossings(&chord) == 0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::route::fixtures::{SEEDS, cuts_a_node, random_request, with_options};
    use crate::layout::route::router::route_all;
    use crate::model::options::RouteOptions;
    use crate::support::budget::Budget;

    #[test]
    fn round_corners_enter_no_node_however_small_the_clearance() {
        let options = RouteOptions { edge_style: EdgeStyle::Curved, clearance: 3.0, ..RouteOptions::default() };
        for seed in SEEDS {
            with_options(&random_request(seed), &options, |_, scene| {
                for line in route_all(scene, &mut [], &Budget::work(0)).unwrap().lines {
                    assert!(!cuts_a_node(&in_style(scene, &line).sampled(), scene), "seed {seed}: {line:?}");
                }
            });
        }
    }
}
