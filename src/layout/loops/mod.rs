//! Self-loops, nested on a node's right side, each with its label beyond it. One with ports runs round the node.
//!
//! Guarantees: no loop, and no edge from a port, passes through the label of a loop.

mod looped_graph;
mod nested;
mod on_side;
mod rings;

use nested::{LABEL_MARGIN, NestedLoop};
use rings::{LoopEnd, RingRoute};

pub use looped_graph::{LoopedGraph, SelfLoop};

use super::sketch::SketchedEdge;
use crate::geometry::{Point, Rect, Side, Size};
use crate::support::lists::Lists;

/// A point at which edges meet a node.
#[derive(Debug, Clone, Copy)]
pub struct Pin {
    pub side: Side,
    /// From the node's centre.
    pub point: Point,
}

/// The size that a node must grow to, to hold the ends of its edges.
#[derive(Debug, Clone, Copy)]
pub struct NeededSize {
    pub node: usize,
    pub size: Size,
}

pub struct Loops {
    /// For each node, from the inside.
    nested: Lists<NestedLoop>,
    rooms: Vec<Size>,
    /// Nodes that may grow and are too small for their loops, with the size that they need.
    pub lacking: Vec<NeededSize>,
}

impl Loops {
    pub fn new(graph: &impl LoopedGraph) -> Self {
        let edges = graph.self_loops();
        let by_node = edges.iter().map(|&sent| (sent.node, NestedLoop { sent, ..NestedLoop::default() }));
        let mut loops = Self {
            nested: Lists::group(graph.node_count(), by_node),
            rooms: vec![Size::default(); graph.node_count()],
            lacking: Vec::new(),
        };
        if !edges.is_empty() {
            for (node, has_right_port) in graph.right_ports_in_use().into_iter().enumerate() {
                if loops.any_at(node) {
                    loops.nest(graph, node, has_right_port);
                }
            }
        }
        loops
    }

    fn nest(&mut self, graph: &impl LoopedGraph, node: usize, has_right_port: bool) {
        let nested = &mut self.nested[node];
        let room = if graph.has_ports(node) {
            rings::nest(nested, has_right_port)
        } else {
            let (size, outline) = (graph.node_size(node), graph.node_outline(node));
            if let Some(larger) = graph.size_for_ends(node, on_side::wanted_half(size, outline, nested)) {
                self.lacking.push(NeededSize { node, size: larger });
            }
            on_side::nest(size, outline, nested)
        };
        // An edge may pass right beside the node's room.
        self.rooms[node] = Size::new(room.width + LABEL_MARGIN, room.height);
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
        self.nested[node].iter().map(|nested| nested.sent.edge)
    }

    /// How far the loops of a node with ports reach beyond its other sides.
    pub fn ring(&self, node: usize) -> f64 {
        self.nested[node].last().map_or(0.0, |outermost| outermost.wide_half)
    }

    /// `pins` gives those of a loop's source and target, if its node has ports.
    pub fn draw(
        &self,
        graph: &impl LoopedGraph,
        boxes: &[Rect],
        pins: impl Fn(usize) -> Option<[Pin; 2]>,
        edges: &mut [SketchedEdge],
    ) {
        for nested in self.nested.items() {
            let SelfLoop { edge, node, label, .. } = nested.sent;
            let rect = &boxes[node];
            let [centre_x, centre_y] = rect.centre();
            let (route, label_y) = match pins(edge) {
                Some(pins) => {
                    let [source, target] =
                        pins.map(|Pin { side, point: [x, y] }| LoopEnd { side, point: [centre_x + x, centre_y + y] });
                    let RingRoute { route, label_y } = rings::route(nested, rect, source, target);
                    (route, label_y)
                }
                None => (on_side::route(nested, rect, graph.node_outline(node)), centre_y),
            };
            let label_left = rect.right() + nested.reach + LABEL_MARGIN;
            edges[edge].route = route;
            edges[edge].label_centre = label.map(|label| [label_left + label.width / 2.0, label_y]);
        }
    }
}
