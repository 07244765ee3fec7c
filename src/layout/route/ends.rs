//! Where each end of an edge may meet its node.

use super::bodies::Body;
use crate::geometry::{Point, Side, round2};
use crate::graph::looks::Look;
use crate::graph::ports::Position;
use crate::layout::flow::FlowGraph;
use crate::support::check;
use crate::support::error::Error;
use crate::support::lists::Lists;

/// A place on one side.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Place {
    Anywhere,
    /// The corner of a diamond. Ends that may not share it are spread out beside it.
    Middle,
    /// A port.
    At(Point),
}

pub struct End {
    pub body: usize,
    /// For each of `Side::ALL`.
    pub places: [Option<Place>; 4],
    /// Ends of one kind may merge: whether it is incoming, and how its edge looks.
    pub kind: Option<(bool, Look)>,
    /// It is at a group that holds the edge's other end, so it meets the border from within.
    pub is_inside: bool,
}

impl End {
    pub fn may_join(&self, other: &Self) -> bool {
        self.kind.is_some() && (self.body, self.kind) == (other.body, other.kind)
    }

    pub fn sides(&self) -> impl Iterator<Item = (Side, Place)> {
        Side::ALL.into_iter().zip(self.places).filter_map(|(side, place)| Some((side, place?)))
    }

    pub fn place(&self, side: Side) -> Option<Place> {
        self.places[side.number()]
    }
}

impl Body {
    /// The coordinates along a side at which an end may be.
    pub fn span(&self, side: Side, place: Place) -> [f64; 2] {
        let (axis, length) = (side.axis(), [self.rect.width, self.rect.height][side.axis()]);
        let half = match place {
            Place::At(point) => return [round2(point[axis]); 2],
            Place::Middle => 0.0,
            // Arrowheads on two sides of a corner must not meet.
            Place::Anywhere => self.outline.usable_half(length).min(length / 2.0 - 5.5).max(0.0),
        };
        let half = if self.outline.fills_its_box() { half } else { 0.75 * half };
        [-half, half].map(|offset| round2(self.rect.centre()[axis] + offset))
    }

    pub fn point(&self, side: Side, place: Place, along: f64) -> Point {
        let mut point =
            if let Place::At(point) = place { point } else { self.outline.point_on(&self.rect, side, along) };
        point[side.axis()] = along;
        point.map(round2)
    }
}

/// Each port that was sent: its node, its number there, and its point from the node's centre.
type SentPorts = Vec<(usize, usize, Point)>;

pub fn of(graph: &FlowGraph, bodies: &[Body]) -> Result<(Vec<[End; 2]>, SentPorts), Error> {
    let (points, mut steps) = (port_points(graph, bodies), 0);
    let mut holds = |group: usize, node: usize| {
        let around = std::iter::successors(Some(node), |&node| Some(bodies.get(node)?.parent)).skip(1);
        bodies[group].is_group && around.inspect(|_| steps += 1).any(|around| around == group)
    };
    let mut ends = Vec::with_capacity(graph.edges.len());
    for edge in &graph.edges {
        ends.push([0, 1].map(|end| {
            let (body, port) = (edge.ends()[end], edge.constraints.ports[end]);
            let usual = if bodies[body].outline.has_corner_ports() { Place::Middle } else { Place::Anywhere };
            let places = Side::ALL.map(|side| {
                let Some(port) = port else { return Some(usual) };
                let (own, anchor) = (&graph.nodes[body].ports[port], graph.nodes[body].ports[port].anchor_on(side)?);
                Some(match anchor.position {
                    _ if own.is_sent => Place::At(points[body][port]),
                    Position::At(offset) => {
                        Place::At(bodies[body].point(side, usual, bodies[body].rect.centre()[side.axis()] + offset))
                    }
                    _ => usual,
                })
            });
            let kind = edge.looks[end].map(|look| (end == 1, look));
            End { body, places, kind, is_inside: holds(body, edge.ends()[1 - end]) }
        }));
    }
    check::passes(steps / 16)?;
    let sent = points.iter().enumerate().flat_map(|(node, points)| {
        let centre = bodies[node].rect.centre();
        points.iter().enumerate().map(move |(port, point)| (node, port, [point[0] - centre[0], point[1] - centre[1]]))
    });
    Ok((ends, sent.collect()))
}

/// For each node, the point of each port that was sent. Those without one share their side evenly: in their order, or
/// else in that of the nodes that they lead to.
fn port_points(graph: &FlowGraph, bodies: &[Body]) -> Lists<Point> {
    let mut headings: foldhash::HashMap<(usize, usize), Point> = foldhash::HashMap::default();
    for (edge, end) in graph.edges.iter().flat_map(|edge| [(edge, 0), (edge, 1)]) {
        let heading = bodies[edge.ends()[1 - end]].rect.centre();
        edge.constraints.ports[end]
            .into_iter()
            .for_each(|port| _ = headings.entry((edge.ends()[end], port)).or_insert(heading));
    }
    let mut all = Lists::new();
    for (index, (node, body)) in graph.nodes.iter().zip(bodies).enumerate() {
        let sent = &node.ports[..node.ports.partition_point(|port| port.is_sent)];
        let mut points = vec![[0.0; 2]; sent.len()];
        for side in Side::ALL.into_iter().filter(|_| !sent.is_empty()) {
            let (axis, centre) = (side.axis(), body.rect.centre());
            let on_side = (0..sent.len()).filter(|&port| sent[port].anchors[0].side == side);
            let (fixed, mut loose): (Vec<usize>, Vec<usize>) =
                on_side.partition(|&port| matches!(sent[port].anchors[0].position, Position::At(_)));
            let key = |port: usize| {
                (sent[port].anchors[0].position.offset(), headings.get(&(index, port)).unwrap_or(&centre)[axis])
            };
            loose.sort_by(|&a, &b| key(a).0.total_cmp(&key(b).0).then(key(a).1.total_cmp(&key(b).1)));
            // The loose ones share the widest stretch that the fixed ones leave.
            let half = [body.rect.width, body.rect.height][axis] / 2.0;
            let mut bounds: Vec<f64> = fixed.iter().map(|&port| key(port).0).chain([-half, half]).collect();
            bounds.sort_by(f64::total_cmp);
            let [from, to] = bounds
                .windows(2)
                .map(|pair| [pair[0], pair[1]])
                .max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])))
                .unwrap_or_default();
            let pitch = (to - from) / (loose.len() + 1) as f64;
            let shared = loose.iter().zip(1..).map(|(&port, place)| (port, from + pitch * f64::from(place)));
            for (port, offset) in fixed.iter().map(|&port| (port, key(port).0)).chain(shared) {
                points[port] = body.point(side, Place::Anywhere, centre[axis] + offset);
                if let Some(depth) = sent[port].depth {
                    points[port][1 - axis] = round2(centre[1 - axis] + depth * side.outwards()[1 - axis]);
                }
            }
        }
        all.push(points);
    }
    all
}
