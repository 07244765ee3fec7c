//! Boxes and routes for a packed tree. The gap below a parent is free over its children's whole span, so each family's
//! edges stay in it and meet nothing.

use super::shape::Tree;
use crate::geometry::path::Path;
use crate::geometry::{Rect, Size};
use crate::graph::ResolvedGraph;
use crate::layout::channels::{Gap, Turn};
use crate::layout::packing::LABEL_MARGIN;
use crate::layout::sketch::{Sketch, SketchedEdge};
use crate::model::options::Style;

/// A node's box in the middle of its cell's width.
pub fn boxed(tree: &Tree, node: usize, [left, top]: [i64; 2], size: Size, style: Style) -> Rect {
    let x = left + (tree.cells.widths[node] - (size.width.ceil() as i64).max(1)) / 2;
    // The side that will be the top or left has to be the one on a whole coordinate.
    let spare = if style.direction.is_backwards() { tree.heights[node] as f64 - size.height } else { 0.0 };
    Rect::new(x as f64, top as f64 + spare, size.width, size.height)
}

pub fn sketch(graph: &ResolvedGraph, tree: &Tree, lefts: &[i64], style: Style) -> Sketch {
    let place = |(node, size): (usize, Size)| {
        boxed(tree, node, [lefts[node], tree.tops[node] + tree.headroom[tree.forest.parent[node]]], size, style)
    };
    let boxes: Vec<Rect> = graph.turned_rooms().into_iter().enumerate().map(place).collect();

    // Parents lie anywhere in memory. In a loop of their own, the cache misses overlap.
    let parents: Vec<_> = graph
        .edges
        .iter()
        .map(|edge| graph.outline(edge.source).bottom_at(&boxes[edge.source], boxes[edge.source].centre()[0]))
        .collect();
    let edges = graph.edges.iter().enumerate().zip(parents).map(|((index, edge), outlet)| {
        let child = &boxes[edge.target];
        let outline = graph.outline(edge.target);
        let upper = outlet[0];
        let lower = outline.aligned(child.centre()[0], child.width, upper, edge.labels.is_some());
        let gap = Gap { top: (tree.tops[edge.target] - tree.level_gap) as f64, bottom: tree.tops[edge.target] as f64 };
        let mut route = Path::through([outlet]);
        gap.cross(&mut route, upper, lower, style.edges, Turn::MIDDLE);
        route.line_to(outline.top_at(child, lower));
        let label_centre = graph.turned_labels(index).map(|_| {
            let x = lefts[edge.target] as f64 + tree.cells.widths[edge.target] as f64 / 2.0;
            [x, gap.bottom + (tree.headroom[edge.source] as f64 - LABEL_MARGIN) / 2.0]
        });
        SketchedEdge { route, label_centre, ..SketchedEdge::default() }
    });
    let edges = edges.collect();
    Sketch::of_rooms(graph, boxes, edges)
}
