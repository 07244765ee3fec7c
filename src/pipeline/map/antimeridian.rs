//! Adds whole turns to longitudes, so that a map across the 180th meridian is in one piece.

use crate::geometry::{Point, Rect};
use crate::model::footprint::{Footprint, Polygon};
use crate::support::sort::SharedSort;

const TURN: f64 = 360.0;
/// Places that leave no wider gap in longitude, in degrees, span the world, which is cut where it usually is. The Atlantic
/// can leave a hundred.
const WIDEST_GAP_OF_WORLD: f64 = 120.0;
const WEST_OF_WORLD: f64 = -180.0;
/// A side of a region that spans more longitude is taken to go the short way round. A plain box may span less.
const LONGEST_SIDE: f64 = 300.0;

/// Afterwards the map lies within about one turn. It is cut in a gap between the first footprints, of which there are
/// `shown`.
pub fn join(footprints: &mut [Footprint], shown: usize) {
    for footprint in footprints.iter_mut() {
        for polygon in &mut footprint.polygons {
            join_polygon(polygon);
        }
        for line in &mut footprint.lines {
            *line = continuous(line, TURN / 2.0);
        }
    }
    let mut spans = Vec::new();
    for footprint in &footprints[..shown] {
        spans.extend(footprint.polygons.iter().map(|polygon| LongitudeSpan::of(&polygon.rings[0])));
        spans.extend(footprint.lines.iter().map(|line| LongitudeSpan::of(line)));
        spans.extend(footprint.points.chunks(1).map(LongitudeSpan::of));
    }
    let west = western_edge(spans);
    for footprint in footprints {
        let rings = footprint.polygons.iter_mut().flat_map(|polygon| &mut polygon.rings);
        for part in rings.chain(&mut footprint.lines) {
            turn_east_of(part, west);
        }
        for point in footprint.points.chunks_mut(1) {
            turn_east_of(point, west);
        }
    }
}

/// RFC 7946 has regions cut at the meridian, but many files just jump from 179 to -179.
fn join_polygon(polygon: &mut Polygon) {
    for ring in &mut polygon.rings {
        let joined = continuous(ring, LONGEST_SIDE);
        // A ring that does not close goes round a pole, and one with no width left is a box around the world.
        let closes = (joined[0][0] - joined[joined.len() - 1][0]).abs() <= LONGEST_SIDE;
        if closes && LongitudeSpan::of(&joined).width > 0.0 {
            *ring = joined;
        }
    }
}

/// The same points, with every step that is longer than `longest` taken the other way round.
fn continuous(points: &[Point], longest: f64) -> Vec<Point> {
    let mut joined: Vec<Point> = Vec::with_capacity(points.len());
    let mut turns = 0.0;
    for (place, &[east, north]) in points.iter().enumerate() {
        let step = east - points[place.saturating_sub(1)][0];
        if step.abs() > longest {
            turns -= step.signum();
        }
        joined.push([east + turns * TURN, north]);
    }
    joined
}

/// Moves a ring, a line or a point by whole turns, until its middle is within one turn east of `west`.
fn turn_east_of(part: &mut [Point], west: f64) {
    let middle = Rect::around(part.iter().copied()).centre()[0];
    let turns = ((middle - west) / TURN).floor();
    for point in part {
        point[0] -= turns * TURN;
    }
}

struct LongitudeSpan {
    /// From 0 to 360.
    west: f64,
    width: f64,
}

impl LongitudeSpan {
    fn of(points: &[Point]) -> Self {
        let bounds = Rect::around(points.iter().copied());
        Self { west: bounds.x.rem_euclid(TURN), width: bounds.width }
    }
}

/// The longitude at which the map is cut, from -360 to 0, so that most maps keep their longitudes.
fn western_edge(mut spans: Vec<LongitudeSpan>) -> f64 {
    spans.shared_sort_by(|a, b| a.west.total_cmp(&b.west));
    // The sweep starts with what reaches round from the last turn.
    let mut reached = spans.iter().map(|span| span.west + span.width).fold(0.0, f64::max) - TURN;
    let mut widest_gap = 0.0;
    let mut edge = WEST_OF_WORLD;
    for span in &spans {
        let gap = span.west - reached;
        if gap > widest_gap {
            widest_gap = gap;
            edge = (span.west - gap / 2.0).rem_euclid(TURN) - TURN;
        }
        reached = reached.max(span.west + span.width);
    }
    if widest_gap < WIDEST_GAP_OF_WORLD { WEST_OF_WORLD } else { edge }
}
