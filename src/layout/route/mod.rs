//! Edges round nodes that stay where they are.
//!
//! Source: orthogonal connector routing as in libavoid (Wybrow, Marriott and Stuckey, 2009): a visibility graph, A*,
//! and nudging. There, routes that share a line are ordered afterwards. Here the search chooses each route's place
//! among the others as it goes, so it counts crossings exactly.
//! Guarantees: no route passes through a node, unless overlapping nodes leave no way, and unrelated routes share no track.

mod blocked;
mod bodies;
mod clashes;
mod curved;
mod ends;
mod exits;
#[cfg(test)]
mod fixtures;
mod keep;
mod labels;
mod lines;
mod mend;
mod mesh;
mod nudge;
mod port_points;
mod roles;
mod router;
mod scene;
mod search;
mod straight;
mod terminals;
mod tracks;

pub(super) use bodies::PlacedBoxes;
pub(super) use mend::{Mending, RouteState};

use router::Routed;
use scene::Scene;

use super::channels::crossings;
use super::sketch::{Origin, Sketch, SketchedEdge};
use crate::geometry::Point;
use crate::geometry::direction::Direction;
use crate::geometry::path::Path;
use crate::graph::unused::{self, Feature};
use crate::graph::{Attachments, ResolvedGraph, ResolvedPorts, Selection, lanes, previous, restore};
use crate::model::drawing::{Drawing, EdgeKind};
use crate::model::options::{EdgeStyle, Merge, RouteOptions};
use crate::model::request::Graph;
use crate::model::stats::RouteStats;
use crate::model::warning::WarningCode;
use crate::support::budget::Budget;
use crate::support::error::Error;

pub fn layout(request: &Graph, options: &RouteOptions, budget: &Budget) -> Result<Drawing<RouteStats>, Error> {
    let selection = Selection::with_groups(request)?;
    let mut drawing = draw(&selection, options, budget)?;
    restore::drawing(&selection, &mut drawing);
    // Hidden nodes stay where they are too.
    for (node, sent) in drawing.nodes.iter_mut().zip(request.nodes.iter().flatten()) {
        if node.hidden {
            node.x = sent.x.filter(|x| x.is_finite()).unwrap_or(node.x);
            node.y = sent.y.filter(|y| y.is_finite()).unwrap_or(node.y);
        }
    }
    if let Some(previous) = &request.previous {
        previous::compare(previous, &mut drawing);
    }
    Ok(drawing)
}

/// The drawing of the selection's nodes and edges alone.
pub(super) fn draw(
    selection: &Selection,
    options: &RouteOptions,
    budget: &Budget,
) -> Result<Drawing<RouteStats>, Error> {
    let mut graph = ResolvedGraph::with_previous(selection, options.appearance()?, Direction::Down)?;
    unused::warn(&mut graph, &[Feature::Positions, Feature::Pinned, Feature::Groups, Feature::Ports]);
    let boxes = bodies::place(&mut graph)?;
    graph.check_lengths_and_weights()?;
    let RoutedSketch { sketch, stats } = between_boxes(&mut graph, boxes, options, budget)?;
    sketch.finish_in(Origin::Kept, graph, stats)
}

pub(super) struct RoutedSketch {
    pub sketch: Sketch,
    pub stats: RouteStats,
}

/// Routes the edges, and places all labels, among boxes that are in their places. The graph must point down, and have
/// the sizes of the groups.
pub(super) fn between_boxes(
    graph: &mut ResolvedGraph,
    boxes: PlacedBoxes,
    options: &RouteOptions,
    budget: &Budget,
) -> Result<RoutedSketch, Error> {
    let ports = ResolvedPorts::new(graph)?;
    let lanes = lanes::find(&options.lanes, graph)?;
    let no_node_grows = |_| false;
    let attachments = Attachments::new(graph, ports, Merge::Auto, no_node_grows)?;
    let scene = Scene::new(graph, &attachments, &boxes, &lanes, options)?;
    let mut kept = graph.previous().map_or(Vec::new(), |previous| keep::routes(previous, graph, &scene));

    let Routed { mut lines, blocked } = router::route_all(&scene, &mut kept, budget)?;
    let crossings = if options.edge_style == EdgeStyle::Straight {
        straight::shorten_all(&scene, &mut kept, &mut lines);
        straight::crossings(&lines)
    } else {
        let routes: Vec<Path> = lines.iter().map(|line| Path::through(line.iter().copied())).collect();
        crossings::upright(routes.iter())
    };
    let bends = lines.iter().map(|line| line.len().saturating_sub(2) as u64).sum();
    let mut sketch = Sketch {
        edges: sketched_edges(&scene, &attachments, &lines),
        boxes: boxes.of_nodes,
        outer_labels: boxes.titles,
        ports: scene.sent_ports.clone(),
    };
    for (edge, route) in sketch.edges.iter_mut().zip(&kept) {
        edge.label_centre = route.as_ref().and_then(|route| route.label);
    }
    let crowded = labels::place(&scene, graph, &mut sketch);
    warn(graph, &blocked, &crowded);
    let stats = RouteStats { method: options.method, budget_exhausted: budget.exhausted(), crossings, bends };
    Ok(RoutedSketch { sketch, stats })
}

/// Places all labels of a sketch whose edges were drawn in some other way. A label that has a place keeps it, if that is
/// free. Returns the edges with a label that found no free place.
pub(super) fn place_labels(
    graph: &ResolvedGraph,
    attachments: &Attachments,
    boxes: &PlacedBoxes,
    sketch: &mut Sketch,
) -> Result<Vec<usize>, Error> {
    let has_outer_label = |node: usize| !graph.is_group(node) && graph.nodes[node].outer_label_size().is_some();
    if graph.edges.iter().all(|edge| edge.labels.is_none()) && !(0..graph.nodes.len()).any(has_outer_label) {
        return Ok(Vec::new());
    }
    let scene = Scene::new(graph, attachments, boxes, &[], &RouteOptions::default())?;
    Ok(labels::place(&scene, graph, sketch))
}

/// Routes those edges of another layout's sketch again that need it, now that some of its nodes have moved. The sketch
/// is in the picture's frame. Returns how often its routes cross.
pub(super) fn mend(
    graph: &mut ResolvedGraph,
    mending: Mending,
    sketch: &mut Sketch,
    budget: &Budget,
) -> Result<u64, Error> {
    let mended = mend::routes(graph, mending, sketch, budget)?;
    warn(graph, &mended.blocked, &mended.crowded);
    Ok(mended.crossings)
}

fn warn(graph: &mut ResolvedGraph, blocked: &[usize], crowded: &[usize]) {
    warn_of_edges(
        graph,
        WarningCode::RouteBlocked,
        blocked,
        "has no way round the nodes",
        "move apart those that overlap",
    );
    warn_of_edges(graph, WarningCode::LabelsOverlap, crowded, "has no free place for a label", "move the nodes apart");
}

fn sketched_edges(scene: &Scene, attachments: &Attachments, lines: &[Vec<Point>]) -> Vec<SketchedEdge> {
    let mut edges = Vec::with_capacity(lines.len());
    for (line, edge) in lines.iter().zip(&attachments.edges) {
        edges.push(SketchedEdge {
            route: curved::in_style(scene, line),
            kind: Some(if edge.is_loop() { EdgeKind::Loop } else { EdgeKind::Forward }),
            ..SketchedEdge::default()
        });
    }
    edges
}

/// One warning for all of these edges, which names the first.
pub(super) fn warn_of_edges(graph: &mut ResolvedGraph, code: WarningCode, edges: &[usize], fault: &str, remedy: &str) {
    if let [first, others @ ..] = edges {
        let message = format!("{} {fault}, and {} more; {remedy}", graph.edge_name(*first), others.len());
        graph.warn_at(graph.edge_pointer(*first), code, message);
    }
}
