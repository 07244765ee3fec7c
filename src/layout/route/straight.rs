//! The straight style: a line from centre to centre where that is free, and otherwise the orthogonal route with its
//! corners cut.

use super::ends::Place;
use super::keep::Kept;
use super::scene::Scene;
use crate::geometry::spatial::{BoxIndex, cuts};
use crate::geometry::{Point, Rect, distance, round2};
use crate::layout::pin_pitch::PIN_PITCH;
use crate::support::lists::Lists;

/// A line that would end too near another is moved aside by these multiples of the pitch of ends.
const OFFSETS: [f64; 5] = [0.0, 1.25, -1.25, 2.5, -2.5];
/// How many corners ahead a short cut may lead, and how many ends a node may have for its lines to aim at its centre.
const FURTHEST_CUT: usize = 12;
const MOST_ENDS: usize = 64;

/// `lines` are the orthogonal routes. A route that is replaced is taken out of `kept`.
pub fn shorten_all(scene: &Scene, kept: &mut [Option<Kept>], lines: &mut [Vec<Point>]) {
    for (edge, slot) in kept.iter_mut().enumerate() {
        let Some(route) = slot.as_ref().filter(|route| !route.vacated.is_empty()) else { continue };
        let shortest = direct(scene, edge, 0.0).map_or_else(|| with_short_cuts(scene, edge, &lines[edge]), Vec::from);
        if route.is_outdone_by(&shortest) {
            *slot = None;
        }
    }
    let kept = &*kept;
    let is_kept = |edge: usize| kept.get(edge).is_some_and(Option::is_some);
    lines.iter_mut().zip(kept).for_each(|(line, kept)| kept.iter().for_each(|kept| line.clone_from(&kept.points)));
    let ends =
        scene.ends.iter().enumerate().flat_map(|(edge, ends)| [0, 1].map(|role| (ends[role].body, (edge, role))));
    let at_bodies = Lists::group(scene.bodies.len(), ends);
    // A second round finds the places that the first has freed.
    for edge in (0..lines.len()).chain(0..lines.len()).filter(|&edge| !is_kept(edge)) {
        let is_apart = |role: usize, point: Point| {
            let others = &at_bodies[scene.ends[edge][role].body];
            let end = |&(other, role): &(usize, usize)| lines[other][role * (lines[other].len() - 1)];
            others.len() <= MOST_ENDS
                && others.iter().filter(|other| other.0 != edge).all(|other| distance(end(other), point) >= PIN_PITCH)
        };
        let lines_on_offer = OFFSETS.into_iter().filter_map(|offset| direct(scene, edge, offset * PIN_PITCH));
        let borders = scene.border_crossings(&lines[edge]);
        let is_good =
            |line: &[Point; 2]| is_apart(0, line[0]) && is_apart(1, line[1]) && scene.border_crossings(line) <= borders;
        if let Some(line) = { lines_on_offer }.find(is_good) {
            lines[edge] = line.to_vec();
        }
    }
    for edge in (0..lines.len()).filter(|&edge| !is_kept(edge) && scene.ends[edge][0].body != scene.ends[edge][1].body)
    {
        lines[edge] = with_short_cuts(scene, edge, &lines[edge]);
    }
}

/// The free line between an edge's nodes, `offset` beside the one through their centres.
fn direct(scene: &Scene, edge: usize, offset: f64) -> Option<[Point; 2]> {
    let ends = &scene.ends[edge];
    let is_free = ends.iter().all(|end| {
        !end.is_inside && end.places.iter().all(|place| matches!(place, Some(Place::Anywhere | Place::Middle)))
    });
    let bodies = ends.each_ref().map(|end| &scene.bodies[end.body]);
    let [from, to] = bodies.map(|body| body.rect.centre());
    // The orthogonal route is as direct as any between nodes in a row or a column, and is known to share no track.
    if !is_free || bodies[0].rect.overlaps(&bodies[1].rect) || (0..2).any(|axis| (from[axis] - to[axis]).abs() < 0.5) {
        return None;
    }
    let aside = [from[1] - to[1], to[0] - from[0]].map(|part| part * offset / distance(from, to));
    let line = [0, 1].map(|role| {
        let (body, other) = (bodies[role], [to, from][role]);
        let [x, y] = body.outline.towards(&body.rect, other);
        // Twice as far out as the outline, a point is surely outside.
        let centre = body.rect.centre();
        body.outline
            .towards(&body.rect, [2.0 * (x + aside[0]) - centre[0], 2.0 * (y + aside[1]) - centre[1]])
            .map(round2)
    });
    is_passable(scene, edge, line, [true; 2]).then_some(line)
}

/// `meets` tells which of the segment's ends are at its edge's nodes.
fn is_passable(scene: &Scene, edge: usize, segment: [Point; 2], meets: [bool; 2]) -> bool {
    let own = [0, 1].map(|role| if meets[role] { scene.ends[edge][role].body } else { usize::MAX });
    let leaves = |role: usize| {
        let (body, [end, other]) = (&scene.bodies[own[role]], [segment[role], segment[1 - role]]);
        let (centre, length) = (body.rect.centre(), distance(end, other));
        let outwards: f64 = (0..2).map(|axis| (end[axis] - centre[axis]) * (other[axis] - end[axis])).sum();
        let cuts_box = body.outline.fills_its_box() && !body.is_group && cuts(segment, &body.rect.padded(-0.3, -0.3));
        !cuts_box && (body.is_group || outwards >= 0.4 * length * distance(end, centre))
    };
    (0..2).all(|role| !meets[role] || leaves(role)) && scene.is_clear(segment, scene.clearance / 2.0, own)
}

/// An edge with a port or a side keeps its first piece, which shows that.
fn with_short_cuts(scene: &Scene, edge: usize, points: &[Point]) -> Vec<Point> {
    let (last, mut shortened, mut from) = (points.len() - 1, vec![points[0]], 0);
    let is_bound = scene.ends[edge].each_ref().map(|end| end.places.contains(&None));
    while from < last {
        let may_cut = |&to: &usize| {
            let (cut, meets) = ([points[from], points[to]], [from == 0, to == last]);
            let is_slanted = cut[0][0] != cut[1][0] && cut[0][1] != cut[1][1];
            is_slanted
                && (0..2).all(|role| !(meets[role] && is_bound[role]))
                && is_passable(scene, edge, cut, meets)
                && scene.border_crossings(&cut) <= scene.border_crossings(&points[from..=to])
        };
        from = (from + 2..=last.min(from + FURTHEST_CUT)).rev().find(may_cut).unwrap_or(from + 1);
        shortened.push(points[from]);
    }
    shortened
}

pub fn crossings(lines: &[Vec<Point>]) -> u64 {
    let segments =
        lines.iter().enumerate().flat_map(|(edge, line)| line.windows(2).map(move |pair| (edge, [pair[0], pair[1]])));
    let index = BoxIndex::new(segments.clone().map(|segment| (Rect::around(segment.1), segment)));
    let straddles = |[from, to]: [Point; 2], other: [Point; 2]| {
        let [a, b] = other
            .map(|[x, y]| ((to[0] - from[0]) * (y - from[1]) - (to[1] - from[1]) * (x - from[0])) / distance(from, to));
        a.min(b) < -0.005 && a.max(b) > 0.005
    };
    let crossed = |(edge, own): (usize, [Point; 2])| {
        index
            .meeting(own)
            .filter(|&&(other, segment)| other > edge && straddles(own, segment) && straddles(segment, own))
            .count() as u64
    };
    segments.map(crossed).sum()
}
