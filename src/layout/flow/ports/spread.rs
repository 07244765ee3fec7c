//! The pins on each node's top and bottom. They are spread out; the outermost edges of a fork or a merge move to the
//! node's left or right side, where that saves a bend; and the rest slide to make their edges straight.

use super::arc_ends::{EndHeading, FlowEnd, Straightness};
use super::faces::Face;
use super::pins::PIN_PITCH;
use super::pins::{WIDEST_PITCH, even_pitch};
use super::port_positions::{Attachment, PortPosition, PortPositions, from_outside};
use super::slides::{Foot, Slides};
use crate::geometry::axes::{LeftOrRight, LeftRight, UpDown, UpOrDown};
use crate::geometry::round2;
use crate::layout::flow::proper::CORNER_STUB;
use crate::support::lists::NONE;
use crate::support::sort::SharedSort;

/// How far an edge that leaves by a side runs before it turns, at least.
const EXIT_STUB: f64 = 8.0;
/// The same for one that arrives, which must hold an arrowhead.
const ARRIVAL_STUB: f64 = CORNER_STUB - 2.0;
/// The most edges from above, or from below, on one side. More would crowd it.
const MOST_ON_SIDE: usize = 2;
/// Between the edges on a left or right side.
const SIDE_PITCH: f64 = 12.0;
/// However small the `nodeGap`, a turn keeps this far from what is next in its row.
const LEAST_CLEARANCE: f64 = 4.0;
/// Two xs that were each rounded to hundredths are in line if they differ by less than this.
const IN_LINE: f64 = 0.011;
/// On a side with room, the outermost pin keeps this share of a pitch from the end of its range.
const MARGIN_IN_PITCHES: f64 = 0.3;

pub struct Spreader<'a, 'b> {
    ports: &'b mut PortPositions<'a>,
    /// For each node, the ends that are still on its top and bottom.
    faces: Vec<UpDown<&'a [usize]>>,
    /// The ends that have moved to the sides of nodes, on each side from the outside.
    moved: Vec<MovedEnd>,
    /// For each end: it may not move, since its edge's other end is in line with it.
    is_held: Vec<bool>,
}

/// The left or right half of a node's top or bottom, from which ends can move round to that side.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Flank {
    node: usize,
    side: LeftOrRight,
    way: UpOrDown,
}

struct MovedEnd {
    from: Flank,
    end: usize,
}

/// What is taken beside the nodes.
struct TakenRoom {
    /// For each entry.
    spans: Vec<LeftRight<f64>>,
    /// For each flank, how many ends have moved from it.
    counts: Vec<LeftRight<UpDown<usize>>>,
    /// For each flank, where the last of them turns.
    innermost: Vec<LeftRight<UpDown<Option<f64>>>>,
}

/// Which ends may move to a side.
#[derive(Clone, Copy, PartialEq)]
enum Movers {
    /// Those whose other end is sure of its place.
    Settled,
    All,
}

impl<'a, 'b> Spreader<'a, 'b> {
    pub fn new(ports: &'b mut PortPositions<'a>) -> Self {
        let faces = (0..ports.layering.graph.nodes.len()).map(|node| ports.sides.spread_at(node)).collect();
        let mut spreader = Self { is_held: vec![false; ports.ports.len()], ports, faces, moved: Vec::new() };
        spreader.spread_all();
        spreader
    }

    fn spread_all(&mut self) {
        for node in 0..self.faces.len() {
            for way in UpOrDown::BOTH {
                let face = self.faces[node][way];
                if !face.is_empty() && !face.iter().any(|&end| self.is_held[end]) {
                    self.spread(node, face);
                }
            }
        }
    }

    fn spread(&mut self, node: usize, face: &[usize]) {
        let sides = self.ports.sides;
        let range = self.ports.range_of(node);
        let centre = range.left.midpoint(range.right);
        let half = (range.right - range.left) / 2.0;
        let last = (sides.by_pin(face).count() - 1) as f64;
        let middle = self.middle_place(face, centre, half, last);
        // Whole offsets on a group's border can line up with what is outside.
        let meets_border = face.iter().any(|&end| sides.faces[self.ports.end(end).other] == Face::Border);
        for (place, pin) in sides.by_pin(face).enumerate() {
            let offset = place as f64 - middle;
            let outermost = if offset < 0.0 { middle } else { last - middle };
            let roomy = (half / (outermost + MARGIN_IN_PITCHES)).clamp(PIN_PITCH, WIDEST_PITCH);
            let mut pitch = roomy.min(half / outermost.max(0.5));
            if meets_border {
                pitch = even_pitch(pitch).unwrap_or(pitch);
            }
            self.ports.move_pin(pin, round2(centre + offset * pitch));
        }
    }

    /// The place among the pins, up to `last`, that gets the middle of a face: that of edges that can then run
    /// straight. Any but the main path must leave the others room.
    fn middle_place(&self, face: &[usize], centre: f64, half: f64, last: f64) -> f64 {
        let mut first_straight = None;
        let mut last_straight = 0;
        for (place, pin) in self.ports.sides.by_pin(face).enumerate() {
            for &end in pin {
                if !self.ports.heading(end).is_some_and(|x| (x - centre).abs() < IN_LINE) {
                    continue;
                }
                if self.ports.end(end).straightness == Straightness::Main {
                    return place as f64;
                }
                first_straight.get_or_insert(place);
                last_straight = place;
            }
        }
        if let Some(first_straight) = first_straight {
            let middle = (first_straight + last_straight) as f64 / 2.0;
            if PIN_PITCH * middle.max(last - middle) <= half {
                return middle;
            }
        }
        last / 2.0
    }

    /// The other end of a segment that starts at this one, if that is a port.
    fn opposite(&self, end: usize) -> Option<usize> {
        let FlowEnd { heading: EndHeading::Entry(entry), other, .. } = *self.ports.end(end) else { return None };
        (!self.ports.layering.entries()[entry].is_dummy()).then_some(other)
    }

    /// Where an end's segment leads now.
    fn goal(&self, end: usize) -> Option<f64> {
        let heading = self.ports.heading(end)?;
        Some(self.opposite(end).map_or(heading, |other| self.ports.ports[other].x))
    }

    /// Moves the outermost ends of forks and merges to the sides of their nodes.
    pub fn use_sides(&mut self) {
        let node_count = self.faces.len();
        let mut taken = TakenRoom {
            spans: self.ports.spans(),
            counts: vec![LeftRight::default(); node_count],
            innermost: vec![LeftRight::default(); node_count],
        };
        let has_several_pins = |face| self.ports.sides.by_pin(face).nth(1).is_some();
        let is_fork: Vec<UpDown<bool>> = self.faces.iter().map(|faces| faces.map(has_several_pins)).collect();
        for movers in [Movers::Settled, Movers::All] {
            for way in [UpOrDown::Down, UpOrDown::Up] {
                for node in (0..node_count).filter(|&node| is_fork[node][way]) {
                    for side in LeftOrRight::BOTH {
                        self.clear_flank(Flank { node, side, way }, movers, &mut taken);
                    }
                }
            }
            // The pins that are left move together.
            self.spread_all();
        }
        self.stack_on_sides();
    }

    /// Moves ends to the side, from the outermost on, as long as each can run from there to its goal with one bend.
    fn clear_flank(&mut self, flank: Flank, movers: Movers, taken: &mut TakenRoom) {
        let Flank { node, side, way } = flank;
        while let Some(end) = self.next_to_move(flank, movers) {
            let Some(goal) = self.goal(end) else { return };
            if !self.has_room(flank, end, goal, taken) {
                return;
            }
            if let Some(partner) = self.partner_on_face(end) {
                self.is_held[partner] = true;
            }
            let face = self.faces[node][way];
            self.faces[node][way] = if side == LeftOrRight::Left { &face[1..] } else { &face[..face.len() - 1] };
            self.ports.ports[end] =
                PortPosition { x: goal, attachment: Attachment::Side(side, 0.0), is_on_track: false };
            self.moved.push(MovedEnd { from: flank, end });

            taken.counts[node][side][way] += 1;
            taken.innermost[node][side][way] = Some(goal);
            let span = &mut taken.spans[self.ports.layering.vertex_entries[node]][side];
            if self.outwards(flank, goal) > self.outwards(flank, *span) {
                *span = goal;
            }
        }
    }

    /// The outermost end on a flank, unless it has to stay.
    fn next_to_move(&self, Flank { node, side, way }: Flank, movers: Movers) -> Option<usize> {
        let sides = self.ports.sides;
        let mut ends = from_outside(self.faces[node][way], side);
        let end = ends.next()?;
        // Parallel and opposite edges stay a pair.
        let is_paired = ends.next().is_some_and(|next| self.ports.end(next).heading == self.ports.end(end).heading);
        let is_main = self.ports.end(end).straightness == Straightness::Main;
        if sides.is_shared[end] || self.is_held[end] || is_paired || is_main || !sides.is_free[node][side] {
            return None;
        }
        if movers == Movers::Settled
            && let Some(partner) = self.partner_on_face(end)
            && self.faces[self.ports.end(partner).vertex][way.opposite()].len() > 1
        {
            return None;
        }
        Some(end)
    }

    /// The other end of an end's segment, if that is spread along a top or a bottom.
    fn partner_on_face(&self, end: usize) -> Option<usize> {
        let other = self.opposite(end)?;
        let is_on_face = matches!(self.ports.ports[other].attachment, Attachment::Level(_));
        (is_on_face && self.ports.sides.faces[other] == Face::Spread).then_some(other)
    }

    /// Whether the side can take one more end, and the row a turn at `goal`.
    fn has_room(&self, flank: Flank, end: usize, goal: f64, taken: &TakenRoom) -> bool {
        let Flank { node, side, way } = flank;
        let layering = self.ports.layering;
        let size = layering.graph.nodes[node].size;
        let counts = taken.counts[node][side];
        let stack_reach = SIDE_PITCH * (counts.up + counts.down) as f64 / 2.0;
        if counts[way] >= MOST_ON_SIDE || stack_reach > layering.graph.outline(node).usable_beside(size) {
            return false;
        }
        let entry = layering.vertex_entries[node];
        let nearest = size.width / 2.0 + if self.ports.end(end).is_incoming { ARRIVAL_STUB } else { EXIT_STUB };
        let furthest = if let Some(turn) = taken.innermost[node][side][way] {
            self.outwards(flank, turn) - PIN_PITCH
        } else if let Some(neighbour) = layering.beside(entry, side) {
            let clearance = layering.gap_after(entry.min(neighbour)).clamp(LEAST_CLEARANCE, PIN_PITCH);
            self.outwards(flank, taken.spans[neighbour][side.opposite()]) - clearance
        } else {
            f64::MAX
        };
        (nearest..=furthest).contains(&self.outwards(flank, goal))
    }

    /// How far `x` is from a node's centre, towards the flank's side.
    fn outwards(&self, flank: Flank, x: f64) -> f64 {
        flank.side.sign() * (x - self.ports.centre_of(flank.node))
    }

    /// Puts the ends from above over those from below, so that the turns of each nest.
    fn stack_on_sides(&mut self) {
        self.moved.shared_sort_by_key(|moved| moved.from);
        for stack in self.moved.chunk_by_mut(|a, b| a.from.node == b.from.node && a.from.side == b.from.side) {
            let from_above = stack.partition_point(|moved| moved.from.way == UpOrDown::Up);
            stack[..from_above].reverse();
            for (place, moved) in stack.iter().enumerate() {
                let offset = SIDE_PITCH * (place as f64 - (stack.len() - 1) as f64 / 2.0);
                self.ports.ports[moved.end].attachment = Attachment::Side(moved.from.side, offset);
            }
        }
    }

    /// Slides the pins that are left on tops and bottoms.
    pub fn straighten(self) {
        let mut slides = Slides::default();
        let pin_numbers = self.add_pins(&mut slides);
        let segments = self.segments(&pin_numbers);
        slides.straighten(segments.clone());
        slides.lengthen_sidesteps(&segments);
        for (port, &number) in self.ports.ports.iter_mut().zip(&pin_numbers) {
            if number != NONE {
                port.x = slides.xs[number];
            }
        }
    }

    /// Returns the number of each end's pin among the `slides`, or `NONE` if it does not slide.
    fn add_pins(&self, slides: &mut Slides) -> Vec<usize> {
        let sides = self.ports.sides;
        let mut pin_numbers = vec![NONE; self.is_held.len()];
        for (node, faces) in self.faces.iter().enumerate() {
            for face in [faces.up, faces.down] {
                if face.is_empty() {
                    continue;
                }
                let xs = sides.by_pin(face).map(|pin| self.ports.ports[pin[0]].x);
                let first = slides.add_side(xs, self.ports.range_of(node));
                for (number, pin) in (first..).zip(sides.by_pin(face)) {
                    for &end in pin {
                        pin_numbers[end] = number;
                        if self.is_held[end] || self.ports.is_on_main_line(end) {
                            slides.hold(number, slides.xs[number]);
                        }
                    }
                }
            }
        }
        pin_numbers
    }

    /// Each segment that has a sliding pin at an end, once.
    fn segments(&self, pin_numbers: &[usize]) -> Vec<[Foot; 2]> {
        let mut segments = Vec::new();
        for (end, &number) in pin_numbers.iter().enumerate() {
            if number == NONE {
                continue;
            }
            let Some(heading) = self.ports.heading(end) else { continue };
            let far_foot = match self.opposite(end) {
                None => Foot::At(heading),
                Some(other) if pin_numbers[other] == NONE => Foot::At(self.ports.ports[other].x),
                Some(other) if other < end => continue,
                Some(other) => Foot::Pin(pin_numbers[other]),
            };
            segments.push([Foot::Pin(number), far_foot]);
        }
        segments
    }
}
