//! The loops of a node with ports. Each runs from port to port along its *ring*, a rectangle round the node.
//!
//! A place on a ring is given as a *turn*: how far round it is, clockwise from the top left corner, with each side
//! counting as 1.

use super::nested::{FIRST_REACH, FIRST_TURN, NestedLoop, PITCH};
use crate::geometry::path::Path;
use crate::geometry::{Point, Rect, Side, Size, distance};

const FULL_TURN: f64 = 4.0;
const TOP_RIGHT_CORNER: f64 = 1.0;
const MIDDLE_OF_RIGHT_SIDE: f64 = 1.5;

/// Where a loop meets its node.
#[derive(Clone, Copy)]
pub struct LoopEnd {
    pub side: Side,
    pub point: Point,
}

/// The way from an end out to the ring.
struct Spoke {
    points: Vec<Point>,
    turn: f64,
}

pub struct RingRoute {
    pub route: Path,
    /// Of the centre of its label.
    pub label_y: f64,
}

/// Returns the room that the loops take on the right. Where other lines leave that side, labels are lifted above it.
pub fn nest(loops: &mut [NestedLoop], has_right_port: bool) -> Size {
    let is_crowded = has_right_port || loops.len() > 1;
    let mut room = Size::new(FIRST_REACH - PITCH, 0.0);
    let mut inner_half = FIRST_TURN - PITCH;
    for nested in loops {
        let label = nested.label_room();
        let is_lifted = is_crowded && label.width > 0.0;
        let overhang = if is_lifted { label.height / 2.0 } else { 0.0 };
        nested.step = is_lifted.then_some(room.width + PITCH);
        nested.reach = nested.step.unwrap_or(room.width) + PITCH;
        nested.half = (inner_half + PITCH).max(overhang);
        nested.wide_half = nested.half + overhang;
        inner_half = nested.wide_half;
        room = Size::new(nested.reach + label.width, room.height.max(label.height));
    }
    room
}

/// Takes the shorter way along the ring, or else the way that passes the label.
pub fn route(nested: &NestedLoop, rect: &Rect, source: LoopEnd, target: LoopEnd) -> RingRoute {
    let around = rect.padded(nested.half, nested.half);
    let ring = Rect { width: rect.right() + nested.reach - around.x, ..around };
    let mut leaving = straight_spoke(source, &ring);
    let mut returning = straight_spoke(target, &ring);
    let are_both_right = source.side == Side::Right && target.side == Side::Right;

    let (label_turn, label_y) = if let Some(step) = nested.step {
        // The label is lifted to the top right corner. The upper end on the right side goes up to it at the step.
        let x = rect.right() + step;
        let is_source_upper = are_both_right && leaving.turn.total_cmp(&returning.turn).is_le();
        if is_source_upper || source.side == Side::Right && target.side == Side::Bottom {
            leaving = stepped_spoke(source, x, &ring);
        } else if target.side == Side::Right && matches!(source.side, Side::Right | Side::Bottom) {
            returning = stepped_spoke(target, x, &ring);
        }
        (Some(TOP_RIGHT_CORNER), ring.y)
    } else if are_both_right {
        (None, source.point[1].midpoint(target.point[1]))
    } else {
        (nested.sent.label.is_some().then_some(MIDDLE_OF_RIGHT_SIDE), rect.centre()[1])
    };
    let corners = corners_between(leaving.turn, returning.turn, label_turn, &ring);
    let route = Path::through(leaving.points.into_iter().chain(corners).chain(returning.points.into_iter().rev()));
    RingRoute { route, label_y }
}

/// The corner at a whole turn.
fn corner(ring: &Rect, turn: usize) -> Point {
    let [[left, top], [right, bottom]] = ring.corners();
    [[left, top], [right, top], [right, bottom], [left, bottom]][turn % 4]
}

fn straight_spoke(LoopEnd { side, point }: LoopEnd, ring: &Rect) -> Spoke {
    let (start, end) = (corner(ring, side.number()), corner(ring, side.number() + 1));
    let mut on_ring = start;
    on_ring[side.axis()] = point[side.axis()];
    Spoke { points: vec![point, on_ring], turn: side.number() as f64 + distance(start, on_ring) / distance(start, end) }
}

/// From the right side out to `x`, and there up to the top of the ring.
fn stepped_spoke(end: LoopEnd, x: f64, ring: &Rect) -> Spoke {
    Spoke { points: vec![end.point, [x, end.point[1]], [x, ring.y]], turn: (x - ring.x) / ring.width }
}

/// The corners on the way from one turn to another. That way passes `via`, or is the shorter.
fn corners_between(from: f64, to: f64, via: Option<f64>, ring: &Rect) -> Vec<Point> {
    let clockwise_to = |turn: f64| FULL_TURN - (from - turn).rem_euclid(FULL_TURN);
    let is_clockwise = match via {
        Some(via) => clockwise_to(via) <= clockwise_to(to),
        None => clockwise_to(to) <= FULL_TURN / 2.0 || from == to,
    };
    let length = if is_clockwise { clockwise_to(to) } else { FULL_TURN - clockwise_to(to) };
    let mut corners = Vec::new();
    for passed in [0.0, 1.0, 2.0, 3.0] {
        let turn = if is_clockwise { from.floor() + 1.0 + passed } else { from.floor() - passed };
        if (turn - from).abs() < length {
            corners.push(corner(ring, turn.rem_euclid(FULL_TURN) as usize));
        }
    }
    corners
}
