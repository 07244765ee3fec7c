//! Where each edge meets its node. Edges fan out along a box's top and bottom in the order of where they head, so
//! that they do not cross there. A diamond's edges use its corners.

use crate::layout::NONE;
use crate::layout::axes::{Hand, LeftRight, UpDown, Way};
use crate::layout::flow::layered_graph::{EdgeArcs, Item};
use crate::layout::flow::outer::{OuterRoute, OuterRoutes};
use crate::layout::flow::proper::{CORNER_STUB, ProperLayering};
use crate::model::geometry::{Point, Rect, round2};
use crate::model::lists::Lists;
use crate::model::options::EdgeStyle;
use crate::model::outline::Outline;

/// Between ports on a side that has room. More looks airy, but bends edges that could be nearly straight.
const WIDEST_PITCH: f64 = 20.0;
/// A port slides towards a straight route no nearer to its neighbour than this, so that arrowheads stay apart.
const LEAST_PITCH: f64 = 9.0;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Face {
    /// The top or the bottom.
    Level(Way),
    /// A side, this far below its middle.
    Side(Hand, f64),
}

#[derive(Debug, Clone, Copy)]
pub struct Port {
    /// Where the route runs vertically.
    pub x: f64,
    face: Face,
    /// The route goes straight from the node's side to its outer track.
    pub is_on_track: bool,
}

/// The start of a route.
pub struct Lead {
    pub on_outline: Point,
    /// From here it runs vertically.
    pub turn: Point,
}

impl Port {
    pub fn lead(&self, outline: Outline, rect: &Rect) -> Lead {
        let on_outline = match self.face {
            Face::Level(Way::Down) => outline.bottom_at(rect, self.x),
            Face::Level(Way::Up) => outline.top_at(rect, self.x),
            Face::Side(hand, offset) => outline.side_at(rect, hand.sign(), rect.centre()[1] + offset),
        };
        Lead { on_outline, turn: [self.x, on_outline[1]] }
    }
}

/// One end of an arc or an outer route.
#[derive(Clone, Copy)]
struct End {
    vertex: usize,
    /// The way in which the route leaves the vertex.
    way: Way,
    /// The x that it heads for.
    heading: f64,
    /// What orders ends with the same heading.
    order: Option<i64>,
    is_incoming: bool,
    main: bool,
    /// The side of its outer route, if it has one.
    outer: Option<Hand>,
    /// The same route's other end.
    other: usize,
}

pub struct Ports {
    /// For each end.
    ports: Vec<Port>,
    arc_ends: Vec<UpDown<usize>>,
    outer_ends: Vec<UpDown<usize>>,
    /// Of all entries.
    limits: LeftRight<f64>,
}

impl Ports {
    pub fn new(layering: &ProperLayering, outer: &OuterRoutes, xs: &[f64], style: EdgeStyle) -> Self {
        let reaches = layering
            .entries()
            .iter()
            .zip(xs)
            .flat_map(|(entry, x)| [[x - entry.reach.left, 0.0], [x + entry.reach.right, 0.0]]);
        let extent = Rect::around(reaches);
        let limits = LeftRight::new(extent.x, extent.right());
        let mut ends = Vec::with_capacity(2 * (layering.paths.len() + outer.routes.len()));
        let mut add = |pair: UpDown<End>| {
            let numbers = UpDown::new(ends.len(), ends.len() + 1);
            ends.extend([End { other: numbers.down, ..pair.up }, End { other: numbers.up, ..pair.down }]);
            numbers
        };
        let arc_ends: Vec<_> = (layering.layered.arcs.iter().enumerate())
            .map(|(index, arc)| {
                let is_reversed = layering.layered.edge_arcs[arc.edge] == EdgeArcs::Reversed(index);
                add(UpDown::from_fn(|end| End {
                    vertex: arc.ends[end],
                    way: end.opposite(),
                    heading: xs[layering.next_to_end(index, end)],
                    order: layering.edge_of(index).order,
                    is_incoming: is_reversed == (end == Way::Up),
                    main: arc.main,
                    outer: None,
                    other: NONE,
                }))
            })
            .collect();
        let outer_ends: Vec<_> = (outer.routes.iter())
            .map(|route| {
                // Beyond all others, and the innermost track outermost, so that the turns nest.
                let heading = limits[route.hand] + route.hand.sign() * (1.0 + outer.widest() - route.distance);
                add(UpDown::from_fn(|end| End {
                    vertex: route.ends[end],
                    way: end,
                    heading,
                    order: None,
                    is_incoming: end == Way::Up,
                    main: false,
                    outer: Some(route.hand),
                    other: NONE,
                }))
            })
            .collect();
        let faces = UpDown::from_fn(|way| {
            let leaving = ends.iter().enumerate().filter(|(_, end)| end.way == way);
            let mut faces =
                Lists::group(layering.vertex_entries.len(), leaving.map(|(index, end)| (end.vertex, index)));
            for vertex in 0..faces.len() {
                faces[vertex].sort_by(|&a, &b| {
                    ends[a].heading.total_cmp(&ends[b].heading).then(ends[a].order.cmp(&ends[b].order))
                });
            }
            faces
        });

        let centred = |end: &End| Port {
            x: xs[layering.vertex_entries[end.vertex]],
            face: Face::Level(end.way),
            is_on_track: false,
        };
        let mut ports = Self { ports: ends.iter().map(centred).collect(), arc_ends, outer_ends, limits };
        let mut placer = Placer { layering, xs, ends: &ends, ports: &mut ports.ports, play: vec![None; ends.len()] };
        for node in 0..layering.graph.nodes.len() {
            placer.place(node, UpDown::from_fn(|way| &faces[way][node]));
        }
        placer.straighten(&ports.arc_ends, if style == EdgeStyle::Orthogonal { f64::MAX } else { LEAST_PITCH });
        for (index, route) in outer.routes.iter().enumerate() {
            for end in Way::BOTH.map(|end| ports.outer_ends[index][end]) {
                if ports.ports[end].is_on_track {
                    ports.ports[end].x = ports.track_x(route);
                }
            }
        }
        ports
    }

    pub fn of_arc(&self, arc: usize) -> UpDown<Port> {
        self.arc_ends[arc].map(|end| self.ports[end])
    }

    pub fn of_outer_route(&self, route: usize) -> UpDown<Port> {
        self.outer_ends[route].map(|end| self.ports[end])
    }

    pub fn track_x(&self, route: &OuterRoute) -> f64 {
        self.limits[route.hand] + route.hand.sign() * route.distance
    }
}

/// What limits a port that may still slide.
#[derive(Clone, Copy)]
struct Play {
    neighbours: LeftRight<Option<usize>>,
    range: LeftRight<f64>,
}

struct Placer<'a> {
    layering: &'a ProperLayering<'a>,
    xs: &'a [f64],
    ends: &'a [End],
    ports: &'a mut [Port],
    play: Vec<Option<Play>>,
}

impl Placer<'_> {
    fn centre(&self, node: usize) -> f64 {
        self.xs[self.layering.vertex_entries[node]]
    }

    fn place(&mut self, node: usize, mut faces: UpDown<&[usize]>) {
        let mut side_is_free = LeftRight::new(true, !self.layering.loops.any_at(node));
        for hand in Hand::BOTH {
            if side_is_free[hand] && self.layering.beside(self.layering.vertex_entries[node], hand).is_none() {
                let count = self.lead_to_tracks(node, hand, &mut faces);
                side_is_free[hand] = count == 0;
            }
        }
        let (top, bottom) = (faces.up, faces.down);
        if !self.has_corner_ports(node) {
            self.fan_out(node, top);
            return self.fan_out(node, bottom);
        }
        self.use_corners(node, bottom, top, side_is_free);
        // Parallel edges from one corner to another would hide each other.
        let hides = |pair: &[usize]| {
            let target = self.ends[self.ends[pair[0]].other].vertex;
            let same_way = self.ends[pair[0]].heading == self.ends[pair[1]].heading
                && self.ports[pair[0]].x == self.ports[pair[1]].x;
            same_way && self.has_corner_ports(target)
        };
        if bottom.windows(2).any(hides) {
            bottom.iter().for_each(|&end| self.ports[end].face = Face::Level(Way::Down));
            self.fan_out(node, bottom);
        }
    }

    fn has_corner_ports(&self, vertex: usize) -> bool {
        self.layering.graph.outline(vertex).has_corner_ports()
    }

    /// Takes the ends that head for the outer tracks on this hand off the faces, and spreads them along the side.
    /// Returns how many there are.
    fn lead_to_tracks(&mut self, node: usize, hand: Hand, faces: &mut UpDown<&[usize]>) -> usize {
        // From the innermost track.
        let UpDown { up: arriving, down: leaving } = UpDown::from_fn(|way| {
            let face = faces[way];
            let count = face.iter().filter(|&&end| self.ends[end].outer == Some(hand)).count();
            let (left, right) = face.split_at(if hand == Hand::Left { count } else { face.len() - count });
            faces[way] = if hand == Hand::Left { right } else { left };
            if hand == Hand::Left { left.to_vec() } else { right.iter().rev().copied().collect() }
        });
        let count = leaving.len() + arriving.len();
        let is_corner = self.has_corner_ports(node) && (leaving.is_empty() || arriving.is_empty());
        let height = self.layering.graph.nodes[node].size.height;
        let pitch = if is_corner { 0.0 } else { (height / (count + 1) as f64).min(WIDEST_PITCH) };
        for (place, &end) in leaving.iter().chain(arriving.iter().rev()).enumerate() {
            self.ports[end].face = Face::Side(hand, pitch * (place as f64 - (count - 1) as f64 / 2.0));
            self.ports[end].is_on_track = true;
        }
        count
    }

    fn fan_out(&mut self, node: usize, face: &[usize]) {
        let (centre, own) = (self.centre(node), &self.layering.graph.nodes[node]);
        let half = own.size.width * own.outline.usable_share();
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
            let neighbours =
                LeftRight::new(place.checked_sub(1), Some(place + 1)).map(|other| face.get(other?).copied());
            let range = LeftRight::new(centre - half, centre + half);
            self.play[end] = Some(Play { neighbours, range }).filter(|_| main != Some(place));
        }
    }

    fn use_corners(&mut self, node: usize, bottom: &[usize], top: &[usize], mut side_is_free: LeftRight<bool>) {
        let centre = self.centre(node);
        // Edges that arrive share the top corner. One that leaves upwards takes a side if it is outermost.
        let is_incoming = |&end: &usize| self.ends[end].is_incoming;
        let arrivals = top.iter().position(is_incoming).zip(top.iter().rposition(is_incoming));
        let (first, last) = arrivals.map_or((0, top.len()), |(first, last)| (first, last + 1));
        for (hand, leaving) in [(Hand::Left, &top[..first]), (Hand::Right, &top[last..])] {
            if side_is_free[hand] && !leaving.is_empty() {
                self.use_side_corner(node, hand, leaving);
                side_is_free[hand] = false;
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
        let clear = self.layering.graph.nodes[node].size.width / 2.0;
        let forks = bottom.len() == 2
            && side_is_free == LeftRight::both(true)
            && off_centre(0) < -clear
            && off_centre(1) > clear;
        // With one side corner taken, two edges still get a corner each.
        let middle = match (side_is_free.left, side_is_free.right) {
            (true, false) if bottom.len() == 2 && !self.ends[bottom[0]].main => 1,
            (false, true) if bottom.len() == 2 && !self.ends[bottom[1]].main => 0,
            _ => middle,
        };
        let sides = if forks {
            LeftRight::new(&bottom[..1], &bottom[1..])
        } else {
            LeftRight::new(&bottom[..middle], &bottom[middle + 1..])
        };
        for hand in Hand::BOTH.into_iter().filter(|&hand| side_is_free[hand]) {
            self.use_side_corner(node, hand, sides[hand]);
        }
    }

    /// Each route runs sideways from the corner as far towards its heading as the row has room.
    fn use_side_corner(&mut self, node: usize, hand: Hand, ends: &[usize]) {
        let (layering, entry, sign) = (self.layering, self.layering.vertex_entries[node], hand.sign());
        let least = layering.graph.nodes[node].size.width / 2.0 + CORNER_STUB;
        let most = layering.beside(entry, hand).map_or(f64::MAX, |other| {
            let spare = (self.xs[other] - self.xs[entry]).abs() - layering.separation(entry.min(other));
            let shared =
                matches!(layering.entries()[other].item, Item::Vertex(vertex) if self.has_corner_ports(vertex));
            least + if shared { spare / 2.0 - 2.0 } else { spare }
        });
        // From the inside. One that cannot reach turns with the last that did, or the two would cross.
        let mut reach = least - 2.0;
        for end in (0..ends.len()).map(|place| ends[if hand == Hand::Left { ends.len() - 1 - place } else { place }]) {
            let wanted = sign * (self.ends[end].heading - self.xs[entry]);
            if self.ends[end].outer.is_none() && (least - CORNER_STUB + 4.0..=most).contains(&wanted) {
                reach = wanted;
            }
            self.ports[end] =
                Port { x: round2(self.xs[entry] + sign * reach), face: Face::Side(hand, 0.0), is_on_track: false };
        }
    }

    /// Slides a port by up to `furthest` where that makes its arc's first or last segment vertical.
    fn straighten(&mut self, arc_ends: &[UpDown<usize>], furthest: f64) {
        for (arc, ends) in arc_ends.iter().enumerate() {
            for end in [ends.up, ends.down] {
                let Some(Play { neighbours, range }) = self.play[end] else { continue };
                let is_direct = self.layering.dummies_of(arc).is_empty();
                let goal = if is_direct { self.ports[self.ends[end].other].x } else { self.ends[end].heading };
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
