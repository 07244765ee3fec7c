//! Replaces a grid drawing's straight edges with routes round its nodes.

use crate::geometry::Rect;
use crate::layout::route;
use crate::model::drawing::GridDrawing;
use crate::model::options::{EdgeStyle, GridOptions, RouteOptions};
use crate::model::request::Graph;
use crate::support::budget::Budget;
use crate::support::error::Error;

pub fn route_edges(
    request: &Graph,
    drawing: &mut GridDrawing,
    (options, edge_style): (&GridOptions, EdgeStyle),
    budget: &Budget,
) -> Result<(), Error> {
    // A grid has no groups, and has warned of any.
    let mut placed = request.clone();
    placed.extras.groups = None;
    for (node, snapped) in placed.nodes.iter_mut().flatten().zip(&drawing.nodes) {
        let Rect { x, y, width, height } = snapped.rect();
        (node.x, node.y, node.width, node.height, node.is_centred) =
            (Some(x), Some(y), Some(width), Some(height), false);
        if node.extras.is_set() {
            node.extras.parent_id = None;
        }
    }
    for edge in placed.edges.iter_mut().filter(|edge| edge.extras.is_set()) {
        (edge.extras.source_group, edge.extras.target_group) = (None, None);
    }
    let options =
        RouteOptions { edge_style, font_size: options.font_size, links: options.links, ..RouteOptions::default() };
    let routed = route::layout(&placed, &options, budget)?;

    for (node, routed) in drawing.nodes.iter_mut().zip(routed.nodes).filter(|(_, routed)| routed.extras.is_set()) {
        (node.extras.ports, node.extras.outer_label_box) =
            (routed.extras.ports.clone(), routed.extras.outer_label_box.clone());
    }
    let new: Vec<_> = routed.warnings.into_iter().filter(|warning| !drawing.warnings.contains(warning)).collect();
    drawing.warnings.extend(new);
    (drawing.edges, drawing.title, drawing.bounds) =
        (routed.edges, routed.title, drawing.bounds.union(&routed.bounds).rounded());
    drawing.stats.budget_exhausted = budget.exhausted();
    Ok(())
}
