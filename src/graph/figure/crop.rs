//! Cuts a footprint down to what lies within a box, one side of the box at a time (Sutherland and Hodgman).

use crate::geometry::{Point, Rect, between};
use crate::model::footprint::{Footprint, Polygon};

pub fn within(footprint: &Footprint, window: Rect) -> Footprint {
    let [low, high] = window.corners();
    let mut half_planes = Vec::new();
    for axis in 0..2 {
        half_planes.push(HalfPlane { axis, limit: low[axis], inwards: 1.0 });
        half_planes.push(HalfPlane { axis, limit: high[axis], inwards: -1.0 });
    }

    let mut cropped = footprint.clone();
    for half_plane in &half_planes {
        for Polygon { rings } in &mut cropped.polygons {
            *rings = rings.iter().map(|ring| half_plane.of_ring(ring)).filter(|ring| ring.len() >= 3).collect();
        }
        cropped.lines = cropped.lines.iter().flat_map(|line| half_plane.of_line(line)).collect();
    }
    cropped.polygons.retain(|polygon| !polygon.rings.is_empty());
    cropped.points.retain(|&point| window.contains(point));
    cropped
}

struct HalfPlane {
    axis: usize,
    limit: f64,
    /// 1 if it holds the coordinates above the limit, and else -1.
    inwards: f64,
}

impl HalfPlane {
    fn holds(&self, point: Point) -> bool {
        self.inwards * (point[self.axis] - self.limit) >= 0.0
    }

    /// Where a segment enters it or leaves it.
    fn crossing(&self, from: Point, to: Point) -> Option<Point> {
        let share = (self.limit - from[self.axis]) / (to[self.axis] - from[self.axis]);
        (self.holds(from) != self.holds(to)).then(|| between(from, to, share))
    }

    /// Parts that fall apart stay joined along the limit.
    fn of_ring(&self, ring: &[Point]) -> Vec<Point> {
        let mut kept = Vec::new();
        for (place, &point) in ring.iter().enumerate() {
            if self.holds(point) {
                kept.push(point);
            }
            kept.extend(self.crossing(point, ring[(place + 1) % ring.len()]));
        }
        kept
    }

    fn of_line(&self, line: &[Point]) -> Vec<Vec<Point>> {
        let mut parts = Vec::new();
        let mut part = Vec::new();
        for (place, &point) in line.iter().enumerate() {
            if place > 0 {
                part.extend(self.crossing(line[place - 1], point));
            }
            if self.holds(point) {
                part.push(point);
            } else if !part.is_empty() {
                parts.push(std::mem::take(&mut part));
            }
        }
        parts.push(part);
        parts.retain(|part| part.len() >= 2);
        parts
    }
}
