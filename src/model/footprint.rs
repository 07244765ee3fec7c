//! The ground that a feature of a map covers.

use crate::geometry::{Point, Rect};

/// Regions, lines and points, in the coordinates of the node or site that they belong to.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Footprint {
    pub polygons: Vec<Polygon>,
    /// Each has at least two points.
    pub lines: Vec<Vec<Point>>,
    pub points: Vec<Point>,
}

/// A region in one piece.
#[derive(Debug, Clone, PartialEq)]
pub struct Polygon {
    /// Its border, and then its holes. Each has at least three points, in either winding, and does not repeat its first.
    pub rings: Vec<Vec<Point>>,
}

impl Footprint {
    pub fn vertices(&self) -> impl Iterator<Item = Point> {
        let rings = self.polygons.iter().flat_map(|polygon| &polygon.rings);
        rings.chain(&self.lines).flatten().chain(&self.points).copied()
    }

    #[cfg(feature = "formats")]
    pub fn vertices_mut(&mut self) -> impl Iterator<Item = &mut Point> {
        let rings = self.polygons.iter_mut().flat_map(|polygon| &mut polygon.rings);
        rings.chain(&mut self.lines).flatten().chain(&mut self.points)
    }

    #[cfg(feature = "formats")]
    pub fn of_point(point: Point) -> Self {
        Self { points: vec![point], ..Self::default() }
    }

    /// Whether a position alone says as much.
    #[cfg(feature = "formats")]
    pub fn is_one_point(&self) -> bool {
        self.polygons.is_empty() && self.lines.is_empty() && self.points.len() == 1
    }

    pub fn largest_polygon(&self) -> Option<&Polygon> {
        let mut largest = None;
        let mut largest_area = f64::NEG_INFINITY;
        for polygon in &self.polygons {
            let area = polygon.area();
            if area > largest_area {
                largest = Some(polygon);
                largest_area = area;
            }
        }
        largest
    }
}

impl Polygon {
    pub fn bounds(&self) -> Rect {
        Rect::around(self.rings[0].iter().copied())
    }

    /// Without its holes.
    pub fn area(&self) -> f64 {
        let holes: f64 = self.rings[1..].iter().map(|ring| RingMoments::of(ring).area.abs()).sum();
        RingMoments::of(&self.rings[0]).area.abs() - holes
    }

    /// The centre of gravity of all that its border encloses. It may lie outside.
    pub fn centroid(&self) -> Point {
        let [x, y] = self.rings[0][0];
        let RingMoments { area, moment } = RingMoments::of(&self.rings[0]);
        let centroid = [x + moment[0] / area, y + moment[1] / area];
        // A border that crosses itself may enclose an area of nothing.
        if self.bounds().contains(centroid) { centroid } else { self.bounds().centre() }
    }

    /// The sides of all its rings.
    #[cfg(feature = "formats")]
    pub fn segments(&self) -> impl Iterator<Item = [Point; 2]> {
        self.rings.iter().flat_map(|ring| ring_segments(ring))
    }
}

/// Whether a point can be a longitude and a latitude. Projected coordinates are metres or feet, and so are nearly always
/// far outside that range. That tells more than a file's `crs` does, of which there are thousands.
#[cfg(feature = "formats")]
pub fn are_degrees([east, north]: Point) -> bool {
    /// Converted files overshoot the poles by rounding errors.
    const SLACK: f64 = 0.01;
    east.abs() <= 360.0 + SLACK && north.abs() <= 90.0 + SLACK
}

fn ring_segments(ring: &[Point]) -> impl Iterator<Item = [Point; 2]> {
    (0..ring.len()).map(|place| [ring[place], ring[(place + 1) % ring.len()]])
}

/// By the shoelace formula, about the ring's first point, so that large coordinates cost no precision.
struct RingMoments {
    /// Its sign is the winding.
    area: f64,
    moment: Point,
}

impl RingMoments {
    fn of(ring: &[Point]) -> Self {
        let [x, y] = ring[0];
        let mut sums = Self { area: 0.0, moment: [0.0; 2] };
        for segment in ring_segments(ring) {
            let [from, to] = segment.map(|point| [point[0] - x, point[1] - y]);
            let triangle = (from[0] * to[1] - to[0] * from[1]) / 2.0;
            sums.area += triangle;
            sums.moment[0] += triangle * (from[0] + to[0]) / 3.0;
            sums.moment[1] += triangle * (from[1] + to[1]) / 3.0;
        }
        sums
    }
}
