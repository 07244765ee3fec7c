//! Graphs with no direction, drawn so that distance in the picture follows distance in the graph.
//!
//! `arrange` places each component with the phases in `component`, and packs them. Edges are then drawn straight, or
//! by `route`.
//!
//! Guarantees, at any budget: nodes keep `nodeGap` unless both are pinned, pinned nodes stay, and an earlier drawing of
//! the same graph comes back unchanged. Placing uses only arithmetic and square roots, which are the same on every
//! platform.

mod arrange;
mod buckets;
mod clear;
mod component;
mod distances;
mod draw;
mod embed;
mod figures;
mod lengths;
mod level;
mod model;
mod pivots;
mod push;
mod read;
mod segments;
mod settle;
mod straight_edges;
mod stress;
mod turn;

use model::{Hold, Network, NetworkSettings};

use super::loops::Loops;
use super::sketch::Origin;
use crate::geometry::direction::Direction;
use crate::geometry::{Point, Rect};
use crate::graph::unused::{self, Feature};
use crate::graph::{ResolvedGraph, Selection, pinned, previous, restore};
use crate::model::drawing::Drawing;
use crate::model::options::{EdgeStyle, NetworkOptions};
use crate::model::request::Graph;
use crate::model::stats::NetworkStats;
use crate::model::warning::WarningCode;
use crate::support::budget::Budget;
use crate::support::check;
use crate::support::error::Error;

pub fn layout(request: &Graph, options: &NetworkOptions, budget: &Budget) -> Result<Drawing<NetworkStats>, Error> {
    let selection = Selection::with_groups(request)?;
    let mut drawing = draw_selection(&selection, options, budget)?;
    restore::drawing(&selection, &mut drawing);
    if let Some(previous) = &request.previous {
        previous::compare(previous, &mut drawing);
    }
    pinned::restore_positions(request, &mut drawing);
    Ok(drawing)
}

/// A centre for each node, as the default options place it. Pins and an earlier drawing have no say.
pub(super) fn centres(graph: &ResolvedGraph, budget: &Budget) -> Result<Vec<Point>, Error> {
    arrange::arrange(&read::free_network(graph), settings(&NetworkOptions::default())?, budget)
}

fn settings(options: &NetworkOptions) -> Result<NetworkSettings, Error> {
    let edge_length = options.edge_length.map(|length| check::positive_length(length, "/options/edgeLength"));
    Ok(NetworkSettings {
        node_gap: check::length(options.node_gap, "/options/nodeGap")?,
        edge_length: edge_length.transpose()?,
        canvas: check::canvas(options.canvas)?,
        is_orthogonal: options.edge_style.is_some_and(|style| style != EdgeStyle::Straight),
    })
}

fn draw_selection(
    selection: &Selection,
    options: &NetworkOptions,
    budget: &Budget,
) -> Result<Drawing<NetworkStats>, Error> {
    let mut settings = settings(options)?;
    let mut graph = ResolvedGraph::with_previous(selection, options.appearance()?, Direction::Down)?;
    let mut honoured = vec![Feature::Groups, Feature::Pinned, Feature::Lengths];
    if options.edge_style.is_some() {
        honoured.push(Feature::Ports);
    }
    unused::warn(&mut graph, &honoured);
    graph.check_lengths_and_weights()?;
    settings.canvas = settings.canvas.map(|canvas| graph.turned_canvas(canvas));

    let loops = Loops::new(&graph);
    let network = held_network(&mut graph, &loops);
    let sketch = match options.edge_style {
        None => draw::straight(&mut graph, &network, &loops, settings, budget)?,
        Some(style) => draw::routed(&mut graph, &network, settings, style, budget)?,
    };
    draw::warn_of_overlap(&mut graph, &network, &sketch.boxes);

    let centres: Vec<Point> = sketch.boxes.iter().map(Rect::centre).collect();
    let stats = NetworkStats {
        method: options.method,
        budget_exhausted: budget.exhausted(),
        stress: figures::stress(&network, &centres),
        crossings: 0,
        scale: None,
    };
    let is_held = network.nodes.iter().any(|node| node.hold != Hold::Free);
    let mut drawing = sketch.finish_in(if is_held { Origin::Kept } else { Origin::Corner }, graph, stats)?;
    drawing.stats.crossings = figures::crossings(&drawing.edges);
    drawing.stats.scale = drawing.scale_on(options.canvas);
    Ok(drawing)
}

/// With the nodes that are pinned, or were in the earlier drawing, held in their places.
fn held_network(graph: &mut ResolvedGraph, loops: &Loops) -> Network {
    let mut nodes = read::nodes(graph, loops);
    if let Some(previous) = graph.previous()
        && !read::keep_earlier(previous, graph, &mut nodes)
    {
        let message = "`previous` has none of these nodes, so the drawing was made afresh";
        graph.warn_at("/previous", WarningCode::PreviousIgnored, message);
    }
    read::pin(graph, &mut nodes);
    Network::new(nodes, read::links(graph))
}
