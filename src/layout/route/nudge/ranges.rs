//! Where each segment may be, and where it would best be.

use super::solve::Variable;
use crate::geometry::Side;
use crate::geometry::spatial::point_at;
use crate::layout::route::ends::Place;
use crate::layout::route::scene::{Scene, level_of};
use crate::layout::route::tracks::Tracks;

/// No segment moves further than this, plus the clearance.
const FURTHEST: f64 = 400.0;
/// The segment before an arrowhead keeps this much more than the clearance from the target.
const FOR_ARROWHEAD: f64 = 6.0;
/// Even without any room, segments keep this far from nodes.
const LEAST_CLEARANCE: f64 = 0.3;

pub fn variable(scene: &Scene, tracks: &Tracks, ats: &[f64], piece: &Piece) -> Variable {
    let (segment, at) = (&tracks.segments[piece.segment], ats[piece.segment]);
    let mut variable = Variable { wanted: at, limits: [at; 2], clearances: [0.0; 2], is_end: piece.sides != [None; 2] };
    if segment.is_rigid {
        return variable;
    }
    variable.limits = [-1.0, 1.0].map(|sign| at + sign * (FURTHEST + scene.clearance));
    let (ends, mut narrowest) = (&scene.ends[segment.edge as usize], f64::MAX);
    for (end, side) in ends.iter().zip(piece.sides).filter_map(|(end, side)| Some((end, side?))) {
        let [from, to] = scene.bodies[end.body].span(side, Place::Anywhere);
        variable.limits = [variable.limits[0].max(from), variable.limits[1].min(to)];
        // Between two nodes, the middle of the smaller one shows more.
        if to - from <= narrowest {
            variable.wanted =
                if to - from == narrowest { variable.wanted.midpoint(from.midpoint(to)) } else { from.midpoint(to) };
            narrowest = to - from;
        }
    }
    keep_off_obstacles(scene, tracks, piece, at, &mut variable);
    if !variable.is_end {
        let [before, after] = [0, 1].map(|end| far_end(scene, tracks, ats, piece, end));
        if (before < at) != (after < at) {
            variable.wanted =
                before.min(after).max(variable.limits[0]).midpoint(before.max(after).min(variable.limits[1]));
        }
    }
    variable
}

/// Where the segment before or after a piece has its other end.
fn far_end(scene: &Scene, tracks: &Tracks, ats: &[f64], piece: &Piece, end: usize) -> f64 {
    let step = |segment: usize| if end == 0 { segment - 1 } else { segment + 1 };
    let (next, edge) = (step(piece.segment), tracks.segments[piece.segment].edge as usize);
    match &tracks.routes[edge] {
        Some(laid) if tracks.segments[next].is_end[end] => {
            level_of(&scene.bodies[scene.ends[edge][end].body].rect, laid.path.sides[end])
        }
        _ => ats[step(next)],
    }
}

fn keep_off_obstacles(scene: &Scene, tracks: &Tracks, piece: &Piece, at: f64, variable: &mut Variable) {
    let (segment, [from, to]) =
        (&tracks.segments[piece.segment], [piece.span[0].min(piece.span[1]), piece.span[0].max(piece.span[1])]);
    let (axis, ends) = (segment.axis, &scene.ends[segment.edge as usize]);
    let leads_to_tip = !segment.is_end[1] && tracks.segments[piece.segment + 1].is_end[1];
    let mut clear = variable.limits;
    let reach = [variable.limits[0] - scene.clearance, variable.limits[1] + scene.clearance];
    for obstacle in scene.near([point_at(axis, from, reach[0]), point_at(axis, to, reach[1])]) {
        let [low, high] = obstacle.rect.corners();
        if obstacle.border == Some(1 - axis) || low[axis] > to || high[axis] < from {
            continue;
        }
        let clearance =
            scene.clearance + if leads_to_tip && obstacle.body == ends[1].body { FOR_ARROWHEAD } else { 0.0 };
        if high[1 - axis] < at {
            variable.limits[0] = variable.limits[0].max((high[1 - axis] + LEAST_CLEARANCE).min(at));
            clear[0] = clear[0].max(high[1 - axis] + clearance);
        } else if low[1 - axis] > at {
            variable.limits[1] = variable.limits[1].min((low[1 - axis] - LEAST_CLEARANCE).max(at));
            clear[1] = clear[1].min(low[1 - axis] - clearance);
        }
    }
    variable.clearances =
        [clear[0] - variable.limits[0], variable.limits[1] - clear[1]].map(|clearance| clearance.max(0.0));
}

/// Lets an end at a diamond's corner move along the sides beside it.
pub fn loosen(scene: &Scene, tracks: &Tracks, piece: &Piece, role: usize, variable: &mut Variable) {
    let edge = tracks.segments[piece.segment].edge as usize;
    let place = |role: usize| piece.sides[role].and_then(|side| scene.ends[edge][role].place(side));
    let is_kept = tracks.routes[edge].as_ref().is_some_and(|laid| laid.is_kept);
    if is_kept || place(role) != Some(Place::Middle) || matches!(place(1 - role), Some(Place::At(_))) {
        return;
    }
    let at = variable.wanted;
    variable.limits = [at - FURTHEST, at + FURTHEST];
    for (end, side) in scene.ends[edge].iter().zip(piece.sides).filter_map(|(end, side)| Some((end, side?))) {
        let rect = scene.bodies[end.body].rect;
        let half = 0.3 * [rect.width, rect.height][side.axis()];
        let centre = rect.centre()[side.axis()];
        variable.limits =
            [variable.limits[0].max((centre - half).min(at)), variable.limits[1].min((centre + half).max(at))];
    }
    keep_off_obstacles(scene, tracks, piece, at, variable);
}

/// A segment that is being moved.
pub struct Piece {
    pub segment: usize,
    /// Where it begins and ends, in the order of its route.
    pub span: [f64; 2],
    /// At its source and its target, if it meets them: the side.
    pub sides: [Option<Side>; 2],
}
