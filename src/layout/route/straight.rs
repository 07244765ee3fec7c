//! The straight style: a line from centre to centre where that is free, and otherwise the orthogonal route with its
//! corners cut.

use super::ends::Place;
use super::keep::Kept;
use super::roles::{EndId, SOURCE, TARGET};
use super::scene::Scene;
use crate::geometry::spatial::BoxIndex;
use crate::geometry::{Point, Rect, distance, round2};
use crate::layout::pin_pitch::PIN_PITCH;
use crate::support::lists::{Lists, NONE};

/// A line that would end too near another is moved aside by these multiples of the pitch of ends.
const OFFSETS: [f64; 5] = [0.0, 1.25, -1.25, 2.5, -2.5];
/// How many corners ahead a short cut may lead, and how many ends a node may have for its lines to aim at its centre.
const FURTHEST_CUT: usize = 12;
const MOST_ENDS: usize = 64;
/// Nodes whose centres differ by less than this on an axis are in a row or a column.
const ALIGNED: f64 = 0.5;
/// A point that is nearer than this to a line is on it.
const ON_LINE: f64 = 0.005;

/// `lines` are the orthogonal routes. A route that is replaced is taken out of `kept`.
pub fn shorten_all(scene: &Scene, kept: &mut [Option<Kept>], lines: &mut [Vec<Point>]) {
    for (edge, slot) in kept.iter_mut().enumerate() {
        let Some(route) = slot else { continue };
        if !route.vacated.is_empty() && route.is_outdone_by(&shortest(scene, edge, &lines[edge])) {
            *slot = None;
        } else {
            lines[edge].clone_from(&route.points);
        }
    }
    let new_edges: Vec<usize> = (0..lines.len()).filter(|&edge| kept.get(edge).is_none_or(Option::is_none)).collect();
    let ends = (0..lines.len()).flat_map(|edge| [EndId { edge, role: SOURCE }, EndId { edge, role: TARGET }]);
    let ends_by_body = Lists::group(scene.bodies.len(), ends.map(|end| (scene.end(end).body, end)));
    // A second round finds the places that the first has freed.
    for _ in 0..2 {
        for &edge in &new_edges {
            if let Some(line) = direct_with_free_ends(scene, edge, lines, &ends_by_body) {
                lines[edge] = line.to_vec();
            }
        }
    }
    for edge in new_edges {
        if !scene.is_loop(edge) {
            lines[edge] = with_short_cuts(scene, edge, &lines[edge]);
        }
    }
}

/// What an orthogonal route would become if there were no other edges.
fn shortest(scene: &Scene, edge: usize, points: &[Point]) -> Vec<Point> {
    match direct(scene, edge, 0.0) {
        Some(line) => line.to_vec(),
        None => with_short_cuts(scene, edge, points),
    }
}

/// A direct line that keeps away from the ends of other edges, and crosses no more borders than the edge does now.
fn direct_with_free_ends(
    scene: &Scene,
    edge: usize,
    lines: &[Vec<Point>],
    ends_by_body: &Lists<EndId>,
) -> Option<[Point; 2]> {
    let point_of = |end: &EndId| lines[end.edge][if end.role == SOURCE { 0 } else { lines[end.edge].len() - 1 }];
    let is_free = |role: usize, point: Point| {
        let others = &ends_by_body[scene.ends[edge][role].body];
        others.len() <= MOST_ENDS
            && others.iter().all(|other| other.edge == edge || distance(point_of(other), point) >= PIN_PITCH)
    };
    let borders = scene.border_crossings(&lines[edge]);
    let mut candidates = OFFSETS.into_iter().filter_map(|offset| direct(scene, edge, offset * PIN_PITCH));
    candidates
        .find(|line| is_free(SOURCE, line[0]) && is_free(TARGET, line[1]) && scene.border_crossings(line) <= borders)
}

/// The free line between an edge's nodes, `offset` beside the one through their centres.
fn direct(scene: &Scene, edge: usize, offset: f64) -> Option<[Point; 2]> {
    let ends = &scene.ends[edge];
    let is_free = ends.iter().all(|end| {
        !end.is_inside && end.places.iter().all(|place| matches!(place, Some(Place::Anywhere | Place::Middle)))
    });
    let (source, target) = (&scene.bodies[ends[SOURCE].body], &scene.bodies[ends[TARGET].body]);
    let (from, to) = (source.rect.centre(), target.rect.centre());
    // The orthogonal route is as direct as any between nodes in a row or a column, and is known to share no track.
    let are_aligned = (0..2).any(|axis| (from[axis] - to[axis]).abs() < ALIGNED);
    if !is_free || are_aligned || source.rect.overlaps(&target.rect) {
        return None;
    }
    let aside = [from[1] - to[1], to[0] - from[0]].map(|part| part * offset / distance(from, to));
    let end_at = |role: usize, other: Point| {
        let body = &scene.bodies[ends[role].body];
        let [x, y] = body.outline.towards(&body.rect, other);
        // Twice as far out as the outline, a point is surely outside.
        let centre = body.rect.centre();
        let outside = [2.0 * (x + aside[0]) - centre[0], 2.0 * (y + aside[1]) - centre[1]];
        body.outline.towards(&body.rect, outside).map(round2)
    };
    let line = [end_at(SOURCE, to), end_at(TARGET, from)];
    is_passable(scene, edge, line, [true; 2]).then_some(line)
}

/// `meets` tells which of the segment's ends are at its edge's nodes.
fn is_passable(scene: &Scene, edge: usize, segment: [Point; 2], meets: [bool; 2]) -> bool {
    let mut met_bodies = [NONE; 2];
    for role in [SOURCE, TARGET] {
        if meets[role] {
            met_bodies[role] = scene.ends[edge][role].body;
            if !scene.bodies[met_bodies[role]].is_left_cleanly(segment[role], segment[1 - role]) {
                return false;
            }
        }
    }
    scene.is_clear(segment, scene.clearance / 2.0, met_bodies)
}

/// An edge with a port or a side keeps its first piece, which shows that.
fn with_short_cuts(scene: &Scene, edge: usize, points: &[Point]) -> Vec<Point> {
    let last = points.len() - 1;
    let is_bound = scene.ends[edge].each_ref().map(|end| end.places.contains(&None));
    let may_cut = |from: usize, to: usize| {
        let cut = [points[from], points[to]];
        let meets = [from == 0, to == last];
        let is_slanted = points[from][0] != points[to][0] && points[from][1] != points[to][1];
        let moves_bound_end = meets[SOURCE] && is_bound[SOURCE] || meets[TARGET] && is_bound[TARGET];
        is_slanted
            && !moves_bound_end
            && is_passable(scene, edge, cut, meets)
            && scene.border_crossings(&cut) <= scene.border_crossings(&points[from..=to])
    };
    let mut shortened = vec![points[0]];
    let mut from = 0;
    while from < last {
        let furthest = last.min(from + FURTHEST_CUT);
        from = (from + 2..=furthest).rev().find(|&to| may_cut(from, to)).unwrap_or(from + 1);
        shortened.push(points[from]);
    }
    shortened
}

pub fn crossings(lines: &[Vec<Point>]) -> u64 {
    let segments =
        lines.iter().enumerate().flat_map(|(edge, line)| line.windows(2).map(move |pair| (edge, [pair[0], pair[1]])));
    let index = BoxIndex::new(segments.clone().map(|(edge, segment)| (Rect::around(segment), (edge, segment))));
    let mut count = 0;
    for (edge, segment) in segments {
        for &(other_edge, other) in index.meeting(segment) {
            if other_edge > edge && straddles(other, segment) && straddles(segment, other) {
                count += 1;
            }
        }
    }
    count
}

/// Whether the ends of a segment are on different sides of a line.
fn straddles(segment: [Point; 2], [from, to]: [Point; 2]) -> bool {
    let aside =
        |[x, y]: Point| ((to[0] - from[0]) * (y - from[1]) - (to[1] - from[1]) * (x - from[0])) / distance(from, to);
    let (a, b) = (aside(segment[0]), aside(segment[1]));
    a.min(b) < -ON_LINE && a.max(b) > ON_LINE
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::route::fixtures::{cuts_a_node, for_random_scenes};
    use crate::layout::route::router::route_all;
    use crate::support::budget::Budget;

    #[test]
    fn short_cuts_save_bends_and_enter_no_node() {
        let mut saved = 0;
        for_random_scenes(|seed, scene| {
            let orthogonal = route_all(scene, &mut [], &Budget::work(0)).unwrap().lines;
            let mut lines = orthogonal.clone();
            shorten_all(scene, &mut [], &mut lines);
            for (line, before) in lines.iter().zip(&orthogonal) {
                assert!(!cuts_a_node(line, scene), "seed {seed}: {line:?}");
                saved += before.len() - line.len();
            }
        });
        assert!(saved > 0);
    }
}
