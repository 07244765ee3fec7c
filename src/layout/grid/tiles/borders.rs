//! Finds the regions that share a border.
//!
//! Neighbours' vertices need not coincide, since many files simplify each region by itself. So points are spread evenly
//! along each outline, and each votes for the nearest other outline within a tolerance. Regions that only meet at a
//! corner get next to no votes.

use std::collections::BTreeMap;

use crate::geometry::spatial::BoxIndex;
use crate::geometry::{Point, Rect, between, distance, distance_to_segment};
use crate::support::budget::Budget;
use crate::support::error::Error;
use crate::support::memory::{self, Use};

/// How far apart two outlines may run and still be one border, as a share of the smaller region's radius.
const TOLERANCE: f64 = 0.04;
/// The points on each outline. A large map gets fewer, down to the least, so that all together are about so many.
const MOST_SAMPLES: usize = 400;
const LEAST_SAMPLES: usize = 24;
const ALL_SAMPLES: usize = 200_000;
/// A corner gets at most one vote from each of its two regions.
const LEAST_VOTES: usize = 3;
/// A point looks at no more segments than this. Only regions that are heaped on each other have as many near it.
const MOST_LOOKS: usize = 200;
/// In the budget's units.
const WORK_OF_SAMPLE: usize = 50;

/// The rings of a region, each of which closes by itself.
pub struct RegionOutline<'a> {
    pub rings: Vec<&'a [Point]>,
    /// That of a disc with the region's area.
    pub radius: f64,
}

struct BorderSegment {
    region: usize,
    from: Point,
    to: Point,
}

/// Each pair once, in order. There are none if the budget ends, since a map with some of its borders would fall apart.
pub fn shared(regions: &[RegionOutline], budget: &Budget) -> Result<Vec<[usize; 2]>, Error> {
    let mut segments = Vec::new();
    for (region, outline) in regions.iter().enumerate() {
        for ring in &outline.rings {
            add_thinned(ring, region, TOLERANCE * outline.radius / 2.0, &mut segments);
        }
    }
    memory::claim(Use::Junctions, segments.len())?;
    let index = BoxIndex::new(segments.iter().map(|segment| (Rect::around([segment.from, segment.to]), segment)));
    let sample_count = (ALL_SAMPLES / regions.len().max(1)).clamp(LEAST_SAMPLES, MOST_SAMPLES);

    let mut votes: BTreeMap<[usize; 2], usize> = BTreeMap::new();
    for outline in segments.chunk_by(|a, b| a.region == b.region) {
        if budget.spend(WORK_OF_SAMPLE * sample_count).is_err() {
            return Ok(Vec::new());
        }
        let region = outline[0].region;
        for sample in samples(outline, sample_count) {
            if let Some(other) = nearest_other(sample, region, regions, &index) {
                *votes.entry([region.min(other), region.max(other)]).or_default() += 1;
            }
        }
    }
    votes.retain(|_, count| *count >= LEAST_VOTES);
    Ok(votes.into_keys().collect())
}

/// Leaves out the vertices within `step` of the last one kept, so that fine detail costs nothing.
fn add_thinned(ring: &[Point], region: usize, step: f64, segments: &mut Vec<BorderSegment>) {
    let Some(&first) = ring.first() else { return };
    let mut from = first;
    for &to in ring {
        if distance(from, to) > step {
            segments.push(BorderSegment { region, from, to });
            from = to;
        }
    }
    if from != first {
        segments.push(BorderSegment { region, from, to: first });
    }
}

/// About `count` points at even distances along the segments.
fn samples(outline: &[BorderSegment], count: usize) -> Vec<Point> {
    let perimeter: f64 = outline.iter().map(|segment| distance(segment.from, segment.to)).sum();
    let step = perimeter / count as f64;
    let mut samples = Vec::with_capacity(count);
    let mut along = step / 2.0;
    for segment in outline {
        let length = distance(segment.from, segment.to);
        while along < length && samples.len() < count {
            samples.push(between(segment.from, segment.to, along / length));
            along += step;
        }
        along -= length;
    }
    samples
}

/// The other region whose outline is nearest to a point on that of `region`, if any is within the tolerance.
fn nearest_other(
    point: Point,
    region: usize,
    regions: &[RegionOutline],
    index: &BoxIndex<&BorderSegment>,
) -> Option<usize> {
    let reach = TOLERANCE * regions[region].radius;
    let mut nearest = None;
    let mut least_gap = reach;
    for segment in index.meeting(Rect::around([point]).padded(reach, reach).corners()).take(MOST_LOOKS) {
        if segment.region == region {
            continue;
        }
        let gap = distance_to_segment(point, segment.from, segment.to);
        if gap < least_gap && gap < TOLERANCE * regions[segment.region].radius {
            least_gap = gap;
            nearest = Some(segment.region);
        }
    }
    nearest
}

#[cfg(test)]
mod tests {
    use super::*;

    fn square(left: f64, top: f64, side: f64) -> Vec<Point> {
        vec![[left, top], [left + side, top], [left + side, top + side], [left, top + side]]
    }

    fn neighbours(squares: &[Vec<Point>]) -> Vec<[usize; 2]> {
        let outline =
            |ring| RegionOutline { rings: vec![Vec::as_slice(ring)], radius: 0.56 * distance(ring[0], ring[1]) };
        shared(&squares.iter().map(outline).collect::<Vec<_>>(), &Budget::work(u64::MAX)).unwrap()
    }

    #[test]
    fn a_common_corner_makes_no_border() {
        let squares = [square(0.0, 0.0, 1.0), square(1.0, 0.0, 1.0), square(0.0, 1.0, 1.0), square(1.0, 1.0, 1.0)];
        assert_eq!(neighbours(&squares), [[0, 1], [0, 2], [1, 3], [2, 3]]);
    }

    #[test]
    fn a_border_needs_no_common_vertex_and_bridges_a_sliver_but_no_strait() {
        let [with_gap, overlapping, island] = [square(10.05, 1.0, 3.0), square(9.95, 6.0, 3.0), square(4.0, 10.1, 1.0)];
        assert_eq!(neighbours(&[square(0.0, 0.0, 10.0), with_gap, overlapping, island]), [[0, 1], [0, 2]]);
    }
}
