//! Where orthogonal routes that share an end part.

use crate::geometry::{Point, distance, hundredths};
use crate::support::sort::SharedSort;

/// A point or a step in hundredths, for exact comparison.
pub type ExactPoint = [i64; 2];

/// One end of an edge's route.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct RouteEnd {
    pub edge: usize,
    pub is_target: bool,
}

impl RouteEnd {
    /// The point of `route` that is so many `steps` from this end.
    pub fn point_of(self, route: &[Point], steps: usize) -> Point {
        route[if self.is_target { route.len() - 1 - steps } else { steps }]
    }
}

/// Where two routes that lie side by side part. The right one shares no more with any route further left.
pub struct Parting {
    pub left: RouteEnd,
    pub right: RouteEnd,
    /// A corner of at least one of them.
    pub point: Point,
    /// How many points of each come before it, from the shared end.
    pub passed: usize,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct LocatedEnd {
    at: ExactPoint,
    end: RouteEnd,
}

/// A route from one of its ends. Those from one point lie from left to right if sorted by `heading` and then `legs`.
struct RouteFromEnd {
    end: RouteEnd,
    points: Vec<Point>,
    /// The signs of its first step.
    heading: ExactPoint,
    legs: Vec<LegOrder>,
}

/// A segment of a route, as it compares with those that start on the same line.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct LegOrder {
    /// At its end: -1 for a turn to the left, 1 for one to the right, and 0 for none.
    turn: i64,
    /// It is negative before a turn to the right, since the route that turns first is then further right.
    signed_length: i64,
}

pub fn partings<'a>(ends: &[RouteEnd], route: impl Fn(usize) -> &'a [Point]) -> Vec<Parting> {
    let mut located = Vec::new();
    for &end in ends {
        if is_orthogonal(route(end.edge)) {
            located.push(LocatedEnd { at: end.point_of(route(end.edge), 0).map(hundredths), end });
        }
    }
    located.sort_unstable();

    let mut partings = Vec::new();
    for sharing in located.chunk_by(|a, b| a.at == b.at).filter(|sharing| sharing.len() > 1) {
        let mut branches: Vec<RouteFromEnd> =
            sharing.iter().map(|located| RouteFromEnd::new(located.end, route(located.end.edge))).collect();
        branches.shared_sort_by(|a, b| a.heading.cmp(&b.heading).then_with(|| a.legs.cmp(&b.legs)));
        for pair in branches.windows(2) {
            partings.extend(parting(&pair[0], &pair[1]));
        }
    }
    partings
}

fn is_orthogonal(points: &[Point]) -> bool {
    points.len() > 1 && points.windows(2).all(|pair| pair[0][0] == pair[1][0] || pair[0][1] == pair[1][1])
}

impl RouteFromEnd {
    fn new(end: RouteEnd, route: &[Point]) -> Self {
        let mut points = route.to_vec();
        if end.is_target {
            points.reverse();
        }
        let steps: Vec<ExactPoint> = points.windows(2).map(|pair| exact_step(pair[0], pair[1])).collect();
        let mut legs = Vec::with_capacity(steps.len());
        for (place, step) in steps.iter().enumerate() {
            let [x, y] = step.map(i64::signum);
            let [next_x, next_y] = steps.get(place + 1).unwrap_or(step).map(i64::signum);
            let turn = x * next_y - y * next_x;
            let length = step[0].abs() + step[1].abs();
            legs.push(LegOrder { turn, signed_length: if turn > 0 { -length } else { length } });
        }
        Self { end, points, heading: steps[0].map(i64::signum), legs }
    }
}

fn exact_step(from: Point, to: Point) -> ExactPoint {
    [hundredths(to[0]) - hundredths(from[0]), hundredths(to[1]) - hundredths(from[1])]
}

/// `None` if they share no segment, or if one of them ends on the other.
fn parting(left: &RouteFromEnd, right: &RouteFromEnd) -> Option<Parting> {
    if left.heading != right.heading {
        return None;
    }
    let passed = 1 + left.legs.iter().zip(&right.legs).position(|(a, b)| a != b)?;
    let length = |branch: &RouteFromEnd| distance(branch.points[passed - 1], branch.points[passed]);
    let turning = if length(left) < length(right) { left } else { right };
    if passed + 1 == turning.points.len() {
        return None;
    }
    Some(Parting { left: left.end, right: right.end, point: turning.points[passed], passed })
}
