//! Leads the edges that name a group's port from within to that port, and finds the port's place on the border.
//!
//! Inside the group such an edge has run to the top or the bottom like any other that leaves. From there it goes round
//! the members if its port is on another side, or else through a channel in which the edges of one port join.

use crate::geometry::axes::UpDown;
use crate::geometry::hundredths;
use crate::geometry::path::Path;
use crate::geometry::{Point, Rect, Side, round2};
use crate::layout::channels::{Bus, Wires, crossings, keep_apart};
use crate::layout::flow::ports::PIN_PITCH;
use crate::model::framing::Insets;
use crate::model::options::EdgeStyle;

const TRACK_PITCH: f64 = 7.0;
/// A lower channel would have its track too near to the members.
const LOWEST_CHANNEL: f64 = 16.0;
/// How much of a channel may lie in the group's padding.
const SHARED_ROOM: f64 = 6.0;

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

/// A place on the border: a port's, or that of pieces that cross there.
struct Seat {
    port: Option<usize>,
    tails: Vec<usize>,
    along: f64,
}

pub struct Border<'a> {
    ports: &'a [GroupPort],
    /// The least distance between two seats, on the sides that run along x and along y.
    pitches: [f64; 2],
    /// That of the sides by which pieces leave the members' drawing.
    axis: usize,
    pub tails: Vec<Tail>,
    /// Each port that has got its place: its number, and its x or y.
    pub placed: Vec<(usize, f64)>,
}

fn level_of(rect: &Rect, side: Side) -> f64 {
    rect.corners()[usize::from(side.outwards().contains(&1.0))][1 - side.axis()]
}

/// The point at `along` on a line that runs `distance` outside a side.
fn beyond(rect: &Rect, side: Side, along: f64, distance: f64) -> Point {
    let mut point = [along; 2];
    point[1 - side.axis()] = round2(level_of(rect, side) + distance * side.outwards()[1 - side.axis()]);
    point
}

fn grown(rect: Rect, side: Side, by: f64) -> Rect {
    Insets::from_fn(|own| if own == side { by } else { 0.0 }).around(rect)
}

impl<'a> Border<'a> {
    pub fn new(ports: &'a [GroupPort], port_extents: Option<[f64; 2]>, tails: Vec<Tail>) -> Self {
        let pitches = port_extents.unwrap_or_default().map(|extent| (extent + 2.0).max(PIN_PITCH));
        Self { ports, pitches, axis: tails.first().map_or(0, |tail| tail.side.axis()), tails, placed: Vec::new() }
    }

    /// Turns the tails whose ports are beside the members, each port's on a ring of its own. Returns what holds them.
    pub fn turn_aside(&mut self, members: Rect) -> Rect {
        let (mut holder, axis) = (members, self.axis);
        for side in Side::ALL.into_iter().filter(|side| side.axis() != axis) {
            let turns = |tail: &&mut Tail| tail.port.is_some_and(|port| self.ports[port].side == side);
            let mut tails: Vec<&mut Tail> = self.tails.iter_mut().filter(turns).collect();
            // The nearest takes the innermost ring, so that they do not cross.
            let distance = |tail: &Tail| (tail.route.end()[axis] - level_of(&members, side)).abs();
            tails.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
            let mut rings = foldhash::HashMap::default();
            for tail in tails {
                let next = rings.len() + 1;
                let ring = *rings.entry(tail.port).or_insert(next) as f64;
                let turn = beyond(&members, tail.side, tail.route.end()[axis], ring * self.pitches[side.axis()]);
                let corner = beyond(&members, side, turn[side.axis()], ring * PIN_PITCH);
                [turn, corner].into_iter().for_each(|point| tail.route.line_to(point));
                (tail.side, holder) = (side, holder.union(&Rect::around([corner])));
            }
        }
        holder
    }

    /// Places the ports ahead of the members and behind them. Returns the group's box with room for the channels.
    pub fn lead_straight(&mut self, members: Rect, mut outer: Rect) -> Rect {
        let axis = self.axis;
        for side in Side::ALL.into_iter().filter(|side| side.axis() == axis) {
            let seats = self.seats(side, &mut outer);
            let pairs =
                seats.iter().enumerate().flat_map(|(seat, own)| own.tails.iter().map(move |&tail| (seat, tail)));
            let xs = |(seat, tail): (usize, usize)| [self.tails[tail].route.end()[axis], seats[seat].along];
            if pairs.clone().map(xs).all(|[from, to]| hundredths(from) == hundredths(to)) {
                continue;
            }
            let mut wires = Wires::new();
            for (seat, tail) in pairs.clone() {
                wires.add(0, xs((seat, tail)), [(seats[seat].tails.len() > 1).then_some(Bus::EachWay(seat)), None]);
            }
            let wires = wires.plan(2, EdgeStyle::Orthogonal);
            let height = wires.gap_height(0, TRACK_PITCH).max(LOWEST_CHANNEL);
            for (wire, (_, tail)) in pairs.enumerate() {
                let [from, to] = wires.ends(wire);
                let route = wires.route(wire, &[UpDown::both(0.0), UpDown::both(height)], &[[from, 0.0]], [to, height]);
                self.tails[tail].route.append(&route.mapped(|[along, out]| beyond(&members, side, along, out)));
            }
            let padding = (level_of(&outer, side) - level_of(&members, side)).abs();
            outer = grown(outer, side, height - padding.min(SHARED_ROOM));
        }
        outer
    }

    /// Places the ports beside the members. Returns the group's box with room for them.
    pub fn lead_aside(&mut self, mut outer: Rect) -> Rect {
        let axis = self.axis;
        for side in Side::ALL.into_iter().filter(|side| side.axis() != axis) {
            for seat in self.seats(side, &mut outer) {
                for tail in seat.tails {
                    let mut corner = self.tails[tail].route.end();
                    corner[side.axis()] = seat.along;
                    self.tails[tail].route.line_to(corner);
                }
            }
        }
        outer
    }

    /// Takes each tail to the border. Returns how often they cross.
    pub fn finish(&mut self, outer: Rect) -> u64 {
        for Tail { side, route, .. } in &mut self.tails {
            route.line_to(beyond(&outer, *side, route.end()[side.axis()], 0.0));
        }
        if self.placed.is_empty() { 0 } else { crossings::upright(self.tails.iter().map(|tail| &tail.route)) }
    }

    /// The seats of a side, as near to where their tails arrive as their order allows. It has none unless a tail
    /// leads to one of its ports. The side grows if it must.
    fn seats(&mut self, side: Side, outer: &mut Rect) -> Vec<Seat> {
        let (axis, pitch) = (side.axis(), self.pitches[side.axis()]);
        let arrival = |tail: usize| self.tails[tail].route.end()[axis];
        let mut tails: Vec<usize> = (0..self.tails.len()).filter(|&tail| self.tails[tail].side == side).collect();
        if tails.iter().all(|&tail| self.tails[tail].port.is_none()) {
            return Vec::new();
        }
        tails.sort_by_key(|&tail| (self.tails[tail].port, hundredths(arrival(tail))));
        let key = |tail: usize| self.tails[tail].port.ok_or(hundredths(arrival(tail)));
        let seats = tails.chunk_by(|&a, &b| key(a) == key(b)).map(|tails| Seat {
            port: self.tails[tails[0]].port,
            tails: tails.to_vec(),
            along: arrival(tails[(tails.len() - 1) / 2]),
        });
        let mut seats: Vec<Seat> = seats.collect();
        // Ports that no piece uses still have their places in the order.
        let used: foldhash::HashSet<usize> = seats.iter().filter_map(|seat| seat.port).collect();
        let unused = self.ports.iter().enumerate().filter(|(number, port)| {
            port.side == side && !used.contains(number) && (port.order.is_some() || port.at.is_some())
        });
        seats.extend(unused.map(|(port, _)| Seat { port: Some(port), tails: Vec::new(), along: outer.centre()[axis] }));

        let start = outer.corners()[0][axis];
        let fixed = |seat: &Seat| Some(start + self.ports[seat.port?].at?.max(0.0));
        let order = |seat: &Seat| self.ports[seat.port?].order;
        seats.iter_mut().for_each(|seat| seat.along = fixed(seat).unwrap_or(seat.along));
        seats.sort_by(|a, b| a.along.total_cmp(&b.along));
        let places: Vec<usize> = (0..seats.len()).filter(|&place| order(&seats[place]).is_some()).collect();
        let mut ordered: Vec<Seat> = places
            .iter()
            .map(|&place| std::mem::replace(&mut seats[place], Seat { port: None, tails: Vec::new(), along: 0.0 }))
            .collect();
        ordered.sort_by(|a, b| order(a).unwrap_or(0.0).total_cmp(&order(b).unwrap_or(0.0)));
        places.into_iter().zip(ordered).for_each(|(place, seat)| seats[place] = seat);

        let needed = seats.iter().filter_map(fixed).fold(start + pitch * seats.len() as f64, f64::max);
        *outer = grown(*outer, [Side::Right, Side::Bottom][axis], (needed - outer.corners()[1][axis]).max(0.0));
        let weight = |seat: &Seat| if fixed(seat).is_some() { 1e6 } else { seat.tails.len() as f64 + 1e-6 };
        let (mut alongs, weights): (Vec<f64>, Vec<f64>) = seats.iter().map(|seat| (seat.along, weight(seat))).unzip();
        keep_apart(&mut alongs, &weights, pitch, [start + pitch / 2.0, outer.corners()[1][axis] - pitch / 2.0]);
        seats.iter_mut().zip(alongs).for_each(|(seat, along)| seat.along = round2(fixed(seat).unwrap_or(along)));
        self.placed.extend(seats.iter().filter_map(|seat| Some((seat.port?, seat.along))));
        seats
    }
}
