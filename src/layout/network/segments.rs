//! Crossings of line segments.

use crate::geometry::{Point, Rect};

/// Pairs of segments are compared up to this number, which takes about 50 ms.
const MOST_COMPARISONS: usize = 30_000_000;

/// Whether each has its ends on different sides of the other. Segments that only touch do not cross.
#[inline]
pub fn cross(first: [Point; 2], second: [Point; 2]) -> bool {
    let straddles = |[a, b]: [Point; 2], [from, to]: [Point; 2]| {
        let side = |[x, y]: Point| (to[0] - from[0]) * (y - from[1]) - (to[1] - from[1]) * (x - from[0]);
        side(a) * side(b) < 0.0
    };
    straddles(second, first) && straddles(first, second)
}

/// How many pairs cross. A sweep compares those that share some x. Where these are too many, as they are among a
/// million edges, only every so many segments are compared with the later ones, and the count is an estimate.
pub fn crossings(mut segments: Vec<[Point; 2]>) -> u64 {
    for segment in &mut segments {
        if segment[1][0] < segment[0][0] {
            segment.reverse();
        }
    }
    segments.sort_by(|a, b| a[0][0].total_cmp(&b[0][0]));
    let later = |place: usize| {
        let rest = &segments[place + 1..];
        &rest[..rest.partition_point(|other| other[0][0] <= segments[place][1][0])]
    };
    let comparisons: u64 = (0..segments.len()).map(|place| later(place).len() as u64).sum();
    let stride = comparisons.div_ceil(MOST_COMPARISONS as u64).max(1);
    let mut count = 0;
    for place in (0..segments.len()).step_by(stride as usize) {
        let segment = segments[place];
        let [[_, top], [_, bottom]] = Rect::around(segment).corners();
        for &other in later(place) {
            let is_above = other[0][1] < top && other[1][1] < top;
            let is_below = other[0][1] > bottom && other[1][1] > bottom;
            if !is_above && !is_below && cross(segment, other) {
                count += stride;
            }
        }
    }
    count
}
