//! Chooses how degrees are laid flat.

use crate::geometry::{Point, Rect, between, distance};
use crate::model::footprint::Footprint;

/// Keeps a map of a pole from having no width.
const LEAST_NARROWING: f64 = 0.01;
/// In degrees of longitude: a wider map is one of the world, and in a narrower one all projections look alike.
const WIDEST_CONTINENT: f64 = 200.0;
const WIDEST_COUNTRY: f64 = 20.0;
/// A map whose middle is nearer the equator has meridians that are nearly parallel.
const LEAST_CONIC_LATITUDE: f64 = 25.0;
/// The points that may be added to a map so that its long sides bend with the meridians and parallels.
const MOST_ADDED_POINTS: f64 = 100_000.0;

/// All give x to the east and y to the south, at about the scale of degrees.
pub enum Projection {
    /// True to scale at one latitude. What is west or north of something else stays so.
    Equirectangular { narrowing: f64 },
    /// Albers's equal-area conic, which is usual for North America and Europe.
    Conic { central_meridian: f64, cone: f64, constant: f64 },
    /// Kavrayskiy's seventh, a compromise for the world that is simple to compute.
    World { central_meridian: f64 },
}

impl Projection {
    pub fn equirectangular(extent: Rect) -> Self {
        Self::Equirectangular { narrowing: extent.centre()[1].to_radians().cos().max(LEAST_NARROWING) }
    }

    /// The one in which outlines with this `extent` have the shapes that readers know from an atlas.
    pub fn for_outlines(extent: Rect, footprints: &[Footprint]) -> Self {
        let [longitude, latitude] = extent.centre();
        if extent.width > WIDEST_CONTINENT {
            return Self::World { central_meridian: longitude };
        } else if extent.width < WIDEST_COUNTRY || latitude.abs() < LEAST_CONIC_LATITUDE {
            return Self::equirectangular(extent);
        }
        // The standard parallels lie a sixth of the way in from the top and the bottom.
        let [first, second] = [-1.0, 1.0].map(|way: f64| (latitude + way * extent.height / 3.0).to_radians().sin());
        // Most features stand upright, and an outlier such as Alaska leans.
        let mut middles: Vec<f64> =
            footprints.iter().map(|footprint| Rect::around(footprint.vertices()).centre()[0]).collect();
        middles.sort_by(f64::total_cmp);
        let central_meridian = middles[middles.len() / 2];
        Self::Conic { central_meridian, cone: first.midpoint(second), constant: 1.0 + first * second }
    }

    pub fn apply(&self, [east, north]: Point) -> Point {
        match *self {
            Self::Equirectangular { narrowing } => [narrowing * east, -north],
            Self::Conic { central_meridian, cone, constant } => {
                let radius = ((constant - 2.0 * cone * north.to_radians().sin()).max(0.0).sqrt() / cone).to_degrees();
                let (sine, cosine) = (cone * (east - central_meridian).to_radians()).sin_cos();
                [radius * sine, radius * cosine]
            }
            Self::World { central_meridian } => {
                [1.5 * (east - central_meridian) * (1.0 / 3.0 - (north / 180.0).powi(2)).sqrt(), -north]
            }
        }
    }

    /// Adds points along sides that it is going to bend. Without them, neighbours that share a long border would part.
    pub fn subdivide(&self, footprints: &mut [Footprint]) {
        /// In degrees. The bend over such a step cannot be seen.
        const SHORTEST_STEP: f64 = 1.0;
        if matches!(self, Self::Equirectangular { .. }) {
            return;
        }
        let mut length = 0.0;
        for footprint in footprints.iter() {
            let of_lines = footprint.lines.iter().flat_map(|line| line.windows(2).map(|pair| [pair[0], pair[1]]));
            let sides = footprint.polygons.iter().flat_map(|polygon| polygon.segments()).chain(of_lines);
            length += sides.map(|[from, to]| distance(from, to)).sum::<f64>();
        }
        let step = (length / MOST_ADDED_POINTS).max(SHORTEST_STEP);
        for footprint in footprints {
            for ring in footprint.polygons.iter_mut().flat_map(|polygon| &mut polygon.rings) {
                ring.push(ring[0]);
                *ring = subdivided(ring, step);
                ring.pop();
            }
            for line in &mut footprint.lines {
                *line = subdivided(line, step);
            }
        }
    }
}

fn subdivided(line: &[Point], step: f64) -> Vec<Point> {
    let mut points = vec![line[0]];
    for pair in line.windows(2) {
        let parts = (distance(pair[0], pair[1]) / step).ceil();
        for part in 1..parts as usize {
            points.push(between(pair[0], pair[1], part as f64 / parts));
        }
        points.push(pair[1]);
    }
    points
}
