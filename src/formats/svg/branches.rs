//! Where orthogonal routes that share an end part.

use crate::geometry::{Point, distance};

/// A route from one of its ends.
struct RouteFromEnd {
    edge: usize,
    points: Vec<Point>,
    /// Sorts the branches from one point as they lie, from left to right.
    course: Vec<[i64; 2]>,
}

/// Where two routes that lie side by side part. The second shares no more with any route to the left of the first.
pub struct Parting {
    pub edges: [usize; 2],
    pub point: Point,
    /// The one that turns there.
    #[cfg_attr(not(feature = "formats"), expect(dead_code, reason = "only ELK's junction points need it"))]
    pub turning: usize,
    /// How many points of each come before it, from the shared end.
    pub passed: usize,
}

pub fn in_hundredths(point: Point) -> [i64; 2] {
    point.map(|at| (100.0 * at).round() as i64)
}

/// `ends` has the edges to look at, each with whether it is at its target.
pub fn partings<'a>(ends: impl Iterator<Item = (usize, bool)>, route: impl Fn(usize) -> &'a [Point]) -> Vec<Parting> {
    let is_orthogonal = |points: &[Point]| {
        points.len() > 1 && points.windows(2).all(|pair| pair[0][0] == pair[1][0] || pair[0][1] == pair[1][1])
    };
    let located = ends.filter(|&(edge, _)| is_orthogonal(route(edge))).map(|(edge, is_target)| {
        (in_hundredths(route(edge)[if is_target { route(edge).len() - 1 } else { 0 }]), edge, is_target)
    });
    let (mut ends, mut partings): (Vec<_>, _) = (located.collect(), Vec::new());
    ends.sort_unstable();
    for sharing in ends.chunk_by(|a, b| a.0 == b.0).filter(|sharing| sharing.len() > 1) {
        let branches = sharing.iter().map(|&(_, edge, is_target)| {
            let mut points = route(edge).to_vec();
            if is_target {
                points.reverse();
            }
            RouteFromEnd {
                edge,
                course: course(&points.iter().copied().map(in_hundredths).collect::<Vec<_>>()),
                points,
            }
        });
        let mut branches: Vec<RouteFromEnd> = branches.collect();
        branches.sort_by(|a, b| a.course.cmp(&b.course));
        partings.extend(branches.windows(2).filter_map(|pair| parting(&pair[0], &pair[1])));
    }
    partings
}

/// Its first direction, and then for each segment the way in which it turns at its end, and how soon.
fn course(points: &[[i64; 2]]) -> Vec<[i64; 2]> {
    let steps: Vec<[i64; 2]> =
        points.windows(2).map(|pair| [pair[1][0] - pair[0][0], pair[1][1] - pair[0][1]]).collect();
    let turns = steps.iter().enumerate().map(|(place, step)| {
        let ([x, y], [next_x, next_y]) = (step.map(i64::signum), steps.get(place + 1).unwrap_or(step).map(i64::signum));
        let (turn, length) = (x * next_y - y * next_x, step[0].abs() + step[1].abs());
        [turn, if turn > 0 { -length } else { length }]
    });
    [steps[0].map(i64::signum)].into_iter().chain(turns).collect()
}

fn parting(first: &RouteFromEnd, second: &RouteFromEnd) -> Option<Parting> {
    let passed = first.course.iter().zip(&second.course).position(|(a, b)| a != b).filter(|&place| place > 0)?;
    let length = |branch: &RouteFromEnd| distance(branch.points[passed - 1], branch.points[passed]);
    let turning = if length(first) < length(second) { first } else { second };
    let edges = [first.edge, second.edge];
    (passed + 1 < turning.points.len()).then(|| Parting {
        edges,
        point: turning.points[passed],
        turning: turning.edge,
        passed,
    })
}
