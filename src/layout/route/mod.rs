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
mod keep;
mod labels;
mod lines;
mod mesh;
mod nudge;
mod roles;
mod router;
mod scene;
mod search;
mod straight;
mod terminals;
mod tracks;

use router::Routed;
use scene::Scene;

use super::channels::crossings;
use super::flow;
use super::sketch::{Origin, Sketch, SketchedEdge};
use crate::geometry::Point;
use crate::geometry::direction::Direction;
use crate::geometry::path::Path;
use crate::graph::ResolvedGraph;
use crate::graph::hidden::Visible;
use crate::graph::nesting::{Nested, Nesting};
use crate::graph::previous;
use crate::graph::unused::{self, Feature};
use crate::model::drawing::{Drawing, EdgeKind};
use crate::model::options::{EdgeStyle, RouteOptions};
use crate::model::request::Graph;
use crate::model::stats::RouteStats;
use crate::model::warning::{Warning, WarningCode};
use crate::support::budget::Budget;
use crate::support::error::Error;

pub fn layout(graph: &Graph, options: &RouteOptions, budget: &Budget) -> Result<Drawing<RouteStats>, Error> {
    let draw = |request: &Graph| match Nested::of(request)? {
        None => draw(request, request, None, options, budget),
        Some(nested) => {
            let outcome = draw(request, &nested.graph, Some(&nested.nesting), options, budget);
            nested.restored(outcome)
        }
    };
    let mut drawing = match Visible::of(graph)? {
        Some(visible) => visible.restored(draw(&visible.graph))?,
        None => draw(graph)?,
    };
    // Hidden nodes stay where they are too.
    for (node, sent) in drawing.nodes.iter_mut().zip(graph.nodes.iter().flatten()).filter(|(node, _)| node.hidden) {
        let is_usable = |value: &f64| value.is_finite();
        (node.x, node.y) = (sent.x.filter(is_usable).unwrap_or(node.x), sent.y.filter(is_usable).unwrap_or(node.y));
    }
    graph.previous.iter().for_each(|previous| previous::compare(previous, &mut drawing));
    Ok(drawing)
}

/// `nested` is the request with its groups as further nodes.
fn draw(
    request: &Graph,
    nested: &Graph,
    nesting: Option<&Nesting>,
    options: &RouteOptions,
    budget: &Budget,
) -> Result<Drawing<RouteStats>, Error> {
    let mut resolved = ResolvedGraph::with_previous(nested, options.appearance()?, Direction::Down)?;
    resolved.warnings.extend(unused::warnings(request, &[Feature::Positions, Feature::Groups, Feature::Ports]));
    let (rects, titles) = bodies::place(request, &mut resolved, nesting)?;
    let (graph, lanes) = flow::read_fixed(&mut resolved, nesting, &options.lanes)?;
    let scene = Scene::new(&graph, &rects, &titles, (nesting, &lanes), options)?;
    let mut kept = request.previous.as_ref().map_or(Vec::new(), |previous| keep::routes(previous, &resolved, &scene));

    let Routed { mut lines, blocked } = router::route_all(&scene, &mut kept, budget)?;
    let routes =
        |lines: &[Vec<Point>]| lines.iter().map(|line| Path::through(line.iter().copied())).collect::<Vec<_>>();
    let crossings = match options.edge_style {
        EdgeStyle::Straight => {
            straight::shorten_all(&scene, &mut kept, &mut lines);
            straight::crossings(&lines)
        }
        _ => crossings::upright(routes(&lines).iter()),
    };
    let bends = lines.iter().map(|line| line.len().saturating_sub(2) as u64).sum();
    let edges = routes(&lines).into_iter().zip(&graph.edges).map(|(route, edge)| SketchedEdge {
        route: if options.edge_style == EdgeStyle::Curved { curved::rounded(&scene, &route) } else { route },
        kind: Some(if edge.is_loop() { EdgeKind::Loop } else { EdgeKind::Forward }),
        ..SketchedEdge::default()
    });
    let mut sketch =
        Sketch { edges: edges.collect(), boxes: rects, outer_labels: titles, ports: scene.sent_ports.clone() };
    let crowded = labels::place(&scene, &resolved, &kept, &mut sketch);

    let warning = |code: WarningCode, edges: &[usize], fault: &str, remedy: &str| {
        let edge = &resolved.edges[*edges.first()?];
        let (source, target) = (resolved.name(edge.source), resolved.name(edge.target));
        let message = format!("the edge from {source} to {target} {fault}, and {} more; {remedy}", edges.len() - 1);
        Some(Warning { pointer: Some(format!("/edges/{}", edges[0])), ..Warning::new(code, message) })
    };
    let warnings = [
        warning(WarningCode::RouteBlocked, &blocked, "has no way round the nodes", "move apart those that overlap"),
        warning(WarningCode::LabelsOverlap, &crowded, "has no free place for a label", "move the nodes apart"),
    ];
    resolved.warnings.extend(warnings.into_iter().flatten());
    let stats = RouteStats { method: options.method, budget_exhausted: budget.exhausted(), crossings, bends };
    sketch.finish_in(Origin::Kept, resolved, stats)
}
