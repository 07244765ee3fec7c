//! Finds leaders that run side by side more closely than the clearance, so that the answer can say so.

use super::labelling::SiteLeader;
use crate::geometry::spatial::BoxIndex;
use crate::geometry::{Point, Rect, between, distance, distance_to_segment};

/// Leaders that are near for a shorter way, as at a corner or where they leave close sites, can still be followed.
const LONGEST_HARMLESS: f64 = 12.0;
/// Coordinates have two decimals, and two of them are compared.
const ROUNDING: f64 = 0.02;
/// The boxes of long slanted leaders all meet. So many comparisons take some tens of milliseconds.
const MOST_COMPARISONS: usize = 5_000_000;

/// Two sites whose leaders are crowded, the earlier one first. Sites at one point share their leaders' start, and do not
/// count.
pub fn first_pair(leaders: &[SiteLeader], clearance: f64) -> Option<[usize; 2]> {
    let mut runs = Vec::new();
    for (site, leader) in leaders.iter().enumerate() {
        for pair in leader.points.windows(2).filter(|pair| distance(pair[0], pair[1]) > LONGEST_HARMLESS) {
            runs.push(LeaderRun { site, ends: [pair[0], pair[1]] });
        }
    }
    let index = BoxIndex::new(runs.iter().map(|run| (Rect::around(run.ends), run)));
    let mut comparisons = 0;
    for run in &runs {
        for other in index.meeting(Rect::around(run.ends).padded(clearance, clearance).corners()) {
            comparisons += 1;
            if comparisons > MOST_COMPARISONS {
                return None;
            }
            let is_other_point = leaders[run.site].points[0] != leaders[other.site].points[0];
            if is_other_point && run.is_beside(other, clearance - ROUNDING) {
                return Some([run.site.min(other.site), run.site.max(other.site)]);
            }
        }
    }
    None
}

/// A straight part of a leader.
struct LeaderRun {
    site: usize,
    ends: [Point; 2],
}

impl LeaderRun {
    /// Whether more than a harmless length of it lies alongside `other`, and nearer than `gap`. Runs do not cross, so
    /// such a stretch begins at one end of the part that is alongside.
    fn is_beside(&self, other: &Self, gap: f64) -> bool {
        let [from, to] = self.ends;
        let length = distance(from, to);
        let along = |point: Point| {
            let projected = (point[0] - from[0]) * (to[0] - from[0]) + (point[1] - from[1]) * (to[1] - from[1]);
            (projected / length).clamp(0.0, length)
        };
        let first = along(other.ends[0]).min(along(other.ends[1]));
        let last = along(other.ends[0]).max(along(other.ends[1]));
        let is_near = |at: f64| distance_to_segment(between(from, to, at / length), other.ends[0], other.ends[1]) < gap;
        last - first > LONGEST_HARMLESS
            && (is_near(first) && is_near(first + LONGEST_HARMLESS)
                || is_near(last) && is_near(last - LONGEST_HARMLESS))
    }
}
