//! Draws each connected component alone, and packs the drawings.
//!
//! Guarantees: components are in the order of their first nodes, and keep the gaps that nodes do, unless the format
//! gives them another. A canvas never lowers the zoom.

pub mod split;

use split::{Component, split};

use super::drawing::{Alternatives, ComponentDrawing, DrawingJoiner};
use super::graph::{FlowGraph, FlowNode};
use super::orient::Skeleton;
use super::pack::{self, PackedBoxes};
use super::settings::Settings;
use super::{orient, rank, update};
use crate::geometry::{Rect, Size};
use crate::model::options::Effort;
use crate::support::budget::Budget;
use crate::support::error::Error;

/// What a component may use of the budget that is left, at least. A tiny one's fair share could run out during any
/// pause of the thread.
const LEAST_SHARE: f64 = 0.5;

/// Draws a connected graph.
type DrawConnected = fn(&FlowGraph, &Settings, &Budget) -> Result<Alternatives, Error>;

pub fn draw_each(
    graph: &FlowGraph,
    settings: &Settings,
    budget: &Budget,
    draw: DrawConnected,
) -> Result<ComponentDrawing, Error> {
    // Columns span the whole drawing, so it is one component.
    if !graph.columns.is_empty() {
        return Ok(if graph.nodes.is_empty() {
            empty_columns(&graph.columns)
        } else {
            draw(graph, settings, budget)?.plain
        });
    }
    let mut components = split(graph, &[]);
    let is_kept = update::components::places_to_keep(graph, &mut components, settings, budget);
    let drawings = draw_alone(&components, settings, budget, draw)?;

    let anchored = components.iter().position(|component| component.graph.nodes.iter().any(FlowNode::is_border));
    let pack = |extents: Vec<Rect>| pack_extents(extents, is_kept.as_deref(), anchored, settings);
    let plain = pack(drawings.iter().map(|drawing| drawing.plain.extent).collect());
    // What suits one component on the whole canvas may be the worse shape among others.
    if let Some(canvas) = settings.canvas
        && drawings.iter().any(|drawing| drawing.fitted.is_some())
    {
        let fitted = pack(drawings.iter().map(|drawing| drawing.best_fitting().extent).collect());
        if fitted.size.zoom_to_fit(canvas) > plain.size.zoom_to_fit(canvas) {
            let chosen = drawings.into_iter().map(|drawing| drawing.fitted.unwrap_or(drawing.plain)).collect();
            return Ok(join(graph, &components, chosen, fitted));
        }
    }
    Ok(join(graph, &components, drawings.into_iter().map(|drawing| drawing.plain).collect(), plain))
}

fn empty_columns(widths: &[f64]) -> ComponentDrawing {
    let mut drawing = ComponentDrawing::default();
    let mut x = 0.0;
    for width in widths {
        drawing.column_walls.push(x);
        x += width.ceil();
    }
    drawing
}

/// Each component gets a share of the budget by its edges.
fn draw_alone(
    components: &[Component],
    settings: &Settings,
    budget: &Budget,
    draw: DrawConnected,
) -> Result<Vec<Alternatives>, Error> {
    // The best effort uses up all that it is given.
    let least_share = if settings.effort == Effort::Best { 0.0 } else { LEAST_SHARE };
    let mut settings = *settings;
    let mut edges_left: usize = components.iter().map(|component| component.edges.len()).sum();
    let mut drawings = Vec::with_capacity(components.len());
    for Component { graph, edges, .. } in components {
        let share = (edges.len() as f64 / edges_left.max(1) as f64).max(least_share);
        edges_left -= edges.len();
        let drawing = match &graph.nodes[..] {
            [node] if edges.is_empty() && node.ports.is_empty() => {
                Alternatives { plain: ComponentDrawing::of_node(node, update::components::goal_of(node)), fitted: None }
            }
            _ => budget.sharing(share, |budget| draw(graph, &settings, budget))?,
        };
        settings.levels_passed += drawing.best_fitting().dummy_count;
        drawings.push(drawing);
    }
    Ok(drawings)
}

fn pack_extents(
    extents: Vec<Rect>,
    is_kept: Option<&[bool]>,
    anchored: Option<usize>,
    settings: &Settings,
) -> PackedBoxes {
    if let Some(is_kept) = is_kept {
        return pack::in_place(extents, is_kept, anchored, settings.style);
    }
    let sizes: Vec<Size> = extents.iter().map(|extent| Size::new(extent.width.ceil(), extent.height.ceil())).collect();
    match settings.interior.packing {
        Some(asked) if settings.canvas.is_none() => pack::as_asked(&sizes, anchored, asked, settings.style),
        _ if settings.is_group => pack::in_block(&sizes, anchored, settings.style),
        _ => pack::pack(&sizes, settings.style, settings.canvas),
    }
}

fn join(
    graph: &FlowGraph,
    components: &[Component],
    drawings: Vec<ComponentDrawing>,
    packing: PackedBoxes,
) -> ComponentDrawing {
    let PackedBoxes { corners, origin, size } = packing;
    let mut joiner = DrawingJoiner::new(graph.nodes.len(), graph.edges.len());
    for ((component, mut drawing), [x, y]) in components.iter().zip(drawings).zip(corners) {
        let offset = [x - drawing.extent.x, y - drawing.extent.y];
        for rect in &mut drawing.sketch.boxes {
            *rect = rect.moved(offset);
        }
        for label in &mut drawing.sketch.outer_labels {
            label.rect = label.rect.moved(offset);
        }
        for (&edge, &headings) in component.edges.iter().zip(&drawing.headings) {
            joiner.whole.headings.resize(graph.edges.len(), [0.0; 2]);
            joiner.whole.headings[edge] = headings;
        }
        let edges = joiner.add(drawing, &component.nodes, &component.edges);
        for (&index, edge) in component.edges.iter().zip(edges) {
            joiner.whole.sketch.edges[index] = edge.moved(offset);
        }
    }
    ComponentDrawing { extent: Rect::new(origin[0], origin[1], size.width, size.height), ..joiner.whole }
}

/// For each edge of a graph without columns, whether it will be a back edge.
pub fn back_edges(graph: &FlowGraph, budget: &Budget) -> Vec<bool> {
    let mut is_back = vec![false; graph.edges.len()];
    for component in split(graph, &[]).iter().filter(|component| !component.edges.is_empty()) {
        let skeleton = Skeleton::of(&component.graph);
        let mut orientation = orient::break_cycles(&skeleton, update::back_edges::of(&skeleton));
        // With constraints about levels, only the ranks tell.
        if skeleton.contraction.is_some() {
            let held = update::levels::to_hold(&component.graph);
            orientation = rank::shortest_edges(&skeleton, orientation, &held, budget).orientation;
        }
        for (&edge, points_up) in component.edges.iter().zip(orientation.is_back) {
            is_back[edge] = points_up;
        }
    }
    is_back
}
