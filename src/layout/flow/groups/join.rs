//! Makes one drawing of those of all containers.

use super::containers::Containers;
use super::frame::GroupFrame;
use crate::geometry::path::Path;
use crate::geometry::{Rect, round2};
use crate::layout::flow::drawing::{ComponentDrawing, DrawingJoiner};
use crate::layout::flow::graph::FlowGraph;
use crate::layout::sketch::{SketchedEdge, SketchedLabel};

/// Moves each container's drawing into its group's box, and joins the pieces of each edge.
pub fn join(graph: &FlowGraph, containers: &Containers, frames: Vec<GroupFrame>) -> ComponentDrawing {
    let direction = containers.list[0].direction;
    let mut joiner = DrawingJoiner::new(graph.nodes.len(), graph.edges.len());
    let mut edges_of_pieces = vec![Vec::new(); frames.len()];
    for (edge, pieces) in containers.pieces.iter().enumerate() {
        for id in pieces {
            edges_of_pieces[id.container].push(edge);
        }
    }
    let outermost = &frames[0].drawing;
    joiner.whole.column_walls = outermost.column_walls.clone();
    joiner.whole.extent = Rect::around(outermost.extent.corners().map(|point| direction.unturn(point)));

    // Each container comes after the one around it, which has placed its group's box.
    let mut drawn_pieces = Vec::with_capacity(frames.len());
    for (number, GroupFrame { mut drawing, title, .. }) in frames.into_iter().enumerate() {
        let container = &containers.list[number];
        let corner = joiner.whole.sketch.boxes.get(container.group).map_or([0.0; 2], |rect| [rect.x, rect.y]);
        drawing.sketch = drawing.sketch.mapped(|[x, y]| [round2(x + corner[0]), round2(y + corner[1])]);
        drawn_pieces.push(joiner.add(drawing, &container.members, &edges_of_pieces[number]));
        if let Some(title) = title {
            joiner.whole.sketch.outer_labels.push(SketchedLabel { node: container.group, rect: title.moved(corner) });
        }
    }

    let mut whole = joiner.whole;
    for (edge, middle) in containers.middles.iter().enumerate() {
        let mut route = Path::default();
        for id in &containers.pieces[edge] {
            route.append(&drawn_pieces[id.container][id.piece].route);
        }
        let middle_piece = std::mem::take(&mut drawn_pieces[middle.container][middle.piece]);
        whole.sketch.edges[edge] = SketchedEdge { route, main: graph.edges[edge].main, ..middle_piece };
    }
    whole.sketch = whole.sketch.mapped(|point| direction.unturn(point));
    whole
}
