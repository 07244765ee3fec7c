//! Self-loops, nested on a node's right side, each with its label beyond it.

use super::graph::FlowGraph;
use crate::layout::sketch::SketchedEdge;
use crate::model::geometry::{Rect, Size};
use crate::model::lists::Lists;
use crate::model::route::Route;

/// How far the innermost loop reaches, and each further one beyond it. Less saves width, but crowds the arrowhead.
const FIRST_REACH: f64 = 22.0;
const PITCH: f64 = 9.0;
const LABEL_MARGIN: f64 = 3.0;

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

    pub fn draw(&self, graph: &FlowGraph, boxes: &[Rect], edges: &mut [SketchedEdge]) {
        for ((loops, rect), node) in self.nested.iter().zip(boxes).zip(&graph.nodes) {
            for (&(edge, reach), depth) in loops.iter().zip(1..) {
                let half = rect.height / 2.0 * f64::from(depth) / (loops.len() as f64 + 1.0);
                let (x, y) = (rect.right() + reach, rect.centre()[1]);
                let [start, end] = [y + half, y - half].map(|y| node.outline.side_at(rect, 1.0, y));
                edges[edge].route = Route::through([start, [x, start[1]], [x, end[1]], end]);
                edges[edge].label_centre =
                    graph.edges[edge].label_stack().map(|label| [x + LABEL_MARGIN + label.width / 2.0, y]);
            }
        }
    }
}
