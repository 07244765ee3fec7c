//! A node with a margin is laid out as the larger box, with its pins on the smaller one. Afterwards it gets the smaller
//! box back.

use super::drawing::ComponentDrawing;
use super::graph::{FlowGraph, PreviousPlace};
use crate::geometry::{Rect, Side};
use crate::graph::ports::{NodePort, Position};
use crate::layout::sketch::SketchedPort;
use crate::support::error::Error;

/// The extent of the drawing holds the margins.
pub fn draw_with(
    graph: &FlowGraph,
    draw: impl FnOnce(&FlowGraph) -> Result<ComponentDrawing, Error>,
) -> Result<ComponentDrawing, Error> {
    if !graph.nodes.iter().any(|node| node.has_margin()) {
        return draw(graph);
    }
    let mut larger = graph.clone();
    for node in larger.nodes.iter_mut().filter(|node| node.has_margin()) {
        let margin = node.framing.margin;
        node.previous = node.previous.map(|PreviousPlace { rect, goal, oriented_at }| PreviousPlace {
            rect: margin.around(rect),
            goal: margin.around(Rect::centred(goal, node.size)).centre(),
            oriented_at,
        });
        node.size = margin.around(Rect::centred([0.0; 2], node.size)).size();
        node.may_grow = [false; 2];
        // Only at a node with ports may a pin be off the outline.
        if node.ports.is_empty() {
            node.ports.push(NodePort::on(Side::Top, Position::Free));
        }
    }
    let mut drawing = draw(&larger)?;
    for (rect, node) in drawing.sketch.boxes.iter_mut().zip(&graph.nodes) {
        if node.has_margin() {
            *rect = node.framing.margin.within(*rect);
        }
    }
    for SketchedPort { node, point, .. } in &mut drawing.sketch.ports {
        let [x, y] = larger.nodes[*node].box_within_margin().centre();
        *point = [point[0] - x, point[1] - y];
    }
    Ok(drawing)
}
