//! The Delaunay triangulation, which says which places lie next to each other where no borders do.

use crate::geometry::{Point, Rect, distance};
use crate::support::random::Random;

/// Each place is moved by up to this share of the map's extent. That is too little to matter, and parts the places that
/// are identical or exactly in line, of which no triangles can be made.
const NUDGE: f64 = 1e-7;
/// The cosine of 120 degrees.
const COSINE_OF_SLIVER: f64 = -0.5;

/// A side of one or two triangles.
pub struct TriangleSide {
    pub ends: [usize; 2],
    /// It is the long side of a flat triangle, so a third place lies nearly between its ends.
    pub passes_a_place: bool,
}

/// Each side once. Together they connect all places.
pub fn sides(places: &[Point]) -> Vec<TriangleSide> {
    let points = nudged(places);
    let corners: Vec<delaunator::Point> = points.iter().map(|&[x, y]| delaunator::Point { x, y }).collect();
    let delaunay = delaunator::triangulate(&corners);

    let passes_a_place = |half_edge: usize| {
        let from = points[delaunay.triangles[half_edge]];
        let to = points[delaunay.triangles[delaunator::next_halfedge(half_edge)]];
        let apex = points[delaunay.triangles[delaunator::prev_halfedge(half_edge)]];
        let dot_product = (from[0] - apex[0]) * (to[0] - apex[0]) + (from[1] - apex[1]) * (to[1] - apex[1]);
        dot_product < COSINE_OF_SLIVER * distance(from, apex) * distance(to, apex)
    };
    let mut sides = Vec::new();
    let mut is_left_out = vec![true; places.len()];
    for (half_edge, &twin) in delaunay.halfedges.iter().enumerate() {
        let ends = [delaunay.triangles[half_edge], delaunay.triangles[delaunator::next_halfedge(half_edge)]];
        is_left_out[ends[0]] = false;
        if twin == delaunator::EMPTY {
            sides.push(TriangleSide { ends, passes_a_place: passes_a_place(half_edge) });
        } else if half_edge < twin {
            sides.push(TriangleSide { ends, passes_a_place: passes_a_place(half_edge) || passes_a_place(twin) });
        }
    }
    // Two places make no triangle, and rounding may lose one of many.
    let hub = delaunay.triangles.first().copied().unwrap_or(0);
    for (place, &is_left_out) in is_left_out.iter().enumerate() {
        if is_left_out && place != hub {
            sides.push(TriangleSide { ends: [hub, place], passes_a_place: false });
        }
    }
    sides
}

/// The places in a square whose side is 1, each moved a little.
fn nudged(places: &[Point]) -> Vec<Point> {
    const STEPS: usize = 1 << 20;
    let around = Rect::around(places.iter().copied());
    let extent = around.width.max(around.height).max(f64::MIN_POSITIVE);
    let mut random = Random::new(1);
    let mut points = Vec::with_capacity(places.len());
    for &[x, y] in places {
        let right = NUDGE * random.below(STEPS) as f64 / STEPS as f64;
        let down = NUDGE * random.below(STEPS) as f64 / STEPS as f64;
        points.push([(x - around.x) / extent + right, (y - around.y) / extent + down]);
    }
    points
}
