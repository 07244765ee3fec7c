//! Self-loops, nested on a node's right side, each with its label beyond it. One with ports runs round the node.

use super::graph::FlowGraph;
use crate::layout::sketch::SketchedEdge;
use crate::model::geometry::{Point, Rect, Side, Size, distance};
use crate::model::lists::Lists;
use crate::model::route::Route;

/// How far the innermost loop reaches, and each further one beyond it. Less saves width, but crowds the arrowhead.
const FIRST_REACH: f64 = 22.0;
const FIRST_RING: f64 = 16.0;
const PITCH: f64 = 9.0;
const LABEL_MARGIN: f64 = 3.0;

fn ring(number: usize) -> f64 {
    FIRST_RING + PITCH * number as f64
}

/// Takes the shorter way along `ring`, or the way that passes the label on the right.
fn round_the_node(pins: [(Side, Point); 2], centre: Point, ring: Rect, is_labelled: bool) -> Route {
    let [[left, top], [right, bottom]] = ring.corners();
    let corners = [[left, top], [right, top], [right, bottom], [left, bottom]];
    // Each pin's point, where it meets the ring, and how far round that is, clockwise and in sides.
    let [(start, leaves, from), (end, returns, to)] = pins.map(|(side, offset)| {
        let (point, number) = (
            [centre[0] + offset[0], centre[1] + offset[1]],
            Side::ALL.iter().position(|&own| own == side).unwrap_or(0),
        );
        let mut on_ring = corners[number];
        on_ring[side.axis()] = point[side.axis()];
        (
            point,
            on_ring,
            number as f64 + distance(corners[number], on_ring) / distance(corners[number], corners[(number + 1) % 4]),
        )
    });
    let clockwise = |to: f64| 4.0 - (from - to).rem_euclid(4.0);
    let passes_label = is_labelled && pins.iter().any(|&(side, _)| side != Side::Right);
    let is_clockwise = if passes_label { clockwise(1.5) <= clockwise(to) } else { clockwise(to) <= 2.0 || from == to };
    let length = if is_clockwise { clockwise(to) } else { 4.0 - clockwise(to) };
    let passed = (0..4)
        .map(|step| if is_clockwise { from.floor() + 1.0 + f64::from(step) } else { from.floor() - f64::from(step) });
    let passed = passed
        .take_while(|corner| (corner - from).abs() < length)
        .map(|corner| corners[corner.rem_euclid(4.0) as usize]);
    Route::through([start, leaves].into_iter().chain(passed).chain([returns, end]))
}

pub struct Loops {
    /// For each node, from the inside: the edge, and how far it reaches beyond the box.
    nested: Lists<(usize, f64)>,
    rooms: Vec<Size>,
}

impl Loops {
    pub fn new(graph: &FlowGraph) -> Self {
        let mut rooms = vec![Size::default(); graph.nodes.len()];
        let mut loops = Vec::new();
        for (index, edge) in graph.edges.iter().enumerate().filter(|(_, edge)| edge.is_loop()) {
            let room = &mut rooms[edge.source];
            let reach = (room.width + PITCH).max(FIRST_REACH);
            let label =
                edge.label_stack().map_or(Size::default(), |label| Size::new(label.width + LABEL_MARGIN, label.height));
            *room = Size::new(reach + label.width, room.height.max(label.height));
            loops.push((edge.source, (index, reach)));
        }
        // An edge may pass right beside the node's room.
        rooms.iter_mut().filter(|room| room.width > 0.0).for_each(|room| room.width += LABEL_MARGIN);
        Self { nested: Lists::group(rooms.len(), loops.into_iter()), rooms }
    }

    /// What a node's loops take beside its box.
    pub fn room(&self, node: usize) -> Size {
        self.rooms[node]
    }

    pub fn any_at(&self, node: usize) -> bool {
        !self.nested[node].is_empty()
    }

    /// From the inside.
    pub fn edges_at(&self, node: usize) -> impl Iterator<Item = usize> {
        self.nested[node].iter().map(|&(edge, _)| edge)
    }

    /// How far a node's loops reach beyond its other sides, if it has ports.
    pub fn ring(&self, node: usize) -> f64 {
        self.nested[node].len().checked_sub(1).map_or(0.0, ring)
    }

    /// `pins` gives the side of a loop's source and target, and their points from the node's centre, if it has ports.
    pub fn draw(
        &self,
        graph: &FlowGraph,
        boxes: &[Rect],
        pins: impl Fn(usize) -> Option<[(Side, Point); 2]>,
        edges: &mut [SketchedEdge],
    ) {
        for ((loops, rect), node) in self.nested.iter().zip(boxes).zip(&graph.nodes) {
            for (&(edge, reach), depth) in loops.iter().zip(1..) {
                let half = rect.height / 2.0 * f64::from(depth) / (loops.len() as f64 + 1.0);
                let (x, y) = (rect.right() + reach, rect.centre()[1]);
                let [start, end] = [y + half, y - half].map(|y| node.outline.side_at(rect, 1.0, y));
                edges[edge].route = match pins(edge) {
                    Some(pins) => {
                        let around = rect.padded(ring(depth as usize - 1), ring(depth as usize - 1));
                        round_the_node(
                            pins,
                            rect.centre(),
                            Rect { width: x - around.x, ..around },
                            graph.edges[edge].has_labels(),
                        )
                    }
                    None => Route::through([start, [x, start[1]], [x, end[1]], end]),
                };
                edges[edge].label_centre =
                    graph.edges[edge].label_stack().map(|label| [x + LABEL_MARGIN + label.width / 2.0, y]);
            }
        }
    }
}
