//! The point on its side at which each end meets its node, once the entries have their x.

use super::ends::{End, Heading, Straightness};
use super::sides::{Face, PortSides};
use crate::layout::axes::{Hand, LeftRight, UpDown, Way};
use crate::layout::flow::layered_graph::Item;
use crate::layout::flow::outer::{OuterRoute, OuterRoutes};
use crate::layout::flow::proper::{CORNER_STUB, ProperLayering};
use crate::model::geometry::{Point, Rect, round2};
use crate::model::options::EdgeStyle;
use crate::model::outline::Outline;

/// Between ports on a side that has room. More looks airy, but bends edges that could be nearly straight.
const WIDEST_PITCH: f64 = 20.0;
/// A port slides towards a straight route no nearer to its neighbour than this, so that arrowheads stay apart.
const LEAST_PITCH: f64 = 9.0;
/// A turn keeps this far from a diamond's corner, and half as far from another node's half of the room.
const CLEARANCE: f64 = 4.0;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Attachment {
    /// On the top or the bottom.
    Level(Way),
    /// On a side, this far below its middle.
    Side(Hand, f64),
    /// At this point from the node's centre, and then perhaps round a corner at this y from there.
    Pin(Point, Option<f64>),
}

#[derive(Debug, Clone, Copy)]
pub struct Port {
    /// Where the route runs vertically.
    pub x: f64,
    attachment: Attachment,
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

impl Port {
    pub fn lead(&self, outline: Outline, rect: &Rect) -> Lead {
        let on_outline = match self.attachment {
            Attachment::Level(Way::Down) => outline.bottom_at(rect, self.x),
            Attachment::Level(Way::Up) => outline.top_at(rect, self.x),
            Attachment::Side(hand, offset) => outline.side_at(rect, hand.sign(), rect.centre()[1] + offset),
            Attachment::Pin([x, y], round) => {
                let [centre, middle] = rect.centre();
                let (on_outline, y) = ([round2(centre + x), middle + y], middle + round.unwrap_or(y));
                return Lead { on_outline, stub: [on_outline[0], y], turn: [self.x, y] };
            }
        };
        Lead { on_outline, stub: on_outline, turn: [self.x, on_outline[1]] }
    }
}

pub struct Ports<'a> {
    layering: &'a ProperLayering<'a>,
    sides: &'a PortSides,
    xs: &'a [f64],
    /// For each end.
    ports: Vec<Port>,
    /// For each end that may still slide.
    play: Vec<Option<Play>>,
    /// Of all entries.
    limits: LeftRight<f64>,
}

/// What limits a port that may slide.
#[derive(Clone, Copy)]
struct Play {
    neighbours: LeftRight<Option<usize>>,
    range: LeftRight<f64>,
}

impl<'a> Ports<'a> {
    pub fn new(
        layering: &'a ProperLayering,
        sides: &'a PortSides,
        outer: &OuterRoutes,
        xs: &'a [f64],
        style: EdgeStyle,
    ) -> Self {
        let reaches = layering
            .entries()
            .iter()
            .zip(xs)
            .flat_map(|(entry, x)| [[x - entry.reach.left, 0.0], [x + entry.reach.right, 0.0]]);
        let extent = Rect::around(reaches);
        let centred = |end: &End| Port {
            x: xs[layering.vertex_entries[end.vertex]],
            attachment: Attachment::Level(end.way),
            is_on_track: false,
        };
        let mut ports = Self {
            layering,
            sides,
            xs,
            ports: sides.ends.all.iter().map(centred).collect(),
            play: vec![None; sides.ends.all.len()],
            limits: LeftRight::new(extent.x, extent.right()),
        };
        for (&end, fixed) in &sides.fixed.ends {
            let x = round2(ports.ports[end].x + fixed.x);
            ports.ports[end] = Port { x, attachment: Attachment::Pin(fixed.pin.point, fixed.y), is_on_track: false };
        }
        let has_sides =
            |&vertex: &usize| vertex < layering.graph.nodes.len() || layering.layered.arch_of(vertex).is_some();
        (0..layering.vertex_entries.len()).filter(has_sides).for_each(|vertex| ports.place(vertex));
        ports.straighten(if style == EdgeStyle::Orthogonal { f64::MAX } else { LEAST_PITCH });
        for (arc, end) in (0..layering.paths.len()).flat_map(|arc| Way::BOTH.map(|end| (arc, end))) {
            let ends = sides.ends.of_arcs[arc];
            if sides.faces[ends[end]] == Face::Border {
                let is_direct = layering.dummies_of(arc).is_empty();
                ports.ports[ends[end]].x =
                    if is_direct { ports.ports[ends[end.opposite()]].x } else { xs[layering.next_to_end(arc, end)] };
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

    pub fn of_arc(&self, arc: usize) -> UpDown<Port> {
        self.sides.ends.of_arcs[arc].map(|end| self.ports[end])
    }

    pub fn of_outer_route(&self, route: usize) -> UpDown<Port> {
        self.sides.ends.of_outer_routes[route].map(|end| self.ports[end])
    }

    pub fn track_x(&self, route: &OuterRoute) -> f64 {
        self.limits[route.hand] + route.hand.sign() * route.distance
    }

    fn end(&self, end: usize) -> &'a End {
        &self.sides.ends.all[end]
    }

    /// The x that an end heads for, unless it is on an outer route or goes straight to its group's border.
    fn heading(&self, end: usize) -> Option<f64> {
        let End { heading: Heading::Entry(entry), other, .. } = *self.end(end) else { return None };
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
    fn spare_beside(&self, entry: usize, hand: Hand) -> f64 {
        let layering = self.layering;
        layering.beside(entry, hand).map_or(if layering.lanes.is_empty() { f64::MAX } else { 0.0 }, |other| {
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
        let Some((hand, heading)) = fixed.outermost.zip(self.heading(end)) else { return };
        let is_flexible = self.layering.graph.nodes[node].has_ports() && !self.layering.is_bridged(node, hand);
        if is_flexible
            && (-1.0..=self.spare_beside(entry, hand)).contains(&(hand.sign() * (heading - self.ports[end].x)))
        {
            self.ports[end].x = heading;
        }
    }

    fn place(&mut self, node: usize) {
        let sides = self.sides;
        // The ends on one face are neighbours.
        let mut to_tracks: LeftRight<UpDown<&[usize]>> = LeftRight::default();
        for way in Way::BOTH {
            for run in sides.ends.at(node)[way].chunk_by(|&a, &b| sides.faces[a] == sides.faces[b]) {
                match sides.faces[run[0]] {
                    Face::Spread => self.spread(node, run),
                    Face::Corner | Face::Border => {}
                    Face::Fixed => run.iter().for_each(|&end| self.lengthen_detour(node, end)),
                    Face::SideCorner(hand) => self.leave_side_corner(node, hand, run),
                    Face::ToTrack(hand) => to_tracks[hand][way] = run,
                }
            }
        }
        for hand in Hand::BOTH.into_iter().filter(|_| node < self.layering.graph.nodes.len()) {
            self.lead_to_tracks(node, hand, to_tracks[hand]);
        }
    }

    /// Spreads the ends along the side so that their turns nest: those that leave above those that arrive.
    fn lead_to_tracks(&mut self, node: usize, hand: Hand, ends: UpDown<&[usize]>) {
        let (own, count) = (&self.layering.graph.nodes[node], ends.up.len() + ends.down.len());
        let is_corner = own.outline.has_corner_ports() && (ends.up.is_empty() || ends.down.is_empty());
        let pitch = if is_corner { 0.0 } else { (own.size.height / (count + 1) as f64).min(WIDEST_PITCH) };
        let from_top = from_outside(ends.down, hand).chain(from_outside(ends.up, hand).rev());
        for (place, end) in from_top.enumerate() {
            self.ports[end].attachment = Attachment::Side(hand, pitch * (place as f64 - (count - 1) as f64 / 2.0));
            self.ports[end].is_on_track = true;
        }
    }

    fn spread(&mut self, node: usize, face: &[usize]) {
        let (centre, own) = (self.xs[self.layering.vertex_entries[node]], &self.layering.graph.nodes[node]);
        let half = own.outline.usable_half(own.size.width);
        // The place in the row that gets the middle: an edge that can run straight, if there is one.
        let aligned = |&end: &usize| self.heading(end).is_some_and(|x| (x - centre).abs() < 0.011);
        let main = face.iter().position(|end| aligned(end) && self.end(*end).straightness == Straightness::Main);
        let straight = face.iter().position(aligned).zip(face.iter().rposition(aligned));
        let (first, last) = main.map(|main| (main, main)).or(straight).unwrap_or((0, face.len() - 1));
        let middle = (first + last) as f64 / 2.0;
        // Whole offsets on a group's border can line up with what is outside.
        let is_whole = face.iter().any(|&end| self.sides.faces[self.end(end).other] == Face::Border);
        for (place, &end) in face.iter().enumerate() {
            let offset = place as f64 - middle;
            let outermost = if offset < 0.0 { middle } else { (face.len() - 1) as f64 - middle };
            let pitch = (half / (outermost + 0.3)).min(WIDEST_PITCH);
            self.ports[end].x =
                round2(centre + offset * if is_whole && pitch >= 4.0 { (pitch / 2.0).floor() * 2.0 } else { pitch });
            let neighbours =
                LeftRight::new(place.checked_sub(1), Some(place + 1)).map(|other| face.get(other?).copied());
            let range = LeftRight::new(centre - half, centre + half);
            self.play[end] = Some(Play { neighbours, range }).filter(|_| main != Some(place));
        }
    }

    /// Each route runs sideways from the corner as far towards its heading as the row has room.
    fn leave_side_corner(&mut self, node: usize, hand: Hand, ends: &[usize]) {
        let (entry, sign) = (self.layering.vertex_entries[node], hand.sign());
        let half = self.layering.size_of(node).width / 2.0;
        let most = half + CORNER_STUB + self.spare_beside(entry, hand);
        // From the inside. One that cannot reach turns with the last that did, or the two would cross.
        let mut reach = half + CORNER_STUB - CLEARANCE / 2.0;
        for end in from_outside(ends, hand).rev() {
            let wanted = self.heading(end).map(|x| sign * (x - self.xs[entry]));
            reach = wanted.filter(|wanted| (half + CLEARANCE..=most).contains(wanted)).unwrap_or(reach);
            self.ports[end] = Port {
                x: round2(self.xs[entry] + sign * reach),
                attachment: Attachment::Side(hand, 0.0),
                is_on_track: false,
            };
        }
    }

    /// Slides a port by up to `furthest` where that makes its arc's first or last segment vertical.
    fn straighten(&mut self, furthest: f64) {
        for (arc, ends) in self.sides.ends.of_arcs.iter().enumerate() {
            for end in [ends.up, ends.down] {
                let Some((Play { neighbours, range }, heading)) = self.play[end].zip(self.heading(end)) else {
                    continue;
                };
                let is_direct = self.layering.dummies_of(arc).is_empty();
                let goal = if is_direct { self.ports[self.end(end).other].x } else { heading };
                let limit = |hand: Hand| {
                    neighbours[hand].map_or(range[hand], |other| self.ports[other].x - hand.sign() * LEAST_PITCH)
                };
                if (limit(Hand::Left)..=limit(Hand::Right)).contains(&goal)
                    && (goal - self.ports[end].x).abs() <= furthest
                {
                    self.ports[end].x = goal;
                }
            }
        }
    }
}

/// The ends of a face, beginning with the one that is furthest on this hand.
fn from_outside(ends: &[usize], hand: Hand) -> impl DoubleEndedIterator<Item = usize> {
    (0..ends.len()).map(move |place| ends[if hand == Hand::Left { place } else { ends.len() - 1 - place }])
}
