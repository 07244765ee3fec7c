//! Where each end of an edge may meet its node.

use super::bodies::Body;
use crate::geometry::{Point, Side, round2};
use crate::graph::looks::Look;
use crate::graph::ports::{NodePort, Position};
use crate::graph::{AttachedEnd, Attachments, WhichEnd};
use crate::support::check;
use crate::support::error::Error;
use crate::support::lists::{Lists, NONE};

/// Ends keep this far from the corners of a node, so that arrowheads on two sides of one do not meet.
const CORNER_CLEARANCE: f64 = 5.5;
/// Ends use this share of a side where the outline curves or slants away from the box.
const SHARE_OF_CURVED_SIDE: f64 = 0.75;
/// How far an end may move from a diamond's corner, as a share of the diamond's width or height.
pub const BESIDE_CORNER: f64 = 0.3;
/// Climbing out of this many groups takes about as long as one of the passes that `check::passes` limits.
const STEPS_PER_PASS: usize = 16;

/// A place on one side.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Place {
    Anywhere,
    /// The corner of a diamond. Ends that may not share it are spread out beside it.
    Middle,
    /// A port.
    At(Point),
}

#[derive(Clone)]
pub struct End {
    pub body: usize,
    /// For each of `Side::ALL`.
    pub places: [Option<Place>; 4],
    which: WhichEnd,
    /// An end without one merges with no other.
    look: Option<Look>,
    /// It is at a group that holds the edge's other end, so it meets the border from within.
    pub is_inside: bool,
}

impl End {
    /// Ends may merge if they meet one body, point the same way, and look alike.
    pub fn may_join(&self, other: &Self) -> bool {
        self.look.is_some() && self.look == other.look && self.body == other.body && self.which == other.which
    }

    pub fn sides(&self) -> impl Iterator<Item = (Side, Place)> {
        Side::ALL.into_iter().zip(self.places).filter_map(|(side, place)| Some((side, place?)))
    }

    pub fn is_at_port(&self) -> bool {
        self.sides().all(|(_, place)| matches!(place, Place::At(_)))
    }

    pub fn place(&self, side: Side) -> Option<Place> {
        self.places[side.number()]
    }
}

impl Body {
    pub fn length_of(&self, side: Side) -> f64 {
        if side.axis() == 0 { self.rect.width } else { self.rect.height }
    }

    /// The coordinates along a side at which an end may be.
    pub fn span(&self, side: Side, place: Place) -> [f64; 2] {
        let axis = side.axis();
        let length = self.length_of(side);
        let half = match place {
            Place::At(point) => return [round2(point[axis]); 2],
            Place::Middle => 0.0,
            Place::Anywhere => self.outline.usable_half(length).min(length / 2.0 - CORNER_CLEARANCE).max(0.0),
        };
        let half = if self.outline.fills_its_box() { half } else { SHARE_OF_CURVED_SIDE * half };
        let middle = self.rect.centre()[axis];
        [round2(middle - half), round2(middle + half)]
    }

    /// The x or y to which an end on a side may have to run on into the box, to meet the outline.
    pub fn deepest_level(&self, side: Side, place: Place) -> f64 {
        /// An outline may have a notch, so it is probed at this many points on either side of the middle.
        const PROBES: i32 = 4;
        let across = 1 - side.axis();
        if let Place::At(point) = place {
            return round2(point[across]);
        }
        let outwards = side.outwards()[across];
        let [from, to] = self.span(side, Place::Anywhere);
        let beside_corner = if self.outline.has_corner_ports() { BESIDE_CORNER * self.length_of(side) } else { 0.0 };
        let reach = beside_corner.max((to - from) / 2.0);
        let mut least_outwards = f64::INFINITY;
        for probe in -PROBES..=PROBES {
            let along = from.midpoint(to) + reach * f64::from(probe) / f64::from(PROBES);
            least_outwards = least_outwards.min(outwards * self.point(side, place, along)[across]);
        }
        outwards * least_outwards
    }

    /// Where an end meets the node, given its coordinate `along` the side.
    pub fn point(&self, side: Side, place: Place, along: f64) -> Point {
        let mut point =
            if let Place::At(point) = place { point } else { self.outline.point_on(&self.rect, side, along) };
        point[side.axis()] = along;
        point.map(round2)
    }
}

/// For each edge, its source and its target. `port_points` has the points of the ports that were sent.
pub fn of(attachments: &Attachments, bodies: &[Body], port_points: &Lists<Point>) -> Result<Vec<[End; 2]>, Error> {
    let mut steps = 0;
    let mut ends = Vec::with_capacity(attachments.edges.len());
    for edge in &attachments.edges {
        ends.push(WhichEnd::BOTH.map(|end| {
            let AttachedEnd { node, port, look } = edge.at(end);
            let body = &bodies[node];
            let places = Side::ALL.map(|side| match port {
                Some(port) => place_at_port(body, side, &attachments.ports[node][port], port_points[node].get(port)),
                None => Some(usual_place(body)),
            });
            let is_inside = body.is_group && holds(bodies, node, edge.at(end.other()).node, &mut steps);
            End { body: node, places, which: end, look, is_inside }
        }));
    }
    check::passes(steps / STEPS_PER_PASS)?;
    Ok(ends)
}

fn usual_place(body: &Body) -> Place {
    if body.outline.has_corner_ports() { Place::Middle } else { Place::Anywhere }
}

/// `None` if the port is not on this side. It has a `point` if it was sent.
fn place_at_port(body: &Body, side: Side, port: &NodePort, point: Option<&Point>) -> Option<Place> {
    let anchor = port.anchor_on(side)?;
    Some(match (point, anchor.position) {
        (Some(&point), _) => Place::At(point),
        (None, Position::At(offset)) => {
            Place::At(body.point(side, usual_place(body), body.rect.centre()[side.axis()] + offset))
        }
        (None, _) => usual_place(body),
    })
}

/// Whether `node` is in `group`. Each step outwards is counted.
fn holds(bodies: &[Body], group: usize, mut node: usize, steps: &mut usize) -> bool {
    while node != NONE {
        node = bodies[node].parent;
        *steps += 1;
        if node == group {
            return true;
        }
    }
    false
}
