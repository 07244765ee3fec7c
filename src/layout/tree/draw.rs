//! Boxes and routes for a packed tree. The gap below a parent is free over its children's whole span, so each family's
//! edges stay in it and meet nothing.

use super::Tree;
use crate::layout::packing::LABEL_MARGIN;
use crate::layout::routing::{Gap, Route, Turn, outline};
use crate::layout::sketch::{Sketch, SketchedEdge};
use crate::model::geometry::{Rect, Size};
use crate::model::indexed::IndexedGraph;
use crate::model::options::Style;

pub fn sketch(graph: &IndexedGraph, tree: &Tree, lefts: &[i64], style: Style) -> Sketch {
    let place = |(node, size): (usize, Size)| {
        let x = lefts[node] + (tree.cells.widths[node] - (size.width.ceil() as i64).max(1)) / 2;
        let y = tree.tops[node] + tree.headroom[tree.forest.parent[node]];
        // The side that will be the top or left has to be the one on a whole coordinate.
        let spare = if style.direction.is_backwards() { tree.heights[node] as f64 - size.height } else { 0.0 };
        Rect::new(x as f64, y as f64 + spare, size.width, size.height)
    };
    let boxes: Vec<Rect> = graph.turned_sizes(style.direction).into_iter().enumerate().map(place).collect();

    let edges = graph.edges.iter().enumerate().map(|(index, edge)| {
        let (parent, child) = (&boxes[edge.source], &boxes[edge.target]);
        let upper = parent.centre()[0];
        let lower = outline::aligned(
            graph.nodes[edge.target].shape,
            child.centre()[0],
            child.width,
            upper,
            edge.label.is_some(),
        );
        let gap = Gap { top: (tree.tops[edge.target] - tree.level_gap) as f64, bottom: tree.tops[edge.target] as f64 };
        let mut route = Route::through([outline::bottom_at(graph.nodes[edge.source].shape, parent, upper)]);
        gap.cross(&mut route, upper, lower, style.edges, Turn::MIDDLE);
        route.line_to(outline::top_at(graph.nodes[edge.target].shape, child, lower));
        let label_centre = graph.turned_label(index, style.direction).map(|_| {
            let x = lefts[edge.target] as f64 + tree.cells.widths[edge.target] as f64 / 2.0;
            [x, gap.bottom + (tree.headroom[edge.source] as f64 - LABEL_MARGIN) / 2.0]
        });
        SketchedEdge { route, label_centre, ..SketchedEdge::default() }
    });
    Sketch { edges: edges.collect(), boxes }
}
