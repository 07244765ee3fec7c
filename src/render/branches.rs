//! Junction points: where orthogonal edges that share an end part.

use crate::model::geometry::{Point, distance};

/// A route from one of its ends.
struct Branch {
    edge: usize,
    points: Vec<Point>,
    /// Sorts the branches from one point as they lie, from left to right.
    course: Vec<[i64; 2]>,
}

/// For each route, the points at which it turns away from others. Each point is listed once.
pub fn find(routes: &[&[Point]]) -> Vec<Vec<Point>> {
    let whole = |point: Point| point.map(|at| (100.0 * at).round() as i64);
    let is_orthogonal =
        |points: &[Point]| points.windows(2).all(|pair| pair[0][0] == pair[1][0] || pair[0][1] == pair[1][1]);
    let mut ends: Vec<([i64; 2], usize, bool)> = Vec::new();
    for (edge, points) in routes.iter().enumerate().filter(|(_, points)| points.len() > 1 && is_orthogonal(points)) {
        ends.extend([(whole(points[0]), edge, false), (whole(points[points.len() - 1]), edge, true)]);
    }
    ends.sort_unstable();

    let (mut junctions, mut seen) = (vec![Vec::new(); routes.len()], foldhash::HashSet::default());
    for sharing in ends.chunk_by(|a, b| a.0 == b.0).filter(|sharing| sharing.len() > 1) {
        let branches = sharing.iter().map(|&(_, edge, is_reversed)| {
            let mut points = routes[edge].to_vec();
            if is_reversed {
                points.reverse();
            }
            Branch { edge, course: course(&points.iter().copied().map(whole).collect::<Vec<_>>()), points }
        });
        let mut branches: Vec<Branch> = branches.collect();
        branches.sort_by(|a, b| a.course.cmp(&b.course));
        for (edge, point) in branches.windows(2).filter_map(|pair| parting(&pair[0], &pair[1])) {
            junctions[edge].extend(seen.insert(whole(point)).then_some(point));
        }
    }
    junctions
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

/// The edge that turns first where two part, and that point.
fn parting(first: &Branch, second: &Branch) -> Option<(usize, Point)> {
    let differs = first.course.iter().zip(&second.course).position(|(a, b)| a != b).filter(|&place| place > 0)?;
    let length = |branch: &Branch| distance(branch.points[differs - 1], branch.points[differs]);
    let turning = if length(first) < length(second) { first } else { second };
    (differs + 1 < turning.points.len()).then(|| (turning.edge, turning.points[differs]))
}
