//! Boxes and routes for a tree that is stacked to fit a canvas.

use super::draw::boxed;
use super::shape::Tree;
use crate::geometry::path::Path;
use crate::geometry::{Rect, Size};
use crate::graph::ResolvedGraph;
use crate::layout::channels::{Gap, Turn, trunk};
use crate::layout::packing::LABEL_MARGIN;
use crate::layout::packing::stacking::{self, StackRoom};
use crate::layout::sketch::{Sketch, SketchedEdge};
use crate::model::options::Style;
use crate::support::budget::Budget;

/// `None` unless stacking is worth it beside a plain drawing of this `breadth`.
pub fn sketch(
    graph: &ResolvedGraph,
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
            graph.turned_labels(index).map_or(0, |label| (label.height + LABEL_MARGIN).ceil() as i64);
    }
    let heights: Vec<i64> = tree.heights.iter().zip(&headroom).map(|(height, headroom)| height + headroom).collect();
    let node_gap = tree.cells.gap;
    let level_gap = tree.level_gap;
    let stack_gap = tree.cells.gap;
    let room = StackRoom {
        forest: &tree.forest,
        widths: &tree.cells.widths,
        heights: &heights,
        node_gap,
        level_gap,
        stack_gap,
        has_rows: true,
    };
    let stacked = stacking::fit(&room, canvas, budget)
        .filter(|stacked| stacking::is_worthwhile(stacked.size.zoom_to_fit(canvas), plain))?;

    let sizes = graph.turned_rooms().into_iter().enumerate();
    let boxes: Vec<Rect> = sizes
        .map(|(node, size)| boxed(tree, node, [stacked.lefts[node], stacked.tops[node] + headroom[node]], size, style))
        .collect();
    let edges = graph.edges.iter().map(|edge| {
        let (outline, parent_outline) = (graph.outline(edge.target), graph.outline(edge.source));
        let (parent, child) = (&boxes[edge.source], &boxes[edge.target]);
        let [left, right] = parent_outline.span([parent.x, parent.right()]);
        let upper = stacked.outlets[edge.source].map_or(parent.centre()[0], |x| (x as f64).clamp(left, right));
        let top = stacked.tops[edge.target] as f64;
        let row_trunk = stacked.row_trunks[edge.target];
        let trunk = stacked.trunks[edge.target].or(row_trunk).map(|x| x as f64);
        let is_only = tree.forest.children[edge.source].len() == 1;
        let centre = match edge.labels.is_some() || trunk.is_some() {
            false if is_only && (upper - child.centre()[0]).abs() < 0.4 * outline.own_box(child).width => upper,
            is_fixed => outline.aligned(child.centre()[0], child.width, upper, is_fixed),
        };
        let below = (stacked.tops[edge.source] + heights[edge.source]) as f64;
        let mut route = Path::through([parent_outline.bottom_at(parent, upper)]);
        Gap { top: below, bottom: below + level_gap as f64 }.cross(
            &mut route,
            upper,
            trunk.unwrap_or(centre),
            style.edges,
            Turn::MIDDLE,
        );
        match trunk {
            Some(x) => {
                let above = row_trunk.map(|_| top - (stack_gap / 2) as f64).or(edge.labels.as_ref().map(|_| top));
                route = trunk::branch(route, x, above, (outline, child), style.edges)
            }
            None => route.line_to(outline.top_at(child, centre)),
        }
        let label_x = stacked.lefts[edge.target] as f64 + tree.cells.widths[edge.target] as f64 / 2.0;
        let label_centre =
            edge.labels.as_ref().map(|_| [label_x, top + (headroom[edge.target] as f64 - LABEL_MARGIN / 2.0) / 2.0]);
        SketchedEdge { route, label_centre, ..SketchedEdge::default() }
    });
    let edges = edges.collect();
    Some(Sketch::of_rooms(graph, boxes, edges))
}
