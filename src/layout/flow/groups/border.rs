//! Leads the edges that name a group's port from within to that port, and finds the port's place on the border.
//!
//! Inside the group such an edge has run to the top or the bottom like any other that leaves. From there it goes round
//! the members if its port is on another side, and then through a channel in which the edges of one port join.

use foldhash::{HashMap, HashSet};

use crate::geometry::axes::UpDown;
use crate::geometry::path::Path;
use crate::geometry::{Point, Rect, Side, hundredths, round2};
use crate::layout::channels::{Bus, Gap, PlannedWires, Wires, crossings, keep_apart};
use crate::layout::flow::ports::PIN_PITCH;
use crate::model::framing::Insets;
use crate::model::options::EdgeStyle;
use crate::support::sort::SharedSort;

/// Between the tracks of a channel, as between those of a gap between levels.
const TRACK_PITCH: f64 = 7.0;
/// A lower channel would have its track too near to the members.
const LOWEST_CHANNEL: f64 = 16.0;
/// How much of a channel may lie in the group's padding.
const SHARED_ROOM: f64 = 6.0;
/// Between ports that have a size.
const PORT_GAP: f64 = 2.0;
/// When positions make room for each other, one that tails use weighs as many as those. One that the request has fixed
/// outweighs them all, and an unused one gives way to any.
const FIXED_WEIGHT: f64 = 1e6;
const UNUSED_WEIGHT: f64 = 1e-6;

/// What a request says about one of a group's ports.
pub struct GroupPort {
    pub side: Side,
    pub order: Option<f64>,
    /// Along its side, from the group's corner.
    pub at: Option<f64>,
}

/// The last part of a piece that leaves its group.
pub struct Tail {
    pub piece: usize,
    pub port: Option<usize>,
    /// The side for which it is heading.
    pub side: Side,
    pub route: Path,
}

#[derive(Clone, Copy)]
pub struct PlacedGroupPort {
    pub port: usize,
    /// Its x or y on its side.
    pub along: f64,
}

/// A place on the border: a port's, or that of pieces that cross there.
#[derive(Default)]
struct BorderPosition {
    port: Option<usize>,
    tails: Vec<usize>,
    along: f64,
}

/// The ways of the tails on one side to their positions. It is planned as the gap between two rows, as if it pointed down.
struct BorderChannel {
    wires: PlannedWires,
    /// The tail of each wire.
    tails: Vec<usize>,
}

pub struct GroupBorder<'a> {
    ports: &'a [GroupPort],
    /// The least distance between two positions, on the sides that run along x and along y.
    pitches: [f64; 2],
    /// That of the sides by which pieces leave the members' drawing.
    axis: usize,
    /// The box of that drawing.
    members: Rect,
    /// For each side: the room beside that box in which tails get from their rings to their ports.
    aside_channels: [f64; 4],
    pub tails: Vec<Tail>,
    /// The ports that have got their place.
    pub placed: Vec<PlacedGroupPort>,
}

/// The y of a box's top or bottom, or the x of its left or right side.
fn level_of(rect: &Rect, side: Side) -> f64 {
    match side {
        Side::Top => rect.y,
        Side::Right => rect.right(),
        Side::Bottom => rect.bottom(),
        Side::Left => rect.x,
    }
}

/// The point at `along` on a line that runs `distance` outside a side.
fn beyond(rect: &Rect, side: Side, along: f64, distance: f64) -> Point {
    let across = 1 - side.axis();
    let mut point = [along; 2];
    point[across] = round2(level_of(rect, side) + distance * side.outwards()[across]);
    point
}

fn grown(rect: Rect, side: Side, by: f64) -> Rect {
    Insets::from_fn(|other| if other == side { by } else { 0.0 }).around(rect)
}

/// The two sides that run along an axis.
fn sides_along(axis: usize) -> [Side; 2] {
    if axis == 0 { [Side::Top, Side::Bottom] } else { [Side::Right, Side::Left] }
}

impl<'a> GroupBorder<'a> {
    pub fn new(ports: &'a [GroupPort], port_extents: Option<[f64; 2]>, tails: Vec<Tail>) -> Self {
        let pitches = port_extents.unwrap_or_default().map(|extent| (extent + PORT_GAP).max(PIN_PITCH));
        Self {
            ports,
            pitches,
            axis: tails.first().map_or(0, |tail| tail.side.axis()),
            members: Rect::default(),
            aside_channels: [0.0; 4],
            tails,
            placed: Vec::new(),
        }
    }

    /// Turns the tails whose ports are beside the members, onto one ring for each port. Returns the box that holds the
    /// members, the rings, and the channels into which they lead.
    pub fn turn_aside(&mut self, members: Rect) -> Rect {
        let axis = self.axis;
        self.members = members;
        let mut holder = members;
        let must_nest = self.have_opposite_turns_passing();
        let mut rings_within = 0.0;
        for side in sides_along(1 - axis) {
            let turns = |tail: &&mut Tail| tail.port.is_some_and(|port| self.ports[port].side == side);
            let mut tails: Vec<&mut Tail> = self.tails.iter_mut().filter(turns).collect();
            // The nearest takes the innermost ring, so that they do not cross.
            let distance = |tail: &Tail| (tail.route.end()[axis] - level_of(&members, side)).abs();
            tails.shared_sort_by(|a, b| distance(a).total_cmp(&distance(b)));
            let mut rings = HashMap::default();
            for tail in tails {
                let next = rings.len() + 1;
                let ring = *rings.entry(tail.port).or_insert(next) as f64;
                let reach = (rings_within + ring) * self.pitches[side.axis()];
                let turn = beyond(&members, tail.side, tail.route.end()[axis], reach);
                tail.route.line_to(turn);
                tail.route.line_to(beyond(&members, side, turn[side.axis()], 0.0));
                tail.side = side;
                holder = holder.union(&Rect::around([turn]));
            }
            // The channel's tracks are not known yet, but growing later would move the ports that have a point.
            self.aside_channels[side.number()] = match rings.len() {
                0 => 0.0,
                1 => PIN_PITCH,
                count => Gap::height_for(count, TRACK_PITCH),
            };
            holder = grown(holder, side, self.aside_channels[side.number()]);
            if must_nest {
                rings_within = rings.len() as f64;
            }
        }
        holder
    }

    /// Whether two tails that turn to opposite sides have to pass each other. On one ring they would share a line.
    fn have_opposite_turns_passing(&self) -> bool {
        for leaving_side in sides_along(self.axis) {
            let mut first_turning_forwards = f64::INFINITY;
            let mut last_turning_backwards = f64::NEG_INFINITY;
            for tail in self.tails.iter().filter(|tail| tail.side == leaving_side) {
                let Some(port) = tail.port else { continue };
                let along = tail.route.end()[self.axis];
                let heading = self.ports[port].side.outwards()[self.axis];
                if heading > 0.0 {
                    first_turning_forwards = first_turning_forwards.min(along);
                } else if heading < 0.0 {
                    last_turning_backwards = last_turning_backwards.max(along);
                }
            }
            if first_turning_forwards < last_turning_backwards {
                return true;
            }
        }
        false
    }

    /// Places the ports ahead of the members and behind them. Returns the group's box with room for the channels.
    pub fn lead_straight(&mut self, members: Rect, mut outer: Rect) -> Rect {
        for side in sides_along(self.axis) {
            if let Some(channel) = self.plan_channel(side, &mut outer) {
                let height = channel.wires.gap_height(0, TRACK_PITCH).max(LOWEST_CHANNEL);
                self.route_channel(&channel, members, side, height);
                let padding = (level_of(&outer, side) - level_of(&members, side)).abs();
                outer = grown(outer, side, height - padding.min(SHARED_ROOM));
            }
        }
        outer
    }

    /// Places the ports beside the members. Returns the group's box with room for them.
    pub fn lead_aside(&mut self, mut outer: Rect) -> Rect {
        for side in sides_along(1 - self.axis) {
            if let Some(channel) = self.plan_channel(side, &mut outer) {
                self.route_channel(&channel, self.members, side, self.aside_channels[side.number()]);
            }
        }
        outer
    }

    /// Places the ports on a side. `None` if each tail is in line with its position already.
    fn plan_channel(&mut self, side: Side, outer: &mut Rect) -> Option<BorderChannel> {
        let mut wires = Wires::new();
        let mut tails = Vec::new();
        let mut is_needed = false;
        for (number, position) in self.place_positions(side, outer).into_iter().enumerate() {
            let bus = (position.tails.len() > 1).then_some(Bus::EachWay(number));
            for tail in position.tails {
                wires.add(0, [self.arrival(tail), position.along], [bus, None]);
                tails.push(tail);
                is_needed |= hundredths(self.arrival(tail)) != hundredths(position.along);
            }
        }
        is_needed.then(|| BorderChannel { wires: wires.plan(2, EdgeStyle::Orthogonal), tails })
    }

    /// Leads tails through a channel of this height, outside one side of `inner`.
    fn route_channel(&mut self, channel: &BorderChannel, inner: Rect, side: Side, height: f64) {
        let rows = [UpDown::both(0.0), UpDown::both(height)];
        for (wire, &tail) in channel.tails.iter().enumerate() {
            let [from, to] = channel.wires.ends(wire);
            let route = channel.wires.route(wire, &rows, &[[from, 0.0]], [to, height]);
            self.tails[tail].route.append(&route.mapped(|[along, out]| beyond(&inner, side, along, out)));
        }
    }

    /// Takes each tail to the border. Returns how often they cross.
    pub fn finish(&mut self, outer: Rect) -> u64 {
        for Tail { side, route, .. } in &mut self.tails {
            route.line_to(beyond(&outer, *side, route.end()[side.axis()], 0.0));
        }
        if self.placed.is_empty() { 0 } else { crossings::upright(self.tails.iter().map(|tail| &tail.route)) }
    }

    /// Where tails are heading through the group's top, from the left.
    pub fn crossings_of_top(&self) -> Vec<f64> {
        let mut xs: Vec<f64> = self.tails_to(Side::Top).into_iter().map(|tail| self.arrival(tail)).collect();
        xs.sort_by(f64::total_cmp);
        xs
    }

    fn tails_to(&self, side: Side) -> Vec<usize> {
        (0..self.tails.len()).filter(|&tail| self.tails[tail].side == side).collect()
    }

    /// Where a tail has got to, along the side for which it is heading.
    fn arrival(&self, tail: usize) -> f64 {
        self.tails[tail].route.end()[self.tails[tail].side.axis()]
    }

    /// The positions on a side, as near to where their tails arrive as their order allows. It has none unless a tail
    /// leads to one of its ports. The side grows if it must.
    fn place_positions(&mut self, side: Side, outer: &mut Rect) -> Vec<BorderPosition> {
        let tails = self.tails_to(side);
        if tails.iter().all(|&tail| self.tails[tail].port.is_none()) {
            return Vec::new();
        }
        let axis = side.axis();
        let (first_side, last_side) = if axis == 0 { (Side::Left, Side::Right) } else { (Side::Top, Side::Bottom) };
        let start = level_of(outer, first_side);
        let ports = self.ports;
        let fixed = |position: &BorderPosition| Some(start + ports[position.port?].at?.max(0.0));

        let mut positions = self.wanted_positions(side, tails, outer.centre()[axis]);
        for position in &mut positions {
            position.along = fixed(position).unwrap_or(position.along);
        }
        positions.shared_sort_by(|a, b| a.along.total_cmp(&b.along));
        self.keep_requested_order(&mut positions);

        let pitch = self.pitches[axis];
        let needed = positions.iter().filter_map(fixed).fold(start + pitch * positions.len() as f64, f64::max);
        *outer = grown(*outer, last_side, (needed - level_of(outer, last_side)).max(0.0));

        let mut alongs = Vec::with_capacity(positions.len());
        let mut weights = Vec::with_capacity(positions.len());
        for position in &positions {
            let is_fixed = fixed(position).is_some();
            alongs.push(position.along);
            weights.push(if is_fixed { FIXED_WEIGHT } else { position.tails.len() as f64 + UNUSED_WEIGHT });
        }
        keep_apart(&mut alongs, &weights, pitch, [start + pitch / 2.0, level_of(outer, last_side) - pitch / 2.0]);
        for (position, along) in positions.iter_mut().zip(alongs) {
            position.along = round2(fixed(position).unwrap_or(along));
            if let Some(port) = position.port {
                self.placed.push(PlacedGroupPort { port, along: position.along });
            }
        }
        positions
    }

    /// One position for each port, at the median of its tails, and one for each point at which other tails arrive.
    fn wanted_positions(&self, side: Side, mut tails: Vec<usize>, middle: f64) -> Vec<BorderPosition> {
        let port_of = |tail: usize| self.tails[tail].port;
        let point_of = |tail: usize| hundredths(self.arrival(tail));
        tails.shared_sort_by_key(|&tail| (port_of(tail), point_of(tail)));
        let are_together =
            |&a: &usize, &b: &usize| port_of(a) == port_of(b) && (port_of(a).is_some() || point_of(a) == point_of(b));
        let mut positions = Vec::new();
        for together in tails.chunk_by(are_together) {
            let median = together[(together.len() - 1) / 2];
            positions.push(BorderPosition {
                port: port_of(median),
                tails: together.to_vec(),
                along: self.arrival(median),
            });
        }
        // Ports that no piece uses still have their places in the order.
        let used: HashSet<usize> = positions.iter().filter_map(|position| position.port).collect();
        for (number, port) in self.ports.iter().enumerate() {
            if port.side == side && !used.contains(&number) && (port.order.is_some() || port.at.is_some()) {
                positions.push(BorderPosition { port: Some(number), tails: Vec::new(), along: middle });
            }
        }
        positions
    }

    /// The positions of ports with an `order` change places among themselves until they are in it.
    fn keep_requested_order(&self, positions: &mut [BorderPosition]) {
        let mut places = Vec::new();
        let mut ordered = Vec::new();
        for (place, position) in positions.iter_mut().enumerate() {
            if let Some(order) = position.port.and_then(|port| self.ports[port].order) {
                places.push(place);
                ordered.push((order, std::mem::take(position)));
            }
        }
        ordered.shared_sort_by(|(a, _), (b, _)| a.total_cmp(b));
        for (place, (_, position)) in places.into_iter().zip(ordered) {
            positions[place] = position;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tails_reach_their_ports_in_the_order_that_was_asked_for() {
        let members = Rect::new(0.0, 0.0, 100.0, 50.0);
        for side in [Side::Bottom, Side::Left, Side::Right] {
            for orders in [[0.0, 1.0, 2.0], [2.0, 1.0, 0.0], [1.0, 2.0, 0.0]] {
                let ports = orders.map(|order| GroupPort { side, order: Some(order), at: None });
                let tail = |port: usize| Tail {
                    piece: port,
                    port: Some(port),
                    side: Side::Bottom,
                    route: Path::through([[20.0 + 30.0 * port as f64, 50.0]]),
                };
                let mut border = GroupBorder::new(&ports, None, (0..3).map(tail).collect());
                let holder = border.turn_aside(members);
                let outer = border.lead_straight(holder, holder.padded(10.0, 10.0));
                let outer = border.lead_aside(outer);
                border.finish(outer);

                let along = |port: usize| border.tails[port].route.end()[side.axis()];
                for &PlacedGroupPort { port, along: placed } in &border.placed {
                    assert_eq!(border.tails[port].route.end(), beyond(&outer, side, placed, 0.0));
                    assert!((0..3).all(|other| (orders[port] < orders[other]) == (along(port) < along(other))));
                }
                assert_eq!(border.placed.len(), 3);
            }
        }
    }
}
