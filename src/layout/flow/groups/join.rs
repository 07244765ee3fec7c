//! Makes one drawing of those of all containers.

use super::containers::Containers;
use super::frame::Frame;
use crate::geometry::path::Path;
use crate::geometry::{Rect, round2};
use crate::layout::flow::drawing::ComponentDrawing;
use crate::layout::flow::graph::FlowGraph;
use crate::layout::sketch::{Sketch, SketchedEdge};
use crate::support::lists::NONE;

/// Moves each container's drawing into its group's box, and joins the pieces of each edge.
pub fn join(graph: &FlowGraph, containers: &Containers, frames: Vec<Frame>) -> ComponentDrawing {
    let direction = containers.list[0].direction;
    let mut whole = ComponentDrawing {
        sketch: Sketch { boxes: vec![Rect::default(); graph.nodes.len()], ..Sketch::default() },
        ..ComponentDrawing::default()
    };
    let mut origins = vec![Vec::new(); frames.len()];
    containers
        .middles
        .iter()
        .enumerate()
        .flat_map(|(edge, _)| containers.pieces[edge].iter().map(move |&piece| (piece, edge)))
        .for_each(|((number, _), edge)| origins[number].push(edge));
    let (mut pieces, mut bundles) = (Vec::with_capacity(frames.len()), 0);
    for ((container, Frame { drawing, title, .. }), origins) in containers.list.iter().zip(frames).zip(origins) {
        let corner = whole.sketch.boxes.get(container.group).map_or([0.0; 2], |rect| [rect.x, rect.y]);
        let mut sketch = drawing.sketch.mapped(|[x, y]| [round2(x + corner[0]), round2(y + corner[1])]);
        container.members.iter().zip(sketch.boxes).for_each(|(&node, rect)| whole.sketch.boxes[node] = rect);
        let outer_labels = sketch.outer_labels.into_iter().map(|(member, rect)| (container.members[member], rect));
        whole.sketch.outer_labels.extend(outer_labels.chain(title.map(|title| (container.group, title.moved(corner)))));
        whole
            .sketch
            .ports
            .extend(sketch.ports.into_iter().map(|(member, port, point)| (container.members[member], port, point)));
        let first_bundle = bundles;
        for (number, _) in sketch.edges.iter_mut().filter_map(|edge| edge.bundle.as_mut()) {
            *number += first_bundle;
            bundles = bundles.max(*number + 1);
        }
        pieces.push(sketch.edges);
        whole.crossings += drawing.crossings;
        whole.overruled.extend(drawing.overruled.into_iter().map(|piece| origins[piece]));
        (whole.folds_main_path, whole.bends_main_path) =
            (whole.folds_main_path || drawing.folds_main_path, whole.bends_main_path || drawing.bends_main_path);
        if container.group == NONE {
            (whole.column_walls, whole.extent) =
                (drawing.column_walls, Rect::around(drawing.extent.corners().map(|point| direction.unturn(point))));
        }
    }
    for (edge, &(number, middle)) in containers.middles.iter().enumerate() {
        let mut route = Path::default();
        containers.pieces[edge].iter().for_each(|&(number, piece)| route.append(&pieces[number][piece].route));
        whole.sketch.edges.push(SketchedEdge {
            route,
            main: graph.edges[edge].main,
            ..std::mem::take(&mut pieces[number][middle])
        });
    }
    whole.sketch = whole.sketch.mapped(|point| direction.unturn(point));
    whole
}
