//! Where each edge meets its node. Edges fan out along a box's top and bottom in the order of where they head, so
//! that they do not cross there. A diamond's edges use its corners.

use super::graph::FlowGraph;
use super::layered_graph::{EdgeArcs, Item, LayeredGraph};
use super::proper::{CORNER_STUB, ProperLayering};
use super::route::outer::{OuterRoute, OuterRoutes};
use crate::layout::routing::outline;
use crate::model::geometry::{Point, Rect, round2};
use crate::model::lists::Lists;
use crate::model::options::EdgeStyle;
use crate::model::shape::Shape;

const WIDEST_PITCH: f64 = 20.0;
/// A port slides towards a straight route no nearer to its neighbour than this.
const LEAST_PITCH: f64 = 9.0;
const SIGNS: [f64; 2] = [-1.0, 1.0];

#[derive(Debug, Clone, Copy, PartialEq)]
enum Face {
    Bottom,
    Top,
    /// Left (0) or right (1), this far below the middle.
    Side(usize, f64),
}

#[derive(Debug, Clone, Copy)]
pub struct Port {
    /// Where the route runs vertically.
    pub x: f64,
    face: Face,
    /// The route goes straight from the node's side to its lane on the flank.
    pub is_on_lane: bool,
}

impl Port {
    /// The point on the outline, then the one from which the route runs vertically.
    pub fn lead(&self, shape: Shape, rect: &Rect) -> [Point; 2] {
        let on_outline = match self.face {
            Face::Bottom => outline::bottom_at(shape, rect, self.x),
            Face::Top => outline::top_at(shape, rect, self.x),
            Face::Side(side, offset) => outline::side_at(shape, rect, SIGNS[side], rect.centre()[1] + offset),
        };
        [on_outline, [self.x, on_outline[1]]]
    }
}

/// One end of a strand or flank edge. The even ones are at a vertex's bottom, the odd ones at its top.
#[derive(Clone, Copy)]
struct End {
    vertex: usize,
    /// The x that it heads for.
    heading: f64,
    /// What orders ends with the same heading.
    order: Option<i64>,
    has_arrow: bool,
    main: bool,
    /// The side of its flank, if it is on one.
    flank: Option<usize>,
}

pub struct Ports {
    /// Two for each strand, then two for each flank edge.
    ports: Vec<Port>,
    strands: usize,
    /// The left and right limits of all slots.
    limits: [f64; 2],
}

impl Ports {
    pub fn new(
        chart: &FlowGraph,
        strands: &LayeredGraph,
        ladder: &ProperLayering,
        flanks: &OuterRoutes,
        xs: &[f64],
        style: EdgeStyle,
    ) -> Self {
        let reaches =
            ladder.slots().iter().zip(xs).flat_map(|(slot, x)| [[x - slot.reach[0], 0.0], [x + slot.reach[1], 0.0]]);
        let extent = Rect::around(reaches);
        let mut ports = Self { ports: Vec::new(), strands: strands.strands.len(), limits: [extent.x, extent.right()] };

        let mut ends = Vec::with_capacity(2 * (strands.strands.len() + flanks.edges.len()));
        for (index, (strand, path)) in strands.strands.iter().zip(ladder.paths.iter()).enumerate() {
            let (up, order) = (strands.courses[strand.edge] == EdgeArcs::Up(index), chart.edges[strand.edge].order);
            let end = |vertex, next: usize, has_arrow| End {
                vertex,
                heading: xs[next],
                order,
                has_arrow,
                main: strand.main,
                flank: None,
            };
            ends.extend([end(strand.upper, path[1], up), end(strand.lower, path[path.len() - 2], !up)]);
        }
        for flank in &flanks.edges {
            // Beyond all others, and the innermost lane outermost, so that the turns nest.
            let heading = ports.limits[flank.side] + SIGNS[flank.side] * (1.0 + flanks.widest() - flank.distance);
            let end = |vertex, has_arrow| End {
                vertex,
                heading,
                order: None,
                has_arrow,
                main: false,
                flank: Some(flank.side),
            };
            ends.extend([end(chart.edges[flank.edge].source, false), end(chart.edges[flank.edge].target, true)]);
        }
        let mut faces = Lists::group(
            2 * strands.levels.len(),
            ends.iter().enumerate().map(|(index, end)| (2 * end.vertex + index % 2, index)),
        );
        for face in 0..faces.len() {
            faces[face]
                .sort_by(|&a, &b| ends[a].heading.total_cmp(&ends[b].heading).then(ends[a].order.cmp(&ends[b].order)));
        }

        let centred = |(index, end): (usize, &End)| Port {
            x: xs[ladder.vertex_slots[end.vertex]],
            face: [Face::Bottom, Face::Top][index % 2],
            is_on_lane: false,
        };
        ports.ports = ends.iter().enumerate().map(centred).collect();
        let mut placer =
            Placer { chart, ladder, xs, ends: &ends, ports: &mut ports.ports, play: vec![None; ends.len()] };
        (0..chart.nodes.len()).for_each(|node| placer.place(node, [&faces[2 * node], &faces[2 * node + 1]]));
        placer.straighten(if style == EdgeStyle::Orthogonal { f64::MAX } else { LEAST_PITCH });
        for (index, flank) in flanks.edges.iter().enumerate() {
            let lane = ports.lane(flank);
            ports.ports[2 * (ports.strands + index)..][..2]
                .iter_mut()
                .filter(|port| port.is_on_lane)
                .for_each(|port| port.x = lane);
        }
        ports
    }

    /// At the upper and the lower end.
    pub fn of_strand(&self, strand: usize) -> [Port; 2] {
        [self.ports[2 * strand], self.ports[2 * strand + 1]]
    }

    /// At the source and the target.
    pub fn of_flank(&self, flank: usize) -> [Port; 2] {
        self.of_strand(self.strands + flank)
    }

    pub fn lane(&self, flank: &OuterRoute) -> f64 {
        self.limits[flank.side] + SIGNS[flank.side] * flank.distance
    }
}

/// What limits a port that may still slide.
#[derive(Clone, Copy)]
struct Play {
    neighbours: [Option<usize>; 2],
    range: [f64; 2],
}

struct Placer<'a> {
    chart: &'a FlowGraph,
    ladder: &'a ProperLayering,
    xs: &'a [f64],
    ends: &'a [End],
    ports: &'a mut [Port],
    play: Vec<Option<Play>>,
}

impl Placer<'_> {
    fn centre(&self, node: usize) -> f64 {
        self.xs[self.ladder.vertex_slots[node]]
    }

    fn place(&mut self, node: usize, [mut bottom, mut top]: [&[usize]; 2]) {
        let mut side_is_free = [true, !self.ladder.loops.any_at(node)];
        for side in [0, 1] {
            if side_is_free[side] && self.ladder.beside(self.ladder.vertex_slots[node], side).is_none() {
                side_is_free[side] = !self.lead_to_lanes(node, side, [&mut bottom, &mut top]);
            }
        }
        if self.chart.nodes[node].shape != Shape::Diamond {
            self.fan_out(node, top);
            return self.fan_out(node, bottom);
        }
        self.use_corners(node, bottom, top, side_is_free);
        // Parallel edges from one corner to another would hide each other.
        let hides = |pair: &[usize]| {
            let target = self.ends[pair[0] ^ 1].vertex;
            let same_way = self.ends[pair[0]].heading == self.ends[pair[1]].heading
                && self.ports[pair[0]].x == self.ports[pair[1]].x;
            same_way && self.is_diamond(target)
        };
        if bottom.windows(2).any(hides) {
            bottom.iter().for_each(|&end| self.ports[end].face = Face::Bottom);
            self.fan_out(node, bottom);
        }
    }

    fn is_diamond(&self, vertex: usize) -> bool {
        self.chart.nodes.get(vertex).is_some_and(|node| node.shape == Shape::Diamond)
    }

    /// Takes the ends that head for this flank off the faces and spreads them along the side. Returns whether any did.
    fn lead_to_lanes(&mut self, node: usize, side: usize, faces: [&mut &[usize]; 2]) -> bool {
        let [leaving, arriving] = faces.map(|face| {
            let count = face.iter().filter(|&&end| self.ends[end].flank == Some(side)).count();
            let (left, right) = face.split_at(if side == 0 { count } else { face.len() - count });
            *face = [right, left][side];
            // From the innermost lane.
            if side == 0 { left.to_vec() } else { right.iter().rev().copied().collect() }
        });
        let count = leaving.len() + arriving.len();
        let is_corner = self.chart.nodes[node].shape == Shape::Diamond && (leaving.is_empty() || arriving.is_empty());
        let pitch =
            if is_corner { 0.0 } else { (self.chart.nodes[node].size.height / (count + 1) as f64).min(WIDEST_PITCH) };
        for (place, &end) in leaving.iter().chain(arriving.iter().rev()).enumerate() {
            self.ports[end].face = Face::Side(side, pitch * (place as f64 - (count - 1) as f64 / 2.0));
            self.ports[end].is_on_lane = true;
        }
        count > 0
    }

    fn fan_out(&mut self, node: usize, face: &[usize]) {
        let (centre, shape, width) =
            (self.centre(node), self.chart.nodes[node].shape, self.chart.nodes[node].size.width);
        let half = width * if matches!(shape, Shape::Box | Shape::Rounded) { 0.42 } else { 0.33 };
        // The place in the row that gets the middle: an edge that can run straight, if there is one.
        let aligned = |&end: &usize| (self.ends[end].heading - centre).abs() < 0.011;
        let main = face.iter().position(|end| aligned(end) && self.ends[*end].main);
        let straight = face.iter().position(aligned).zip(face.iter().rposition(aligned));
        let (first, last) = main.map(|main| (main, main)).or(straight).unwrap_or((0, face.len().saturating_sub(1)));
        let middle = (first + last) as f64 / 2.0;
        for (place, &end) in face.iter().enumerate() {
            let offset = place as f64 - middle;
            let outermost = if offset < 0.0 { middle } else { (face.len() - 1) as f64 - middle };
            self.ports[end].x = round2(centre + offset * (half / (outermost + 0.3)).min(WIDEST_PITCH));
            let neighbours = [place.checked_sub(1), Some(place + 1)].map(|other| face.get(other?).copied());
            self.play[end] =
                Some(Play { neighbours, range: [centre - half, centre + half] }).filter(|_| main != Some(place));
        }
    }

    fn use_corners(&mut self, node: usize, bottom: &[usize], top: &[usize], mut side_is_free: [bool; 2]) {
        let centre = self.centre(node);
        // Edges that arrive share the top corner. One that leaves upwards takes a side if it is outermost.
        let arrivals = top
            .iter()
            .position(|&end| self.ends[end].has_arrow)
            .zip(top.iter().rposition(|&end| self.ends[end].has_arrow));
        let (first, last) = arrivals.map_or((0, top.len()), |(first, last)| (first, last + 1));
        for (side, leaving) in [&top[..first], &top[last..]].into_iter().enumerate() {
            if side_is_free[side] && !leaving.is_empty() {
                self.use_side_corner(node, side, leaving);
                side_is_free[side] = false;
            }
        }

        let off_centre = |place: usize| self.ends[bottom[place]].heading - centre;
        let priority = |place: usize| {
            (!self.ends[bottom[place]].main, off_centre(place).abs(), (2 * place + 1).abs_diff(bottom.len()))
        };
        let Some(middle) =
            (0..bottom.len()).min_by(|&a, &b| priority(a).partial_cmp(&priority(b)).unwrap_or(a.cmp(&b)))
        else {
            return;
        };
        let clear = self.chart.nodes[node].size.width / 2.0;
        let forks = bottom.len() == 2 && side_is_free == [true; 2] && off_centre(0) < -clear && off_centre(1) > clear;
        // With one side corner taken, two edges still get a corner each.
        let middle = match side_is_free {
            [true, false] if bottom.len() == 2 && !self.ends[bottom[0]].main => 1,
            [false, true] if bottom.len() == 2 && !self.ends[bottom[1]].main => 0,
            _ => middle,
        };
        let sides = if forks { [&bottom[..1], &bottom[1..]] } else { [&bottom[..middle], &bottom[middle + 1..]] };
        for side in (0..2).filter(|&side| side_is_free[side]) {
            self.use_side_corner(node, side, sides[side]);
        }
    }

    /// Each route runs sideways from the corner as far towards its heading as the row has room.
    fn use_side_corner(&mut self, node: usize, side: usize, ends: &[usize]) {
        let (slot, sign) = (self.ladder.vertex_slots[node], SIGNS[side]);
        let least = self.chart.nodes[node].size.width / 2.0 + CORNER_STUB;
        let most = self.ladder.beside(slot, side).map_or(f64::MAX, |other| {
            let spare = (self.xs[other] - self.xs[slot]).abs() - self.ladder.separation(slot.min(other));
            let shared = matches!(self.ladder.slots()[other].item, Item::Vertex(vertex) if self.is_diamond(vertex));
            least + if shared { spare / 2.0 - 2.0 } else { spare }
        });
        // From the inside. One that cannot reach turns with the last that did, or the two would cross.
        let mut reach = least - 2.0;
        for end in (0..ends.len()).map(|place| ends[if side == 0 { ends.len() - 1 - place } else { place }]) {
            let wanted = sign * (self.ends[end].heading - self.xs[slot]);
            if self.ends[end].flank.is_none() && (least - CORNER_STUB + 4.0..=most).contains(&wanted) {
                reach = wanted;
            }
            self.ports[end] =
                Port { x: round2(self.xs[slot] + sign * reach), face: Face::Side(side, 0.0), is_on_lane: false };
        }
    }

    /// Slides a port by up to `furthest` where that makes its strand's first or last hop vertical.
    fn straighten(&mut self, furthest: f64) {
        for (strand, path) in self.ladder.paths.iter().enumerate() {
            for end in [2 * strand, 2 * strand + 1] {
                let Some(Play { neighbours, range }) = self.play[end] else { continue };
                let goal = if path.len() == 2 { self.ports[end ^ 1].x } else { self.ends[end].heading };
                let [least, most] = [0, 1].map(|side| {
                    neighbours[side].map_or(range[side], |other| self.ports[other].x - SIGNS[side] * LEAST_PITCH)
                });
                if (least..=most).contains(&goal) && (goal - self.ports[end].x).abs() <= furthest {
                    self.ports[end].x = goal;
                }
            }
        }
    }
}
