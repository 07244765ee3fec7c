//! Boxes and routes for a tree that is stacked to fit a canvas.

use super::draw::boxed;
use super::shape::Tree;
use crate::indexed::IndexedGraph;
use crate::layout::packing::LABEL_MARGIN;
use crate::layout::packing::stacking::{self, Room};
use crate::layout::routing::{Gap, Turn, trunk};
use crate::layout::sketch::{Sketch, SketchedEdge};
use crate::model::budget::Budget;
use crate::model::geometry::{Rect, Size};
use crate::model::options::Style;
use crate::model::outline::Outline;
use crate::model::route::Route;

/// `None` unless stacking is worth it beside a plain drawing of this `breadth`.
pub fn sketch(
    graph: &IndexedGraph,
    tree: &Tree,
    breadth: i64,
    (canvas, style): (Size, Style),
    budget: &Budget,
) -> Option<Sketch> {
    let depth = tree.cells.bottoms.iter().max().map_or(0, |bottom| bottom - tree.level_gap).max(0);
    let plain = Size::new(breadth as f64, depth as f64).zoom_to_fit(canvas);
    if plain * breadth as f64 + 0.5 < canvas.width || plain >= 1.0 {
        return None;
    }
    let mut headroom = vec![0; tree.heights.len()];
    for (index, edge) in graph.edges.iter().enumerate() {
        headroom[edge.target] =
            graph.turned_label(index, style.direction).map_or(0, |label| (label.height + LABEL_MARGIN).ceil() as i64);
    }
    let heights: Vec<i64> = tree.heights.iter().zip(&headroom).map(|(height, headroom)| height + headroom).collect();
    let (node_gap, level_gap, stack_gap) = (tree.cells.gap, tree.level_gap, tree.cells.gap);
    let room =
        Room { forest: &tree.forest, widths: &tree.cells.widths, heights: &heights, node_gap, level_gap, stack_gap };
    let stacked = stacking::fit(&room, canvas, budget)
        .filter(|stacked| stacking::is_worthwhile(stacked.size.zoom_to_fit(canvas), plain))?;

    let sizes = graph.turned_sizes(style.direction).into_iter().enumerate();
    let boxes: Vec<Rect> = sizes
        .map(|(node, size)| boxed(tree, node, [stacked.lefts[node], stacked.tops[node] + headroom[node]], size, style))
        .collect();
    let edges = graph.edges.iter().map(|edge| {
        let ((parent, child), shape) = ((&boxes[edge.source], &boxes[edge.target]), graph.nodes[edge.target].shape);
        let upper =
            stacked.outlets[edge.source].map_or(parent.centre()[0], |x| (x as f64).clamp(parent.x, parent.right()));
        let (top, trunk) = (stacked.tops[edge.target] as f64, stacked.trunks[edge.target].map(|x| x as f64));
        let is_only = tree.forest.children[edge.source].len() == 1;
        let centre = match edge.label.is_some() || trunk.is_some() {
            false if is_only && (upper - child.centre()[0]).abs() < 0.4 * child.width => upper,
            is_fixed => Outline::new(shape).aligned(child.centre()[0], child.width, upper, is_fixed),
        };
        let below = (stacked.tops[edge.source] + heights[edge.source]) as f64;
        let mut route = Route::through([Outline::new(graph.nodes[edge.source].shape).bottom_at(parent, upper)]);
        Gap { top: below, bottom: below + level_gap as f64 }.cross(
            &mut route,
            upper,
            trunk.unwrap_or(centre),
            style.edges,
            Turn::MIDDLE,
        );
        match trunk {
            Some(x) => route = trunk::branch(route, x, edge.label.as_ref().map(|_| top), (shape, child), style.edges),
            None => route.line_to(Outline::new(shape).top_at(child, centre)),
        }
        let label_x = stacked.lefts[edge.target] as f64 + tree.cells.widths[edge.target] as f64 / 2.0;
        let label_centre =
            edge.label.as_ref().map(|_| [label_x, top + (headroom[edge.target] as f64 - LABEL_MARGIN / 2.0) / 2.0]);
        SketchedEdge { route, label_centre, ..SketchedEdge::default() }
    });
    Some(Sketch { edges: edges.collect(), boxes })
}
