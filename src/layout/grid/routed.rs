//! Replaces a grid drawing's straight edges with routes round its nodes.

use crate::graph::Selection;
use crate::layout::route;
use crate::model::drawing::GridDrawing;
use crate::model::options::{EdgeStyle, GridOptions, RouteOptions};
use crate::model::request::Graph;
use crate::support::budget::Budget;
use crate::support::error::Error;

/// `drawing` has the selection's nodes and edges.
pub fn route_edges(
    selection: &Selection,
    drawing: &mut GridDrawing,
    options: &GridOptions,
    edge_style: EdgeStyle,
    budget: &Budget,
) -> Result<(), Error> {
    let request = request_to_route(selection, drawing);
    let options =
        RouteOptions { edge_style, font_size: options.font_size, links: options.links, ..RouteOptions::default() };
    let routed = route::draw(&selection.in_copy(&request), &options, budget)?;

    for (node, routed) in drawing.nodes.iter_mut().zip(routed.nodes) {
        if routed.extras.is_set() {
            node.extras.ports = routed.extras.ports.clone();
            node.extras.outer_label_box = routed.extras.outer_label_box.clone();
        }
    }
    let new: Vec<_> = routed.warnings.into_iter().filter(|warning| !drawing.warnings.contains(warning)).collect();
    drawing.warnings.extend(new);
    drawing.edges = routed.edges;
    drawing.title = routed.title;
    drawing.bounds = drawing.bounds.union(&routed.bounds).rounded();
    drawing.stats.budget_exhausted = budget.exhausted();
    Ok(())
}

/// The request with its nodes where they were snapped to. A grid has no groups, and has warned of any.
fn request_to_route(selection: &Selection, drawing: &GridDrawing) -> Graph {
    let mut request = selection.request.clone();
    let nodes = request.nodes.as_deref_mut().unwrap_or_default();
    for (place, snapped) in selection.node_places().zip(&drawing.nodes) {
        let (node, rect) = (&mut nodes[place], snapped.rect());
        node.x = Some(rect.x);
        node.y = Some(rect.y);
        node.width = Some(rect.width);
        node.height = Some(rect.height);
        node.is_centred = false;
        if node.extras.is_set() {
            node.extras.parent_id = None;
        }
    }
    for edge in request.edges.iter_mut().filter(|edge| edge.extras.is_set()) {
        edge.extras.source_group = None;
        edge.extras.target_group = None;
    }
    request
}
