//! The pins on each node's top and bottom. They are spread out; the outermost edges of a fork or a merge move to the
//! node's left or right side, where that saves a bend; and the rest slide to make their edges straight.

use super::ends::{EndHeading, Straightness};
use super::pins::PIN_PITCH;
use super::positions::{Attachment, PortPosition, PortPositions, WIDEST_PITCH, from_outside};
use super::sides::Face;
use super::slides::{Foot, Slides};
use crate::geometry::axes::{LeftOrRight, LeftRight, UpDown, UpOrDown};
use crate::geometry::round2;
use crate::layout::flow::proper::CORNER_STUB;
use crate::support::lists::NONE;

/// How far an edge that leaves by a side runs before it turns, at least. One that arrives needs `CORNER_STUB`.
const EXIT_STUB: f64 = 8.0;
/// The most edges from above, or from below, on one side. More would crowd it.
const MOST_ON_SIDE: usize = 2;
const SIDE_PITCH: f64 = 12.0;

pub struct Spreader<'a, 'b> {
    ports: &'b mut PortPositions<'a>,
    /// For each node, the ends that are still on its top and bottom.
    faces: Vec<UpDown<&'a [usize]>>,
    /// The ends that have moved to each node's sides, from the outside.
    on_sides: Vec<(usize, LeftOrRight, UpOrDown, usize)>,
    /// For each end: it may not move, since its edge's other end is in line with it.
    is_held: Vec<bool>,
}

impl<'a, 'b> Spreader<'a, 'b> {
    pub fn new(ports: &'b mut PortPositions<'a>) -> Self {
        let faces = (0..ports.layering.graph.nodes.len()).map(|node| ports.sides.spread_at(node)).collect();
        let mut spreader = Self { is_held: vec![false; ports.ports.len()], ports, faces, on_sides: Vec::new() };
        spreader.spread_all();
        spreader
    }

    fn spread_all(&mut self) {
        for (node, way) in (0..self.faces.len()).flat_map(|node| UpOrDown::BOTH.map(|way| (node, way))) {
            let face = self.faces[node][way];
            if !face.is_empty() && !face.iter().any(|&end| self.is_held[end]) {
                self.spread(node, face);
            }
        }
    }

    fn spread(&mut self, node: usize, face: &'a [usize]) {
        let (sides, ports) = (self.ports.sides, &mut *self.ports);
        let pins = || sides.by_pin(face);
        let (range, last) = (ports.range_of(node), pins().count() - 1);
        let (centre, half) = (range.left.midpoint(range.right), (range.right - range.left) / 2.0);
        // The pin that gets the middle: that of an edge that can run straight, if the others then have room.
        let aligned = |&end: &usize| ports.heading(end).is_some_and(|x| (x - centre).abs() < 0.011);
        let is_main = |end: &usize| aligned(end) && ports.end(*end).straightness == Straightness::Main;
        let main = pins().position(|pin| pin.iter().any(is_main));
        let mut straight = pins().enumerate().filter(|(_, pin)| pin.iter().any(aligned)).map(|(place, _)| place);
        let straight = straight.next().map(|first| (first + straight.last().unwrap_or(first)) as f64 / 2.0);
        let straight = straight.filter(|middle| PIN_PITCH * middle.max(last as f64 - middle) <= half);
        let middle = main.map(|main| main as f64).or(straight).unwrap_or(last as f64 / 2.0);
        // Whole offsets on a group's border can line up with what is outside.
        let is_whole = face.iter().any(|&end| ports.sides.faces[ports.end(end).other] == Face::Border);
        for (place, pin) in pins().enumerate() {
            let offset = place as f64 - middle;
            let outermost = if offset < 0.0 { middle } else { last as f64 - middle };
            let pitch = (half / (outermost + 0.3)).clamp(PIN_PITCH, WIDEST_PITCH).min(half / outermost.max(0.5));
            let pitch = if is_whole && pitch >= 4.0 { (pitch / 2.0).floor() * 2.0 } else { pitch };
            pin.iter().for_each(|&end| ports.ports[end].x = round2(centre + offset * pitch));
        }
    }

    /// The other end of a segment that starts at this one, if that is a port.
    fn opposite(&self, end: usize) -> Option<usize> {
        let own = self.ports.end(end);
        let EndHeading::Entry(entry) = own.heading else { return None };
        (!self.ports.layering.entries()[entry].is_dummy()).then_some(own.other)
    }

    /// Where an end's segment leads now.
    fn goal(&self, end: usize) -> Option<f64> {
        self.ports.heading(end).map(|x| self.opposite(end).map_or(x, |other| self.ports.ports[other].x))
    }

    pub fn use_sides(&mut self) {
        let (on_sides, innermost) =
            (vec![LeftRight::default(); self.faces.len()], vec![LeftRight::default(); self.faces.len()]);
        let mut taken = Taken { spans: self.ports.spans(), on_sides, innermost };
        let forks: Vec<UpDown<bool>> =
            self.faces.iter().map(|faces| faces.map(|face| self.ports.sides.by_pin(face).nth(1).is_some())).collect();
        // First those whose other end is sure of its place. The pins that are left then move together.
        for is_sure in [true, false] {
            for (node, way) in
                UpOrDown::BOTH.into_iter().rev().flat_map(|way| (0..forks.len()).map(move |node| (node, way)))
            {
                for side in LeftOrRight::BOTH.into_iter().filter(|_| forks[node][way]) {
                    while self.move_to_side(node, way, side, is_sure, &mut taken).is_some() {}
                }
            }
            self.spread_all();
        }
        self.stack_on_sides();
    }

    /// Moves the outermost end of a face to the side, if it can run from there to its goal with one bend.
    fn move_to_side(
        &mut self,
        node: usize,
        way: UpOrDown,
        side: LeftOrRight,
        is_sure: bool,
        taken: &mut Taken,
    ) -> Option<()> {
        let (layering, sides, face) = (self.ports.layering, self.ports.sides, self.faces[node][way]);
        let (mut ends, entry) = (from_outside(face, side), layering.vertex_entries[node]);
        let (end, next) = (ends.next()?, ends.next());
        let (own, goal, opposite) = (self.ports.end(end), self.goal(end)?, self.opposite(end));
        let others = opposite.filter(|&other| sides.faces[other] == Face::Spread && self.is_on_face(other));
        let may_move = |other: usize| self.faces[self.ports.end(other).vertex][way.opposite()].len() > 1;
        // Parallel and opposite edges stay a pair.
        let is_paired = next.is_some_and(|next| self.ports.end(next).heading == own.heading);
        let size = layering.graph.nodes[node].size;
        let counts = taken.on_sides[node][side];
        let has_room = counts[way] < MOST_ON_SIDE
            && SIDE_PITCH * (counts.up + counts.down) as f64 / 2.0 <= layering.graph.outline(node).usable_beside(size);
        let must_stay =
            sides.is_shared[end] || self.is_held[end] || is_paired || own.straightness == Straightness::Main;
        if must_stay || !has_room || !sides.is_free[node][side] || is_sure && others.is_some_and(may_move) {
            return None;
        }
        let out = |x: f64| side.sign() * (x - self.ports.xs[entry]);
        let nearest = size.width / 2.0 + if own.is_incoming { CORNER_STUB - 2.0 } else { EXIT_STUB };
        let furthest = layering.beside(entry, side).map_or(f64::MAX, |other| {
            out(taken.spans[other][side.opposite()]) - layering.gap_after(entry.min(other)).clamp(4.0, PIN_PITCH)
        });
        let within = taken.innermost[node][side][way].map_or(furthest, |outer| out(outer) - PIN_PITCH);
        if !(nearest..=within).contains(&out(goal)) {
            return None;
        }
        self.faces[node][way] = if side == LeftOrRight::Left { &face[1..] } else { &face[..face.len() - 1] };
        self.ports.ports[end] = PortPosition { x: goal, attachment: Attachment::Side(side, 0.0), is_on_track: false };
        self.on_sides.push((node, side, way, end));
        others.into_iter().for_each(|other| self.is_held[other] = true);
        taken.on_sides[node][side][way] += 1;
        taken.innermost[node][side][way] = Some(goal);
        if out(goal) > out(taken.spans[entry][side]) {
            taken.spans[entry][side] = goal;
        }
        Some(())
    }

    fn is_on_face(&self, end: usize) -> bool {
        matches!(self.ports.ports[end].attachment, Attachment::Level(_))
    }

    /// Those from above are above those from below, and the turns of each nest.
    fn stack_on_sides(&mut self) {
        self.on_sides.sort_by_key(|&(node, left_or_right, way, _)| (node, left_or_right, way));
        for side in self.on_sides.chunk_by_mut(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let from_above = side.partition_point(|end| end.2 == UpOrDown::Up);
            side[..from_above].reverse();
            for (place, &(_, left_or_right, _, end)) in side.iter().enumerate() {
                let offset = SIDE_PITCH * (place as f64 - (side.len() - 1) as f64 / 2.0);
                self.ports.ports[end].attachment = Attachment::Side(left_or_right, offset);
            }
        }
    }

    pub fn straighten(self) {
        let (mut slides, mut numbers) = (Slides::default(), vec![NONE; self.is_held.len()]);
        for (node, faces) in self.faces.iter().enumerate() {
            for face in [faces.up, faces.down].into_iter().filter(|face| !face.is_empty()) {
                let pins = || self.ports.sides.by_pin(face);
                let xs = pins().map(|pin| self.ports.ports[pin[0]].x);
                for (number, pin) in (slides.add_side(xs, self.ports.range_of(node))..).zip(pins()) {
                    pin.iter().for_each(|&end| numbers[end] = number);
                    let stays = |&end: &usize| self.is_held[end] || self.ports.is_on_main_line(end);
                    if pin.iter().any(stays) {
                        slides.hold(number, slides.xs[number]);
                    }
                }
            }
        }
        let foot = |end: usize| {
            if numbers[end] == NONE { Foot::At(self.ports.ports[end].x) } else { Foot::Pin(numbers[end]) }
        };
        let segment = |end: usize| match self.opposite(end) {
            Some(other) if other < end && numbers[other] != NONE => None,
            Some(other) => self.ports.heading(end).map(|_| [foot(end), foot(other)]),
            None => Some([foot(end), Foot::At(self.ports.heading(end)?)]),
        };
        let segments: Vec<[Foot; 2]> =
            (0..numbers.len()).filter(|&end| numbers[end] != NONE).filter_map(segment).collect();
        slides.straighten(segments.clone());
        slides.lengthen_sidesteps(&segments);
        for (port, &number) in self.ports.ports.iter_mut().zip(&numbers).filter(|(_, number)| **number != NONE) {
            port.x = slides.xs[number];
        }
    }
}

/// What is taken beside the nodes.
struct Taken {
    /// For each entry.
    spans: Vec<LeftRight<f64>>,
    /// For each node and side: how many ends it has, and where the last of them turns.
    on_sides: Vec<LeftRight<UpDown<usize>>>,
    innermost: Vec<LeftRight<UpDown<Option<f64>>>>,
}
