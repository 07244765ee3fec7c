//! The point that stands for a feature: well inside its largest region, or halfway along its longest line.
//!
//! In a region it is near the *pole of inaccessibility*, the point farthest from the border. That is found as in
//! Mapbox's polylabel, by quartering the squares that could still hold a better point.

use std::f64::consts::SQRT_2;

use crate::geometry::{Point, Rect, between, distance, distance_to_segment};
use crate::model::footprint::{Footprint, Polygon};

/// Each costs a pass over the region's sides. Real regions are settled in fewer, and a long thin one has no better point.
const MOST_QUARTERINGS: usize = 40;
/// The search ends when no point can be better by this factor.
const PRECISION: f64 = 1.05;
/// About the share of its depth that a point loses by lying one radius from the centroid. Of the many equally deep points
/// of a long region, that chooses one in the middle.
const PULL_TO_CENTROID: f64 = 0.15;
/// A finer border is thinned to about so many sides for the search.
const MOST_SIDES: usize = 500;

pub fn of(footprint: &Footprint) -> Point {
    if let Some(polygon) = footprint.largest_polygon() {
        return inside(polygon);
    }
    let mut longest: &[Point] = &[];
    let mut longest_length = f64::NEG_INFINITY;
    for line in &footprint.lines {
        if length(line) > longest_length {
            longest = line;
            longest_length = length(line);
        }
    }
    if longest.is_empty() { most_central(&footprint.points) } else { halfway(longest) }
}

fn length(line: &[Point]) -> f64 {
    line.windows(2).map(|pair| distance(pair[0], pair[1])).sum()
}

fn halfway(line: &[Point]) -> Point {
    let mut left = length(line) / 2.0;
    for pair in line.windows(2) {
        let step = distance(pair[0], pair[1]);
        if left < step {
            return between(pair[0], pair[1], left / step);
        }
        left -= step;
    }
    line[0]
}

fn most_central(points: &[Point]) -> Point {
    let centre = Rect::around(points.iter().copied()).centre();
    let nearest = points.iter().min_by(|a, b| distance(**a, centre).total_cmp(&distance(**b, centre)));
    nearest.copied().unwrap_or(centre)
}

fn inside(polygon: &Polygon) -> Point {
    let sides: Vec<[Point; 2]> = polygon.segments().collect();
    let centroid = polygon.centroid();
    // This one is sure to be inside, however thin the region is.
    let first = middle_of_widest_chord(&sides, centroid[1]).unwrap_or(polygon.rings[0][0]);
    let bounds = polygon.bounds();
    let radius = (bounds.width.min(bounds.height) / 2.0).max(f64::MIN_POSITIVE);
    let pole = PoleSearch { sides: thinned(polygon).segments().collect(), centroid, radius }.run(bounds, first);
    if depth(&sides, pole) > 0.0 { pole } else { first }
}

fn thinned(polygon: &Polygon) -> Polygon {
    let stride = polygon.segments().count().div_ceil(MOST_SIDES);
    let mut rings = Vec::new();
    for ring in &polygon.rings {
        if rings.is_empty() || ring.len() >= 3 * stride {
            rings.push(ring.iter().step_by(stride.min(ring.len() / 3)).copied().collect());
        }
    }
    Polygon { rings }
}

/// Where a side crosses the horizontal line at `y`. Of two sides that meet on the line, the one that goes down counts.
fn crossing([from, to]: [Point; 2], y: f64) -> Option<f64> {
    ((from[1] > y) != (to[1] > y)).then(|| between(from, to, (y - from[1]) / (to[1] - from[1]))[0])
}

fn middle_of_widest_chord(sides: &[[Point; 2]], y: f64) -> Option<Point> {
    let mut crossings: Vec<f64> = sides.iter().filter_map(|&side| crossing(side, y)).collect();
    crossings.sort_by(f64::total_cmp);
    let widest = crossings.chunks_exact(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])))?;
    Some([widest[0].midpoint(widest[1]), y])
}

/// The distance from the border, which is negative outside.
fn depth(sides: &[[Point; 2]], point: Point) -> f64 {
    let mut is_inside = false;
    let mut nearest = f64::INFINITY;
    for &side in sides {
        is_inside ^= crossing(side, point[1]).is_some_and(|x| x > point[0]);
        nearest = nearest.min(distance_to_segment(point, side[0], side[1]));
    }
    if is_inside { nearest } else { -nearest }
}

struct PoleSearch {
    sides: Vec<[Point; 2]>,
    centroid: Point,
    /// Half the lesser extent of the region.
    radius: f64,
}

#[derive(Clone, Copy)]
struct Square {
    centre: Point,
    half_side: f64,
    /// Of its centre.
    depth: f64,
    /// What the distance from the centroid leaves of a depth.
    weight: f64,
}

impl Square {
    fn merit(&self) -> f64 {
        self.depth * self.weight
    }

    /// About the most that a point in it can have.
    fn promise(&self) -> f64 {
        (self.depth + SQRT_2 * self.half_side) * self.weight
    }
}

impl PoleSearch {
    fn square(&self, centre: Point, half_side: f64) -> Square {
        let weight = 1.0 / (1.0 + PULL_TO_CENTROID * distance(centre, self.centroid) / self.radius);
        Square { centre, half_side, depth: depth(&self.sides, centre), weight }
    }

    fn run(&self, bounds: Rect, first: Point) -> Point {
        let mut best = self.square(first, 0.0);
        let mut open = vec![self.square(self.centroid, 0.0)];
        open.push(self.square(bounds.centre(), bounds.width.max(bounds.height) / 2.0));
        for _ in 0..MOST_QUARTERINGS {
            let mut next = 0;
            for (place, square) in open.iter().enumerate() {
                if square.merit() > best.merit() {
                    best = *square;
                }
                if square.promise() > open[next].promise() {
                    next = place;
                }
            }
            let square = open.swap_remove(next);
            if square.promise() <= PRECISION * best.merit() {
                break;
            }
            let [x, y] = square.centre;
            let half = square.half_side / 2.0;
            for centre in [[x - half, y - half], [x + half, y - half], [x - half, y + half], [x + half, y + half]] {
                open.push(self.square(centre, half));
            }
        }
        best.centre
    }
}
