//! The point on its side at which each end meets its node, once the entries have their x.

use super::arc_ends::{EndHeading, FlowEnd, Straightness};
use super::faces::{Face, PortSides};
use super::pins::PIN_PITCH;
use super::pins::WIDEST_PITCH;
use crate::geometry::axes::{LeftOrRight, LeftRight, UpDown, UpOrDown};
use crate::geometry::outline::Outline;
use crate::geometry::{Point, Rect, round2};
use crate::layout::flow::graph::FlowNode;
use crate::layout::flow::layered_graph::Item;
use crate::layout::flow::outer::{OuterRoute, OuterRoutes};
use crate::layout::flow::proper::{CORNER_STUB, ProperLayering};

/// A turn keeps this far from a diamond's corner, and half as far from another node's half of the room.
const CLEARANCE: f64 = 4.0;
/// A detour comes this much nearer to its node, if that saves a sidestep.
const DETOUR_GIVE: f64 = 1.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Attachment {
    /// On the top or the bottom.
    Level(UpOrDown),
    /// On a side, this far below its middle.
    Side(LeftOrRight, f64),
    /// At a point from the node's centre. If it goes round a corner, it runs sideways at a y from the centre too.
    Pin { point: Point, round_at: Option<f64> },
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
pub struct PortLead {
    pub on_outline: Point,
    /// The same, unless it first leaves its node the wrong way.
    pub stub: Point,
    /// From here it runs vertically.
    pub turn: Point,
}

impl PortLead {
    pub fn points(&self) -> [Point; 3] {
        [self.on_outline, self.stub, self.turn]
    }
}

impl PortPosition {
    pub fn lead(&self, outline: Outline, rect: &Rect) -> PortLead {
        let on_outline = match self.attachment {
            Attachment::Level(UpOrDown::Down) => outline.bottom_at(rect, self.x),
            Attachment::Level(UpOrDown::Up) => outline.top_at(rect, self.x),
            Attachment::Side(side, offset) => outline.side_at(rect, side.sign(), rect.centre()[1] + offset),
            Attachment::Pin { point: [x, y], round_at } => {
                let [centre, middle] = rect.centre();
                let on_outline = [round2(centre + x), middle + y];
                let turn_y = middle + round_at.unwrap_or(y);
                return PortLead { on_outline, stub: [on_outline[0], turn_y], turn: [self.x, turn_y] };
            }
        };
        PortLead { on_outline, stub: on_outline, turn: [self.x, on_outline[1]] }
    }
}

pub struct PortPositions<'a> {
    pub(super) layering: &'a ProperLayering<'a>,
    pub(super) sides: &'a PortSides,
    pub(super) xs: &'a [f64],
    /// For each end.
    pub(super) ports: Vec<PortPosition>,
    /// How far the entries reach. Outer tracks lie beyond that.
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
            let port = &mut ports.ports[end];
            port.x = round2(port.x + fixed.x);
            port.attachment = Attachment::Pin { point: fixed.pin.point, round_at: fixed.y };
        }
        for vertex in 0..layering.vertex_entries.len() {
            if vertex < layering.graph.nodes.len() || layering.layered.arch_of(vertex).is_some() {
                ports.place_beside(vertex);
            }
        }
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
        for (arc, ends) in self.sides.ends.of_arcs.iter().enumerate() {
            for end in UpOrDown::BOTH {
                if self.sides.faces[ends[end]] == Face::Border {
                    self.ports[ends[end]].x = match self.layering.dummies_of(arc) {
                        [] => self.ports[ends[end.opposite()]].x,
                        _ => self.xs[self.layering.next_to_end(arc, end)],
                    };
                }
            }
        }
    }

    /// What each entry takes of its row, with the routes that turn beside it.
    pub fn spans(&self) -> Vec<LeftRight<f64>> {
        let mut spans = Vec::with_capacity(self.xs.len());
        for (entry, x) in self.layering.entries().iter().zip(self.xs) {
            spans.push(LeftRight::new(x - entry.reach.left, x + entry.reach.right));
        }
        for (end, port) in self.sides.ends.all.iter().zip(&self.ports) {
            if !port.is_on_track {
                let span = &mut spans[self.layering.vertex_entries[end.vertex]];
                *span = LeftRight::new(span.left.min(port.x), span.right.max(port.x));
            }
        }
        spans
    }

    /// The x of a vertex's centre.
    pub(super) fn centre_of(&self, vertex: usize) -> f64 {
        self.xs[self.layering.vertex_entries[vertex]]
    }

    /// Where on its top and bottom a node's pins may be.
    pub(super) fn range_of(&self, node: usize) -> LeftRight<f64> {
        let FlowNode { outline, size, .. } = &self.layering.graph.nodes[node];
        LeftRight::from_fn(|side| self.centre_of(node) + side.sign() * outline.usable_half(size.width))
    }

    /// Whether an end is the main path's, and in the middle of its side.
    pub(super) fn is_on_main_line(&self, end: usize) -> bool {
        let FlowEnd { straightness, vertex, .. } = *self.end(end);
        straightness == Straightness::Main && self.ports[end].x == self.centre_of(vertex)
    }

    /// Moves the ends that share a pin.
    pub(super) fn move_pin(&mut self, pin: &[usize], x: f64) {
        for &end in pin {
            self.ports[end].x = x;
        }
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
        let Some(other) = layering.beside(entry, side) else {
            // The side of a column may be next to the outermost entry.
            return if layering.columns.is_empty() { f64::MAX } else { 0.0 };
        };
        let spare = (self.xs[other] - self.xs[entry]).abs() - layering.separation(entry.min(other));
        let other_may_turn = match layering.entries()[other].item {
            Item::Dummy(_) => false,
            Item::Vertex(vertex) => match layering.graph.nodes.get(vertex) {
                Some(node) => node.outline.has_corner_ports() || node.has_ports(),
                None => true,
            },
        };
        if other_may_turn { (spare - CLEARANCE) / 2.0 } else { spare }
    }

    /// The outermost detour from a side runs on towards its heading, if the row has room.
    fn lengthen_detour(&mut self, node: usize, end: usize) {
        let Some(side) = self.sides.fixed.ends[&end].outermost else { return };
        let Some(heading) = self.heading(end) else { return };
        let further_out = side.sign() * (heading - self.ports[end].x);
        let spare = self.spare_beside(self.layering.vertex_entries[node], side);
        if !self.layering.is_bridged(node, side) && (-DETOUR_GIVE..=spare).contains(&further_out) {
            self.ports[end].x = heading;
        }
    }

    /// Places the ends whose routes run beside a node or an arch.
    fn place_beside(&mut self, vertex: usize) {
        let sides = self.sides;
        let mut to_tracks: LeftRight<UpDown<&[usize]>> = LeftRight::default();
        for way in UpOrDown::BOTH {
            for run in sides.by_face(sides.ends.at(vertex)[way]) {
                match sides.faces[run[0]] {
                    Face::Spread | Face::Corner | Face::Border => {}
                    Face::Fixed => {
                        for &end in run {
                            self.lengthen_detour(vertex, end);
                        }
                    }
                    Face::SideCorner(side) => self.leave_side_corner(vertex, side, run),
                    Face::ToTrack(side) => to_tracks[side][way] = run,
                }
            }
        }
        for side in LeftOrRight::BOTH {
            self.lead_to_tracks(vertex, side, to_tracks[side]);
        }
    }

    /// Spreads the pins along the side so that their turns nest: those that leave above those that arrive.
    fn lead_to_tracks(&mut self, node: usize, side: LeftOrRight, ends: UpDown<&[usize]>) {
        if ends.up.is_empty() && ends.down.is_empty() {
            return;
        }
        let from_top: Vec<usize> = from_outside(ends.down, side).chain(from_outside(ends.up, side).rev()).collect();
        let FlowNode { outline, size, .. } = self.layering.graph.nodes[node];
        let count = self.sides.by_pin(&from_top).count() as f64;
        let even_pitch = size.height / (count + 1.0);
        let usable_pitch = 2.0 * outline.usable_beside(size) / (count - 1.0).max(1.0);
        let pitch = even_pitch.min(usable_pitch).clamp(PIN_PITCH, WIDEST_PITCH).min(size.height / count);
        for (place, pin) in self.sides.by_pin(&from_top).enumerate() {
            for &end in pin {
                self.ports[end].attachment = Attachment::Side(side, pitch * (place as f64 - (count - 1.0) / 2.0));
                self.ports[end].is_on_track = true;
            }
        }
    }

    /// Each route runs sideways from the corner as far towards its heading as the row has room.
    fn leave_side_corner(&mut self, node: usize, side: LeftOrRight, ends: &[usize]) {
        let entry = self.layering.vertex_entries[node];
        let sign = side.sign();
        let half = self.layering.size_of(node).width / 2.0;
        let most = half + CORNER_STUB + self.spare_beside(entry, side);
        // They are placed from the inside. One that cannot reach its heading turns with the last that did, or the two would cross.
        let mut reach = half + CORNER_STUB - CLEARANCE / 2.0;
        let mut least = half + CLEARANCE;
        for end in from_outside(ends, side).rev() {
            if let Some(heading) = self.heading(end) {
                let wanted = sign * (heading - self.xs[entry]);
                if (least..=most).contains(&wanted) {
                    reach = wanted;
                }
            }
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
