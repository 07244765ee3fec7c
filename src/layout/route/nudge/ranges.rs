//! Where each segment may be, and where it would best be.

use super::order::Extent;
use super::solve::{Limit, Variable};
use crate::geometry::Side;
use crate::geometry::spatial::point_at;
use crate::layout::route::ends::{BESIDE_CORNER, Place};
use crate::layout::route::roles::{EndId, SOURCE, TARGET};
use crate::layout::route::scene::{Scene, level_of};
use crate::layout::route::tracks::Tracks;

/// No segment moves further than this, plus the clearance.
const FURTHEST: f64 = 400.0;
/// The segment before an arrowhead keeps this much more than the clearance from the target.
const FOR_ARROWHEAD: f64 = 6.0;
/// Even without any room, segments keep this far from nodes.
const LEAST_CLEARANCE: f64 = 0.3;

/// A segment that is being moved.
pub struct MovingSegment {
    pub edge: usize,
    pub segment: usize,
    /// Where it begins and ends, in the order of its route.
    pub span: [f64; 2],
    /// The same, in the form that tells which segments overlap.
    pub extent: Extent,
    /// At its source and its target, if it meets them: the side.
    pub sides: [Option<Side>; 2],
}

impl MovingSegment {
    /// The ends of its edge that it has, each with its side.
    pub fn ends(&self) -> impl Iterator<Item = (EndId, Side)> {
        [SOURCE, TARGET].into_iter().filter_map(|role| Some((EndId { edge: self.edge, role }, self.sides[role]?)))
    }

    pub fn is_whole_route(&self) -> bool {
        !self.sides.contains(&None)
    }
}

/// The next segment of a route, towards its source or its target.
pub fn towards(role: usize, segment: usize) -> usize {
    if role == SOURCE { segment - 1 } else { segment + 1 }
}

pub struct RangeFinder<'a> {
    pub scene: &'a Scene,
    pub tracks: &'a Tracks,
    /// Of all segments.
    pub positions: &'a [f64],
}

impl RangeFinder<'_> {
    pub fn variable(&self, piece: &MovingSegment) -> Variable {
        let at = self.positions[piece.segment];
        let mut variable =
            Variable { wanted: at, low: Limit::at(at), high: Limit::at(at), is_end: piece.sides != [None; 2] };
        if self.tracks.segments[piece.segment].is_rigid {
            return variable;
        }
        variable.low.at -= FURTHEST + self.scene.clearance;
        variable.high.at += FURTHEST + self.scene.clearance;
        let mut narrowest = f64::MAX;
        for (end, side) in piece.ends() {
            let [from, to] = self.scene.bodies[self.scene.end(end).body].span(side, Place::Anywhere);
            variable.keep_within(from, to);
            // Between two nodes, the middle of the smaller one shows more.
            if to - from < narrowest {
                narrowest = to - from;
                variable.wanted = from.midpoint(to);
            } else if to - from == narrowest {
                variable.wanted = variable.wanted.midpoint(from.midpoint(to));
            }
        }
        self.keep_off_obstacles(piece, at, &mut variable);
        if !variable.is_end {
            // The middle of a Z goes to the middle of its channel. That of a U stays as tight as it is.
            let (before, after) = (self.far_end(piece, SOURCE), self.far_end(piece, TARGET));
            if (before < at) != (after < at) {
                variable.wanted =
                    before.min(after).max(variable.low.at).midpoint(before.max(after).min(variable.high.at));
            }
        }
        variable
    }

    /// Where the segment next to a piece, towards the source or the target, has its other end.
    fn far_end(&self, piece: &MovingSegment, role: usize) -> f64 {
        let next = towards(role, piece.segment);
        match &self.tracks.routes[piece.edge] {
            Some(laid) if self.tracks.segments[next].is_end[role] => {
                level_of(&self.scene.bodies[self.scene.ends[piece.edge][role].body].rect, laid.path.sides[role])
            }
            _ => self.positions[towards(role, next)],
        }
    }

    /// Narrows the limits of a piece that is now `at` some place, and sets their clearances.
    fn keep_off_obstacles(&self, piece: &MovingSegment, at: f64, variable: &mut Variable) {
        let Self { scene, tracks, .. } = self;
        let segment = &tracks.segments[piece.segment];
        let (axis, across) = (segment.axis, 1 - segment.axis);
        let mut from = piece.span[0].min(piece.span[1]);
        let mut to = piece.span[0].max(piece.span[1]);
        // The piece runs on from its node's box to the outline, and another node may lie beside it there.
        for (end, side) in piece.ends() {
            let body = &scene.bodies[scene.end(end).body];
            if body.is_overlapped {
                let level = body.deepest_level(side, Place::Anywhere);
                from = from.min(level);
                to = to.max(level);
            }
        }
        let leads_to_tip = !segment.is_end[TARGET] && tracks.segments[piece.segment + 1].is_end[TARGET];
        let target = scene.ends[piece.edge][TARGET].body;
        // Between these two, the piece has its full clearance.
        let mut clear_from = variable.low.at;
        let mut clear_to = variable.high.at;
        let reach =
            [point_at(axis, from, clear_from - scene.clearance), point_at(axis, to, clear_to + scene.clearance)];
        for obstacle in scene.near(reach) {
            let [low, high] = obstacle.rect.corners();
            if obstacle.border == Some(across) || low[axis] > to || high[axis] < from {
                continue;
            }
            let clearance = scene.clearance + if leads_to_tip && obstacle.body == target { FOR_ARROWHEAD } else { 0.0 };
            if high[across] < at {
                variable.low.at = variable.low.at.max((high[across] + LEAST_CLEARANCE).min(at));
                clear_from = clear_from.max(high[across] + clearance);
            } else if low[across] > at {
                variable.high.at = variable.high.at.min((low[across] - LEAST_CLEARANCE).max(at));
                clear_to = clear_to.min(low[across] - clearance);
            }
        }
        variable.low.clearance = (clear_from - variable.low.at).max(0.0);
        variable.high.clearance = (variable.high.at - clear_to).max(0.0);
    }

    /// Lets an end at a diamond's corner move along the sides beside it.
    pub fn loosen(&self, piece: &MovingSegment, role: usize, variable: &mut Variable) {
        let place = |role: usize| piece.sides[role].and_then(|side| self.scene.ends[piece.edge][role].place(side));
        let is_held = self.tracks.is_kept(piece.edge) || matches!(place(1 - role), Some(Place::At(_)));
        if is_held || place(role) != Some(Place::Middle) {
            return;
        }
        let at = variable.wanted;
        variable.low.at = at - FURTHEST;
        variable.high.at = at + FURTHEST;
        for (end, side) in piece.ends() {
            let rect = self.scene.bodies[self.scene.end(end).body].rect;
            let reach = BESIDE_CORNER * [rect.width, rect.height][side.axis()];
            let centre = rect.centre()[side.axis()];
            variable.keep_within((centre - reach).min(at), (centre + reach).max(at));
        }
        self.keep_off_obstacles(piece, at, variable);
    }
}
