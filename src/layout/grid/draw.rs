//! The drawing of nodes that have their cells.

use super::edges;
use super::lattice::{GridCell, Lattice};
use super::overlap::overlapping_pair;
use super::start::StartingDrawing;
use crate::geometry::{Rect, round2};
use crate::graph::ResolvedGraph;
use crate::layout::route::{self, PlacedBoxes};
use crate::layout::sketch::{Origin, Sketch};
use crate::model::drawing::{GridDrawing, GridNode, PlacedNode};
use crate::model::options::{GridOptions, RouteOptions};
use crate::model::stats::GridStats;
use crate::model::warning::WarningCode;
use crate::support::budget::Budget;
use crate::support::error::Error;

/// The nodes on their grid points.
pub struct SnappedNodes<'a> {
    pub start: &'a StartingDrawing,
    pub cells: &'a [GridCell],
    pub lattice: Lattice,
}

pub fn drawing(
    mut graph: ResolvedGraph,
    snapped: &SnappedNodes,
    options: &GridOptions,
    stats: GridStats,
    budget: &Budget,
) -> Result<GridDrawing, Error> {
    let SnappedNodes { start, cells, lattice } = *snapped;
    let mut boxes = Vec::with_capacity(cells.len());
    for (node, &cell) in cells.iter().enumerate() {
        let size = start.size(&graph, node);
        let Rect { x, y, .. } = start.box_at(lattice.point(cell), size).rounded();
        boxes.push(Rect::new(x, y, size.width, size.height));
        graph.nodes[node].size = size;
    }
    warn_of_overlap(&mut graph, &boxes);
    let sketch = sketch(&mut graph, boxes, snapped, options, budget)?;

    // The bounds of a finished sketch start at whole coordinates, which would be far off in a grid of tiny cells.
    let mut bounds = sketch.extent(|edge| graph.edges[edge].label_sizes(graph.direction));
    let finished = sketch.finish_in(Origin::Kept, graph, ())?;
    let mut nodes = Vec::with_capacity(cells.len());
    for (index, placed) in finished.nodes.into_iter().enumerate() {
        let from = options.show_moves.then(|| start.positions[index].map(round2));
        nodes.push(GridNode { from, ..grid_node(placed, cells[index], start.is_box[index]) });
    }
    let title_corners = finished.title.iter().flat_map(|title| title.rect().corners());
    bounds = Rect::around(nodes.iter().filter_map(|node| node.from).chain(title_corners).chain(bounds.corners()));
    Ok(GridDrawing {
        bounds: bounds.rounded(),
        cell: lattice.cell,
        origin: lattice.origin,
        anchor: start.anchor,
        title: finished.title,
        nodes,
        edges: finished.edges,
        legend: None,
        appearance: finished.appearance,
        stats: GridStats { budget_exhausted: budget.exhausted(), ..stats },
        warnings: finished.warnings,
    })
}

fn sketch(
    graph: &mut ResolvedGraph,
    boxes: Vec<Rect>,
    snapped: &SnappedNodes,
    options: &GridOptions,
    budget: &Budget,
) -> Result<Sketch, Error> {
    let Some(edge_style) = options.edge_style else {
        return Ok(edges::sketch(graph, boxes, snapped.start, snapped.lattice.cell, budget));
    };
    let boxes = PlacedBoxes { of_nodes: boxes, titles: Vec::new() };
    let options = RouteOptions { edge_style, ..RouteOptions::default() };
    Ok(route::between_boxes(graph, boxes, &options, budget)?.sketch)
}

fn grid_node(placed: PlacedNode, [column, row]: GridCell, is_box: bool) -> GridNode {
    GridNode {
        id: placed.id,
        x: placed.x,
        y: placed.y,
        column,
        row,
        from: None,
        width: is_box.then_some(placed.width),
        height: is_box.then_some(placed.height),
        shape: is_box.then_some(placed.shape),
        label: is_box.then_some(placed.label),
        lines: if is_box { placed.lines } else { Vec::new() },
        class: placed.class,
        colors: placed.colors,
        hidden: false,
        extras: placed.extras,
    }
}

fn warn_of_overlap(graph: &mut ResolvedGraph, boxes: &[Rect]) {
    if let Some(pair) = overlapping_pair(boxes) {
        let [a, b] = pair.map(|node| graph.name(node));
        let message =
            format!("the boxes of {a} and {b} overlap, and perhaps others; use a `cell` as large as the boxes");
        graph.warn(WarningCode::BoxesOverlap, message);
    }
}
