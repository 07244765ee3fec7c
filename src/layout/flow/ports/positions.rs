//! The point on its side at which each end meets its node, once the entries have their x.

use super::ends::{EndHeading, FlowEnd, Straightness};
use super::pins::PIN_PITCH;
use super::sides::{Face, PortSides};
use crate::geometry::axes::{LeftOrRight, LeftRight, UpDown, UpOrDown};
use crate::geometry::outline::Outline;
use crate::geometry::{Point, Rect, round2};
use crate::layout::flow::layered_graph::Item;
use crate::layout::flow::outer::{OuterRoute, OuterRoutes};
use crate::layout::flow::proper::{CORNER_STUB, ProperLayering};

/// Between ports on a side that has room. More looks airy, but bends edges that could be nearly straight.
pub(super) const WIDEST_PITCH: f64 = 20.0;
/// A turn keeps this far from a diamond's corner, and half as far from another node's half of the room.
const CLEARANCE: f64 = 4.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Attachment {
    /// On the top or the bottom.
    Level(UpOrDown),
    /// On a side, this far below its middle.
    Side(LeftOrRight, f64),
    /// At this point from the node's centre, and then perhaps round a corner at this y from there.
    Pin(Point, Option<f64>),
}

#[derive(Debug, Clone, Copy)]
pub struct PortPosition {
    /// Where the route runs vertically.
    pub x: f64,
    pub(super) attachment: Attachment,
    /// The route goes straight from the node's side to its outer track.
    pub is_on_track: bool,
}

/// The start of a route.
pub struct Lead {
    pub on_outline: Point,
    /// The same, unless it first leaves its node the wrong way.
    pub stub: Point,
    /// From here it runs vertically.
    pub turn: Point,
}

impl Lead {
    pub fn points(&self) -> [Point; 3] {
        [self.on_outline, self.stub, self.turn]
    }
}

impl PortPosition {
    pub fn lead(&self, outline: Outline, rect: &Rect) -> Lead {
        let on_outline = match self.attachment {
            Attachment::Level(UpOrDown::Down) => outline.bottom_at(rect, self.x),
            Attachment::Level(UpOrDown::Up) => outline.top_at(rect, self.x),
            Attachment::Side(side, offset) => outline.side_at(rect, side.sign(), rect.centre()[1] + offset),
            Attachment::Pin([x, y], round) => {
                let [centre, middle] = rect.centre();
                let (on_outline, y) = ([round2(centre + x), middle + y], middle + round.unwrap_or(y));
                return Lead { on_outline, stub: [on_outline[0], y], turn: [self.x, y] };
            }
        };
        Lead { on_outline, stub: on_outline, turn: [self.x, on_outline[1]] }
    }
}

pub struct PortPositions<'a> {
    pub(super) layering: &'a ProperLayering<'a>,
    pub(super) sides: &'a PortSides,
    pub(super) xs: &'a [f64],
    /// For each end.
    pub(super) ports: Vec<PortPosition>,
    /// Of all entries.
    limits: LeftRight<f64>,
}

impl<'a> PortPositions<'a> {
    /// The ends that are spread along a top or a bottom are still in its middle.
    pub(super) fn new(layering: &'a ProperLayering, sides: &'a PortSides, outer: &OuterRoutes, xs: &'a [f64]) -> Self {
        let reaches = layering
            .entries()
            .iter()
            .zip(xs)
            .flat_map(|(entry, x)| [[x - entry.reach.left, 0.0], [x + entry.reach.right, 0.0]]);
        let extent = Rect::around(reaches);
        let centred = |end: &FlowEnd| PortPosition {
            x: xs[layering.vertex_entries[end.vertex]],
            attachment: Attachment::Level(end.way),
            is_on_track: false,
        };
        let limits = LeftRight::new(extent.x, extent.right());
        let mut ports = Self { layering, sides, xs, ports: sides.ends.all.iter().map(centred).collect(), limits };
        for (&end, fixed) in &sides.fixed.ends {
            let x = round2(ports.ports[end].x + fixed.x);
            ports.ports[end] =
                PortPosition { x, attachment: Attachment::Pin(fixed.pin.point, fixed.y), is_on_track: false };
        }
        let has_sides =
            |&vertex: &usize| vertex < layering.graph.nodes.len() || layering.layered.arch_of(vertex).is_some();
        (0..layering.vertex_entries.len()).filter(has_sides).for_each(|vertex| ports.place(vertex));
        for (route, ends) in outer.routes.iter().zip(&sides.ends.of_outer_routes) {
            for end in [ends.up, ends.down] {
                if ports.ports[end].is_on_track {
                    ports.ports[end].x = ports.track_x(route);
                }
            }
        }
        ports
    }

    /// An edge meets its group's border straight above or below the rest of its route.
    pub(super) fn align_on_borders(&mut self) {
        let (layering, sides) = (self.layering, self.sides);
        for (arc, end) in (0..layering.paths.len()).flat_map(|arc| UpOrDown::BOTH.map(|end| (arc, end))) {
            let ends = sides.ends.of_arcs[arc];
            if sides.faces[ends[end]] == Face::Border {
                self.ports[ends[end]].x = match layering.dummies_of(arc) {
                    [] => self.ports[ends[end.opposite()]].x,
                    _ => self.xs[layering.next_to_end(arc, end)],
                };
            }
        }
    }

    /// What each entry takes of its row, with the routes that turn beside it.
    pub fn spans(&self) -> Vec<LeftRight<f64>> {
        let entries = self.layering.entries().iter().zip(self.xs);
        let mut spans: Vec<_> =
            entries.map(|(entry, x)| LeftRight::new(x - entry.reach.left, x + entry.reach.right)).collect();
        for (end, port) in self.sides.ends.all.iter().zip(&self.ports).filter(|(_, port)| !port.is_on_track) {
            let span = &mut spans[self.layering.vertex_entries[end.vertex]];
            *span = LeftRight::new(span.left.min(port.x), span.right.max(port.x));
        }
        spans
    }

    /// Where on its top and bottom a node's pins may be.
    pub(super) fn range_of(&self, node: usize) -> LeftRight<f64> {
        let (centre, own) = (self.xs[self.layering.vertex_entries[node]], &self.layering.graph.nodes[node]);
        LeftRight::from_fn(|side| centre + side.sign() * own.outline.usable_half(own.size.width))
    }

    /// Whether an end is the main path's, and in the middle of its side.
    pub(super) fn is_on_main_line(&self, end: usize) -> bool {
        let own = self.end(end);
        own.straightness == Straightness::Main && self.ports[end].x == self.xs[self.layering.vertex_entries[own.vertex]]
    }

    pub fn of_arc(&self, arc: usize) -> UpDown<PortPosition> {
        self.sides.ends.of_arcs[arc].map(|end| self.ports[end])
    }

    pub fn of_outer_route(&self, route: usize) -> UpDown<PortPosition> {
        self.sides.ends.of_outer_routes[route].map(|end| self.ports[end])
    }

    pub fn track_x(&self, route: &OuterRoute) -> f64 {
        self.limits[route.side] + route.side.sign() * route.distance
    }

    pub(super) fn end(&self, end: usize) -> &'a FlowEnd {
        &self.sides.ends.all[end]
    }

    /// The x that an end heads for, unless it is on an outer route or goes straight to its group's border.
    pub(super) fn heading(&self, end: usize) -> Option<f64> {
        let FlowEnd { heading: EndHeading::Entry(entry), other, .. } = *self.end(end) else { return None };
        match self.sides.faces[other] {
            _ if self.layering.entries()[entry].is_dummy() => Some(self.xs[entry]),
            Face::Border => None,
            Face::Fixed => Some(self.ports[other].x),
            _ => Some(self.xs[entry]),
        }
    }

    /// For each arc, where its upper and lower end head for. It tells in which order a group's ports would best be.
    pub fn headings(&self, arc: usize) -> UpDown<f64> {
        self.sides.ends.of_arcs[arc].map(|end| self.heading(end).unwrap_or(self.ports[end].x))
    }

    /// How much further out than its room a node's routes may turn.
    fn spare_beside(&self, entry: usize, side: LeftOrRight) -> f64 {
        let layering = self.layering;
        layering.beside(entry, side).map_or(if layering.lanes.is_empty() { f64::MAX } else { 0.0 }, |other| {
            let spare = (self.xs[other] - self.xs[entry]).abs() - layering.separation(entry.min(other));
            let may_turn = |vertex: usize| {
                layering.graph.nodes.get(vertex).is_none_or(|node| node.outline.has_corner_ports() || node.has_ports())
            };
            let is_shared = matches!(layering.entries()[other].item, Item::Vertex(vertex) if may_turn(vertex));
            if is_shared { (spare - CLEARANCE) / 2.0 } else { spare }
        })
    }

    /// The outermost detour from a side runs on towards its heading, if the row has room.
    fn lengthen_detour(&mut self, node: usize, end: usize) {
        let (fixed, entry) = (self.sides.fixed.ends[&end], self.layering.vertex_entries[node]);
        let Some((side, heading)) = fixed.outermost.zip(self.heading(end)) else { return };
        if !self.layering.is_bridged(node, side)
            && (-1.0..=self.spare_beside(entry, side)).contains(&(side.sign() * (heading - self.ports[end].x)))
        {
            self.ports[end].x = heading;
        }
    }

    fn place(&mut self, node: usize) {
        let sides = self.sides;
        // The ends on one face are neighbours.
        let mut to_tracks: LeftRight<UpDown<&[usize]>> = LeftRight::default();
        for way in UpOrDown::BOTH {
            for run in sides.ends.at(node)[way].chunk_by(|&a, &b| sides.faces[a] == sides.faces[b]) {
                match sides.faces[run[0]] {
                    Face::Spread | Face::Corner | Face::Border => {}
                    Face::Fixed => run.iter().for_each(|&end| self.lengthen_detour(node, end)),
                    Face::SideCorner(side) => self.leave_side_corner(node, side, run),
                    Face::ToTrack(side) => to_tracks[side][way] = run,
                }
            }
        }
        for side in LeftOrRight::BOTH.into_iter().filter(|_| node < self.layering.graph.nodes.len()) {
            self.lead_to_tracks(node, side, to_tracks[side]);
        }
    }

    /// Spreads the pins along the side so that their turns nest: those that leave above those that arrive.
    fn lead_to_tracks(&mut self, node: usize, side: LeftOrRight, ends: UpDown<&[usize]>) {
        if ends.up.is_empty() && ends.down.is_empty() {
            return;
        }
        let from_top: Vec<usize> = from_outside(ends.down, side).chain(from_outside(ends.up, side).rev()).collect();
        let pins = || self.sides.by_pin(&from_top);
        let (height, count) = (self.layering.graph.nodes[node].size.height, pins().count() as f64);
        let roomy =
            2.0 * self.layering.graph.outline(node).usable_beside(self.layering.size_of(node)) / (count - 1.0).max(1.0);
        let pitch = (height / (count + 1.0)).min(roomy).clamp(PIN_PITCH, WIDEST_PITCH).min(height / count);
        for (place, pin) in pins().enumerate() {
            for &end in pin {
                self.ports[end].attachment = Attachment::Side(side, pitch * (place as f64 - (count - 1.0) / 2.0));
                self.ports[end].is_on_track = true;
            }
        }
    }

    /// Each route runs sideways from the corner as far towards its heading as the row has room.
    fn leave_side_corner(&mut self, node: usize, side: LeftOrRight, ends: &[usize]) {
        let (entry, sign) = (self.layering.vertex_entries[node], side.sign());
        let half = self.layering.size_of(node).width / 2.0;
        let most = half + CORNER_STUB + self.spare_beside(entry, side);
        // From the inside. One that cannot reach turns with the last that did, or the two would cross.
        let mut reach = half + CORNER_STUB - CLEARANCE / 2.0;
        let mut least = half + CLEARANCE;
        for end in from_outside(ends, side).rev() {
            let wanted = self.heading(end).map(|x| sign * (x - self.xs[entry]));
            reach = wanted.filter(|wanted| (least..=most).contains(wanted)).unwrap_or(reach);
            least = reach;
            self.ports[end] = PortPosition {
                x: round2(self.xs[entry] + sign * reach),
                attachment: Attachment::Side(side, 0.0),
                is_on_track: false,
            };
        }
    }
}

/// The ends of a face, beginning with the one that is furthest on this side.
pub(super) fn from_outside(ends: &[usize], side: LeftOrRight) -> impl DoubleEndedIterator<Item = usize> {
    (0..ends.len()).map(move |place| ends[if side == LeftOrRight::Left { place } else { ends.len() - 1 - place }])
}
